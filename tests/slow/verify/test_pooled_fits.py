"""Long fits of the pooled model."""

import numpy as np
import pytest

from mpc_core import fit, load_model, read_cohort, simulate
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.fit.sample import sample_posterior
from mpc_core.models.pooled.likelihood.evaluate import family_logliks
from mpc_core.models.pooled.specification import FitSettings
from mpc_core.paper.bundle import reconstruct_published
from mpc_core.paper.simulate import true_parameters
from mpc_core.support.resources import SYNTHETIC_COHORT
from tests.core.models import test_bundled_models as bundled
from tests.core.models.pooled.test_samplers import SAMPLERS
from tests.support import outside


def test_the_two_samplers_agree_on_pedigrees():
    cohort = simulate("paper", families=30)
    options = {"terms": "G,D", "degree": 1, "frailty": True, "phi_prior": (1, 1), "max_age": 50}
    nuts, gibbs = fit(cohort, **options).summary(), fit(cohort, **options, sampler="gibbs", draws=8000).summary()
    error = 1.26 * np.sqrt(nuts.sd**2 / nuts.ess + gibbs.sd**2 / gibbs.ess)
    assert (abs(nuts["median"] - gibbs["median"]) < 4 * error).all()


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_the_posterior_of_the_authors_example(sampler):
    folder = outside("authors_example")
    settings = load_model(folder / "point.json").info.settings
    options = {"frailty": True, "phi_prior": (1, 1), "ascertainment": "paper", "sampler": sampler}
    model = fit(read_cohort(folder / "cohort.csv"), settings, **options)
    assert model.info.diagnostics.converged
    # Monte Carlo error on both sides, and the rounding of the figures. Phi's upper limit lies in a long tail.
    expected = {"G": (6.23, 5.66, 6.81), "D": (0.65, -0.15, 1.40), "phi": (2.6, 1.0, 6.2)}
    allowed = {"G": (0.04, 0.07, 0.07), "D": (0.05, 0.1, 0.1), "phi": (0.2, 0.15, 0.7)}
    for name, values in expected.items():
        assert (abs(model.summary().loc[name, ["median", "lower", "upper"]].to_numpy() - values) < allowed[name]).all()


@pytest.mark.parametrize("frailty", [False, True])
def test_nuts_converges_on_the_lfs_cohort_with_default_settings(frailty):
    sample = sample_posterior(read_cohort(SYNTHETIC_COHORT), FitSettings().replace(frailty=frailty))
    assert sample.diagnosed().problems == ()


def test_the_score_at_the_truth_is_about_zero_without_the_quota():
    """A check of the simulator and the correction together."""
    truth, cohort = true_parameters("lfs"), simulate("lfs", families=1500, quota=False)
    for column in (0, 1, 3, 5, 8, 9):
        step = 1e-5 * np.eye(10)[column]
        scores = np.subtract(*family_logliks(cohort, Draws(truth.spec, truth.values + np.array([step, -step]))))
        assert abs(scores.sum()) < 4 * np.sqrt((scores**2).sum())


def test_a_rebuilt_published_model_passes_the_checks_of_the_shipped_one():
    rebuilt = reconstruct_published(read_cohort(SYNTHETIC_COHORT), FitSettings().replace(draws=4000))
    bundled.test_the_reconstruction_keeps_a_fresh_fits_correlations(rebuilt)
    bundled.test_published_risks_are_those_of_the_point_estimates(rebuilt)
