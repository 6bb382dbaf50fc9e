"""What Shin 2018 gives for the same person, with the reason where that is far from the chosen model's figure."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.headline import is_either_way, risk_within, shown
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.loading import PAPERS_MODEL, load_model
from mpc_core.models.profile import Profile
from mpc_core.models.risks import Risk

PAPER = "Shin 2018"
_DEATH_WORTH_NAMING = 0.05


class PapersAnswer(NamedTuple):
    """`own` is the counterpart of the first of `shown`, and `label` names it."""

    whole: Assessment
    own: Assessment
    label: str


@cache
def papers_model() -> Model:
    return load_model(PAPERS_MODEL)


def has_papers_figure(model: Model) -> bool:
    """Every model has it beside its own, but the paper's."""
    return not model.info.reconstructed


def paper_covers(assessment: Assessment) -> bool:
    """Whether Shin 2018 has a figure to set beside this person's. It has none for a variant that a test missed."""
    if not shown(assessment) or not has_papers_figure(assessment.model):
        return False
    if assessment.result == "uninformative_negative" and is_either_way(assessment):
        return False
    return papers_model().scope.why_no_risk(replace(assessment.person, sex=assessment.sex)) is None


def under_papers_model(assessment: Assessment) -> PapersAnswer | None:
    """None where either model has no figure, or where the chosen model is the paper's."""
    if not paper_covers(assessment):
        return None
    try:
        theirs = assessment.under(papers_model())
    except MPCError:  # the history cannot occur under it
        return None
    if not shown(theirs) or is_either_way(theirs) != is_either_way(assessment):
        return None
    label = f"{PAPER}, if a carrier" if is_either_way(theirs) else PAPER
    return PapersAnswer(theirs, next(iter(shown(theirs).values())), label)


def far_apart(one: float | None, other: float | None) -> bool:
    """By ten points, or by two points and half as much again."""
    low, high = sorted([one or 0.0, other or 0.0])
    return high - low >= 0.1 or (high - low >= 0.02 and high >= 1.5 * low)


def _carrier_chances(ours: Assessment, theirs: Assessment) -> str | None:
    here, there = ours.carrier_probability.median, theirs.carrier_probability.median
    if ours.result not in ("untested", "vus") or not far_apart(here, there):
        return None
    chances = f"puts the chance of being a carrier at {wording.percent(there)}, against {wording.percent(here)} here."
    return f"It counts all cancer types alike, and {chances}" if ours.model.types else f"It {chances}"


def _agree_without_history(ours: Assessment, years: float) -> bool:
    """Whether the models are close for someone of this sex, age and genotype who has had no cancer."""
    if ours.sex is None or ours.age is None:
        return False
    well = Profile(ours.sex, "carrier" if ours.carrier_probability.median >= 0.5 else "noncarrier", ours.age)
    here, there = (assess(model, well, [years]).risks[0].median for model in (ours.model, papers_model()))
    return not far_apart(here, there)


def _why_risks_differ(ours: Assessment, here: Risk, higher_there: bool) -> str:
    """Each reason is given only where it pushes the figures apart in the direction that they lie."""
    model, end_age = ours.model, (ours.age or 0) + here.years
    operated = model.scope.counts_mastectomy and any(age < end_age for age in ours.person.mastectomy_ages)
    if higher_there and ours.as_typical:
        return "It gives every variant the same risk."
    if higher_there and operated and ours.sex == "female":
        return "It ignores mastectomy."
    if ours.person.malignancies and not operated and _agree_without_history(ours, here.years):
        return f"In that model, an earlier cancer raises the risk {'more' if higher_there else 'less'}."
    if not model.types:
        return "The two models were fitted to different families."
    if ours.carrier_probability.median < 0.5 and model.scope.population:
        return (
            "It takes non-carriers' rates from that study's families, while this model takes them from a cancer "
            "registry."
        )
    if higher_there and here.death and here.death.median >= _DEATH_WORTH_NAMING:
        return "It leaves out death from other causes, and assumes that all cancers follow the same pattern with age."
    return (
        "It was fitted to one group of families, and assumes that all cancers follow the same pattern with age. "
        "In this model, each type has its own pattern."
    )


def papers_figure(assessment: Assessment, years: float | None = None) -> str | None:
    """None where Shin 2018 has no figure for this person and period, or is the chosen model."""
    if (theirs := under_papers_model(assessment)) is None:
        return None
    ours = next(iter(shown(assessment).values()))
    here = risk_within(ours, years)
    there = risk_within(theirs.own, here.years)
    if there.years != here.years or not (here.estimate and there.estimate):
        return None
    whose = "a carrier " if is_either_way(assessment) else ""
    parts: list[str | None] = [
        f"The published model ({PAPER}) gives {whose}{wording.percent_with_range(there.estimate)} "
        f"{wording.span(assessment.age or 0, here.years)}, against {wording.percent(here.estimate.median)} here."
    ]
    if far_apart(here.median, there.median):
        parts.append(_why_risks_differ(ours, here, there.estimate.median > here.estimate.median))
    return " ".join(filter(None, [*parts, _carrier_chances(assessment, theirs.whole)]))
