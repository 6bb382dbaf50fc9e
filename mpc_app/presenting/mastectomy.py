"""A woman's chance of ever having breast cancer, with and without a bilateral mastectomy at a chosen age."""

from collections.abc import Sequence
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.headline import as_condition, headline, is_either_way, shown
from mpc_app.presenting.tables import Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.errors import FieldError
from mpc_core.estimates import Estimate

_YEARS_AFTER = 10
_USUAL_END_AGE = 70
_EVER = (
    "A breast cancer is counted whether or not another cancer comes first. The risk with surgery includes "
    "the years before the operation, and cancers in the breast tissue that is left after it."
)
_OTHER_CANCERS = (
    "Surgery does not prevent other cancers. Their figure falls a little only because the model raises every risk "
    "after a first cancer."
)
_NOT_SURVIVAL = "The figures say nothing about survival, or about the harms of surgery."
_NOT_SETTLED = "She is not known to be a carrier. That should be settled before any decision about surgery."


class MastectomyComparison(NamedTuple):
    sentence: str
    table: Table
    notes: list[str]


def why_no_comparison(assessment: Assessment) -> str | None:
    model, age = assessment.model, assessment.age or 0
    if assessment.sex != "female":
        return "The comparison is for women."
    if not model.scope.counts_mastectomy or "breast" not in model.types:
        return "This model cannot count a mastectomy. Choose the model by cancer type."
    if sum(past <= age for past in assessment.person.mastectomy_ages) == 2:
        return "She has had both breasts removed, and her risks already count that."
    return None if shown(assessment) else headline(assessment).why_no_risk


def _end_ages(surgery_age: float, by_age: float | None, last_age: float) -> list[float]:
    """Ten years after the surgery, and the age asked for if that is after the surgery."""
    ends = (surgery_age + _YEARS_AFTER, by_age or _USUAL_END_AGE)
    return sorted({min(end, last_age) for end in ends if end > surgery_age})


def mastectomy_comparison(assessment: Assessment, age: float, by_age: float | None = None) -> MastectomyComparison:
    """`why_no_comparison` must be None. A bad age raises a `FieldError` for "mastectomy_age"."""
    model, now = assessment.model, assessment.age or 0
    without, operated = shown(assessment), shown(assessment.with_mastectomy(age))
    if age >= model.spec.max_age:
        raise FieldError({"mastectomy_age": f"Choose an age below {model.spec.max_age:g}, where the model ends."})
    ends = _end_ages(age, by_age, model.spec.max_age)
    is_planned = any(later > now for later in assessment.person.mastectomy_ages)
    otherwise = "with the surgery already planned" if is_planned else "without surgery"

    def both(label: str, types: Sequence[str], end: float) -> list[Estimate]:
        return [people[label].ever_of(types, end - now) for people in (without, operated)]

    first = next(iter(without))
    breast = {(label, end): both(label, ["breast"], end) for label in without for end in ends}
    risks = {f"Breast cancer by {end:g}{as_condition(label)}": pair for (label, end), pair in breast.items()}
    before, after = (wording.about_in_100(estimate.median) for estimate in breast[first, ends[-1]])
    sentence = (
        f"By age {ends[-1]:g}{as_condition(first)}, {before} women like this develop breast cancer {otherwise}, "
        f"and {after} with both breasts removed at {age:g}."
    )
    notes = [_EVER, _NOT_SURVIVAL]
    if others := [name for name in model.types if name != "breast"]:
        risks[f"Any other cancer by {ends[-1]:g}{as_condition(first)}"] = both(first, others, ends[-1])
        notes.insert(1, _OTHER_CANCERS)
    if is_either_way(assessment):
        notes.insert(0, _NOT_SETTLED)
    header = ["The chance of ever having", otherwise.capitalize(), f"With mastectomy at {age:g}"]
    rows = [[label, *map(wording.percent_with_range, pair)] for label, pair in risks.items()]
    return MastectomyComparison(sentence, Table("Breast cancer with and without a mastectomy", header, rows), notes)
