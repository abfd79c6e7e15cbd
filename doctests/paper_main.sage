r"""
The paper's examples of classes and standard bases, each against Singular's ``std``.

Where the paper has a misprint, these are the corrected values of ``docs/paper.md``.

At a point, compare the ideal and its leading ideal with ``std``::

    sage: from sage_parlocoh import Stratum, local_cohomology, standard_basis
    sage: def agrees_with_std(F, S, *values):
    ....:     ours = S.at(values)
    ....:     L = ours.ring()
    ....:     std = L.ideal([L({e: c(*values) for e, c in f.dict().items()}) for f in F]).groebner_basis()
    ....:     leads = lambda G: L.change_ring(order='lex').ideal([g.lm() for g in G])
    ....:     return leads(std) == leads(ours.gens()) and all(g.reduce(std) == 0 for g in ours.gens())

The quartic
-----------

::

    sage: P.<t> = QQ[]
    sage: R.<x,y> = P[]
    sage: F = (x^4 + t*x^2*y^2 + y^4).gradient()
    sage: H = local_cohomology(F)
    sage: [segment.stratum() for segment in H]
    [t ≠ 0, t ≠ -2, t ≠ 2, t = 0, (t + 2)*(t - 2) = 0]
    sage: u, v = H[0].basis()[0].parent().gens()
    sage: H[0].basis() == [1, u, v, u^2, u*v, v^2, u*v^2 - t/2*u^3, v^3 - 2/t*u^2*v, v^4 - 2/t*u^2*v^2 + u^4]
    True
    sage: H[1].basis() == [1, u, v, u^2, u*v, v^2, u^2*v, u*v^2, u^2*v^2]
    True
    sage: H[0].lower_terms() == [u^3, u^2*v, u^4, u^2*v^2], H[0].failed_terms() == [u^3, u^2*v, u*v^3, v^5]
    (True, True)
    sage: S = H.standard_basis(); S
    stratum               multiplicity  standard basis
    --------------------  ------------  --------------
    t ≠ 0, t ≠ -2, t ≠ 2  9             x^3 + t/2*x*y^2, x^2*y + 2/t*y^3, x*y^3, y^5
    t = 0                 9             x^3, y^3
    (t + 2)*(t - 2) = 0   +Infinity     not isolated
    sage: [agrees_with_std(F, S, value) for value in (0, 1, -7/3)], H.verify()
    ([True, True, True], True)

Under the local lexicographic order::

    sage: S = H.standard_basis('neglex'); S[0]
    stratum               multiplicity  standard basis
    --------------------  ------------  --------------
    t ≠ 0, t ≠ -2, t ≠ 2  9             y^3 + t/2*x^2*y, x*y^2 + 2/t*x^3, x^3*y, x^5
    sage: [agrees_with_std(F, S, value) for value in (0, 1, -7/3)], S.verify()
    ([True, True, True], True)

Two parameters
--------------

The line ``2*t = 15*s`` needs no stratum of its own::

    sage: P.<s,t> = QQ[]
    sage: R.<x,y> = P[]
    sage: F = [3*s*x^2 + 2*x*y^2 + t*y^3, 2*x^2*y + 5*y^4 + 3*t*x*y^2]
    sage: H = local_cohomology(F)
    sage: [(segment.stratum(), segment.multiplicity()) for segment in H]
    [(s ≠ 0, t ≠ 0, 7), (s = 0, +Infinity), (t = 0, s ≠ 0, 8)]
    sage: H.at(s=2, t=15)
    [1, xi_x, xi_y, xi_x*xi_y, xi_y^2, xi_y^3 - 5/2*xi_x^2, xi_y^4 - 5/2*xi_x^2*xi_y]
    sage: S = H.standard_basis(); S[2]
    stratum       multiplicity  standard basis
    ------------  ------------  --------------
    t = 0, s ≠ 0  8             x^2 + 2/(3*s)*x*y^2, x*y^3 - 15*s/4*y^4, y^5
    sage: [agrees_with_std(F, S, *values) for values in [(1, 1), (2, 15), (3, 0)]], H.verify()
    ([True, True, True], True)

Aleksandrov's curve
-------------------

::

    sage: R.<x,y,z> = P[]
    sage: F = [x^2 + y^3 + s*y^2*z + t*y*z^2, y^3 + z^3,
    ....:      3*y^2*z^2 + 2*s*y*z^3 + t*z^4 - s*y^4 - 2*t*y^3*z, x*z^2, x*y^2]
    sage: S = standard_basis(F)
    sage: bad = s^3 - t^3 - 3*s*t - 1
    sage: S.multiplicities() == {16: Stratum([], [bad]), oo: Stratum([bad])}
    True
    sage: S.segment_at(s=1/2, t=-1/2).is_isolated()
    False
    sage: [agrees_with_std(F, S, *values) for values in [(7, 5), (0, 0), (2, 4)]], S.verify()
    ([True, True, True], True)
"""
