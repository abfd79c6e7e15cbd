"""Monomial ideals, given by the exponents of their generators, and the terms outside them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import combinations, product
from math import prod
from operator import le

Term = tuple[int, ...]


def divides(first: Term, second: Term) -> bool:
    """Tell whether the first term divides the second."""
    return all(map(le, first, second))


def moved(term: Term, position: int, step: int) -> Term:
    """Return ``term`` with ``step`` added to one exponent."""
    return (*term[:position], term[position] + step, *term[position + 1 :])


def neighbours(term: Term) -> list[Term]:
    """Return the products of ``term`` with each variable."""
    return [moved(term, i, 1) for i in range(len(term))]


def predecessors(term: Term) -> list[Term]:
    """Return the quotients of ``term`` by each variable that divides it."""
    return [moved(term, i, -1) for i, e in enumerate(term) if e]


def minimal_generators(terms: Iterable[Term]) -> list[Term]:
    """Return the terms that no other one divides."""
    kept: list[Term] = []
    for term in sorted(set(terms)):
        if not any(divides(other, term) for other in kept):
            kept.append(term)
    return kept


def generators_around(staircase: Set[Term], size: int) -> list[Term]:
    """Return the minimal generators of the ideal outside which just these terms lie."""
    border = {n for term in staircase for n in neighbours(term)} - staircase
    return [t for t in border if all(p in staircase for p in predecessors(t))] or [(0,) * size]


def is_finite(generators: Iterable[Term], size: int) -> bool:
    """Tell whether only finitely many terms lie outside the ideal."""
    bounded: set[int] = set()
    for term in generators:
        degree = sum(term)
        bounded.update(i for i, e in enumerate(term) if e == degree)
    return len(bounded) == size


def boxes(generators: Sequence[Term]) -> Iterator[tuple[range, ...]]:
    """Cut a finite staircase into disjoint boxes, without listing its terms."""
    if not generators[0]:
        return
    if len(generators[0]) == 1:
        height = min(generators)[0]
        if height:
            yield (range(height),)
        return
    cuts = sorted({term[0] for term in generators})
    for low, high in zip(cuts, cuts[1:], strict=False):
        for box in boxes([term[1:] for term in generators if term[0] <= low]):
            yield (range(low, high), *box)


def count_outside(generators: Sequence[Term]) -> int:
    """Return the number of terms in a finite staircase."""
    return sum(prod(map(len, box)) for box in boxes(generators))


def terms_outside(generators: Sequence[Term]) -> list[Term]:
    """Return the terms of a finite staircase."""
    return [term for box in boxes(generators) for term in product(*box)]


def corners(generators: Sequence[Term]) -> list[Term]:
    """Return terms of a finite staircase such that each other one divides one of them."""
    return [tuple(side[-1] for side in box) for box in boxes(generators)]


def independent_set(generators: Sequence[Term], size: int) -> tuple[int, ...]:
    """Return a largest set of variables in which a proper ideal has no term."""
    supports = [{i for i, e in enumerate(term) if e} for term in generators]
    free = set(range(size)).difference(*supports)
    used = [i for i in reversed(range(size)) if i not in free and {i} not in supports]
    for count in range(len(used), 0, -1):
        for chosen in combinations(used, count):
            if not any(support.issubset(chosen) for support in supports):
                return tuple(sorted(free.union(chosen)))
    return tuple(sorted(free))
