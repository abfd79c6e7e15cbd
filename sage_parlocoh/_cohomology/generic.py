"""The default route: the answer at the generic point of one variety, for the walk over strata."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace

from .._algebra.fields import Vector
from .._algebra.functions import residue_field
from .._algebra.primes import Prime
from .._family.family import Family
from .._input.limits import check_multiplicity
from .._strata.walk import Answer
from .._terms.packing import Packing
from .._terms.staircase import count_outside, is_finite, minimal_generators
from .classes import normal_forms
from .isolation import has_rigid_multiplicity, has_too_few_equations, is_isolated
from .sweep import Sweep

#: The processor seconds that a sweep runs before isolation is decided apart.
#: Both ways are proofs, so the result does not depend on the clock.
_PATIENCE = 0.004


@dataclass(frozen=True)
class GenericSolver:
    """
    Finds the leading terms as the label, ``None`` where the point is not isolated.

    The formula maps ``(term, head)`` to the coefficient of the head in the
    normal form of the term: for the leading terms if ``wanted`` is ``"basis"``,
    for all terms if it is ``"classes"``, and for none if it is ``"staircase"``.
    """

    family: Family
    wanted: str
    max_multiplicity: int
    #: Whether a larger variety has seen to every point where the multiplicity jumps.
    jumps_known: bool = False

    def __call__(self, prime: Prime) -> Answer:
        family, field = self.family, residue_field(prime)
        generators = [vector for g in family.generators if (vector := field.vector(g))]
        if has_too_few_equations(generators, family.size):
            return Answer(None)
        terms = minimal_generators(term for generator in generators for term in generator)
        if is_finite(terms, family.size):
            check_multiplicity(count_outside(terms), self.max_multiplicity)
        packing = Packing(family.order)
        sweep = Sweep(field, packing, generators)
        if not self._finish(sweep):
            return Answer(None)
        leads = tuple(rule.term for rule in sweep.rules)
        check_multiplicity(count_outside(leads), self.max_multiplicity)
        forms: dict[int, Vector] = {rule.lead: rule.tail for rule in sweep.rules}
        numbers = [c for form in forms.values() for c in form.values()]
        if self.wanted != "basis":
            forms = normal_forms(field, packing, sweep.rules) if self.wanted == "classes" else {}
        formula = {
            (packing.unpack(term), packing.unpack(head)): field.fraction(coefficient)
            for term, form in forms.items()
            for head, coefficient in form.items()
        }
        holes = tuple((pole,) for pole in field.poles(numbers))
        if self.jumps_known:
            return Answer(leads, formula, holes, heir=self)
        jumps, exact = sweep.elimination.rank_drops(numbers)
        if not (holes or jumps) or not has_rigid_multiplicity(generators, family.size):
            return Answer(leads, formula, holes + jumps)
        # The multiplicity can only jump to infinity, and does so where a resultant
        # vanishes: on whole components of the poles and the jumps, in codimension 1.
        heir = replace(self, jumps_known=True)
        if not prime.chart.core:
            jumps = tuple(jump for jump in jumps if len(jump) == 1)
        return Answer(leads, formula, *((holes, jumps) if exact else (holes + jumps, ())), heir)

    def _finish(self, sweep: Sweep) -> bool:
        """Run the sweep to its end, unless the point turns out not to be isolated."""
        steps, deadline = sweep.steps(), time.process_time() + _PATIENCE
        for _ in steps:
            if sweep.bound is not None:
                break
            if time.process_time() > deadline:
                if not is_isolated(self.family, sweep.field):
                    return False
                break
        for count, _ in enumerate(steps, 1):
            if count % 4096 == 0:
                check_multiplicity(sweep.lower_bound(), self.max_multiplicity)
        return sweep.bound is not None
