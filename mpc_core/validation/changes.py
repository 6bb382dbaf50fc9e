"""What a clinic's families changed in the model that they updated."""

from typing import NamedTuple

import numpy as np

from mpc_core.cohort.people import SEXES, Person, Sex
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.risks import curve_ages

BY_AGE = 70
_LEAST_CHANGE = 0.005
_LEAST_SHARE_OF_INTERVAL = 0.125  # about half a standard deviation, and several times the sampler's own error


class Change(NamedTuple):
    """A carrier's chance that their first cancer is of this type and comes by `BY_AGE`, without death."""

    sex: Sex
    type: str
    before: Estimate
    after: Estimate

    @property
    def shift(self) -> float:
        return self.after.median - self.before.median

    @property
    def is_notable(self) -> bool:
        return abs(self.shift) >= max(_LEAST_CHANGE, _LEAST_SHARE_OF_INTERVAL * (self.before.upper - self.before.lower))


def first_cancer_by_type(model: Model, sex: Sex) -> dict[str, Curve]:
    """A carrier's curves from birth, without death, for each type that this sex can have."""
    ages = curve_ages(0, model.spec.max_age)
    events = model.next_event(Person("", sex=sex, age=0), "typical", ages, with_death=False)
    return {name: Curve.of(ages, draws) for name, draws in zip(model.types, events, strict=False) if draws.any()}


def changes_between(before: Model, after: Model) -> list[Change]:
    """The largest first."""
    found = []
    for sex in SEXES:
        then, now = first_cancer_by_type(before, sex), first_cancer_by_type(after, sex)
        for name in [name for name in now if name in then]:
            at = int(np.searchsorted(now[name].ages, BY_AGE))
            found.append(Change(sex, name, then[name].at(at), now[name].at(at)))
    return sorted(found, key=lambda change: -abs(change.shift))
