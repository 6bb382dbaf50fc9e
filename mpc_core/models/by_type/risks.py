"""The chance of each next event, with the types and death from other causes competing."""

import math
from bisect import bisect_right
from itertools import count

import numpy as np
from numpy.typing import NDArray

from mpc_core.arrays import Floats
from mpc_core.models.by_type.courses import AFTER_CANCER, Course, with_cancer
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST, TYPES
from mpc_core.models.by_type.rates import Rates


def _yearly_spells(course: Course, end_ages: Floats) -> tuple[Floats, Floats, NDArray[np.int_], Floats]:
    """The fields of `Spell`, as arrays. Each lies within one year of age, and between two of the end ages."""
    whole = list(course.spells(course.end, float(end_ages.max())))
    changes, _, states, removed = zip(*whole, strict=True)
    for diagnosis in course.undated:
        states = tuple(with_cancer(state, diagnosis.treated) for state in states)
    birthdays = range(math.ceil(course.end), math.ceil(whole[-1].end))
    edges = np.array(sorted({*changes, *birthdays, *end_ages[end_ages > course.end].tolist()}))
    within = np.array(changes).searchsorted(edges[:-1], side="right") - 1
    return edges[:-1], edges[1:], np.array(states)[within], np.array(removed)[within]


def next_event_chances(course: Course, rates: Rates, carrier: bool, end_ages: Floats, with_death: bool) -> Floats:
    """[each type then death, end age, draw], from the end of the course. No end age is past the tables."""
    chances = np.zeros((TYPES + 1, len(end_ages), rates.draws))
    if end_ages.max(initial=course.end) == course.end:
        return chances
    starts, ends, states, removed = _yearly_spells(course, end_ages)
    years, table = starts.astype(int), rates.of(course.sex).table[int(carrier)]
    factor = rates.factors[states, int(carrier)]
    death = rates.death[course.sex, years] * with_death
    breast_lost = removed[:, None] * table[BREAST, years] if removed.any() else None
    any_type = table[ANY_TYPE, years] if breast_lost is None else table[ANY_TYPE, years] - breast_lost

    leaving = np.maximum(factor * any_type + death[:, None], 1e-300)
    hazard = leaving * (ends - starts)[:, None]
    # The years that the person is expected to live in each spell without an event.
    at_risk = np.exp(hazard - np.cumsum(hazard, axis=0)) * -np.expm1(-hazard) / leaving
    exposure = at_risk * factor

    so_far, done = np.zeros((TYPES + 1, rates.draws)), 0
    for spells_before, wanted in sorted(zip(ends.searchsorted(end_ages, side="right").tolist(), count())):
        since = slice(done, spells_before)
        so_far[:TYPES] += np.einsum("tsd,sd->td", table[:TYPES, years[since]], exposure[since])
        if breast_lost is not None:
            so_far[BREAST] -= np.einsum("sd,sd->d", breast_lost[since], exposure[since])
        so_far[TYPES] += death[since] @ at_risk[since]
        chances[:, wanted], done = so_far, spells_before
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
