"""The by-type model's risks and carrier probabilities, against exact answers, enumeration and simulation."""

import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mpc_core import MPCError, load_model, read_cohort
from mpc_core.cohort.people import SEXES, Cancer, Family, Person
from mpc_core.cohort.placeholders import with_placeholders
from mpc_core.models.by_type.simulation import Care, Process
from mpc_core.models.states import STATES
from mpc_core.population.registry import RATE_TYPES, incidence, mortality
from mpc_core.support.resources import BUNDLED_MODELS
from tests.core.models.by_type.examples import (
    POINT,
    awkward_families,
    bundled,
    first_edition,
    plain_of,
    with_every_term,
)
from tests.pedigrees import families
from tests.support import DATA

EXPECTED = json.loads(POINT.with_name("expected.json").read_text())
FAMILIES = {family.id: family for family in read_cohort(POINT.with_name("families.csv")).families}


def carrier_probabilities(model, family):
    medians = np.median(model.given_family(family).carrier, axis=0)
    return dict(zip((person.id for person in family.people), medians, strict=True))


@pytest.mark.parametrize("name", FAMILIES)
def test_the_exact_carrier_probabilities(name):
    found = carrier_probabilities(load_model(POINT), FAMILIES[name])
    assert found == pytest.approx(EXPECTED["carrier_probabilities"][name], rel=1e-8, abs=0)


@pytest.mark.parametrize("case", EXPECTED["risks"])
def test_the_exact_risks(case):
    person = (case[key] for key in ("sex", "genotype", "age", "cancer_ages"))
    (risk,) = load_model(POINT).risk(*person, [case["years"]], mastectomy_ages=case["mastectomy_ages"])
    found = {name: estimate.median for name, estimate in {**risk.by_type, "death": risk.death}.items()}
    assert found == pytest.approx(case["next_event"], rel=1e-8, abs=0)
    assert risk.median == pytest.approx(sum(found.values()) - found["death"])


def test_the_registry_is_that_of_the_exact_answers():
    point = json.loads(POINT.read_text())
    for index, sex in enumerate(SEXES):
        assert mortality()[index] == pytest.approx(point["mortality"][sex], rel=1e-5)
        for row, cancer in enumerate(RATE_TYPES):
            if cancer not in ("adrenocortical", "choroid_plexus"):  # which its fit rescaled
                assert incidence("us")[index, row] == pytest.approx(point["rates"]["noncarrier"][sex][cancer], rel=1e-5)


@pytest.mark.parametrize("family", awkward_families(), ids=lambda family: family.id)
def test_awkward_families_against_enumeration(family):
    likelihood, carriers = plain_of(first_edition(with_terms=True)).enumerate(family)
    posterior = first_edition(with_terms=True).given_family(family)
    assert posterior.loglik[0] == pytest.approx(np.log(likelihood), abs=1e-9)
    assert posterior.carrier[0] == pytest.approx(carriers, rel=1e-8)


@settings(max_examples=15)
@given(families(most=4))
def test_random_families_against_enumeration(family):
    model = first_edition().thinned(1)
    dated = [replace(one, cancers=tuple(c for c in one.cancers if c.age is not None)) for one in family.people]
    family = Family("f", tuple(with_placeholders(dated)))
    likelihood, carriers = plain_of(model).enumerate(family)
    posterior = model.given_family(family)
    assert posterior.loglik[0] == pytest.approx(np.log(likelihood), abs=1e-8)
    assert posterior.carrier[0] == pytest.approx(carriers, rel=1e-7, abs=1e-15)


@pytest.mark.parametrize(("name", "within"), [("by-type-1", 1e-5), ("by-type", 21 / 5000)])
def test_empty_generations_change_nobodys_number(name, within):
    """In the mixture, each of the 21 added founders may carry a variant too: 1 in 5,000 more weight for its cause."""
    model, people = load_model(name).thinned(20), list(FAMILIES["classic"].people)
    before = carrier_probabilities(model, FAMILIES["classic"])
    for _ in range(3):
        founders = [person for person in people if person.father is None]
        people = [replace(one, father=f"{one.id}f", mother=f"{one.id}m") if one in founders else one for one in people]
        people += [Person(one.id + role, sex=sex) for one in founders for role, sex in (("f", "male"), ("m", "female"))]
    after = carrier_probabilities(model, Family("grown", tuple(people)))
    assert {name: after[name] for name in before} == pytest.approx(before, rel=within)


