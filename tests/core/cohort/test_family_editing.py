from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mpc_core.cohort import editing
from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.people import Cohort, Family, Person
from mpc_core.cohort.placeholders import with_placeholders, without_placeholders
from mpc_core.cohort.starters import COUNTED, EXAMPLES, family_from_counts
from mpc_core.cohort.undo import MOST_STEPS, Draft
from mpc_core.errors import MPCError
from mpc_core.io.reading import read_cohort
from mpc_core.io.writing import cohort_csv

PATIENT = (Person("Patient", sex="female", proband=True),)
EDITS = {
    "father": lambda people, name: editing.add_parent(people, name, "father")[0],
    "mother": lambda people, name: editing.add_parent(people, name, "mother")[0],
    "sister": lambda people, name: editing.add_sibling(people, name, "female")[0],
    "twin": lambda people, name: editing.add_twin(people, name)[0],
    "partner": lambda people, name: editing.add_partner(people, name)[0],
    "son": lambda people, name: editing.add_child(people, name, "male", editing.latest_partner(people, name))[0],
    "half": lambda people, name: editing.add_child(people, name, "female")[0],
    "rename": lambda people, name: editing.change(people, name, id=f"{name[:9]}x"),
    "age": lambda people, name: editing.change(people, name, age=30.0),
    "remove": lambda people, name: editing.remove(people, name)[0],
}


def parents(people, name):
    person = editing.find(people, name)
    return person.father, person.mother


def reopened(people):
    (family,) = read_cohort(cohort_csv(Cohort((Family("f", editing.record(people)),)))).families
    return tuple(without_placeholders(family.people))


@settings(max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(sorted(EDITS)), st.integers(0, 40)), min_size=4, max_size=14))
def test_any_edits_leave_a_possible_family_that_reopens_the_same_and_can_be_undone(edits):
    draft, states = Draft(PATIENT), [PATIENT]
    for kind, place in edits:
        drawn = [person for person in with_placeholders(draft.people) if not (person.placeholder and person.father)]
        with suppress(MPCError):
            draft = draft.edited(EDITS[kind](draft.people, drawn[place % len(drawn)].id))
        checked_family(editing.record(draft.people), "f")
        states += [draft.people] * (draft.people != states[-1])
    assert reopened(draft.people) == editing.record(draft.people)
    for state in states[-2::-1]:
        draft = draft.undone()
        assert draft.people == state
    for state in states[1:]:
        draft = draft.redone()
        assert draft.people == state


def test_siblings_added_before_their_parents_share_both():
    people, sister = editing.add_sibling(PATIENT, "Patient", "female")
    people, _ = editing.add_parent(people, sister, "mother")
    people, _ = editing.add_parent(people, "Patient", "father")
    assert parents(people, "Patient") == parents(people, sister) == ("Father", "Mother")
    assert editing.add_sibling(people, sister, "male")[1] == "Brother"
    assert len(people) == 4


def test_a_partner_waits_for_the_first_child_and_adds_no_other_row():
    people, partner = editing.add_partner(PATIENT, "Patient")
    assert [person.id for person in editing.record(people)] == ["Patient", partner]
    people, son = editing.add_child(people, "Patient", "male", editing.latest_partner(people, "Patient"))
    assert parents(people, son) == (partner, "Patient")
    assert len(people) == 3


def test_deleting_the_link_between_two_branches_keeps_their_kinship_and_none_of_the_persons_data():
    before = EXAMPLES["Nobody tested yet"].people
    people, blank = editing.remove(before, "Clara")
    assert editing.find(people, blank) == Person(blank, "Hugo", "Irene", "female")
    assert parents(people, "Leo") == parents(people, "Nina") == ("Marc", blank)
    assert "Clara" not in repr(people)
    untouched = {"Hugo", "Irene", "Daniel", "Elena", "Marc", "Sofia", "Tom", "Zoe"}
    assert [p for p in people if p.id in untouched] == [p for p in before if p.id in untouched]


def test_deleting_the_blank_link_too_keeps_siblings_together():
    people, blank = editing.remove(EXAMPLES["Nobody tested yet"].people, "Clara")
    people, _ = editing.remove(people, blank)
    assert parents(people, "Leo") == parents(people, "Nina")
    assert len(people) == 10


def test_renaming_a_parent_keeps_their_children_and_a_taken_name_is_refused():
    people = editing.change(EXAMPLES["Nobody tested yet"].people, "Clara", id="Zoë")
    assert parents(people, "Leo") == ("Marc", "Zoë")
    with pytest.raises(MPCError, match="already called"):
        editing.change(people, "Leo", id="Nina")


def test_a_family_has_one_proband_and_identical_twins_have_one_sex():
    people = editing.change(EXAMPLES["Cousins and twins"].people, "Eva", proband=True, sex="male")
    assert [person.id for person in people if person.proband] == ["Eva"]
    assert editing.find(people, "Ida").sex == "male"


def test_the_last_person_cannot_be_deleted():
    with pytest.raises(MPCError, match="at least one"):
        editing.remove(PATIENT, "Patient")


def test_undo_keeps_the_latest_steps_and_a_new_edit_ends_redo():
    draft = Draft(PATIENT)
    for age in range(MOST_STEPS + 5):
        draft = draft.edited(editing.change(draft.people, "Patient", age=float(age)))
    assert len(draft.past) == MOST_STEPS
    assert draft.undone().people[0].age == MOST_STEPS + 3
    assert draft.undone().edited(PATIENT).future == ()


@pytest.mark.parametrize("sex", ["female", "male"])
def test_counts_give_those_relatives(sex):
    people = family_from_counts(sex, dict(zip(COUNTED, [2, 1, 1, 2, 3, 0, 1, 2], strict=True))).people
    checked_family(people, "f")

    def sexes_born_to(couple):
        return sorted(person.sex[0] for person in people if {person.father, person.mother} == set(couple))

    assert sexes_born_to(parents(people, "Patient")) == sorted("ffm" + sex[0])
    assert sexes_born_to(["Patient", "Partner"]) == list("fmm")
    assert sexes_born_to(parents(people, "Mother")) == list("ffff")
    assert sexes_born_to(parents(people, "Father")) == list("fmmm")


@pytest.mark.parametrize("counts", [{"sisters": -1}, {"sisters": 21}, {"sisters": 1.5}, {"cousins": 1}])
def test_bad_counts_are_refused(counts):
    with pytest.raises(MPCError, match=next(iter(counts))):
        family_from_counts("female", counts)


@pytest.mark.parametrize("family", EXAMPLES.values(), ids=EXAMPLES)
def test_an_example_reopens_the_same(family):
    assert reopened(family.people) == family.people
