"""People's histories as the flat arrays that the kernels read.

A *slot* holds the log likelihood of one history for a non-carrier, and for a carrier of one class. A history that can
be read in several ways has a further slot for each of its courses.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mpc_core.models.by_type.cells import YEARS, cell_of
from mpc_core.models.by_type.courses import Course
from mpc_core.models.by_type.histories import walk_of
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST
from mpc_core.population.registry import MAX_AGE
from mpc_core.support.arrays import Floats, Indices, as_indices

# The columns of `Histories.walks`.
SLOT, STAGES, UNDATED, FIRST_STEP, END_STEP, FIRST_MOVE, END_MOVE, FIRST_PAST = range(8)


class Histories(NamedTuple):
    """`cells.py` says what a state, a cell and a past are."""

    states: Indices  # by slot: that of its carrier
    log_weights: Floats  # [slot, non-carrier or carrier], before any rate
    marks: Indices  # slot, cell, past: a cumulative rate that the hazard is a sum of
    mark_values: Floats  # its coefficient, and the part of its year
    events: Indices  # slot, cell, the breast's cell, past
    event_removed: Floats
    walks: Indices  # the courses with undated cancers
    steps: Indices  # in the first phase: the cell of all types, or of a dated cancer's type; and the breast's cell
    step_values: Floats  # length, breast removed
    step_pasts: Indices  # by walk, step and stage
    moves: Indices  # from a stage, to a stage, how far its cell is before that of all types, whether surgery acts
    averages: Indices  # slot, and the first and end slot of its courses


def _has_breast(row: int) -> bool:
    return row in (BREAST, ANY_TYPE)


class Slots:
    def __init__(self) -> None:
        self._states: list[int] = []
        self._log_weights: list[tuple[float, float]] = []
        self._marks: list[tuple[float, ...]] = []
        self._events: list[tuple[float, ...]] = []
        self._walks: list[tuple[int, ...]] = []
        self._steps: list[tuple[float, ...]] = []
        self._step_pasts: list[int] = []
        self._moves: list[tuple[int, ...]] = []
        self._averages: list[tuple[int, int, int]] = []

    def add(self, courses: Sequence[Course], state: int, log_carrier_weight: float, place: str) -> int:
        """Returns the history's slot."""
        first = len(self._states)
        for slot, course in enumerate(courses, first):
            self._states.append(state)
            self._log_weights.append((math.log(course.weight), math.log(course.weight) + log_carrier_weight))
            if course.undated:
                self._add_walk(slot, course, place)
            else:
                self._add_dated(slot, course)
        if len(courses) > 1:
            self._averages.append((len(self._states), first, len(self._states)))
            self._states.append(state)
            self._log_weights.append((0.0, 0.0))
        return len(self._states) - 1

    def _add_dated(self, slot: int, course: Course) -> None:
        for event in course.events():
            year = min(int(event.age), MAX_AGE - 1)
            cells = (cell_of(course.sex, row, year, event.state) for row in (event.row, BREAST))
            self._events.append((slot, *cells, event.state, event.breast_removed * _has_breast(event.row)))
        for start, end, past, removed in course.spells(0, course.end):
            for row, share in ((ANY_TYPE, 1.0), (BREAST, -removed)):
                for age, sign in ((end, 1), (start, -1)):
                    if age and share:
                        self._marks.append(
                            (slot, cell_of(course.sex, row, int(age), past), past, sign * share, age % 1)
                        )

    def _add_walk(self, slot: int, course: Course, place: str) -> None:
        steps, pasts, moves = walk_of(course, place)
        ranges = len(self._steps), len(self._steps) + len(steps), len(self._moves), len(self._moves) + len(moves)
        self._walks.append((slot, len(pasts[0]), len(course.undated), *ranges, len(self._step_pasts)))
        events = course.events()
        for (start, end, _, removed), by_stage in zip(steps, pasts, strict=True):
            row, year = ANY_TYPE, min(int(start), MAX_AGE - 1)
            if start == end:
                event = next(events)
                row, removed = event.row, event.breast_removed * _has_breast(event.row)
            self._steps.append(
                (cell_of(course.sex, row, year), cell_of(course.sex, BREAST, year), end - start, removed)
            )
            self._step_pasts += by_stage
        self._moves += [(start, end, (ANY_TYPE - row) * YEARS, _has_breast(row)) for start, end, row in moves]

    def as_arrays(self) -> Histories:
        marks, events, steps = (
            np.array(rows, dtype=float).reshape(-1, width)
            for rows, width in ((self._marks, 5), (self._events, 5), (self._steps, 4))
        )
        return Histories(
            states=as_indices(self._states),
            log_weights=np.array(self._log_weights).reshape(-1, 2),
            marks=as_indices(marks[:, :3], 3),
            mark_values=marks[:, 3:].copy(),
            events=as_indices(events[:, :4], 4),
            event_removed=events[:, 4].copy(),
            walks=as_indices(self._walks, 8),
            steps=as_indices(steps[:, :2], 2),
            step_values=steps[:, 2:].copy(),
            step_pasts=as_indices(self._step_pasts),
            moves=as_indices(self._moves, 4),
            averages=as_indices(self._averages, 3),
        )
