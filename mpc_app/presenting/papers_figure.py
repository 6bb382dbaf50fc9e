"""The paper's figure for the same person, in one line, with the reason where it is far from the chosen model's."""

from functools import cache

from mpc_app.presenting import wording
from mpc_app.presenting.by_type import likeliest_first
from mpc_app.presenting.tables import risk_within
from mpc_core.cohort.people import CANCER_NAMES
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.loading import PAPERS_MODEL, load_model
from mpc_core.models.profile import Profile
from mpc_core.models.risks import Risk

_PAPER = "The paper's model (Shin 2018)"
_TYPE_NAMES: dict[str | None, str] = {kind: name for kind, name in CANCER_NAMES.items()}  # noqa: C416 (widens the keys)
_DEATH_WORTH_NAMING = 0.05


@cache
def papers_model() -> Model:
    return load_model(PAPERS_MODEL)


def far_apart(one: float | None, other: float | None) -> bool:
    """By ten points, or by two points and half as much again."""
    low, high = sorted([one or 0.0, other or 0.0])
    return high - low >= 0.1 or (high - low >= 0.02 and high >= 1.5 * low)


def _carrier_chances(ours: Assessment, theirs: Assessment) -> str | None:
    here, there = ours.carrier_probability.median, theirs.carrier_probability.median
    if not far_apart(here, there):
        return None
    chances = f"puts the chance of being a carrier at {wording.percent(there)}, against {wording.percent(here)} here."
    return f"It counts all cancer types alike, and {chances}" if ours.model.types else f"It {chances}"


def _agree_without_history(ours: Assessment, years: float) -> bool:
    """Whether the models are close for someone of this sex, age and likelier result who has had no cancer."""
    if ours.sex is None or ours.age is None:
        return False
    well = Profile(ours.sex, "carrier" if ours.carrier_probability.median >= 0.5 else "noncarrier", ours.age)
    here, there = (assess(model, well, [years]).risks[0].median for model in (ours.model, papers_model()))
    return not far_apart(here, there)


def _why_risks_differ(ours: Assessment, here: Risk, higher_there: bool) -> str:
    """Each reason is given only where it pushes the figures apart in the direction that they lie."""
    model, end_age = ours.model, (ours.age or 0) + here.years
    operated = model.counts_mastectomy and any(age < end_age for age in ours.person.mastectomy_ages)
    if higher_there and operated and ours.sex == "female":
        return "It ignores mastectomy."
    if ours.person.malignancies and not operated and _agree_without_history(ours, here.years):
        return f"It raises the risk {'more' if higher_there else 'less'} after an earlier cancer."
    if not model.types:
        return "The two models were fitted to different families."
    if ours.carrier_probability.median < 0.5 and model.population:
        return "Its non-carriers' rates come from the study's families, and this model's from a cancer registry."
    if higher_there and here.death and here.death.median >= _DEATH_WORTH_NAMING:
        return "It leaves out death from other causes, and has one age curve for all cancers."
    reason = "It rests on one cohort, and has one age curve for all cancers"
    likeliest = likeliest_first(here)[0]
    if higher_there or likeliest == "other":
        return f"{reason}; this model has one for each type."
    return f"{reason}; this model has one for {_TYPE_NAMES.get(likeliest, likeliest)}, the likeliest type at this age."


def has_papers_figure(model: Model) -> bool:
    """Every model has it beside its own, but the paper's."""
    return not model.info.reconstructed


def papers_figure(assessment: Assessment) -> str | None:
    """None where there is no risk to compare, or where the chosen model is the paper's."""
    if not assessment.periods or not has_papers_figure(assessment.model):
        return None
    try:
        theirs = assessment.under(papers_model())
    except MPCError:
        return f"{_PAPER} has no figure, as this history cannot occur under it."
    if theirs.why_no_risk:
        return f"{_PAPER} has no figure. {theirs.why_no_risk.replace('This model', 'It')}"

    years = min(assessment.periods[0].years, theirs.periods[0].years)
    here, there = risk_within(assessment, years), risk_within(theirs, years)
    assert here.estimate and there.estimate
    line = f"{_PAPER} gives {wording.percent_with_range(there.estimate)} within {wording.period(years)}"
    parts = [f"{line}, against {wording.percent(here.estimate.median)} here."]

    higher_there = there.estimate.median > here.estimate.median
    chances = _carrier_chances(assessment, theirs)
    likelier_there = theirs.carrier_probability.median > assessment.carrier_probability.median
    if far_apart(here.median, there.median) and not (chances and likelier_there == higher_there):
        parts.append(_why_risks_differ(assessment, here, higher_there))
    return " ".join(filter(None, [*parts, chances]))
