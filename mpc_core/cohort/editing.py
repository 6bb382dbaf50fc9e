"""Edits to a family. Each takes the people and returns new ones; `checked_family` says whether they are possible.

A couple without children is held together by a placeholder child, whom their first child replaces.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count
from typing import Any, Literal

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person, Sex
from mpc_core.cohort.placeholders import NO_CHILD, ROLES, with_placeholders, without_placeholders
from mpc_core.errors import MPCError

People = tuple[Person, ...]
Role = Literal["father", "mother"]

_YOUNGEST_PARENT = 12
_SIBLING = {"female": "Sister", "male": "Brother", None: "Sibling"}
_CHILD = {"female": "Daughter", "male": "Son", None: "Child"}


def record(people: Iterable[Person]) -> People:
    """Those who have a row in the file."""
    return tuple(person for person in people if not person.placeholder)


def editable(people: Iterable[Person]) -> People:
    """A family that was read, as the edits take it: the rows, and the placeholders that join childless couples."""
    return _tidy(people)


def find(people: People, person_id: str) -> Person:
    """Anyone in the drawing, placeholders included."""
    for person in with_placeholders(people):
        if person.id == person_id:
            return person
    raise MPCError(f"There is no person {person_id!r} in this family.")


def sex_of(people: People, person_id: str) -> Sex | None:
    return sexes_of(Family("", tuple(with_placeholders(people))))[person_id]


def partners_of(people: People, person_id: str) -> list[str]:
    couples = [(child.father, child.mother) for child in with_placeholders(people)]
    others = (mother if father == person_id else father for father, mother in couples if person_id in (father, mother))
    return list(dict.fromkeys(filter(None, others)))


def latest_partner(people: People, person_id: str) -> str | None:
    return next(reversed(partners_of(people, person_id)), None)


def possible_parents(people: People, person_id: str) -> list[tuple[str | None, str | None]]:
    """Each father and mother that this person could be given: the present two first, and last of all nobody."""
    everyone, person = with_placeholders(people), find(people, person_id)
    sexes, below = sexes_of(Family("", tuple(everyone))), {person_id}
    while children := {one.id for one in everyone if below & {one.father, one.mother}} - below:
        below |= children

    def is_too_young(one: Person) -> bool:
        years_since_birth = 0 if one.vital == "dead" else person.age or 0
        return one.age is not None and one.age - years_since_birth < _YOUNGEST_PARENT

    fit = [one.id for one in record(people) if one.id not in below and not is_too_young(one)]
    could_be = set(fit) | {one.id for one in everyone if one.placeholder}
    couples = [(one.father, one.mother) for one in everyone if {one.father, one.mother} <= could_be]
    on_record = [pair for pair in couples if set(pair) & set(fit)]
    # Someone whose partner has no record is offered once, with that partner.
    offered = {name for pair in on_record if not set(pair) <= set(fit) for name in pair}
    alone = [(name, None) if sexes[name] == "male" else (None, name) for name in fit if sexes[name]]
    singles = [pair for pair in alone if not set(pair) & offered]
    return list(dict.fromkeys([(person.father, person.mother), *on_record, *singles, (None, None)]))


def _tidy(everyone: Iterable[Person]) -> People:
    """The rows, and a placeholder child for each recorded couple that has no other."""
    everyone = list(everyone)
    rows = without_placeholders([person for person in everyone if not (person.placeholder and person.father)])
    men, women = ({person.id for person in rows if person.sex != other} for other in ("female", "male"))
    couples = {(person.father, person.mother) for person in rows}
    waiting = [
        child
        for child in everyone
        if child.placeholder and child.father in men and child.mother in women
        if (child.father, child.mother) not in couples
    ]
    return (*rows, *waiting)


def _free_name(people: Iterable[Person], name: str) -> str:
    taken = {text for person in people for text in (person.id, person.father, person.mother, person.twin)}
    return next(text for text in chain([name], (f"{name} {number}" for number in count(2))) if text not in taken)


def _name_for(people: list[Person], relation: str, anchor: Person) -> str:
    """A name that says who the newcomer is, while that stays short. The proband's sister's brother is "Brother"."""
    parents = anchor.father, anchor.mother
    is_probands_sibling = all(parents) and any(one.proband and (one.father, one.mother) == parents for one in people)
    if anchor.proband or (is_probands_sibling and relation in ("Father", "Mother", *_SIBLING.values())):
        return _free_name(people, relation)
    return _free_name(people, "Relative" if " of " in anchor.id else f"{relation} of {anchor.id}")


def _renamed(people: Iterable[Person], old: str, new: str | None) -> list[Person]:
    def after(name: str | None) -> str | None:
        return new if name == old else name

    return [replace(p, id=after(p.id) or p.id, father=after(p.father), mother=after(p.mother)) for p in people]


def _with_row(people: People, person_id: str) -> tuple[list[Person], Person]:
    """Everyone, placeholders included, with this person given a row if they had none."""
    person = replace(find(people, person_id), placeholder=False)
    return [person if other.id == person_id else other for other in with_placeholders(people)], person


def _fill(people: People, placeholder_id: str, name: str) -> tuple[People, str]:
    return _tidy(_renamed(_with_row(people, placeholder_id)[0], placeholder_id, name)), name


def born_with(person: Person, other: Person) -> bool:
    """Whether `other` is this person or their identical twin."""
    return other.id == person.id or (person.twin is not None and other.twin == person.twin)


def _with_parents(people: People, person_id: str) -> tuple[list[Person], Person]:
    """As `_with_row`, and with placeholder parents for a person who had none."""
    everyone, person = _with_row(people, person_id)
    if person.father is not None:
        return everyone, person
    parents: dict[str, Any] = {role: _free_name(everyone, f"{role} of {person.id}") for role in ROLES}
    everyone = [replace(other, **parents) if born_with(person, other) else other for other in everyone]
    return with_placeholders(everyone), replace(person, **parents)


def change(people: People, person_id: str, **values: Any) -> People:
    """Set fields of `Person`. A family has one proband and one ancestry; identical twins share sex and parents."""
    everyone, person = _with_row(people, person_id)
    name = values.pop("id", person_id)
    if name != person_id and any(other.id == name for other in everyone):
        raise MPCError(f"Someone else is already called {name!r}.")

    def changed(other: Person) -> Person:
        if born_with(person, other):
            other = replace(other, **{name: values[name] for name in ("sex", *ROLES) if name in values})
        if "ancestry" in values and not other.placeholder:
            other = replace(other, ancestry=values["ancestry"])
        if values.get("proband"):
            other = replace(other, proband=False) if other.proband else other
        return replace(other, **values) if other.id == person_id else other

    # A placeholder parent exists only through children, so it is made afresh from the changed rows.
    rows = _tidy(everyone)
    return _tidy(with_placeholders(_renamed(map(changed, rows), person_id, name)))


def add_parent(people: People, person_id: str, role: Role) -> tuple[People, str]:
    """The people with the new parent, and the parent's ID. The other `add_` functions answer likewise."""
    everyone, person = _with_parents(people, person_id)
    parent = find(tuple(everyone), getattr(person, role))
    if not parent.placeholder:
        raise MPCError(f"{person.id} already has a {role}, {parent.id}.")
    return _fill(tuple(everyone), parent.id, _name_for(everyone, role.capitalize(), person))


