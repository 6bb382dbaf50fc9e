"""The many short fits inside an analysis, and how well they mixed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.people import Cohort
from mpc_core.inference.diagnostics import MOST_DIVERGENCES, diagnose
from mpc_core.inference.sample import sample_posterior
from mpc_core.model.draws import Draws
from mpc_core.model.settings import FitSettings
from mpc_core.studies.stored import Result

_LOW_ESS = 20


class Health(NamedTuple):
    """`ess` is the smallest bulk ESS among the parameters."""

    ess: float
    divergences: int
    draws: int


def refit(cohort: Cohort, settings: FitSettings) -> tuple[Draws, Health]:
    """On one core, as the other cores run other refits."""
    sample = sample_posterior(cohort, settings, cores=1)
    ess = min(mixing.ess or 0.0 for mixing in diagnose(sample).mixing.values())
    return sample.draws, Health(ess, int(sample.divergences), len(sample.draws))


def mixing_summary(fits: Sequence[Health]) -> Result:
    return {
        "fits": len(fits),
        "draws": fits[0].draws,
        "smallest_ess": min(fit.ess for fit in fits),
        "typical_ess": float(np.median([fit.ess for fit in fits])),
        "divergences": sum(fit.divergences for fit in fits),
    }


def mixing_warnings(fits: Sequence[Health]) -> list[str]:
    found = []
    if stuck := sum(fit.ess < _LOW_ESS for fit in fits):
        found.append(f"{stuck} of {len(fits)} refits had under {_LOW_ESS} effective draws of some parameter.")
    share = sum(fit.divergences for fit in fits) / sum(fit.draws for fit in fits)
    if share >= MOST_DIVERGENCES:
        found.append(f"{share:.1%} of the refits' draws diverged, so their posteriors may be biased.")
    return found
