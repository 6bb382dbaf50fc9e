"""Stand-ins for parents who have no row, so that everyone has both parents or neither.

A couple without children is held together by a placeholder too: a child, who is no part of the record.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, count

from mpc_core.cohort.people import Person, Sex

ROLES: dict[str, Sex] = {"father": "male", "mother": "female"}
NO_CHILD = "no child yet"


def with_placeholders(people: Sequence[Person]) -> list[Person]:
    """The people, then their missing parents.

    A parent whose ID is given keeps it. An unnamed one is a different person for each child, except identical twins.
    """
    present = {person.id for person in people}
    stand_ins: dict[str, Person] = {}
    for person in people:
        if person.father is not None and person.father not in present:
            stand_ins[person.father] = Person(person.father, sex="male", placeholder=True)
        if person.mother is not None and person.mother not in present:
            stand_ins[person.mother] = Person(person.mother, sex="female", placeholder=True)
    completed = list(people)
    of_twins: dict[str, str] = {}
    for index, person in enumerate(people):
        if (person.father is None) == (person.mother is None):
            continue
        role = "father" if person.father is None else "mother"
        name = of_twins.get(person.twin or "")
        if name is None:
            name = _invented_name(role, person)
            while name in present or name in stand_ins:
                name += "?"
            stand_ins[name] = Person(name, sex=ROLES[role], placeholder=True)
            if person.twin:
                of_twins[person.twin] = name
        completed[index] = replace(person, father=person.father or name, mother=person.mother or name)
    return completed + list(stand_ins.values())


def without_placeholders(people: Sequence[Person]) -> list[Person]:
    """The inverse of `with_placeholders`. A placeholder that has been given a record of its own becomes a person."""
    if not any(person.placeholder for person in people):
        return list(people)
    empty = {person.id for person in people if person == Person(person.id, sex=person.sex, placeholder=True)}
    empty |= {person.id for person in people if _only_joins(person)}
    kept = [replace(one, placeholder=False) if one.placeholder else one for one in people if one.id not in empty]
    # A placeholder keeps its name where that carries a fact: an ID from a file, or that two births share a parent.
    births = {(one.father, one.mother, one.twin, None if one.twin else one.id) for one in kept}
    children = Counter(parent for birth in births for parent in birth[:2])
    invented: set[str | None] = set()
    for person in kept:
        for role, parent, other in (("father", person.father, person.mother), ("mother", person.mother, person.father)):
            only_child = parent in empty and children[parent] == 1 and other is not None and other not in invented
            if parent and only_child and parent.rstrip("?") == _invented_name(role, person).rstrip("?"):
                invented.add(parent)
    return [
        replace(person, father=None)
        if person.father in invented
        else replace(person, mother=None)
        if person.mother in invented
        else person
        for person in kept
    ]


def childless_couples(people: Iterable[Person]) -> list[tuple[str, str]]:
    """The man and the woman of each couple that a placeholder child joins."""
    return [(child.father or "", child.mother or "") for child in people if _only_joins(child)]


def joining(people: Sequence[Person], couples: Iterable[tuple[str, str]]) -> list[Person]:
    """A placeholder child for each of these couples that has no other."""
    joined = {(person.father, person.mother) for person in people}
    childless = [couple for couple in dict.fromkeys(couples) if couple not in joined]
    taken = {name for person in people for name in (person.id, person.father, person.mother)} if childless else set()
    names = chain([NO_CHILD], (f"{NO_CHILD} {number}" for number in count(2)))
    free = (name for name in names if name not in taken)
    return [Person(next(free), *couple, placeholder=True) for couple in childless]


def _only_joins(child: Person) -> bool:
    has_parents = child.placeholder and child.father is not None and child.mother is not None
    return has_parents and child == Person(child.id, child.father, child.mother, placeholder=True)


def _invented_name(role: str, child: Person) -> str:
    return f"{role} of {child.id}"
