"""The whole likelihood at one point."""

import math

from mpc_core.jit import kernel
from mpc_core.likelihood.kernels.ascertainment import correct_for_ascertainment
from mpc_core.likelihood.kernels.histories import set_log_ratios, set_weights, start_gradient, start_with_families
from mpc_core.likelihood.kernels.numerics import total
from mpc_core.likelihood.kernels.peeling import peel_down, peel_up
from mpc_core.likelihood.kernels.uncertain import add_uncertain, add_uncertain_gradient
from mpc_core.likelihood.plan import Plan, Work


@kernel
def log_likelihood(plan: Plan, work: Work, with_gradient: bool) -> float:
    """The log-likelihood at `work.point`, given the frailties. The gradient brings the carrier probabilities."""
    histories, row_start = plan.histories, plan.peeling.row_start
    for cell in range(8):
        work.scratch.rates[cell] = math.exp(work.point.log_rates[cell])
    if plan.has_frailty:
        for family in range(len(work.logliks)):
            work.scratch.frailty[family] = math.exp(work.point.log_frailty[family])
    start_with_families(histories, work)
    set_log_ratios(histories, row_start, plan.has_frailty, work)
    add_uncertain(histories, work, with_gradient)
    set_weights(row_start, work)
    peel_up(plan.peeling, plan.loops, work, with_gradient)
    if with_gradient:
        peel_down(plan.peeling, work)
        start_gradient(histories, row_start, plan.has_frailty, work)
        add_uncertain_gradient(histories, work)
        work.gradient.phi[0] = 0.0
    correct_for_ascertainment(plan.probands, plan.has_frailty, work, with_gradient)
    for family in range(len(work.logliks)):
        if not work.logliks[family] < math.inf:  # impossible data leave 0 / 0
            work.logliks[family] = -math.inf
    return total(work.logliks)
