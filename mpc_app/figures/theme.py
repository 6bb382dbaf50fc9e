"""The one look of all charts. Figures are plain dicts: building `go.Figure` objects costs more than a risk lookup."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mpc_app.settings import WEB_ROOT
from mpc_core.estimates import Curve

Trace = dict[str, Any]
Figure = dict[str, Any]

FONT_FOLDER = WEB_ROOT / "assets" / "fonts"
FONT = "Source Sans 3"
INK, GREY, ACCENT = "#1f2d36", "#5b6770", "#0b5d85"
# Okabe and Ito's colours, told apart by colour-blind readers; the dashes do the same in black and white.
COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("solid", "dash", "dashdot", "dot", "longdash", "longdashdot")

_AXIS = {
    "gridcolor": "#e7ecef",
    "linecolor": "#aab4bb",
    "zeroline": False,
    "automargin": True,
    "fixedrange": True,
    "ticklabelstandoff": 4,
    "title": {"font": {"size": 14}, "standoff": 8},
}
_TEMPLATE = {
    "layout": {
        "font": {"family": f"'{FONT}', system-ui, sans-serif", "size": 14, "color": INK},
        "colorway": COLORS,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "tracegroupgap": 0},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def translucent(color: str, opacity: float) -> str:
    red, green, blue = (int(color[start : start + 2], 16) for start in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


def _numbers(values: ArrayLike) -> list[float]:
    return np.round(np.asarray(values, dtype=float), 6).tolist()


def _as_text(name: str) -> str:
    """Plotly reads tags in a label, and a model's name is a user's text."""
    return name.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def line(x: ArrayLike, y: ArrayLike, name: str, color: str = COLORS[0], dash: str = "solid", **more: Any) -> Trace:
    style = {"color": color, "dash": dash, "width": 2.2}
    return {
        "type": "scatter",
        "mode": "lines",
        "x": _numbers(x),
        "y": _numbers(y),
        "name": _as_text(name),
        "line": style,
        **more,
    }


def banded(curve: Curve, name: str, color: str = COLORS[0], dash: str = "solid") -> list[Trace]:
    """A curve's median over its 95% band."""
    band = line(
        np.concatenate([curve.ages, curve.ages[::-1]]),
        np.concatenate([curve.upper, curve.lower[::-1]]),
        name,
        fill="toself",
        fillcolor=translucent(color, 0.16),
        line={"width": 0},
        hoverinfo="skip",
        showlegend=False,
        legendgroup=name,
    )
    return [band, line(curve.ages, curve.median, name, color, dash, legendgroup=name)]


def figure(traces: Sequence[Trace], x_title: str, y_title: str, *, simulated: bool = False, **layout: Any) -> Figure:
    """`simulated` writes that on the chart itself, so that it survives a screenshot."""
    layout["xaxis"] = {"title": {"text": x_title}, **layout.get("xaxis", {})}
    layout["yaxis"] = {"title": {"text": y_title}, **layout.get("yaxis", {})}
    if simulated:
        label = {"text": "Simulated families", "font": {"color": "#8a4b00"}, "bgcolor": "#fff4e0", "showarrow": False}
        place = {"xref": "paper", "yref": "paper", "x": 0.01, "y": 0.99, "xanchor": "left", "yanchor": "top"}
        layout["annotations"] = [*layout.get("annotations", ()), label | place]
    return {"data": list(traces), "layout": {"template": _TEMPLATE, "showlegend": True, **layout}}


def risk_figure(traces: Sequence[Trace], y_title: str, *, simulated: bool = False, x_title: str = "Age") -> Figure:
    """A chart of probabilities, shown in percent."""
    axis = {"tickformat": ".1~%", "hoverformat": ".1%", "rangemode": "tozero"}
    hover: dict[str, Any] = {"hovermode": "x unified", "hoverdistance": -1}  # the nearest age, however far
    return figure(traces, x_title, y_title, simulated=simulated, yaxis=axis, **hover)
