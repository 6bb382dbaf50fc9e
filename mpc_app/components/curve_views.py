"""Risk curves as a chart, with their numbers."""

from typing import Any

from mpc_app.components.blocks import chart, disclosure, hint, table
from mpc_app.figures import theme
from mpc_app.presenting.curves import Curves, Layer, curves_table
from mpc_app.presenting.marks import TYPE_MARKS

_LINES_OVER_A_STACK = ("solid", "dash", "dot")


def _band(layer: Layer, lowest: bool) -> theme.Trace:
    color, hatch, solid = TYPE_MARKS.get(layer.key, TYPE_MARKS[None])
    paper, ink = (color, "#ffffff") if solid else ("#ffffff", color)
    return theme.line(
        layer.curve.ages,
        layer.top,
        layer.label,
        line={"color": color, "width": 1},
        fill="tozeroy" if lowest else "tonexty",
        fillcolor=color,
        fillpattern={"shape": hatch, "bgcolor": paper, "fgcolor": ink, "fgopacity": 1, "size": 7, "solidity": 0.2},
        customdata=layer.curve.median.round(4).tolist(),
        hovertemplate="%{customdata:.1%}",
    )


def _stacked(curves: Curves) -> list[theme.Trace]:
    traces = [_band(layer, lowest=layer is curves.layers[0]) for layer in curves.layers]
    for (name, curve), dash in zip(curves.estimated.items(), _LINES_OVER_A_STACK, strict=False):
        # A white edge keeps the line legible where it crosses the bands.
        edge: dict[str, Any] = {"line": {"color": "#ffffff", "width": 5}, "showlegend": False, "hoverinfo": "skip"}
        traces.append(theme.line(curve.ages, curve.median, name, **edge))
        traces.append(theme.line(curve.ages, curve.median, name, theme.INK, dash))
    return traces


def _banded(curves: Curves) -> list[theme.Trace]:
    styles = zip(curves.estimated.items(), theme.COLORS, theme.DASHES, strict=False)
    return [trace for (name, curve), color, dash in styles for trace in theme.banded(curve, name, color, dash)]


def curves_figure(curves: Curves, simulated: bool = False, mark: str = "") -> theme.Figure:
    """`simulated` is for the family, and `mark`, such as "WHAT IF: ", goes before the axis title."""
    traces = _stacked(curves) if curves.layers else _banded(curves)
    for (name, risks), dash in zip(curves.population.items(), theme.DASHES[4:], strict=False):
        traces.append(theme.line(curves.ages, risks, name, theme.INK, dash))
    figure = theme.risk_figure(traces, f"{mark}Risk by this age", simulated=simulated or curves.model.info.simulated)
    if curves.layers:  # hiding a band would hand its area to the next
        figure["layout"]["legend"] = {"traceorder": "normal", "itemclick": False, "itemdoubleclick": False}
    return figure


def curves_view(curves: Curves, simulated: bool = False, mark: str = "", **graph: Any) -> list[Any]:
    title, header, rows = curves_table(curves)
    return [
        chart(curves_figure(curves, simulated, mark), f"{mark}{title}, by age. The numbers follow.", **graph),
        hint(curves.caption),
        disclosure("The numbers", table(header, rows, f"{mark}{title}")),
    ]
