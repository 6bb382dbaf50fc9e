"""Draws from the posterior, by either sampler."""

import time
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from mpc_core.cohort.people import Cohort
from mpc_core.models.pooled.draws import Draws
from mpc_core.models.pooled.fit.density import LogDensity, PaperWalker, parameters_at
from mpc_core.models.pooled.fit.pilot import find_coordinates
from mpc_core.models.pooled.fit.target import Coordinates, Target, make_target
from mpc_core.models.pooled.likelihood.evaluate import evaluate
from mpc_core.models.pooled.likelihood.plan import make_plan
from mpc_core.models.pooled.specification import FitSettings, Specification
from mpc_core.models.posterior import require_possible
from mpc_core.sampling.density import Chains
from mpc_core.sampling.diagnostics import diagnose
from mpc_core.sampling.gibbs import sample_gibbs
from mpc_core.sampling.nuts import load_nutpie, sample_nuts
from mpc_core.sampling.summary import Diagnostics, Sampling
from mpc_core.support.arrays import Floats
from mpc_core.support.progress import Progress, silent

# A plateau has steep ends, and a chain moves between it and the peak only now and then.
_PLATEAU_DRAWS, _PLATEAU_ACCEPTANCE = 5000, 0.93


class Sample(NamedTuple):
    """`chains` has the shape (chains, draws, parameters). `seconds` covers the warm-up and the draws."""

    spec: Specification
    chains: Floats
    divergences: int
    seconds: float

    @property
    def draws(self) -> Draws:
        return Draws(self.spec, self.chains.reshape(-1, self.chains.shape[-1]))

    def diagnosed(self, held: tuple[str, ...] = ()) -> Diagnostics:
        return diagnose(self.chains, self.spec.parameter_names, self.divergences, self.seconds, held)


def _by_nuts(
    target: Target, coordinates: Coordinates, sampling: Sampling, cores: int | None, progress: Progress
) -> Chains:
    count, size = coordinates.mixing.shape
    run = partial(
        sample_nuts, partial(LogDensity, target, coordinates), size, kept=count, cores=cores, progress=progress
    )
    if len(coordinates.stretches.onset):
        longer = sampling.model_copy(update={"draws": sampling.draws or _PLATEAU_DRAWS})
        positions, divergences = run(longer, acceptance=_PLATEAU_ACCEPTANCE)
    else:
        positions, divergences = run(sampling)
    return Chains(parameters_at(target, coordinates, positions), divergences)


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
        load_nutpie()  # takes seconds, which are not the sampler's
    plan, _ = make_plan(cohort.families, spec)
    require_possible(
        cohort.families, evaluate(plan, np.zeros((1, 8)), np.full((1, spec.degree), 0.01), np.zeros(1))[0][0]
    )
    target = make_target(plan, spec, settings.priors, held or {})
    # A prior with a spike at 0 has its mode far from its mass, so the pilot leaves the spike out.
    smooth = target._replace(prior=target.prior._replace(gamma_shape=max(target.prior.gamma_shape, 1.0)))
    with threadpool_limits(1):  # on matrices this small, BLAS threads only wait for each other
        coordinates = find_coordinates(smooth)
    started = time.perf_counter()
    if sampling.sampler == "nuts":
        chains, divergences = _by_nuts(target, coordinates, sampling, cores, progress)
    else:
        walker = partial(PaperWalker, target, coordinates)
        chains, divergences = sample_gibbs(walker, sampling, cores=cores, progress=progress)
    return Sample(spec, chains, divergences, time.perf_counter() - started)
