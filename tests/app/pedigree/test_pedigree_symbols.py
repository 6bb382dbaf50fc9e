import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpc_app.figures.theme import INK
from mpc_app.pedigree.drawing import pedigree_svg
from mpc_app.pedigree.symbols import sector
from mpc_app.presenting.marks import TYPE_MARKS
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Family, Person
from tests.app.pedigree.reader import Picture, checked, numbers


def alone(shading=None, **record):
    return Picture(pedigree_svg(Family("f", (Person("x", **record),)), shading=shading))


def marks(**record):
    return [(path.get("d"), path.get("fill")) for path in alone(**record).groups["x"].iterfind("{*}path")]


def test_a_square_a_circle_and_a_diamond():
    square, circle, diamond = (marks(sex=sex)[0][0] for sex in ("male", "female", None))
    assert [set(filter(str.isalpha, path)) - set("MZ") for path in (square, circle, diamond)] == [
        {"H", "V"},
        {"A"},
        {"L"},
    ]


def letters(picture):
    return [text.text for text in picture.groups["x"].iterfind("{*}g/{*}text")]


def test_only_a_cancer_fills_a_symbol():
    fills = [marks(cancers=(Cancer(kind, 3),))[0][1] for kind in ("lung", None, "benign")]
    assert fills == [TYPE_MARKS["lung"].color, INK, "#fff"]


def test_each_type_has_its_colour_and_its_own_letters_and_both_are_in_the_key():
    seen = {}
    for kind in set(CANCER_NAMES) - {"benign"}:
        picture = alone(sex="male", cancers=(Cancer(kind, 3),))
        fill = picture.groups["x"].find("{*}path").get("fill")
        assert fill == TYPE_MARKS[kind].color
        seen[kind] = "".join(letters(picture))
        in_key = [picture.key()[2 + bool(kind)], "".join(picture.key()[2 : 2 + bool(kind)])]
        assert in_key[0].lower().startswith(CANCER_NAMES[kind]) and in_key[1] == seen[kind]
        assert picture.root.find(f".//*[@class='pedigree-key']//*[@fill='{fill}']") is not None
    assert len(set(seen.values())) == len(CANCER_NAMES) - 1


@pytest.mark.parametrize(
    ("types", "expected"),
    [
        (["lung", "benign", "breast", "breast"], ["Br", "Br", "Lu"]),
        (["lung", "brain", "brain", "breast", "breast"], ["Br", "BT", "Lu"]),
    ],
)
def test_several_cancers_share_the_symbol_in_order_of_age(types, expected):
    cancers = tuple(Cancer(kind, 50 - index) for index, kind in enumerate(types))
    picture = alone(sex="female", cancers=cancers)
    assert letters(picture) == expected and "More than one cancer" in picture.key()


@pytest.mark.parametrize(("sex", "area"), [("male", 36 * 36), (None, 44 * 44 / 2)])
@pytest.mark.parametrize("count", range(2, 8))
def test_sectors_cover_the_symbol_once(sex, area, count):
    def shoelace(path):
        x, y = np.reshape(numbers(path), (-1, 2)).T
        return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2

    assert sum(shoelace(sector(sex, index, count)) for index in range(count)) == pytest.approx(area, abs=0.5)


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("Glioblastoma", ["Glioblastoma 9"]),
        ("anaplastic astrocytoma", ["anaplastic", "astrocytoma 9"]),
        ("diffuse midline glioma of the pons, H3 K27-altered", ["Brain 9"]),
        ("xanthoastrocytomatosis", ["Brain 9"]),
    ],
)
def test_a_cancer_is_labelled_as_typed_where_that_fits(name, lines):
    picture = alone(cancers=(Cancer("brain", 9, name),))
    assert picture.words("x") == ["x", *lines]
    assert f"{name} (brain tumour) at 9" in picture.groups["x"].get("aria-label")


