"""The No-U-Turn sampler, from nutpie."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import ModuleType

import numpy as np

from mpc_core.errors import MPCError
from mpc_core.sampling.density import Chains, Density, scattered_start
from mpc_core.sampling.summary import Sampling
from mpc_core.support.arrays import Floats
from mpc_core.support.progress import Progress, available_cores, silent

_DRAWS, _WARMUP = 1000, 300
_POLL_SECONDS = 0.1


@cache
def load_nutpie() -> ModuleType:
    """It takes seconds to import, and only fits need it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # nutpie imports ArviZ, which announces its next version
            import nutpie.compiled_pyfunc
    except ModuleNotFoundError as error:
        raise MPCError(
            "This fit needs the package nutpie, which is missing. It comes with MPC on Python 3.11 to 3.14."
        ) from error
    return nutpie


def sample_nuts(
    make_density: Callable[[], Density],
    size: int,
    sampling: Sampling,
    *,
    kept: int | None = None,
    acceptance: float = 0.85,
    cores: int | None = None,
    progress: Progress = silent,
) -> Chains:
    """Each chain has a thread and a density of its own. Of a position's `size` entries, the first `kept` are kept."""
    draws, warmup, count = sampling.draws or _DRAWS, sampling.warmup or _WARMUP, kept or size
    done = [0] * sampling.chains

    def make_recorder(_seed: int, _other_seed: int, chain: int) -> Callable[[Floats], dict[str, Floats]]:
        def record(position: Floats) -> dict[str, Floats]:
            done[chain] += 1
            return {"position": position[:count].copy()}

        return record

    nutpie = load_nutpie()
    model = nutpie.compiled_pyfunc.from_pyfunc(
        size,
        make_density,
        make_recorder,
        [np.dtype(float)],
        [(count,)],
        ["position"],
        make_initial_point_fn=lambda seed: scattered_start(make_density(), size, np.random.default_rng(seed)),
    )
    sampler = nutpie.sample(
        model,
        draws=draws,
        tune=warmup,
        chains=sampling.chains,
        cores=min(cores or available_cores(), sampling.chains),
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
    return Chains(positions, divergences)
