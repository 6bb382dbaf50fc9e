"""The drawings that a report chooses from: the whole family, or as much of it as stays legible on the record."""

from dataclasses import replace

from mpc_app.pedigree.drawing import draw
from mpc_app.pedigree.labels import description_of
from mpc_app.pedigree.structure import structure_of
from mpc_app.report.content import Fact, PedigreeChoice
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person
from mpc_core.pedigree.kinship import Kinship

_KEY_WIDTH = 460


def pedigree_choices(family: Family, person: Person, invented: bool) -> list[PedigreeChoice]:
    """The whole family first, and then ever smaller parts around the person."""
    relatives = Kinship(family).relatives(person)
    parts = {len(family.people): (family, "")}
    for degree, words in ((2, "first- and second-degree"), (1, "first-degree")):
        part = _part(family, {person.id, *(one.person.id for one in relatives if one.degree <= degree)})
        parts.setdefault(len(part.people), (part, f"Only {words} relatives are shown, with any parent who links them."))
    return [
        PedigreeChoice(*draw(part, selected=person.id, simulated=invented, least_width=_KEY_WIDTH), caption)
        for part, caption in parts.values()
    ]


def people_in_words(family: Family) -> list[Fact]:
    """Each ID with all that the drawing says of that person, for a family whose drawing is too small to read."""
    sexes = sexes_of(family)
    people = structure_of(family).people.values()
    return [Fact(one.id, description_of(one, sexes[one.id], None).removeprefix(f"{one.id}: ")) for one in people]


def _part(family: Family, chosen: set[str]) -> Family:
    """These people, with the other parent of anyone who has one parent among them."""
    kept = set(chosen)
    for one in family.people:
        if one.id in chosen and chosen & {one.father, one.mother}:
            kept |= {parent for parent in (one.father, one.mother) if parent is not None}
    people = (one for one in family.people if one.id in kept)
    return Family(
        family.id,
        tuple(one if {one.father, one.mother} <= kept else replace(one, father=None, mother=None) for one in people),
    )
