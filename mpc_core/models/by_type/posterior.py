"""Sampling the posterior: NUTS, in coordinates that the curvature at the mode makes nearly standard normal.

The coordinates decide only how fast the sampler mixes. Any others give the same posterior.
"""

import time
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from mpc_core.models.by_type.evidence import all_names
from mpc_core.models.by_type.kernels.density import log_density
from mpc_core.models.by_type.parameters import CURVES_AT, MALE_AT
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.models.by_type.target import LEVEL_MEAN, Coordinates, Target, normal_priors, sampled_names
from mpc_core.models.by_type.work import make_work
from mpc_core.sampling.nuts import load_nutpie, sample_nuts
from mpc_core.sampling.summary import Sampling
from mpc_core.support.arrays import Floats
from mpc_core.support.progress import Progress, silent

_STEP = 1e-4
_LEAST_CURVATURE = 0.01
_ACCEPTANCE = 0.8


class LogDensity:
    """For one thread. After a call, `work` holds the parameters there and each family's log likelihood."""

    def __init__(self, target: Target, coordinates: Coordinates) -> None:
        self.work, peeled = make_work(target.plan, len(coordinates.centre))
        self._size = len(coordinates.mixing)
        self._arguments = target, coordinates, self.work, peeled
        log_density(*self._arguments, np.zeros(self._size), np.zeros(self._size))
        # The compiled function itself: numba's dispatcher would work out the type of every array again at each call.
        self._compiled = log_density.overloads[log_density.signatures[0]].entry_point  # type: ignore[attr-defined]

    def __call__(self, position: Floats) -> tuple[float, Floats]:
        """`position` must be a contiguous array of floats."""
        gradient = np.empty(self._size)
        return self._compiled(*self._arguments, position, gradient), gradient


def plain_coordinates(spec: ByTypeSpecification) -> Coordinates:
    """A position is the parameters of `sampled_names` themselves."""
    names = all_names()
    return Coordinates(np.zeros(len(names)), np.eye(len(names))[[names.index(name) for name in sampled_names(spec)]])


def _whitened(target: Target, coordinates: Coordinates) -> Coordinates:
    density, units = LogDensity(target, coordinates), np.eye(len(coordinates.mixing))
    curvature = np.array([density(-_STEP * unit)[1] - density(_STEP * unit)[1] for unit in units]) / (2 * _STEP)
    values, vectors = np.linalg.eigh((curvature + curvature.T) / 2)
    root = vectors / np.sqrt(np.maximum(np.abs(values), _LEAST_CURVATURE)) @ vectors.T
    return coordinates._replace(mixing=root @ coordinates.mixing)


def _at_mode(target: Target, coordinates: Coordinates) -> Coordinates:
    density = LogDensity(target, coordinates)

    def cost(position: Floats) -> tuple[float, Floats]:
        value, gradient = density(position)
        return (-value, -gradient) if np.isfinite(value) else (1e30, np.zeros_like(position))

    start = np.zeros(len(coordinates.mixing))
    mode = minimize(cost, start, jac=True, method="L-BFGS-B", options={"maxiter": 500, "ftol": 1e-10}).x
    return coordinates._replace(centre=coordinates.centre + mode @ coordinates.mixing)


def starting_coordinates(spec: ByTypeSpecification) -> Coordinates:
    """Plain coordinates around the priors' means."""
    coordinates, names, sampled = plain_coordinates(spec), all_names(), sampled_names(spec)
    for name, (mean, _) in normal_priors(spec).items():
        if name in sampled:
            coordinates.centre[names.index(name)] = mean
    coordinates.centre[CURVES_AT:MALE_AT] = LEVEL_MEAN
    return coordinates


def find_coordinates(target: Target, spec: ByTypeSpecification) -> Coordinates:
    with threadpool_limits(1):  # on matrices this small, BLAS threads only wait for each other
        return _whitened(target, _at_mode(target, starting_coordinates(spec)))


class Sample(NamedTuple):
    """`chains` is [chain, draw, each of `sampled_names`]. `seconds` covers the warm-up and the draws."""

    chains: Floats
    divergences: int
    seconds: float


def sample_posterior(
    target: Target, spec: ByTypeSpecification, sampling: Sampling, progress: Progress = silent, cores: int | None = None
) -> Sample:
    """The draws depend on the seed, and not on the number of cores."""
    load_nutpie()  # takes seconds, which are not the sampler's
    progress(0, "Preparing")
    coordinates = find_coordinates(target, spec)
    started = time.perf_counter()
    positions, divergences = sample_nuts(
        lambda: LogDensity(target, coordinates),
        len(coordinates.mixing),
        sampling,
        acceptance=_ACCEPTANCE,
        cores=cores,
        progress=progress,
    )
    seconds = time.perf_counter() - started
    sampled = plain_coordinates(spec).mixing.argmax(axis=1)
    with threadpool_limits(1):
        return Sample((coordinates.centre + positions @ coordinates.mixing)[..., sampled], divergences, seconds)
