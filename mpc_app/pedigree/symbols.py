"""The standard pedigree symbols (Bennett 2022), each drawn around the origin."""

import math

from mpc_app.figures.theme import GREY, INK
from mpc_app.presenting.marks import TYPE_MARKS
from mpc_app.svg import moved, number, tag, text
from mpc_core.cohort.people import Cancer, CancerType, Person, Sex

STROKE = 1.6
# These tell the fills apart without colour, where a sector is too small for a hatch. One letter would not do: in a
# symbol, P is a pregnancy and n a count.
LETTERS: dict[CancerType | None, str] = {
    "breast": "Br",
    "soft_tissue_sarcoma": "ST",
    "osteosarcoma": "Os",
    "brain": "BT",
    "adrenocortical": "AC",
    "choroid_plexus": "CP",
    "anaplastic_rhabdomyosarcoma": "RM",
    "leukemia": "Le",
    "lung": "Lu",
    "colorectal": "Co",
    "prostate": "Pr",
    "other_sarcoma": "Sa",
    "other": "Ot",
    None: "",
}
_LETTER_SIZES = {1: 15, 2: 11, 3: 10, 4: 9}  # by the number of sectors
_HALO, _HALO_COLOR = 6.5, "#2b8fd9"
RADIUS = 18
DIAMOND_RADIUS = RADIUS + 4
# Directions are in turns, anticlockwise from the top.
_CORNERS = {"male": (1 / 8, 3 / 8, 5 / 8, 7 / 8), None: (1 / 4, 2 / 4, 3 / 4)}


def stroke(path: str, **attributes: str | float) -> str:
    return tag("path", d=path, **{"fill": "none", "stroke": INK, "stroke_width": STROKE, **attributes})


def double_stroke(path: str) -> str:
    return stroke(path, stroke_width=6, stroke_linecap="square") + stroke(
        path, stroke="#fff", stroke_width=6 - 2 * STROKE, stroke_linecap="square"
    )


def in_order(cancers: tuple[Cancer, ...]) -> list[Cancer]:
    """By age at diagnosis, and the undated last."""
    return sorted(cancers, key=lambda cancer: (cancer.age is None, cancer.age))


def symbol(person: Person, sex: Sex | None, probability: float | None = None) -> str:
    """Only cancers fill a symbol, a sector each. The carrier probability shades a halo, so that both can be seen."""
    parts = [] if probability is None else [_halo(sex, probability)]
    if person.placeholder:
        return "".join(parts) + stroke(outline(sex), fill="#fff", stroke=GREY, stroke_dasharray="4 3")
    types = _sector_types(person)
    for index, kind in enumerate(types):
        parts.append(stroke(sector(sex, index, len(types)), fill=TYPE_MARKS[kind].color, stroke="#fff", stroke_width=1))
    parts.append(stroke(outline(sex), fill="none" if types else "#fff"))
    if person.genotype == "carrier" and not types:
        reach = RADIUS if sex else DIAMOND_RADIUS
        parts.append(stroke(f"M0 {-reach}V{reach}", stroke_width=2.6))
    if person.vital == "dead":
        slash = f"M{-RADIUS - 5} {RADIUS + 5}L{RADIUS + 5} {-RADIUS - 5}"
        # A white edge keeps the slash visible on a filled symbol.
        parts += [stroke(slash, stroke="#fff", stroke_width=3.6) if types else "", stroke(slash)]
    size = _LETTER_SIZES.get(len(types), 7)
    for index, kind in enumerate(types):
        parts.append(moved(_letters(kind, size, person.vital == "dead"), *middle_of_sector(sex, index, len(types))))
    if person.proband:
        parts += [stroke("M-36 20L-26 12"), tag("path", d="M-21 8l-4.5 8.5l-5-6.2Z"), text("P", -41, 25, font_size=12)]
    return "".join(parts)


def swatch(kind: CancerType | None) -> str:
    """A type's fill, for the key."""
    return stroke("M-9-7h20v14h-20Z", fill=TYPE_MARKS[kind].color, stroke_width=0.7) + moved(_letters(kind, 10), 1, 0)


def _halo(sex: Sex | None, probability: float) -> str:
    return tag("path", d=outline(sex, _HALO), fill=_HALO_COLOR, fill_opacity=probability, class_="pedigree-halo")


def _sector_types(person: Person) -> list[CancerType | None]:
    """Where there are more cancers than sectors that can be read, each type stands once."""
    types = [cancer.type for cancer in in_order(person.malignancies)]
    return types if len(types) <= max(_LETTER_SIZES) else list(dict.fromkeys(types))


def _letters(kind: CancerType | None, size: float, over_slash: bool = False) -> str:
    if not LETTERS[kind]:
        return ""
    color = TYPE_MARKS[kind].color
    backing = tag("ellipse", rx=0.68 * size, ry=0.55 * size, fill=color) if over_slash else ""
    style = {"font_weight": "bold", "text_anchor": "middle", "aria_hidden": "true"}
    return backing + text(LETTERS[kind], 0, 0.36 * size, fill="#fff", font_size=size, **style)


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
