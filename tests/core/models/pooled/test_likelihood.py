import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from mpc_core import MPCError, load_model, read_cohort, simulate
from mpc_core.cohort.history import history_of
from mpc_core.cohort.people import Cancer, Cohort, Family, Person
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.likelihood.evaluate import family_logliks
from mpc_core.models.pooled.likelihood.plan import make_plan
from mpc_core.models.pooled.specification import Specification
from mpc_core.support.resources import DATA as PACKAGE_DATA
from tests.core.models.pooled.plain import Reference
from tests.core.models.pooled.points import SCHEMES, family_posterior, fast_loglik, random_point, seeds, specifications
from tests.pedigrees import families
from tests.support import DATA, mpc_json, outside

EXPECTED = json.loads((DATA / "expected.json").read_text())
PUBLISHED_FILE = PACKAGE_DATA / "published.json"
PUBLISHED = load_model(PUBLISHED_FILE).draws
POINT = dict(zip(PUBLISHED.spec.parameter_names, PUBLISHED.values[0], strict=True))
UNCORRECTED = Specification(ascertainment="none")


def few_undated(family, most):
    """The reference's nested integrals are slow."""
    return all(history_of(person).undated <= most for person in family.people)


def enumerated(factors):
    """The joint probability of the data and of every assignment of genotypes, an axis for each."""
    names = sorted({name for scope, _ in factors for name in scope})
    axes, joint = list(range(len(names))), np.ones((3,) * len(names))
    for scope, table in factors:
        joint = np.einsum(joint, axes, table, [names.index(name) for name in scope], axes)
    return names, joint


@pytest.mark.parametrize("scheme", ["none", "paper", "affected"])
def test_logliks_of_the_reference_families(scheme):
    result = mpc_json("loglik", DATA / "families.csv", "--model", PUBLISHED_FILE, "--ascertainment", scheme)
    key = scheme.replace("affected", "paper")
    expected = {name: family["loglik"][key] for name, family in EXPECTED["families"].items()}
    assert result["families"] == pytest.approx(expected, abs=1e-8)
    assert result["total"] == pytest.approx(sum(result["families"].values()), abs=1e-10)


def test_carrier_probabilities_of_the_reference_families():
    for family in read_cohort(DATA / "families.csv").families:
        found = dict(zip((p.id for p in family.people), family_posterior(family, PUBLISHED).carrier[0], strict=True))
        assert found == pytest.approx(EXPECTED["families"][family.id]["carrier_probability"], abs=1e-8)


def test_loglik_of_the_authors_example():
    folder = outside("authors_example")
    result = mpc_json("loglik", folder / "cohort.csv", "--model", folder / "point.json", "--ascertainment", "paper")
    assert result["total"] == pytest.approx(-246.727281059605, abs=1e-8)


@settings(max_examples=200)
@given(families(most=7), specifications, seeds)
def test_fast_and_plain_likelihoods_equal_enumeration(family, spec, seed):
    assume(few_undated(family, 1))
    point = random_point(spec, seed)
    reference = Reference(spec, point)
    expected = math.log(enumerated(reference.factors(family))[1].sum() / reference.ascertainment(family))
    assert reference.loglik(family) == pytest.approx(expected, abs=1e-9)
    assert fast_loglik(family, spec, point) == pytest.approx(expected, abs=1e-8)


@given(families(most=7), specifications, seeds)
def test_carrier_probabilities_equal_enumeration(family, spec, seed):
    assume(few_undated(family, 1))
    point = random_point(spec, seed)
    names, joint = enumerated(Reference(spec.model_copy(update={"max_cancers": None}), point).factors(family))
    axes = [names.index(f"twins {person.twin}" if person.twin else f"person {person.id}") for person in family.people]
    expected = [1 - joint.take(0, axis).sum() / joint.sum() for axis in axes]
    assert family_posterior(family, Draws.at(spec, point)).carrier[0] == pytest.approx(expected, abs=1e-9)


@settings(max_examples=25)
@given(families(most=22), specifications, seeds)
def test_larger_tangles_equal_the_plain_likelihood(family, spec, seed):
    people = tuple(replace(p, cancers=tuple(c for c in p.cancers if c.age is not None)) for p in family.people)
    family, point = replace(family, people=people), random_point(spec, seed)
    assert fast_loglik(family, spec, point) == pytest.approx(Reference(spec, point).loglik(family), abs=1e-8)


@pytest.mark.parametrize("max_cancers", [1, 2, 3, None])
@pytest.mark.parametrize("ages", [(None,), (None, None), (20.0, None), (20.0, None, None), (10.0, 35.0, None)])
def test_undated_cancers_are_integrated_over_the_follow_up(ages, max_cancers):
    family = Family("f", (Person("1", age=50.0, genotype="carrier", cancers=tuple(Cancer("other", a) for a in ages)),))
    spec = Specification(ascertainment="none", max_cancers=max_cancers)
    assert fast_loglik(family, spec, POINT) == pytest.approx(Reference(spec, POINT).loglik(family), abs=1e-8)


