"""Segments of local systems: the classes, or the reduced standard basis, on one stratum."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar

from .._algebra.ideals import Fraction
from .._cohomology.cech import dual_ring
from .._display.staircase_plot import draw_staircase
from .._display.formulas import shown, typeset, written_sum, written_term
from .._display.tables import listing, words
from .._errors import NonIsolatedError
from .._family.family import Family
from .._family.read import read_function
from .._input.limits import check_exponent
from .._sage import ZZ, Infinity, Poly, Ring, Scalar, Unknown, ideal_of_basis, matrix
from .._strata.space import Point
from .._strata.stratification import shown_value
from .._strata.system import Segment
from .._strata.walk import UNDECIDED
from .._terms.staircase import Term, count_outside, terms_outside
from .check import check_basis, check_classes, check_not_isolated, check_staircase
from .quotient import Quotient
from .stratum_ideal import StratumIdeal

Convert = Callable[[Fraction], Scalar]

#: How many terms of an element a table shows on screen.
_MOST_TERMS = 6


class LocalSegment(Segment[Family]):
    """
    What the two kinds of local segment share.

    The label lists the leading terms, or is ``None`` where the point is not
    isolated. The formula maps ``(term, head)`` to the coefficient of the head
    in the normal form of the term.
    """

    _problem_type = Family
    #: Whether the formula has all terms, or only the leading ones.
    _complete: ClassVar[bool]

    def is_isolated(self) -> Any:
        """
        Tell whether the point is an isolated zero, or no zero at all.

        The answer is ``Unknown`` only where a limit of the caller's stopped the work.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: [s.is_isolated() for s in standard_basis(['x', 't*y'], parameters='t')]
            [True, False]
        """
        return Unknown if self._label == UNDECIDED else self._label is not None

    def multiplicity(self) -> Any:
        """
        Return the multiplicity: 0 at no zero, ``+Infinity`` at one that is not isolated.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: [s.multiplicity() for s in standard_basis(['s + t*x^2'], parameters='s,t')]
            [0, 2, +Infinity]
        """
        return multiplicity_of(self._label)

    def _leads(self, where: Any = None) -> tuple[Term, ...]:
        self._require_decided()
        if self._label is None:
            raise NonIsolatedError(
                f"the point is not an isolated zero where {where or self._stratum}, "
                "so there is no finite basis"
            )
        return tuple(self._label)

    def _descending(self, terms: Iterable[Term]) -> list[Term]:
        return sorted(terms, key=self._problem.order.key, reverse=True)

    @cached_property
    def _heads(self) -> list[Term]:
        return self._descending(terms_outside(self._leads()))

    @cached_property
    def _ring(self) -> Ring:
        return self._problem.ring_over(self._space.fraction_field)

    def _monomials(self, ring: Ring, terms: Iterable[Term]) -> list[Poly]:
        one = ring.base_ring().one()
        return [_polynomial(ring, {term: one}) for term in terms]

    def _elements(self, field: Ring, convert: Convert) -> dict[Term, dict[Term, Scalar]]:
        """Return the terms of the standard basis, by leading term."""
        elements = {lead: {lead: field.one()} for lead in self._leads()}
        for (term, head), (top, bottom) in self._formula.items():
            if term in elements:
                elements[term][head] = convert((-top, bottom))
        return elements

    @cached_property
    def _quotient(self) -> Quotient:
        return Quotient(self._problem, self._locus, self._leads(), self._formula, self._complete)

    def _series(self, g: Any, centred: bool) -> Any:
        quotient, function = self._quotient, read_function(self._problem, g, centred)
        value = self._problem.at_origin(function[1])
        if any(cell.meets([value]) for cell in self._locus.cells):
            raise ValueError(
                f"the denominator of g vanishes at the point where {self._space.public(value)} = 0, "
                "which meets this stratum; leave those values out with on="
            )
        return quotient.series(function)

    def monomial_basis(self) -> list[Poly]:
        """
        Return the monomials outside the leading ideal: a basis of the local algebra.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['x^2 + t*y^3', 'x*y'], parameters='t')[0].monomial_basis()
            [1, x, y, y^2, y^3]
        """
        return self._monomials(self._ring, self._heads)

    def normal_form(self, g: Any, *, centred: bool = False) -> Poly:
        """
        Return the combination of :meth:`monomial_basis` in the residue class of ``g``.

        INPUT:

        - ``g`` -- a polynomial or a quotient by a unit, in the coordinates of the input
        - ``centred`` -- whether ``g`` is in coordinates centred at the point, as the result is

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: segment = local_cohomology(['x^2 - t*y^3', 'x*y'], parameters='t')[0]
            sage: segment.normal_form('1/(1 - x)')
            1 + x + t*y^3
        """
        form = self._quotient.normal_form(self._series(g, centred))
        return _polynomial(self._ring, {h: self._space.public_fraction(c) for h, c in form.items()})

    def multiplication_matrix(self, g: Any, *, centred: bool = False) -> Any:
        """
        Return the matrix of multiplication by ``g`` in the local algebra.

        Column ``j`` holds the normal form of ``g`` times element ``j`` of :meth:`monomial_basis`.

        INPUT: as for :meth:`normal_form`

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['x^3'])[0].multiplication_matrix('2 + x')
            [2 0 0]
            [1 2 0]
            [0 1 2]
        """
        series, rows = self._series(g, centred), {head: i for i, head in enumerate(self._heads)}
        entries = {
            (rows[head], column): self._space.public_fraction(coefficient)
            for shift, column in rows.items()
            for head, coefficient in self._quotient.normal_form(series, shift).items()
        }
        size = len(rows)
        result = matrix(self._space.fraction_field, size, size, entries, sparse=size > 500)
        result.set_immutable()
        return result

    def plot(self, **options: Any) -> Any:
        """
        Draw the staircase, in two or three variables.

        Dots are monomial classes, triangles the heads of other classes, and
        crosses the failed terms, which are the leading terms of the standard basis.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: segment = local_cohomology(['x^2 + t*y^3', 'x*y'], parameters='t')[0]
            sage: segment.plot()                                # optional - sage.plot
            Graphics object consisting of 4 graphics primitives
        """
        mixed = self._quotient.mixed_heads()
        groups = [[h for h in self._heads if h not in mixed], sorted(mixed), list(self._leads())]
        return draw_staircase([typeset(v) for v in self._shown_ring().gens()], groups, options)

    def _shown_ring(self) -> Ring:
        return self._ring

    def _listed(self) -> dict[Term, dict[Term, Fraction]]:
        """Return the lower terms of each element of the basis, in the order of writing."""
        raise NotImplementedError

    def _listing(self, latex: bool, whole: bool) -> list[str]:
        names, elements = [shown(v, latex) for v in self._shown_ring().gens()], self._listed()
        one, convert = self._space.ring.one(), self._space.public_fraction

        def show(first: Term, latex: bool) -> str:
            terms = [(first, (one, one)), *elements[first].items()]
            kept = terms if whole else terms[:_MOST_TERMS]
            pairs = ((convert(c), written_term(names, term, latex)) for term, c in kept)
            rest = "" if len(kept) == len(terms) else r" + \ldots" if latex else " + ..."
            return written_sum(pairs, latex, whole) + rest

        return listing(list(elements), latex, whole, show)

    def _cells(self, latex: bool, whole: bool) -> list[list[str]]:
        basis = [words("not isolated", latex)] if self._label is None else self._listing(latex, whole)
        return [[shown_value(self.multiplicity(), latex)], basis]

    def _check_at(self, point: Point) -> str | None:
        if self._label is None:
            return check_not_isolated(self._problem, point)
        return check_staircase(self._label, self._problem.size) or check_basis(
            self._problem,
            point,
            self._elements(point.field, point.quotient),
            self._quotient.monomial_members(),
        )


def multiplicity_of(label: Any) -> Any:
    """Return the multiplicity that a label stands for."""
    if label is None or label == UNDECIDED:
        return Infinity if label is None else Unknown
    return ZZ(count_outside(label))


def _polynomial(ring: Ring, terms: dict[Term, Scalar]) -> Poly:
    check_exponent(max(map(max, terms), default=0))
    return ring(terms)


class StandardBasisSegment(LocalSegment, kind="standard basis segment"):
    """
    The reduced standard basis on one stratum.

    EXAMPLES::

        sage: from sage_parlocoh import standard_basis
        sage: standard_basis(['t*x + y^2', 'y^3'], parameters='t')[0]
        stratum  multiplicity  standard basis
        -------  ------------  --------------
        t ≠ 0    3             x + 1/t*y^2, y^3
    """

    _header = ["multiplicity", "standard basis"]
    _complete = False

    @cached_property
    def _basis(self) -> tuple[Poly, ...]:
        elements = self._elements(self._space.fraction_field, self._space.public_fraction)
        return tuple(_polynomial(self._ring, element) for element in elements.values())

    def basis(self) -> list[Poly]:
        """
        Return the reduced standard basis; no denominator vanishes on the stratum.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['t*x + y^2', 'y^3'], parameters='t')[0].basis()
            [x + 1/t*y^2, y^3]
        """
        return list(self._basis)

    def leading_monomials(self) -> list[Poly]:
        """
        Return the minimal generators of the leading ideal.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['t*x + y^2', 'y^3'], parameters='t')[0].leading_monomials()
            [x, y^3]
        """
        return self._monomials(self._ring, self._leads())

    def ideal(self) -> StratumIdeal:
        """
        Return the basis as a Sage ideal with the local order.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: I = standard_basis(['t*x + y^2', 'y^3'], parameters='t')[0].ideal()
            sage: I.vector_space_dimension(), I.ring().term_order()
            (3, Negative degree reverse lexicographic term order)
        """
        return StratumIdeal(self)

    def _at(self, point: Point) -> Any:
        self._leads(point)
        ring = self._problem.ring_over(point.field)
        elements = self._elements(point.field, point.quotient).values()
        return ideal_of_basis(ring, [_polynomial(ring, {t: c for t, c in e.items() if c}) for e in elements])

    def _listed(self) -> dict[Term, dict[Term, Fraction]]:
        elements = self._elements(self._space.ring, lambda fraction: fraction)
        return {lead: {t: e[t] for t in self._descending(e)[1:]} for lead, e in elements.items()}


class CohomologySegment(LocalSegment, kind="cohomology segment"):
    """
    A basis of the local cohomology classes on one stratum.

    A class is a polynomial in the dual variables ``xi_x, xi_y, ...``.

    EXAMPLES::

        sage: from sage_parlocoh import local_cohomology
        sage: local_cohomology(['t*x + y^2', 'y^3'], parameters='t')[0]
        stratum  multiplicity  classes
        -------  ------------  -------
        t ≠ 0    3             1, xi_y, xi_y^2 - 1/t*xi_x
    """

    _header = ["multiplicity", "classes"]
    _complete = True

    def _dual(self, field: Ring) -> Ring:
        family = self._problem
        return dual_ring(field, family.variables, family.space.names, family.order)

    def _shown_ring(self) -> Ring:
        return self._dual(self._space.fraction_field)

    def _classes(
        self, heads: Sequence[Term], field: Ring, convert: Convert
    ) -> dict[Term, dict[Term, Scalar]]:
        one = field.one()
        classes = {head: {head: one} for head in heads}
        for (term, head), fraction in self._formula.items():
            if head in classes and (coefficient := convert(fraction)):
                classes[head][term] = coefficient
        return classes

    def _built(self, heads: Sequence[Term], field: Ring, convert: Convert) -> list[Poly]:
        ring = self._dual(field)
        return [_polynomial(ring, terms) for terms in self._classes(heads, field, convert).values()]

    @cached_property
    def _basis(self) -> tuple[Poly, ...]:
        space = self._space
        return tuple(self._built(self._heads, space.fraction_field, space.public_fraction))

    def basis(self) -> list[Poly]:
        """
        Return the classes in reduced echelon form; no denominator vanishes on the stratum.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['t*x - y^2', 'y^3'], parameters='t')[0].basis()
            [1, xi_y, xi_y^2 + 1/t*xi_x]
        """
        return list(self._basis)

    def head_terms(self) -> list[Poly]:
        """
        Return the heads of the classes.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['t*x + y^2', 'y^3'], parameters='t')[0].head_terms()
            [1, xi_y, xi_y^2]
        """
        return self._monomials(self._shown_ring(), self._heads)

    def lower_terms(self) -> list[Poly]:
        """
        Return the terms of the classes that are not heads: the paper's LList.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['t*x + y^2', 'y^3'], parameters='t')[0].lower_terms()
            [xi_x]
        """
        self._leads()
        return self._monomials(self._shown_ring(), self._descending({t for t, _ in self._formula}))

    def failed_terms(self) -> list[Poly]:
        """
        Return the smallest terms that are not heads: the paper's FL.

        EXAMPLES::

            sage: from sage_parlocoh import local_cohomology
            sage: local_cohomology(['t*x + y^2', 'y^3'], parameters='t')[0].failed_terms()
            [xi_x, xi_y^3]
        """
        return self._monomials(self._shown_ring(), self._leads())

    def _at(self, point: Point) -> list[Poly]:
        self._leads(point)
        return self._built(self._heads, point.field, point.quotient)

    def _check_at(self, point: Point) -> str | None:
        if (fault := super()._check_at(point)) or self._label is None:
            return fault
        return check_classes(self._problem, point, self._classes(self._heads, point.field, point.quotient))

    def _listed(self) -> dict[Term, dict[Term, Fraction]]:
        classes: dict[Term, dict[Term, Fraction]] = {head: {} for head in self._heads}
        for term, head in sorted(self._formula, key=lambda pair: self._problem.order.key(pair[0])):
            classes[head][term] = self._formula[term, head]
        return classes
