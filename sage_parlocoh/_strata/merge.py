"""From overlapping pieces to disjoint strata: one for each formula, where that can be had."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from .._algebra.ideals import factors
from .._algebra.primes import Prime
from .cells import Cell, Locus, as_loci, difference
from .walk import Formula, Piece


def by_label(pieces: Iterable[Piece]) -> dict[Hashable, list[Piece]]:
    """Group pieces by their labels."""
    groups: dict[Hashable, list[Piece]] = {}
    for piece in pieces:
        groups.setdefault(piece.label, []).append(piece)
    return groups


def merge(pieces: Iterable[Piece]) -> list[tuple[Locus, Hashable, Formula]]:
    """Return disjoint non-empty loci with the pieces' union, each with a label and a formula."""
    merged = []
    for label, group in by_label(pieces).items():
        covered: list[Cell] = []
        for formula, members in _share_formulas(group):
            cells = [piece.cell for piece in members]
            for locus in as_loci(difference(cells, covered) if covered else cells):
                merged.append((locus, label, _trimmed(formula, locus) if covered or len(cells) > 1 else formula))
            covered += cells
    return merged


def _share_formulas(pieces: Sequence[Piece]) -> list[tuple[Formula, list[Piece]]]:
    """Group pieces so that one formula serves each group."""
    groups: list[tuple[Formula, list[Piece]]] = []
    for piece in sorted(pieces, key=lambda piece: -piece.cell.prime.dimension):
        for index, (formula, members) in enumerate(groups):
            if _serves(formula, piece):
                members.append(piece)
                break
            if all(_serves(piece.formula, member) for member in members):
                groups[index] = piece.formula, [*members, piece]
                break
        else:
            groups.append((piece.formula, [piece]))
    return groups


def agree(first: Formula, second: Formula, prime: Prime) -> bool:
    """Tell whether two formulas, once cleared of denominators, are equal on a variety."""
    zero = prime.ring.zero(), prime.ring.one()
    for key in first.keys() | second.keys():
        (a, b), (c, d) = first.get(key, zero), second.get(key, zero)
        if prime.reduce(a * d - b * c):
            return False
    return True


def _serves(formula: Formula, piece: Piece) -> bool:
    if not agree(formula, piece.formula, piece.cell.prime):
        return False
    poles = {f for bottom in {bottom for _, bottom in formula.values()} for f in factors(bottom)}
    return not any(piece.cell.zeros([pole]) for pole in poles)


def _trimmed(formula: Formula, locus: Locus) -> Formula:
    """Drop the coefficients that vanish on all of the locus."""
    return {
        key: fraction
        for key, fraction in formula.items()
        if any(prime.reduce(fraction[0]) for prime in locus.primes)
    }