def test_one_undated_cancer_is_the_complement_of_none():
    def chance(*cancers):
        family = Family("f", (Person("1", sex="male", age=50.0, cancers=cancers),))
        return math.exp(fast_loglik(family, Specification(ascertainment="none", max_cancers=1), POINT))

    assert chance(Cancer()) + chance() == pytest.approx(1, abs=1e-12)


@given(families(most=12), specifications, seeds, st.randoms(use_true_random=False))
def test_row_order_changes_nothing(family, spec, seed, random):
    shuffled = replace(family, people=tuple(random.sample(family.people, len(family.people))))
    point = random_point(spec, seed)
    assert fast_loglik(shuffled, spec, point) == fast_loglik(family, spec, point)


def test_a_whole_cohort_equals_the_plain_likelihood():
    cohort = simulate("lfs", families=25)
    expected = [Reference(PUBLISHED.spec, POINT).loglik(family) for family in cohort.families]
    assert family_logliks(cohort, PUBLISHED)[0] == pytest.approx(expected, abs=1e-8)


def test_a_line_of_10_000_people_does_not_underflow():
    """Against the forward recursion of a hidden Markov chain."""
    sick = {"sex": "male", "age": 60.0, "cancers": (Cancer("other", 40.0),)}
    people = [Person("m0", **sick)]
    for n in range(5000):
        people += [Person(f"w{n}", sex="female"), Person(f"m{n + 1}", f"m{n}", f"w{n}", **sick)]
    reference = Reference(UNCORRECTED, POINT)
    emission = reference.person(people[0], "male")
    founder = stats.binom.pmf(range(3), 2, UNCORRECTED.allele_frequency)
    passes = np.array([UNCORRECTED.de_novo_rate, 0.5, 1 - UNCORRECTED.de_novo_rate])
    step = np.array([np.convolve([1 - p, p], [1 - founder @ passes, founder @ passes]) for p in passes])
    belief, expected = founder, 0.0
    for _ in range(5001):
        expected += math.log(belief @ emission)
        belief = belief * emission / (belief @ emission) @ step
    assert expected < -10_000
    assert fast_loglik(Family("f", tuple(people)), UNCORRECTED, POINT) == pytest.approx(expected, rel=1e-11)


def test_a_sibship_of_10_000_does_not_underflow():
    """Against the closed form: given the parents, the children are independent."""
    kinds = [{"age": 70.0}, {"age": 30.0, "cancers": (Cancer("other", 5.0),)}, {"genotype": "noncarrier"}]
    children = [Person(str(n), "dad", "mum", "female", **kinds[n % 3]) for n in range(9999)]
    family = Family("f", (Person("dad", sex="male"), Person("mum", sex="female"), *children))
    emissions = np.array([Reference(UNCORRECTED, POINT).person(child, "female") for child in children[:3]])
    founder = stats.binom.pmf(range(3), 2, UNCORRECTED.allele_frequency)
    passes = [UNCORRECTED.de_novo_rate, 0.5, 1 - UNCORRECTED.de_novo_rate]
    terms = [
        math.log(founder[i] * founder[j]) + 3333 * np.log(emissions @ np.convolve([1 - p, p], [1 - q, q])).sum()
        for i, p in enumerate(passes)
        for j, q in enumerate(passes)
    ]
    assert fast_loglik(family, UNCORRECTED, POINT) == pytest.approx(np.logaddexp.reduce(terms), rel=1e-11)
    assert np.isfinite(family_posterior(family, PUBLISHED).carrier).all()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("phi", [0.4, 3.0, 150.0])
def test_the_frailty_is_integrated_out(scheme, phi):
    spec, point = Specification(frailty=True, ascertainment=scheme), POINT | {"phi": phi}
    family = read_cohort(DATA / "families.csv").families[0]
    at_one = Reference(spec, point).loglik(family)

    def integrand(frailty):
        return math.exp(Reference(spec, point, frailty).loglik(family) - at_one) * stats.gamma.pdf(
            frailty, phi, scale=1 / phi
        )

    expected = at_one + math.log(integrate.quad(integrand, 0, 60, points=[0.5, 1, 2, 8], epsrel=1e-10)[0])
    assert family_logliks(Cohort((family,)), Draws.at(spec, point))[0, 0] == pytest.approx(expected, abs=1e-8)


def test_impossible_data_are_named():
    parents = Person("1", sex="male", genotype="noncarrier"), Person("2", sex="female", genotype="noncarrier")
    family = Family("Smith", (*parents, Person("3", "1", "2", genotype="carrier")))
    with pytest.raises(MPCError, match="Smith"):
        family_posterior(family, Draws.at(Specification(de_novo_rate=0), POINT))


def test_too_many_loops_are_refused():
    men, women = ([Person(f"{sex}{n}", sex=sex) for n in range(20)] for sex in ("male", "female"))
    children = [Person(f"{man.id}{woman.id}", man.id, woman.id) for man in men for woman in women]
    with pytest.raises(MPCError, match="Family knot has too many interlocking loops"):
        make_plan([Family("knot", (*men, *women, *children))], UNCORRECTED)
