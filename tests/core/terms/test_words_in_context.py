"""Words whose meaning depends on what stands beside them in a line."""

import pytest

from mpc_core.io.quick_entry import read_quick_entry
from mpc_core.terms.notes import read_note
from mpc_core.terms.words import Unreadable
from tests.core.terms.test_phrases import in_a_table, typed


@pytest.mark.parametrize(
    ("words", "is_doubted"),
    [
        ("breast 44, liver 49", True),
        ("osteosarcoma 14, lung 16", True),
        ("breast 44, brain 49", True),
        ("breast 44, liver cancer 49", False),
        ("breast 44, new primary lung 49", False),
        ("breast 30, lung 55", False),
        ("leukemia 5, brain 12", False),
    ],
)
def test_a_bare_site_of_spread_after_a_cancer_counts_with_a_doubt(words, is_doubted):
    person = typed(f"60, {words}")
    assert len(person.malignancies) == 2
    assert any("spread" in doubt.guess for doubt in person.doubts) == is_doubted


@pytest.mark.parametrize(
    ("words", "genotype", "cancers"),
    [
        ("carrier tumour 33?", "carrier", [(None, 33)]),
        ("TP53 mutation osteosarcoma 14", "carrier", [("osteosarcoma", 14)]),
        ("TP53 mutation in osteosarcoma 14", None, [("osteosarcoma", 14)]),
        ("p53 wild type endometrial cancer 38", None, [("other", 38)]),
        ("astrocytoma 20, progressed to glioblastoma 25", None, [("brain", 20)]),
    ],
)
def test_a_result_beside_a_cancer(words, genotype, cancers):
    person = typed(f"54, {words}")
    assert (person.genotype, [(one.type, one.age) for one in person.malignancies]) == (genotype, cancers)


@pytest.mark.parametrize("words", ["TP53 positive on PGT embryo", "p53+ ovarian cancer 33"])
def test_a_result_that_runs_into_other_words_counts_with_a_doubt(words):
    person = typed(f"54, {words}")
    assert person.genotype == "carrier" and "result" in [doubt.about for doubt in person.doubts]


@pytest.mark.parametrize(
    "words",
    ["positive, repeat test negative", "negative but retest positive", "positive, negative on repeat testing"],
)
def test_a_repeated_test_that_differs_is_refused(words):
    with pytest.raises(Unreadable, match="two test results that differ"):
        read_note(f"TP53 {words}")


@pytest.mark.parametrize(
    "words",
    [
        "breast 40, triple negative, positive",
        "no history of cancer, positive",
        "cystic fibrosis, TP53 positive",
        "TP53 positive, repeat mammogram negative",
    ],
)
def test_other_words_leave_a_clear_result_alone(words):
    assert typed(f"60, {words}").genotype == "carrier"


@pytest.mark.parametrize("words", ["thought she had breast cancer", "may have had a sarcoma"])
def test_a_cancer_that_was_only_supposed_is_left_out_with_a_doubt(words):
    for person in (typed(f"60, {words} 30"), in_a_table(cancer1_type=words, cancer1_age="30")):
        assert (person.cancers, [doubt.about for doubt in person.doubts]) == ((), ["cancer"])


@pytest.mark.parametrize(
    ("words", "ages"),
    [
        ("refused mastectomy 41", ()),
        ("was offered a mastectomy at 41", ()),
        ("mastectomy 41 declined", ()),
        ("mastectomy (cancelled) at 41", ()),
        ("thinking about mastectomy 41", ()),
        ("planned mastectomy 60", ()),
        ("mastectomy 55 (scheduled)", ()),
        ("planned mastectomy 61", (61,)),
        ("s/p nipple-sparing mastectomy 41", (41,)),
        ("mastectomy 41 with reconstruction", (41,)),
        ("mastectomy 41 declined chemo", (41,)),
        ("mastectomy 41, pending", (41,)),
    ],
)
def test_a_mastectomy_counts_only_if_done_or_planned_for_a_later_age(words, ages):
    assert typed(f"60, breast 40, {words}").mastectomy_ages == ages
    assert ages or any("mastectomy" in doubt.message for doubt in read_quick_entry(f"mother 60, {words}").doubts)


@pytest.mark.parametrize(
    ("cell", "ages"), [("yes", (41,)), ("declined", ()), ("planned", ()), ("no - lumpectomy only", ())]
)
def test_a_cell_can_say_that_a_mastectomy_was_not_done(cell, ages):
    assert in_a_table(mastectomy=cell, mastectomy1_age="41").mastectomy_ages == ages


@pytest.mark.parametrize(
    "words", ["refused chemo", "chemo declined", "radiation not recommended", "didn't need RT", "chemo planned"]
)
def test_a_treatment_that_was_not_given_is_not_kept(words):
    assert [cancer.treatment for cancer in typed(f"60, breast 40, {words}").cancers] == [None]


@pytest.mark.parametrize(
    ("line", "count", "are_identical"),
    [("twin sons 5", 2, False), ("triplet sons 5", 3, False), ("identical twin daughters, 5", 2, True)],
)
def test_twins_on_one_line(line, count, are_identical):
    children = [one for one in read_quick_entry(f"patient F 35\n{line}").people if one.mother == "Patient"]
    assert [child.age for child in children] == [5] * count
    assert len({(child.father, child.twin) for child in children}) == 1
    assert (children[0].twin is not None) == are_identical


@pytest.mark.parametrize("words", ["not blood related", "not biological", "married in"])
def test_later_words_can_undo_a_link_by_blood(words):
    people = read_quick_entry(f"patient F 35\nmother 60, {words}").people
    patient, woman = (next(one for one in people if one.age == age) for age in (35, 60))
    assert patient.mother != woman.id
