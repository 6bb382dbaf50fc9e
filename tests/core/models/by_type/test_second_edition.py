"""Classes, other familial causes, survivors and "ever", against exact answers, enumeration and simulation."""

import json
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

from mpc_core import load_model, read_cohort
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import SEXES, Cancer, Family, Person
from mpc_core.cohort.placeholders import with_placeholders
from mpc_core.models.by_type.clustering import relatives_ratios
from mpc_core.models.by_type.constants import SURVIVOR_RATIO
from mpc_core.models.states import STATES
from mpc_core.population.registry import incidence
from tests.core.models.by_type.examples import bundled
from tests.core.models.by_type.plain_mixture import SECOND_POINT, TABLES, TYPES, Genotypes, rates
from tests.pedigrees import families

EXPECTED = json.loads(SECOND_POINT.with_name("expected.json").read_text())
FAMILIES = {family.id: family for family in read_cohort(SECOND_POINT.with_name("families.csv")).families}
BIRTHS = TABLES["classes"]["typical"]["births"]


@cache
def point():
    return load_model(SECOND_POINT)


@pytest.mark.parametrize("name", EXPECTED["families"])
def test_the_exact_chance_of_each_cause(name):
    posterior, expected = point().given_family(FAMILIES[name]), EXPECTED["families"][name]
    assert posterior.clustering == pytest.approx(expected["clustering"], rel=1e-8)
    for place, person in enumerate(FAMILIES[name].people):
        found = {cause: chances[0, place] for cause, chances in posterior.by_cause.items()}
        assert found == pytest.approx(expected["carrier_probabilities"][person.id], rel=1e-8, abs=0)


@pytest.mark.parametrize("case", EXPECTED["risks"])
def test_the_exact_risks(case):
    is_carrier = case["state"] != "noncarrier"
    (risk,) = point().risk(
        case["sex"],
        "carrier" if is_carrier else "noncarrier",
        case["age"],
        years=[case["years"]],
        cancers=[(cancer["type"], cancer["age"]) for cancer in case["cancers"]],
        mastectomy_ages=case["mastectomy_ages"],
        variant_class=case["state"] if is_carrier else None,
    )
    next_event = {name: estimate.median for name, estimate in {**risk.by_type, "death": risk.death}.items()}
    assert next_event == pytest.approx(case["next_event"], rel=1e-8, abs=0)
    assert {name: one.median for name, one in risk.ever.items()} == pytest.approx(case["ever"], rel=1e-8, abs=0)


def agrees_with_enumeration(family, **options):
    posterior, plain = point().given_family(family), Genotypes(family)
    assert posterior.clustering == pytest.approx(plain.clustering(), rel=1e-9)
    expected = plain.by_cause(**options)
    assert list(posterior.by_cause) == list(expected)
    for cause, chances in expected.items():
        assert posterior.by_cause[cause][0] == pytest.approx(chances, rel=1e-8, abs=1e-20)


@settings(max_examples=20)
@given(families(most=4))
def test_random_families_against_enumeration(family):
    dated = [replace(one, cancers=tuple(c for c in one.cancers if c.age is not None)) for one in family.people]
    agrees_with_enumeration(Family("f", tuple(with_placeholders(dated))))


BREASTS = (Cancer("breast", 31.5), Cancer("breast", 38), Cancer(None, 38))
LOOP_AND_TWINS = (
    Person("gf", sex="male"),
    Person("gm", sex="female", genotype="noncarrier"),
    Person("f", "gf", "gm", "male", age=61.5, cancers=(Cancer("colorectal", 44), Cancer("prostate", 60))),
    Person("m", "gf", "gm", "female", age=95.0, cancers=BREASTS, mastectomy_ages=(31.5, 35.25)),
    Person(
        "a", "f", "m", "female", "noncarrier", 40.0, twin="t", cancers=(Cancer("breast", 39),), mastectomy_ages=(30,)
    ),
    Person("b", "f", "m", "female", age=9.0, twin="t", cancers=(Cancer("anaplastic_rhabdomyosarcoma", 2),)),
    Person("c", "f", "m", age=20.0, cancers=(Cancer("breast", 19),)),
)


def test_a_loop_with_twins_surgery_and_blank_ancestors_against_enumeration():
    agrees_with_enumeration(Family("f", LOOP_AND_TWINS))
    *others, last = LOOP_AND_TWINS
    from_brazil = Family("f", (*others, replace(last, ancestry="south_brazil")))
    agrees_with_enumeration(from_brazil, r337h_births=461 / 171_649)
    positive = Family("f", (*others, last.with_result(LabResult("carrier", chosen_class="reduced"))))
    agrees_with_enumeration(positive, variant_class="reduced")


