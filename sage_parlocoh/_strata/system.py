"""The base of all systems: segments whose strata partition a set of parameter values."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from .._algebra.decompose import maximal
from .._algebra.ideals import Ideal
from .._algebra.primes import Prime
from .._display.tables import Tabular, words
from .._errors import UndecidedError, VerificationError
from . import plain
from .cells import Cell, Locus, difference, intersection
from .merge import agree, merge, poles_of
from .pictures import plot_sets
from .sets import ConstructibleSet, Stratum
from .space import Point, Space
from .walk import UNDECIDED, Formula, Piece


class Problem(Protocol):
    """The input of a system, in its checked form."""

    @property
    def space(self) -> Space:
        """The space of the parameters."""

    @property
    def poles(self) -> Ideal:
        """Polynomials on whose zeros the input has no value."""

    def setting(self) -> Hashable:
        """Return what two problems must share for their answers to be comparable."""

    def to_plain(self) -> dict[str, Any]:
        """Return the saved form."""


P = TypeVar("P", bound=Problem)


class Segment(Tabular, plain.Saveable, Generic[P]):
    """A stratum, a discrete label, and the coefficients of a formula that holds on all of it."""

    _problem_type: ClassVar[Any]
    _header: ClassVar[list[str]]

    def __init__(self, problem: P, locus: Locus, label: Any, formula: Formula) -> None:
        self._problem = problem
        self._space = problem.space
        self._locus = locus
        self._label = label
        self._formula = formula
        self._stratum = Stratum._of(problem.space, locus)

    def stratum(self) -> Stratum:
        """
        Return the set of parameter values on which the segment holds.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: S = standard_basis(['t*x + x^2'], parameters='t')
            sage: [segment.stratum() for segment in S]
            [t ≠ 0, t = 0]
        """
        return self._stratum

    def _require_decided(self) -> None:
        if self._label == UNDECIDED:
            raise UndecidedError(
                f"a limit stopped the work where {self._stratum}; "
                "call again with on=system.undecided() and a higher limit"
            )

    def _at(self, point: Point) -> Any:
        """Return the formula with the values put in."""
        raise NotImplementedError

    def _check_at(self, point: Point) -> str | None:
        """Return how an independent computation at the point disagrees, if it does."""
        raise NotImplementedError

    def _cells(self, latex: bool, whole: bool) -> list[list[str]]:
        """Return the segment's row of a table, after the stratum."""
        raise NotImplementedError

    def _row(self, latex: bool, whole: bool) -> list[list[str]]:
        if self._label == UNDECIDED:
            rest = [[words("Unknown", latex)], *[[""]] * (len(self._header) - 1)]
        else:
            rest = self._cells(latex, whole)
        return [self._stratum._parts(latex), *rest]

    def _table(self, latex: bool, whole: bool) -> tuple[list[str], list[Any]]:
        return ["stratum", *self._header], [self._row(latex, whole)]

    def _is_comparable(self, other: Any) -> bool:
        return (
            type(self) is type(other)
            and self._space.names == other._space.names
            and self._problem.setting() == other._problem.setting()
        )

    def _agrees_with(self, other: Segment[P]) -> bool:
        """Tell whether two comparable segments give the same answer where both hold."""
        space, mine, theirs = self._stratum._beside(other._stratum)
        first, second = (
            {key: space.imported(fraction, s._space) for key, fraction in s._formula.items()}
            if s._space != space
            else s._formula
            for s in (self, other)
        )
        return all(
            self._label == other._label and agree(first, second, cell.prime)
            for cell in intersection(mine, theirs)
        )

    def __eq__(self, other: Any) -> bool:
        return (
            self._is_comparable(other)
            and self._stratum == other._stratum
            and self._agrees_with(other)
        )

    def __hash__(self) -> int:
        return hash((self._label, self._stratum))

    def _answer_to_plain(self) -> dict[str, Any]:
        return {
            "stratum": plain.from_locus(self._space, self._locus),
            "label": plain.listed(self._label),
            "coefficients": [
                [plain.listed(key), plain.from_ideal(self._space, self._formula[key])]
                for key in sorted(self._formula)
            ],
        }

    @classmethod
    def _answer_from_plain(cls, problem: P, data: dict[str, Any]) -> Any:
        space = problem.space
        formula = {plain.tupled(k): plain.to_fraction(space, c) for k, c in data["coefficients"]}
        return cls(
            problem, plain.to_locus(space, data["stratum"]), plain.tupled(data["label"]), formula
        )

    def _to_plain(self) -> dict[str, Any]:
        return {"input": self._problem.to_plain(), "segment": self._answer_to_plain()}

    @classmethod
    def _from_plain(cls, space: Space, data: dict[str, Any]) -> Any:
        problem = cls._problem_type.from_plain(space, data["input"])
        return cls._answer_from_plain(problem, data["segment"])


