"""A family of 15 with five cancers, and the keys and clicks that it takes to enter."""

import re
from contextlib import contextmanager
from dataclasses import replace

from mpc_core.cohort.people import Cancer, Person
from tests.support import DATA

LINES = [
    "patient F 35, osteosarcoma 14, positive",
    "mother 58, breast 33",
    "father 60",
    "sister 32",
    "brother d. 9, brain 8",
    "husband 37",
    "son 6",
    "daughter 3, adrenocortical 2",
    "maternal grandmother d. 45, breast 41",
    "maternal grandfather 84",
    "maternal aunt 55",
    "maternal uncle 52",
    "paternal grandmother 83",
    "paternal grandfather d. 79",
    "paternal uncle 57",
]
_PARENTS, _COUPLE = ("Father", "Mother"), ("Husband", "Patient")
_MATERNAL, _PATERNAL = ((f"{side} grandfather", f"{side} grandmother") for side in ("Maternal", "Paternal"))


def _person(name, parents, sex, age, *cancers, vital="alive", **rest):
    return name, Person(name, *(parents or (None, None)), sex, age=age, vital=vital, cancers=cancers, **rest)


PEOPLE = dict(
    [
        _person("Patient", _PARENTS, "female", 35, Cancer("osteosarcoma", 14), genotype="carrier", proband=True),
        _person("Mother", _MATERNAL, "female", 58, Cancer("breast", 33)),
        _person("Father", _PATERNAL, "male", 60),
        _person("Sister", _PARENTS, "female", 32),
        _person("Brother", _PARENTS, "male", 9, Cancer("brain", 8), vital="dead"),
        _person("Husband", None, "male", 37),
        _person("Son", _COUPLE, "male", 6),
        _person("Daughter", _COUPLE, "female", 3, Cancer("adrenocortical", 2)),
        _person("Maternal grandmother", None, "female", 45, Cancer("breast", 41), vital="dead"),
        _person("Maternal grandfather", None, "male", 84),
        _person("Maternal aunt", _MATERNAL, "female", 55),
        _person("Maternal uncle", _MATERNAL, "male", 52),
        _person("Paternal grandmother", None, "female", 83),
        _person("Paternal grandfather", None, "male", 79, vital="dead"),
        _person("Paternal uncle", _PATERNAL, "male", 57),
    ]
)


@contextmanager
def counting(page):
    """Gives the keys and clicks that reached the page, once the block has ended."""
    page.evaluate("""() => {
        window.used = { keydown: 0, pointerdown: 0 };
        window.count ??= (event) => used[event.type]++;
        for (const kind in used) window.addEventListener(kind, count, true);
    }""")
    used = []
    yield used
    used += page.evaluate("[used.keydown, used.pointerdown]")


def in_the_guide(row):
    guide = (DATA.parents[1] / "docs" / "families.md").read_text(encoding="utf-8")
    return [int(number) for number in re.search(rf"\| {row} \| (\d+) \| (\d+) \|", guide).groups()]


def _from_counts(name):
    return name and name.replace("ernal", ".").replace("Husband", "Partner")


def as_the_form_gives_them():
    for person in PEOPLE.values():
        names = {field: _from_counts(getattr(person, field)) for field in ("id", "father", "mother")}
        yield replace(person, **names, vital=person.vital if person.proband or person.vital == "dead" else None)


def enter_by_form(tab):
    """From counts, which is the form's quickest start, with Tab wherever that spares a click."""
    page, keys = tab.page, tab.page.keyboard
    page.locator("#family-start-sex").get_by_label("Female").check()
    for box in page.locator("#family-counts [data-count]").all():
        keys.press("Tab")
        keys.type("1" if box.get_attribute("data-count").capitalize().removesuffix("s") in PEOPLE else "")
    keys.press("Enter")
    tab.editing("Patient")
    for name, person in PEOPLE.items():
        if not person.proband:
            tab.select(_from_counts(name))
        keys.type(f"{person.age}")
        for cancer in person.cancers:
            for text in (cancer.type, f"{cancer.age}"):
                keys.press("Tab")
                keys.type(text)
        if person.genotype:
            page.get_by_label("Positive", exact=True).check()
        if person.vital == "dead":  # anyone else counts as living without a click
            page.get_by_role("radio", name="Died").check()
