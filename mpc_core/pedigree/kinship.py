"""First- and second-degree relatives, and the side of the family that each is on.

Degrees are genetic. Identical twins are one genome: a twin's children are first-degree relatives of both twins.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person
from mpc_core.cohort.placeholders import without_placeholders

Side = Literal["paternal", "maternal"]
SIDES: tuple[Side, ...] = ("paternal", "maternal")

_GENDERED = {
    "parent": ("mother", "father"),
    "child": ("daughter", "son"),
    "sibling": ("sister", "brother"),
    "aunt or uncle": ("aunt", "uncle"),
    "niece or nephew": ("niece", "nephew"),
}


class Relative(NamedTuple):
    """Descendants, full siblings and their children are on both `sides`.

    `doubt` is the question to settle, when the tie holds only if two siblings also share an unrecorded parent.
    """

    person: Person
    degree: int
    relation: str
    sides: tuple[Side, ...] = SIDES
    doubt: str | None = None


class Kinship:
    def __init__(self, family: Family) -> None:
        # Kinship follows the record: a stand-in for an unnamed parent does not make two children half-siblings.
        recorded = without_placeholders(family.people)
        self._people = {person.id: person for person in (*family.people, *recorded)}
        self._sexes = sexes_of(family)
        self._twins: dict[str, list[Person]] = defaultdict(list)
        self._children: dict[str, list[Person]] = defaultdict(list)
        for person in sorted(self._people.values(), key=lambda person: person.id):
            if person.twin:
                self._twins[person.twin].append(person)
            for _, parent in self._parents(person):
                self._children[parent.id].append(person)

    def relatives(self, person: Person) -> list[Relative]:
        """The nearest first. Someone who is related in two ways, as in a loop, is listed for each."""
        person = self._people[person.id]
        found = [Relative(twin, 1, "identical twin") for twin in self._co_twins(person)]
        found += self._ancestors(person)
        found += self._descendants(person)
        for sibling, side, full, doubt in self._siblings(person):
            if full:
                found.append(Relative(sibling, 1, self._word("sibling", sibling), SIDES, doubt))
                found += [
                    Relative(child, 2, self._word("niece or nephew", child), SIDES, doubt)
                    for child in self._offspring(sibling)
                ]
            if doubt:
                found.append(Relative(sibling, 2, f"full or half-{self._word('sibling', sibling)}", (side,)))
            elif not full:
                relation = f"{side} half-{self._word('sibling', sibling)}"
                if not {sibling.father, sibling.mother} & {person.father, person.mother} - {None}:
                    relation = f"{side} cousin through identical twins"
                found.append(Relative(sibling, 2, relation, (side,)))
        return sorted((other for other in dict.fromkeys(found) if other.person is not person), key=lambda r: r.degree)

    def _ancestors(self, person: Person) -> Iterator[Relative]:
        """Parents, with their own parents and siblings."""
        for side, parent in self._parents(person):
            word = self._word("parent", parent)
            yield Relative(parent, 1, word, (side,))
            yield from (Relative(twin, 1, f"{word}'s identical twin", (side,)) for twin in self._co_twins(parent))
            for _, grandparent in self._parents(parent):
                word = f"{side} grand{self._word('parent', grandparent)}"
                yield Relative(grandparent, 2, word, (side,))
                for twin in self._co_twins(grandparent):
                    yield Relative(twin, 2, f"{word}'s identical twin", (side,))
            for sibling, _, full, doubt in self._siblings(parent):
                if full:
                    yield Relative(sibling, 2, f"{side} {self._word('aunt or uncle', sibling)}", (side,), doubt)

    def _descendants(self, person: Person) -> Iterator[Relative]:
        for child in self._offspring(person):
            whose = "" if person.id in (child.father, child.mother) else "identical twin's "
            yield Relative(child, 1, whose + self._word("child", child))
            for grandchild in self._offspring(child):
                if child.id in (grandchild.father, grandchild.mother):
                    yield Relative(grandchild, 2, f"{whose}grand{self._word('child', grandchild)}")

    def _siblings(self, person: Person) -> Iterator[tuple[Person, Side, bool, str | None]]:
        """Each sibling, a side that they share, whether they may be full siblings, and any doubt of that."""
        for side, parent in self._parents(person):
            role = "mother" if side == "paternal" else "father"
            own = self._people.get(getattr(person, role))
            for sibling in self._offspring(parent):
                if self._same_genome(sibling, person):
                    continue
                other = self._people.get(getattr(sibling, role))
                if own is None and other is None:
                    pair = " and ".join(sorted((person.id, sibling.id)))
                    yield sibling, side, True, f"whether {pair} have the same {role}"
                else:
                    yield sibling, side, own is not None and other is not None and self._same_genome(own, other), None

    def _parents(self, person: Person) -> list[tuple[Side, Person]]:
        parents = zip(SIDES, (person.father, person.mother), strict=True)
        return [(side, self._people[parent]) for side, parent in parents if parent in self._people]

    def _co_twins(self, person: Person) -> list[Person]:
        return [twin for twin in self._twins[person.twin] if twin is not person] if person.twin else []

    def _offspring(self, person: Person) -> list[Person]:
        return [child for parent in (person, *self._co_twins(person)) for child in self._children[parent.id]]

    @staticmethod
    def _same_genome(one: Person, other: Person) -> bool:
        return one is other or (bool(one.twin) and one.twin == other.twin)

    def _word(self, relation: str, person: Person) -> str:
        sex = self._sexes[person.id]
        return _GENDERED[relation][sex == "male"] if sex else relation