S = TypeVar("S", bound=Segment[Any])


class System(Tabular, plain.Saveable, Sequence[S]):
    """A sequence of segments with disjoint, non-empty strata, largest first."""

    _segment_type: ClassVar[Any]

    def __init__(self, problem: Any, domain: Sequence[Locus], segments: Iterable[S]) -> None:
        self._problem = problem
        self._space = problem.space
        self._domain = tuple(domain)
        self._segments = tuple(segments)

    @classmethod
    def _from_pieces(cls, problem: Any, domain: Sequence[Locus], pieces: Iterable[Piece]) -> Any:
        merged = sorted(merge(pieces), key=lambda part: [p.sort_key for p in part[0].primes])
        return cls(problem, domain, (cls._segment_type(problem, *part) for part in merged))

    def __len__(self) -> int:
        return len(self._segments)

    def __getitem__(self, index: Any) -> Any:
        return self._segments[index]

    def __iter__(self) -> Iterator[S]:
        return iter(self._segments)

    def __eq__(self, other: Any) -> bool:
        """Tell whether two systems give the same answer at every point, however they are cut."""
        if type(self) is not type(other) or self.domain() != other.domain():
            return False
        if not all(mine._is_comparable(theirs) for mine in self[:1] for theirs in other[:1]):
            return False
        if len(self) == len(other) and self._segments == other._segments:
            return True
        return all(mine._agrees_with(theirs) for mine in self for theirs in other)

    def __hash__(self) -> int:
        return hash(frozenset(segment._label for segment in self))

    def domain(self) -> ConstructibleSet:
        """
        Return the set that the strata cover: ``on``, less the poles of the input.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['x/t', 'y^2'], parameters='t').domain()
            t ≠ 0
        """
        return ConstructibleSet._of(self._space, (c for locus in self._domain for c in locus.cells))

    def undecided(self) -> ConstructibleSet:
        """
        Return the set where a limit stopped the work; pass it as ``on`` to go on.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: F = ['x^2 + t*y', 'y^2']
            sage: rest = standard_basis(F, parameters='t', timeout=0).undecided(); rest
            all t
            sage: standard_basis(F, parameters='t', on=rest).undecided()
            empty set
        """
        stopped = (segment for segment in self if segment._label == UNDECIDED)
        return ConstructibleSet._of(self._space, (c for s in stopped for c in s._locus.cells))

    def _segment_at(self, point: Point) -> S:
        for segment in self:
            if segment._stratum._holds(point):
                return segment
        if any(point.is_zero_of([pole]) for pole in self._problem.poles):
            raise ValueError(
                f"a denominator of the input vanishes where {point}, so this pole is left out "
                "of the system; clear the denominator to include it"
            )
        raise ValueError(
            f"the system leaves out {point}; choose values in its domain(), or widen on="
        )

    def segment_at(self, values: Any = None, /, **named: Any) -> S:
        """
        Return the segment that holds a point of parameter space.

        INPUT:

        - ``values`` -- a dict keyed by parameter or by name, a tuple in the
          order of the parameters, or keywords; rational or algebraic

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: S = standard_basis(['(t^2 - 2)*x + x^3'], parameters='t')
            sage: S.segment_at(t=QQbar(2).sqrt())
            stratum      multiplicity  standard basis
            -----------  ------------  --------------
            t^2 - 2 = 0  3             x^3
        """
        return self._segment_at(self._space.point(values, named))

    def at(self, values: Any = None, /, **named: Any) -> Any:
        """
        Return the answer at a point: its segment's formulas with the values put in.

        INPUT:

        - ``values`` -- as for :meth:`segment_at`

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: H = local_cohomology(['t*x + y^2', 'y^3'], parameters='t')
            sage: H.at(t=2)
            [1, xi_y, xi_y^2 - 1/2*xi_x]
            sage: H.standard_basis().at(t=2).gens()
            [x + 1/2*y^2, y^3]
        """
        point = self._space.point(values, named)
        segment = self._segment_at(point)
        segment._require_decided()
        return segment._at(point)

    def verify(self) -> bool:
        """
        Return ``True``, or raise a ``VerificationError`` that says what is wrong where.

        It proves that the strata partition the domain and that no denominator
        vanishes on its stratum. On each component of each decided stratum, it
        compares with an independent computation at sample points, algebraic
        ones among them: for ideals, with Singular's ``std``.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['x^2 + s*y^3', 't*x*y + y^4'], parameters='s,t').verify()
            True
        """
        self._verify_partition()
        for segment in self:
            if segment._label != UNDECIDED:
                _verify_segment(segment)
        # A stratum that was overlooked would escape the general points of the others.
        for values in islice(product((0, 1), repeat=len(self._space.names)), 8):
            point = self._space.point(values)
            for segment in self:
                if segment._label != UNDECIDED and segment._stratum._holds(point):
                    _verify_at(segment, point)
        return True

    def _verify_partition(self) -> None:
        cells = [cell for segment in self for cell in segment._locus.cells]
        domain = self.domain()._cells
        faults = [
            (difference(domain, cells), "no stratum holds"),
            (difference(cells, domain), "the domain leaves out"),
        ]
        for index, segment in enumerate(self):
            for other in self[:index]:
                if shared := intersection(segment._locus.cells, other._locus.cells):
                    both = (
                        f"both the stratum {other._stratum} and the stratum {segment._stratum} hold"
                    )
                    faults.append((shared, both))
        for wrong, what in faults:
            if wrong:
                where = ConstructibleSet._of(self._space, wrong)
                raise VerificationError(
                    f"{what} the set {where}, with the point {where.an_element()}"
                )

    def plot(self, *ranges: Any, **options: Any) -> Any:
        """
        Draw the real points of the strata, for one or two parameters.

        INPUT:

        - ``ranges`` -- optionally, a pair ``(low, high)`` for each parameter
        - ``options`` -- passed on to the picture's ``show``

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: S = standard_basis(['x^2 + s*y^3', 't*x*y + y^4'], parameters='s,t')
            sage: S.plot((-2, 2), (-2, 2))                      # optional - sage.plot
            Graphics object consisting of ... graphics primitives
        """
        sets = [(self._legend(segment), segment._stratum) for segment in self]
        return plot_sets(self._space, sets, ranges, options)

    def _legend(self, segment: S) -> str:
        return f"{segment._header[0]} {segment._row(latex=False, whole=False)[1][0]}"

    def _table(self, latex: bool, whole: bool) -> tuple[list[str], list[Any]]:
        rows = self._rows(self._segments, whole, lambda segment: segment._row(latex, whole))
        return ["stratum", *self._segment_type._header], rows

    def _remarks(self, latex: bool) -> list[str]:
        lines = self._space.remark(latex)
        if primes := maximal(Prime(self._space.ring, (pole,)) for pole in self._problem.poles):
            where = Stratum._of(self._space, Locus(tuple(primes)))
            lead = words("left out, as poles of the input: ", latex)
            lines.append(lead + (where._latex_() if latex else str(where)))
        return lines

    def _to_plain(self) -> dict[str, Any]:
        return {
            "input": self._problem.to_plain(),
            "domain": [plain.from_locus(self._space, locus) for locus in self._domain],
            "segments": [segment._answer_to_plain() for segment in self],
        }

    @classmethod
    def _from_plain(cls, space: Space, data: dict[str, Any]) -> Any:
        kind = cls._segment_type
        problem = kind._problem_type.from_plain(space, data["input"])
        domain = [plain.to_locus(space, locus) for locus in data["domain"]]
        return cls(problem, domain, (kind._answer_from_plain(problem, s) for s in data["segments"]))


def _verify_segment(segment: Segment[Any]) -> None:
    space, stratum = segment._space, segment._stratum
    poles = poles_of(segment._formula)
    for cell in segment._locus.cells:
        for prime in (prime for pole in poles for prime in cell.zeros([pole])):
            point = space.point_of(next(Cell(prime, cell.holes).points()))
            raise VerificationError(f"on the stratum {stratum}, a denominator vanishes at {point}")
        for degree in (1, 2) if cell.prime.dimension else (1,):
            samples = cell.points(seed=degree, degree=degree)
            point = space.point_of(next(p for p in samples if p.degree() >= degree))
            _verify_at(segment, point)


def _verify_at(segment: Segment[Any], point: Point) -> None:
    if fault := segment._check_at(point):
        field = "" if point.field is segment._space.field else f" in {point.field}"
        raise VerificationError(f"on the stratum {segment._stratum}, at {point}{field}: {fault}")
