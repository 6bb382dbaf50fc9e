"""Each family's likelihood under a scheme of ascertainment, written as the terms of a plan.

The causes are weighed as `mpc_core.models.causes` weighs them for the answers.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person
from mpc_core.models.by_type.cells import TABLE_OF
from mpc_core.models.by_type.courses import Course, courses_of, place_of, until_first_cancer
from mpc_core.models.by_type.heredity import blank_ancestors, first_edition_heredity, fitted_heredity
from mpc_core.models.by_type.parameters import RATE_NAMES
from mpc_core.models.by_type.plan import Plan, Planner, Reading, Term
from mpc_core.models.by_type.rates import Parameters
from mpc_core.models.by_type.schemes import as_at, followed_from, only_probands_results, tested_relatives
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.models.causes import Cause, as_seen_by
from mpc_core.models.loading import load_model
from mpc_core.models.states import State
from mpc_core.pedigree.graph import graph_of

_BIRTHS_AT = {
    "typical": RATE_NAMES.index("births_typical"),
    "undetected": RATE_NAMES.index("births_typical"),
    "reduced": RATE_NAMES.index("births_reduced"),
}


@cache
def _bundled_medians() -> dict[str, float]:
    model = load_model("by-type")
    return dict(zip(model.spec.parameter_names, np.median(model.values, axis=0).tolist(), strict=True))


def reference_point(spec: ByTypeSpecification) -> dict[str, float]:
    """Families are peeled at these births, and keep these factors for the subtypes, whatever the draw."""
    if spec.edition == 1:
        return {}
    point = {name: value for name, value in _bundled_medians().items() if name.startswith(("births_", "subtype_"))}
    return point | ({"births_typical": math.log(2 * spec.allele_frequency)} if spec.frequency_is_given else {})


class _FamilyTerms:
    def __init__(self, family: Family, spec: ByTypeSpecification, planner: Planner) -> None:
        self._family, self._spec, self._planner = family, spec, planner
        self._sexes, self._reference = sexes_of(family), reference_point(spec)
        self._slots: dict[tuple[str, State, float], int] = {}
        if spec.edition == 1:
            heredity = first_edition_heredity(spec, 1)
        else:
            logs = Parameters(tuple(self._reference), np.array([list(self._reference.values())]))
            heredity = fitted_heredity(logs, spec)
        self._factors, self._heredity = heredity.factors, heredity._replace(factors=None)

    def _causes(self, family: Family) -> Sequence[Cause]:
        return self._heredity.causes(family, self._spec).tp53

    def _courses(self, person: Person) -> list[Course]:
        return courses_of(person, self._sexes[person.id], self._spec, place_of(self._family, person))

    def _new_slot(self, person: Person, courses: Sequence[Course], state: State, log_weight: float = 0.0) -> int:
        for diagnosis in (*courses[0].dated, *courses[0].undated):
            log_weight += self._reference[f"subtype_{diagnosis.subtype}"] if diagnosis.subtype else 0.0
        return self._planner.slots.add(courses, TABLE_OF[state], log_weight, place_of(self._family, person))

    def _slots_under(self, cause: Cause) -> dict[str, int]:
        """By person. A history has one slot, however many readings use it."""
        blank = blank_ancestors(as_seen_by(cause.name, self._family))
        log_blank_weight = math.log1p(-cause.genetics.de_novo_rate / cause.genetics.allele_frequency)
        slots = {}
        for person in self._family.people:
            key = person.id, cause.state, log_blank_weight * (person.id in blank)
            if key not in self._slots:
                self._slots[key] = self._new_slot(person, self._courses(person), *key[1:])
            slots[person.id] = self._slots[key]
        return slots

    def _by_births(self, cause: Cause, reading: Reading, log_coefficient: float, sign: int = 1) -> Term:
        """In proportion to the cause's births, where those are fitted."""
        if not self._reference or cause.name not in _BIRTHS_AT:
            return Term(reading, log_coefficient, None, sign)
        at = _BIRTHS_AT[cause.name]
        return Term(reading, log_coefficient - self._reference[RATE_NAMES[at]], at, sign)

    def _with_results(self, family: Family, causes: Sequence[Cause]) -> list[Term]:
        """The likelihood of the histories, and of the results that this copy of the family has."""
        peeled = [
            self._planner.peeled(cause.genetics, as_seen_by(cause.name, family), self._slots_under(cause))
            for cause in causes
        ]
        if len(causes) == 1:
            return [self._by_births(causes[0], peeled[0], 0.0)]
        graph = graph_of(family)
        log_nobody = [
            2 * (graph.founders * math.log1p(-frequency) + graph.born * math.log1p(-de_novo_rate))
            for frequency, de_novo_rate in (cause.genetics for cause in causes)
        ]
        no_carrier = self._planner.known(self._slots_under(causes[0]).values(), as_carriers=False)
        log_clustering = sum(self._factors.log_clustering(family, self._spec).values()) if self._factors else 0.0
        terms = [Term(no_carrier, sum(log_nobody) + log_clustering)]
        for cause, reading, own in zip(causes, peeled, log_nobody, strict=True):
            # The peeling includes the case that nobody carries the cause, which the first term has counted.
            terms.append(self._by_births(cause, reading, sum(log_nobody) - own))
            terms.append(self._by_births(cause, no_carrier, sum(log_nobody), sign=-1))
        return terms

    def _first_cancer(self, causes: Sequence[Cause], or_noncarrier: bool) -> list[Term]:
        """The density of the proband's first cancer in the population, among carriers of these causes or everyone."""
        proband = next(person for person in self._family.people if person.proband)
        courses = until_first_cancer(self._courses(proband))
        slots = [self._new_slot(proband, courses, cause.state) for cause in causes]
        as_noncarrier = self._planner.known(slots[:1], as_carriers=False)
        terms = [Term(as_noncarrier)] if or_noncarrier else []
        for cause, slot in zip(causes, slots, strict=True):
            log_share = math.log(cause.genetics.carrier_frequency)
            terms.append(self._by_births(cause, self._planner.known([slot], as_carriers=True), log_share))
            if or_noncarrier:
                terms.append(self._by_births(cause, as_noncarrier, log_share, sign=-1))
        return terms

    def _known_history(self, person: Person, state: State) -> list[Term]:
        slot = self._new_slot(person, self._courses(person), state)
        return [Term(self._planner.known([slot], as_carriers=person.genotype == "carrier"))]

    def ratios(self) -> list[tuple[list[Term], list[Term]]]:
        """The upper and the lower terms of each factor of the family's likelihood."""
        family, scheme = self._family, self._spec.ascertainment
        causes = self._causes(family)
        if scheme == "prospective":
            state = causes[0].state
            return [
                (self._known_history(person, state), self._known_history(as_at(person, start), state))
                for person in family.people
                if (start := followed_from(person, self._spec.max_age)) is not None
            ]
        if scheme == "phenotypes" and not tested_relatives(family):
            return []
        whole = self._with_results(family, causes)
        if scheme == "none":
            return [(whole, [])]
        if scheme == "phenotypes":
            given = only_probands_results(family)
            # The proband's report may not name the variant that a relative's does.
            is_positive = any(person.genotype == "carrier" for person in given.people)
            return [(whole, self._with_results(given, causes if is_positive else self._causes(given)))]
        if scheme == "carrier":
            return [(whole, self._first_cancer(causes, or_noncarrier=False))]
        return [(whole, self._first_cancer(self._causes(as_seen_by("undetected", family)), or_noncarrier=True))]


def make_plan(families: Sequence[Family], spec: ByTypeSpecification) -> Plan:
    """A scheme that corrects for the proband's cancer needs one proband a family, with a dated cancer."""
    planner = Planner()
    for index, family in enumerate(families):
        for upper, lower in _FamilyTerms(family, spec, planner).ratios():
            planner.add_ratio(index, upper, lower)
    return planner.plan(len(families))
