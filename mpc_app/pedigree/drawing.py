"""A family's pedigree as SVG."""

from collections.abc import Mapping
from typing import NamedTuple

from mpc_app.figures.theme import GREY
from mpc_app.pedigree.key import key_of
from mpc_app.pedigree.labels import FONT_SIZE, LABEL_TOP, LINE_HEIGHT, Label, description_of, label_of
from mpc_app.pedigree.layout import Layout, lay_out
from mpc_app.pedigree.routing import Segment
from mpc_app.pedigree.structure import TooTangled, structure_of
from mpc_app.pedigree.symbols import RADIUS, double_stroke, stroke, symbol
from mpc_app.svg import document, escaped, moved, number, tag, text
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person, Sex

_MARGIN, _HOP = 14, 4
_NARROWEST_KEY, _WIDEST_KEY = 440, 1100
_SELECTED = {"fill": "#ffd970", "fill_opacity": "0.3", "stroke": "#0b5d85", "stroke_width": "2"}


class Drawing(NamedTuple):
    svg: str
    width: float
    height: float


def pedigree_svg(
    family: Family, *, selected: str | None = None, shading: Mapping[str, float] | None = None, simulated: bool = False
) -> str:
    """The pedigree and its key. Each person is a focusable `<g data-person="ID">`; `shading` is by carrier probability.

    A family that is too tangled to lay out gives a picture of one sentence that says so.
    """
    return draw(family, selected=selected, shading=shading, simulated=simulated).svg


def draw(
    family: Family,
    *,
    selected: str | None = None,
    shading: Mapping[str, float] | None = None,
    simulated: bool = False,
    least_width: float = _NARROWEST_KEY,
) -> Drawing:
    """`pedigree_svg`, with its size."""
    structure = structure_of(family)
    chances = shading or {}
    labels = {name: label_of(person, chances.get(name)) for name, person in structure.people.items()}
    notes = ["Simulated family: not real people"] if simulated else []
    try:
        layout = lay_out(structure, labels)
    except TooTangled as error:
        layout = Layout({}, [])
        notes.append(str(error))

    left, right, bottom = _extent(layout, labels)
    width = max(right - left, least_width)
    top = 20 * len(notes)
    sexes = sexes_of(Family(family.id, tuple(structure.people.values())))
    people = (
        _person(structure.people[name], sexes[name], labels[name], centre, chances.get(name), name == selected)
        for name, centre in layout.centres.items()
    )
    body = _lines(layout.segments) + tag("g", "".join(people), text_anchor="middle", font_size=FONT_SIZE)
    key, key_height = key_of(structure, layout, bool(chances), min(width, _WIDEST_KEY))
    key_top = top + bottom + _MARGIN
    size = round(width + 2 * _MARGIN), round(key_top + key_height + _MARGIN)
    parts = [
        tag("rect", width=size[0], height=size[1], fill="#fff"),
        *(
            text(note, _MARGIN, 20 * line, font_weight="bold", font_size=13, fill="#8a4b00")
            for line, note in enumerate(notes, 1)
        ),
        moved(body, round(_MARGIN + (width - left - right) / 2), top, class_="pedigree-people"),
        moved(stroke(f"M0 -4H{number(width)}", stroke="#dbe2e6", stroke_width=1) + key, _MARGIN, key_top),
    ]
    return Drawing(document("".join(parts), *size, f"Pedigree: {family.id}", role="group"), *size)


def _extent(layout: Layout, labels: Mapping[str, Label]) -> tuple[float, float, float]:
    """Left, right and bottom."""
    xs = [x + side * labels[name].width / 2 for name, (x, _) in layout.centres.items() for side in (-1, 1)]
    xs += [x for segment in layout.segments for x in (segment.x1, segment.x2)]
    bottom = max((y + labels[name].depth for name, (_, y) in layout.centres.items()), default=0)
    return min(xs, default=0), max(xs, default=0), bottom


def _person(
    person: Person, sex: Sex | None, label: Label, centre: tuple[float, float], chance: float | None, selected: bool
) -> str:
    description = description_of(person, sex, chance)
    above = RADIUS + 8
    box = {"x": -label.width / 2 - 2, "y": -above, "width": label.width + 4, "height": above + label.depth, "rx": 6}
    parts = [
        tag("title", escaped(description)),
        tag("rect", **box, **(_SELECTED if selected else {"fill": "none", "pointer_events": "all"})),
        symbol(person, sex, chance),
    ]
    name_style = {"fill": GREY, "font_style": "italic"} if person.placeholder else {"font_weight": "bold"}
    for line, words in enumerate([*label.name, *label.facts]):
        style = name_style if line < len(label.name) else {}
        parts.append(text(words, 0, LABEL_TOP + FONT_SIZE - 1 + LINE_HEIGHT * line, **style))
    state = {"aria_pressed": str(selected).lower()} | ({"data_placeholder": "true"} if person.placeholder else {})
    return moved(
        "".join(parts), *centre, data_person=person.id, tabindex=0, role="button", aria_label=description, **state
    )


def _lines(segments: list[Segment]) -> str:
    single, double = ("".join(_path(one) for one in segments if one.double == kind) for kind in (False, True))
    drawn = (stroke(single, stroke_linecap="round") if single else "") + (double_stroke(double) if double else "")
    return tag("g", drawn, class_="pedigree-lines")


def _path(segment: Segment) -> str:
    def point(x: float) -> str:
        return f"{number(x)} {number(segment.y_at(x))}"

    arc = f"A{_HOP} {_HOP + 1 + 2 * segment.double} 0 0 1 "
    hops = "".join(f"L{point(x - _HOP)}{arc}{point(x + _HOP)}" for x in segment.hops)
    return f"M{number(segment.x1)} {number(segment.y1)}{hops}L{number(segment.x2)} {number(segment.y2)}"
