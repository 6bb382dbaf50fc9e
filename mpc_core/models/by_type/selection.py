"""Whether families meet the testing criteria more often than their probands alone would explain.

The schemes that correct only for the proband take the relatives' cancers as they came. So the relatives' lives are
drawn again from a model, on the same pedigrees and around the same first cancers of the probands.
"""

import math
from dataclasses import replace

import numpy as np

from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import SEXES, Cohort, Family, Person
from mpc_core.models.by_type.simulation import Process, at_one_point
from mpc_core.models.interface import Model
from mpc_core.models.states import family_class
from mpc_core.pedigree.criteria import criteria_of
from mpc_core.pedigree.kinship import Kinship

ADVICE = "If they were referred because of their cancers, this fit overstates risks: use “phenotypes”."
_CRITERIA = ("the classic criteria", "the Chompret criteria")
_DRAWS = 300
_MOST_FAMILIES, _FEWEST_FAMILIES = 200, 5
_LEAST_ODDS_RATIO, _LEAST_DEVIATIONS = 2.0, 3.0
# A death from cancer cut a follow-up short, which the life that is drawn in its place must not inherit.
_DEAD_ARE_FOLLOWED_TO = 60.0


def _meets(family: Family) -> tuple[bool, bool]:
    criteria = criteria_of(_proband(family), Kinship(family))
    return criteria.classic.status == "met", criteria.chompret.status == "met"


def _proband(family: Family) -> Person:
    return next(person for person in family.people if person.proband)


def _carriers(family: Family, de_novo_share: float, random: np.random.Generator) -> set[str]:
    """The proband's variant is traced up through a parent at a time, and passed down from where it stops."""
    people, line = {person.id: person for person in family.people}, [_proband(family)]
    while random.random() > de_novo_share and (parent := (line[-1].father, line[-1].mother)[random.integers(2)]):
        line.append(people[parent])
    carriers, waiting = {person.id for person in line}, [person.id for person in line]
    while waiting:
        parent = waiting.pop()
        for child in family.people:
            if parent in (child.father, child.mother) and child.id not in carriers and random.random() < 0.5:
                carriers.add(child.id)
                waiting.append(child.id)
    return carriers


def _drawn_again(family: Family, near: set[str], process: Process, random: np.random.Generator) -> Family:
    """Only the lives of those who are `near` enough to count in the criteria."""
    variant_class = family_class(family) if _proband(family).genotype != "noncarrier" else None
    carriers = set[str]()
    if variant_class:
        genetics = process.genetics(variant_class)
        carriers = _carriers(family, genetics.de_novo_rate / genetics.allele_frequency, random)
    sexes, people = sexes_of(family), []
    for person in family.people:
        if person.id not in near:
            people.append(person)
            continue
        end = last_age(person) or 0.0
        if person.malignancies and (person.vital == "dead" or not end):
            end = max(end, _DEAD_ARE_FOLLOWED_TO)
        state = variant_class if variant_class and person.id in carriers else "noncarrier"
        dated = sorted((cancer for cancer in person.malignancies if cancer.age is not None), key=lambda c: c.age or 0)
        sex = sexes[person.id] or SEXES[random.integers(2)]
        life = process.life(sex, state, end, random, lives_to=end, given=dated[:1] if person.proband else ())
        people.append(replace(person, cancers=life.cancers, age=life.end))
    return Family(family.id, tuple(people))


def _predicted(family: Family, draws: int, process: Process, random: np.random.Generator) -> list[tuple[bool, bool]]:
    proband = _proband(family)
    near = {proband.id, *(relative.person.id for relative in Kinship(family).relatives(proband))}
    return [_meets(_drawn_again(family, near, process, random)) for _ in range(draws)]


def _are_many_more(seen: float, expected: float, families: int) -> bool:
    """Both are shares. The doubt is that of a count of families, and that of the draws."""
    spread = math.sqrt(max(expected * (1 - expected), 1 / families) * (1 / families + 1 / _DRAWS))
    by_odds = seen * (1 - expected) > _LEAST_ODDS_RATIO * expected * (1 - seen)
    return by_odds and seen - expected > _LEAST_DEVIATIONS * spread


def selection_warnings(cohort: Cohort, ascertainment: str, model: Model) -> list[str]:
    """At most one. Of a large cohort, some families that are evenly spread through the file stand for all."""
    families = [family for family in cohort.families if sum(person.proband for person in family.people) == 1]
    families = families[:: math.ceil(len(families) / _MOST_FAMILIES) or 1]
    observed = np.array([_meets(family) for family in families]).reshape(-1, len(_CRITERIA)).sum(axis=0)
    if observed.max() < _FEWEST_FAMILIES:
        return []
    process, random = Process(at_one_point(model, {})), np.random.default_rng(0)
    draws = math.ceil(_DRAWS / len(families))
    shares = np.mean([_predicted(family, draws, process, random) for family in families], axis=(0, 1))
    return [
        f"{count} of {len(families)} families meet {criteria}, where the ascertainment “{ascertainment}” predicts "
        f"about {share * len(families):.0f}. {ADVICE}"
        for criteria, count, share in zip(_CRITERIA, observed, shares, strict=True)
        if _are_many_more(count / len(families), share, len(families))
    ][:1]
