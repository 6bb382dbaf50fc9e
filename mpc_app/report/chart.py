"""Risk curves as SVG, in black and grey: dashes tell them apart."""

import math
from collections.abc import Sequence

import numpy as np

from mpc_app.svg import document, number, tag, text, text_width
from mpc_core.arrays import Floats
from mpc_core.estimates import Curve

_FONT_SIZE, _LEFT, _TOP = 7.5, 27, 19
_DASHES = ("none", "4 2", "1 2")
_BAND, _GRID = "#d4d4d4", "#bbb"


def curves_svg(curves: Sequence[tuple[str, Curve]], width: float, height: float, stamp: str | None = None) -> str:
    """The first of the named curves has its 95% band. `stamp` is written on the chart itself."""
    own, right, bottom = curves[0][1], width - 8, height - 22
    start, end = float(own.ages[0]), float(own.ages[-1])
    highest = max(1e-3, float(own.upper.max()), *(float(curve.median.max()) for _, curve in curves))
    y_step = _round_step(highest / 5)
    top = min(1.0, y_step * math.ceil(highest / y_step))

    def x(age: float) -> float:
        return _LEFT + (right - _LEFT) * (age - start) / (end - start)

    def y(risk: float) -> float:
        return bottom - (bottom - _TOP) * risk / top

    def points(ages: Floats, risks: Floats) -> str:
        return " ".join(f"{number(x(age))},{number(y(risk))}" for age, risk in zip(ages, risks, strict=True))

    band = f"{points(own.ages, own.upper)} {points(own.ages[::-1], own.lower[::-1])}"
    parts = [tag("polygon", points=band, fill=_BAND)]
    for risk in _ticks(0, top, y_step):
        parts.append(_line(f"M{_LEFT} {number(y(risk))}H{right}", _GRID, 0.3))
        parts.append(text(f"{100 * risk:.3g}%", _LEFT - 4, y(risk) + 3, text_anchor="end"))
    for age in _ticks(start, end, _round_step((end - start) / 10)):
        parts.append(_line(f"M{number(x(age))} {bottom}v3", "#000", 0.6))
        parts.append(text(f"{age:g}", x(age), bottom + 11, text_anchor="middle"))
    parts.append(_line(f"M{_LEFT} {_TOP}V{bottom}H{right}", "#000", 0.6))
    parts.append(text("Age", (_LEFT + right) / 2, height - 2, text_anchor="middle"))
    for index, (_, curve) in enumerate(curves):
        parts.append(tag("polyline", points=points(curve.ages, curve.median), **_style(index)))
    parts.append(_key([name for name, _ in curves], bool((own.upper > own.lower).any()), 1, 6))
    if stamp:
        parts.append(text(stamp, right, height - 2, text_anchor="end", font_weight="bold"))
    return document("".join(parts), width, height, "Risk by age", font_size=_FONT_SIZE)


def _style(index: int) -> dict[str, str | float]:
    return {"fill": "none", "stroke": "#000", "stroke_width": 1 if index else 1.8, "stroke_dasharray": _DASHES[index]}


def _line(path: str, color: str, width: float) -> str:
    return tag("path", d=path, fill="none", stroke=color, stroke_width=width)


def _key(names: list[str], banded: bool, left: float, y: float) -> str:
    parts = []
    for index, name in enumerate(names):
        words = f"{name}, 95% band" if banded and not index else name
        if words != name:
            parts.append(tag("rect", x=left, y=y - 4, width=16, height=8, fill=_BAND))
        parts += [tag("path", d=f"M{number(left)} {y}h16", **_style(index)), text(words, left + 19, y + 3)]
        left += 19 + text_width(words, _FONT_SIZE)
    return "".join(parts)


def _round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is not below `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= least * (1 - 1e-9))


def _ticks(start: float, end: float, step: float) -> list[float]:
    return (step * np.arange(math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9) + 1)).tolist()
