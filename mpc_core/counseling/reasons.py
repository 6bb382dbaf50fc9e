"""Reasons to test beyond a family's classic and Chompret criteria, and whether the carrier probability counts them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from mpc_core.cohort.people import Family, Person
from mpc_core.pedigree.criteria import SPECTRUM, describe_cancer, is_papilloma, testing_criteria, traits_of
from mpc_core.pedigree.descent import Descent
from mpc_core.pedigree.kinship import Kinship

if TYPE_CHECKING:
    from mpc_core.counseling.assessment import Assessment

_SOURCE = "(ERN GENTURIS, Frebourg 2020)"
_ADULT, _DCIS_BEFORE, _EARLY = 18, 31, 46
_IN_A_CHILD = {
    "hypodiploid_all": "Hypodiploid acute lymphoblastic leukemia",
    "shh_medulloblastoma": "Sonic hedgehog medulloblastoma",
    "jaw_osteosarcoma": "Osteosarcoma of the jaw",
}
_LEFT_OUT = {
    "hypodiploid_all": "the leukemia was hypodiploid",
    "jaw_osteosarcoma": "the tumour was in the jaw",
}
# A name that leaves the subtype open, and the subtype to ask about.
_WORTH_ASKING = {"all": "hypodiploid", "medulloblastoma": "of the sonic hedgehog subtype"}


class _Reason(NamedTuple):
    """`left_out` names what the carrier probability does not count."""

    text: str
    left_out: str | None = None


def further_reasons(assessment: Assessment) -> list[str]:
    """For someone untested. Without a pedigree, these include the Chompret clauses that their own history meets."""
    if not _is_open(assessment):
        return []
    found = [reason.text for reason in _reasons(assessment)]
    if assessment.question.alone:
        chompret = testing_criteria(assessment.question.family)[assessment.person.id].chompret
        if chompret.status == "met":
            found.insert(0, f"This person meets the Chompret 2015 criteria. {chompret.explanation}")
    return found


def uncounted_reasons(assessment: Assessment) -> list[str]:
    """To stand beside the carrier probability: each reason to test that it leaves out."""
    left_out = dict.fromkeys(reason.left_out for reason in _reasons(assessment)) if _is_open(assessment) else {}
    return [
        f"The chance of being a carrier leaves out a reason to test: {what}. A test is offered even at a low chance."
        for what in left_out
        if what
    ]


def _is_open(assessment: Assessment) -> bool:
    return assessment.genotype is None and assessment.result != "mosaic"


def _reasons(assessment: Assessment) -> Iterator[_Reason]:
    person = assessment.person
    if person.vital != "dead":
        yield from _carrier_in_the_family(person, Family("", assessment.question.people))
    yield from _tumours_that_are_no_event(person, bool(assessment.model.scope.classes))
    yield from _childhood_tumours(person)
    yield from _after_radiotherapy(person)


def _has_two_negative_parents(person: Person, family: Family) -> bool:
    parents = (one for one in family.people if one.id in (person.father, person.mother))
    return [parent.genotype for parent in parents] == ["noncarrier", "noncarrier"]


def rests_on_gonadal_mosaicism(assessment: Assessment) -> bool:
    """Whether this is a carrier's sibling whose parents both tested negative, for whom the model has no true chance."""
    person, people = assessment.person, assessment.question.people
    if not _is_open(assessment) or person.vital == "dead":
        return False
    siblings = (one for one in people if (one.father, one.mother) == (person.father, person.mother))
    return any(one.genotype == "carrier" for one in siblings) and _has_two_negative_parents(person, Family("", people))


def _carrier_in_the_family(person: Person, family: Family) -> Iterator[_Reason]:
    nearest = (relative for relative in Kinship(family).relatives(person) if relative.degree == 1)
    carriers = (relative for relative in nearest if relative.person.genotype == "carrier")
    carrier = next((one for one in carriers if not Descent(family.people).married_in(person.id, one.person.id)), None)
    if carrier is None:
        return
    relation, name = carrier.relation, carrier.person.id
    who = relation if name.casefold() == relation else f"{relation}, {name}"
    offer = (
        f"A first-degree relative is a carrier ({who}). A carrier's parents, siblings and children are all offered a "
        "test, however low their chance (GeneReviews)."
    )
    is_sibling = (carrier.person.father, carrier.person.mother) == (person.father, person.mother)
    if is_sibling and _has_two_negative_parents(person, family):
        yield _Reason(
            f"{offer} That holds even when both parents test negative, because of gonadal mosaicism.",
            "a parent who tests negative can still have the variant in eggs or sperm",
        )
    else:
        yield _Reason(offer)


def _tumours_that_are_no_event(person: Person, drops_papilloma: bool) -> Iterator[_Reason]:
    for tumour in person.cancers:
        if is_papilloma(tumour):
            reason = "A choroid plexus papilloma is not a cancer, but it is a reason to test (Chompret 2015)."
            yield _Reason(reason, "the choroid plexus papilloma" if drops_papilloma else None)
        is_dcis = tumour.type == "benign" and "dcis" in traits_of(tumour)
        if is_dcis and (tumour.age is None or tumour.age < _DCIS_BEFORE):
            when = "is a reason to test if it came before 31" if tumour.age is None else "before 31 is a reason to test"
            yield _Reason(f"Ductal carcinoma in situ (DCIS) {when} (Evans 2022).", "DCIS before 31")


def _childhood_tumours(person: Person) -> Iterator[_Reason]:
    for cancer in person.malignancies:
        if cancer.age is not None and cancer.age >= _ADULT:
            continue
        traits = traits_of(cancer)
        found = [trait for trait in _IN_A_CHILD if trait in traits]
        when = "is a reason to test if it came in childhood" if cancer.age is None else "in a child is a reason to test"
        yield from (_Reason(f"{_IN_A_CHILD[trait]} {when} {_SOURCE}.", _LEFT_OUT.get(trait)) for trait in found)
        for trait, subtype in _WORTH_ASKING.items():
            if trait in traits and not found:
                question = f"Ask whether the {describe_cancer(cancer)} was {subtype}"
                yield _Reason(f"{question}: in a child, that is a reason to test {_SOURCE}.")


def _after_radiotherapy(person: Person) -> Iterator[_Reason]:
    dated = [(cancer.age, cancer) for cancer in person.malignancies if cancer.age is not None]
    for age, first in dated:
        later = [cancer for other_age, cancer in dated if other_age > age]
        if later and age < _EARLY and first.type in SPECTRUM and first.treatment not in ("chemotherapy", "neither"):
            field = "the radiotherapy field" if first.treatment else "a field of any radiotherapy"
            yield _Reason(
                f"Ask whether the {describe_cancer(later[0])} lay in {field} for the {describe_cancer(first)}: "
                f"that is a reason to test {_SOURCE}."
            )
            return