@pytest.mark.parametrize("state", ["noncarrier", "r337h"])
def test_an_undated_breast_cancer_is_the_integral_of_a_dated_one(state):
    def evidence(*ages):
        cancers = [(Cancer("breast", age), Cancer("breast", 50)) for age in ages]
        people = (Person(str(at), sex="female", age=60.0, cancers=pair) for at, pair in enumerate(cancers))
        return np.exp(point().log_evidence(Family("f", tuple(people)), state))

    assert evidence(None)[0] == pytest.approx(0.5 * evidence(*np.arange(0.25, 60, 0.5)).sum(axis=0), rel=1e-4)


def test_whole_numbers_serve_as_ages():
    def family(number):
        cancers, surgeries = (Cancer("breast", number(31)),), (number(30),)
        mother = Person("m", sex="female", age=number(50), cancers=cancers, mastectomy_ages=surgeries)
        return Family("f", (mother, Person("d", None, "m", "female", age=number(20))))

    assert (point().given_family(family(int)).carrier == point().given_family(family(float)).carrier).all()


def test_for_other_causes_an_undated_cancer_stands_at_the_end_of_follow_up():
    def clustering(age):
        mother = Person("m", sex="female", age=44.0, cancers=(Cancer("breast", age),))
        daughter = Person("d", None, "m", "female", age=36.0, cancers=(Cancer("breast", 35),))
        return point().given_family(Family("f", (mother, daughter))).clustering

    assert clustering(None) == clustering(44.0) != clustering(30.0)


def test_clustering_is_the_ratio_that_simulated_sisters_show():
    """Two sisters both free of breast cancer at 30 and affected by 40, over the square of one's chance."""
    random, count, years = np.random.default_rng(0), 2_000_000, np.arange(30, 40)
    alleles = random.random((2, 2, count)) < 1 - np.sqrt(0.99)
    passed = [np.where(random.random((2, count)) < 0.5, *alleles).any(axis=0) for _ in range(2)]
    spread = np.sqrt(2 * (np.array(TABLES["clustering"]["breast"]) - 1))
    breast = np.array(TABLES["rates"]["noncarrier"]["female"]["breast"]) * [1 - spread / 99**0.5, 1 + spread * 99**0.5]
    at_age = breast[:, years] * np.exp(breast / 2 - breast.cumsum(axis=1))[:, years]
    first, second = (at_age[:, 5][prone.astype(int)] for prone in passed)
    ratios = first * second / (first.mean() * second.mean())

    sisters = (Person(name, "f", "m", "female", age=35.5, cancers=(Cancer("breast", 35.5),)) for name in "ab")
    found = point().given_family(Family("f", tuple(with_placeholders(list(sisters))))).log_clustering["breast"]
    assert np.exp(found) == pytest.approx(ratios.mean(), abs=4 * ratios.std() / np.sqrt(count))


def _histories(past):
    """Those that differ in their rates, starting from `past`."""
    return [past, [*past, "other"], [*past, "breast"]]


def ever_by_matrix(state, sex, start, end, past, surgeries, types):
    """The chain on three histories, having had one of `types`, and death."""
    chances, cuts = np.eye(5)[0], sorted({start, end, *(c for c in (*range(90), *surgeries) if start < c < end)})
    for first, last in pairwise(cuts):
        moves = np.zeros((5, 5))
        for at, history in enumerate(_histories(past)):
            for name, rate in rates(state, sex, (first + last) / 2, history, surgeries).items():
                moves[at, 3 if name in types else 2 if name == "breast" or at == 2 else 1] += rate
            moves[at, 4] = TABLES["mortality"][sex][int(first)]
        chances = chances @ expm((moves - np.diag(moves.sum(axis=1))) * (last - first))
    return chances[3]


@settings(max_examples=15)
@given(
    state=st.sampled_from(STATES),
    sex=st.sampled_from(SEXES),
    age=st.floats(1, 80),
    past=st.lists(st.sampled_from(["breast", "brain"]), max_size=2),
    surgeries=st.lists(st.floats(0, 90), max_size=2),
    types=st.sets(st.sampled_from(TYPES), min_size=1, max_size=3),
)
def test_ever_solves_the_markov_chain(state, sex, age, past, surgeries, types):
    cancers = tuple(Cancer(name, 0.5) for name in past)
    person, ends = (
        Person("", sex=sex, age=age, cancers=cancers, mastectomy_ages=tuple(surgeries)),
        age + np.array([9.5, 2]),
    )
    expected = [ever_by_matrix(state, sex, age, end, past, surgeries, types) for end in ends]
    assert point().ever(person, state, ends, types)[0, :, 0] == pytest.approx(expected, rel=1e-8, abs=1e-14)


