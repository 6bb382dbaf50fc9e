"""A memory of one person's next events, as their curve, periods and other test results all ask for the same ones."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Person

if TYPE_CHECKING:
    from mpc_core.models.interface import Model


class RememberedEvents:
    """Keeps each answer with the most end ages. One takes megabytes, so this is not for a whole family."""

    def __init__(self) -> None:
        self._known: dict[tuple[Model, Person, bool], tuple[Floats, Floats]] = {}

    def next_event(self, model: Model, person: Person, carrier: bool, end_ages: Floats) -> Floats:
        key = (model, replace(person, genotype=None), carrier)
        known_ages, known = self._known.get(key, (np.empty(0), np.empty(0)))
        same = np.abs(end_ages[:, None] - known_ages) < 1e-9
        if len(end_ages) and same.any(axis=1).all():
            return known if np.array_equal(end_ages, known_ages) else known[:, same.argmax(axis=1)]
        events = model.next_event(person, carrier, end_ages)
        if len(end_ages) > len(known_ages):
            self._known[key] = end_ages, events
        return events
