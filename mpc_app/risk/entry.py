"""What was typed into the risk form, read as a person and the ages that are asked about."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mpc_app.components.cancer_type import TypeRead, read_type
from mpc_app.presenting.typed import typed_number
from mpc_core.cohort.people import Cancer
from mpc_core.errors import FieldError
from mpc_core.models.profile import Profile, age_problem, is_number

Form = Mapping[str, Any]
USUAL_BY_AGE = 70.0
_RELATIVES_PRIOR = 0.5
_NOT_NEW = "A recurrence or metastasis is not a new cancer. Remove this one."


class Entry(NamedTuple):
    """`problems` is by field, and `type_notes` by cancer. `profile` is None when a problem is about the person."""

    profile: Profile | None
    by_age: float | None
    problems: dict[str, str]
    type_notes: list[str | None]


def _prior(form: Form, problems: dict[str, str]) -> float | None:
    if form["genotype"] != "unknown" or form["prior"] == "population":
        return None
    if form["prior"] == "relative":
        return _RELATIVES_PRIOR
    percent = typed_number(str(form["percent"] or "").strip().removesuffix("%"))
    if isinstance(percent, float) and 0 <= percent <= 100:
        return percent / 100
    problems["carrier_prior"] = "Enter a percentage from 0 to 100."
    return None


def _may_be_its_primary(cancer: Cancer, spread: Cancer) -> bool:
    not_later = is_number(cancer.age) and is_number(spread.age) and (cancer.age or 0) <= (spread.age or 0)
    alike = cancer.type == spread.type or None in (cancer.type, spread.type)
    return cancer is not spread and cancer.type != "benign" and not_later and alike


def _cancers(form: Form, types: list[TypeRead], with_treatment: bool, problems: dict[str, str]) -> tuple[Cancer, ...]:
    cancers = tuple(
        Cancer(read.type, typed_number(age), read.name, (treatment or None) if with_treatment else None)
        for read, age, treatment in zip(types, form["cancer_ages"], form["cancer_treatments"], strict=True)
    )
    for index, (read, cancer) in enumerate(zip(types, cancers, strict=True)):
        if read.problem:
            problems[f"cancers.{index}.type"] = read.problem
        elif read.spread_only and any(_may_be_its_primary(other, cancer) for other in cancers):
            problems[f"cancers.{index}.type"] = _NOT_NEW
    return cancers


def _mastectomy_ages(form: Form) -> tuple[Any, ...]:
    if form["sex"] != "female" or form["mastectomy"] == "none":
        return ()
    first, second = typed_number(form["mastectomy_first"]), typed_number(form["mastectomy_second"])
    if form["mastectomy"] == "one" or first == second == "":
        return (first,)
    return (first, first if second == "" else second)


def _by_age(form: Form, age: float, problems: dict[str, str]) -> float | None:
    if (by_age := typed_number(form["by_age"])) == "":
        return USUAL_BY_AGE if age < USUAL_BY_AGE else None
    if (problem := age_problem(by_age)) or by_age <= age:
        problems["by_age"] = problem or f"Choose an age above {age:g}, or leave this blank."
        return None
    return by_age


def read_entry(form: Form, with_treatment: bool) -> Entry:
    """A field that is hidden is not read."""
    problems: dict[str, str] = {}
    types = [read_type(text) for text in form["cancer_types"]]
    profile = None
    try:
        profile = Profile(
            form["sex"],
            form["genotype"],
            typed_number(form["age"]),
            carrier_prior=_prior(form, problems),
            cancers=_cancers(form, types, with_treatment, problems),
            mastectomy_ages=_mastectomy_ages(form),
        )
    except FieldError as error:
        problems |= error.fields
    notes = [None if f"cancers.{index}.type" in problems else read.note for index, read in enumerate(types)]
    if profile is None or problems:
        return Entry(None, None, problems, notes)
    return Entry(profile, _by_age(form, profile.age, problems), problems, notes)