def test_an_undated_cancer_over_a_long_life_is_the_integral_of_a_dated_one():
    model, ages = bundled().thinned(3), np.arange(0.25, 70, 0.5)

    def evidence(*at):
        people = (Person(str(age), sex="female", age=70.0, cancers=(Cancer("breast", age),)) for age in at)
        return np.exp(model.log_evidence(Family("f", tuple(people)), "typical"))

    assert evidence(None)[0] == pytest.approx(0.5 * evidence(*ages).sum(axis=0), rel=1e-4)


def test_risks_under_every_term_solve_the_differential_equation():
    model, past = first_edition(with_terms=True), [(9, "brain", "neither"), (28.25, None, "both")]
    plain = plain_of(model)
    cancers = tuple(Cancer(kind, age, treatment=treatment) for age, kind, treatment in past)
    person = Person("", sex="female", age=30.5, cancers=cancers, mastectomy_ages=(29.0, 34.75))

    def slopes(age, chances):
        rates = np.append(plain.rates(True, "female", age, past, person.mastectomy_ages), mortality()[0, int(age)])
        return rates * (1 - chances.sum())

    ends = np.array([32.0, 36.25])
    solved = solve_ivp(slopes, (30.5, 36.25), np.zeros(12), t_eval=ends, rtol=1e-10, atol=1e-12).y
    assert model.next_event(person, "typical", ends)[..., 0] == pytest.approx(solved, rel=1e-6)
    assert model.next_event(person, "typical", ends[::-1])[:, ::-1, 0] == pytest.approx(solved, rel=1e-6)


def test_simulated_lives_have_the_risks_and_the_expected_cancers():
    model, random, count = with_every_term(), np.random.default_rng(1), 2000
    process, surgery = Process(model), (32.5,)

    def care(cancer, age, random):
        return Care("radiotherapy" if cancer == "breast" else "neither")

    lives = [process.life("female", "typical", 55, random, care=care, mastectomy_ages=surgery) for _ in range(count)]
    first = Counter(life.cancers[0].type if life.cancers else "death" if life.died else None for life in lives)
    chances = model.next_event(Person("", sex="female", age=0.0, mastectomy_ages=surgery), "typical", np.array([55.0]))
    for event, expected in zip((*RATE_TYPES, "death"), count * chances[:, 0, 0], strict=True):
        assert abs(first[event] - expected) <= 4 * np.sqrt(expected), event

    people = [Person("", sex="female", age=life.end, cancers=life.cancers, mastectomy_ages=surgery) for life in lives]
    expected = model.expected_cancers(people, "typical", np.array([0, 35.5, 90])).sum(axis=0)[..., 0]
    observed = np.zeros_like(expected)
    for life in lives:
        for number, cancer in enumerate(life.cancers):
            observed[min(number, 1), int(cancer.age >= 35.5), RATE_TYPES.index(cancer.type)] += 1
    assert (abs(observed - expected) <= 4 * np.sqrt(expected)).all()
    assert abs(observed[1].sum() - expected[1].sum()) <= 4 * np.sqrt(expected[1].sum())


@settings(max_examples=20)
@given(st.sampled_from(SEXES), st.sampled_from(STATES), st.floats(0, 89.9), st.lists(st.floats(0, 100), max_size=2))
def test_chances_grow_with_time_and_add_up_to_at_most_one(sex, state, age, surgeries):
    model, ends = bundled().thinned(50), np.linspace(age, 90, 5)
    chances = model.next_event(Person("", sex=sex, age=age, mastectomy_ages=tuple(surgeries)), state, ends)
    assert not chances[:, 0].any() and (np.diff(chances, axis=1) >= -1e-15).all() and chances.sum(axis=0).max() <= 1
    without_surgery = model.next_event(Person("", sex=sex, age=age), state, ends)
    assert (chances[0] <= without_surgery[0] + 1e-15).all()
    assert (model.ever(Person("", sex=sex, age=age), state, ends) >= without_surgery[:-1] - 1e-12).all()


