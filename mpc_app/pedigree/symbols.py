"""The standard pedigree symbols (Bennett 2022), each drawn around the origin."""

from mpc_app.figures.theme import GREY, INK
from mpc_app.svg import tag, text
from mpc_core.cohort.people import Person, Sex

RADIUS = 18
STROKE = 1.6
_POINT = RADIUS + 4
_LEFT_HALVES: dict[Sex | None, str] = {
    "male": f"M0 {-RADIUS}H{-RADIUS}V{RADIUS}H0",
    "female": f"M0 {-RADIUS}A{RADIUS} {RADIUS} 0 0 0 0 {RADIUS}",
    None: f"M0 {-_POINT}L{-_POINT} 0L0 {_POINT}",
}
_RIGHT_HALVES: dict[Sex | None, str] = {
    "male": f"H{RADIUS}V{-RADIUS}Z",
    "female": f"A{RADIUS} {RADIUS} 0 0 0 0 {-RADIUS}Z",
    None: f"L{_POINT} 0Z",
}
# Light enough that the black of a cancer stands out against it, in grey print too.
_CERTAIN = (58, 150, 214)


def shade(probability: float) -> str:
    share = min(max(probability, 0), 1)
    return "#" + "".join(f"{round(255 + (channel - 255) * share):02x}" for channel in _CERTAIN)


def stroke(path: str, **attributes: str | float) -> str:
    return tag("path", d=path, **{"fill": "none", "stroke": INK, "stroke_width": STROKE, **attributes})


def double_stroke(path: str) -> str:
    return stroke(path, stroke_width=6, stroke_linecap="square") + stroke(
        path, stroke="#fff", stroke_width=6 - 2 * STROKE, stroke_linecap="square"
    )


def symbol(person: Person, sex: Sex | None, probability: float | None = None) -> str:
    """With a probability to shade by, a cancer fills only the left half, so that both can be seen."""
    outline = _LEFT_HALVES[sex] + _RIGHT_HALVES[sex]
    affected = bool(person.malignancies)
    fill = shade(probability) if probability is not None else INK if affected else "#fff"
    if person.placeholder:
        return stroke(outline, fill=fill, stroke=GREY, stroke_dasharray="4 3")
    parts = [stroke(outline, fill=fill)]
    if affected and probability is not None:
        parts.append(tag("path", d=_LEFT_HALVES[sex] + "Z"))
    if person.genotype == "carrier" and not affected:
        reach = RADIUS if sex else _POINT
        parts.append(stroke(f"M0 {-reach}V{reach}", stroke_width=2.6))
    if person.vital == "dead":
        slash = f"M{-RADIUS - 5} {RADIUS + 5}L{RADIUS + 5} {-RADIUS - 5}"
        # A white edge keeps the slash visible on a filled symbol.
        parts += [stroke(slash, stroke="#fff", stroke_width=4.4) if affected else "", stroke(slash)]
    if person.proband:
        parts += [stroke("M-36 20L-26 12"), tag("path", d="M-21 8l-4.5 8.5l-5-6.2Z"), text("P", -41, 25, font_size=12)]
    return "".join(parts)