def test_ever_is_the_share_of_simulated_lives():
    """Each life runs on through every cancer, with waits that are exponential within each year."""
    random, count, surgeries = np.random.default_rng(0), 40_000, (45,)
    had, alive = np.zeros((count, len(TYPES)), dtype=bool), np.ones(count, dtype=bool)
    for year in range(25, 70):
        by_history = [rates("typical", "female", year + 0.5, history, surgeries) for history in _histories([])]
        table = np.array([[*by_type.values(), TABLES["mortality"]["female"][year]] for by_type in by_history])
        living, clock = np.flatnonzero(alive), 0.0
        while len(living):
            own = table[np.where(had[living, 0], 2, had[living].any(axis=1))].cumsum(axis=1)
            clock = clock + random.exponential(1 / own[:, -1])
            living, own, clock = living[clock < 1], own[clock < 1], clock[clock < 1]
            event = (random.random(len(living))[:, None] * own[:, -1:] > own).sum(axis=1)
            dies = event == len(TYPES)
            alive[living[dies]] = False
            living, clock = living[~dies], clock[~dies]
            had[living, event[~dies]] = True
    person = Person("", sex="female", age=25.0, mastectomy_ages=surgeries)
    ever = point().ever(person, "typical", np.array([70.0]))[:, 0, 0]
    assert (abs(had.mean(axis=0) - ever) <= 4 * np.sqrt(ever * (1 - ever) / count)).all()


def test_the_bundled_rates_follow_the_formula_and_the_fixed_tables_are_the_exact_answers():
    model = bundled().thinned(3)
    logs = dict(zip(model.spec.parameter_names, model.values.T, strict=True))
    curve = logs["brain_age14"] + (logs["brain_age20"] - logs["brain_age14"]) * 2.5 / 6  # at 16.5
    of_class = logs["r337h_level"] + logs["r337h_tilt_brain"] + logs["r337h_child"] * (27 - 16.5) / 13
    expected = incidence("us")[1, TYPES.index("brain"), 16] + np.exp(curve + logs["brain_male"] / 2 + of_class)
    assert model.rates.of("r337h", 1).table[TYPES.index("brain"), 16] == pytest.approx(expected, rel=1e-12)
    assert pytest.approx(TABLES["after_cancer"]["noncarrier"], rel=1e-5) == SURVIVOR_RATIO
    for name, ratios in TABLES["clustering"].items():
        assert relatives_ratios()[name] == pytest.approx(ratios, rel=1e-5)


def test_scaling_by_each_draws_births_is_nearly_peeling_at_them():
    """Only the chance of a second, separate variant is not scaled rightly, and that is of the order of the births."""
    model, family = bundled().thinned(8), FAMILIES["classic"]
    one_by_one = [model.with_values(draw[None]).given_family(family).carrier[0] for draw in model.values]
    assert model.given_family(family).carrier == pytest.approx(np.array(one_by_one), rel=0, abs=BIRTHS)


def test_a_subtype_multiplies_only_a_carriers_evidence_and_a_papilloma_is_no_event():
    model = bundled().thinned(3)

    def evidence(state, *cancers, model=model):
        return model.log_evidence(Family("", (Person("", sex="male", age=20.0, cancers=cancers),)), state)[0]

    def gain(state, age):
        return evidence(state, Cancer("brain", age, "SHH medulloblastoma")) - evidence(state, Cancer("brain", age))

    log_factor = model.values[:, model.spec.parameter_names.index("subtype_shh_medulloblastoma")]
    assert gain("reduced", 4) == pytest.approx(log_factor) and gain("typical", 17.5) == pytest.approx(log_factor)
    assert not np.any([gain("noncarrier", 10), gain("typical", 3), gain("typical", 18)])
    papilloma, first = Cancer("choroid_plexus", 1, "choroid plexus papilloma"), load_model("by-type-1").thinned(3)
    assert (evidence("typical", papilloma) == evidence("typical")).all()
    assert (evidence("typical", papilloma, model=first) != evidence("typical", model=first)).all()


def test_a_lone_probands_corrected_likelihood_is_that_of_what_followed_the_first_cancer():
    girl = Person("p", sex="female", age=3.0, proband=True, cancers=(Cancer("adrenocortical", 3.0),))
    carrier = replace(girl, age=4.0).with_result(LabResult("carrier", chosen_class="r337h"))
    cohort = replace(read_cohort(SECOND_POINT.with_name("families.csv")), families=(Family("1", (girl,)),))
    assert point().family_logliks(cohort, "affected")[0, 0] == pytest.approx(0, abs=1e-3)
    found = point().family_logliks(replace(cohort, families=(Family("1", (carrier,)),)), "carrier")[0, 0]
    assert found == pytest.approx(-sum(rates("r337h", "female", 3.5, ["adrenocortical"], ()).values()), rel=1e-9)
