"""The paper's Metropolis-within-Gibbs sampler, with step sizes tuned during warm-up."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.inference.density import LogDensity, parameters_at
from mpc_core.inference.kernels.metropolis import sweep
from mpc_core.inference.pilot import scattered_start
from mpc_core.inference.target import FREE, Coordinates, Target
from mpc_core.model.settings import Sampling
from mpc_core.progress import Progress

_DRAWS, _WARMUP = 25_000, 2000
_BATCH = 50
_BEST_ACCEPTANCE = 0.44
_POLL_SECONDS = 0.1


def _batches(
    target: Target, coordinates: Coordinates, warmup: int, draws: int, random: np.random.Generator
) -> Iterator[Floats]:
    """One chain's states, warm-up included, a few sweeps at a time."""
    (count, size), terms = coordinates.mixing.shape, target.design.shape[1]
    gammas = slice(terms, terms + len(target.held_gamma))
    density = LogDensity(target, coordinates)
    position = scattered_start(density, size, random)
    density(position)
    start, work = parameters_at(target, coordinates, position), density.work
    state = np.concatenate([start[:terms], np.log(start[terms:] + 1e-300), work.point.log_frailty[: size - count]])
    step_sizes, logliks = np.full(size, 0.5), np.zeros(len(work.logliks))
    step_sizes[gammas] *= target.held_gamma == FREE
    for done in [*range(0, warmup, _BATCH), *range(warmup, warmup + draws, _BATCH)]:
        sweeps = min(_BATCH, (warmup if done < warmup else warmup + draws) - done)
        steps = step_sizes * random.standard_normal((sweeps, size))
        if target.prior.gamma_shape < 1:
            # Such a prior spreads log gamma over about 1 / shape, with a narrow peak at one end: so vary the step.
            widths = random.uniform(np.log(0.05), np.log(2 / target.prior.gamma_shape), steps[:, gammas].shape)
            steps[:, gammas] = np.exp(widths) * random.standard_normal(widths.shape) * (target.held_gamma == FREE)
        accepted, batch = np.zeros(size), np.empty((sweeps, count))
        sweep(target, work, state, steps, -random.standard_exponential(steps.shape), logliks, accepted, batch)
        if done < warmup:
            step_sizes *= np.exp(3 * (accepted / sweeps - _BEST_ACCEPTANCE) / np.sqrt(1 + done / _BATCH))
        batch[:, terms:] = np.exp(batch[:, terms:])
        batch[:, gammas] = np.where(target.held_gamma == FREE, batch[:, gammas], target.held_gamma)
        yield batch


def sample_gibbs(
    target: Target, coordinates: Coordinates, sampling: Sampling, cores: int, progress: Progress
) -> tuple[Floats, int]:
    """The chains, and 0: this sampler has no divergences."""
    draws, warmup = sampling.draws or _DRAWS, sampling.warmup or _WARMUP
    chains = np.empty((sampling.chains, warmup + draws, len(coordinates.mixing)))
    done, stop = [0] * sampling.chains, threading.Event()

    def run(chain: int, random: np.random.Generator) -> None:
        for batch in _batches(target, coordinates, warmup, draws, random):
            if stop.is_set():
                return
            chains[chain, done[chain] : done[chain] + len(batch)] = batch
            done[chain] += len(batch)

    with ThreadPoolExecutor(cores) as pool:
        generators = np.random.default_rng(sampling.seed).spawn(sampling.chains)
        running = [pool.submit(run, *arguments) for arguments in enumerate(generators)]
        try:
            while wait(running, _POLL_SECONDS).not_done:
                progress(sum(done) / (sampling.chains * (warmup + draws)), "Sampling")
        finally:
            stop.set()
    for chain in running:
        chain.result()
    return chains[:, warmup:].copy(), 0
