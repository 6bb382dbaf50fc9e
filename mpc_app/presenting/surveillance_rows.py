"""Why a person is shown a carrier's surveillance, what a guideline has them do now, and what starts next."""

from typing import NamedTuple

from mpc_app.presenting.tables import Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.surveillance import Basis, Check, surveillance, surveillance_basis

_HEADING_AND_REASON: dict[Basis, tuple[str, str]] = {
    "carrier": ("Surveillance", "This schedule is the same for every carrier, whichever variant they have."),
    "mosaic": ("Surveillance", "Someone with a mosaic variant is offered the same surveillance as a carrier."),
    "classic": (
        "Surveillance",
        "This person meets the classic criteria, and no variant is known in the family. That is a clinical diagnosis "
        "of Li-Fraumeni syndrome, so surveillance is offered even if a test is negative or the chance is low "
        "(Kratz 2017).",
    ),
    "classic_relative": (
        "Surveillance to discuss",
        "A blood relative meets the classic criteria, and no variant is known in the family, so no test can yet rule "
        "this person out. Discuss surveillance even if the chance is low (GeneReviews).",
    ),
    "if_missed": (
        "Surveillance to discuss",
        "The test found no harmful variant, but the history still gives a chance of 10% or more that there is one. "
        "This is the schedule for a carrier.",
    ),
    "if_confirmed": (
        "Surveillance, only if the result is confirmed",
        "This result does not establish Li-Fraumeni syndrome. The schedule applies only if the variant is confirmed "
        "in another tissue or in a relative.",
    ),
    "if_carrier": ("Surveillance, if a carrier", "This schedule would apply if this person were a carrier."),
}
_UNTIL_MASTECTOMY = (
    "The planned mastectomy does not change this schedule until it has been done. After it, ask the breast team "
    "which breast checks still apply."
)


class SurveillanceRows(NamedTuple):
    basis: Basis
    heading: str
    why: str
    due: Table
    to_consider: Table | None
    starts_next: Table | None
    note: str

    @property
    def tables(self) -> list[Table]:
        return [table for table in (self.due, self.to_consider, self.starts_next) if table]


def surveillance_rows(assessment: Assessment, guideline_key: str) -> SurveillanceRows | None:
    """None where surveillance is not shown. It needs no risk from the model."""
    sex, age = assessment.sex, assessment.age
    if sex is None or age is None or (basis := surveillance_basis(assessment)) is None:
        return None
    surgery_ages = assessment.person.mastectomy_ages
    plan = surveillance(guideline_key, sex, age, surgery_ages)
    heading, why = _HEADING_AND_REASON[basis]
    now = f"At age {int(age)}" if age >= 1 else "In the first year"
    coming = [[check.what + " (to consider)" * check.consider, check.how] for check in plan.starts_next]
    source = f"This is a summary of {plan.guideline.source}. It does not depend on the risk figures."
    awaits_surgery = sex == "female" and len(surgery_ages) == 2 and max(surgery_ages) > age
    return SurveillanceRows(
        basis=basis,
        heading=heading,
        why=why,
        due=_table(now, "How often", _rows(plan.due)),
        to_consider=_table("To consider", "When", _rows(plan.to_consider)) if plan.to_consider else None,
        starts_next=_table(f"Starts at {plan.next_age:g}", "How often", coming) if coming else None,
        note=f"{_UNTIL_MASTECTOMY} {source}" if awaits_surgery else source,
    )


def _rows(checks: list[Check]) -> list[list[str]]:
    return [[check.what, check.how] for check in checks]


def _table(title: str, column: str, rows: list[list[str]]) -> Table:
    return Table(title, [title, column], rows)
