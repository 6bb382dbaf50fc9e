"""Many lives at once, drawn from a model's median rates, with its other familial causes among non-carriers."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mpc_core.cohort.people import SEXES, Cancer, Family, Person, Sex
from mpc_core.models.interface import Model
from mpc_core.models.states import State
from mpc_core.support.arrays import Floats

Whole = NDArray[np.intp]
CARRIER_STATES: tuple[State, ...] = ("typical", "reduced", "r337h")
_NO_CANCER, _AFTER_CANCER, _AFTER_BREAST = 0, 1, 2
_PASTS = ((), (Cancer("other", 0),), (Cancer("breast", 0),))


class Diagnoses(NamedTuple):
    """A row for each cancer, each person's in order of age. `kind` is a place in the model's `types`."""

    person: Whole
    age: Floats
    kind: Whole


def group_of(male: NDArray[np.bool_], carrier: NDArray[np.bool_], state: Whole, factors: Whole) -> Whole:
    """People of one group share their rates. A carrier's follow from `state`, a place in `CARRIER_STATES`.

    A non-carrier's follow from `factors`, which has a bit for each other familial cause that the person has.
    """
    return 2 * np.where(carrier, state, len(CARRIER_STATES) + factors) + male


def _yearly_rates(model: Model, familial: Mapping[str, Floats], years: Floats) -> Floats:
    """[group, past, year of age, type]"""

    def rates_of(sex: Sex, state: State) -> Floats:
        people = [Person("", sex=sex, age=years[-1], cancers=past) for past in _PASTS]
        return np.median(model.expected_cancers(people, state, years).sum(axis=1), axis=-1)

    noncarriers = np.tile([rates_of(sex, "noncarrier") for sex in SEXES], (2 ** len(familial), 1, 1, 1))
    factors = np.arange(len(noncarriers)) // 2
    # Survivors' rates are the registry's, which already include the familial causes that survivors have.
    for bit, (kind, multipliers) in enumerate(familial.items()):
        noncarriers[:, _NO_CANCER, :, model.types.index(kind)] *= multipliers[factors >> bit & 1]
    return np.concatenate([[rates_of(sex, state) for state in CARRIER_STATES for sex in SEXES], noncarriers])


def _death_hazards(model: Model, years: Floats) -> Floats:
    """From birth to each age, [sex, age]: each year's hazard of any event, times death's share of its events."""
    hazards = np.zeros((len(SEXES), len(years)))
    for hazard, sex in zip(hazards, SEXES if model.scope.counts_death else (), strict=False):
        events = model.thinned(1).next_event(Person("", sex=sex, age=0), "noncarrier", years)[..., 0]
        any_event = events.sum(axis=0)
        share = np.diff(events[-1]) / np.maximum(np.diff(any_event), 1e-300)
        hazard[1:] = np.cumsum(share * -np.diff(np.log1p(-any_event)))
    return hazards


class Lives:
    """Rates change after a first cancer and after a breast cancer. Nobody has surgery, and no cancer kills."""

    def __init__(self, model: Model, random: np.random.Generator) -> None:
        self._random, self._years = random, np.arange(int(model.spec.max_age) + 1.0)
        familial = model.causes(Family("", ())).familial or {}
        self.factors, self._rates = len(familial), _yearly_rates(model, familial, self._years)
        self._hazards = np.pad(self._rates.sum(axis=-1).cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))
        self._breast = model.types.index("breast")
        self._deaths = _death_hazards(model, self._years)

    def follow_up(self, male: NDArray[np.bool_], ages: Floats) -> Floats:
        """To these ages, or to an earlier death from other causes."""
        waits = self._random.exponential(size=ages.shape)
        deaths = np.where(male, *(np.interp(waits, hazard, self._years) for hazard in self._deaths[::-1]))
        return np.clip(ages, 0, deaths)

    def _hazard_by(self, group: Whole, past: Whole | int, ages: Floats) -> Floats:
        year = np.minimum(ages, self._years[-2]).astype(np.intp)
        by_its_start, by_its_end = self._hazards[group, past, year], self._hazards[group, past, year + 1]
        return by_its_start + (ages - year) * (by_its_end - by_its_start)

    def _age_at(self, group: Whole, past: Whole, hazards: Floats) -> Floats:
        year = (self._hazards[group, past, 1:-1] <= hazards[:, None]).sum(axis=1)
        by_its_start, by_its_end = self._hazards[group, past, year], self._hazards[group, past, year + 1]
        return year + (hazards - by_its_start) / (by_its_end - by_its_start)

    def chance_of_cancer(self, group: Whole, ages: Floats) -> Floats:
        return -np.expm1(-self._hazard_by(group, _NO_CANCER, ages))

    def cancers(self, group: Whole, ends: Floats, first_by: Floats | None = None) -> Diagnoses:
        """With `first_by`, given that each person has a cancer by that age."""
        chances = 1.0 if first_by is None else self.chance_of_cancer(group, first_by)
        hazards = -np.log1p(-chances * self._random.random(len(group)))
        people, past, rounds = np.arange(len(group)), np.full(len(group), _NO_CANCER), []
        while len(people):
            in_time = hazards < self._hazard_by(group[people], past, ends[people])
            people, past, hazards = people[in_time], past[in_time], hazards[in_time]
            ages = self._age_at(group[people], past, hazards)
            shares = self._rates[group[people], past, ages.astype(int)].cumsum(axis=1)
            kinds = (shares < self._random.random((len(people), 1)) * shares[:, -1:]).sum(axis=1)
            rounds.append((people, ages, kinds))
            past = np.maximum(past, np.where(kinds == self._breast, _AFTER_BREAST, _AFTER_CANCER))
            hazards = self._hazard_by(group[people], past, ages) + self._random.exponential(size=len(people))
        return Diagnoses(*map(np.concatenate, zip(*rounds, strict=True)))
