"""What is fitted, under which priors, and how it is sampled."""

from typing import Annotated, Any, Literal, get_args

from pydantic import Field, field_validator

from mpc_core.cohort.people import OLDEST_AGE
from mpc_core.models.fit_settings import Settings
from mpc_core.models.info import Form
from mpc_core.support.formats import Record

Term = Literal["G", "S", "GxS", "D", "GxD", "SxD"]
Positive = Annotated[float, Field(gt=0)]

TERMS: tuple[Term, ...] = get_args(Term)
TERM_SETS: dict[str, tuple[Term, ...]] = {
    "M1": ("G", "S", "D"),
    "M2": ("G", "S", "GxS", "D"),
    "M3": ("G", "S", "D", "GxD"),
    "M4": ("G", "S", "GxS", "D", "GxD"),
    "M5": TERMS,
}


class Specification(Form):
    terms: tuple[Term, ...] = TERM_SETS["M4"]
    degree: int = Field(default=5, ge=1, le=20)
    frailty: bool = False
    max_age: float = Field(default=80.0, gt=0, le=OLDEST_AGE)
    max_cancers: int | None = Field(default=2, ge=1)
    allele_frequency: float = Field(default=0.0006, gt=0, lt=1)
    de_novo_rate: float = Field(default=0.00012, ge=0, lt=0.5)

    @field_validator("terms", mode="before")
    @classmethod
    def _read_terms(cls, value: Any) -> Any:
        if isinstance(value, str):
            value = TERM_SETS.get(value.strip().upper()) or [part.strip() for part in value.split(",") if part.strip()]
        if not isinstance(value, list | tuple):
            return value
        for term in value:
            if term not in TERMS:
                raise ValueError(f"{term!r} is not a term. Use M1 to M5, or any of {', '.join(TERMS)}.")
        return tuple(term for term in TERMS if term in value)

    @field_validator("ascertainment")
    @classmethod
    def _own_schemes(cls, value: str) -> str:
        if value in ("phenotypes", "prospective"):
            raise ValueError(f"“{value}” is only for the by-type model. Choose affected, carrier, paper or none.")
        return value

    @field_validator("max_cancers", mode="before")
    @classmethod
    def _read_all(cls, value: Any) -> Any:
        return None if value == "all" else value

    @property
    def gamma_names(self) -> tuple[str, ...]:
        return tuple(f"gamma{m}" for m in range(1, self.degree + 1))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return (*self.terms, *self.gamma_names, *(("phi",) if self.frailty else ()))


class Priors(Record):
    """Normal(0, beta_sd) for each coefficient and Gamma(shape, rate) for the rest. None is flat."""

    beta_sd: Positive | None = 100.0
    gamma_prior: tuple[Positive, Positive] | None = None
    phi_prior: tuple[Positive, Positive] = (0.01, 0.01)


class FitSettings(Settings):
    kind = "pooled"

    specification: Specification = Specification()
    priors: Priors = Priors()

    def short_chain(self) -> dict[str, int]:
        warmup, draws = (150, 500) if self.sampling.sampler == "nuts" else (1000, 5000)
        return {"chains": 1, "warmup": warmup, "draws": draws}
