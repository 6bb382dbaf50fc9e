"""Who is shown surveillance, and what a guideline schedules. A schedule owes nothing to a model."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pydantic import TypeAdapter

from mpc_core.cohort.people import Family, Person, Sex
from mpc_core.counseling.assessment import Assessment
from mpc_core.errors import MPCError
from mpc_core.pedigree.criteria import criteria_of
from mpc_core.pedigree.descent import Descent
from mpc_core.pedigree.kinship import Kinship
from mpc_core.support.formats import Record
from mpc_core.support.resources import DATA

Basis = Literal["carrier", "mosaic", "classic", "classic_relative", "if_missed", "if_confirmed", "if_carrier"]

# After a test that found no harmful variant, the history must still give this chance of one for a schedule to show.
_WORTH_SHOWING = 0.1
_AFTER_MASTECTOMY = "After a bilateral mastectomy, ask the breast team whether this still applies"


class Check(Record):
    """One row of a schedule, from the age `start` until just `before` another.

    `sex` limits it to one sex, and a row to `consider` is one that the guideline leaves to judgement.
    """

    what: str
    how: str
    start: float = 0
    before: float | None = None
    sex: Sex | None = None
    breast: bool = False
    consider: bool = False


class Guideline(Record):
    name: str
    source: str
    schedule: tuple[Check, ...]


class Surveillance(NamedTuple):
    """`starts_next` begins at `next_age`, which is None once everything has begun."""

    guideline: Guideline
    due: list[Check]
    to_consider: list[Check]
    starts_next: list[Check]
    next_age: float | None


GUIDELINES = TypeAdapter(dict[str, Guideline]).validate_json((DATA / "surveillance.json").read_bytes())
DEFAULT_GUIDELINE = "genereviews"


def surveillance(key: str, sex: Sex | None, age: float, mastectomy_ages: Sequence[float] = ()) -> Surveillance:
    if key not in GUIDELINES:
        raise MPCError(f"There is no guideline {key!r}. Choose {' or '.join(GUIDELINES)}.")
    checks = [check for check in GUIDELINES[key].schedule if sex is None or check.sex in (None, sex)]
    if sum(done <= age for done in mastectomy_ages) == 2:  # the summaries do not say what remains
        kept = [check for check in checks if "mastectomy" not in check.what]
        checks = [check.model_copy(update={"how": _AFTER_MASTECTOMY}) if check.breast else check for check in kept]
    now = [check for check in checks if check.start <= age < (check.before or math.inf)]
    next_age = min((check.start for check in checks if check.start > age), default=None)
    return Surveillance(
        guideline=GUIDELINES[key],
        due=[check for check in now if not check.consider],
        to_consider=[check for check in now if check.consider],
        starts_next=[check for check in checks if check.start == next_age],
        next_age=next_age,
    )


def surveillance_basis(assessment: Assessment) -> Basis | None:
    """Why a carrier's surveillance is shown to this person. None where it is not.

    The class of a variant never changes it, and a low chance never overrides the classic criteria.
    """
    person = assessment.person
    if person.vital == "dead":
        return None
    if assessment.result == "carrier" or assessment.result == "mosaic":
        return assessment.result
    if classic := _classic_basis(person, Family("", assessment.question.people)):
        return classic
    if assessment.result == "unconfirmed":
        return "if_confirmed"
    if assessment.result == "untested":
        return "if_carrier"
    return "if_missed" if assessment.carrier_probability.median >= _WORTH_SHOWING else None


def _classic_basis(person: Person, family: Family) -> Basis | None:
    """For whoever meets the classic criteria and for blood relatives in that line, while it has no known variant."""
    kinship, descent = Kinship(family), Descent(family.people)
    patients = sorted((one for one in family.people if one.malignancies), key=lambda one: one.id != person.id)
    for patient in patients:
        for trio in criteria_of(patient, kinship).classic_trios:
            line = set.intersection(*(descent.blood_relatives([member]) for member in trio))
            if person.id in line and not _has_known_variant(line, descent):
                return "classic" if patient.id == person.id else "classic_relative"
    return None


def _has_known_variant(line: set[str], descent: Descent) -> bool:
    """One that came from a carrier who married in does not explain the line's cancers."""
    carriers = {carrier.id for carrier in descent.carriers}
    return bool((carriers & line) - descent.descendants(carriers - line))
