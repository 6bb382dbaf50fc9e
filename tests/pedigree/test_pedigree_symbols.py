import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpc_app.figures.theme import INK
from mpc_app.pedigree.drawing import pedigree_svg
from mpc_core.cohort.people import Cancer, Family, Person
from tests.pedigree.reader import Picture, checked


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


def test_only_a_cancer_fills_a_symbol():
    assert [marks(cancers=(Cancer(kind, 3),))[0][1] for kind in ("lung", None, "benign")] == [INK, INK, "#fff"]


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
    assert picture.words("x") == ["x", "d. 50 y", "ACC 0.5", "STS 44.9", "Breast ?", "TP53 +"]
    assert {"STS: soft-tissue sarcoma", "ACC: adrenocortical carcinoma"} <= set(picture.key())


def test_shading_darkens_with_the_probability_and_is_given_in_figures():
    reds = [int(marks(shading={"x": chance})[0][1][1:3], 16) for chance in (0, 0.3, 0.6, 1)]
    assert reds[0] == 255 > reds[1] > reds[2] > reds[3]
    assert alone({"x": 0.314}).words("x") == ["x", "31%"]
    assert alone({"x": 1.0}, genotype="carrier").words("x") == ["x", "TP53 +"]
    assert len(marks(shading={"x": 0.5}, cancers=(Cancer(),))) == 2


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
