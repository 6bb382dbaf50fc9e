"""The likelihood of a person whose sex, or whose age at a cancer, is unknown.

On the scale of the cumulative baseline, cancers arrive at one constant rate until the first and at another after it.
The number of undated cancers so far is then a pure birth process, which integrates over their times exactly.
"""

import math
from typing import Any

from mpc_core.arrays import Indices
from mpc_core.jit import routine
from mpc_core.likelihood.history_plan import CARRIER, EITHER_SEX, UNTESTED, Histories
from mpc_core.likelihood.kernels.numerics import add_scaled, dot, fill
from mpc_core.likelihood.plan import Work

_STEP = 1e-30  # complex-step derivatives subtract nothing, so they are exact
_LARGEST_HAZARD = 500.0  # beyond it a probability is 0 or 1 to machine precision


@routine
def _advance(states: Any, undated: int, first: complex, later: complex, stopped: bool) -> None:
    """Move the birth process through one stretch of time, by uniformisation: a series with no negative term."""
    ceiling = first if first.real > later.real else later
    sums, terms = states[0], states[1]
    for count in range(undated + 1):
        terms[count] = sums[count]
    for order in range(1, undated + 18 + int(ceiling.real + 9 * math.sqrt(abs(ceiling.real)))):
        for count in range(undated, -1, -1):
            leaving = 0j if stopped and count == undated else later if count else first
            arriving = terms[count - 1] * (later if count > 1 else first) if count else 0j
            terms[count] = (terms[count] * (ceiling - leaving) + arriving) * (1 / order)
            sums[count] += terms[count]
    decay = math.exp(-ceiling.real) * complex(1, -ceiling.imag)
    for count in range(undated + 1):
        sums[count] *= decay


@routine
def _with_undated(codes: Indices, inputs: Any, nudged: int, states: Any) -> complex:
    """The likelihood less the baseline at the dated cancers, with an imaginary step in one of the five inputs."""
    dated, undated, stopped = int(codes[4]), int(codes[5]), codes[6] == 1
    first, later = inputs[0] * complex(1, _STEP * (nudged == 0)), inputs[1] * complex(1, _STEP * (nudged == 1))
    at_first, at_last = complex(inputs[2], _STEP * (nudged == 2)), complex(inputs[3], _STEP * (nudged == 3))
    at_end = complex(inputs[4], _STEP * (nudged == 4))
    first = first if (first * at_end).real < _LARGEST_HAZARD else _LARGEST_HAZARD / at_end
    later = later if (later * at_end).real < _LARGEST_HAZARD else _LARGEST_HAZARD / at_end
    for count in range(undated + 1):
        states[0, count] = count == 0
    if dated == 0:
        _advance(states, undated, first * at_end, later * at_end, stopped)
        return states[0, undated]
    _advance(states, undated, first * at_first, later * at_first, False)
    for count in range(undated + 1):
        states[0, count] *= later if count else first
        for _ in range(dated - 1):
            states[0, count] *= later
    _advance(states, undated, later * (at_last - at_first), later * (at_last - at_first), False)
    _advance(states, undated, later * (at_end - at_last), later * (at_end - at_last), stopped)
    return states[0, undated]


@routine
def _given_sex(codes: Indices, inputs: Any, states: Any, with_gradient: bool) -> tuple[float, ...]:
    """The log-likelihood, then its derivatives in the two log rates and in the baseline at three ages."""
    first, later, at_first, _, at_end = inputs
    dated = float(codes[4])
    if codes[5] == 0 and dated == 0:
        return -first * at_end, -first * at_end, 0.0, 0.0, 0.0, -first
    if codes[5] == 0:
        before, after = first * at_first, later * (at_end - at_first)
        value = math.log(first) + (dated - 1) * math.log(later) - before - after
        return value, 1 - before, dated - 1 - after, later - first, 0.0, -later
    nudged = _with_undated(codes, inputs, 0, states)
    if not with_gradient or nudged.real == 0:
        return math.log(nudged.real), 0.0, 0.0, 0.0, 0.0, 0.0
    scale = 1 / _STEP / nudged.real
    return (
        math.log(nudged.real),
        scale * nudged.imag,
        scale * _with_undated(codes, inputs, 1, states).imag,
        scale * _with_undated(codes, inputs, 2, states).imag if dated else 0.0,
        scale * _with_undated(codes, inputs, 3, states).imag if dated else 0.0,
        scale * _with_undated(codes, inputs, 4, states).imag,
    )


@routine
def _given_genotype(histories: Histories, person: int, genotype: int, work: Work, with_gradient: bool) -> float:
    codes, basis, scratch, gamma = (
        histories.uncertain[person],
        histories.uncertain_basis[person],
        work.scratch,
        work.point.gamma,
    )
    ages = dot(basis[0], gamma), dot(basis[1], gamma), dot(basis[2], gamma)
    frailty, rates = scratch.frailty[codes[0]], scratch.rates[4 * genotype :]
    female = male = (-math.inf, 0.0, 0.0, 0.0, 0.0, 0.0)
    if codes[3] != 1:
        inputs = (frailty * rates[0], frailty * rates[1], ages[0], ages[1], ages[2])
        female = _given_sex(codes, inputs, scratch.undated_states, with_gradient)  # type: ignore[assignment]
    if codes[3] != 0:
        inputs = (frailty * rates[2], frailty * rates[3], ages[0], ages[1], ages[2])
        male = _given_sex(codes, inputs, scratch.undated_states, with_gradient)  # type: ignore[assignment]
    largest = max(female[0], male[0], -1e300)
    as_female, as_male = math.exp(female[0] - largest), math.exp(male[0] - largest)
    both = max(as_female + as_male, 1e-300)
    gradient = scratch.uncertain_gradient[person, genotype]
    for had_cancer in range(2):
        gradient[had_cancer] = as_female / both * female[1 + had_cancer]
        gradient[2 + had_cancer] = as_male / both * male[1 + had_cancer]
    for age in range(3):
        gradient[4 + age] = (as_female * female[3 + age] + as_male * male[3 + age]) / both
    return largest + math.log((as_female + as_male) / (2 if codes[3] == EITHER_SEX else 1))


@routine
def add_uncertain(histories: Histories, work: Work, with_gradient: bool) -> None:
    for person in range(len(histories.uncertain)):
        family, row, genotype = (
            histories.uncertain[person, 0],
            histories.uncertain[person, 1],
            histories.uncertain[person, 2],
        )
        is_carrier = int(genotype == CARRIER)
        value = _given_genotype(histories, person, is_carrier, work, with_gradient)
        work.logliks[family] += value
        if genotype == UNTESTED:
            work.scratch.row_log_ratio[row] = (
                _given_genotype(histories, person, 1 - is_carrier, work, with_gradient) - value
            )
        else:
            fill(work.scratch.uncertain_gradient[person, 1 - is_carrier], 0.0)


@routine
def add_uncertain_gradient(histories: Histories, work: Work) -> None:
    for person in range(len(histories.uncertain)):
        family, row, result = (
            histories.uncertain[person, 0],
            histories.uncertain[person, 1],
            histories.uncertain[person, 2],
        )
        carrier = work.carrier[row] if result == UNTESTED else float(result)
        for genotype in range(2):
            weight, gradient = carrier if genotype else 1 - carrier, work.scratch.uncertain_gradient[person, genotype]
            for cell in range(4):
                work.gradient.log_rates[4 * genotype + cell] += weight * gradient[cell]
                work.gradient.log_frailty[family] += weight * gradient[cell]
            for age in range(3):
                add_scaled(work.gradient.gamma, weight * gradient[4 + age], histories.uncertain_basis[person, age])
