"""The pictures that pages and reports share: a mark for each cancer type, and a risk as 100 icons."""

from typing import NamedTuple

from mpc_app.figures.theme import ACCENT, GREY
from mpc_app.presenting import wording
from mpc_app.svg import document, tag

RARER = "rarer"


class Mark(NamedTuple):
    """`hatch` is one of Plotly's pattern shapes: white on the colour if `solid`, and else the colour on white."""

    color: str
    hatch: str
    solid: bool


TYPE_MARKS: dict[str | None, Mark] = {
    "breast": Mark("#b8508a", "", True),
    "soft_tissue_sarcoma": Mark("#0072b2", "/", True),
    "osteosarcoma": Mark("#d55e00", "x", False),
    "brain": Mark("#00805e", ".", True),
    "adrenocortical": Mark("#b37700", "-", True),
    "choroid_plexus": Mark("#00805e", "+", False),
    "anaplastic_rhabdomyosarcoma": Mark("#0072b2", "x", True),
    "leukemia": Mark("#a3251b", "|", True),
    "lung": Mark("#2f8fc4", "-", False),
    "colorectal": Mark("#7a4b1e", "|", False),
    "prostate": Mark("#5b3f9e", "+", True),
    "other_sarcoma": Mark("#0072b2", "/", False),
    "other": Mark("#5b6770", "\\", False),
    None: Mark("#1f2d36", "\\", True),
    RARER: Mark("#5b6770", ".", False),
}

SIDE = 16
_STEP, _RADIUS = 24, 9
_UP, _DOWN = "M0 8 8 0M0 16 16 0M8 16 16 8", "M0 8 8 16M0 0 16 16M8 0 16 8"
_ACROSS, _UPRIGHT = "M0 3h16M0 8h16M0 13h16", "M3 0v16M8 0v16M13 0v16"
_DOTS = "".join(f"M{x} {y}h.6" for x in (3, 8, 13) for y in (3, 8, 13))
_STROKES = {
    "": "",
    "/": _UP,
    "\\": _DOWN,
    "x": _UP + _DOWN,
    "-": _ACROSS,
    "|": _UPRIGHT,
    "+": _ACROSS + _UPRIGHT,
    ".": _DOTS,
}


def tile(key: str | None, border: float = 0) -> str:
    """One mark as a square of `SIDE`, which repeats without a seam."""
    color, hatch, solid = TYPE_MARKS[key]
    paper, ink = (color, "#fff") if solid else ("#fff", color)
    square = tag("rect", width=SIDE, height=SIDE, fill=paper, stroke=color, stroke_width=border)
    lines = tag("path", d=_STROKES[hatch], stroke=ink, stroke_width=1.4, stroke_linecap="round")
    return square + lines


def icons_svg(probability: float) -> str:
    """Ten rows of ten circles, filled to agree with `wording.in_100`.

    "Fewer than 1" and "more than 99" end on a part-filled circle, so that neither looks impossible or certain.
    """
    count = wording.in_100(probability)
    whole = int(count) if count.isdecimal() else 0 if probability < 0.5 else 99
    icons = []
    for index in range(100):
        x, y = _STEP * (index % 10 + 0.5), _STEP * (index // 10 + 0.5)
        fill, edge = (ACCENT, ACCENT) if index < whole else ("#fff", GREY)
        icons.append(tag("circle", cx=x, cy=y, r=_RADIUS, fill=fill, stroke=edge, stroke_width=1.2))
        if index == whole and not count.isdecimal():
            arc = f"a{_RADIUS} {_RADIUS} 0 {int(whole > 0)} 1 {-_RADIUS if whole else _RADIUS} {_RADIUS}"
            icons.append(tag("path", d=f"M{x:g} {y:g}v{-_RADIUS}{arc}Z", fill=ACCENT))
    return document("".join(icons), 10 * _STEP, 10 * _STEP, f"100 circles, {count} of them filled")
