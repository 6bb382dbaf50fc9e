"""DIC and leave-one-family-out PSIS-LOO. With frailty, both use the likelihood with the frailty integrated out."""

import numpy as np
from arviz_stats.base import array_stats
from scipy.special import logsumexp

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Cohort
from mpc_core.likelihood.evaluate import family_logliks
from mpc_core.model.draws import Draws
from mpc_core.model.info import InformationCriteria
from mpc_core.progress import Progress, silent

_MOST_DRAWS, _FEWEST_DRAWS = 1000, 100
_HIGHEST_RELIABLE_K = 0.7


def _leave_one_out(logliks: Floats) -> tuple[Floats, Floats]:
    """Each family's elpd and Pareto k. A family whose likelihood is the same at every draw needs no weights."""
    elpd, pareto_k = logliks[0].copy(), np.zeros(logliks.shape[1])
    varies = np.ptp(logliks, axis=0) > 1e-9
    if varies.any():
        with np.errstate(all="ignore"):
            log_weights, pareto_k[varies] = array_stats.psislw(logliks.T[varies], axis=-1)
        elpd[varies] = logsumexp(log_weights + logliks.T[varies], axis=1) - logsumexp(log_weights, axis=1)
    return elpd, pareto_k


def pointwise_loo(cohort: Cohort, draws: Draws) -> Floats:
    """Each family's expected log predictive density when it is left out of the fit."""
    return _leave_one_out(family_logliks(cohort, draws.thinned(_MOST_DRAWS)))[0]


def information_criteria(cohort: Cohort, draws: Draws, progress: Progress = silent) -> InformationCriteria | None:
    """None when the draws are too few, or so wild that a likelihood is not finite."""
    if len(draws) < _FEWEST_DRAWS:
        return None
    with_mean = np.vstack([draws.thinned(_MOST_DRAWS).values, draws.values.mean(axis=0)])
    everything = family_logliks(cohort, Draws(draws.spec, with_mean), progress)
    if not np.isfinite(everything).all():
        return None
    logliks, deviances = everything[:-1], -2 * everything.sum(axis=1)
    dic_parameters = deviances[:-1].mean() - deviances[-1]
    elpd, pareto_k = _leave_one_out(logliks)
    return InformationCriteria(
        dic=deviances[-1] + 2 * dic_parameters,
        dic_parameters=dic_parameters,
        elpd_loo=elpd.sum(),
        elpd_loo_se=np.sqrt(len(elpd) * elpd.var()),
        loo_parameters=(logsumexp(logliks, axis=0) - np.log(len(logliks)) - elpd).sum(),
        loo_unreliable=int((~(pareto_k <= _HIGHEST_RELIABLE_K)).sum()),
    )