def add_sibling(people: People, person_id: str, sex: Sex | None) -> tuple[People, str]:
    everyone, person = _with_parents(people, person_id)
    sibling = Person(_name_for(everyone, _SIBLING[sex], person), person.father, person.mother, sex)
    return _tidy([*everyone, sibling]), sibling.id


def add_twin(people: People, person_id: str) -> tuple[People, str]:
    """An identical twin."""
    everyone, person = _with_parents(people, person_id)
    label = person.twin or _free_name(everyone, "twins")
    twin = Person(_name_for(everyone, "Twin", person), person.father, person.mother, person.sex, twin=label)
    return _tidy([*(replace(p, twin=label) if p.id == person_id else p for p in everyone), twin]), twin.id


def _parents(people: People, person_id: str, partner_id: str) -> tuple[str, str]:
    """The two as father and mother."""
    sex = sex_of(people, person_id)
    if sex is None:
        raise MPCError(f"Record the sex of {person_id} first, to say whether they are the father or the mother.")
    return (person_id, partner_id) if sex == "male" else (partner_id, person_id)


def add_partner(people: People, person_id: str) -> tuple[People, str]:
    """The unrecorded other parent of the person's children if there is one, and otherwise someone new."""
    everyone, person = _with_row(people, person_id)
    name = _name_for(everyone, "Partner", person)
    for partner_id in partners_of(people, person_id):
        if find(people, partner_id).placeholder:
            return _fill(tuple(everyone), partner_id, name)
    father, mother = _parents(people, person_id, name)
    partner = Person(name, sex="male" if name == father else "female")
    child = Person(_free_name(everyone, NO_CHILD), father, mother, placeholder=True)
    return _tidy([*everyone, partner, child]), name


def add_child(people: People, person_id: str, sex: Sex | None, partner_id: str | None = None) -> tuple[People, str]:
    """`partner_id` is the other parent; None for someone who is not in the family."""
    everyone, person = _with_row(people, person_id)
    father, mother = _parents(people, person_id, find(people, partner_id).id if partner_id else "")
    child = Person(_name_for(everyone, _CHILD[sex], person), father or None, mother or None, sex)
    return _tidy([*everyone, child]), child.id


def remove(people: People, person_id: str) -> tuple[People, str | None]:
    """The people without this one, and the ID of the blank who keeps their place if relatives are linked through it."""
    if ancestry := find(people, person_id).ancestry:  # it is the family's, and may be marked on this row alone
        people = change(people, person_id, ancestry=ancestry)
    person, rows = find(people, person_id), record(people)
    others = [other for other in people if other.id != person_id]
    if not record(others):
        raise MPCError("A family needs at least one person.")
    children = [child for child in rows if person_id in (child.father, child.mother)]
    name = _free_name(with_placeholders(people), "Unknown")
    blank = Person(name, person.father, person.mother, sex_of(people, person_id), twin=person.twin, ancestry=ancestry)
    links_upward = person.father or person.mother or person.twin
    if children and links_upward and replace(person, id=name) != blank:
        return _tidy(blank if p.id == name else p for p in _renamed(people, person_id, name)), name
    if sum(other.twin == person.twin for other in others) == 1:
        others = [replace(other, twin=None) if born_with(person, other) else other for other in others]
    # Siblings stay siblings through a placeholder; an only child just loses the parent.
    stand_in = name if len(children) > 1 else None
    others = [other for other in others if not (other.placeholder and person_id in (other.father, other.mother))]
    return _tidy(with_placeholders(_renamed(others, person_id, stand_in))), stand_in
