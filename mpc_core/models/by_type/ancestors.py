"""Blank ancestors: parents of whom nothing is known, whose own ancestors are blank too.

Each generation adds new variants, so drawing empty generations would raise everyone's chance of being a carrier. The
weight `1 - de_novo_rate / allele_frequency` on a blank ancestor who is a carrier takes away just as much.
"""

from collections import defaultdict

from mpc_core.cohort.people import Family, Person


def _is_empty(person: Person) -> bool:
    return person.age is None and person.genotype is None and not person.malignancies


def blank_ancestors(family: Family) -> set[str]:
    """Their IDs. Identical twins share a genotype, so they are blank only together, and one stands for them all."""
    children = defaultdict(list)
    for person in family.people:
        for parent in {person.father, person.mother} - {None}:
            children[parent].append(person)
    empty = {person.id for person in family.people if _is_empty(person)}
    if not empty.intersection(children):
        return set()
    known_twins = {person.twin for person in family.people if person.twin and person.id not in empty}
    waiting = [person for person in family.people if person.id not in empty or person.twin in known_twins]
    at_or_below_a_record = {person.id for person in waiting}
    while waiting:
        for child in children.get(waiting.pop().id, ()):
            if child.id not in at_or_below_a_record:
                at_or_below_a_record.add(child.id)
                waiting.append(child)
    blank = [person for person in family.people if person.id in children and person.id not in at_or_below_a_record]
    one_a_genotype = {(person.twin, None if person.twin else person.id): person.id for person in blank}
    return set(one_a_genotype.values())
