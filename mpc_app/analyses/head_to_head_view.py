"""Two models scored on the same people, and observed against expected by type, as a page's cards."""

from typing import Any

from dash import html

from mpc_app.analyses import head_to_head as text
from mpc_app.analyses.card_parts import drawn, titled
from mpc_app.components.blocks import card, chart, disclosure, hint, notice
from mpc_app.figures import theme
from mpc_core.validation.results import OUTCOMES, Outcome, Validation

_SHARES = {"tickformat": ".0%", "range": [-0.02, 1.02]}
_LEGEND_ABOVE: dict[str, Any] = {"legend": {"orientation": "v"}, "margin": {"t": 56}}


def _roc_figure(result: Validation, outcome: Outcome) -> theme.Figure:
    chance = {"color": theme.GREY, "dash": "dot", "width": 1}
    traces = [theme.line([0, 1], [0, 1], "Chance", line=chance, hoverinfo="skip", showlegend=False)]
    for model, color, dash in zip(text.models_of(result), theme.COLORS, theme.DASHES, strict=False):
        roc = model[outcome]["roc"]
        traces.append(theme.line([0, *roc["false_positive_rate"]], [0, *roc["median"]], model["model"], color, dash))
    titles = "Flagged wrongly<br>(1 − specificity)", "Found (sensitivity)"
    figure = theme.figure(traces, *titles, simulated=result["simulated"], xaxis=_SHARES, yaxis=_SHARES, **_LEGEND_ABOVE)
    for label in figure["layout"].get("annotations", ()):  # to the corner that a ROC curve leaves free
        label |= {"x": 0.99, "xanchor": "right", "y": 0.03, "yanchor": "bottom"}
    return figure


def _outcome(result: Validation, outcome: Outcome) -> html.Div:
    title = text.TITLES[outcome]
    parts = [html.H3(title), html.P(text.auc_verdict(result, outcome), className="hint question")]
    if result[outcome]["auc"] is not None:
        parts.append(chart(_roc_figure(result, outcome), f"Both models' ROC curves: {title}. The AUCs follow."))
    return html.Div(parts, className="outcome")


def head_to_head_card(result: Validation, *opening: html.Div) -> html.Section:
    """For a result with two models."""
    return card(
        "Head to head" + ", on simulated families" * result["simulated"],
        *opening,
        html.P(text.introduction(result)),
        html.H3("Observed against expected"),
        html.Ul([html.Li(verdict) for verdict in text.ratio_verdicts(result)]),
        hint(text.HOW_TO_READ_RATIOS),
        disclosure("By sex, age and cancer number", drawn(text.ratio_table(result))),
        html.Div([_outcome(result, outcome) for outcome in OUTCOMES], className="outcomes"),
        drawn(text.auc_table(result)),
        notice(text.ROLL_BACK),
    )


def by_type_cards(result: Validation) -> list[html.Section]:
    """Observed against expected by type, if a model has types."""
    if not text.typed_models(result):
        return []
    tables = (titled(text.type_table(result, genotype)) for genotype in ("carrier", "noncarrier"))
    chance = "Among this many rows, one or two intervals may miss 1 by chance."
    return [card("Observed and expected, by type", *tables, hint(" ".join([*text.without_types(result), chance])))]
