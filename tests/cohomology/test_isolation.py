import pytest

from sage_parlocoh import Stratum, UndecidedError, local_cohomology, standard_basis
from sage_parlocoh._sage import Infinity, Unknown

import oracle

R, t, x, y, z = oracle.tower("t", "x,y,z")
BOTH_ROUTES = pytest.mark.parametrize("algorithm", [None, "nabeshima_tajima"])


@BOTH_ROUTES
def test_a_curve_through_the_point_that_is_no_graph_of_polynomials(algorithm):
    first, second = y - x**2 + y**2 * z, z - x * y + z**2
    generators = [first, second, x * first + y * second + (t**2 - 2) * x**4]
    expected = {4: Stratum([], [t**2 - 2]), Infinity: Stratum([t**2 - 2])}
    assert standard_basis(generators, algorithm=algorithm).multiplicities() == expected


@BOTH_ROUTES
def test_a_far_component_that_moves_onto_the_point(algorithm):
    plane = x + y + z - t
    generators = [plane * x**2, plane * y, plane * (z - x * y)]
    expected = {2: Stratum([], [t]), Infinity: Stratum([t])}
    assert standard_basis(generators, algorithm=algorithm).multiplicities() == expected


@BOTH_ROUTES
@pytest.mark.parametrize(
    "generators",
    [[R(0)], [x, y + t * z], [x * (x + y + z**2), y * (x + y + z**2), z * (x + y + z**2)]],
)
def test_nowhere_isolated(generators, algorithm):
    (segment,) = system = local_cohomology(generators, algorithm=algorithm)
    assert segment.is_isolated() is False
    assert system.verify()


def test_a_high_order_of_contact_is_not_taken_for_a_curve():
    first, second = y - x**2 + y**2, z - x * y + z**2
    generators = [first, second, x * first + y * second + t * x**150]
    assert list(standard_basis(generators).multiplicities()) == [150, Infinity]


def test_a_prime_number_that_hides_a_generator():
    first, second = y - x**2 + y**2 * z, z - x * y + z**2
    generators = [first, second, x * first + y * second + 32003 * t * x**90]
    assert list(standard_basis(generators).multiplicities()) == [90, Infinity]


@pytest.mark.parametrize("device", ["multiplicity_bound", "truncation"])
def test_the_papers_devices_never_say_not_isolated(device):
    system = local_cohomology(oracle.quartic(), algorithm="nabeshima_tajima", **{device: 5})
    assert system.undecided() == Stratum([t**2 - 4])
    segment = system.segment_at(t=2)
    assert segment.is_isolated() is Unknown
    assert system.multiplicities().at(t=2) is Unknown
    with pytest.raises(UndecidedError, match="undecided"):
        segment.basis()
    assert system.verify()


@pytest.mark.parametrize(
    "device, short, enough", [("multiplicity_bound", 3, 4), ("truncation", 3, 4)]
)
def test_the_papers_devices_settle_a_danger_stratum_once_large_enough(device, short, enough):
    # The classes are those of (y + x^2, x^4, z), but the plane z = 1 makes all of it danger.
    generators = [(z - 1) * g for g in (y + x**2, y**2, z)]
    options = {"algorithm": "nabeshima_tajima"}
    assert local_cohomology(generators, **options, **{device: short}).undecided() == Stratum(
        [0 * t]
    )
    assert local_cohomology(generators, **options, **{device: enough}) == local_cohomology(
        generators
    )


@BOTH_ROUTES
def test_generators_of_degree_zero_can_vanish_in_higher_codimension(algorithm):
    ring, a, b, _, _, w = oracle.tower("a,b", "u,v,w")
    expected = {0: Stratum([], [a, b]), Infinity: Stratum([a, b])}
    assert standard_basis([ring(a), ring(b), w], algorithm=algorithm).multiplicities() == expected
