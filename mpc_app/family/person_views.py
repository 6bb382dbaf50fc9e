"""The selected person's answer, and the tabs that go into it further."""

import math
from collections.abc import Iterable
from typing import Any, get_args

from dash import html

from mpc_app.components import assessment_views as views
from mpc_app.components.blocks import aria, bullets, hint, notice
from mpc_app.components.curve_views import curves_view
from mpc_app.family.controls import action_button
from mpc_app.family.family_views import guesses_notice
from mpc_app.family.fields import BLANK, typed_age
from mpc_app.family.workspace import Workspace
from mpc_app.presenting import wording
from mpc_app.presenting.advice import FUTURE_CHILD_OPTIONS, Advice, advice_for
from mpc_app.presenting.curves import from_today
from mpc_app.presenting.family_results import chance_cell, result_cell
from mpc_app.presenting.headline import headline
from mpc_app.presenting.mastectomy import why_no_comparison
from mpc_app.presenting.sentences import influence_lines
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import verdicts
from mpc_core.cohort import editing
from mpc_core.cohort.people import Genotype
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.cost import fewer_draws_note
from mpc_core.counseling.future_child import future_child
from mpc_core.counseling.influences import Influence, untried_note
from mpc_core.counseling.reasons import further_reasons
from mpc_core.counseling.what_if import RESULT_WORDS
from mpc_core.counseling.whom_to_test import LEAST_CHANCE
from mpc_core.errors import FieldError, MPCError

EARLIEST_USUAL_MASTECTOMY = 25
_NO_SURVEILLANCE = "A carrier's surveillance is not shown for someone who is not a carrier, or who has died."
_TOO_OLD_FOR_A_CHILD = {"female": 55, "male": 75, None: 75}


def _mark(assessment: Assessment) -> str:
    return "WHAT IF: " if assessment.question.what_if else ""


def _what_if_button(assessment: Assessment, result: Genotype) -> html.Button:
    """Pressing the one that is on turns it off."""
    name = assessment.person.id
    is_on = assessment.question.what_if.get(name) == result
    label, field = f"What if {RESULT_WORDS[result]}", BLANK if is_on else result
    return action_button(label, "suppose", field, name, primary=is_on, **aria(pressed=str(is_on).lower()))


def _clinical_diagnosis(assessment: Assessment, guideline: str) -> list[html.Div]:
    """A low number must not be read without the surveillance that the classic criteria call for."""
    plan = surveillance_rows(assessment, guideline)
    if plan is None or plan.basis not in ("classic", "classic_relative"):
        return []
    return [notice([html.P(plan.why), action_button("Show the surveillance", "show-tab", "surveillance")])]


def answer_view(assessment: Assessment, on_record: Assessment, workspace: Workspace) -> list[Any]:
    result: list[Any] = [_mark(assessment), "TP53: ", html.Strong(result_cell(assessment), id="family-result")]
    if assessment.question.what_if:
        chance = "" if on_record.genotype else f"; chance of being a carrier: {chance_cell(on_record).lower()}"
        result.append(html.Span(f"On the record: {result_cell(on_record)}{chance}", className="hint d-block m-0"))
    fewer_draws = fewer_draws_note(assessment.model, assessment.question.afforded, "This family has many loops")
    years = workspace.years_from(assessment.age)
    return [
        html.P(result, className="family-result"),
        *views.headline_view(assessment, years, compact=True, mark=_mark(assessment)),
        *guesses_notice(workspace.draft.people),
        *_clinical_diagnosis(assessment, workspace.guideline),
        *map(notice, fewer_draws),
    ]


def why_view(assessment: Assessment, facts: list[Influence], is_rough: bool) -> list[Any]:
    if not facts:
        return []
    limit = [hint(note) for note in untried_note(assessment)]
    if is_rough:
        draws = len(assessment.model.values)
        limit.append(
            hint(
                f"These figures are rough. This family has many loops, so only {draws:,} draws of the model were used."
            )
        )
    lines = bullets(influence_lines(facts))
    return [html.H3(f"{_mark(assessment)}What moves the chance of being a carrier"), lines, *limit]


def _criterion(title: str, explanation: str, is_open: bool) -> html.Details:
    # With the same key for the next person, one that was opened or closed by hand would stay so.
    return html.Details([html.Summary(title), explanation], open=is_open, className="family-criterion", key=explanation)


