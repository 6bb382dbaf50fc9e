"""The charts of the analyses. A ROC curve's legend lies inside its chart, where a phone cannot cut it."""

from collections.abc import Mapping, Sequence

import numpy as np

from mpc_app.analyses.paper_text import variant_name
from mpc_app.analyses.text_tables import GROUPS
from mpc_app.figures import theme
from mpc_app.figures.theme import COLORS, DASHES, GREY, INK, Figure, Trace
from mpc_core.estimates import Curve
from mpc_core.paper.results import Overlay, Study, Survival
from mpc_core.validation.outside import Panel
from mpc_core.validation.real_families import RealFamilies
from mpc_core.validation.results import Discrimination, GroupRatio, RiskBand

_ROC_AXIS = {"tickformat": ".0%", "hoverformat": ".1%", "range": [-0.02, 1.02]}
_CORNER = {"orientation": "v", "x": 1, "xanchor": "right", "y": 0.02, "bgcolor": "rgba(255,255,255,0.85)"}
_CRITERIA_SYMBOLS = {"Chompret": "diamond", "Classic": "square"}
_MOST_FALSE_ALARMS = 0.1  # beyond it, the curves hardly differ
_SHARES = {"tickformat": ".0%", "range": [-0.02, 1.02]}
_SYMBOLS = ("square", "diamond")


def _points(x: Sequence[float], y: Sequence[float | str], name: str, color: str, symbol: str = "circle") -> Trace:
    marker = {"color": color, "symbol": symbol, "size": 9}
    return theme.line([], [], name, mode="markers", marker=marker) | {"x": list(x), "y": list(y)}


def _label_above(figure: Figure) -> Figure:
    """Moves the "simulated" label off a chart whose top left corner holds data."""
    for label in figure["layout"].get("annotations", ()):
        label |= {"x": 0, "y": 1, "yanchor": "bottom", "yshift": 3}
    figure["layout"]["margin"] = {"t": 28}
    return figure


def _diagonal() -> Trace:
    style = {"color": GREY, "dash": "dot", "width": 1}
    return theme.line([0, 1], [0, 1], "", line=style, hoverinfo="skip", showlegend=False)


def _roc(traces: Sequence[Trace], simulated: bool, x_title: str, y_title: str, up_to: float = 1) -> Figure:
    x_axis = _ROC_AXIS | {"range": [-0.02 * up_to, 1.02 * up_to]}
    traces = [_diagonal(), *traces]
    return _label_above(
        theme.figure(traces, x_title, y_title, simulated=simulated, xaxis=x_axis, yaxis=_ROC_AXIS, legend=_CORNER)
    )


def _median_curve(found: Discrimination, name: str, style: int = 0) -> Trace:
    roc = found["roc"]
    return theme.line([0, *roc["false_positive_rate"]], [0, *roc["median"]], name, COLORS[style], DASHES[style])


def curves_figure(curves: Mapping[str, Discrimination], simulated: bool) -> Figure:
    """A curve for each that has an AUC, which its name is given with."""
    traces = [
        _median_curve(found, f"{name}, AUC {found['auc']:.2f}", style)
        for style, (name, found) in enumerate(curves.items())
        if found["auc"] is not None
    ]
    return _roc(traces, simulated, "False alarms (1 − specificity)", "Found (sensitivity)")


def threshold_figure(found: Discrimination, chosen: int, simulated: bool) -> Figure:
    """The last trace marks the chosen threshold; the page's script moves it."""
    roc, at = found["roc"], found["thresholds"]
    rates, several = [0, *roc["false_positive_rate"]], len(roc["splits"]) > 1
    faint = {"color": theme.translucent(COLORS[0], 0.2), "width": 1}
    traces = [
        theme.line(rates, [0, *split], "Each split", line=faint, hoverinfo="skip", legendgroup="splits")
        | {"showlegend": number == 0}
        for number, split in enumerate(roc["splits"] if several else [])
    ]
    traces.append(_median_curve(found, "Median" if several else "The model"))
    traces.append(_points([1 - at["specificity"][chosen]], [at["sensitivity"][chosen]], "Threshold", COLORS[1]))
    return _roc(traces, simulated, "False alarms (1 − specificity)", "Found (sensitivity)")


