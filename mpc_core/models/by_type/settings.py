"""What a by-type model holds, and how it is fitted."""

import math
from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from mpc_core.cohort.people import OLDEST_AGE
from mpc_core.models.by_type.parameters import (
    RESCALED,
    SECOND_EDITION_NAMES,
    TERMS,
    Term,
    curve_names,
    has_both_sexes,
    male_name,
)
from mpc_core.models.fit_settings import Settings
from mpc_core.models.info import Form
from mpc_core.population.registry import MAX_AGE, RATE_TYPES, Population, RateType
from mpc_core.support.formats import Record

ALLELE_FREQUENCY = 0.000143


class TreatmentShares(Record):
    """The chance of each treatment for a cancer whose own is not recorded. A fit sets them to its cohort's."""

    neither: float = Field(default=0.25, ge=0)
    radiotherapy: float = Field(default=0.25, ge=0)
    chemotherapy: float = Field(default=0.25, ge=0)
    both: float = Field(default=0.25, ge=0)

    @model_validator(mode="after")
    def _add_up(self) -> Self:
        if not math.isclose(sum(dict(self).values()), 1, abs_tol=1e-6):
            raise ValueError("The shares of the treatments must add up to 1.")
        return self


def _chosen(value: Any, choices: Sequence[str], noun: str) -> Any:
    """From a list, or from names with commas between them, in the order of `choices`."""
    if isinstance(value, str):
        value = [part.strip() for part in value.split(",") if part.strip()]
    if not isinstance(value, list | tuple):
        return value
    for name in value:
        if name not in choices:
            raise ValueError(f"{name!r} is not a {noun} of the by-type model. Use any of {', '.join(choices)}.")
    return tuple(name for name in choices if name in value)


class ByTypeSpecification(Form):
    """`types` are the only ones counted. A model with rate tables of its own has no `population`.

    A stored specification without an `edition` is of the first. A fit sets `edition` and `cohort_factor` itself.
    """

    edition: Literal[1, 2] = 1
    cohort_factor: bool = False
    terms: tuple[Term, ...] = ()
    evidence: Literal["published", "none"] = "published"
    types: tuple[RateType, ...] = RATE_TYPES
    population: Population | None = "us"
    treatment_shares: TreatmentShares = TreatmentShares()
    max_age: float = Field(default=MAX_AGE, gt=0, le=OLDEST_AGE)
    allele_frequency: float = Field(default=ALLELE_FREQUENCY, gt=0, lt=1)
    de_novo_rate: float = Field(default=2.145e-5, ge=0, lt=0.5)

    @field_validator("terms", mode="before")
    @classmethod
    def _read_terms(cls, value: Any) -> Any:
        return _chosen(value, TERMS, "term")

    @field_validator("types", mode="before")
    @classmethod
    def _read_types(cls, value: Any, others: ValidationInfo) -> Any:
        types = RATE_TYPES if value is None else _chosen(value, RATE_TYPES, "type")
        if not types:
            raise ValueError("Name at least one type.")
        if types != RATE_TYPES and others.data.get("evidence") == "published":
            raise ValueError(
                "The published evidence is on all types together. To count only some, use evidence “none”."
            )
        return types

    @field_validator("max_cancers", mode="before")
    @classmethod
    def _count_all(cls, value: Any) -> None:
        if value not in (None, "all"):
            raise ValueError("The by-type model counts all of a person's cancers.")

    @field_validator("de_novo_rate")
    @classmethod
    def _below_the_frequency(cls, value: float, others: ValidationInfo) -> float:
        if value >= (frequency := others.data.get("allele_frequency", 1)):
            raise ValueError(
                f"It must be below the allele frequency, {frequency:g}: their ratio is the share of carriers whose "
                "variant is new."
            )
        return value

    @model_validator(mode="after")
    def _registry_ages(self) -> Self:
        if self.population and self.max_age != MAX_AGE:
            raise ValueError(f"max_age: the by-type model's rates run to age {MAX_AGE}, which cannot be changed.")
        return self

    @property
    def parameter_names(self) -> tuple[str, ...]:
        effects = (*self.terms, "after_cancer")
        if self.population is None:
            return effects
        return (
            *effects,
            *(name for cancer in self.types for name in curve_names(cancer)),
            *(male_name(cancer) for cancer in self.types if has_both_sexes(cancer)),
            *(RESCALED if self.evidence == "published" else ()),
            *(SECOND_EDITION_NAMES if self.edition == 2 else ()),
            *(("cohort",) if self.cohort_factor else ()),
        )

    @property
    def frequency_is_given(self) -> bool:
        """The second edition fits the births of typical carriers, unless they follow from a frequency that was set."""
        return self.allele_frequency != ALLELE_FREQUENCY

    def in_a_refit(self) -> Self:
        """A refit starts from the newest evidence. Without evidence on TP53, it has the first edition's form."""
        is_published = self.evidence == "published"
        return self.model_copy(update={"edition": 2 if is_published else 1, "cohort_factor": is_published})


class ByTypeSettings(Settings):
    kind = "by_type"

    specification: ByTypeSpecification = ByTypeSpecification()

    def short_chain(self) -> dict[str, int]:
        return {"chains": 1, "warmup": 150, "draws": 500}
