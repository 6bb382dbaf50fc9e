"""The JSON that the command prints and the routes return. The OpenAPI description is made from these."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from mpc_core.cohort.lab import VariantClass
from mpc_core.estimates import Estimate
from mpc_core.models.states import CauseName
from mpc_core.models.states import Result as LabOutcome
from mpc_core.pedigree.criteria import Status


class Shape(BaseModel):
    """A key with a default is left out of the JSON unless it was set."""

    model_config = ConfigDict(extra="forbid")


class Risk(Shape):
    """The chance of the next cancer within `years`. Where the model has no number: nulls and a `reason`.

    Every estimate is a posterior median with its 95% credible interval, as probabilities.
    """

    years: int | float = Field(description="The length of the period, counted from the person's last age.")
    median: float | None
    lower: float | None
    upper: float | None
    reason: str | None = Field(default=None, description="Why the model has no number.")
    up_to_max_age: "Risk | None" = Field(default=None, description="For a period that is too long: the covered part.")
    by_type: dict[str, Estimate] | None = Field(
        default=None, description="By-type models: the chance that the next event is a cancer of each type."
    )
    death: Estimate | None = Field(
        default=None, description="By-type models: the chance that the next event is death from another cause."
    )
    ever: dict[str, Estimate] | None = Field(
        default=None,
        description="By-type models: the chance of at least one cancer of each type in the period, for someone who "
        "survives any other cancer. It is an upper limit.",
    )


class Answer(Shape):
    """What is said of one person, alone or in a family."""

    result: LabOutcome = Field(description="What the lab's report amounts to. A finding in a tumour alone is untested.")
    headline: str = Field(description="The sentences with which the pages and the report open.")
    meaning: list[str] = Field(description="What the result does and does not show.")
    cautions: list[str] = Field(description="Show these beside this person's numbers.")
    risks: list[Risk] = Field(
        description="Empty for someone who has died. Where `if_carrier` is given, these are an average over the two "
        "cases, which is not what to tell the person; an unconfirmed result has nulls and a reason."
    )
    if_carrier: list[Risk] | None = Field(default=None, description="Where it is in doubt: the risks as a carrier.")
    if_not: list[Risk] | None = Field(default=None, description="With `if_carrier`: the risks as a non-carrier.")
    as_typical: list[Risk] | None = Field(
        default=None, description="For a variant of a milder class: a carrier's risks with a typical one."
    )
    upper_limit: bool = Field(default=False, description="True for a mosaic and for their untested descendants.")
    variant: str | None = Field(default=None, description="The person's or the family's, as it was understood.")
    variant_class: VariantClass | None = Field(default=None, description="The class behind a carrier's figures.")
    class_is_assumed: bool = Field(default=False, description="True where no variant was given.")
    by_cause: dict[CauseName, Estimate] | None = Field(
        default=None, description="The chance of each cause. Draw by draw, they add up to `carrier_probability`."
    )


class Result(Shape):
    warnings: list[str] = Field(description="Show these to whoever reads the numbers.")


class ModelResult(Result):
    model: str = Field(description="The model's name.")
    edition: str = Field(description="The kind of model and its edition.")
    provenance: str = Field(description="What the model was fitted to.")
    limits: list[str] = Field(description="What the model rests on and leaves out, a sentence each.")


class RiskResult(Answer, ModelResult):
    carrier_probability: Estimate | None = Field(
        default=None, description="For someone untested, an uncertain variant or an uninformative negative."
    )


class PersonResult(Answer):
    family: str = Field(description="The family's ID.")
    id: str = Field(description="The person's ID.")
    carrier_probability: Estimate = Field(description="Their chance of carrying a TP53 variant.")
    clustering: float | None = Field(
        default=None, description="How many times likelier other familial causes make this family's histories."
    )
    classic: Status = Field(description="Whether they meet the classic criteria.")
    chompret: Status = Field(description="Whether they meet the Chompret criteria of 2015.")
    classic_explanation: str = Field(description="Which relatives decide that, or what is still to be asked.")
    chompret_explanation: str = Field(description="The same for the Chompret criteria.")


class Relative(Shape):
    family: str
    id: str


class FamilyResult(ModelResult):
    simulated: bool = Field(description="The file is marked as invented or simulated.")
    people: list[PersonResult]
    test_next: list[Relative] = Field(description="Whom to test, in order within each family.")


class ListedModel(Shape):
    name: str
    default: bool = Field(description="True for the model that answers when none is named.")
    edition: str
    simulated: bool = Field(description="Fitted to simulated families: not for counseling.")
    provenance: str


class ModelsResult(Result):
    models: list[ListedModel]


class Parameter(Shape):
    median: float
    sd: float
    lower: float
    upper: float
    rhat: float | None
    ess: float | None


class ParametersResult(ModelResult):
    parameters: dict[str, Parameter]
    divergences: int | None
    converged: bool | None
    sampling_seconds: float | None


class Health(Shape):
    status: Literal["ok", "degraded"]
    warnings: list[str] = Field(default=[], description="What is wrong, when the status is degraded.")


class Error(Shape):
    error: str = Field(description="The cause, and its place in the input.")
