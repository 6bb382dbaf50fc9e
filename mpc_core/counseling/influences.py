"""The facts that most move a person's carrier probability, each with the probability without it.

Without a cancer, the person is taken as free of it to the same age. Without a test result, they are untested. Without
their years free of cancer, nothing is known of their health.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.history import last_age
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.cost import DRAWS_FOR_AN_ORDER, passes_afforded
from mpc_core.counseling.what_if import RESULT_WORDS
from mpc_core.errors import MPCError
from mpc_core.estimates import Estimate
from mpc_core.models.interface import Model
from mpc_core.pedigree.criteria import describe_cancer
from mpc_core.pedigree.kinship import Kinship
from mpc_core.support.arrays import Floats
from mpc_core.support.progress import Progress, silent

MOST_TRIED = 60  # each takes a pass over the pedigree; the nearest relatives' facts come first
_LEAST_SHIFT = 0.05  # in log odds
_LOWEST_SHOWN, _HIGHEST_SHOWN = 0.001, 0.99
_STAGE = "What moves the carrier probability"
_PRONOUNS = {"female": "her", "male": "his", None: "their"}


@dataclass(frozen=True)
class Influence:
    """`fact` completes "without ...", as in "her mother's breast cancer at 33"."""

    fact: str
    without: Estimate


class _Fact(NamedTuple):
    text: str
    person_without: Person


def _lifetime(age: float) -> str:
    """In completed years, as an age is spoken."""
    return "first months" if age < 1 else "first year" if age < 2 else f"{int(age)} years"


def _facts_of(person: Person, whose: str) -> Iterator[_Fact]:
    age = last_age(person)
    for index, cancer in enumerate(person.cancers):
        if cancer.type != "benign":
            others = person.cancers[:index] + person.cancers[index + 1 :]
            yield _Fact(f"{whose} {describe_cancer(cancer)}", replace(person, cancers=others, age=age))
    if person.genotype:
        yield _Fact(f"{whose} {RESULT_WORDS[person.genotype]} test", person.with_result(LabResult()))
    elif age and not person.malignancies:
        yield _Fact(f"{whose} {_lifetime(age)} free of cancer", replace(person, age=None, mastectomy_ages=()))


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
    return passes_afforded(assessment.question.family, assessment.model, MOST_TRIED)


def untried_note(assessment: Assessment) -> list[str]:
    """To be shown with `influences`, where they were not sought among all of the family's facts."""
    tried, known = _affordable(assessment), len(_facts(assessment))
    return [f"Only the {tried} facts nearest to this person were tried, of {known:,}."] if tried < known else []


def _carrier_draws(assessment: Assessment, model: Model, changed: Person) -> Floats:
    question = assessment.question
    if model is question.model and changed is assessment.person:
        return question.posterior.carrier[:, assessment.place]
    people = tuple(changed if one.id == changed.id else one for one in question.people)
    without = replace(question, model=model, family=replace(question.family, people=people), what_if={})
    return without.posterior.carrier[:, assessment.place]


def _log_odds(draws: Floats) -> float:
    """Of the chance as it is read: in whole percent, or tenths below 1%. What changes no digit moves nothing."""
    median = float(np.median(draws))
    chance = np.clip(round(median, 3 if median < 0.0095 else 2), _LOWEST_SHOWN, _HIGHEST_SHOWN)
    return float(np.log(chance / (1 - chance)))


def influences(assessment: Assessment, most: int = 3, progress: Progress = silent) -> list[Influence]:
    """Largest first, by the change in the odds. A result of the person's own leaves none, unless it is uncertain."""
    if assessment.result not in ("untested", "vus") or assessment.is_upper_limit:
        return []
    few, facts = assessment.model.thinned(DRAWS_FOR_AN_ORDER), _facts(assessment)[: _affordable(assessment)]
    progress(0.0, _STAGE)
    with_all, without = _log_odds(_carrier_draws(assessment, few, assessment.person)), {}
    for done, fact in enumerate(facts):
        progress(done / len(facts), _STAGE)
        with suppress(MPCError):  # the rest of the family cannot occur without it
            without[fact] = _carrier_draws(assessment, few, fact.person_without)
    shifts = {fact: abs(_log_odds(draws) - with_all) for fact, draws in without.items()}
    largest = sorted((fact for fact in shifts if shifts[fact] >= _LEAST_SHIFT), key=lambda fact: -shifts[fact])[:most]
    if few is not assessment.model:
        for fact in largest:
            progress(1.0, _STAGE)
            without[fact] = _carrier_draws(assessment, assessment.model, fact.person_without)
    as_shown = _log_odds(_carrier_draws(assessment, assessment.model, assessment.person))
    moving = [fact for fact in largest if abs(_log_odds(without[fact]) - as_shown) >= _LEAST_SHIFT]
    return [Influence(fact.text, Estimate.of(without[fact])) for fact in moving]