def probands_figure(result: RealFamilies, names: Mapping[str, str], up_to: float = _MOST_FALSE_ALARMS) -> Figure:
    """Each model's curve under its entry in `names`, and the two criteria as points."""
    carriers, others = result["carriers"], result["others"]
    traces = [
        theme.line(
            np.append(0, curve["false_alarms"]) / others,
            np.append(0, curve["found"]) / carriers,
            names.get(curve["model"], curve["model"]),
            COLORS[style],
            DASHES[style],
            hovertext=["", *(f"Threshold {100 * cut:.2g}%" for cut in curve["cuts"])],
        )
        for style, curve in enumerate(result["models"])
    ]
    traces += [
        _points([one["false_alarms"] / others], [one["found"] / carriers], f"{one['name']} criteria", INK, symbol)
        for one in result["criteria"]
        if (symbol := _CRITERIA_SYMBOLS.get(one["name"]))
    ]
    return _roc(traces, result["simulated"], f"False alarms among {others:,} others", "Carriers found", up_to)


def _error_bars(centres: Sequence[float], lower: Sequence[float | None], upper: Sequence[float | None]) -> Trace:
    below, above = (
        [None if limit is None else abs(limit - centre) for centre, limit in zip(centres, limits, strict=True)]
        for limits in (lower, upper)
    )
    return {"symmetric": False, "array": above, "arrayminus": below, "width": 0}


def calibration_figure(bands: Mapping[str, Sequence[RiskBand]], simulated: bool) -> Figure:
    """Observed against predicted risk, with a series of points for each name."""
    traces = [_diagonal()]
    for style, (name, own) in enumerate(bands.items()):
        observed = [band["observed"] for band in own]
        trace = _points([band["predicted"] for band in own], observed, name, COLORS[style], ("circle", "x")[style])
        bars = _error_bars(observed, [band["lower"] for band in own], [band["upper"] for band in own])
        traces.append(trace | {"error_y": bars | {"color": COLORS[style]}})
    highest = max(max(one["predicted"], one["upper"] or one["observed"]) for own in bands.values() for one in own)
    axis = _ROC_AXIS | {"tickformat": ".1~%", "range": [-0.02 * highest, 1.05 * highest]}
    titles = "Predicted five-year risk", "Observed risk"
    return _label_above(theme.figure(traces, *titles, simulated=simulated, xaxis=axis, yaxis=axis, legend=_CORNER))


def _rule_at(x: float) -> list[Trace]:
    line = {"color": GREY, "dash": "dash", "width": 1.5}
    return [{"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line}]


def ratios_figure(rows: Sequence[GroupRatio], simulated: bool) -> Figure:
    known = [row for row in rows if row["ratio"] is not None]
    ratios = [row["ratio"] or 0.0 for row in known]
    bars = _error_bars(ratios, [row["lower"] for row in known], [row["upper"] for row in known])
    trace = _points(ratios, [row["group"].capitalize() for row in known], "", COLORS[0])
    trace["error_x"] = bars | {"color": COLORS[0]}
    axes = {"xaxis": {"rangemode": "tozero", "hoverformat": ".2f"}, "yaxis": {"autorange": "reversed"}}
    title = "Observed over expected"
    figure = theme.figure([trace], title, "", simulated=simulated, showlegend=False, shapes=_rule_at(1), **axes)
    return _label_above(figure)


def outside_figure(panel: Panel, simulated: bool) -> Figure:
    traces = theme.banded(Curve(**{key: np.array(values) for key, values in panel["curve"].items()}), "This model")
    for number, other in enumerate(panel["outside"]):
        ages = [point["age"] for point in other["points"]]
        risks = [point["theirs"] for point in other["points"]]
        traces.append(_points(ages, risks, other["name"], (COLORS[1], INK)[number], _SYMBOLS[number]))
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
