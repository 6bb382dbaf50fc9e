"""What a counselor asks of a family: who carries the variant, what each person faces, and who meets the criteria."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import Family, Genotype, Person, Sex
from mpc_core.cohort.report import listed
from mpc_core.counseling.criteria import Criteria, testing_criteria
from mpc_core.errors import FieldError, MPCError
from mpc_core.model.draws import Curve, Draws, Estimate
from mpc_core.model.posterior import Model
from mpc_core.model.profile import is_number
from mpc_core.model.risk import DEFAULT_YEARS, Risk, curve_ages, risks_over, why_no_risk
from mpc_core.model.settings import Specification

if TYPE_CHECKING:
    from mpc_core.counseling.posterior import FamilyPosterior

RESULT_WORDS = {"carrier": "positive", "noncarrier": "negative"}
_MOST_DRAWS_WITH_FRAILTY = 1000  # each takes a pass over the pedigree for every quadrature node


@dataclass(frozen=True)
class PersonCounsel:
    """`risks` run from the person's last age. The dead have none; where the model has no number, each says why."""

    person: Person
    carrier_probability: Estimate
    risks: list[Risk]
    criteria: Criteria


@dataclass(frozen=True, eq=False)
class FamilyCounsel:
    """`family` is the record. Under a what-if, the numbers and `people` follow the supposed results instead."""

    family: Family
    simulated: bool
    people: list[PersonCounsel]
    assumptions: list[str]
    what_if: Mapping[str, Genotype]
    _posterior: FamilyPosterior = field(repr=False)
    _draws: Draws = field(repr=False)

    def of(self, person_id: str) -> PersonCounsel:
        for result in self.people:
            if result.person.id == person_id:
                return result
        raise MPCError(f"There is no person {person_id!r} in family {self.family.id!r}.")

    def curve(self, person_id: str, given: Genotype | None = None) -> Curve | None:
        """The risk of the person's next cancer, from their last age to each later one. None where there is no risk.

        `given` supposes a test result for them, for this curve alone.
        """
        person, spec = self.of(person_id).person, self._draws.spec
        age = last_age(person)
        if age is None or person.vital == "dead" or _gap(person, sexes_of(self.family)[person_id]):
            return None
        if why_no_risk(spec, age, len(person.malignancies)):
            return None
        posterior = self._posterior
        if given:
            posterior = posterior_given(self.family, {**self.what_if, person_id: given}, self._draws)
        ages = curve_ages(age, spec.max_age)
        index = [member.id for member in self.family.people].index(person_id)
        return Curve.of(ages, posterior.risk(index, ages))


def supposing(family: Family, what_if: Mapping[str, Genotype]) -> Family:
    """The family as it would be with these test results. A result holds for an identical twin too."""
    people = {person.id: person for person in family.people}
    for person_id, result in what_if.items():
        if person_id not in people:
            raise MPCError(f"There is no person {person_id!r} in family {family.id!r}.")
        if result not in ("carrier", "noncarrier"):
            raise MPCError(f"A supposed result is carrier or noncarrier, not {result!r}.")
    twins: dict[str | None, Genotype] = {}
    for person_id, result in what_if.items():
        if people[person_id].twin and twins.setdefault(people[person_id].twin, result) != result:
            raise MPCError(
                f"Identical twins have one test result, and {person_id}'s twin is supposed to have the other."
            )
    results = {person.id: what_if.get(person.id) or twins.get(person.twin) for person in family.people}
    return replace(
        family, people=tuple(replace(p, genotype=results[p.id]) if results[p.id] else p for p in family.people)
    )


def posterior_given(family: Family, what_if: Mapping[str, Genotype], draws: Draws) -> FamilyPosterior:
    from mpc_core.counseling.posterior import (
        family_posterior,
    )  # loads numba, which the server's start must not wait for

    return family_posterior(supposing(family, what_if), draws)


def what_if_sentence(what_if: Mapping[str, Genotype]) -> str:
    supposed = ", ".join(f"{person_id} tests {RESULT_WORDS[result]}" for person_id, result in what_if.items())
    return f"WHAT IF, not the record: {supposed}."


def _gap(person: Person, sex: Sex | None) -> str | None:
    """What the record lacks for a risk."""
    if last_age(person) is None:
        return "No age is recorded, and a risk starts from the current age."
    if sex is None:
        return "No sex is recorded, and the risk depends on it."
    return None


def _risks(
    posterior: FamilyPosterior, index: int, person: Person, sex: Sex | None, spec: Specification, years: Sequence[float]
) -> list[Risk]:
    if person.vital == "dead":
        return []
    if reason := _gap(person, sex):
        return [Risk(period, reason=reason) for period in years]

    def estimate_by(end: float) -> Estimate:
        return Estimate.of(posterior.risk(index, end))

    return risks_over(years, spec, last_age(person) or 0.0, len(person.malignancies), estimate_by)


def _living_by_assumption(people: Sequence[Person]) -> list[str]:
    unknown = [person.id for person in people if person.vital is None and not person.placeholder]
    return [f"Counted as living, as no vital status is recorded: {listed(unknown)}."] if unknown else []


def counsel_family(
    family: Family,
    model: Model,
    years: Sequence[float] = DEFAULT_YEARS,
    simulated: bool = False,
    *,
    what_if: Mapping[str, Genotype] | None = None,
) -> FamilyCounsel:
    """Everyone's carrier probability, risks and testing criteria. `what_if` supposes test results, by person ID."""
    if not all(is_number(period) and period > 0 for period in years):  # even if nobody in this family has a risk
        raise FieldError({"years": "Each period must be a number of years above 0."})
    what_if = dict(what_if or {})
    family, notes = checked_family(family.people, family.id, model.spec.de_novo_rate)
    draws = model.draws.thinned(_MOST_DRAWS_WITH_FRAILTY) if model.spec.frailty else model.draws
    posterior = posterior_given(family, what_if, draws)
    criteria, sexes = testing_criteria(family), sexes_of(family)
    carrier = [Estimate.of(column) for column in posterior.carrier.T]
    people = [
        PersonCounsel(
            person,
            carrier[index],
            _risks(posterior, index, person, sexes[person.id], model.spec, years),
            criteria[person.id],
        )
        for index, person in enumerate(supposing(family, what_if).people)
        if not person.placeholder
    ]
    assumptions = [*([what_if_sentence(what_if)] if what_if else []), *notes, *_living_by_assumption(family.people)]
    return FamilyCounsel(family, simulated, people, assumptions, what_if, posterior, draws)
