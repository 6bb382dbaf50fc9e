"""Risk curves as SVG, in black and grey: dashes tell them apart."""

import math
from collections.abc import Sequence

import numpy as np

from mpc_app.svg import document, number, tag, text, text_width
from mpc_core.arrays import Floats
from mpc_core.model.draws import Curve

_WIDTH, _HEIGHT, _FONT_SIZE = 520, 150, 8.5
_LEFT, _RIGHT, _TOP, _BOTTOM = 32, 372, 6, 124
_DASHES = ("none", "6 3", "1.5 2.5")
_BAND, _GRID = "#d4d4d4", "#bbb"


def curves_svg(curves: Sequence[tuple[str, Curve]], stamp: str | None = None) -> str:
    """The first of the named curves has its 95% band. `stamp` is written across the plot."""
    own = curves[0][1]
    start, end = float(own.ages[0]), float(own.ages[-1])
    highest = max(1e-3, float(own.upper.max()), *(float(curve.median.max()) for _, curve in curves))
    y_step = _round_step(highest / 5)
    top = min(1.0, y_step * math.ceil(highest / y_step))

    def x(age: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (age - start) / (end - start)

    def y(risk: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * risk / top

    def points(ages: Floats, risks: Floats) -> str:
        return " ".join(f"{number(x(age))},{number(y(risk))}" for age, risk in zip(ages, risks, strict=True))

    band = f"{points(own.ages, own.upper)} {points(own.ages[::-1], own.lower[::-1])}"
    parts = [tag("polygon", points=band, fill=_BAND)]
    for risk in _ticks(0, top, y_step):
        parts.append(_line(f"M{_LEFT} {number(y(risk))}H{_RIGHT}", _GRID, 0.3))
        parts.append(text(f"{100 * risk:.3g}%", _LEFT - 4, y(risk) + 3, text_anchor="end"))
    for age in _ticks(start, end, _round_step((end - start) / 10)):
        parts.append(_line(f"M{number(x(age))} {_BOTTOM}v3", "#000", 0.6))
        parts.append(text(f"{age:g}", x(age), _BOTTOM + 12, text_anchor="middle"))
    parts.append(_line(f"M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}", "#000", 0.6))
    parts.append(text("Age", (_LEFT + _RIGHT) / 2, _HEIGHT - 3, text_anchor="middle"))
    for index, (_, curve) in enumerate(curves):
        parts.append(tag("polyline", points=points(curve.ages, curve.median), **_style(index)))
    parts.append(_key([name for name, _ in curves], banded=bool((own.upper > own.lower).any())))
    if stamp:
        parts.append(tag("rect", x=_LEFT + 3, y=_TOP + 2, width=text_width(stamp, 9) + 4, height=13, fill="#000"))
        parts.append(text(stamp, _LEFT + 7, _TOP + 12, font_size=9, font_weight="bold", fill="#fff"))
    return document("".join(parts), _WIDTH, _HEIGHT, "Risk by age", font_size=_FONT_SIZE)


def _style(index: int) -> dict[str, str | float]:
    return {"fill": "none", "stroke": "#000", "stroke_width": 1 if index else 1.8, "stroke_dasharray": _DASHES[index]}


def _line(path: str, color: str, width: float) -> str:
    return tag("path", d=path, fill="none", stroke=color, stroke_width=width)


def _key(names: list[str], banded: bool) -> str:
    left, parts = _RIGHT + 12, []
    for index, name in enumerate(names):
        y = _TOP + 10 + 16 * index
        parts += [tag("path", d=f"M{left} {y}h22", **_style(index)), text(name, left + 27, y + 3)]
    if banded:
        y = _TOP + 10 + 16 * len(names)
        parts.append(tag("rect", x=left, y=y - 4, width=22, height=8, fill=_BAND))
        parts.append(text("This person's 95% interval", left + 27, y + 3))
    return "".join(parts)


def _round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is not below `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= least * (1 - 1e-9))


def _ticks(start: float, end: float, step: float) -> list[float]:
    return (step * np.arange(math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9) + 1)).tolist()
