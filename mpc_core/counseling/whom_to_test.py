"""Whom to offer a test, in order, and why.

With no variant known, the search starts with the living person likeliest to show one, and then turns to stored tissue
of the dead. With one known, testing moves outward from the carriers. The order needs no further pass over the pedigree.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from mpc_core.cohort.people import CANCER_NAMES, Cancer, Family, Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.reasons import further_reasons
from mpc_core.estimates import Estimate
from mpc_core.pedigree.criteria import describe_cancer
from mpc_core.pedigree.descent import Descent, reached
from mpc_core.pedigree.kinship import Kinship, Relative

Purpose = Literal["confirm", "search", "stored tissue", "family variant", "own history"]

# Below this chance, only a criterion or being a carrier's parent, sibling or child puts someone on the list.
LEAST_CHANCE = 0.01
# A negative result in someone without cancer says little of the family. So a search starts with them only at this
# chance or more, and only if it is over twice that of any living relative with a cancer.
_LEAST_CHANCE_WITHOUT_CANCER, _MOST_WITHOUT_CANCER = 0.05, 3
# A search passes over a cancer that is probably no part of the pattern, such as a late one in someone who married in.
_LEAST_SHARE_OF_LIKELIEST = 0.1


@dataclass(frozen=True)
class Candidate:
    """`chance` is that of being a carrier, or None where the model's number leaves out the very reason to test.

    `reason` is one or two full sentences. With `at_most`, the chance is an upper limit.
    """

    person: Person
    chance: Estimate | None
    purpose: Purpose
    reason: str
    at_most: bool = False


def whom_to_test(counsel: FamilyCounsel) -> list[Candidate]:
    """The people to offer a test, the first to be tested first. Supposed results count as results."""
    tree = _Tree(counsel)
    further = _outward_from_carriers(tree) if tree.carriers else _likeliest_to_show_it(tree)
    once_each: dict[str, Candidate] = {}
    for candidate in (*_to_confirm(tree), *_children_of_mosaics(tree), *further):
        once_each.setdefault(candidate.person.id, candidate)
    return list(once_each.values())


def relatives_to_offer(counsel: FamilyCounsel) -> list[Candidate]:
    """The living relatives who could be tested for the family's variant. There are none until one is known."""
    return [candidate for candidate in whom_to_test(counsel) if candidate.purpose == "family variant"]


class _Tree(Descent):
    """A counseled family, with the ties that the rules ask about."""

    def __init__(self, counsel: FamilyCounsel) -> None:
        everyone = counsel.people[0].question.people if counsel.people else ()
        super().__init__(everyone)
        self.assessed = {assessment.person.id: assessment for assessment in counsel.people}
        self.kinship = Kinship(Family(counsel.family.id, everyone))

    def first_degree(self, name: str) -> list[Relative]:
        return [relative for relative in self.kinship.relatives(self.people[name]) if relative.degree == 1]

    def is_open_to_a_test(self, name: str) -> bool:
        """Living, on record, and not settled by their own result or an identical twin's negative one."""
        one = self.assessed.get(name)
        if one is None or one.person.vital == "dead" or one.result == "mosaic":
            return False
        return not one.person.genotype and one.genotype != "noncarrier"


def _chance(assessment: Assessment) -> float:
    """That of a variant which a test would find."""
    findable = [estimate.median for cause, estimate in assessment.by_cause.items() if cause != "undetected"]
    return sum(findable) if findable else assessment.carrier_probability.median


def _likeliest_first(assessment: Assessment) -> tuple[float, bool, int, float]:
    """Among chances that read the same, the proband comes first, and then those with more cancers."""
    person, chance = assessment.person, _chance(assessment)
    return -round(min(chance, 0.99), 2), not person.proband, -len(person.malignancies), -chance


def _criteria_met(assessment: Assessment) -> str | None:
    if assessment.criteria is None:
        return None
    verdicts = {"classic": assessment.criteria.classic, "Chompret": assessment.criteria.chompret}
    return " and ".join(name for name, verdict in verdicts.items() if verdict.status == "met") or None


def _cancer_in_words(cancer: Cancer) -> str:
    """The type "other" tells a counselor nothing, so the name that was entered takes its place."""
    named = f"cancer (“{cancer.name}”)" if cancer.name else "a cancer of another type"
    return describe_cancer(cancer).replace(CANCER_NAMES["other"], named)


def _history(assessment: Assessment) -> str:
    *earlier, last = map(_cancer_in_words, assessment.person.malignancies or assessment.person.cancers)
    cancers = f"{', '.join(earlier)} and {last}" if earlier else last
    met = _criteria_met(assessment)
    return f"Had {cancers}" + (f", and meets the {met} criteria." if met else ".")


def _to_confirm(tree: _Tree) -> Iterator[Candidate]:
    for name in filter(tree.is_open_to_a_test, tree.assessed):
        person = tree.people[name]
        result = person.lab_result
        if result.is_unconfirmed:
            reason = "The allele fraction is too low to show an inherited variant. Confirm it in cultured skin."
            if carriers := [one.person.id for one in tree.first_degree(name) if one.person.genotype == "carrier"]:
                reason += f" {carriers[0]} is a carrier, so it is unlikely to be in blood cells alone."
            yield Candidate(person, None, "confirm", reason)
        elif result.tissue == "tumour" and result.call in ("carrier", "mosaic"):
            reason = "The variant was found only in a tumour. A test of blood or skin can show whether it is inherited."
            yield Candidate(person, None, "confirm", reason)


