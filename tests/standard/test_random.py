import pytest

from sage_parlocoh import local_cohomology, standard_basis
from sage_parlocoh._sage import GF, QQ, NumberField, TermOrder, matrix

import oracle


@pytest.mark.parametrize("size", [1, 2, 3, 4])
@pytest.mark.parametrize("seed", range(6))
def test_every_stratum_agrees_with_singular_under_several_orders(seed, size):
    generators = oracle.random_family(seed, size)
    classes = local_cohomology(generators)
    assert classes.verify()
    for order in oracle.local_orders(size):
        direct = standard_basis(generators, order=order)
        oracle.assert_standard_bases(generators, direct, order)
        assert classes.standard_basis(order) == direct


@pytest.mark.parametrize(
    "rows", [[[-1, -2], [0, 1]], [[0, -1], [-1, 3]], [[-1, -1], [-1, 0]]], ids=str
)
@pytest.mark.parametrize("seed", range(3))
def test_matrix_orders(seed, rows):
    generators, order = oracle.random_family(seed, 2), TermOrder(matrix(rows))
    classes = local_cohomology(generators, order=order)
    assert classes.verify()
    oracle.assert_standard_bases(generators, classes.standard_basis(), order)


@pytest.mark.parametrize(
    "field", [GF(2), GF(3), GF(101), NumberField(QQ["x"]([1, 0, 1]), "i")], ids=str
)
@pytest.mark.parametrize("seed", range(5))
def test_other_fields(seed, field):
    assert local_cohomology(oracle.random_family(seed, 2 + seed % 2, field)).verify()


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("seed", range(10, 16))
def test_the_two_routes_agree(seed, size):
    generators, order = oracle.random_family(seed, size), oracle.local_orders(size)[seed % 4]
    published = local_cohomology(generators, order=order, algorithm="nabeshima_tajima")
    assert published == local_cohomology(generators, order=order)
    assert published.verify()
