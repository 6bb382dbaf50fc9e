"""A woman's risks with and without a bilateral mastectomy at a chosen age."""

from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.tables import Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.errors import FieldError
from mpc_core.estimates import Estimate

_YEARS_AFTER = 10
_COMPETING = (
    "These are the chances of what comes first. Other cancers rise with the surgery only because fewer are preceded "
    "by a breast cancer: it does not cause them."
)
_NOT_SURVIVAL = "The figures say nothing of survival, or of the harms of surgery."


class MastectomyComparison(NamedTuple):
    sentence: str
    table: Table
    notes: list[str]


class _Risks(NamedTuple):
    breast: Estimate
    other: Estimate
    any_cancer: Estimate


def why_no_comparison(assessment: Assessment) -> str | None:
    model, age = assessment.model, assessment.age or 0
    if assessment.sex != "female":
        return "The comparison is for women."
    if not model.counts_mastectomy or "breast" not in model.types:
        return "This model cannot count a mastectomy. Choose the model by cancer type."
    if sum(past <= age for past in assessment.person.mastectomy_ages) == 2:
        return "She has had both breasts removed, and her risks already count that."
    return assessment.why_no_risk


def _risks_by(assessment: Assessment, end_age: float) -> _Risks:
    types, years = assessment.model.types, end_age - (assessment.age or 0)
    groups = (["breast"], [name for name in types if name != "breast"], types)
    return _Risks(*(assessment.risk_of(group, years) for group in groups))


def _in_100(estimate: Estimate) -> str:
    return wording.about_in_100(estimate.median).lower()


def mastectomy_comparison(assessment: Assessment, age: float, by_age: float | None = None) -> MastectomyComparison:
    """Up to ten years after the surgery, and up to `by_age` if that is after it. `why_no_comparison` must be None."""
    operated, last_age = assessment.with_mastectomy(age), assessment.model.spec.max_age
    if age >= last_age:
        raise FieldError({"mastectomy_age": f"Choose an age below {last_age:g}, the model's limit."})
    ends = sorted({min(end, last_age) for end in (age + _YEARS_AFTER, by_age or 0) if end > age})
    planned = any(later > (assessment.age or 0) for later in assessment.person.mastectomy_ages)
    otherwise = "with surgery as entered" if planned else "without it"

    risks = {end: (_risks_by(assessment, end), _risks_by(operated, end)) for end in ends}
    rows = [
        [f"By {end:g}, {label}", *map(wording.percent_with_range, column)]
        for end, both in risks.items()
        for label, column in zip((otherwise, f"with mastectomy at {age:g}"), both, strict=True)
    ]
    before, after = risks[ends[-1]]
    sentence = (
        f"With a mastectomy at {age:g}, {_in_100(after.breast)} women like this have breast cancer as their next "
        f"cancer by age {ends[-1]:g}, against {_in_100(before.breast)} {otherwise}."
    )
    notes = [_NOT_SURVIVAL]
    if len(assessment.model.types) > 1:
        sentence += f" The risk of other cancers remains: {_in_100(after.other)}."
        notes.insert(0, _COMPETING)
    if assessment.genotype is None:
        notes.append("She is untested, so each figure is an average over being a carrier or not.")
    header = ["Comes first", "Breast cancer", "Another cancer", "Any cancer"]
    return MastectomyComparison(sentence, Table("Risks with and without a mastectomy", header, rows), notes)
