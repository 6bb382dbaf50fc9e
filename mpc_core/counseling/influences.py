"""The facts that most move a person's carrier probability, each with the probability without it.

Without a cancer, the person is taken as free of it to the same age. Without a test result, they are untested. Without
their years free of cancer, nothing is known of their health.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.cost import loop_cost
from mpc_core.counseling.criteria import describe_cancer
from mpc_core.counseling.what_if import RESULT_WORDS
from mpc_core.errors import MPCError
from mpc_core.estimates import Estimate
from mpc_core.models.interface import Model
from mpc_core.pedigree.kinship import Kinship
from mpc_core.pedigree.loops import operations_of
from mpc_core.progress import Progress, silent

MOST_TRIED = 60  # each takes a pass over the pedigree; the nearest relatives' facts come first
_FEWEST_TRIED, _SECONDS_FOR_LOOPS = 6, 8.0
_DRAWS_FOR_ORDER = 15
_LEAST_SHIFT = 0.05  # in log odds
_PRONOUNS = {"female": "her", "male": "his", None: "their"}


@dataclass(frozen=True)
class Influence:
    """`fact` completes "without ...", as in "her mother's breast cancer at 33"."""

    fact: str
    without: Estimate


class _Fact(NamedTuple):
    text: str
    person_without: Person


def _facts_of(person: Person, whose: str) -> Iterator[_Fact]:
    age = last_age(person)
    for index, cancer in enumerate(person.cancers):
        if cancer.type != "benign":
            others = person.cancers[:index] + person.cancers[index + 1 :]
            yield _Fact(f"{whose} {describe_cancer(cancer)}", replace(person, cancers=others, age=age))
    if person.genotype:
        yield _Fact(f"{whose} {RESULT_WORDS[person.genotype]} test", replace(person, genotype=None))
    elif age and not person.malignancies:
        yield _Fact(f"{whose} {age:g} years free of cancer", replace(person, age=None, mastectomy_ages=()))


def _facts(assessment: Assessment) -> list[_Fact]:
    """The person's own, then those of near relatives, then distant cancers and tests, then distant healthy years."""
    own, people, pronoun = assessment.person, assessment.question.people, _PRONOUNS[assessment.sex]
    relations: dict[str, str] = {}
    for relative in Kinship(assessment.question.family).relatives(own):
        relations.setdefault(relative.person.id, relative.relation)
    names = {own.id: pronoun + " own"}
    for name, relation in relations.items():
        is_the_only_one = list(relations.values()).count(relation) == 1
        names[name] = f"{pronoun} {relation}'s" if is_the_only_one else f"{pronoun} {relation} {name}'s"
    nearness = {name: rank for rank, name in enumerate(names)}
    ordered = sorted(people, key=lambda one: (nearness.get(one.id, len(names)), not (one.cancers or one.genotype)))
    return [fact for one in ordered for fact in _facts_of(one, names.get(one.id, f"{one.id}'s"))]


def _affordable(assessment: Assessment) -> int:
    """Loops make each pass over the pedigree dear."""
    cost = loop_cost(operations_of([assessment.question.family]), assessment.model).seconds(_DRAWS_FOR_ORDER)
    return min(MOST_TRIED, max(_FEWEST_TRIED, int(_SECONDS_FOR_LOOPS / cost))) if cost else MOST_TRIED


def facts_tried(assessment: Assessment) -> tuple[int, int]:
    """How many facts `influences` tries, and how many the family has."""
    known = len(_facts(assessment))
    return min(known, _affordable(assessment)), known


def _carrier_draws(assessment: Assessment, model: Model, changed: Person) -> Floats:
    question = assessment.question
    people = tuple(changed if one.id == changed.id else one for one in question.people)
    without = replace(question, model=model, family=replace(question.family, people=people), what_if={})
    return without.posterior.carrier[:, assessment.place]


def _log_odds(draws: Floats) -> float:
    chance = np.clip(np.median(draws), 1e-12, 1 - 1e-12)
    return float(np.log(chance / (1 - chance)))


def influences(assessment: Assessment, most: int = 3, progress: Progress = silent) -> list[Influence]:
    """Largest first, by the change in the odds. Someone tested has none."""
    if assessment.genotype:
        return []
    few, facts = assessment.model.thinned(_DRAWS_FOR_ORDER), _facts(assessment)[: _affordable(assessment)]
    with_all, shifts = _log_odds(_carrier_draws(assessment, few, assessment.person)), {}
    for done, fact in enumerate(facts):
        progress(done / len(facts), "What moves the carrier probability")
        try:
            shifts[fact] = abs(_log_odds(_carrier_draws(assessment, few, fact.person_without)) - with_all)
        except MPCError:  # the rest of the family cannot occur without it
            continue
    largest = sorted((fact for fact in shifts if shifts[fact] >= _LEAST_SHIFT), key=lambda fact: -shifts[fact])[:most]
    found = []
    for fact in largest:
        progress(1.0, "What moves the carrier probability")
        without = _carrier_draws(assessment, assessment.model, fact.person_without)
        found.append(Influence(fact.text, Estimate.of(without)))
    return found
