"""The charts of the analyses."""

from collections.abc import Sequence

import numpy as np

from mpc_app.analyses.paper_text import variant_name
from mpc_app.analyses.text_tables import GROUPS
from mpc_app.figures import theme
from mpc_app.figures.theme import COLORS, DASHES, GREY, INK, Figure, Trace
from mpc_core.estimates import Curve
from mpc_core.paper.results import Overlay, Study, Survival
from mpc_core.validation.outside import Panel
from mpc_core.validation.results import Discrimination, GroupRatio

_SHARES = {"tickformat": ".0%", "range": [-0.02, 1.02]}
_SYMBOLS = ("square", "diamond")


def _points(x: Sequence[float], y: Sequence[float | str], name: str, color: str, symbol: str = "circle") -> Trace:
    marker = {"color": color, "symbol": symbol, "size": 9}
    return theme.line([], [], name, mode="markers", marker=marker) | {"x": list(x), "y": list(y)}


def _rule_at(x: float) -> list[Trace]:
    line = {"color": GREY, "dash": "dash", "width": 1.5}
    return [{"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line}]


def roc_figure(found: Discrimination, chosen: int, simulated: bool) -> Figure:
    """The last trace marks the chosen threshold; the page's script moves it."""
    roc, at = found["roc"], found["thresholds"]
    rates, several = [0, *roc["false_positive_rate"]], len(roc["splits"]) > 1
    faint = {"color": theme.translucent(COLORS[0], 0.2), "width": 1}
    traces = [theme.line([0, 1], [0, 1], "Chance", line={"color": GREY, "dash": "dot", "width": 1}, hoverinfo="skip")]
    traces += [
        theme.line(rates, [0, *split], "Each split", line=faint, hoverinfo="skip", legendgroup="splits")
        | {"showlegend": number == 0}
        for number, split in enumerate(roc["splits"] if several else [])
    ]
    traces.append(theme.line(rates, [0, *roc["median"]], "Median" if several else "The model"))
    traces.append(_points([1 - at["specificity"][chosen]], [at["sensitivity"][chosen]], "Threshold", COLORS[1]))
    legend = {"orientation": "v", "x": 0.98, "xanchor": "right", "y": 0.03}
    titles = "Flagged wrongly (1 − specificity)", "Found (sensitivity)"
    figure = theme.figure(traces, *titles, simulated=simulated, xaxis=_SHARES, yaxis=_SHARES, legend=legend)
    return _label_above(figure)


def _label_above(figure: Figure) -> Figure:
    """Moves the "simulated" label off a chart whose top left corner holds data."""
    for label in figure["layout"].get("annotations", ()):
        label |= {"x": 0, "y": 1, "yanchor": "bottom", "yshift": 3}
        figure["layout"]["margin"] = {"t": 26}
    return figure


def _bar_length(ratio: float, limit: float | None) -> float | None:
    return None if limit is None else abs(limit - ratio)


def calibration_figure(rows: Sequence[GroupRatio], simulated: bool) -> Figure:
    known = [(row, ratio) for row in rows if (ratio := row["ratio"]) is not None]
    trace = _points([ratio for _, ratio in known], [row["group"].capitalize() for row, _ in known], "", COLORS[0])
    below = [_bar_length(ratio, row["lower"]) for row, ratio in known]
    above = [_bar_length(ratio, row["upper"]) for row, ratio in known]
    trace["error_x"] = {"symmetric": False, "array": above, "arrayminus": below, "color": COLORS[0], "width": 0}
    axes = {"xaxis": {"rangemode": "tozero", "hoverformat": ".2f"}, "yaxis": {"autorange": "reversed"}}
    title = "Observed over expected"
    figure = theme.figure([trace], title, "", simulated=simulated, showlegend=False, shapes=_rule_at(1), **axes)
    return _label_above(figure)


def outside_figure(panel: Panel, simulated: bool) -> Figure:
    traces = theme.banded(Curve(**{key: np.array(values) for key, values in panel["curve"].items()}), "This model")
    for number, other in enumerate(panel["outside"]):
        ages = [point["age"] for point in other["points"]]
        risks = [point["theirs"] for point in other["points"]]
        name = f"{other['name']} ({other['use']})"
        traces.append(_points(ages, risks, name, (COLORS[1], INK)[number], _SYMBOLS[number]))
    return theme.risk_figure(traces, "Risk by this age", simulated=simulated)


def survival_figure(curves: Sequence[Survival], simulated: bool) -> Figure:
    traces: list[Trace] = []
    for curve in curves:
        style = ("carrier", "noncarrier", "untested").index(curve["group"])
        # Each point twice, so that the band steps with its curve.
        years = np.repeat(curve["years"], 2)[1:]
        steps = (np.repeat(shares, 2)[:-1] for shares in (curve["free"], curve["lower"], curve["upper"]))
        traces += theme.banded(Curve(years, *steps), GROUPS[curve["group"]], COLORS[style], DASHES[style])
    figure = theme.figure(traces, "Years", "Still free of this cancer", simulated=simulated, yaxis=_SHARES)
    for label in figure["layout"].get("annotations", ()):
        label |= {"y": 0.03, "yanchor": "bottom"}
    return figure


def overlay_figure(panel: Overlay, names: Sequence[str], simulated: bool) -> Figure:
    """Every model's median, over the band of the first."""
    first = Curve(*map(np.array, (panel["ages"], panel["medians"][0], panel["lower"], panel["upper"])))
    traces = theme.banded(first, names[0])[:1]
    for number, (name, risks) in enumerate(zip(names, panel["medians"], strict=True)):
        dash = DASHES[(number + number // len(DASHES)) % len(DASHES)]
        traces.append(theme.line(panel["ages"], risks, name, COLORS[number % len(COLORS)], dash, legendgroup=name))
    figure = theme.risk_figure(traces, "Risk by this age", simulated=simulated)
    figure["layout"]["legend"] = {"font": {"size": 11}}
    return figure


def study_figure(result: Study, parameter: str) -> Figure:
    variants = [variant for variant in result["variants"] if parameter in variant["parameters"]]
    style = {"type": "box", "marker": {"color": COLORS[0], "size": 4}, "line": {"width": 1.5}, "hoverinfo": "x"}
    traces = [
        {"x": variant["parameters"][parameter]["estimates"], "name": variant_name(variant).replace(", ", ",<br>")}
        | style
        for variant in variants
    ]
    scale = {"type": "log", "dtick": 1, "tickformat": "~g"} if parameter in ("phi", "baseline") else {}
    layout = {"xaxis": scale, "yaxis": {"autorange": "reversed"}, "showlegend": False}
    truth = _rule_at(variants[0]["parameters"][parameter]["truth"])
    return _label_above(theme.figure(traces, "Estimate", "", simulated=True, shapes=truth, **layout))