def testing_view(assessment: Assessment) -> list[Any]:
    """The criteria and other reasons to test, with what the counselor should still ask open; then the what-ifs."""
    judged = verdicts(assessment) if assessment.person.cancers else {}
    view = [
        _criterion(f"{title} criteria: {verdict.status}", verdict.explanation, verdict.status == "cannot tell")
        for title, verdict in judged.items()
    ]
    if further := further_reasons(assessment):
        view.append(_criterion("Further reasons to test", " ".join(further), True))
    others = [result for result in get_args(Genotype) if result != assessment.recorded.genotype]
    return [*view, html.Div([_what_if_button(assessment, result) for result in others], className="actions")]


def mastectomy_age(assessment: Assessment, workspace: Workspace) -> float | None:
    """That of the comparison which the page shows or has shown for this person. A bad entry raises `MPCError`."""
    was_asked = workspace.mastectomy_age or workspace.tab == "mastectomy"
    if not was_asked or why_no_comparison(assessment) or (assessment.age or 0) < wording.ADULT:
        return None
    typed = typed_age(workspace.mastectomy_age)
    return max(math.ceil(assessment.age or 0), EARLIEST_USUAL_MASTECTOMY) if typed is None else typed


def _mastectomy(assessment: Assessment, workspace: Workspace) -> list[Any]:
    try:
        if (age := mastectomy_age(assessment, workspace)) is None:
            return [
                html.P(why_no_comparison(assessment) or f"The comparison is for women of {wording.ADULT} and over.")
            ]
        return views.mastectomy_view(assessment, age)
    except MPCError as error:
        return [notice(" ".join(error.fields.values()) if isinstance(error, FieldError) else str(error), "error")]


def _advice(items: Iterable[Advice]) -> list[Any]:
    return [
        part
        for item in items
        for part in (html.H3(item.title), html.P(item.text), *([hint(f"Source: {item.source}.")] * bool(item.source)))
    ]


def _future_child(assessment: Assessment, workspace: Workspace) -> list[Any]:
    person = assessment.person
    if person.vital == "dead" or (assessment.age or 0) >= _TOO_OLD_FOR_A_CHILD[assessment.sex]:
        return []
    living = {one.id for one in editing.record(workspace.draft.people) if one.vital != "dead"}
    partners = [name for name in editing.partners_of(workspace.draft.people, person.id) if name in living]
    child = future_child(assessment, partners[-1] if partners else None)
    chance = "at most " * child.at_most + wording.about_in_100(child.chance.median)
    sentence = (
        f"{_mark(assessment)}For a future child of {person.id} and {child.partner or 'an unrelated partner'}, "
        f"the chance of being a carrier is {chance}."
    )
    view = [html.P(sentence, className="what-if-sentence")]
    if child.chance.median < LEAST_CHANCE:
        return view
    if assessment.result != "carrier":
        view.append(hint("A test before birth is possible only for a variant that is known in the family."))
    return [*view, *_advice([FUTURE_CHILD_OPTIONS])]


def _children(assessment: Assessment, workspace: Workspace) -> list[Any]:
    for_relatives = [item for item in advice_for(assessment) if item.topic == "relatives"]
    return [*_future_child(assessment, workspace), *_advice(for_relatives)]


def _surveillance(assessment: Assessment, workspace: Workspace) -> list[Any]:
    lacks_facts = assessment.person.vital != "dead" and (assessment.sex is None or assessment.age is None)
    nothing = "Enter this person's age and sex to see any surveillance." if lacks_facts else _NO_SURVEILLANCE
    care = [item for item in advice_for(assessment) if item.topic in ("radiation", "symptoms")]
    return [*(views.surveillance_view(assessment, workspace.guideline) or [html.P(nothing)]), *_advice(care)]


def _no_risk(assessment: Assessment) -> list[html.P]:
    return [html.P(headline(assessment).why_no_risk or "This model does not tell the types of cancer apart.")]


def _curve(assessment: Assessment, workspace: Workspace) -> list[Any]:
    if (curves := from_today(assessment.in_outline())) is None:
        return _no_risk(assessment)
    years = workspace.years_from(assessment.age)
    end = (assessment.age or 0) + (headline(assessment, years).years or 0)
    chart = curves_view(curves, workspace.simulated, _mark(assessment), end, id="family-chart")
    return [*chart, *views.periods_view(assessment, years), *map(hint, assessment.notes)]


def _types(assessment: Assessment, workspace: Workspace) -> list[Any]:
    return views.types_view(assessment, workspace.years_from(assessment.age)) or _no_risk(assessment)


def detail_view(assessment: Assessment, workspace: Workspace) -> list[Any]:
    """What the chosen tab holds, and the limits that bear on this person."""
    tabs = {
        "curve": _curve,
        "types": _types,
        "surveillance": _surveillance,
        "mastectomy": _mastectomy,
        "children": _children,
    }
    return [*tabs[workspace.tab](assessment, workspace), *views.limits_view(assessment)]
