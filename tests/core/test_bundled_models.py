import hashlib
from itertools import product

import numpy as np
import pytest

from mpc_core import load_model, read_cohort
from mpc_core.cohort.writing import cohort_csv
from mpc_core.models.interface import NOT_FOR_COUNSELING
from mpc_core.models.loading import BUNDLED_NAMES
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.specification import FitSettings
from mpc_core.models.profile import Profile
from mpc_core.models.risks import risk_draws
from mpc_core.paper.bundle import reconstruct_published
from mpc_core.resources import DATA, SYNTHETIC_COHORT

TABLE_2 = {
    "G": (3.288, 2.871, 3.687),
    "S": (0.027, -0.187, 0.241),
    "GxS": (-0.354, -0.817, 0.106),
    "D": (-0.197, -0.929, 0.389),
    "GxD": (0.700, -0.033, 1.548),
}


@pytest.fixture(scope="module", params=["shipped", "rebuilt"])
def published(request):
    if request.param == "shipped":
        return load_model("published")
    return reconstruct_published(read_cohort(SYNTHETIC_COHORT), FitSettings().replace(draws=4000))


def test_published_coefficients_are_table_2(published):
    for name, expected in TABLE_2.items():
        assert list(published.summary().loc[name, ["median", "lower", "upper"]]) == pytest.approx(expected, abs=0.02)


def test_published_risks_are_those_of_the_point_estimates(published):
    point, draws = load_model(DATA / "published.json"), Draws(published.spec, np.concatenate(published.chains))
    for sex, genotype, age, cancers in product(("female", "male"), ("carrier", "noncarrier"), range(0, 80, 5), (0, 1)):
        person, ends = Profile(sex, genotype, age, (age / 2,) * cancers), range(age + 5, 81, 5)
        expected = risk_draws(point.draws, person, ends)[:, 0]
        assert np.median(risk_draws(draws, person, ends), axis=1) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("name", [name for name in BUNDLED_NAMES if name != "by-type"])
def test_each_model_says_what_it_is(name):
    model, cohort = load_model(name), read_cohort(SYNTHETIC_COHORT)
    assert cohort.simulated and "simulated" in model.info.provenance
    assert (NOT_FOR_COUNSELING in model.warnings) == (name != "published")
    assert model.info.diagnostics.converged
    assert model.info.cohort.sha256 == hashlib.sha256(cohort_csv(cohort)).hexdigest()
