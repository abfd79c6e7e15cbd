"""
Irreducible components of a zero set.

Most sets fall apart by factoring and by solving linear equations. The rest
are projected to a hypersurface, as in Gianni, Trager and Zacharias. Parts
that the caller does not want are dropped as soon as they show.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from .._sage import Poly, Ring
from .._terms.staircase import count_outside, independent_set
from .ideals import (
    Fraction,
    Ideal,
    contains,
    factorization,
    factors,
    groebner,
    is_unit,
    monic,
    reduced,
    saturation,
    scratch_ring,
    size_key,
    substituted,
    transferred,
)
from .primes import Prime, leading_terms, lexicographic_basis, separating_forms, solvable


def components(
    ring: Ring, ideal: Iterable[Poly], avoid: Sequence[Ideal] = (), lowest: int = 0
) -> list[Prime]:
    """
    Return the components of a zero set that lie in the zero set of no ideal of ``avoid``.

    The caller may know that no component has a dimension below ``lowest``.
    """
    polynomials = [p for p in ideal if p]
    wanted = _Wanted(tuple(avoid), max(lowest, ring.ngens() - len(polynomials)))
    return maximal(Prime(ring, basis) for basis in _split(polynomials, wanted))


def maximal(primes: Iterable[Prime]) -> list[Prime]:
    """Return the varieties that lie in no other one, in a fixed order."""
    kept: list[Prime] = []
    distinct = list(dict.fromkeys(primes))
    if len(distinct) < 2:
        return distinct
    for prime in sorted(distinct, key=lambda prime: prime.sort_key):
        if not any(k.dimension > prime.dimension and prime.lies_in(k.basis) for k in kept):
            kept.append(prime)
    return kept


@dataclass(frozen=True)
class _Wanted:
    """Which components are looked for: those off some closed sets, and not too small."""

    avoid: tuple[Ideal, ...]
    lowest: int

    def off(self, ideal: Ideal) -> _Wanted:
        return _Wanted((*self.avoid, ideal), self.lowest)

    def misses(self, basis: Ideal) -> bool:
        if is_unit(basis) or any(contains(basis, ideal) for ideal in self.avoid):
            return True
        return len(basis) > 1 and len(_independent(basis)) < self.lowest


def _independent(basis: Ideal) -> tuple[int, ...]:
    return independent_set(leading_terms(basis), basis[0].parent().ngens())


def _split(polynomials: Sequence[Poly], wanted: _Wanted) -> list[Ideal]:
    """Return primes, perhaps with inclusions, that cover what is wanted of the zero set."""
    if any(p.is_constant() for p in polynomials):
        return []
    basis = groebner(polynomials)
    if wanted.misses(basis):
        return []
    for polynomial in sorted(basis, key=size_key):
        parts = factorization(polynomial)
        if len(parts) > 1 or parts[0][1] > 1:
            return _branches(basis, [part for part, _ in parts], wanted)
    if len(basis) < 2 or all(p.degree() == 1 for p in basis):
        return [basis]
    if found := solvable(basis, fractions=False):
        primes = _by_substitution(basis, found, wanted)
    elif (larger := saturation(basis, [i[0] for i in wanted.avoid if len(i) == 1 and i[0]])) != basis:
        primes = _split(larger, wanted)
    else:
        primes = _by_projection(basis, wanted)
    return [prime for prime in primes if not wanted.misses(prime)]


def _branches(basis: Ideal, parts: Sequence[Poly], wanted: _Wanted) -> list[Ideal]:
    """Split a zero set on which a product vanishes, with no component found twice."""
    found = []
    for part in parts:
        if (part,) not in wanted.avoid:
            found += _split([*(p for p in basis if reduced(p, (part,))), part], wanted)
            wanted = wanted.off((part,))
    return found


def _by_substitution(
    basis: Ideal, found: tuple[int, int, Fraction], wanted: _Wanted
) -> list[Ideal]:
    """Decompose with one variable fewer, as an equation gives it as a polynomial."""
    index, position, value = found
    others = basis[:index] + basis[index + 1 :]
    rest = [q for p in others if (q := substituted(p, position, value))]
    shadows = tuple(tuple(substituted(p, position, value) for p in i) for i in wanted.avoid)
    primes = _split(rest, _Wanted(shadows, wanted.lowest + 1))
    return [groebner([*prime, basis[index]]) for prime in primes]


def _by_projection(basis: Ideal, wanted: _Wanted) -> list[Ideal]:
    """Decompose by eliminating all but the independent variables and one more form."""
    ring = basis[0].parent()
    used = [i for i in range(ring.ngens()) if any(p.degrees()[i] for p in basis)]
    independent = _independent(basis)
    free = [i for i in used if i in independent]
    bound = [i for i in used if i not in independent]
    for form in separating_forms([ring.gen(i) for i in reversed(bound)]):
        eliminant, slopes = (
            _project(basis, form, bound, free) if free else _project_points(basis, form, used)
        )
        parts = factorization(eliminant)
        if len(parts) > 1 or parts[0][1] > 1:
            values = [_evaluated(part, form, free, basis) for part, _ in parts]
            if all(values):
                return _branches(basis, values, wanted)
        elif slopes is not None:
            # The projection is one to one off the slopes, so one component lies there.
            poles = sorted({f for s in slopes for f in factors(_evaluated(s, form, free, ()))}, key=str)
            prime = saturation(basis, poles)
            if prime == basis:
                return [basis]
            return [prime, *_branches(basis, poles, wanted.off(prime))]
    raise AssertionError("the forms never run out")


def _project(
    basis: Ideal, form: Poly, bound: list[int], free: list[int]
) -> tuple[Poly, list[Poly] | None]:
    """
    Return an equation of the image under ``(form, free variables)``, and the slopes.

    If each bound variable is a fraction in the image's coordinates, the slopes
    are the denominators; otherwise they are ``None``.
    """
    field, size = form.base_ring(), len(bound)
    ring = scratch_ring(field, ("degrevlex", size), ("degrevlex", len(free) + 1))
    image, *rest = (transferred(p, ring, [*bound, None, *free]) for p in (form, *basis))
    projected = groebner([*rest, ring.gen(size) - image])
    below = scratch_ring(field, ("degrevlex", len(free) + 1))
    kept = range(size, ring.ngens())
    slopes: dict[tuple[int, ...], Poly] = {}
    for polynomial, lead in zip(projected, leading_terms(projected), strict=True):
        if sum(lead[:size]) == 1 and lead[:size] not in slopes:
            slope = polynomial.derivative(ring.gen(lead.index(1)))
            slopes[lead[:size]] = transferred(slope, below, kept)
    eliminant = transferred(projected[0], below, kept)
    return eliminant, list(slopes.values()) if len(slopes) == size else None


def _project_points(basis: Ideal, form: Poly, used: list[int]) -> tuple[Poly, list[Poly] | None]:
    """Do as :func:`_project` where the variables in use take finitely many values."""
    ring = scratch_ring(form.base_ring(), ("degrevlex", len(used)))
    image, *points = (transferred(p, ring, used) for p in (form, *basis))
    minimal = lexicographic_basis(tuple(points), image)[0]
    eliminant = transferred(minimal, scratch_ring(form.base_ring(), ("lex", 1)), [len(used)])
    return eliminant, [] if minimal.degree() == count_outside(leading_terms(points)) else None


def _evaluated(polynomial: Poly, form: Poly, free: list[int], basis: Ideal) -> Poly:
    """Pull a polynomial back along the projection, modulo a Gröbner basis."""
    ring, variable = form.parent(), polynomial.parent().gen(0)
    sources = [free.index(i) + 1 if i in free else None for i in range(ring.ngens())]
    value = ring.zero()
    for exponent in range(polynomial.degree(variable), -1, -1):
        coefficient = transferred(polynomial.coefficient({variable: exponent}), ring, sources)
        value = reduced(value * form + coefficient, basis)
    return value and monic(value)


def slices(prime: Prime, avoid: Sequence[Ideal], seed: int = 0, degree: int = 1) -> Iterator[Prime]:
    """
    Yield points of a variety outside ``avoid``, as maximal ideals, without end.

    The independent variables are put to roots of polynomials of about this
    degree, with small coefficients at first.
    """
    ring = prime.ring
    source = random.Random(seed)
    for attempt in count():
        height = 1 + 5 * seed + attempt
        # A small field may have no value left; its extensions do.
        power = degree + (attempt // 8 if ring.characteristic() else 0)
        cuts = [
            sum((source.randint(-height, height) * v**k for k in range(power)), v**power)
            for v in map(ring.gen, prime.independent)
        ]
        points = [p for p in components(ring, [*prime.basis, *cuts], avoid) if not p.dimension]
        if points:
            yield min(points, key=Prime.degree)
