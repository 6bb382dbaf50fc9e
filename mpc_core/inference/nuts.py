"""The No-U-Turn sampler, from nutpie."""

import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.inference.density import LogDensity, parameters_at
from mpc_core.inference.pilot import scattered_start
from mpc_core.inference.target import Coordinates, Target
from mpc_core.model.settings import Sampling
from mpc_core.progress import Progress

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # nutpie imports ArviZ, which announces its next version
    import nutpie
    from nutpie.compiled_pyfunc import from_pyfunc

_WARMUP = 300
# Draws and acceptance rate. A plateau has steep ends, and a chain moves between it and the peak only now and then.
_USUAL, _WITH_A_PLATEAU = (1000, 0.85), (5000, 0.93)
_POLL_SECONDS = 0.1


def sample_nuts(
    target: Target, coordinates: Coordinates, sampling: Sampling, cores: int, progress: Progress
) -> tuple[Floats, int]:
    """The chains, and the number of divergences after warm-up."""
    enough_draws, acceptance = _WITH_A_PLATEAU if len(coordinates.stretches.onset) else _USUAL
    draws, warmup = sampling.draws or enough_draws, sampling.warmup or _WARMUP
    count, size = coordinates.mixing.shape
    done = [0] * sampling.chains

    def make_recorder(_seed: int, _other_seed: int, chain: int) -> Callable[[Floats], dict[str, Floats]]:
        def record(position: Floats) -> dict[str, Floats]:
            done[chain] += 1
            return {"position": position[:count].copy()}

        return record

    model = from_pyfunc(
        size,
        lambda: LogDensity(target, coordinates),
        make_recorder,
        [np.dtype(float)],
        [(count,)],
        ["position"],
        make_initial_point_fn=lambda seed: scattered_start(
            LogDensity(target, coordinates), size, np.random.default_rng(seed)
        ),
    )
    sampler = nutpie.sample(
        model,
        draws=draws,
        tune=warmup,
        chains=sampling.chains,
        cores=cores,
        seed=sampling.seed,
        blocking=False,
        progress_bar=False,
        return_raw_trace=True,
        target_accept=acceptance,
    )
    try:
        while True:
            progress(sum(done) / (sampling.chains * (draws + warmup)), "Sampling")
            try:
                trace = sampler.wait(timeout=_POLL_SECONDS)
                break
            except TimeoutError:
                continue
    except BaseException:
        with suppress(Exception):
            sampler.cancel()
        raise

    recorded, statistics = trace.get_arrow_trace()
    positions = np.array([chain["position"].to_pylist()[warmup:] for chain in recorded])
    divergences = sum(sum(chain["diverging"].to_pylist()[warmup:]) for chain in statistics)
    return parameters_at(target, coordinates, positions), divergences
