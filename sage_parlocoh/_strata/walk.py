"""
The walk over strata: solve at a generic point, then go on where that answer may fail.

Each variety is solved once, in order of falling dimension. Varieties of one
dimension are independent jobs, so workers give the result of a serial run.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from .._algebra.decompose import maximal
from .._algebra.ideals import Fraction, Ideal
from .._algebra.primes import Prime
from .cells import Cell, Locus, joined
from .run import Run

#: The label where a limit stopped the work.
UNDECIDED = "undecided"

Formula = dict[Any, Fraction]


@dataclass(frozen=True)
class Answer:
    """What holds on a variety, off some holes."""

    #: The discrete part, such as a staircase. It must depend on the point alone.
    label: Hashable
    #: The coefficients that are not zero. Their denominators vanish only in holes.
    formula: Formula = field(default_factory=dict)
    holes: tuple[Ideal, ...] = ()
    #: Further holes, where the label is known to be ``None`` off the other holes,
    #: and so on the closure of that part.
    voids: tuple[Ideal, ...] = ()


@dataclass(frozen=True)
class Piece:
    """A cell with its answer. Pieces with the same label may overlap."""

    cell: Cell
    label: Any
    formula: Formula


Solver = Callable[[Prime], Answer]


def walk(solve: Solver, region: Locus, run: Run | None = None) -> list[Piece]:
    """Return pieces that cover the region; those left at the deadline are undecided."""
    state = _Walk(solve, region, run or Run())
    with state.run.until_deadline():
        while state.open:
            state.wave()
    return state.pieces()


def _explore(
    solve: Solver, prime: Prime, avoid: tuple[Ideal, ...], known: Answer | None
) -> tuple[Answer, list[Prime], list[Prime]]:
    """Return the answer on a variety, and the components of its holes and of its voids."""
    answer = known or solve(prime)
    cell = Cell(prime, avoid)
    voids = maximal(p for void in answer.voids for p in cell.zeros(void, answer.holes))
    settled = [void.basis for void in voids]
    children = []
    for index, hole in enumerate(answer.holes):
        children += cell.zeros(hole, [*answer.holes[:index], *settled])
    return answer, maximal(children), voids


class _Walk:
    """The state of one walk."""

    def __init__(self, solve: Solver, region: Locus, run: Run) -> None:
        self.solve, self.region, self.run = solve, region, run
        #: Each cell, its answer, and whether it took that from a cell that holds it.
        self.done: list[tuple[Cell, Answer, bool]] = []
        #: Each open variety, and the last place in ``done`` that has it in a hole.
        self.open = dict.fromkeys(region.primes, -1)

    def wave(self) -> None:
        """Treat the open varieties of the largest dimension."""
        top = max(prime.dimension for prime in self.open)
        primes = [prime for prime in self.open if prime.dimension == top]
        if len(primes) > 1:
            primes.sort(key=lambda prime: prime.sort_key)
        closed = [cell.prime.basis for cell, _, _ in self.done if not cell.holes]
        avoid = (*self.region.holes, *closed)
        jobs = []
        for prime in primes:
            holders = [i for i, (c, _, _) in enumerate(self.done) if c.holds_generic_point(prime)]
            # The holes of an earlier cell may have been left to this very variety's
            # parent, so only a later one can be trusted to see to them.
            if any(i > self.open[prime] or not self.done[i][0].holes for i in holders):
                del self.open[prime]
            else:
                jobs.append((self.solve, prime, avoid, self.done[holders[0]][1] if holders else None))
        self.run.progress.update(0, len(self.open))
        for job, (answer, children, voids) in zip(jobs, self.run.each(_explore, jobs), strict=True):
            # In this order, an interrupt between two lines loses no point.
            self.open.update(dict.fromkeys(children, len(self.done) + len(voids)))
            self.done += [(Cell(void), Answer(None), False) for void in voids]
            cell = Cell(job[1], (*answer.holes, *answer.voids))
            self.done.append((cell, answer, job[3] is not None))
            del self.open[job[1]]
            self.run.progress.update(1, len(self.open))

    def pieces(self) -> list[Piece]:
        """Return what is finished, and the rest as undecided."""
        left = maximal(self.open)
        shared = joined(self.region.holes, (prime.basis for prime in left))
        finished = [
            Piece(Cell(cell.prime, joined(cell.holes, shared)), answer.label, answer.formula)
            for cell, answer, borrowed in self.done
            if not borrowed and not cell.prime.lies_in_any(shared)
        ]
        return finished + [Piece(Cell(p, self.region.holes), UNDECIDED, {}) for p in left]
