import csv

import numpy as np
import pytest

from mpc_app.analyses.validation_text import disagreement
from mpc_core.models.loading import load_model
from mpc_core.resources import DATA
from mpc_core.validation.outside import compare_with_outside
from mpc_core.validation.published_figures import seer_curve


def test_the_seer_curve_adds_up_the_yearly_rates():
    with (DATA / "seer_incidence.csv").open() as file:
        rates = {(row["sex"].lower(), row["age_group"]): float(row["rate_per_100000"]) for row in csv.DictReader(file)}
    hazard = (3 * rates["male", "40-44"] + 5 * rates["male", "45-49"] + 0.5 * rates["male", "50-54"]) / 1e5
    assert seer_curve("male", 42, [42, 50.5]) == pytest.approx([0, 1 - np.exp(-hazard)])


def test_the_known_disagreements_of_the_published_model_are_said():
    panels = {(panel["genotype"], panel["sex"]): panel for panel in compare_with_outside(load_model())["panels"]}
    assert "lower than Mai 2016 at age 31" in disagreement(panels["carrier", "female"])
    for sex in ("female", "male"):
        assert panels["noncarrier", sex]["outside"][0]["points"][-1]["side"] == "lower"
        assert "lower than SEER" in disagreement(panels["noncarrier", sex])


def test_checks_are_marked_by_model_and_misses_are_said():
    result = compare_with_outside(load_model("by-type"))
    own, papers = result["checks"][0], result["beside"][0]["checks"][0]
    assert (own["use"], own["side"], papers["use"], papers["side"]) == ("fitted", "agrees", "check", "lower")
    assert result["simulation"], "run python -m mpc_core.validation.slow_checks"
    stands, rarer, *_ = result["assumptions"]["families"][0]["carrier_probability"]
    # For a person alone, the odds are proportional to the prevalence.
    assert rarer / (1 - rarer) == pytest.approx(stands / (1 - stands) * 0.00005 / 0.000143, rel=1e-3)
