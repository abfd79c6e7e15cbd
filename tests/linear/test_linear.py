import random
from itertools import product

import pytest

from sage_parlocoh import Stratum, parametric_echelon_form, parametric_solve
from sage_parlocoh._sage import QQ, PolynomialRing, matrix, vector

P = PolynomialRing(QQ, "s,t")
s, t = P.gens()


@pytest.mark.parametrize("seed", range(15))
def test_random_matrices_agree_with_sage_on_a_grid(seed):
    source = random.Random(seed)
    entries = [0, 0, 1, 2, s, t, s - t, s * t - 1, t**2 - 1]
    rows, columns = source.randint(1, 4), source.randint(2, 4)
    M = matrix(P, rows, columns, source.choices(entries, k=rows * columns))
    forms, solutions = parametric_echelon_form(M), parametric_solve(M[:, :-1], M.column(-1))
    assert forms.verify() and solutions.verify()
    for values in product(range(-1, 2), repeat=2):
        at = matrix(QQ, rows, columns, [entry(*values) for entry in M.list()])
        assert forms.at(values) == at.rref()
        assert solutions.segment_at(values).is_solvable() == (at.rank() == at[:, :-1].rank())


def test_the_papers_linear_system():
    system = parametric_solve([[t, 1], [3, 2]], [4, -9], on=Stratum([], [t]))
    assert system[0].solution() == vector([17 / (2 * t - 3), (-9 * t - 12) / (2 * t - 3)])
    assert system[0].kernel() == ()
    assert system[1].stratum() == Stratum([2 * t - 3])
    with pytest.raises(ValueError, match="no solution"):
        system[1].solution()


def test_poles_and_empty_shapes():
    assert parametric_echelon_form([[1 / t, 1]]).domain() == Stratum([], [t])
    assert parametric_echelon_form(matrix(P, 0, 3))[0].rank() == 0
    assert len(parametric_solve(matrix(P, 0, 2), [])[0].kernel()) == 2


def test_refusals():
    with pytest.raises(ValueError, match="differ in length"):
        parametric_echelon_form([[1, 2], [t]])
    with pytest.raises(ValueError, match="2 entries but A has 1"):
        parametric_solve([[t]], [1, 2])
    with pytest.raises(TypeError, match="matrix"):
        parametric_echelon_form([t, 1])
