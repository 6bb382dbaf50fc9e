"""What is fitted, under which priors, and how it is sampled."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from mpc_core.cohort.people import OLDEST_AGE
from mpc_core.errors import FieldError

Term = Literal["G", "S", "GxS", "D", "GxD", "SxD"]
Ascertainment = Literal["affected", "paper", "carrier", "none"]
Positive = Annotated[float, Field(gt=0)]

TERMS: tuple[Term, ...] = get_args(Term)
TERM_SETS: dict[str, tuple[Term, ...]] = {
    "M1": ("G", "S", "D"),
    "M2": ("G", "S", "GxS", "D"),
    "M3": ("G", "S", "D", "GxD"),
    "M4": ("G", "S", "GxS", "D", "GxD"),
    "M5": TERMS,
}


class Record(BaseModel):
    """A frozen, validated value that can be stored as JSON."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Specification(Record):
    """The model's form. `max_cancers` None counts every cancer."""

    terms: tuple[Term, ...] = TERM_SETS["M4"]
    degree: int = Field(default=5, ge=1, le=20)
    frailty: bool = False
    ascertainment: Ascertainment = "affected"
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

    @property
    def carrier_frequency(self) -> float:
        return self.allele_frequency * (2 - self.allele_frequency)


class Priors(Record):
    """Normal(0, beta_sd) for each coefficient and Gamma(shape, rate) for the rest. None is flat."""

    beta_sd: Positive | None = 100.0
    gamma_prior: tuple[Positive, Positive] | None = None
    phi_prior: tuple[Positive, Positive] = (0.01, 0.01)


class Sampling(Record):
    """`draws` and `warmup` are per chain; None takes the sampler's own default. The seed alone fixes the draws."""

    sampler: Literal["nuts", "gibbs"] = "nuts"
    chains: int = Field(default=4, ge=1, le=32)
    draws: int | None = Field(default=None, ge=10, le=200_000)
    warmup: int | None = Field(default=None, ge=50, le=200_000)
    seed: int = Field(default=1, ge=0, lt=2**63)


class FitSettings(Record):
    specification: Specification = Specification()
    priors: Priors = Priors()
    sampling: Sampling = Sampling()

    def replace(self, **options: Any) -> Self:
        """These settings with some changed, each named as in `Specification`, `Priors` or `Sampling`."""
        parts: dict[str, Any] = {}
        problems: dict[str, str] = {}
        for name, part in self:
            changes = {key: options.pop(key) for key in type(part).model_fields if key in options}
            try:
                parts[name] = type(part)(**{**dict(part), **changes})
            except ValidationError as error:
                problems |= FieldError.from_validation(error).fields
        problems |= dict.fromkeys(options, "There is no such setting.")
        if problems:
            raise FieldError(problems)
        return type(self)(**parts)
