"""Assessments as the cells and rows of tables."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.headline import beside, risk_within
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.whom_to_test import Candidate
from mpc_core.estimates import Estimate
from mpc_core.models.risks import DEFAULT_YEARS
from mpc_core.pedigree.criteria import Verdict

TYPE_LABELS = {
    "breast": "Breast",
    "soft_tissue_sarcoma": "Soft-tissue sarcoma",
    "osteosarcoma": "Osteosarcoma",
    "brain": "Brain",
    "choroid_plexus": "Choroid plexus",
    "adrenocortical": "Adrenocortical",
    "leukemia": "Leukemia",
    "lung": "Lung",
    "colorectal": "Colorectal",
    "prostate": "Prostate",
    "other": "Other cancers",
}
LONGEST_FOR_COMES_FIRST = 10


class Table(NamedTuple):
    """The first cell of a row names it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def _period_label(age: float, years: float) -> str:
    if years in DEFAULT_YEARS:
        return f"{wording.period(years)} (to age {int(age + years)})"
    return wording.span(age, years).capitalize()


def periods_table(
    assessment: Assessment, years: float | None = None, figure: Callable[[Estimate], str] = wording.percent_with_range
) -> Table:
    """The risk of any cancer: a row for each period asked and for `years`, and a column for each of `beside`."""
    people = beside(assessment)
    own = next(iter(people.values()), None)
    periods = sorted({risk.years for risk in [*own.periods, risk_within(own, years)]}) if own else []
    rows = []
    for period in periods:
        estimates = [risk_within(one, period).estimate for one in people.values()]
        cells = [figure(estimate) for estimate in estimates if estimate]
        rows.append([_period_label(assessment.age or 0, period), *cells])
    event = wording.next_cancer(assessment.earlier_cancers)
    return Table(f"The chance of {event}", ["Period", *people], rows)


def periods_notes(assessment: Assessment) -> list[str]:
    """What to say under `periods_table`."""
    notes = [wording.INTERVAL_MEANING]
    if any(risk.up_to_max_age for one in beside(assessment).values() for risk in one.risks):
        notes.append(f"The model ends at age {assessment.model.spec.max_age:g}, so longer periods stop there.")
    return notes


def verdicts(assessment: Assessment) -> dict[str, Verdict]:
    criteria = assessment.criteria
    return {"Classic": criteria.classic, "Chompret 2015": criteria.chompret} if criteria else {}


def candidate_chance(candidate: Candidate, with_interval: bool = True) -> str:
    if candidate.chance is None:
        return "Not estimated"
    if candidate.at_most:
        return f"At most {wording.percent(candidate.chance.median)}"
    return wording.percent_with_range(candidate.chance) if with_interval else wording.percent(candidate.chance.median)


def candidates_table(candidates: Sequence[Candidate], title: str = "Whom to test, in order") -> Table:
    rows = [[candidate.person.id, candidate_chance(candidate), candidate.reason] for candidate in candidates]
    return Table(title, ["Person", "Chance of being a carrier", "Why"], rows)
