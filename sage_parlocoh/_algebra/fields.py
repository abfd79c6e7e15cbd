"""
The residue field at the generic point of a variety.

Everything that eliminates does so through one operation, :meth:`Field.combine`,
on sparse vectors that hold no zero.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from .._sage import Poly, Ring, solve, terms_of
from .ideals import Fraction, size_key
from .primes import Prime

Number = Any
Vector = dict[Any, Number]
Combination = Iterable[tuple[Number, Vector]]


class Field(ABC):
    """The functions on a variety, as far as elimination needs them."""

    one: Number

    def __init__(self, prime: Prime) -> None:
        self.prime = prime
        self.ring: Ring = prime.ring

    @abstractmethod
    def element(self, polynomial: Poly) -> Number | None:
        """Return the value of a polynomial, or ``None`` if it is zero."""

    @abstractmethod
    def combine(self, combination: Combination) -> Vector:
        """Return the sum of the vectors, each times its coefficient."""

    @abstractmethod
    def inverse(self, number: Number) -> Number:
        """Return the inverse of a non-zero number."""

    @abstractmethod
    def fraction(self, number: Number) -> Fraction:
        """Return a numerator and a denominator in the ring of parameters."""

    def negative(self, number: Number) -> Number:
        """Return the negative of a number."""
        return -number

    def cost(self, number: Number) -> Any:
        """Return a sort key that is low for a good pivot."""
        return 0

    def poles(self, numbers: Iterable[Number]) -> list[Poly]:
        """Return irreducible polynomials off whose zeros the numbers, as written, hold."""
        return []

    def product(self, first: Number, second: Number) -> Number:
        """Return the product of two non-zero numbers."""
        return self.combine([(first, {0: second})])[0]

    def add_to(self, vector: Vector, coefficient: Number, other: Vector) -> None:
        """Add a multiple of another vector, in place."""
        touched = {key: vector.pop(key) for key in other if key in vector}
        vector.update(self.combine([(coefficient, other), (self.one, touched)]))

    def vector(self, entries: dict[Any, Poly]) -> Vector:
        """Return the values of polynomials, less the zeros."""
        values = ((key, self.element(entry)) for key, entry in entries.items())
        return {key: value for key, value in values if value is not None}

    def quotients(self, entries: dict[Any, Fraction]) -> Vector:
        """Return the values of fractions whose denominators are not zero, less the zeros."""
        tops = self.vector({key: top for key, (top, _) in entries.items()})
        inverses = {
            d: self.inverse(self.element(d)) for d in dict.fromkeys(entries[k][1] for k in tops)
        }
        return self.combine((inverses[entries[key][1]], {key: top}) for key, top in tops.items())


class ConstantField(Field):
    """The coefficient field: each parameter that matters has a value in it."""

    def __init__(self, prime: Prime) -> None:
        super().__init__(prime)
        self.one = self.ring.base_ring().one()

    def element(self, polynomial: Poly) -> Number | None:
        if not polynomial.is_constant():
            polynomial = self.prime.reduce(polynomial)
        return polynomial.lc() if polynomial else None

    def combine(self, combination: Combination) -> Vector:
        return {key: total for key, total in _sums(combination).items() if total}

    def inverse(self, number: Number) -> Number:
        return ~number

    def fraction(self, number: Number) -> Fraction:
        return self.ring(number), self.ring.one()


class AlgebraicField(Field):
    """
    A finite extension: normal forms modulo a maximal ideal.

    Their coefficients are far smaller than those in the powers of one generator.
    """

    def __init__(self, prime: Prime) -> None:
        super().__init__(prime)
        self.one = self.ring.one()

    def element(self, polynomial: Poly) -> Number | None:
        return self.prime.reduce(polynomial) or None

    def combine(self, combination: Combination) -> Vector:
        reduce = self.prime.reduce
        return {key: rest for key, total in _sums(combination).items() if (rest := reduce(total))}

    def inverse(self, number: Number) -> Number:
        """Solve for the inverse, on the terms that powers of the number can reach."""
        ring = self.ring
        if number.is_constant():
            return ring(~number.lc())
        terms, images = [(0,) * ring.ngens()], []
        for term in terms:
            images.append(terms_of(self.prime.reduce(number * ring({term: 1}))))
            terms += [new for new in images[-1] if new not in terms]
        rows = [[*(image.get(term, 0) for image in images), int(not any(term))] for term in terms]
        (solution,) = solve(ring.base_ring(), rows, len(terms))
        return ring({term: c for term, c in zip(terms, solution, strict=True) if c})

    def cost(self, number: Number) -> Any:
        return size_key(number)

    def fraction(self, number: Number) -> Fraction:
        return number, self.one


def _sums(combination: Combination) -> Vector:
    sums: Vector = {}
    for coefficient, vector in combination:
        for key, entry in vector.items():
            if key in sums:
                sums[key] += coefficient * entry
            else:
                sums[key] = coefficient * entry
    return sums
