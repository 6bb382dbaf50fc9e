"""Validation finds the true parameters calibrated, and wrong ones not, on large simulated cohorts."""

from dataclasses import replace

import numpy as np
import pytest

from mpc_core.models.pooled.draws import Draws
from mpc_core.paper.simulate import simulate, true_parameters
from mpc_core.validation.accuracy import weighted_auc
from tests.core.validation.test_scoring_families import groups, scored


@pytest.fixture(scope="module")
def lfs():
    cohort = simulate("lfs", 800, quota=False)
    return cohort, *scored(cohort, true_parameters("lfs"))


def assert_calibrated(result):
    """Observed less expected is a martingale, whose variance is at most the expected count."""
    for row in [*result["calibration"], result["carrier"]["calibration"]]:
        if row["expected"] > 10:
            assert abs(row["observed"] - row["expected"]) < 3.5 * np.sqrt(row["expected"]), row


def test_the_true_parameters_are_calibrated(lfs):
    found = groups(lfs[1])
    assert found["carrier", "all"]["expected"] > 100
    assert found["noncarrier", "all"]["expected"] > 500
    assert_calibrated(lfs[1])


def test_the_true_parameters_are_calibrated_with_frailty():
    result, _ = scored(simulate("paper", 200), true_parameters("paper"))
    assert groups(result)["carrier", "all"]["expected"] > 100
    assert_calibrated(result)


def test_a_model_with_half_the_risk_is_found_out(lfs):
    truth, cohort = true_parameters("lfs"), replace(lfs[0], families=lfs[0].families[:300])
    halved = Draws(truth.spec, np.hstack([truth.beta, truth.gamma / 2]))
    overall = groups(scored(cohort, halved)[0])["all", "all"]
    assert 1.5 < overall["lower"] < overall["ratio"] < 2.5


@pytest.mark.parametrize("outcome", ["first", "carrier"])
def test_with_permuted_outcomes_the_auc_is_a_half(lfs, outcome):
    _, result, scores = lfs
    chosen = [one for family in scores for one in family.predictions if one.outcome == outcome]
    risks, is_case = np.array([one.by_split[0] for one in chosen]), np.array([one.is_case for one in chosen])
    random, one_family = np.random.default_rng(0), (np.ones(len(risks)), np.zeros(len(risks), int), np.ones((1, 1)))
    permuted = [weighted_auc(risks, random.permutation(is_case), *one_family)[0] for _ in range(100)]
    assert np.mean(permuted) == pytest.approx(0.5, abs=0.01)
    assert result[outcome]["auc"] > max(permuted)
