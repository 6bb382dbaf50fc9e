import csv

import numpy as np
import pytest

from mpc_app.analyses.validation_text import disagreement
from mpc_core.models.loading import load_model
from mpc_core.resources import DATA
from mpc_core.validation.outside import compare_with_outside, seer_curve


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
