"""One person as a counselor describes them, without a pedigree."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from mpc_core.cohort.people import OLDEST_AGE, Sex
from mpc_core.errors import FieldError

TestResult = Literal["carrier", "noncarrier", "unknown"]


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and -math.inf < float(value) < math.inf


def age_problem(value: Any) -> str | None:
    """Why this is not an age, if it is not."""
    if value is None or value == "":
        return "Enter an age."
    if not is_number(value):
        return "Enter the age as a number of years."
    if not 0 <= value <= OLDEST_AGE:
        return f"An age must be between 0 and {OLDEST_AGE}."
    return None


@dataclass(frozen=True)
class Profile:
    """`carrier_prior` is an untested person's chance of being a carrier before their own history is counted."""

    sex: Sex
    genotype: TestResult
    age: float
    cancer_ages: tuple[float, ...] = ()
    carrier_prior: float | None = None

    def __post_init__(self) -> None:
        problems: dict[str, str] = {}
        if self.sex not in ("female", "male"):
            problems["sex"] = "Choose female or male."
        if self.genotype not in ("carrier", "noncarrier", "unknown"):
            problems["genotype"] = "Choose carrier, noncarrier or unknown."
        if problem := age_problem(self.age):
            problems["age"] = problem
        for index, cancer_age in enumerate(self.cancer_ages):
            if problem := age_problem(cancer_age):
                problems[f"cancer_ages.{index}"] = problem
            elif "age" not in problems and cancer_age > self.age:
                problems[f"cancer_ages.{index}"] = f"A cancer cannot come after the current age, {self.age:g}."
        if self.carrier_prior is not None:
            if self.genotype != "unknown":
                problems["carrier_prior"] = "A prior applies only to an untested person (genotype unknown)."
            elif not is_number(self.carrier_prior) or not 0 <= self.carrier_prior <= 1:
                problems["carrier_prior"] = "The prior must be a probability from 0 to 1."
        if problems:
            raise FieldError(problems)
