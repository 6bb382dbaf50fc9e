"""The square, the circle and the diamond as paths around the origin, whole or in sectors."""

import math

from mpc_app.svg import number
from mpc_core.cohort.people import Sex

RADIUS = 18
DIAMOND_RADIUS = RADIUS + 4
# Directions are in turns, anticlockwise from the top.
_CORNERS = {"male": (1 / 8, 3 / 8, 5 / 8, 7 / 8), None: (1 / 4, 2 / 4, 3 / 4)}


def outline(sex: Sex | None, margin: float = 0) -> str:
    r = (RADIUS if sex else DIAMOND_RADIUS) + margin
    if sex == "male":
        return f"M{-r} {-r}V{r}H{r}V{-r}Z"
    if sex == "female":
        return f"M0 {-r}A{r} {r} 0 0 0 0 {r}A{r} {r} 0 0 0 0 {-r}Z"
    return f"M0 {-r}L{-r} 0L0 {r}L{r} 0Z"


def sector(sex: Sex | None, index: int, count: int) -> str:
    """One of `count` equal turns of the shape. The first starts at the top and goes left."""
    if count == 1:
        return outline(sex)
    start, end = index / count, (index + 1) / count

    def at(turn: float) -> str:
        return " ".join(map(number, _edge(sex, turn)))

    if sex == "female":
        return f"M0 0L{at(start)}A{RADIUS} {RADIUS} 0 0 0 {at(end)}Z"
    turns = [start, *(corner for corner in _CORNERS[sex] if start < corner < end), end]
    return f"M0 0{''.join(f'L{at(turn)}' for turn in turns)}Z"


def middle_of_sector(sex: Sex | None, index: int, count: int) -> tuple[float, float]:
    if count == 1:
        return 0, 0
    x, y = _edge(sex, (index + 0.5) / count)
    share = 0.5 if count == 2 or sex == "male" else 0.58
    return share * x, share * y


def _edge(sex: Sex | None, turn: float) -> tuple[float, float]:
    """Where a ray from the centre leaves the shape."""
    x, y = -math.sin(math.tau * turn), -math.cos(math.tau * turn)
    reach = {"female": RADIUS, "male": RADIUS / max(abs(x), abs(y)), None: DIAMOND_RADIUS / (abs(x) + abs(y))}[sex]
    return reach * x, reach * y
