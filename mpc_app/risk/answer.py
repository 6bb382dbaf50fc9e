"""The risk page's answer to one filled form, part by part."""

from dataclasses import dataclass, field
from typing import Any

from dash import html

from mpc_app.components import assessment_views as views
from mpc_app.components.blocks import element, hint, notice
from mpc_app.components.curve_views import curves_view
from mpc_app.components.model_choice import chosen_model, model_label, model_warnings
from mpc_app.presenting import sentences, wording
from mpc_app.presenting.curves import from_today
from mpc_app.presenting.mastectomy import why_no_comparison
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import periods_table
from mpc_app.presenting.typed import typed_number
from mpc_app.risk.entry import Form, read_entry
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.counseling.reasons import further_reasons
from mpc_core.errors import FieldError, MPCError
from mpc_core.models.risks import DEFAULT_YEARS

_ADULT = 18
_BY_AGE = "age"


@dataclass
class Answer:
    """A part that is empty hides its card. `problems` is by field, and `type_notes` by cancer."""

    result: list[Any] = field(default_factory=list)
    types: list[Any] = field(default_factory=list)
    curve: list[Any] = field(default_factory=list)
    what_if: list[Any] = field(default_factory=list)
    surveillance: list[Any] = field(default_factory=list)
    limits: list[Any] = field(default_factory=list)
    surveillance_heading: str = "Surveillance"
    longest_by_age: float | None = None
    asks_treatment: bool = False
    can_report: bool = False
    problems: dict[str, str] = field(default_factory=dict)
    type_notes: list[str | None] = field(default_factory=list)


def period_choices(by_age: float) -> dict[str, str]:
    return {**{str(years): wording.period(years) for years in DEFAULT_YEARS}, _BY_AGE: f"By age {by_age:g}"}


def _carrier_chance(assessment: Assessment) -> list[Any]:
    if assessment.carrier_prior is None:
        return []
    chance = html.Strong(f"Chance of being a carrier: {sentences.carrier_chance(assessment)}.")
    before = f" It was {100 * assessment.carrier_prior:.3g}% before counting their age and cancer history."
    reasons = [notice(reason, "warning") for reason in further_reasons(assessment)]
    caution = [hint(assessment.low_chance_caution)] if assessment.low_chance_caution else []
    return [html.P([chance, before], className="carrier-chance"), *caution, *reasons]


def _notes(assessment: Assessment) -> html.P:
    model, notes = assessment.model, [f"{wording.INTERVAL_MEANING} It stands in brackets."]
    if any(risk.reason for risk in assessment.risks):
        notes.append(f"The model ends at age {model.spec.max_age:g}, so longer periods stop there.")
    return hint(" ".join([*notes, *assessment.notes]))


def _result(assessment: Assessment) -> list[Any]:
    model = assessment.model
    top = [
        html.H2(sentences.described(assessment), className="risk-who"),
        *(notice(warning, "warning") for warning in assessment.warnings),
    ]
    source = html.P([html.Strong(f"{model_label(model)}. "), model.info.provenance], className="hint")
    if assessment.why_no_risk:
        no_number = notice(f"There is no number for this person. {assessment.why_no_risk}")
        return [*top, no_number, *_carrier_chance(assessment), source]
    periods = views.table_view(periods_table(assessment))
    headline = views.headline_view(assessment, *_carrier_chance(assessment), periods, id="risk-sentence")
    return [*top, *headline, *views.paper_view(assessment), _notes(assessment), source]


def _what_if(assessment: Assessment, typed_age: Any, by_age: float | None, problems: dict[str, str]) -> list[Any]:
    if assessment.sex != "female" or (assessment.age or 0) < _ADULT or assessment.why_no_risk:
        return []
    if reason := why_no_comparison(assessment):
        return [html.P(reason)]
    try:
        if (age := typed_number(typed_age)) != "":
            return views.mastectomy_view(assessment, age, by_age)
    except FieldError as error:
        problems |= error.fields
    return [hint("Enter an age to set her risks with and without the surgery side by side.")]


def _fill(shown: Answer, form: Form) -> None:
    model = chosen_model(form["model"])
    shown.result = [*model_warnings(model)]
    shown.limits = [html.Ul([element("Li", limit) for limit in model.limits])]
    shown.asks_treatment = bool(model.treatments)
    profile, by_age, shown.problems, shown.type_notes = read_entry(form, shown.asks_treatment)
    if profile is None:
        shown.result.append(notice("No result yet: complete or correct the marked field.", "warning"))
        return

    to_by_age = [round(by_age - profile.age, 10)] if by_age else []
    assessment = assess(model, profile, [*DEFAULT_YEARS, *to_by_age], outline=True)
    if curves := from_today(assessment, bool(form["seer"])):
        shown.curve = [html.H3("How the risk builds up with age"), *curves_view(curves)]
    shown.longest_by_age = min(by_age or model.spec.max_age, model.spec.max_age)
    periods = {str(years): years for years in DEFAULT_YEARS}
    years = periods.get(form["period"], round(shown.longest_by_age - profile.age, 10))
    shown.result += _result(assessment)
    shown.can_report = True
    shown.types = views.types_view(assessment, years)
    shown.what_if = _what_if(assessment, form["what_if_age"], by_age, shown.problems)
    if plan := surveillance_rows(assessment, form["guideline"]):
        shown.surveillance_heading = plan.heading
        shown.surveillance = views.surveillance_view(assessment, form["guideline"], heading=False)


def answer(form: Form) -> Answer:
    shown = Answer(type_notes=[None] * len(form["cancer_types"]))
    try:
        _fill(shown, form)
    except MPCError as error:
        shown.result.append(notice(str(error), "error"))
    return shown