def test_england_changes_the_registry_but_not_the_excess_or_mortality():
    us, england = bundled(), load_model("by-type", population="england")
    of_us, of_england = (
        np.array([model.rates.of(state, 1).table for state in ("noncarrier", "reduced")]) for model in (us, england)
    )
    lung = RATE_TYPES.index("lung")
    assert of_england[0, lung, 72, 0] == pytest.approx(335.321e-5) and of_us[0, lung, 72, 0] == pytest.approx(
        341.3406e-5
    )
    assert np.allclose(of_england[1] - of_england[0], of_us[1] - of_us[0], rtol=0, atol=1e-15)
    assert (england.rates.death == us.rates.death).all()
    assert us.warnings == [] and "deaths from other causes are the US's" in england.warnings[0]
    assert "ignores the choice of population" in load_model(POINT, population="england").warnings[-1]


@pytest.mark.parametrize("name", ["by-type-1", "by-type", DATA / "variants" / "point.json"])
def test_other_genetics_scale_a_lone_childs_odds(name):
    model = load_model(name)
    rarer, before = model.with_genetics(allele_frequency=0.00005), model.causes(FAMILIES["lone"]).tp53[0].genetics
    usual, rare = (one.given_family(FAMILIES["lone"]) for one in (model, rarer))
    odds = [posterior.by_cause["typical"] / (1 - posterior.carrier) for posterior in (usual, rare)]
    assert odds[1] == pytest.approx(odds[0] * 0.00005 / before.allele_frequency, rel=1e-3)
    assert rarer.causes(FAMILIES["lone"]).tp53[0].genetics == pytest.approx((0.00005, 0.15 * 0.00005))


def test_a_blank_treatment_gets_no_risk_and_is_never_taken_as_none():
    model = with_every_term()

    def woman(treatment):
        return Person("", sex="female", age=50.0, cancers=(Cancer("breast", 30, treatment=treatment),))

    assert "treatment is not recorded" in model.scope.why_no_risk(woman(None))
    assert "averaged" in model.remarks_on(woman(None)).warnings[0]
    assert model.scope.why_no_risk(woman("neither")) is None and bundled().scope.why_no_risk(woman(None)) is None
    both, blank, neither = (model.given_person(woman(one)).carrier[0, 0] for one in ("both", None, "neither"))
    assert both < blank < neither


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cancers": (Cancer("prostate", 40),)}, "a prostate cancer is recorded for a woman"),
        ({"mastectomy_ages": (30, 31, 32)}, "3 mastectomies"),
        ({"cancers": tuple(Cancer(kind) for kind in RATE_TYPES[:9])}, "9 cancers have no age"),
    ],
)
def test_impossible_records_are_refused_by_name(changes, message):
    with pytest.raises(MPCError, match=f"Family A, person x: {message}"):
        bundled().log_evidence(Family("A", (Person("x", sex="female", age=50.0, **changes),)), "typical")


def test_the_bundled_model_is_small_converged_and_honest():
    model = bundled()
    assert sum(file.stat().st_size for file in (BUNDLED_MODELS / "by-type").rglob("*")) < 5e6
    assert model.info.diagnostics.converged and not model.info.simulated
    assert "not been peer reviewed" in model.info.provenance
    assert any("too few carriers among men" in limit for limit in model.limits)


def test_a_lookup_imports_nothing_heavy():
    script = (
        "import sys, mpc_core\n"
        "mpc_core.load_model('by-type').risk('female', 'unknown', 30, cancers=[('breast', 28)], mastectomy_ages=[29])\n"
        "mpc_core.load_model('by-type').risk('female', 'carrier', 30, variant='R181C')\n"
        "print(sorted({'numba', 'scipy', 'pandas'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"
