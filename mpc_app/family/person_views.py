"""The selected person's answer."""

from typing import Any, get_args

from dash import html

from mpc_app.components.assessment_views import surveillance_view, table_view, types_view
from mpc_app.components.blocks import hint, notice
from mpc_app.components.curve_views import curves_view
from mpc_app.family.controls import action_button, aria
from mpc_app.family.fields import BLANK
from mpc_app.presenting import wording
from mpc_app.presenting.by_type import likeliest_first
from mpc_app.presenting.curves import from_today
from mpc_app.presenting.sentences import carrier_chance, headline, influence_lines
from mpc_app.presenting.tables import TYPE_LABELS, periods_table, verdicts
from mpc_core.cohort.people import Genotype
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.cost import fewer_draws_note
from mpc_core.counseling.influences import Influence, untried_note
from mpc_core.counseling.reasons import further_reasons
from mpc_core.counseling.what_if import RESULT_WORDS

_TYPES_IN_THE_ANSWER = 3
_MIXED = "This is between a carrier's risk and a non-carrier's. A test would move it to one or the other."


def _mark(assessment: Assessment) -> str:
    return "WHAT IF: " if assessment.question.what_if else ""


def _what_if_button(assessment: Assessment, result: Genotype) -> html.Button:
    """Pressing the one that is on turns it off."""
    name = assessment.person.id
    is_on = assessment.question.what_if.get(name) == result
    label, field = f"What if {RESULT_WORDS[result]}", BLANK if is_on else result
    return action_button(label, "suppose", field, name, primary=is_on, **aria(pressed=str(is_on).lower()))


def chance_view(assessment: Assessment, on_record: Assessment) -> list[Any]:
    label = "TP53: " if assessment.person.genotype else "Chance of being a carrier: "
    chance = html.Strong(carrier_chance(assessment), id="family-chance", className="text-nowrap")
    view: list[Any] = [html.P([_mark(assessment), label, chance], className="family-chance")]
    if assessment.question.what_if:
        view.append(hint(f"On the record: {carrier_chance(on_record)}"))
    fewer_draws = fewer_draws_note(assessment.model, assessment.question.afforded, "This family has many loops")
    return [*view, *(notice(caution) for caution in [*fewer_draws, assessment.low_chance_caution] if caution)]


def why_view(assessment: Assessment, facts: list[Influence], is_rough: bool) -> list[Any]:
    if assessment.genotype:
        return []
    limit = [hint(note) for note in untried_note(assessment)]
    if not facts:
        return [hint("No single fact moves this chance much."), *limit]
    if is_rough:
        limit.append(hint(f"These figures are rough: the loops leave time for {len(assessment.model.values):,} draws."))
    lines = html.Ul([html.Li(line) for line in influence_lines(facts)])
    return [html.H3(f"{_mark(assessment)}What moves this chance most"), lines, *limit]


def _likeliest_types(assessment: Assessment) -> list[html.P]:
    """In the headline's period. The whole table is too tall for the answer's panel, and stands below it."""
    risk = assessment.periods[0]
    types = [
        f"{TYPE_LABELS.get(name, name).lower()} {wording.percent(risk.by_type[name].median)}"
        for name in likeliest_first(risk)[:_TYPES_IN_THE_ANSWER]
    ]
    return [html.P(f"Likeliest: {', '.join(types)}.", className="family-likeliest")] if types else []


def risks_view(assessment: Assessment) -> list[Any]:
    if assessment.why_no_risk:
        risks = [html.P(f"No risk is given. {assessment.why_no_risk}", className="family-sentence")]
    else:
        is_mixed = assessment.genotype is None and 0 < assessment.carrier_probability.median < 1
        risks = [
            html.P([_mark(assessment), headline(assessment)], className="family-sentence"),
            *([hint(_MIXED)] if is_mixed else []),
            *_likeliest_types(assessment),
        ]
    return [*risks, *(notice(warning, "warning") for warning in assessment.warnings)]


def testing_view(assessment: Assessment) -> list[Any]:
    results: tuple[Genotype, ...] = get_args(Genotype)
    others = [result for result in results if result != assessment.recorded.genotype]
    buttons = html.Div([_what_if_button(assessment, result) for result in others], className="actions")
    return [*_reasons_to_test(assessment), buttons]


def in_detail_view(assessment: Assessment) -> list[Any]:
    """By type, or else by period."""
    return [*(types_view(assessment) or _periods(assessment)), *map(hint, assessment.notes)]


def _periods(assessment: Assessment) -> list[Any]:
    if not assessment.periods:
        return []
    cut_short = next((risk.reason for risk in assessment.risks if risk.reason), None)
    return [table_view(periods_table(assessment)), *([hint(cut_short)] if cut_short else [])]


def _criterion(title: str, explanation: str, is_open: bool) -> html.Details:
    # With the same key for the next person, one that was opened or closed by hand would stay so.
    return html.Details([html.Summary(title), explanation], open=is_open, className="family-criterion", key=explanation)


def _reasons_to_test(assessment: Assessment) -> list[html.Details]:
    """What the counselor should still ask stands open."""
    view = [
        _criterion(f"{title} criteria: {verdict.status}", verdict.explanation, verdict.status == "cannot tell")
        for title, verdict in verdicts(assessment).items()
    ]
    further = further_reasons(assessment)
    return [*view, _criterion("Further reasons to test", " ".join(further), True)] if further else view


def with_age_view(assessment: Assessment, simulated: bool) -> list[Any]:
    if (curves := from_today(assessment)) is None:
        return [html.P(f"No risk is given. {assessment.why_no_risk}")]
    periods = _periods(assessment) if assessment.model.types else []  # otherwise `in_detail_view` has them
    return [*curves_view(curves, simulated, _mark(assessment), id="family-chart"), *periods]


def plan_view(assessment: Assessment, guideline: str) -> list[Any]:
    nothing = "None is shown for a non-carrier, or for someone who has died or has no age or sex recorded."
    return surveillance_view(assessment, guideline) or [html.P(nothing)]
