"""Who is whose partner, child or twin, in an order that does not depend on the order of the rows."""

import re
from collections import defaultdict
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from mpc_core.cohort.people import Family, Person
from mpc_core.cohort.placeholders import with_placeholders
from mpc_core.errors import MPCError


class TooTangled(MPCError):
    def __init__(self) -> None:
        super().__init__("This family has too many people or loops to draw.")


@dataclass(frozen=True, eq=False)
class Union:
    """A couple and their children. `related` partners have an ancestor in common."""

    father: str
    mother: str
    children: tuple[str, ...]
    related: bool


@dataclass(frozen=True)
class Structure:
    people: dict[str, Person]
    unions: list[Union]
    twins: list[list[str]]


def structure_of(family: Family) -> Structure:
    ordered = with_placeholders(sorted(family.people, key=_natural))
    people = {person.id: person for person in sorted(ordered, key=_natural)}
    children: dict[tuple[str, str], list[Person]] = defaultdict(list)
    births: dict[tuple[str | None, ...], list[str]] = defaultdict(list)
    for person in people.values():
        if person.father is not None and person.mother is not None:
            children[person.father, person.mother].append(person)
        if person.twin:
            births[person.twin, person.father, person.mother].append(person.id)
    founders = _founders(people)
    unions = [
        Union(father, mother, _birth_order(siblings), bool(founders[father] & founders[mother]))
        for (father, mother), siblings in children.items()
    ]
    return Structure(people, unions, [twins for twins in births.values() if len(twins) > 1])


def _natural(person: Person) -> tuple[str, str]:
    """Sorts "2" before "10"."""
    return re.sub(r"\d+", lambda number: number.group().zfill(12), person.id), person.id


def _birth_order(siblings: list[Person]) -> tuple[str, ...]:
    """Eldest first where ages tell that, which an age at death does not; otherwise by ID."""
    if all(sibling.age is not None and sibling.vital != "dead" for sibling in siblings):
        siblings = sorted(siblings, key=lambda sibling: -(sibling.age or 0))
    return tuple(sibling.id for sibling in siblings)


def _founders(people: dict[str, Person]) -> dict[str, int]:
    """For each person, a bit for each founder they descend from. Identical twins share one."""
    parents = {name: [p for p in (one.father, one.mother) if p is not None] for name, one in people.items()}
    bits: dict[tuple[bool, str], int] = {}
    found: dict[str, int] = {}
    try:
        for name in TopologicalSorter(parents).static_order():
            if parents[name]:
                found[name] = found[parents[name][0]] | found[parents[name][1]]
            else:
                twin = people[name].twin
                found[name] = 1 << bits.setdefault((bool(twin), twin or name), len(bits))
    except CycleError as error:
        raise MPCError(f"Person {error.args[1][0]} is their own ancestor.") from None
    return found
