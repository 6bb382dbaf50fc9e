"""The chance of each next event, with the types and death from other causes competing."""

import math
from bisect import bisect_right

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.models.by_type.courses import AFTER_CANCER, Course, with_cancer
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST, TYPES
from mpc_core.models.by_type.rates import Rates


def next_event_chances(course: Course, rates: Rates, carrier: bool, end_ages: Floats, with_death: bool) -> Floats:
    """[each type then death, end age, draw], from the end of the course. No end age is past the tables."""
    last = float(end_ages.max(initial=course.end))
    spells = list(course.spells(course.end, last, [*range(math.ceil(last)), *end_ages.tolist()]))
    chances = np.zeros((TYPES + 1, len(end_ages), rates.draws))
    if not spells:
        return chances
    starts, ends, states, removed = (np.array(column) for column in zip(*spells, strict=True))
    for diagnosis in course.undated:
        states = np.array([with_cancer(state, diagnosis.treated) for state in states.tolist()])
    years, table = starts.astype(int), rates.of(course.sex).table[int(carrier)]
    factor = rates.factors[states, int(carrier)]
    death = rates.death[course.sex, years, None] * with_death
    breast_lost = removed[:, None] * table[BREAST, years]

    leaving = np.maximum(factor * (table[ANY_TYPE, years] - breast_lost) + death, 1e-300)
    hazard = leaving * (ends - starts)[:, None]
    # The years that the person is expected to live in each spell without an event.
    at_risk = np.exp(hazard - np.cumsum(hazard, axis=0)) * -np.expm1(-hazard) / leaving
    exposure = at_risk * factor

    so_far = np.zeros((TYPES + 1, rates.draws))
    spells_before = np.searchsorted(ends, end_ages, side="right")
    for spell, year in enumerate(years):
        so_far[:TYPES] += table[:TYPES, year] * exposure[spell]
        so_far[BREAST] -= breast_lost[spell] * exposure[spell]
        so_far[TYPES] += death[spell] * at_risk[spell]
        for wanted in np.flatnonzero(spells_before == spell + 1):
            chances[:, wanted] = so_far
    return chances


def expected_in_bands(course: Course, rates: Rates, carrier: bool, age_edges: list[float]) -> Floats:
    """Each type's rate, integrated over the course: [before or after a first cancer, age band, type, draw]."""
    yearly, expected = rates.of(course.sex), np.zeros((2, len(age_edges) - 1, TYPES, rates.draws))
    first, last = age_edges[0], min(course.end, age_edges[-1])
    for start, end, state, removed in course.spells(first, last, age_edges) if first < last else ():
        exposure = yearly.cumulative_by_type(carrier, end) - yearly.cumulative_by_type(carrier, start)
        exposure[BREAST] *= 1 - removed
        band = bisect_right(age_edges, start) - 1
        expected[int(bool(state & AFTER_CANCER)), band] += rates.factors[state, int(carrier)] * exposure
    return expected
