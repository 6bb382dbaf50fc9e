"""What was typed into the risk form, read as a person."""

import re
from typing import Any, NamedTuple

from mpc_core.errors import FieldError
from mpc_core.models.profile import Profile, age_problem

_NUMBER = re.compile(r"-?([0-9]+([.,][0-9]*)?|[.,][0-9]+)")
_RELATIVES_PRIOR = 0.5


class Entry(NamedTuple):
    """`problems` is by field. `profile` is None when one of them is about the person."""

    profile: Profile | None
    by_age: float | None
    problems: dict[str, str]


def typed_number(text: Any) -> Any:
    """The number in a text field, with either decimal mark. Anything else comes back as text, for its error message."""
    text = "" if text is None else str(text).strip()
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


def _prior(form: dict[str, Any], problems: dict[str, str]) -> float | None:
    if form["genotype"] != "unknown" or form["prior"] == "population":
        return None
    if form["prior"] == "relative":
        return _RELATIVES_PRIOR
    percent = typed_number(str(form["percent"] or "").strip().removesuffix("%"))
    if isinstance(percent, float) and 0 <= percent <= 100:
        return percent / 100
    problems["carrier_prior"] = "Enter a percentage from 0 to 100."
    return None


def read_entry(form: dict[str, Any]) -> Entry:
    problems: dict[str, str] = {}
    cancer_ages = tuple(map(typed_number, form["cancer_ages"][: int(form["cancers"])]))
    age, profile = typed_number(form["age"]), None
    try:
        profile = Profile(form["sex"], form["genotype"], age, cancer_ages, _prior(form, problems))
    except FieldError as error:
        problems |= error.fields
    if problems:
        return Entry(None, None, problems)

    if (by_age := typed_number(form["by_age"])) == "":
        return Entry(profile, None, {})
    problem = age_problem(by_age) or (None if by_age > age else f"Choose an age above {age:g}, or leave this blank.")
    return Entry(profile, None, {"by_age": problem}) if problem else Entry(profile, by_age, {})
