"""What the routes accept and answer, and how much."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from mpc_core.cohort.people import Sex
from mpc_core.model.profile import TestResult
from mpc_core.model.risk import DEFAULT_YEARS

MOST_JSON_BYTES = 16_000
MOST_FILE_BYTES = 2_000_000
MOST_PEOPLE = 2_000
MOST_PERIODS = 20

Status = Literal["met", "not met", "cannot tell"]


class RiskRequest(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    sex: Sex = Field(description="At birth.")
    genotype: TestResult
    age: float = Field(description="Current age in years.")
    cancer_ages: list[float] | None = Field(None, max_length=20, description="The age at each earlier primary cancer.")
    years: list[float] | None = Field(
        None, min_length=1, max_length=MOST_PERIODS, description=f"The periods. Default: {list(DEFAULT_YEARS)}."
    )
    carrier_prior: float | None = Field(None, description="For genotype unknown. Default: the population's.")
    model: str | None = Field(None, description="A name from /api/v1/models. Or else the default model.")


class Estimate(BaseModel):
    """A posterior median with its 95% credible interval, as probabilities."""

    median: float
    lower: float
    upper: float


class Risk(BaseModel):
    """The chance of the next cancer within `years`. Where the model has no number: nulls and a `reason`."""

    years: float
    median: float | None
    lower: float | None
    upper: float | None
    reason: str | None = None
    up_to_max_age: "Risk | None" = Field(None, description="For a period that is too long: the part that is covered.")


class _Result(BaseModel):
    warnings: list[str] = Field(description="Show these to whoever reads the numbers.")


class _ModelResult(_Result):
    model: str
    provenance: str


class RiskResult(_ModelResult):
    risks: list[Risk]
    carrier_probability: Estimate | None = Field(None, description="For genotype unknown.")


class PersonResult(BaseModel):
    family: str
    id: str
    carrier_probability: Estimate
    risks: list[Risk] = Field(description="Empty for someone who has died.")
    classic: Status
    chompret: Status
    classic_explanation: str
    chompret_explanation: str


class FamilyResult(_ModelResult):
    simulated: bool = Field(description="The file is marked as invented or simulated.")
    people: list[PersonResult]


class ListedModel(BaseModel):
    name: str
    default: bool
    simulated: bool = Field(description="Fitted to simulated families: not for counseling.")
    provenance: str


class ModelsResult(_Result):
    models: list[ListedModel]


class Health(BaseModel):
    status: Literal["ok", "degraded"]
    warnings: list[str] = Field([], description="What is wrong, when the status is degraded.")


class Error(BaseModel):
    error: str
