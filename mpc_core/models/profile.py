"""One person as a counselor describes them, without a pedigree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from mpc_core.cohort.lab import CALLS, TISSUES, VARIANT_CLASSES, LabResult, Tissue, VariantClass
from mpc_core.cohort.people import CANCER_NAMES, OLDEST_AGE, SEXES, TREATMENTS, Ancestry, Cancer, Person, Sex
from mpc_core.errors import FieldError, MPCError
from mpc_core.terms.variants import read_variant

TestResult = Literal["carrier", "noncarrier", "unknown", "vus", "mosaic"]
Problems = Iterator[tuple[str, str | None]]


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


def _variant_problem(text: Any) -> str | None:
    if not isinstance(text, str | None):
        return "Give the variant as text, such as c.743G>A."
    try:
        if text and text.strip():
            read_variant(text)
    except MPCError as error:
        return str(error)
    return None


@dataclass(frozen=True)
class Profile:
    """`cancer_ages` are cancers of unknown type. There is a mastectomy age for each breast, and it may lie ahead.

    `carrier_prior` is an untested person's chance of being a carrier before their own history is counted. With it,
    `variant` and `variant_class` are the family's. `variant` is text, and `allele_fraction` a share or a percentage.
    """

    sex: Sex
    genotype: TestResult
    age: float
    cancer_ages: tuple[float, ...] = ()
    carrier_prior: float | None = None
    cancers: tuple[Cancer, ...] = ()
    mastectomy_ages: tuple[float, ...] = ()
    variant: str | None = None
    variant_class: VariantClass | None = None
    allele_fraction: float | None = None
    tissue: Tissue | None = None
    family_variant_known: bool = True
    test_age: float | None = None
    ancestry: Ancestry | None = None

    def __post_init__(self) -> None:
        checks = (self._person_problems(), self._lab_problems(), self._cancer_problems(), self._mastectomy_problems())
        if problems := {place: problem for check in checks for place, problem in check if problem}:
            raise FieldError(problems)

    @staticmethod
    def cancer(kind: Any, age: Any, treatment: Any = None) -> Cancer:
        """From a user's input, which the profile then checks."""
        return Cancer(None if kind == "unknown" else kind, age, treatment=treatment)

    @property
    def lab_result(self) -> LabResult:
        fraction = self.allele_fraction
        return LabResult(
            None if self.genotype == "unknown" else self.genotype,
            read_variant(self.variant) if self.variant and self.variant.strip() else None,
            self.variant_class,
            fraction / 100 if fraction is not None and fraction > 1 else fraction,
            self.tissue,
            self.test_age,
        )

    @property
    def person(self) -> Person:
        cancers = (*self.cancers, *(Cancer(age=age) for age in self.cancer_ages))
        return Person(
            "",
            sex=self.sex,
            age=self.age,
            vital="alive",
            cancers=tuple(sorted(cancers, key=lambda cancer: cancer.age or 0)),
            mastectomy_ages=tuple(sorted(self.mastectomy_ages)),
            ancestry=self.ancestry,
        ).with_result(self.lab_result)

    def _person_problems(self) -> Problems:
        if self.sex not in SEXES:
            yield "sex", "Choose female or male."
        if self.genotype not in (*CALLS, "unknown"):
            yield "genotype", "Choose carrier, noncarrier, unknown, vus or mosaic."
        yield "age", age_problem(self.age)
        if self.ancestry not in (None, "south_brazil"):
            yield "ancestry", "The only ancestry that changes a result is south_brazil."
        if self.carrier_prior is None:
            return
        if self.genotype not in ("unknown", "vus"):
            yield "carrier_prior", "A prior applies only to an untested person (genotype unknown or vus)."
        elif not is_number(self.carrier_prior) or not 0 <= self.carrier_prior <= 1:
            yield "carrier_prior", "The prior must be a probability from 0 to 1."

    def _lab_problems(self) -> Problems:
        yield "variant", _variant_problem(self.variant)
        if self.variant_class not in (None, *VARIANT_CLASSES):
            yield "variant_class", f"{self.variant_class!r} is not a class. Choose from {', '.join(VARIANT_CLASSES)}."
        if self.tissue not in (None, *TISSUES):
            yield "tissue", f"Choose from {', '.join(TISSUES)}."
        if not isinstance(self.family_variant_known, bool):
            yield "family_variant_known", "Give true or false."
        if self.test_age is not None:
            is_ahead = not age_problem(self.test_age) and not age_problem(self.age) and self.test_age > self.age
            yield "test_age", "A test cannot come after the current age." if is_ahead else age_problem(self.test_age)
        if (fraction := self.allele_fraction) is not None:
            if self.genotype in ("unknown", "noncarrier"):
                yield "allele_fraction", "An allele fraction applies only to a result that found a variant."
            elif not is_number(fraction) or not 0 < fraction <= 100:
                yield "allele_fraction", "Give a share above 0 and below 1, or a percentage up to 100."
            elif fraction == 1:
                yield "allele_fraction", "1 could mean 1% or 100%. Give 0.01 or 100."
        if self.genotype == "unknown" and self.carrier_prior is None and (self.variant or self.variant_class):
            yield (
                "variant" if self.variant else "variant_class",
                "For an untested person this is the family's variant, so give their chance of carrying it too.",
            )

    def _cancer_age_problem(self, age: Any) -> str | None:
        if not age_problem(age) and not age_problem(self.age) and age > self.age:
            return f"A cancer cannot come after the current age, {self.age:g}."
        return age_problem(age)

    def _cancer_problems(self) -> Problems:
        for index, age in enumerate(self.cancer_ages):
            yield f"cancer_ages.{index}", self._cancer_age_problem(age)
        for index, cancer in enumerate(self.cancers):
            yield f"cancers.{index}.age", self._cancer_age_problem(cancer.age)
            if cancer.type not in tuple(CANCER_NAMES):
                known = ", ".join(kind or "unknown" for kind in CANCER_NAMES)
                yield f"cancers.{index}.type", f"{cancer.type!r} is not a cancer type. Choose from {known}."
            elif cancer.type == "prostate" and self.sex == "female":
                yield f"cancers.{index}.type", "A prostate cancer does not fit the sex, female."
            if cancer.treatment not in (None, *TREATMENTS):
                yield f"cancers.{index}.treatment", f"Choose from {', '.join(TREATMENTS)}."

    def _mastectomy_problems(self) -> Problems:
        for index, age in enumerate(self.mastectomy_ages):
            third = "There are at most two mastectomies, one for each breast." if index >= 2 else None
            yield f"mastectomy_ages.{index}", third or age_problem(age)
