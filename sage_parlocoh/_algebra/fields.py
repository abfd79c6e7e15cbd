"""
The residue field at the generic point of a variety.

Everything that eliminates does so through one operation, :meth:`Field.combine`,
on sparse vectors that hold no zero.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from .._sage import Poly, Ring
from .ideals import Fraction
from .primes import Prime, primitive_element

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
        inverses = {d: self.inverse(self.element(d)) for d in dict.fromkeys(entries[k][1] for k in tops)}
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
    """A finite extension: univariate polynomials modulo the minimal one of a generator."""

    def __init__(self, prime: Prime) -> None:
        super().__init__(prime)
        self._generator, self._modulus, self._images = primitive_element(prime)
        self.one = self._modulus.parent().one()
        self._powers = [self.ring.one()]

    def element(self, polynomial: Poly) -> Number | None:
        value = self.prime.reduce(polynomial)(*self._images)
        return self._modulus.parent()(value) % self._modulus or None

    def combine(self, combination: Combination) -> Vector:
        modulus = self._modulus
        return {key: rest for key, total in _sums(combination).items() if (rest := total % modulus)}

    def inverse(self, number: Number) -> Number:
        common, cofactor, _ = number.xgcd(self._modulus)
        return cofactor * ~common[0]

    def cost(self, number: Number) -> Any:
        return number.degree()

    def fraction(self, number: Number) -> Fraction:
        powers = self._powers
        while len(powers) <= number.degree():
            powers.append(self.prime.reduce(powers[-1] * self._generator))
        terms = (power * c for c, power in zip(number.list(), powers, strict=False))
        return sum(terms, self.ring.zero()), self.ring.one()


def _sums(combination: Combination) -> Vector:
    sums: Vector = {}
    for coefficient, vector in combination:
        for key, entry in vector.items():
            if key in sums:
                sums[key] += coefficient * entry
            else:
                sums[key] = coefficient * entry
    return sums
