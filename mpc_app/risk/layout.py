"""The risk page before any result: the form, the headline, the curve, and tabs for the rest."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html

from mpc_app.components.assessment_views import guideline_picker
from mpc_app.components.blocks import aria, button, card, field, hint, menu_options, switch
from mpc_app.presenting import wording
from mpc_app.risk.entry import BY_AGE, EXAMPLE_FORM
from mpc_app.risk.person_form import field_id, person_form, text_field
from mpc_core.models.risks import DEFAULT_YEARS

TABS = {
    "types": "Cancer types",
    "periods": "All periods",
    "what_if": "Mastectomy",
    "surveillance": "Surveillance",
    "advice": "Family and care",
    "about": "About the model",
}
_CURVES = {"next": "This person's next cancer", "first": "First cancer", "second": "Second cancer"}


def tab_id(name: str) -> str:
    return f"{field_id(name)}-tab"


def _part(name: str, children: Any = None, **properties: Any) -> html.Div:
    """A place for a part of the answer. It is hidden while the next answer is overdue."""
    return html.Div(children, id=field_id(name), className="answer-part", **properties)


def _inline(control: Any, **properties: Any) -> html.Div:
    return html.Div(control, className="inline-field", **properties)


def _headline(papers: dict[str, str]) -> html.Section:
    periods = {**{str(years): wording.period(years) for years in DEFAULT_YEARS}, BY_AGE: "By age"}
    period = switch("Period", "risk-period", periods, EXAMPLE_FORM["period"])
    sizes = menu_options(papers)
    downloads = [
        button("Report (PDF)", "risk-pdf", primary=True),
        html.Span(button("Family letter (PDF)", "risk-letter"), id="risk-letter-field", hidden=True),
        _inline(
            field("Paper size", dbc.Select(id="risk-paper", options=sizes, value="a4", size="sm", persistence=True))
        ),
    ]
    return card(
        None,
        html.Div([period, text_field("Risk by this age", "by_age", inputmode="decimal")], className="period-choice"),
        html.Div(_part("result", hint("Working…")), id="risk-answer", **aria(live="polite")),
        html.Div(downloads, className="actions"),
        html.Div(id="risk-download-error", className="field-error", role="alert"),
        id="risk-headline",
    )


def _curve() -> html.Section:
    def overlay(label: str, name: str) -> html.Span:
        return html.Span(dbc.Checkbox(id=field_id(name), label=label, value=False), id=f"{field_id(name)}-field")

    first_age = _inline(text_field("First cancer at age", "first_age"), id="risk-first-age-field", hidden=True)
    controls = [
        overlay("Add the Shin 2018 model", "with_paper"),
        overlay("Add the US population", "seer"),
        first_age,
        button("Download (CSV)", "risk-curve-csv"),
    ]
    return card(
        None,
        switch("Curve", "risk-curve-kind", _CURVES, "next"),
        _part("curve"),
        html.Div(controls, className="actions curve-controls"),
        id="risk-curve-card",
    )


def _tabs() -> html.Section:
    controls = {
        "what_if": [_inline(text_field("What if both breasts were removed at age", "what_if_age"))],
        "surveillance": [_inline(guideline_picker("risk-guideline"))],
    }
    panels = [html.Div([*controls.get(name, []), _part(name)], id=tab_id(name), hidden=True) for name in TABS]
    tabs = switch("More about this person", "risk-tab", TABS, "types", look="tabs")
    return card(None, tabs, *panels, id="risk-tabs", hidden=True)


def page_layout(papers: dict[str, str]) -> html.Div:
    """`papers` are the report's paper sizes."""
    outputs = html.Div([_headline(papers), _curve(), _tabs()], id="risk-outputs")
    return html.Div([person_form(), outputs, _part("limits"), dcc.Download(id="risk-download")], id="risk-page")
