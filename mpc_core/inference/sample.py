"""Draws from the posterior, by either sampler."""

import time
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Cohort
from mpc_core.inference.pilot import find_coordinates
from mpc_core.inference.target import make_target
from mpc_core.likelihood.evaluate import evaluate, require_possible
from mpc_core.likelihood.plan import make_plan
from mpc_core.model.draws import Draws
from mpc_core.model.settings import FitSettings, Specification
from mpc_core.progress import Progress, available_cores, silent


class Sample(NamedTuple):
    """`chains` has the shape (chains, draws, parameters). `seconds` covers the warm-up and the draws."""

    spec: Specification
    chains: Floats
    divergences: int
    seconds: float

    @property
    def draws(self) -> Draws:
        return Draws(self.spec, self.chains.reshape(-1, self.chains.shape[-1]))


def sample_posterior(
    cohort: Cohort,
    settings: FitSettings,
    *,
    progress: Progress = silent,
    cores: int | None = None,
    held: Mapping[str, float] | None = None,
) -> Sample:
    """The draws depend on the seed, and not on the number of cores. `held` fixes some gammas, by name."""
    progress(0, "Preparing")
    spec, sampling = settings.specification, settings.sampling
    if sampling.sampler == "nuts":
        from mpc_core.inference.nuts import sample_nuts as run
    else:
        from mpc_core.inference.gibbs import sample_gibbs as run

    plan, _ = make_plan(cohort.families, spec)
    require_possible(cohort, evaluate(plan, np.zeros((1, 8)), np.full((1, spec.degree), 0.01), np.zeros(1))[0][0])
    target = make_target(plan, spec, settings.priors, held or {})
    # A prior with a spike at 0 has its mode far from its mass, so the pilot leaves the spike out.
    smooth = target._replace(prior=target.prior._replace(gamma_shape=max(target.prior.gamma_shape, 1.0)))
    with threadpool_limits(1):  # on matrices this small, BLAS threads only wait for each other
        coordinates = find_coordinates(smooth)
    started = time.perf_counter()
    chains, divergences = run(target, coordinates, sampling, min(cores or available_cores(), sampling.chains), progress)
    return Sample(spec, chains, divergences, time.perf_counter() - started)
