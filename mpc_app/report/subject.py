"""The person whom a report is about, with every number that it prints, whether they came alone or in a family."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import Family, Genotype, Person
from mpc_core.counseling.assessment import assess
from mpc_core.counseling.criteria import Criteria
from mpc_core.errors import MPCError
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile
from mpc_core.models.risks import Risk

if TYPE_CHECKING:
    from mpc_core.counseling.family import FamilyCounsel

_COMPARED_WITH: dict[Genotype | None, tuple[Genotype, ...]] = {
    None: ("carrier", "noncarrier"),
    "carrier": ("noncarrier",),
    "noncarrier": (),
}


class Outlook(NamedTuple):
    """`curve` is None where the model has no number for any period."""

    risks: list[Risk]
    curve: Curve | None


@dataclass(frozen=True)
class Subject:
    """`supposed` holds the person's outlook under other test results. Without a `family` they have no name."""

    person: Person
    carrier_probability: Estimate
    outlook: Outlook
    supposed: dict[Genotype, Outlook]
    assumptions: list[str]
    family: Family | None = None
    criteria: Criteria | None = None
    others_who_meet_criteria: list[str] = field(default_factory=list)
    tested_twin: str | None = None
    invented: bool = False
    caution: str = ""

    @property
    def age(self) -> float | None:
        return last_age(self.person)

    @property
    def periods(self) -> list[Risk]:
        """The risks that have a number, shortest first. One that ends at the model's last age stands in for longer."""
        return numbered(self.outlook.risks)


def numbered(risks: list[Risk]) -> list[Risk]:
    found = {risk.years: risk for asked in risks if (risk := asked.up_to_max_age or asked).estimate}
    return [found[years] for years in sorted(found)]


def subject_alone(model: Model, profile: Profile) -> Subject:
    def outlook(one: Profile) -> Outlook:
        return Outlook((assessed := assess(model, one)).risks, assessed.curve)

    genotype = None if profile.genotype == "unknown" else profile.genotype
    cancers = profile.person.cancers
    own = outlook(profile)
    others = _COMPARED_WITH[genotype] if own.curve else ()
    return Subject(
        Person("", sex=profile.sex, genotype=genotype, age=profile.age, cancers=cancers),
        assess(model, profile).carrier_probability,
        own,
        {other: outlook(replace(profile, genotype=other, carrier_prior=None)) for other in others},
        _assumed_alone(model, profile),
        caution=model.low_chance_caution,
    )


def _assumed_alone(model: Model, profile: Profile) -> list[str]:
    assumed = ["No relatives were entered, so the family's history is not counted."]
    if profile.genotype == "unknown":
        prior = (
            f"the general population's, {model.spec.carrier_frequency:.2%}"
            if profile.carrier_prior is None
            else f"{100 * profile.carrier_prior:.4g}%, as entered"
        )
        assumed.append(f"Before this person's own history is counted, their chance of being a carrier is {prior}.")
    elif profile.cancer_ages and not model.spec.frailty:
        assumed.append("In this model an earlier cancer changes the risk, but the age at that cancer does not.")
    return assumed


def subject_in_family(model: Model, counsel: FamilyCounsel, person_id: str) -> Subject:
    from mpc_core.counseling.family import counsel_family

    result, family = counsel.of(person_id), counsel.family
    person = replace(result.person, sex=sexes_of(family)[person_id])
    tested_twins = (one for one in family.people if person.twin and one.twin == person.twin and one.genotype)
    twin = None if person.genotype else next(tested_twins, None)
    if twin:
        person = replace(person, genotype=twin.genotype)
    own = Outlook(result.risks, counsel.curve(person_id))
    supposed = {}
    for other in _COMPARED_WITH[person.genotype] if own.curve else ():
        # The relatives' results can rule a result out, and then there is nothing to compare with.
        with suppress(MPCError):
            instead = counsel_family(family, model, [risk.years for risk in own.risks], what_if={person_id: other})
            supposed[other] = Outlook(instead.of(person_id).risks, instead.curve(person_id))
    meeting = sorted(
        other.person.id
        for other in counsel.people
        if other is not result and "met" in (other.criteria.classic.status, other.criteria.chompret.status)
    )
    return Subject(
        person,
        result.carrier_probability,
        own,
        supposed,
        counsel.assumptions,
        family=family,
        criteria=result.criteria,
        others_who_meet_criteria=meeting,
        tested_twin=twin.id if twin else None,
        invented=counsel.simulated,
        caution=model.low_chance_caution,
    )
