"""The walks of `by_type.undated`, and their gradient by running each one backwards."""

import math

import numpy as np

from mpc_core.models.by_type.cells import PHASE_START
from mpc_core.models.by_type.histories import PRECISION
from mpc_core.models.by_type.slots import (
    END_MOVE,
    END_STEP,
    FIRST_MOVE,
    FIRST_PAST,
    FIRST_STEP,
    SLOT,
    STAGES,
    UNDATED,
    Histories,
)
from mpc_core.models.by_type.work import MOST_ORDERS, Work
from mpc_core.support.arrays import Floats, Indices
from mpc_core.support.jit import inlined, routine

Index = int | np.int64

# The rows of `Work.by_stage`.
_NOW, _STAYING, _STAYING_SLOPES, _ADJOINT, _LATER, _EARLIER = range(6)


@inlined
def _rate(histories: Histories, step: int, past: Index, before: Index, is_reduced: float, rates: Floats) -> float:
    """Of the row that is `before` the step's own, in the phase of a past. Surgery bears on it if `is_reduced` is 1."""
    cell, breast = PHASE_START[past] + histories.steps[step, 0], PHASE_START[past] + histories.steps[step, 1]
    return rates[cell - before] - is_reduced * histories.step_values[step, 1] * rates[breast]


@inlined
def _add_rate_slope(
    histories: Histories, step: int, past: Index, before: Index, is_reduced: float, slope: float, slopes: Floats
) -> None:
    slopes[PHASE_START[past] + histories.steps[step, 0] - before] += slope
    slopes[PHASE_START[past] + histories.steps[step, 1]] -= slope * is_reduced * histories.step_values[step, 1]


@inlined
def _state(histories: Histories, walk: Indices, carrier: int) -> np.int64:
    return np.int64(histories.states[walk[SLOT]]) * carrier


@routine
def _expand(histories: Histories, walk: Indices, step: int, at: Index, carrier: int, work: Work) -> tuple[Index, float]:
    """Fill the series of one step, from the chances before it. Returns its length, and the hazard taken out."""
    rates, pasts, moves = work.cells.rates[_state(histories, walk, carrier)], histories.step_pasts[at:], histories.moves
    length = histories.step_values[step, 0]
    series, staying, flows = work.series, work.by_stage[_STAYING], work.flows[0]
    ceiling = spread = 0.0
    for stage in range(walk[STAGES]):
        rate = _rate(histories, step, pasts[stage], 0, 1.0, rates)
        staying[stage] = length * work.factors[pasts[stage], carrier] * rate
        ceiling = max(ceiling, staying[stage])
    for stage in range(walk[STAGES]):
        staying[stage] = ceiling - staying[stage]
        spread = max(spread, staying[stage])
        series[0, stage] = work.chances[carrier, at + stage]
    for move in range(walk[FIRST_MOVE], walk[END_MOVE]):
        past = pasts[moves[move, 0]]
        rate = _rate(histories, step, past, moves[move, 2], float(moves[move, 3]), rates)
        flows[move] = length * work.factors[past, carrier] * rate
    orders, term = np.int64(walk[UNDATED]), 1.0
    while term > PRECISION and orders < MOST_ORDERS:
        orders += 1
        term *= spread / (orders - np.int64(walk[UNDATED]))
    for order in range(1, orders):
        scale = 1 / order
        for stage in range(walk[STAGES]):
            series[order, stage] = scale * staying[stage] * series[order - 1, stage]
        for move in range(walk[FIRST_MOVE], walk[END_MOVE]):
            series[order, moves[move, 1]] += scale * flows[move] * series[order - 1, moves[move, 0]]
    return orders, ceiling if term <= PRECISION else math.inf


@routine
def add_walks(histories: Histories, work: Work) -> None:
    now = work.by_stage[_NOW]
    for index in range(len(histories.walks)):
        walk = histories.walks[index]
        for carrier in range(2):
            at, stages, log_scale = np.int64(walk[FIRST_PAST]), np.int64(walk[STAGES]), 0.0
            rates = work.cells.rates[_state(histories, walk, carrier)]
            for stage in range(stages):
                now[stage] = stage == 0
            for step in range(np.int64(walk[FIRST_STEP]), np.int64(walk[END_STEP])):
                for stage in range(stages):
                    work.chances[carrier, at + stage] = now[stage]
                if histories.step_values[step, 0] == 0:
                    for stage in range(stages):
                        past = histories.step_pasts[at + stage]
                        now[stage] *= work.factors[past, carrier] * _rate(histories, step, past, 0, 1.0, rates)
                else:
                    orders, taken_out = _expand(histories, walk, step, at, carrier, work)
                    log_scale -= taken_out
                    for order in range(1, orders):
                        for stage in range(stages):
                            now[stage] += work.series[order, stage]
                at += stages
            work.slots[walk[SLOT], carrier] += log_scale + math.log(now[stages - 1])
            work.walk_ends[index, carrier] = now[stages - 1]


