"""Terms as integers, for inner loops."""

from __future__ import annotations

from operator import mul

from .orders import Order
from .staircase import Term

_WIDTH = 40
_MASK = (1 << _WIDTH) - 1


class Packing:
    """
    Integers that add as terms multiply, and that grow as terms fall in a local order.

    The low bits hold the exponents and the high bits the rows of the order.
    ``a`` divides ``b`` exactly when ``(b - a) & guard`` is zero, because a
    negative exponent borrows from the top bit of its field.
    """

    def __init__(self, order: Order) -> None:
        size = order.size
        # With the last exponent highest, the low bits break ties as negdegrevlex does.
        rows = order.rows[:1] if order == Order.named("negdegrevlex", size) else order.rows
        width = _WIDTH + max(sum(map(abs, row)) for row in rows).bit_length() + 1
        self._shifts = [_WIDTH * i for i in range(size)]
        self.variables = [
            (1 << shift)
            - sum(row[i] << (_WIDTH * size + width * k) for k, row in enumerate(reversed(rows)))
            for i, shift in enumerate(self._shifts)
        ]
        self.guard = sum(1 << (shift + _WIDTH - 1) for shift in self._shifts)

    def pack(self, term: Term) -> int:
        """Return the integer of a term."""
        return sum(map(mul, term, self.variables))

    def unpack(self, packed: int) -> Term:
        """Return the term of an integer."""
        return tuple([packed >> shift & _MASK for shift in self._shifts])
