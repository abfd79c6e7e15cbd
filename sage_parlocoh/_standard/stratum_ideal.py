"""A Sage ideal that knows the equations of its stratum."""

from __future__ import annotations

from math import prod
from operator import methodcaller
from typing import Any

from .._sage import ZZ, MPolynomialIdeal, Poly


class StratumIdeal(MPolynomialIdeal):
    """
    The ideal of a reduced standard basis on a stratum.

    Its ring has free parameters, in which the generators need not be a standard
    basis. The methods below answer for the stratum; other methods of ideals,
    and new ideals made from this one, do not know its equations.

    EXAMPLES::

        sage: from sage_parlocoh import standard_basis
        sage: S = standard_basis(['(t^2 - 2)*x + y^2 - t*x^2', 'x*y'], parameters='t')
        sage: I = S.segment_at(t=QQbar(2).sqrt()).ideal()
        sage: x, y = I.ring().gens(); t = I.base_ring().gen()
        sage: I.vector_space_dimension(), t*y^2 - 2*x^2 in I
        (4, True)
    """

    def __init__(self, segment: Any) -> None:
        basis = segment.basis()
        super().__init__(basis[0].parent(), basis, coerce=False)
        self._segment = segment

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("ideal"), (self._segment,)

    def groebner_basis(self, *_: Any, **__: Any) -> Any:
        """
        Return the reduced standard basis, which is the list of generators.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['t*x + y^2', 'y^3'], parameters='t')[0].ideal().groebner_basis()
            [x + 1/t*y^2, y^3]
        """
        return self.gens()

    def vector_space_dimension(self) -> int:
        """
        Return the multiplicity.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: S = standard_basis(['t*x + x^2'], parameters='t')
            sage: [segment.ideal().vector_space_dimension() for segment in S]
            [1, 2]
        """
        return self._segment.multiplicity()

    def dimension(self, *_: Any, **__: Any) -> int:
        """
        Return the Krull dimension: 0, or -1 for the unit ideal.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: [s.ideal().dimension() for s in standard_basis(['t + x'], parameters='t')]
            [-1, 0]
        """
        return ZZ(0 if self._segment.multiplicity() else -1)

    def normal_basis(self, degree: int | None = None, *_: Any, **__: Any) -> list[Poly]:
        """
        Return the monomials outside the leading ideal, or those of one degree.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: standard_basis(['t*x + x^3'], parameters='t')[1].ideal().normal_basis()
            [1, x, x^2]
        """
        return [m for m in self._segment.monomial_basis() if degree in (None, m.degree())]

    def reduce(self, f: Any) -> Poly:
        """
        Return the normal form, which lies in the residue class of ``f``.

        EXAMPLES::

            sage: from sage_parlocoh import standard_basis
            sage: I = standard_basis(['t*x - y^2', 'y^3'], parameters='t')[0].ideal()
            sage: I.reduce(I.ring().gen(0))
            1/t*y^2
        """
        return self._segment.normal_form(f, centred=True)

    def _contains_(self, f: Any) -> bool:
        top = f * prod({c.denominator() for c in f.coefficients()})
        return not self.reduce(top)
