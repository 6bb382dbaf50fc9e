"""What the routes accept, and how much."""

from pydantic import BaseModel, ConfigDict, Field

from mpc_core.cohort.people import Sex
from mpc_core.models.profile import Profile, TestResult
from mpc_core.models.risks import DEFAULT_YEARS

MOST_JSON_BYTES = 16_000
MOST_FILE_BYTES = 2_000_000
MOST_PEOPLE = 2_000
MOST_ROWS = 5 * MOST_PEOPLE  # a person may have a row for each cancer
MOST_PERIODS = 20


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class EarlierCancer(_Strict):
    type: str = Field(description="A type of the cohort file, such as breast or osteosarcoma; or unknown.")
    age: float
    treatment: str | None = Field(None, description="radiotherapy, chemotherapy, both or neither.")


class RiskRequest(_Strict):
    sex: Sex = Field(description="At birth.")
    genotype: TestResult
    age: float = Field(description="Current age in years.")
    cancer_ages: list[float] | None = Field(None, max_length=20, description="Earlier cancers of unknown type.")
    cancers: list[EarlierCancer] | None = Field(None, max_length=20, description="Earlier cancers, with their types.")
    mastectomy_ages: list[float] | None = Field(None, max_length=20, description="One for each breast; may lie ahead.")
    years: list[float] | None = Field(
        None, min_length=1, max_length=MOST_PERIODS, description=f"The periods. Default: {list(DEFAULT_YEARS)}."
    )
    carrier_prior: float | None = Field(None, description="For genotype unknown. Default: the population's.")
    model: str | None = Field(None, description="A name from /api/v1/models. Or else the default model.")
    population: str | None = Field(None, description="The registry of a by-type model: us (default) or england.")

    def profile(self) -> Profile:
        cancers = tuple(Profile.cancer(one.type, one.age, one.treatment) for one in self.cancers or ())
        ages, mastectomies = tuple(self.cancer_ages or ()), tuple(self.mastectomy_ages or ())
        return Profile(self.sex, self.genotype, self.age, ages, self.carrier_prior, cancers, mastectomies)
