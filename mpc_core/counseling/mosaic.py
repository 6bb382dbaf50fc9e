"""A family in which someone is mosaic. The variant arose in that person, in only some of their cells.

For the relatives above and beside, the mosaic is untested, and so is any descendant who was found to have inherited
the variant. For everyone else the mosaic is a carrier without parents, which gives their descendants upper limits.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Family, Person
from mpc_core.models.causes import Weighed
from mpc_core.models.interface import Model
from mpc_core.models.posterior import Posterior
from mpc_core.models.states import is_mosaic
from mpc_core.pedigree.descent import Descent, reached
from mpc_core.support.arrays import Floats


def mosaic_line(people: Sequence[Person]) -> set[str]:
    """The IDs of the mosaics and of their descendants."""
    mosaics = [person.id for person in people if is_mosaic(person)]
    return Descent(people).descendants(mosaics) if mosaics else set()


def above_and_beside(people: Sequence[Person]) -> set[str]:
    """The IDs of those who are linked to a mosaic's parents other than through the mosaic's line."""
    if not (line := mosaic_line(people)):
        return set()
    descent = Descent(people)
    parents = {parent for person in people if is_mosaic(person) for parent in descent.parents(person.id)}
    return set(reached(parents - line, lambda name: {*descent.parents(name), *descent.children[name]} - line))


def _as_founding_carrier(person: Person) -> Person:
    lab = person.lab_result
    carrier = person.with_result(LabResult("carrier", lab.variant, lab.chosen_class))
    return replace(carrier, father=None, mother=None, twin=None)


class WithMosaic(Posterior):
    def __init__(self, model: Model, family: Family) -> None:
        line, above = mosaic_line(family.people), above_and_beside(family.people)
        founding = tuple(_as_founding_carrier(one) if is_mosaic(one) else one for one in family.people)
        inherited = {one.id for one in family.people if one.id in line and one.genotype == "carrier"}
        hidden = tuple(replace(one, genotype=None) if one.id in inherited else one for one in family.people)
        self._below, self._above = (model.given_family(replace(family, people=one)) for one in (founding, hidden))
        self._is_above = np.array([person.id in above for person in family.people])
        by_cause = {
            cause: np.where(self._is_above, self._above.by_cause.get(cause, 0), self._below.by_cause.get(cause, 0))
            for cause in self._above.by_cause | self._below.by_cause
        }
        super().__init__(model, family, Weighed(by_cause, self._above.loglik), self._above.log_clustering)

    def _of(self, place: int) -> Posterior:
        return self._above if self._is_above[place] else self._below

    def of_one(self, place: int, alone: Family) -> Posterior | None:
        return self._of(place).of_one(place, alone)

    def next_event(self, place: int, end_ages: Floats) -> Floats:
        return self._of(place).next_event(place, end_ages)

    def ever(self, place: int, end_ages: Floats, types: Collection[str] | None = None) -> Floats:
        return self._of(place).ever(place, end_ages, types)
