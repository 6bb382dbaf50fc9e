"""The evidence of a history: the rates at its cancers, times exp(-all rates) over the follow-up.

Cancers with no age are integrated over the follow-up. Which of them have happened so far is a Markov process, whose
rates are constant within each step. The likelihood is its chance of ending with all of them. An undated cancer opens no
five years of `recent`.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from mpc_core.errors import MPCError
from mpc_core.models.by_type.courses import Course, Spell, with_cancer
from mpc_core.models.by_type.parameters import ANY_TYPE
from mpc_core.models.by_type.rates import Rates
from mpc_core.models.states import State
from mpc_core.support.arrays import Floats

PRECISION = 1e-13
_MOST_STAGES = 256


class Walk(NamedTuple):
    """A *stage* is a set of the undated cancers, from none to all.

    A step of no length is a dated cancer, and those steps come in the order of the course's `dated`.
    """

    steps: list[Spell]
    states: list[list[int]]  # [step][stage]
    moves: list[tuple[int, int, int]]  # from a stage, to a stage, by a row of the table of rates


def walk_of(course: Course, place: str) -> Walk:
    kinds = Counter(course.undated)
    if math.prod(count + 1 for count in kinds.values()) > _MOST_STAGES:
        raise MPCError(
            f"{place}: {len(course.undated)} cancers have no age, which is too many. Give some of their ages."
        )
    stages = {stage: index for index, stage in enumerate(product(*(range(count + 1) for count in kinds.values())))}
    moves = [
        (index, stages[following], kind.row)
        for stage, index in stages.items()
        for at, kind in enumerate(kinds)
        if (following := (*stage[:at], stage[at] + 1, *stage[at + 1 :])) in stages
    ]

    def state_at(stage: tuple[int, ...], state: int) -> int:
        for kind, count in zip(kinds, stage, strict=True):
            for _ in range(count):
                state = with_cancer(state, kind.treated)
        return state

    dated = [Spell(event.age, event.age, event.state, event.breast_removed) for event in course.events()]
    steps = sorted([*dated, *course.spells(0, course.end, range(math.ceil(course.end)))], key=lambda step: step[:2])
    by_stage = {state: [state_at(stage, state) for stage in stages] for state in {step.state for step in steps}}
    return Walk(steps, [by_stage[step.state] for step in steps], moves)


def _orders(spread: float) -> int:
    """How many terms the series of exp(spread) needs."""
    order, term = 0, 1.0
    while term > PRECISION:
        order += 1
        term *= spread / order
    return order


def _log_chance_with_undated(course: Course, rates: Rates, state: State, place: str) -> Floats:
    """The log-likelihood of the whole course, by draw."""
    walk, dated = walk_of(course, place), iter(course.dated)
    chances = np.zeros((len(walk.states[0]), rates.draws))
    chances[0], log_scale = 1, np.zeros(rates.draws)
    for (start, end, _, removed), by_stage in zip(walk.steps, walk.states, strict=True):
        hazards = [rates.during(state, course.sex, bits) for bits in by_stage]
        year, length = hazards[0].year_of(start), end - start
        if not length:
            row = next(dated).row
            chances *= [stage.rate(row, year, removed) for stage in hazards]
            continue
        leaving = length * np.array([stage.rate(ANY_TYPE, year, removed) for stage in hazards])
        # Uniformisation: with the largest hazard taken out, the matrix exponential's series has no negative term.
        ceiling = leaving.max(axis=0)
        staying = ceiling - leaving
        flows = [length * hazards[source].rate(row, year, removed) for source, _, row in walk.moves]
        term = chances
        for order in range(1, len(course.undated) + _orders(float(staying.max()))):
            previous, term = term, term * staying
            for (source, target, _), flow in zip(walk.moves, flows, strict=True):
                term[target] += flow * previous[source]
            term *= 1 / order
            chances += term
        log_scale -= ceiling
    return log_scale + np.log(chances[-1])


def _log_chance_of_dated(course: Course, rates: Rates, state: State) -> Floats:
    total = np.zeros(rates.draws)
    for age, row, bits, removed in course.events():
        hazards = rates.during(state, course.sex, bits)
        total += np.log(hazards.rate(row, hazards.year_of(age), removed))
    for start, end, bits, removed in course.spells(0, course.end):
        total -= rates.during(state, course.sex, bits).total_over(start, end, removed)
    return total


def _log_likelihood(course: Course, rates: Rates, state: State, place: str) -> Floats:
    if course.undated:
        total = _log_chance_with_undated(course, rates, state, place)
    else:
        total = _log_chance_of_dated(course, rates, state)
    for diagnosis in (*course.dated, *course.undated):
        if diagnosis.subtype and state != "noncarrier":
            total += rates.logs[f"subtype_{diagnosis.subtype}"]
    return total


def log_evidence_of(courses: Sequence[Course], rates: Rates, state: State, place: str) -> Floats:
    """By draw, averaged over the ways that the record can be read."""
    with np.errstate(divide="ignore"):  # a user's own tables may hold a rate of 0
        parts = [np.log(course.weight) + _log_likelihood(course, rates, state, place) for course in courses]
    return parts[0] if len(parts) == 1 else np.logaddexp.reduce(parts, axis=0)
