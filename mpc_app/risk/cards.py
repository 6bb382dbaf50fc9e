"""The risk page's cards, before any result."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html

from mpc_app.components.assessment_views import guideline_picker
from mpc_app.components.blocks import button, card, choice, field, hint, notice, page_heading
from mpc_app.risk.answer import period_choices
from mpc_app.risk.entry import USUAL_BY_AGE
from mpc_app.risk.person_form import number_field, person_form


def _part(name: str, children: Any = None) -> html.Div:
    """A place for a part of the answer. It is hidden while the next answer is overdue."""
    return html.Div(children, id=f"risk-{name}", className="answer-part")


def _inline(control: Any) -> html.Div:
    return html.Div(control, className="inline-field")


def _result(papers: dict[str, str]) -> html.Section:
    example = notice([html.Strong("Worked example, not a patient. "), "Change any field to enter your own."])
    sizes = [{"value": key, "label": name} for key, name in papers.items()]
    paper = field("Paper", dbc.Select(id="risk-paper", options=sizes, value="a4", size="sm", persistence=True))
    report = button("Report for the record and the patient (PDF)", "risk-pdf", primary=True)
    return card(
        None,
        html.Div(example, id="risk-example"),
        html.Div(_part("result", hint("Working…")), id="risk-answer", **{"aria-live": "polite"}),  # type: ignore[arg-type]
        html.Div([report, _inline(paper)], className="actions"),
        html.Div(id="risk-download-error", className="field-error", role="alert"),
    )


def _by_type() -> html.Section:
    seer = dbc.Switch(id="risk-seer", label="Compare with the US population (SEER)", value=False)
    return card(
        "Which cancer, and when",
        html.Div(choice("Within", "risk-period", period_choices(USUAL_BY_AGE), "5"), id="risk-period-field"),
        _part("types"),
        _part("curve"),
        html.Div([button("Download the numbers (CSV)", "risk-curve-csv"), seer], className="actions"),
        id="risk-types-card",
        hidden=True,
    )


def _what_if() -> html.Section:
    age = _inline(number_field("Both breasts removed at age", "what-if-age"))
    return card("What if she has a mastectomy?", age, _part("what-if"), id="risk-what-if-card", hidden=True)


def _surveillance() -> html.Section:
    heading = html.H2("Surveillance", id="risk-surveillance-heading")
    guideline = _inline(guideline_picker("risk-guideline"))
    return card(None, heading, guideline, _part("surveillance"), id="risk-surveillance-card", hidden=True)


def _penetrance() -> html.Details:
    whose = {"paper": "The paper's model (Shin 2018)", "chosen": "The model chosen above"}
    first = [
        html.H3("First cancer, from birth"),
        html.Div(id="risk-first"),
        button("Download the numbers (CSV)", "risk-first-csv"),
    ]
    second = [
        html.H3("Second cancer, from the first"),
        _inline(number_field("Age at the first cancer", "first-age", "20")),
        html.Div(id="risk-second"),
        button("Download the numbers (CSV)", "risk-second-csv"),
    ]
    return html.Details(
        [
            html.Summary(html.H2("The paper's curves for a first and a second cancer"), id="risk-penetrance"),
            choice("Curves of", "risk-penetrance-model", whose, "paper"),
            html.Div([html.Div(first), html.Div(second)], className="two-columns chart-pair"),
            hint("As in published curves, death from other causes is left out."),
        ],
        className="panel penetrance",
    )


def page_layout(papers: dict[str, str]) -> html.Div:
    """`papers` are the report's paper sizes."""
    outputs = html.Div([_result(papers), _by_type(), _what_if(), _surveillance()], id="risk-outputs")
    limits = card("This model's limits", html.Div(id="risk-limits", className="provenance"), id="risk-limits-card")
    return html.Div(
        [
            page_heading("One person's risk", "The chance of a first or a further cancer: which, when, and what now."),
            html.Div([person_form(), outputs, limits], className="with-sidebar risk-columns"),
            _penetrance(),
            dcc.Download(id="risk-download"),
        ]
    )
