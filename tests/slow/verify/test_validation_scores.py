"""Whether validation's scores tell the true model from a wrong one, and its other checks that need many families."""

from collections import Counter

import pytest

from mpc_core import cross_validate, load_model, read_cohort, simulate
from mpc_core.models.by_type.simulation import at_one_point
from mpc_core.validation.accuracy import resample_families
from mpc_core.validation.performance import differences_between, measure
from mpc_core.validation.real_families import find_carriers, stored_real_families
from mpc_core.validation.scope import Scope
from mpc_core.validation.scoring import Predictor, score_risks
from tests.core.validation.test_head_to_head import EFFECTS, assert_expects_the_cancers_of_each_type
from tests.support import outside

SEEDS, FAMILIES = range(1, 21), 100


def measured(model, cohort, scope):
    predictor = Predictor.of(model)
    scores = [score_risks(family, predictor, scope) for family in cohort.families]
    return measure(scores, model.types, scope, resample_families(FAMILIES, seed=1)[:20])


def test_the_true_model_wins_at_landmarks_far_more_often_than_by_chance():
    truth, wrong = at_one_point(load_model("by-type"), {}), load_model("published").thinned(20)
    wins = Counter()
    for seed in SEEDS:
        cohort = simulate("clinic", FAMILIES, seed)
        differences = differences_between(
            *(measured(model, cohort, Scope.of(truth, wrong)) for model in (truth, wrong))
        )
        wins["roll-back AUC of a first cancer"] += differences["first"]["difference"] > 0
        for group in ("all", "carriers"):
            for score, found in differences["landmark"][group].items():
                wins[group, score] += (found["difference"] > 0) == (score == "auc")
    print(f"The true model's wins in {len(SEEDS)} cohorts of {FAMILIES} simulated families: {dict(wins)}")
    # A coin wins 15 or more of 20 with a chance of 2%.
    assert all(wins["all", score] >= 15 for score in ("auc", "brier", "log_score"))


def test_the_true_model_expects_the_cancers_of_each_type_in_a_large_cohort():
    assert_expects_the_cancers_of_each_type(at_one_point(load_model("by-type"), EFFECTS), families=400)


def test_real_refits_differ_by_split_and_not_by_the_number_of_cores():
    options = {"terms": "G,S,D", "degree": 2, "folds": 3, "repeats": 2}
    cohort, reports = simulate("lfs", 45), []
    result = cross_validate(cohort, **options, cores=2, progress=lambda done, _: reports.append(done))
    assert result == cross_validate(cohort, **options, cores=1)
    assert result["refits"]["fits"] == 6
    one, other = result["first"]["roc"]["splits"]
    assert one != other
    assert result["carrier"]["auc"] > 0.8
    assert reports == sorted(reports)
    assert reports[-1] == 1


def test_the_stored_result_is_what_the_code_gives_today():
    carriers, *others = (read_cohort(outside(f"real_families/{name}.csv")) for name in ("tp53", "minnesota", "lynch"))
    stored, today = stored_real_families(), find_carriers([load_model("by-type")], carriers, others)
    assert today["criteria"] == stored["criteria"]
    assert today["models"][0] == {**stored["models"][0], "auc": pytest.approx(stored["models"][0]["auc"])}
