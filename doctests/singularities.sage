r"""
Classical families of singularities, each against Singular at points of every stratum.

``colength`` is Singular's ``vdim`` in the local ring, at one value of the parameters::

    sage: from sage_parlocoh import *
    sage: def colength(F, values):
    ....:     K = Sequence([QQ(1), *values]).universe()
    ....:     L = PolynomialRing(K, F[0].parent().ngens(), 'X', order='negdegrevlex')
    ....:     return L.ideal([L({e: K(c(*values)) for e, c in f.dict().items()}) for f in F]).vector_space_dimension()
    sage: def points(where):
    ....:     return [tuple(stratum.an_element().values()) for stratum in where.strata()]
    sage: def agrees(numbers, F):
    ....:     return all(colength(F, p) == number for number, where in numbers.items() for p in points(where))

Arnold's restrictions come out by themselves::

    sage: P.<a> = QQ[]
    sage: R.<x,y> = P[]
    sage: f = x^4 + a*x^2*y^2 + y^4
    sage: mu = milnor_stratification(f)
    sage: mu == {9: Stratum([], [a^2 - 4]), oo: Stratum([a^2 - 4])}, agrees(mu, f.gradient())
    (True, True)
    sage: f = x^3 + a*x^2*y^2 + y^6
    sage: mu = milnor_stratification(f)
    sage: mu == {10: Stratum([], [4*a^3 + 27]), oo: Stratum([4*a^3 + 27])}, agrees(mu, f.gradient())
    (True, True)
    sage: S.<x,y,z> = P[]
    sage: f = x^3 + y^3 + z^3 + a*x*y*z
    sage: mu = milnor_stratification(f)
    sage: mu == {8: Stratum([], [a^3 + 27]), oo: Stratum([a^3 + 27])}, agrees(mu, f.gradient())
    (True, True)

`E_{12}` lies in its Jacobian ideal just where `\mu = \tau`::

    sage: R.<x,y> = P[]
    sage: f = x^3 + y^7 + a*x*y^5
    sage: mu, tau = milnor_stratification(f), tjurina_stratification(f)
    sage: dict(mu), dict(tau)
    ({12: all a}, {11: a ≠ 0, 12: a = 0})
    sage: agrees(mu, f.gradient()), agrees(tau, [f, *f.gradient()]), colength(f.gradient(), (0,))
    (True, True, 12)
    sage: dict(local_cohomology(f.gradient()).membership(f))
    {False: a ≠ 0, True: a = 0}

Briançon and Speder's family is not isolated at 35 values::

    sage: P.<t> = QQ[]
    sage: R.<x,y,z> = P[]
    sage: f = z^5 + t*y^6*z + x*y^7 + x^15
    sage: mu = milnor_stratification(f)
    sage: list(mu), mu[oo].closure().equations().gen().degree(), mu.at(t=0)
    ([364, +Infinity], 35, 364)
    sage: agrees(mu, f.gradient())
    True

Aleksandrov's curve, from its two equations::

    sage: P.<s,t> = QQ[]
    sage: R.<x,y,z> = P[]
    sage: f, g = x^2 + y^3 + s*y^2*z + t*y*z^2, y^3 + z^3
    sage: mu = milnor_stratification([f, g])
    sage: bad = s^3 - t^3 - 3*s*t - 1
    sage: mu == {16: Stratum([], [bad]), oo: Stratum([bad])} == milnor_stratification([g, f])
    True

As the curve is quasi-homogeneous, Greuel's theorem makes its Milnor number the
colength of the equations and the maximal minors of their Jacobian matrix::

    sage: singular_locus = [f, g, *matrix([f.gradient(), g.gradient()]).minors(2)]
    sage: agrees(mu, singular_locus), mu.at(s=0, t=0), colength(singular_locus, (0, 0))
    (True, 16, 16)

Multiple roots, with no parameters::

    sage: L.<x,y,z> = PolynomialRing(QQ, order='negdegrevlex')
    sage: F = [x^3 - y*z, y^3 - x*z, z^3 - x*y]
    sage: local_cohomology(F)[0].multiplicity(), L.ideal(F).vector_space_dimension()
    (11, 11)
    sage: F = [x^2 + y + z - 1, x + y^2 + z - 1, x + y + z^2 - 1]
    sage: local_cohomology(F, point=(0, 0, 1))[0].multiplicity()
    2
    sage: L.ideal([f(x, y, z + 1) for f in F]).vector_space_dimension()
    2

The Tjurina strata of the benchmark's families match their witnesses, which come
from Singular. ``tests/standard/test_families.py`` checks the same from text::

    sage: import json, pathlib
    sage: families = json.loads(pathlib.Path('benchmarks/families.json').read_text())
    sage: def matches(family):
    ....:     R = PolynomialRing(QQ, family['parameters'])[','.join(family['variables'])]
    ....:     tau = tjurina_stratification(R(family['polynomial']))
    ....:     field = lambda w: NumberField(QQ['w'](w['w']), 'w') if 'w' in w else QQ
    ....:     return all(tau.at([*map(field(w), w['values'])]) == (w['multiplicity'] or oo) for w in family['witnesses'])
    sage: results = [matches(family) for family in families if family['name'].endswith('-tau')]
    sage: len(results), all(results)
    (11, True)
"""
