"""The parts of one person's answer, for any page. Each view is a list of children, empty if there is nothing to say."""

from base64 import b64encode
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import element, field, hint, scrolling_table, table, table_row
from mpc_app.presenting import wording
from mpc_app.presenting.by_type import COMES_FIRST, RankedTypes, TypeRow, ranked_types
from mpc_app.presenting.icons import icons_svg
from mpc_app.presenting.marks import TYPE_MARKS, swatch_svg
from mpc_app.presenting.mastectomy import mastectomy_comparison, why_no_comparison
from mpc_app.presenting.papers_figure import papers_figure
from mpc_app.presenting.sentences import headline
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.surveillance import GUIDELINES


def _picture(svg: str, description: str, **properties: Any) -> Any:
    source = "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()
    return element("Img", None, src=source, alt=description, **properties)


def _cell(text: str) -> Any:
    """A figure stands out from what follows it in brackets."""
    figure, bracket, interval = text.partition(" (")
    return [figure, " ", element("Span", f"({interval}", className="interval")] if bracket else text


def table_view(content: Table) -> Any:
    """For a table of risks."""
    return table(content.header, [[_cell(text) for text in row] for row in content.rows], content.title)


def headline_view(assessment: Assessment, *beside_icons: Any, **sentence_properties: Any) -> list[Any]:
    """The sentence and its 100 icons. Further children go under the sentence."""
    if (sentence := headline(assessment)) is None:
        return []
    risk = assessment.periods[0].median or 0.0
    icons = _picture(icons_svg(risk), f"100 circles, {wording.in_100(risk)} of them filled")
    figure = html.Figure([icons, html.Figcaption("Filled: develop a cancer", className="hint")], className="risk-icons")
    words = html.Div([html.P(sentence, className="risk-sentence", **sentence_properties), *beside_icons])
    return [html.Div([words, figure], className="risk-main")]


def paper_view(assessment: Assessment) -> list[Any]:
    return [html.P(line, className="papers-figure")] if (line := papers_figure(assessment)) else []


def _type_row(row: TypeRow, class_name: str = "", opens: bool = False) -> Any:
    label, *cells = row.cells
    name: Any = [label]
    if row.key in TYPE_MARKS and row.key:
        name = [_picture(swatch_svg(row.key), "", className="type-mark"), label]
    if opens:  # the style sheet shows the folded rows while this is open
        name = html.Details(html.Summary(name))
    return table_row([name, *map(_cell, cells)], className=class_name)


def _types_table(ranked: RankedTypes) -> Any:
    rows = [_type_row(row) for row in ranked.common]
    if ranked.rarer:
        rows += [_type_row(ranked.rarer, opens=True), *(_type_row(row, "folded-type") for row in ranked.folded)]
    rows.append(_type_row(ranked.any_cancer, "any-cancer"))
    if ranked.death:
        rows.append(_type_row(ranked.death))
    caption = element("Caption", ranked.title)
    return scrolling_table(caption, ["Comes first", *ranked.columns], rows, "table types-table")


def types_view(assessment: Assessment, years: float | None = None) -> list[Any]:
    ranked = ranked_types(assessment, years)
    return [_types_table(ranked), hint(COMES_FIRST)] if ranked else []


def mastectomy_view(assessment: Assessment, age: float, by_age: float | None = None) -> list[Any]:
    """A bad age raises a `FieldError` for "mastectomy_age"."""
    if reason := why_no_comparison(assessment):
        return [html.P(reason)]
    sentence, risks, notes = mastectomy_comparison(assessment, age, by_age)
    return [html.P(sentence, className="what-if-sentence"), table_view(risks), hint(" ".join(notes))]


def guideline_picker(component_id: str) -> html.Div:
    """The choice is remembered in this browser, as a clinic keeps to one guideline."""
    options = [{"value": key, "label": guideline.name} for key, guideline in GUIDELINES.items()]
    return field("Guideline", dbc.Select(id=component_id, options=options, value=options[0]["value"], persistence=True))


def surveillance_view(assessment: Assessment, guideline_key: str, heading: bool = True) -> list[Any]:
    if (plan := surveillance_rows(assessment, guideline_key)) is None:
        return []
    tables = [table(part.header, part.rows, part.title) for part in (plan.due, plan.starts_next) if part]
    return [
        *([html.H3(plan.heading)] if heading else []),
        html.Div(tables, className="surveillance"),
        hint(plan.source),
    ]
