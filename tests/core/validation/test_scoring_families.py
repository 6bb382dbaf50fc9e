"""What is predicted for whom, and whether the true parameters come out as calibrated."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.integrate import quad

from mpc_app.analyses import ANALYSES
from mpc_core.cohort.history import History
from mpc_core.cohort.people import Cancer, Cohort, Family, Person
from mpc_core.models.info import CohortRecord
from mpc_core.models.interface import described_as
from mpc_core.models.loading import load_model
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.specification import Specification
from mpc_core.validation import performance
from mpc_core.validation.accuracy import resample_families
from mpc_core.validation.held_out import validate_externally
from mpc_core.validation.rollback import first_cancer_window, second_cancer_window
from mpc_core.validation.scope import Scope
from mpc_core.validation.scoring import Predictor, score_family
from tests import pedigrees
from tests.core.models.pooled.points import model_of

RATES = {"G": np.log(10), "D": np.log(2), "gamma1": 0.08}  # 0.001 a year; ten times that in carriers
CONSTANT = Draws.at(Specification(terms=("G", "D"), degree=1, de_novo_rate=0), RATES)
PROBAND = Person("p", sex="female", genotype="carrier", age=10, proband=True, cancers=(Cancer("brain", 10),))


def scores_of(families, draws):
    model = model_of(draws)
    return [score_family(family, Predictor.of(model), Scope.of(model)) for family in families]


def scored(cohort, draws):
    scores, resamples = scores_of(cohort.families, draws), resample_families(len(cohort.families), seed=1)
    return performance.performance_of(performance.measure(scores, (), Scope.of(model_of(draws)), resamples)), scores


def groups(result):
    return {(row["genotype"], row["group"]): row for row in result["calibration"]}


def carrier(name, age, *cancer_ages, **more):
    cancers = tuple(Cancer("other", at) for at in cancer_ages)
    return Person(name, sex="female", genotype="carrier", age=age, cancers=cancers, **more)


@pytest.mark.parametrize(
    ("history", "first", "second"),
    [
        (History(50, (30, 42)), (25, 30, (), True), (37, 42, (30,), True)),
        (History(50, (30,)), (25, 30, (), True), (45, 50, (30,), False)),
        (History(35.3, (30.3,)), (25.3, 30.3, (), True), (30.3, 35.3, (30.3,), False)),
        (History(50, (30, 34)), (25, 30, (), True), None),
        (History(4, (2,)), (0, 5, (), True), None),
    ],
)
def test_windows_roll_back_five_years(history, first, second):
    assert first_cancer_window(history, 80) == first
    assert second_cancer_window(history) == second


def test_only_tested_relatives_are_scored_each_with_the_closed_form_risk():
    people = (PROBAND, carrier("a", 50, 30, 42), carrier("b", 33, 30), carrier("c", 3), Person("d", sex="male", age=60))
    [found] = scores_of([Family("1", people)], CONSTANT)
    risks = [(one.outcome, one.is_case, one.by_split[0]) for one in found.predictions if one.outcome != "carrier"]
    first, second = pytest.approx(1 - np.exp(-0.05)), pytest.approx(1 - np.exp(-0.1))
    assert risks == [("first", True, first), ("second", True, second), ("first", True, first), ("first", False, first)]
    assert found.left_out == {"short_second_window": 1}


def test_the_carrier_probability_sees_neither_ones_own_test_nor_a_twins():
    twins = [carrier(name, 20, mother="p", father="f", twin="t") for name in "ab"]
    father = Person("f", sex="male", genotype="noncarrier")
    [found] = scores_of([Family("1", (PROBAND, father, *twins))], CONSTANT)
    odds = np.exp(-2 * 20 * (0.01 - 0.001))
    chances = [one.by_split[0] for one in found.predictions if one.outcome == "carrier" and one.is_case]
    assert chances == pytest.approx([odds / (1 + odds)] * 2, abs=1e-3)  # a rare carrier has two copies


def test_expected_cancers_are_the_rate_times_the_years_at_risk():
    found = groups(scored(Cohort((Family("1", (PROBAND, carrier("a", 70, 30, 42, 60))),)), CONSTANT)[0])
    expected = {
        "first cancer": (1, 30 * 0.01),
        "second cancer": (1, 12 * 0.02),
        "age 20 to 40": (1, 10 * 0.01 + 10 * 0.02),
        "age 60 to 80": (0, 0),
        "male": (0, 0),
    }
    for group, counts in expected.items():
        assert (found["carrier", group]["observed"], found["carrier", group]["expected"]) == pytest.approx(counts)


def test_with_frailty_the_rate_is_updated_by_the_proband_and_the_persons_past():
    draws = Draws.at(CONSTANT.spec.model_copy(update={"frailty": True}), {**RATES, "phi": 2})
    found = groups(scored(Cohort((Family("1", (PROBAND, carrier("a", 50, 30))),)), draws)[0])
    before = quad(lambda age: 0.01 * (2 + 1) / (2 + 0.1 + 0.01 * age), 0, 30)[0]
    after = quad(lambda years: 0.02 * (2 + 2) / (2 + 0.1 + 0.3 + 0.02 * years), 0, 20)[0]
    assert [found["carrier", f"{which} cancer"]["expected"] for which in ("first", "second")] == pytest.approx(
        [before, after]
    )


@settings(max_examples=25)
@given(pedigrees.families())
def test_any_family_can_be_scored_and_drawn(family):
    result = validate_externally(load_model(), Cohort((family,)), cores=1)
    assert result["first"]["auc"] is None
    assert "Too few people for an AUC" in str(
        ANALYSES["external"].view(json.loads(json.dumps(result, allow_nan=False)))
    )


def test_scoring_a_model_on_its_own_cohort_is_pointed_out():
    cohort, other = (Cohort((Family("1", people),)) for people in [(PROBAND, carrier("a", 50)), (PROBAND,)])
    model = described_as(load_model(), cohort=CohortRecord(sha256="", counts=cohort.counts()))
    assert "flatters" in str(validate_externally(model, cohort, cores=1)["warnings"])
    assert "flatters" not in str(validate_externally(model, other, cores=1)["warnings"])