def _children_of_mosaics(tree: _Tree) -> Iterator[Candidate]:
    for parent in (name for name, one in tree.assessed.items() if one.result == "mosaic"):
        reason = f"Child of {parent}, who is mosaic and may have passed the variant on."
        for child in (tree.assessed[name] for name in tree.children[parent] if tree.is_open_to_a_test(name)):
            yield Candidate(child.person, child.carrier_probability, "family variant", reason, child.is_upper_limit)


def _likeliest_to_show_it(tree: _Tree) -> Iterator[Candidate]:
    probands = [person.id for person in tree.people.values() if person.proband]
    kin = tree.blood_relatives(probands or tree.people)
    never_tested = [
        one
        for one in sorted(tree.assessed.values(), key=_likeliest_first)
        if one.result == "untested" and not one.is_upper_limit
    ]
    likeliest = max((_chance(one) for one in never_tested), default=0.0)
    least = max(LEAST_CHANCE, _LEAST_SHARE_OF_LIKELIEST * likeliest)
    called_for = [one for one in never_tested if _history_calls_for_a_test(one, least)]
    living = [one for one in called_for if one.person.vital != "dead"]
    living_kin = [one for one in never_tested if one.person.vital != "dead" and one.person.id in kin]

    to_beat = max(_LEAST_CHANCE_WITHOUT_CANCER, 2 * _chance(living[0]) if living else 0)
    likelier = [one for one in living_kin if not one.person.malignancies and _chance(one) > to_beat]
    for one in likelier[:_MOST_WITHOUT_CANCER]:
        reason = (
            "Has had no cancer, but is among the likeliest of the living to carry a variant. "
            "A negative result would not clear the rest of the family."
        )
        yield Candidate(one.person, one.carrier_probability, "search", reason)
    for one in living:
        may_be_missed = _chance(one) < one.carrier_probability.median / 2
        missed = " A relative's test was negative, so the same test may miss a variant here too." * may_be_missed
        yield Candidate(one.person, one.carrier_probability, "search", _history(one) + missed)
    if not living and not likelier:
        for one in [one for one in living_kin if one.person.malignancies][:1]:
            reason = f"{_history(one)} No criterion is known to be met, but if anyone is tested, start here."
            yield Candidate(one.person, one.carrier_probability, "search", reason)
    for one in called_for:
        if one.person.vital == "dead":
            reason = f"{_history(one)} Has died, so ask whether tissue was stored."
            yield Candidate(one.person, one.carrier_probability, "stored tissue", reason)


def _history_calls_for_a_test(assessment: Assessment, least_chance: float) -> bool:
    person = assessment.person
    is_likely_enough = bool(person.malignancies) and _chance(assessment) >= least_chance
    return bool(person.cancers and (is_likely_enough or _criteria_met(assessment) or further_reasons(assessment)))


def _outward_from_carriers(tree: _Tree) -> Iterator[Candidate]:
    names = [carrier.id for carrier in tree.carriers]
    kin = tree.blood_relatives(names)
    ties = _ties_to_carriers(tree)
    degrees = reached(names, lambda name: (one.person.id for one in tree.first_degree(name) if one.person.id in kin))
    untested = [one for name, one in tree.assessed.items() if tree.is_open_to_a_test(name)]
    for one in sorted(untested, key=lambda one: (degrees.get(one.person.id, len(tree.people)), _likeliest_first(one))):
        name = one.person.id
        is_nearest = name in ties and ties[name][1].degree == 1
        if is_nearest or (name in kin and _chance(one) >= LEAST_CHANCE):
            yield _for_family_variant(tree, one, ties.get(name))
        elif _criteria_met(one):
            reason = f"{_history(one)} That is a reason to test the whole gene, whatever the family's variant."
            yield Candidate(one.person, one.carrier_probability, "own history", reason)


def _ties_to_carriers(tree: _Tree) -> dict[str, tuple[Person, Relative]]:
    """For each first- or second-degree relative of a carrier, the nearest carrier and how the two are related."""
    ties = [
        (carrier, relative)
        for carrier in tree.carriers
        for relative in tree.kinship.relatives(carrier)
        if tree.is_open_to_a_test(relative.person.id) and not tree.married_in(relative.person.id, carrier.id)
    ]
    nearest: dict[str, tuple[Person, Relative]] = {}
    for carrier, relative in sorted(ties, key=lambda tie: (tie[1].degree, not tie[0].proband)):
        nearest.setdefault(relative.person.id, (carrier, relative))
    return nearest


def _for_family_variant(tree: _Tree, one: Assessment, tie: tuple[Person, Relative] | None) -> Candidate:
    reason = "A more distant relative of a carrier."
    if tie:
        reason = f"{tie[1].relation.capitalize()} of {tie[0].id}, who is a carrier."
    if one.person.malignancies:
        reason = f"{reason} {_history(one)}"
    candidate = Candidate(one.person, one.carrier_probability, "family variant", reason)
    parents = tree.parents(one.person.id)
    is_sibling = tie is not None and tree.parents(tie[0].id) == parents and not one.tested_twin
    if is_sibling and parents and all(tree.people[parent].genotype == "noncarrier" for parent in parents):
        small = "" if one.person.malignancies else ", so the chance is small"
        mosaicism = (
            f"Both parents tested negative{small}, but a parent can carry the variant in eggs or "
            "sperm alone (gonadal mosaicism)."
        )
        return replace(candidate, chance=None, reason=f"{reason} {mosaicism}")
    if one.person.lab_result.call == "vus":
        ask = "Their own report names only an uncertain variant, so ask the lab whether it covered the family's."
        return replace(candidate, reason=f"{reason} {ask}")
    return candidate
