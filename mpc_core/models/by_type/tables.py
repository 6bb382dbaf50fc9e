"""A user's own rate tables, from a file of point estimates. One with `classes` is of the second edition."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from mpc_core.cohort.lab import VARIANT_CLASSES, VariantClass
from mpc_core.cohort.people import OLDEST_AGE, SEXES, Sex
from mpc_core.models.by_type.clustering import FamilialFactors
from mpc_core.models.by_type.courses import Subtype
from mpc_core.models.by_type.heredity import Heredity
from mpc_core.models.by_type.parameters import TYPES, Term
from mpc_core.models.by_type.rates import Parameters, Rates, Survivors
from mpc_core.models.states import STATES, State
from mpc_core.population.registry import RATE_TYPES, RateType
from mpc_core.support.arrays import Floats
from mpc_core.support.formats import Record

_HIGHEST_RATE = 2.0  # above any real one, and below most that are given per 100,000 by mistake
_LEAST_RATIO, _HIGHEST_RATIO = 0.001, 1000
_HIGHEST_FAMILIAL_RATIO = 50  # above it, those without the familial factor would have a negative rate
_SECOND_EDITION_KEYS = ("after_breast", "undetected_share", "clustering", "subtypes")

Ratio = Annotated[float, Field(gt=0, le=_HIGHEST_RATIO, strict=True)]
ByYear = tuple[Annotated[float, Field(strict=True)], ...]


class AfterCancer(Record):
    noncarrier: Ratio | ByYear = 1.0
    carrier: Ratio


class AfterBreast(Record):
    noncarrier_floor: float = Field(default=0.0, ge=0, le=_HIGHEST_RATE)
    carrier: Ratio = 1.0


class Prevalence(Record):
    births: float = Field(gt=0, le=0.1)
    de_novo_share: float = Field(gt=0, lt=1)


def _require_keys(found: Any, wanted: tuple[str, ...], place: str) -> None:
    if missing := [name for name in wanted if name not in found]:
        raise ValueError(f"{place}.{missing[0]}: this table is missing.")
    if extra := [name for name in found if name not in wanted]:
        raise ValueError(f"{place}.{extra[0]}: this is not among the file's types or classes.")


class RateTables(Record):
    """Rates per person and year, for each year of age. `terms` are ratios, as `after_cancer`'s are."""

    max_age: int = Field(ge=1, le=OLDEST_AGE)
    types: tuple[RateType, ...] = Field(default=RATE_TYPES, min_length=1)
    after_cancer: AfterCancer
    terms: dict[Term, Ratio] = Field(default_factory=dict)
    mortality: dict[Sex, ByYear]
    rates: dict[Literal[State, "carrier"], dict[Sex, dict[RateType, ByYear]]]
    classes: dict[VariantClass, Prevalence] | None = None
    after_breast: AfterBreast = AfterBreast()
    undetected_share: float = Field(default=0.0, ge=0, le=1)
    clustering: dict[RateType, ByYear] = Field(default_factory=dict)
    subtypes: dict[Subtype, Ratio] = Field(default_factory=dict)

    def _require_yearly(self, values: ByYear, place: str, noun: str, least: float, most: float, unit: str = "") -> None:
        if len(values) != (years := self.max_age):
            raise ValueError(
                f"{place}: there are {len(values)} {noun}s. Give {years}, one for each age from 0 to {years - 1}."
            )
        for age, value in enumerate(values):
            if not least <= value <= most:
                raise ValueError(
                    f"{place}, age {age}: {value:g} is not a {noun}. Give it {unit}from {least:g} to {most:g}."
                )

    def _require_rates(self, rates: ByYear, place: str) -> None:
        self._require_yearly(rates, place, "rate", 0, _HIGHEST_RATE, "per person and year, ")

    @model_validator(mode="after")
    def _whole_rates(self) -> Self:
        _require_keys(self.mortality, SEXES, "mortality")
        if self.classes is None and "typical" in self.rates:
            raise ValueError("classes: this table is missing. Rates by class need each class's share of births.")
        _require_keys(self.rates, ("noncarrier", "carrier") if self.classes is None else STATES, "rates")
        for sex in SEXES:
            self._require_rates(self.mortality[sex], f"mortality.{sex}")
        for state, by_sex in self.rates.items():
            _require_keys(by_sex, SEXES, f"rates.{state}")
            for sex, by_type in by_sex.items():
                _require_keys(by_type, self.types, f"rates.{state}.{sex}")
                for cancer, rates in by_type.items():
                    self._require_rates(rates, f"rates.{state}.{sex}.{cancer}")
            if any(by_sex["female"].get("prostate", ())):
                raise ValueError(f"rates.{state}.female.prostate: these rates must all be 0.")
        return self

    @model_validator(mode="after")
    def _whole_ratios(self) -> Self:
        if isinstance(by_year := self.after_cancer.noncarrier, tuple):
            self._require_yearly(by_year, "after_cancer.noncarrier", "ratio", _LEAST_RATIO, _HIGHEST_RATIO)
        if self.classes is not None:
            _require_keys(self.classes, VARIANT_CLASSES, "classes")
        for key in _SECOND_EDITION_KEYS if self.classes is None else ():
            if getattr(self, key) != type(self).model_fields[key].get_default(call_default_factory=True):
                raise ValueError(f"{key}: this needs the table `classes`, with rates for each class.")
        for cancer, ratios in self.clustering.items():
            if cancer not in self.types:
                raise ValueError(f"clustering.{cancer}: this is not among the file's types.")
            self._require_yearly(ratios, f"clustering.{cancer}", "ratio", 1, _HIGHEST_FAMILIAL_RATIO)
        return self

    def _table(self, state: State, sex: int) -> Floats:
        """[each of `RATE_TYPES`, year]"""
        table = np.zeros((TYPES, self.max_age))
        for cancer, rates in self.rates[state if state in self.rates else "carrier"][SEXES[sex]].items():
            table[RATE_TYPES.index(cancer)] = rates
        return table

    def as_rates(self, names: tuple[str, ...], values: Floats) -> Rates:
        """`values` are the draws of the carriers' effects, [draw, each of `names`]."""
        fixed = {"after_breast": self.after_breast.carrier}
        fixed |= {f"subtype_{subtype}": ratio for subtype, ratio in self.subtypes.items()}
        logs = np.tile([math.log(ratio) for ratio in fixed.values()], (len(values), 1))
        return Rates(
            lambda state, sex: np.repeat(self._table(state, sex)[..., None], len(values), axis=-1),
            Parameters((*fixed, *names), np.hstack([logs, values])),
            Survivors(np.ones(self.max_age) * self.after_cancer.noncarrier, self.after_breast.noncarrier_floor),
            np.array([self.mortality[sex] for sex in SEXES]),
        )

    def as_heredity(self, draws: int) -> Heredity:
        classes = self.classes or {}
        noncarriers = np.array([self._table("noncarrier", sex) for sex in range(len(SEXES))])
        return Heredity(
            {name: np.full(draws, classes[name].births) for name in VARIANT_CLASSES},
            {name: classes[name].de_novo_share for name in VARIANT_CLASSES},
            self.undetected_share,
            FamilialFactors(noncarriers, {name: np.array(ratios) for name, ratios in self.clustering.items()}),
        )
