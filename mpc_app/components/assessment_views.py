"""The parts of one person's answer, for any page. Each view is a list of children, empty if there is nothing to say."""

import re
from base64 import b64encode
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import (
    aria,
    bullets,
    disclosure,
    element,
    field,
    hint,
    notice,
    scrolling_table,
    table,
    table_row,
)
from mpc_app.presenting import wording
from mpc_app.presenting.advice import advice_for, future_child_sentence
from mpc_app.presenting.by_type import TypeBar, TypeBars, type_bars
from mpc_app.presenting.headline import NONCARRIER, Headline, Outlook, beside, headline, risk_within
from mpc_app.presenting.limits import limits_for
from mpc_app.presenting.marks import icons_svg
from mpc_app.presenting.mastectomy import mastectomy_comparison, why_no_comparison
from mpc_app.presenting.papers_figure import papers_figure
from mpc_app.presenting.result import cautions, result_meaning
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import Table, periods_notes, periods_table
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.surveillance import GUIDELINES

_LEAD = re.compile(r"(.*?)((?:[Ff]ewer than |[Mm]ore than )?\d+ in 100\.?)(.*?)(\(95% interval.*)?")
_SHORTEST_SCALE = 0.05  # so that a tiny risk does not fill the chart


def _with_interval(figure: str, interval: str) -> Any:
    return [figure, " ", element("Span", f"({interval})", className="interval")] if interval else figure


def table_view(content: Table) -> Any:
    """For a table of risks, in which each figure stands out from its interval."""

    def cell(text: str) -> Any:
        figure, _, interval = text.removesuffix(")").partition(" (")
        return _with_interval(figure, interval) if text.endswith(")") else text

    return table(content.header, [[cell(text) for text in row] for row in content.rows], content.title)


def _icons(probability: float) -> Any:
    source = "data:image/svg+xml;base64," + b64encode(icons_svg(probability).encode()).decode()
    description = f"100 circles, {wording.in_100(probability)} of them filled"
    return element("Img", None, src=source, alt=description, className="risk-icons")


def _one_outlook(assessment: Assessment, answer: Headline) -> Any:
    """The icons, with their key and a non-carrier's figure beside them."""
    chance = answer.outlooks[0].estimate.median
    cancer = wording.next_cancer(assessment.earlier_cancers)
    key = [
        html.P([html.Strong(wording.in_100(chance).capitalize()), f" with {cancer}"], className="key-filled"),
        html.P([html.Strong(wording.rest_of_100(chance).capitalize()), " without"], className="key-empty"),
    ]
    if noncarrier := beside(assessment).get(NONCARRIER):
        theirs = wording.about_in_100(risk_within(noncarrier, answer.years).median or 0)
        key.append(hint(f"For a non-carrier in this model, the figure is {theirs}."))
    return html.Div([_icons(chance), html.Div(key)], className="one-outlook")


def _outlook(outlook: Outlook, with_icons: bool) -> Any:
    chance = outlook.estimate.median
    parts = [
        html.Span(outlook.label, className="outlook-label"),
        html.Strong(wording.about_in_100(chance).capitalize()),
        html.Span(wording.interval_in_100(outlook.estimate).strip(" ()"), className="interval"),
    ]
    return html.Div([*parts, *([_icons(chance)] if with_icons else [])], className="outlook")


def _lead(sentence: str) -> list[Any]:
    """The count stays on one line, and its interval stands back from it."""
    looks = (None, "lead-count", None, "lead-interval")
    pieces = found.groups() if (found := _LEAD.fullmatch(sentence)) else [sentence]
    return [element("Span", piece, className=look) for piece, look in zip(pieces, looks, strict=False) if piece]


def headline_view(
    assessment: Assessment, years: float | None = None, compact: bool = False, mark: str = "", **lead: Any
) -> list[Any]:
    """The lead, each risk with its icons, the cautions, and what the result means.

    `compact` leaves out the icons. `mark`, such as "WHAT IF: ", goes before the lead, whose properties are `lead`.
    """
    answer = headline(assessment, years)
    view: list[Any] = [html.P(_lead(mark + answer.lead), className="risk-sentence", **lead)]
    if answer.rest and answer.outlooks:
        outlooks = [_outlook(outlook, not compact) for outlook in answer.outlooks]
        view.append(html.P(f"The chance of {answer.event}:", className="outlooks-title"))
        view.append(html.Div(outlooks, className="outlooks"))
    elif answer.outlooks and not compact:
        view.append(_one_outlook(assessment, answer))
    elif answer.rest:
        view.append(html.P(answer.why_no_risk))
    meaning, *about_the_class = result_meaning(assessment)
    view.append(html.P(meaning, className="result-meaning"))
    view += [*(notice(caution, "warning") for caution in cautions(assessment)), *map(hint, about_the_class)]
    return [html.Div(view, className="headline compact" if compact else "headline")]


