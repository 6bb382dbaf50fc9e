"""What a guideline has a carrier of this sex and age do now, and what starts next."""

from typing import NamedTuple

from mpc_app.presenting.tables import Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.surveillance import surveillance


class SurveillanceRows(NamedTuple):
    heading: str
    due: Table
    starts_next: Table | None
    source: str


def surveillance_rows(assessment: Assessment, guideline_key: str) -> SurveillanceRows | None:
    """For a living carrier, and as "if a carrier" for the untested. It needs no number from the model."""
    person, sex, age = assessment.person, assessment.sex, assessment.age
    if assessment.genotype == "noncarrier" or person.vital == "dead" or sex is None or age is None:
        return None
    plan = surveillance(guideline_key, sex, age, person.mastectomy_ages)
    starts_next = None
    if plan.starts_next:
        title = f"Starts at {plan.next_age:g}"
        starts_next = Table(title, [title, "How often"], [[check.what, check.how] for check in plan.starts_next])
    title = f"Due at age {int(age)}" if age >= 1 else "Due in the first year"
    return SurveillanceRows(
        heading="Surveillance" if assessment.genotype else "Surveillance, if a carrier",
        due=Table(title, [title, "How often"], [[check.what, check.how] for check in plan.due]),
        starts_next=starts_next,
        source=f"A summary of one guideline, and not advice from the model: {plan.guideline.source.rstrip('.')}.",
    )