@pytest.mark.parametrize(
    ("ages", "lines", "spoken"),
    [
        ((35, 35), ["Bilateral", "mastectomy 35"], "bilateral mastectomy at 35"),
        ((45, 35), ["Mastectomy 35", "Planned", "mastectomy 45"], "mastectomy at 35, mastectomy planned at 45"),
    ],
)
def test_mastectomy_is_in_the_label(ages, lines, spoken):
    picture = alone(sex="female", age=40, mastectomy_ages=ages)
    assert picture.words("x") == ["x", "40 y", *lines]
    assert picture.groups["x"].get("aria-label").endswith(spoken)


@pytest.mark.parametrize(
    ("record", "mark", "entry"),
    [
        ({"genotype": "carrier"}, "M0 -18V18", "Carrier, no cancer"),
        ({"vital": "dead"}, "M-23 23L23 -23", "Died (d. age)"),
        ({"proband": True}, "M-36 20L-26 12", "Proband"),
    ],
)
def test_each_mark_is_drawn_and_explained_only_where_it_applies(record, mark, entry):
    for given_record, expected in ((record, True), ({"genotype": "noncarrier", "vital": "alive"}, False)):
        assert (mark in dict(marks(sex="female", **given_record))) == expected
        assert (entry in alone(sex="female", **given_record).key()) == expected


def test_the_label_gives_age_cancers_and_result():
    cancers = (Cancer("breast", None), Cancer("soft_tissue_sarcoma", 44.97), Cancer("adrenocortical", 0.5))
    picture = alone(age=50, vital="dead", cancers=cancers, genotype="carrier")
    assert picture.words("x") == ["x", "d. 50 y", "ACC 6 months", "STS 44.9", "Breast ?", "TP53 +"]
    assert {"Soft-tissue sarcoma (STS)", "Adrenocortical carcinoma (ACC)"} <= set(picture.key())


def test_shading_darkens_with_the_probability_and_is_given_in_figures():
    for chance in (0, 0.3, 1):
        halo = alone({"x": chance}).groups["x"].find("*[@class='pedigree-halo']")
        assert float(halo.get("fill-opacity")) == chance
    assert alone({"x": 0.314}).words("x") == ["x", "31%"]
    assert alone({"x": 1.0}, genotype="carrier").words("x") == ["x", "TP53 +"]
    cancers = (Cancer("breast", 30), Cancer("lung", 40))
    assert marks(shading={"x": 0.5}, cancers=cancers)[1:] == marks(cancers=cancers)


def test_selection_and_simulation_are_marked():
    family = Family("f", (Person("a"), Person("b")))
    groups = Picture(pedigree_svg(family, selected="b")).groups
    assert [groups[name].get("aria-pressed") for name in "ab"] == ["false", "true"]
    assert ["Simulated" in pedigree_svg(family, simulated=flag) for flag in (False, True)] == [False, True]


def test_an_empty_family_is_an_empty_picture():
    assert Picture(pedigree_svg(Family("f", ()))).groups == {}


MARKUP = st.sampled_from(["<b>x</b>", '"><i a="', "a&amp;b", "]]><!--", "O'Neil", "Zoë Ñúñez", "a\nb\tc", "W" * 300])
NAMES = MARKUP | st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), min_size=1)


@given(st.lists(NAMES, min_size=3, max_size=3, unique=True))
def test_names_stay_text(names):
    father, mother, child = names
    family = Family(child, (Person(father, sex="male"), Person(mother, sex="female"), Person(child, father, mother)))
    picture = checked(family, pedigree_svg(family, selected=child))
    assert {element.tag.split("}")[1] for element in picture.root.iter()} == {
        "svg",
        "g",
        "rect",
        "path",
        "text",
        "title",
    }
    for name in names:
        assert picture.groups[name].get("aria-label").startswith(f"{name}: ")
        if len(name) <= 14:
            assert "".join("".join(picture.words(name)).split()) == "".join(name.split())


def test_a_control_character_cannot_break_the_file():
    assert list(Picture(pedigree_svg(Family("f", (Person("a\x00\x1b"),)))).groups) == ["a\ufffd\ufffd"]