def periods_view(assessment: Assessment, years: float | None = None) -> list[Any]:
    periods = periods_table(assessment, years)
    if not periods.rows:
        return []
    return [html.H3(periods.title), table_view(periods), hint(" ".join(periods_notes(assessment)))]


def paper_view(assessment: Assessment, years: float | None = None) -> list[Any]:
    return [html.P(line, className="papers-figure")] if (line := papers_figure(assessment, years)) else []


def _drawn(bar: TypeBar, longest: float) -> Any:
    def part(name: str, start: float, end: float | None = None) -> Any:
        width = {} if end is None else {"width": f"{(end - start) / longest:.1%}"}
        return element("Span", None, className=name, style={"left": f"{start / longest:.1%}", **width})

    parts = [part("bar-fill", 0, bar.estimate.median), part("bar-interval", bar.estimate.lower, bar.estimate.upper)]
    marks = {"bar-typical": bar.typical, "bar-noncarrier": bar.noncarrier}
    parts += [part(name, at) for name, at in marks.items() if at is not None]
    return element("Div", parts, className="bar", **aria(hidden="true"))


def _bars_table(bars: TypeBars) -> Any:
    ends = [end for bar in bars.rows for end in (bar.estimate.upper, bar.typical, bar.noncarrier) if end]
    longest = max(_SHORTEST_SCALE, *ends)

    def row(bar: TypeBar) -> Any:
        drawn = None if bar is bars.total else _drawn(bar, longest)
        return table_row([bar.label, drawn, _with_interval(bar.figure, bar.interval), *bar.compared])

    def keyed(label: str, mark: str) -> Any:
        return element("Span", label, className=f"keyed keyed-{mark}")

    header = ["Type", element("Span", "Bar", className="visually-hidden"), keyed(bars.whose, "fill")]
    header += [keyed("Typical variant", "typical")] * (bars.total.typical is not None)
    header += [keyed("Non-carrier", "noncarrier")] * (bars.total.noncarrier is not None)
    caption = element("Caption", bars.title)
    return scrolling_table(caption, header, [row(bar) for bar in [*bars.rows, bars.total]], "table type-bars")


def types_view(assessment: Assessment, years: float | None = None) -> list[Any]:
    if (bars := type_bars(assessment, years)) is None:
        return []
    intervals = " The thin line and the brackets show the 95% interval." * any(bar.interval for bar in bars.rows)
    return [_bars_table(bars), hint(bars.note + intervals)]


def mastectomy_view(assessment: Assessment, age: float, by_age: float | None = None) -> list[Any]:
    """A bad age raises a `FieldError` for "mastectomy_age"."""
    if reason := why_no_comparison(assessment):
        return [html.P(reason)]
    sentence, risks, notes = mastectomy_comparison(assessment, age, by_age)
    return [html.P(sentence, className="what-if-sentence"), table_view(risks), hint(" ".join(notes))]


def limits_view(assessment: Assessment) -> list[Any]:
    """The three limits that bear most on this person, with the others a click away."""
    main, others = limits_for(assessment)
    more = disclosure("Its other limits", bullets(others))
    return [html.Div([html.H3("This model's main limits"), bullets(main), more], className="limits")]


def advice_view(assessment: Assessment, with_future_child: bool = False) -> list[Any]:
    """The family page gives a future child's chance by itself, as it knows the other parent."""
    sections = [(advice.title, advice.text, advice.source) for advice in advice_for(assessment)]
    if with_future_child and (chance := future_child_sentence(assessment)):
        sections.insert(1, ("A future child", chance, None))
    return [
        html.Div([html.H3(title), html.P(text), source and hint(f"Source: {source}.")])
        for title, text, source in sections
    ]


def guideline_picker(component_id: str) -> html.Div:
    """The choice is remembered in this browser, as a clinic keeps to one guideline."""
    options = [{"value": key, "label": guideline.name} for key, guideline in GUIDELINES.items()]
    return field("Guideline", dbc.Select(id=component_id, options=options, value=options[0]["value"], persistence=True))


def surveillance_view(assessment: Assessment, guideline_key: str, heading: bool = True) -> list[Any]:
    if (plan := surveillance_rows(assessment, guideline_key)) is None:
        return []
    return [
        *([html.H3(plan.heading)] if heading else []),
        html.P(plan.why),
        html.Div([table(part.header, part.rows, part.title) for part in plan.tables], className="surveillance"),
        hint(plan.note),
    ]
