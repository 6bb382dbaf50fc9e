"""Models against what others found in real people: the checks, the first-cancer curves and the assumptions."""

import math
from collections.abc import Sequence
from typing import Any

from dash import html

from mpc_app.analyses import charts, validation_text
from mpc_app.analyses import checks_text as text
from mpc_app.components.blocks import card, chart_with_numbers, element, hint, plain_table, table, two_columns
from mpc_app.components.model_choice import model_label
from mpc_core.cohort.people import Family
from mpc_core.models.interface import Model
from mpc_core.validation.assumptions import Assumptions
from mpc_core.validation.outside import ModelChecks, Panel
from mpc_core.validation.patient_checks import Check, Group

_FURTHEST = 50  # a ratio beyond this is drawn at the edge
_TICKS = {0.1: "÷10", 0.5: "÷2", 1: "same", 2: "×2", 10: "×10"}
_PARTS = {
    False: "Figures that were not used to build the model",
    True: "Figures that were used to build it, wholly or in part, so that agreement proves little",
}


def position(ratio: float) -> float:
    """In percent of the width. The scale is stretched near the middle, so that a narrow miss is seen to be one."""
    log_ratio = math.log(min(max(ratio, 1 / _FURTHEST), _FURTHEST))
    return 50 + 50 * math.copysign(math.sqrt(abs(log_ratio) / math.log(_FURTHEST)), log_ratio)


def _at(ratio: float, class_name: str, label: str | None = None, **style: str) -> Any:
    return element("Span", label, className=class_name, style={"left": f"{position(ratio):.1f}%", **style})


def _scale(*marks: Any) -> Any:
    return element("Div", list(marks), className="check-scale", **{"aria-hidden": "true"})


def _row(check: Check) -> Any:
    ratio, (lowest, highest) = check["ratio"] or 0.0, check["ratio_range"] or (0.0, 0.0)
    reported = f"Reported: {text.published_share(check)} ({text.published_source(check)})"
    bar = _at(lowest, "check-bar", width=f"{position(highest) - position(lowest):.1f}%")
    cells = [
        element("Div", [check["label"], element("Small", reported)]),
        _scale(bar, _at(ratio, "check-mark")),
        element("Div", [text.verdict(check), element("Small", f"Model: {text.percent(check['median'])}")]),
    ]
    return element("Div", cells, className="check " + ("agrees" if check["side"] == "agrees" else "miss"))


def _picture_group(title: str, checks: Sequence[Check]) -> html.Div:
    ticks = _scale(*(_at(ratio, "check-tick", label) for ratio, label in _TICKS.items()))
    return html.Div([html.Div([html.H4(title), ticks], className="check-heading"), *map(_row, checks)])


def checks_picture(checks: Sequence[Check]) -> list[Any]:
    """For each published figure, a bar that crosses the middle line if the model agrees with it."""
    parts: list[Any] = [html.P(text.agreement(checks)), hint(text.HOW_TO_READ_THE_PICTURE)]
    for fitted, heading in _PARTS.items():
        own = [check for check in checks if check["side"] and (check["use"] != "check") == fitted]
        groups = [
            _picture_group(title, rows)
            for group, title in text.GROUP_TITLES.items()
            if (rows := [check for check in own if check["group"] == group])
        ]
        if groups:
            parts += [html.H3(heading), html.Div(groups, className="check-groups")]
    return parts


def _reported(check: Check) -> list[html.Span | html.Small]:
    return [html.Span(text.published_share(check)), html.Small(text.published_source(check))]


def _answer(check: Check) -> list[html.Span | html.Small]:
    if check["side"] is None:
        return [html.Small(check["reason"])]
    verdict = html.Span(text.verdict(check), className="agrees" if check["side"] == "agrees" else "miss")
    return [html.Span(text.estimate(check)), html.Small([verdict, f"; {text.USES[check['use']]}"])]


def _group(checked: Sequence[ModelChecks], labels: Sequence[str], group: Group) -> html.Div:
    rows = [[row[0]["label"], _reported(row[0]), *map(_answer, row)] for row in text.rows_of(checked, group)]
    title = text.GROUP_TITLES[group]
    return html.Div([html.H3(title), table(["Figure", "Reported", *labels], rows, title)], className="checks")


def checks_view(checked: dict[Model, ModelChecks]) -> html.Section:
    labels = [model_label(model) for model in checked]
    return card(
        "The published figures, model by model",
        html.P(f"Each reported figure stands beside each model's answer and its 95% interval. {text.FITTED_OR_CHECK}"),
        *(_group(list(checked.values()), labels, group) for group in text.GROUP_TITLES),
        hint(text.WHAT_IS_A_MISS),
    )


def _births(model: Model) -> str:
    typical = model.causes(Family("", ())).tp53[0]
    one_in = float(f"{1 / typical.genetics.carrier_frequency:.2g}")
    return f"As it stands, 1 birth in {one_in:,.0f} has a {'typical ' * bool(model.scope.classes)}variant."


def assumptions_view(varied: dict[Model, Assumptions]) -> html.Section:
    tables = [
        html.Div(
            [
                html.H3(model_label(model)),
                hint(_births(model)),
                plain_table(text.assumptions_table(model_label(model), found)),
            ],
            className="assumptions",
        )
        for model, found in varied.items()
    ]
    return card("How the chance of being a carrier moves with two assumptions", html.P(text.ASSUMPTIONS), *tables)


def curves_view(panels: Sequence[Panel], simulated: bool) -> html.Section:
    pictures = [
        chart_with_numbers(
            validation_text.panel_title(panel),
            charts.outside_figure(panel, simulated),
            validation_text.outside_table(panel),
            html.P(validation_text.disagreement(panel), className="small disagreement"),
        )
        for panel in panels
    ]
    return card(
        "Risk curves against other studies",
        html.P(
            "Each chart shows the model's risk of a first cancer, with its 95% band, beside figures from real people. "
            "They disagree where the other figure lies outside the band. The uncertainty of that figure is not "
            "counted. The model may differ from SEER by a tenth of SEER's figure and still agree."
        ),
        two_columns(pictures),
        hint(validation_text.outside_sources(panels)),
    )
