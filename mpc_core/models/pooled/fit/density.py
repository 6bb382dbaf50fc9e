"""The log posterior as a Python function for an optimiser or NUTS, and as a chain of the paper's own sampler."""

import numpy as np

from mpc_core.models.pooled.fit.target import FREE, SPIKE_ONSET, Coordinates, Target
from mpc_core.models.pooled.kernels.log_posterior import log_density
from mpc_core.models.pooled.kernels.metropolis import sweep
from mpc_core.models.pooled.likelihood.plan import make_work
from mpc_core.sampling.gibbs import Walker
from mpc_core.support.arrays import Floats


class LogDensity:
    """For one thread. After a call, `work` holds the parameters there and the likelihood's own gradient."""

    def __init__(self, target: Target, coordinates: Coordinates) -> None:
        self.work = make_work(target.plan)
        self._size = len(coordinates.centre)
        self._arguments = target, coordinates, self.work, np.zeros((3, self._size))
        log_density(*self._arguments, np.zeros(self._size), np.zeros(self._size))
        # The compiled function itself: numba's dispatcher would work out the type of every array again at each call.
        self._compiled = log_density.overloads[log_density.signatures[0]].entry_point  # type: ignore[attr-defined]

    def __call__(self, position: Floats) -> tuple[float, Floats]:
        """`position` must be a contiguous array of floats."""
        gradient = np.empty(self._size)
        return self._compiled(*self._arguments, position, gradient), gradient


def parameters_at(target: Target, coordinates: Coordinates, positions: Floats) -> Floats:
    """Beta, gamma and any phi along the last axis, from positions or from their first entries."""
    terms, count = target.design.shape[1], len(coordinates.mixing)
    theta = coordinates.centre[:count] + np.einsum("...i,ij", positions[..., :count], coordinates.mixing[:, :count])
    beta, gamma, phi = np.split(theta, [terms, terms + len(target.held_gamma)], axis=-1)
    gamma = gamma - max(1 / target.prior.gamma_shape - 1, 0) * np.logaddexp(0, SPIKE_ONSET - gamma)
    factor = np.exp(-(beta * coordinates.coupling).sum(axis=-1, keepdims=True))
    gamma = np.where(
        target.held_gamma == FREE, factor * coordinates.gamma_scale * np.logaddexp(0, gamma), target.held_gamma
    )
    cell, direction, onset, width = coordinates.stretches
    beta = beta - width * np.exp((onset - beta @ cell.T) / width) @ direction
    return np.concatenate([beta, gamma, coordinates.phi_scale * np.logaddexp(0, phi)], axis=-1)


class PaperWalker(Walker):
    """Its state is beta, log gamma, log phi and the log frailties. Its draws are beta, gamma and phi."""

    def __init__(self, target: Target, coordinates: Coordinates, random: np.random.Generator) -> None:
        (self._count, size), terms = coordinates.mixing.shape, target.design.shape[1]
        density = LogDensity(target, coordinates)
        super().__init__(density, size, random)
        self._target, self._work, self._free = target, density.work, target.held_gamma == FREE
        self._gammas = slice(terms, terms + len(self._free))
        self._logliks = np.zeros(len(self._work.logliks))
        self.step_sizes[self._gammas] *= self._free

        density(self.state)  # leaves the frailties in `work`
        start, log_frailty = parameters_at(target, coordinates, self.state), self._work.point.log_frailty
        self.state = np.concatenate([start[:terms], np.log(start[terms:] + 1e-300), log_frailty[: size - self._count]])

    def sweep(self, steps: Floats) -> tuple[Floats, Floats]:
        gammas, shape = self._gammas, self._target.prior.gamma_shape
        if shape < 1:
            # Such a prior spreads log gamma over about 1 / shape, with a narrow peak at one end: so vary the step.
            widths = self.random.uniform(np.log(0.05), np.log(2 / shape), steps[:, gammas].shape)
            steps[:, gammas] = np.exp(widths) * self.random.standard_normal(widths.shape) * self._free
        accepted, draws = np.zeros(len(self.state)), np.empty((len(steps), self._count))
        thresholds = -self.random.standard_exponential(steps.shape)
        sweep(self._target, self._work, self.state, steps, thresholds, self._logliks, accepted, draws)
        draws[:, gammas.start :] = np.exp(draws[:, gammas.start :])
        draws[:, gammas] = np.where(self._free, draws[:, gammas], self._target.held_gamma)
        return draws, accepted