@routine
def _unwind(moves: Indices, walk: Indices, orders: Index, work: Work) -> None:
    """Take the adjoint back through one step's series, and set the slopes in `staying` and in the flows."""
    series, flows, flow_slopes = work.series, work.flows[0], work.flows[1]
    staying, staying_slopes = work.by_stage[_STAYING], work.by_stage[_STAYING_SLOPES]
    adjoint, later, earlier = work.by_stage[_ADJOINT], work.by_stage[_LATER], work.by_stage[_EARLIER]
    for stage in range(walk[STAGES]):
        earlier[stage], staying_slopes[stage] = adjoint[stage], 0.0
    for move in range(walk[FIRST_MOVE], walk[END_MOVE]):
        flow_slopes[move] = 0.0
    for order in range(orders - 1, 0, -1):
        scale = 1 / order
        for stage in range(walk[STAGES]):
            later[stage] = scale * earlier[stage]
            staying_slopes[stage] += later[stage] * series[order - 1, stage]
            earlier[stage] = adjoint[stage] + staying[stage] * later[stage]
        for move in range(walk[FIRST_MOVE], walk[END_MOVE]):
            flow_slopes[move] += later[moves[move, 1]] * series[order - 1, moves[move, 0]]
            earlier[moves[move, 0]] += flows[move] * later[moves[move, 1]]
    for stage in range(walk[STAGES]):
        adjoint[stage] = earlier[stage]


@routine
def _add_step_slopes(histories: Histories, walk: Indices, step: int, at: Index, carrier: int, work: Work) -> None:
    state, pasts, moves = _state(histories, walk, carrier), histories.step_pasts[at:], histories.moves
    rates, slopes, length = work.cells.rates[state], work.cells.rate_slopes[state], histories.step_values[step, 0]
    for stage in range(walk[STAGES]):
        past = pasts[stage]
        slope = -work.by_stage[_STAYING_SLOPES, stage] * length * work.factors[past, carrier]
        _add_rate_slope(histories, step, past, 0, 1.0, slope, slopes)
        work.log_factor_slopes[past, carrier] += slope * _rate(histories, step, past, 0, 1.0, rates)
    for move in range(walk[FIRST_MOVE], walk[END_MOVE]):
        past = pasts[moves[move, 0]]
        slope = work.flows[1, move] * length * work.factors[past, carrier]
        _add_rate_slope(histories, step, past, moves[move, 2], float(moves[move, 3]), slope, slopes)
        work.log_factor_slopes[past, carrier] += work.flows[1, move] * work.flows[0, move]


@routine
def _add_cancer_slopes(histories: Histories, walk: Indices, step: int, at: Index, carrier: int, work: Work) -> None:
    """Take the adjoint back through a dated cancer."""
    state, adjoint = _state(histories, walk, carrier), work.by_stage[_ADJOINT]
    for stage in range(np.int64(walk[STAGES])):
        past = histories.step_pasts[at + stage]
        rate = _rate(histories, step, past, 0, 1.0, work.cells.rates[state])
        slope = adjoint[stage] * work.chances[carrier, at + stage] * work.factors[past, carrier]
        _add_rate_slope(histories, step, past, 0, 1.0, slope, work.cells.rate_slopes[state])
        work.log_factor_slopes[past, carrier] += slope * rate
        adjoint[stage] *= work.factors[past, carrier] * rate


@routine
def add_walk_slopes(histories: Histories, work: Work) -> None:
    adjoint: Floats = work.by_stage[_ADJOINT]
    for index in range(len(histories.walks)):
        walk = histories.walks[index]
        for carrier in range(2):
            weight, stages = work.slot_slopes[walk[SLOT], carrier], np.int64(walk[STAGES])
            if weight == 0:
                continue
            for stage in range(stages):
                adjoint[stage] = (stage == stages - 1) * weight / work.walk_ends[index, carrier]
            for step in range(np.int64(walk[END_STEP]) - 1, np.int64(walk[FIRST_STEP]) - 1, -1):
                at = np.int64(walk[FIRST_PAST]) + (step - np.int64(walk[FIRST_STEP])) * stages
                if histories.step_values[step, 0] == 0:
                    _add_cancer_slopes(histories, walk, step, at, carrier, work)
                else:
                    _unwind(histories.moves, walk, _expand(histories, walk, step, at, carrier, work)[0], work)
                    _add_step_slopes(histories, walk, step, at, carrier, work)
