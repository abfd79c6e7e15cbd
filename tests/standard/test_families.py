import pytest

from sage_parlocoh import local_cohomology, standard_basis, tjurina_stratification
from sage_parlocoh._sage import Infinity

import catalogue

FAMILIES = catalogue.load()
MORE = catalogue.load("more-families")
PUBLISHED = [name for name in FAMILIES if name.startswith(("paper-", "arnold-"))]


@pytest.mark.parametrize("function", [standard_basis, local_cohomology])
@pytest.mark.parametrize("name", FAMILIES)
def test_right_at_all_witnesses(name, function):
    family = FAMILIES[name]
    assert catalogue.wrong_witnesses(family, function(catalogue.generators(family))) == []


@pytest.mark.parametrize("name", MORE)
def test_right_at_the_witnesses_of_further_families(name):
    family = MORE[name]
    assert catalogue.wrong_witnesses(family, standard_basis(catalogue.generators(family))) == []


@pytest.mark.parametrize("name", [*PUBLISHED, "binary-quintic-tau", "two-conics", "unfolding-E8"])
def test_singular_agrees_on_every_stratum(name):
    assert local_cohomology(catalogue.generators(FAMILIES[name])).verify()


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_two_routes_agree(name):
    generators = catalogue.generators(FAMILIES[name])
    ours = local_cohomology(generators)
    theirs = local_cohomology(generators, algorithm="nabeshima_tajima")
    assert catalogue.wrong_witnesses(FAMILIES[name], theirs) == []
    assert ours.multiplicities() == theirs.multiplicities()
    assert ours == theirs
    assert ours.standard_basis() == standard_basis(generators, algorithm="nabeshima_tajima")


@pytest.mark.parametrize("name", [name for name in FAMILIES if name.endswith("-tau")])
def test_tjurina_strata_match_the_witnesses(name):
    family = FAMILIES[name]
    names = {"parameters": family["parameters"], "variables": family["variables"]}
    tau = tjurina_stratification(family["polynomial"], **names)
    for witness in family["witnesses"]:
        assert tau.at(catalogue.values(witness)) == (witness["multiplicity"] or Infinity)
