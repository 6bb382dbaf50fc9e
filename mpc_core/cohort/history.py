"""The rules that turn a person's record, gaps included, into the follow-up that the model sees."""

import math
from typing import NamedTuple

from mpc_core.cohort.people import Family, Person, Sex


class History(NamedTuple):
    """Follow-up from birth to `end`, with cancers at the ages `dated` and `undated` more at some time within it.

    `stopped` says that the last cancer ends the follow-up, so nothing is known of the time after it.
    """

    end: float
    dated: tuple[float, ...] = ()
    undated: int = 0
    stopped: bool = False


def last_age(person: Person) -> float | None:
    """The age at last contact, or at the last diagnosis if that is later. None when there is no age at all."""
    ages = [cancer.age for cancer in person.malignancies if cancer.age is not None]
    if person.age is not None:
        ages.append(person.age)
    return max(ages, default=None)


def history_of(person: Person, max_age: float = math.inf, max_cancers: int | None = None) -> History:
    """Follow-up, cut at `max_age` and at cancer number `max_cancers`. Dated cancers are counted before undated ones."""
    if not person.cancers:
        return History(min(person.age or 0.0, max_age))
    end = min(last_age(person) or 0.0, max_age)
    ages = [cancer.age for cancer in person.malignancies]
    dated = sorted(age for age in ages if age is not None and age <= max_age)
    undated = ages.count(None) if end > 0 else 0
    if max_cancers is None or len(dated) + undated < max_cancers:
        return History(end, tuple(dated), undated)
    dated = dated[:max_cancers]
    undated = max_cancers - len(dated)
    return History(end if undated else dated[-1], tuple(dated), undated, stopped=True)


def sexes_of(family: Family) -> dict[str, Sex | None]:
    """Each person's sex: as recorded, else from their role as a parent, else from an identical twin."""
    fathers = {person.father for person in family.people}
    mothers = {person.mother for person in family.people}
    sexes: dict[str, Sex | None] = {
        person.id: person.sex or ("male" if person.id in fathers else "female" if person.id in mothers else None)
        for person in family.people
    }
    twins = {person.twin: sexes[person.id] for person in family.people if person.twin and sexes[person.id]}
    return {person.id: sexes[person.id] or twins.get(person.twin or "") for person in family.people}
