"""One person's result under one model. The pages, the report, the routes and the command all show this."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from mpc_core.cohort.history import last_age
from mpc_core.cohort.lab import LabResult, Variant, VariantClass
from mpc_core.cohort.people import Family, Genotype, Person, Sex
from mpc_core.counseling import cautions
from mpc_core.counseling.cautions import Caution
from mpc_core.counseling.cost import for_side_figures
from mpc_core.counseling.question import Question as Question
from mpc_core.errors import FieldError, MPCError
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile, age_problem
from mpc_core.models.risks import DEFAULT_YEARS, Risk, risks_of
from mpc_core.models.states import CauseName, Result, result_of
from mpc_core.pedigree.criteria import Criteria, is_papilloma
from mpc_core.pedigree.descent import Descent
from mpc_core.support.arrays import Floats
from mpc_core.support.caching import cached_property

DEAD = "Has died."
_REGISTRY_AVERAGE = (
    "A non-carrier's risk is the population's average, which is known so closely that its interval is narrow. One "
    "person's risk can still be far from it, because other genes, habits and exposures are not counted."
)
_ASSUMED_TYPICAL = "No variant was given, so a typical variant is assumed."
_LIKELY, _UNLIKELY = 0.5, 0.05
_POSITIVE: tuple[Result, ...] = ("carrier", "mosaic")
_NEGATIVE: tuple[Result, ...] = ("true_negative", "uninformative_negative")


@dataclass(frozen=True)
class Assessment:
    """One person's result under one model.

    Attributes
    ----------
    person : Person
        The person, with any supposed test result.
    result : str
        What their lab result amounts to: "untested", "carrier", "unconfirmed", "mosaic", "vus", "true_negative" or
        "uninformative_negative".
    carrier_probability : Estimate
        Their chance of carrying a TP53 variant.
    by_cause : dict of str to Estimate
        That chance for each cause. It is empty if the model has no classes of variant.
    risks : list of Risk
        One for each period, from their last age. The dead have none. Where `if_carrier` is given, these are an
        average over the two cases, and not what to tell the person.
    if_carrier, if_not : Assessment or None
        The same person as a carrier and as a non-carrier. Each is None where the result settles it that way, and
        where there is no risk.
    as_typical : Assessment or None
        For a carrier of a milder class, the same person with a typical variant.
    variant_class : str or None
        The class behind the figures for a carrier, if the model has classes.
    is_upper_limit : bool
        True for a mosaic and for their untested descendants.
    criteria : Criteria or None
        The `classic` and `chompret` verdicts, each with a `status` and an `explanation`.
    cautions : list of Caution
        What must stand beside the numbers, each as a `topic` and a `text`.
    edition : str
        The kind of model and its edition.
    """

    person: Person
    carrier_probability: Estimate
    risks: list[Risk]
    criteria: Criteria | None
    question: Question = field(repr=False, compare=False)
    place: int = field(repr=False, compare=False)

    @classmethod
    def of(cls, question: Question, place: int, criteria: Criteria | None = None) -> Assessment:
        """The answer for the person at this place in the family."""
        person, posterior = question.people[place], question.posterior
        risks = [] if person.vital == "dead" else risks_of(question.model.scope, posterior, place, question.years)
        return cls(person, Estimate.of(posterior.carrier[:, place]), risks, criteria, question, place)

    @property
    def edition(self) -> str:
        return self.model.description.edition

    @property
    def model(self) -> Model:
        return self.question.model

    @property
    def recorded(self) -> Person:
        """The person without any supposed result."""
        return self.question.family.people[self.place]

    @property
    def sex(self) -> Sex | None:
        """As recorded, or as follows from the person's place in the family."""
        return self._as_modelled.sex

    @property
    def age(self) -> float | None:
        return last_age(self.person)

    @property
    def earlier_cancers(self) -> int:
        """How many cancers the person has had. A model with classes takes a choroid plexus papilloma as none."""
        return sum(not (self.model.scope.classes and is_papilloma(cancer)) for cancer in self.person.malignancies)

    @property
    def tested_twin(self) -> Person | None:
        """An identical twin whose result stands for that of this untested person."""
        if self.person.genotype or not self.person.twin:
            return None
        return next((one for one in self.question.people if one.twin == self.person.twin and one.genotype), None)

    @property
    def genotype(self) -> Genotype | None:
        """By the person's test or their twin's. None is untested."""
        return (self.tested_twin or self.person).genotype

    @property
    def result(self) -> Result:
        """What the lab's report, or an identical twin's, amounts to in this family."""
        is_known, twin = self.question.is_variant_known_for(self.person.id), self.tested_twin
        result = result_of(self.person.lab_result, is_known)
        return result_of(twin.lab_result, is_known) if twin and result in ("untested", "vus") else result

    @property
    def _named(self) -> LabResult:
        """The variant that a carrier's figures are for: the family's, or else one that the person's report names."""
        own = self.person.lab_result
        if self.question.named.variant_class or own.call == "vus":
            return self.question.named
        return LabResult(variant=own.variant, chosen_class=own.chosen_class)

    @property
    def variant(self) -> Variant | None:
        """The one in the person's own report, or else the family's."""
        return self.person.lab_result.variant or self.question.named.variant

    @property
    def variant_class(self) -> VariantClass | None:
        """The class behind the figures for a carrier. None if the model gives every variant the same risk."""
        return (self._named.variant_class or "typical") if self.model.scope.classes else None

    @property
    def class_is_assumed(self) -> bool:
        return bool(self.model.scope.classes) and self._named.variant_class is None

    @property
    def class_reason(self) -> str | None:
        variant, chosen = self._named.variant, self._named.chosen_class
        if not self.model.scope.classes:
            return None
        if variant and chosen in (None, variant.variant_class):
            return variant.reason
        if variant:
            return f"The class {chosen} was chosen by the user. By our rule, this variant is {variant.variant_class}."
        return f"The class {chosen} was chosen by the user." if chosen else _ASSUMED_TYPICAL

    @property
    def by_cause(self) -> dict[CauseName, Estimate]:
        """The chance of carrying each cause that the results leave open. Empty if the model has no classes."""
        by_cause = self.question.posterior.by_cause if self.model.scope.classes else {}
        return {cause: Estimate.of(carrier[:, self.place]) for cause, carrier in by_cause.items()}

    @property
    def clustering(self) -> float | None:
        """How much likelier other familial causes make the family's histories, if the model knows of any."""
        return self.question.posterior.clustering

    @property
    def is_upper_limit(self) -> bool:
        """For a mosaic, and for an untested descendant of one who does not descend from a carrier too."""
        if self.genotype or self.person.id not in self.question.mosaic_line:
            return False
        carriers_line = Descent(self.question.people).descendants(self.question.carriers)
        return self.result == "mosaic" or self.person.id not in carriers_line

    @property
    def carrier_prior(self) -> float | None:
        """For someone untested and without a pedigree: their chance before their own history is counted."""
        if not self.question.alone or self.result not in ("untested", "vus"):
            return None
        if self.question.carrier_prior is not None:
            return self.question.carrier_prior
        return sum(cause.genetics.carrier_frequency for cause in self.model.causes(self.question.family).tp53)

    @property
    def why_no_risk(self) -> str | None:
        """Why there is no number for any period, if so."""
        return DEAD if self.person.vital == "dead" else self.model.scope.why_no_risk(self._as_modelled)

    @property
    def periods(self) -> list[Risk]:
        """The risks that have a number, shortest first. Those cut short at the model's last age stand once."""
        numbered = {risk.years: risk for asked in self.risks if (risk := asked.up_to_max_age or asked).estimate}
        return [numbered[years] for years in sorted(numbered)]

    @property
    def low_chance_caution(self) -> str | None:
        """To be shown wherever the carrier probability is. It is due after a cancer, unless that is likely anyway."""
        is_due = self.person.malignancies and not self.genotype and self.carrier_probability.median < _LIKELY
        return self.model.description.low_chance_caution if is_due else None

    @property
    def warnings(self) -> list[str]:
        """What must be said with this person's numbers, besides the model's own `warnings` and the caution."""
        ignored = self.model.scope.ignored_of(self.person, self.question.alone)
        return [*ignored, *self.model.remarks_on(self._as_modelled).warnings]

    @cached_property
    def cautions(self) -> list[Caution]:
        """What must stand beside this person's headline."""
        result, chance, variant = self.result, self.carrier_probability.median, self._named.variant
        is_negative, has_classes = result == "uninformative_negative", bool(self.model.scope.classes)
        shows_a_carrier = result not in _NEGATIVE or chance >= _UNLIKELY
        has_number = self.person.vital != "dead" and self.age is not None and self.age < self.model.spec.max_age
        found = [cautions.MAY_BE_ACQUIRED] if self._may_be_acquired() else []
        if variant and variant.caution:
            found.append(Caution("ask_lab", variant.caution))
        if self.is_upper_limit and result != "mosaic":
            found.append(cautions.MOSAIC_PARENT)
        if is_negative and not has_classes and self.person.malignancies:
            found.append(cautions.NEGATIVE_TAKEN_AS_FINAL)
        if result not in (*_POSITIVE, "true_negative"):
            found += cautions.criterion_met(self.criteria, chance, is_negative)
        found += cautions.other_cause(self.question.posterior)
        if shows_a_carrier and has_number and self.variant_class in cautions.MILDER_CLASS:
            found.append(cautions.MILDER_CLASS[self.variant_class])
        if shows_a_carrier and has_number and has_classes and (self.age or 0) >= cautions.OLDER_FROM:
            found.append(cautions.OLDER_CARRIER)
        return found

    def _may_be_acquired(self) -> bool:
        question = self.question
        is_only_carrier = question.carriers == [self.person.id] and self.person.id not in question.mosaic_line
        if not (is_only_carrier and cautions.could_be_acquired(self.recorded)):
            return False
        untested = replace(question.family, people=tuple(one.with_result(LabResult()) for one in question.people))
        histories = replace(question, model=for_side_figures(self.model, untested), family=untested, what_if={})
        return bool(np.median(histories.posterior.carrier[:, self.place]) < cautions.UNEXPECTED)

    @property
    def notes_on_risks(self) -> list[str]:
        """What helps to read the risks, even where they are shown without intervals."""
        return [] if self.why_no_risk else [*self.model.remarks_on(self._as_modelled).notes]

    @property
    def notes(self) -> list[str]:
        """What helps to read the risks and their intervals."""
        return [*self.notes_on_risks, *filter(None, [self.noncarrier_note])]

    @property
    def noncarrier_note(self) -> str | None:
        """Why the interval is so narrow, for a likely non-carrier whose rates are a registry's."""
        is_due = self.model.scope.population and self.carrier_probability.median < _UNLIKELY and not self.why_no_risk
        return _REGISTRY_AVERAGE if is_due else None

    @property
    def curve(self) -> Curve | None:
        """The risk of the next cancer from the last age to each later one. None where there is no risk."""
        return None if self.why_no_risk else Curve.of(self._ages, self.model.scope.any_cancer(self._by_age))

    def curve_of(self, types: Collection[str]) -> Curve:
        """The same for a group of the model's types. There must be a risk."""
        return Curve.of(self._ages, self._sum_of(types, self._by_age))

    def risk_of(self, types: Collection[str], years: float) -> Estimate:
        """The chance that the next event, within one of `periods`, is a cancer of one of these types."""
        return Estimate.of(self._sum_of(types, self.question.posterior.next_event(self.place, self._end_of(years))))

    def ever_of(self, types: Collection[str], years: float) -> Estimate:
        """The chance of at least one cancer of these types in the period, if any other cancer is survived."""
        return Estimate.of(self.question.posterior.ever(self.place, self._end_of(years), types))

    def _end_of(self, years: float) -> Floats:
        return np.array([min((self.age or 0.0) + years, self.model.spec.max_age)])

    @cached_property
    def if_carrier(self) -> Assessment | None:
        """The person as a carrier of `variant_class`. None if the result settles that, or if there is no risk."""
        is_settled = self.result in _POSITIVE or self._is_surely_noncarrier
        return None if is_settled else self._known_to_be("carrier", self._named)

    @cached_property
    def if_not(self) -> Assessment | None:
        """The person as a non-carrier. None if they are one for certain, or if there is no risk."""
        return None if self._is_surely_noncarrier else self._known_to_be("noncarrier", LabResult())

    @cached_property
    def as_typical(self) -> Assessment | None:
        """For a carrier or mosaic of a milder class: the same person with a typical variant."""
        is_milder = self.result in _POSITIVE and self.variant_class not in (None, "typical")
        return self._known_to_be("carrier", LabResult(chosen_class="typical")) if is_milder else None

    @property
    def compared(self) -> dict[Genotype, Assessment]:
        """`if_carrier` and `if_not`, as far as they exist."""
        both: dict[Genotype, Assessment | None] = {"carrier": self.if_carrier, "noncarrier": self.if_not}
        return {genotype: other for genotype, other in both.items() if other}

    @property
    def _is_surely_noncarrier(self) -> bool:
        return self.result in _NEGATIVE and self.carrier_probability.upper == 0

    def _known_to_be(self, genotype: Genotype, named: LabResult) -> Assessment | None:
        """Relatives add nothing to the risks of someone whose state is known, unless they share a frailty."""
        question, supposed = self.question, {self.person.id: genotype}
        person = replace(self._as_modelled, father=None, mother=None, twin=None).with_result(named)
        if person.vital == "dead" or self.model.scope.why_no_risk(person):
            return None
        if not question.alone and not self._family_allows(genotype):
            return self.given(genotype)
        alone = replace(question.family, people=(person,))
        other = replace(question, model=question.afforded, family=alone, what_if=supposed, family_variant_known=True)
        if shared := question.posterior.of_one(self.place, replace(alone, people=other.people)):
            other.posterior = shared
        try:
            return Assessment.of(other, 0, self.criteria)
        except MPCError:  # the person's own history rules it out
            return None

    def _family_allows(self, genotype: Genotype) -> bool:
        """False where it would take a pass over the family to tell."""
        carrier = self.question.posterior.carrier[:, self.place]
        if genotype == "carrier":
            return bool((carrier > 0).all())
        return self.model.spec.de_novo_rate > 0 or bool((carrier < 1 - 1e-9).all())

    def given(self, result: Genotype) -> Assessment | None:
        """If the person had this test result. None where their relatives' results rule it out."""
        try:
            return self._asked(what_if={**self.question.what_if, self.person.id: result})
        except MPCError:
            return None

    def with_mastectomy(self, age: float) -> Assessment:
        """If each breast that remains were removed at this age."""
        if (problem := age_problem(age)) or age < (self.age or 0):
            raise FieldError({"mastectomy_age": problem or f"Choose an age of {self.age:g} or more."})
        done = [past for past in self.person.mastectomy_ages if past <= (self.age or 0)]
        operated = replace(self.recorded, mastectomy_ages=(*done, age, age)[:2])
        people = tuple(operated if one is self.recorded else one for one in self.question.family.people)
        return self._asked(family=replace(self.question.family, people=people), outline=False)

    def under(self, model: Model) -> Assessment:
        """The same question, put to another model."""
        return self._asked(model=model, outline=False)

    def over(self, years: Sequence[float]) -> Assessment:
        """The same answer for other periods."""
        return Assessment.of(self.question.reworded(years=years), self.place, self.criteria)

    def in_outline(self) -> Assessment:
        """The same answer, with curves at only the ages that a chart needs."""
        return replace(self, question=self.question.reworded(outline=True))

    def _asked(self, **changes: Any) -> Assessment:
        return Assessment.of(replace(self.question, **changes), self.place, self.criteria)

    @property
    def _as_modelled(self) -> Person:
        return self.question.posterior.people[self.place]

    @cached_property
    def _ages(self) -> Floats:
        return self.question.ages_of(self.place)

    @cached_property
    def _by_age(self) -> Floats:
        return self.question.posterior.next_event(self.place, self._ages)

    def _sum_of(self, types: Collection[str], events: Floats) -> Floats:
        return reduce(np.add, (events[self.model.types.index(name)] for name in types))


def assess(model: Model, profile: Profile, years: Sequence[float] = DEFAULT_YEARS, outline: bool = False) -> Assessment:
    """For someone without a pedigree."""
    question = Question(
        model,
        Family("", (profile.person,)),
        years,
        alone=True,
        carrier_prior=profile.carrier_prior,
        outline=outline,
        family_variant_known=profile.family_variant_known,
    )
    return Assessment.of(question, 0)
