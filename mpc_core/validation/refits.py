"""The many short fits inside an analysis, and how well they mixed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.people import Cohort
from mpc_core.models.fit_settings import Settings
from mpc_core.models.interface import Model
from mpc_core.sampling.diagnostics import MOST_DIVERGENCES
from mpc_core.validation.results import Refits

_LOW_ESS = 20


class Health(NamedTuple):
    """`ess` is the smallest bulk ESS among the parameters."""

    ess: float
    divergences: int
    draws: int


def refit(cohort: Cohort, settings: Settings) -> tuple[Model, Health]:
    model = settings.refit(cohort)
    diagnostics = model.info.diagnostics
    assert diagnostics is not None
    ess = min(mixing.ess or 0.0 for mixing in diagnostics.mixing.values())
    return model, Health(ess, diagnostics.divergences, model.chains[..., 0].size)


def mixing_summary(fits: Sequence[Health]) -> Refits:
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
