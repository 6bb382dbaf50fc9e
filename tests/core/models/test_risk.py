import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from mpc_app.presenting import wording
from mpc_core import MPCError, load_model
from mpc_core.cohort.people import Cancer, Family, Person
from mpc_core.counseling.assessment import assess
from mpc_core.errors import FieldError
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.intensity import cumulative_basis, density_basis
from mpc_core.models.pooled.specification import TERMS, Specification
from mpc_core.models.profile import Profile
from mpc_core.support.resources import DATA as PACKAGE_DATA
from tests.core.models.pooled.plain import Reference
from tests.core.models.pooled.points import family_posterior, model_of, random_point, seeds
from tests.support import DATA

POINT_MODEL = load_model(PACKAGE_DATA / "published.json")
PUBLISHED = load_model()


@st.composite
def profiles(draw, genotypes=("carrier", "noncarrier", "unknown"), most_cancers=1):
    age = draw(st.floats(0, 74))
    cancers = tuple(draw(st.lists(st.floats(0, age), max_size=most_cancers)))
    return Profile(draw(st.sampled_from(["female", "male"])), draw(st.sampled_from(genotypes)), age, cancers)


@pytest.mark.parametrize("case", json.loads((DATA / "expected.json").read_text())["risks"])
def test_the_reference_risks(case):
    (risk,) = POINT_MODEL.risk(case["sex"], case["genotype"], case["age"], case["cancer_ages"], [case["years"]])
    assert risk.lower == risk.median == risk.upper == pytest.approx(case["risk"], abs=1e-8)


@given(st.integers(1, 20), st.floats(0, 80))
def test_the_basis_is_the_beta_distribution(degree, age):
    beta, spec = stats.beta(np.arange(1, degree + 1), np.arange(degree, 0, -1)), Specification(degree=degree)
    assert cumulative_basis(age, spec) == pytest.approx(beta.cdf(age / 80), abs=1e-12)
    assert density_basis(round(age, 6), spec) == pytest.approx(beta.pdf(round(age, 6) / 80) / 80, abs=1e-12)


@given(profiles(most_cancers=3), seeds, st.booleans())
def test_a_person_alone_is_a_family_of_one(profile, seed, frailty):
    """Closed forms on one side; peeling and quadrature on the other."""
    spec = Specification(terms=TERMS, frailty=frailty, max_cancers=None)
    draws, genotype = Draws.at(spec, random_point(spec, seed)), profile.genotype.replace("unknown", "") or None
    cancers = tuple(Cancer("other", age) for age in profile.cancer_ages)
    person = Person("1", sex=profile.sex, genotype=genotype, age=profile.age, cancers=cancers)
    family = family_posterior(Family("f", (person,)), draws)
    if profile.age > 0:
        alone, end = model_of(draws).given_person(person), np.array([profile.age + 5])
        assert alone.carrier == pytest.approx(family.carrier, abs=1e-8)
        assert alone.next_event(0, end) == pytest.approx(family.next_event(0, end), abs=1e-8)


def test_frailty_penetrance_averages_over_the_population():
    spec = Specification(frailty=True)
    point = random_point(spec, 1)
    reference, frailty = Reference(spec, point), stats.gamma(point["phi"], scale=1 / point["phi"])
    hazard = reference.relative_rate(1, 1, 1) * (reference.cumulative_baseline(80) - reference.cumulative_baseline(20))
    expected = integrate.quad(lambda xi: -math.expm1(-xi * hazard) * frailty.pdf(xi), 0, np.inf)[0]
    assert model_of(Draws.at(spec, point)).penetrance("male", "carrier", 20).median[-1] == pytest.approx(expected)


@given(profiles(["unknown"]), st.floats(0, 1))
def test_an_untested_risk_lies_between_the_two_results(profile, prior):
    mixed = assess(PUBLISHED, replace(profile, carrier_prior=prior), [5]).risks[0].median
    low, high = (assess(PUBLISHED, replace(profile, genotype=g), [5]).risks[0] for g in ("noncarrier", "carrier"))
    assert low.median - 1e-12 <= mixed <= high.median + 1e-12


@given(profiles())
def test_a_curve_rises_from_zero_inside_its_band(profile):
    ages, median, lower, upper = assess(PUBLISHED.thinned(200), profile).curve
    assert (ages[0], ages[-1], median[0]) == (profile.age, 80, 0)
    assert (np.diff(median) >= -1e-15).all() and (lower <= median).all() and (median <= upper).all() and upper[-1] <= 1


def test_a_curve_has_numpys_quantiles():
    draws = np.random.default_rng(0).random((3, 101 + 36))
    assert np.array(Curve.of(np.arange(3), draws)[1:]) == pytest.approx(np.quantile(draws, [0.5, 0.025, 0.975], axis=1))


def test_no_number_where_the_model_has_none():
    five, ten = PUBLISHED.risk("male", "carrier", 75, years=[5, 10])
    assert ten.median is None and "85" in ten.reason and ten.up_to_max_age == five
    assert all(risk.median is None and "80" in risk.reason for risk in PUBLISHED.risk("male", "carrier", 80))
    assert "already had 2" in PUBLISHED.risk("male", "carrier", 40, [10, 20])[0].reason
    with pytest.raises(MPCError, match="up to 80"):
        PUBLISHED.penetrance("male", "carrier", 80)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"age": -1}, "age"),
        ({"age": math.nan}, "age"),
        ({"age": None}, "age"),
        ({"sex": "f"}, "sex"),
        ({"genotype": "positive"}, "genotype"),
        ({"cancer_ages": [10, 31]}, "cancer_ages.1"),
        ({"years": [0]}, "years"),
        ({"carrier_prior": 0.5}, "carrier_prior"),
        ({"genotype": "unknown", "carrier_prior": 50}, "carrier_prior"),
    ],
)
def test_an_impossible_entry_names_its_field(change, field):
    with pytest.raises(FieldError) as caught:
        PUBLISHED.risk(**{"sex": "female", "genotype": "carrier", "age": 30} | change)
    assert list(caught.value.fields) == [field]


@given(st.floats(0, 1))
def test_wording_never_says_impossible_or_certain(probability):
    assert wording.percent(probability) not in ("0%", "0.0%", "100%")
    assert wording.in_100(probability) not in ("0", "100")


def test_a_narrow_interval_is_still_shown():
    assert wording.percent_with_range(Estimate(0.02, 0.016, 0.024)) == "2% (1.6% to 2.4%)"
    assert wording.percent_with_range(Estimate(0.00314, 0.0031, 0.0032)) == "0.31% (0.31% to 0.32%)"
    assert wording.percent_with_range(Estimate(0.0001, 0.00005, 0.0002)) == "<0.1%"


def test_the_risk_sentence():
    assert wording.risk_sentence(Estimate(0.143, 0.108, 0.184), 5, "female", 30, 0) == (
        "About 14 in 100 women like this develop a first cancer in the next 5 years (95% interval 11 to 18)."
    )
    assert wording.risk_sentence(Estimate(0.006, 0.0049, 0.012), 1, "male", 8, 1) == (
        "Fewer than 1 in 100 boys like this develop a second cancer in the next year (95% interval 0.5% to 1%)."
    )


def test_an_allele_fraction_of_one_is_not_guessed_at():
    with pytest.raises(MPCError, match="1% or 100%"):
        load_model("by-type").risk("female", "carrier", 30, allele_fraction=1)
