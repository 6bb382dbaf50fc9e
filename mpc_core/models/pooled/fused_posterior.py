"""A family's posterior by the pooled model's own kernel, which computes the evidence as it peels."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mpc_core.cohort.history import history_of
from mpc_core.cohort.people import Family, Genotype, Person
from mpc_core.models.causes import Weighed
from mpc_core.models.pooled.draws import Draws, chance, first_and_later, hazard_ahead, hazards_by_count
from mpc_core.models.pooled.likelihood.evaluate import evaluate, integrate_frailty
from mpc_core.models.pooled.likelihood.plan import Plan, make_plan
from mpc_core.models.posterior import Posterior, Prospects, require_possible
from mpc_core.support.arrays import Floats

_MOST_VALUES_HELD = 12_000_000
_TINY = 1e-200


def _plan(draws: Draws, family: Family) -> tuple[Plan, dict[int, int]]:
    """The plan with all cancers counted, and the row of each untested person's place, in the order of the rows."""
    plan, row_people = make_plan([family], draws.spec.model_copy(update={"ascertainment": "none", "max_cancers": None}))
    place_of = {person.id: place for place, person in enumerate(family.people)}
    return plan, {place_of[person.id]: row for row, person in enumerate(row_people)}


def _as_tested(family: Family, draws: int) -> Floats:
    """[person, draw]: 1 for a tested carrier, else 0."""
    return np.repeat([[float(person.genotype == "carrier")] for person in family.people], draws, axis=1)


def plain_posterior(model: Prospects, draws: Draws, family: Family) -> Posterior:
    plan, row_of = _plan(draws, family)
    logliks, by_row = evaluate(plan, draws.log_rates, draws.gamma, np.zeros(len(draws)), slice(0, len(row_of)))
    require_possible([family], logliks.min(axis=0))
    carrier = _as_tested(family, len(draws))
    carrier[list(row_of)] = np.minimum(by_row, 1)
    return Posterior(model, family, Weighed({"typical": carrier.T}, logliks[:, 0]))


class _OneRelative(Posterior):
    def __init__(self, model: Prospects, alone: Family, weighed: Weighed, risk: Callable[[Floats], Floats]) -> None:
        super().__init__(model, alone, weighed)
        self._risk = risk

    def next_event(self, place: int, end_ages: Floats) -> Floats:
        return self._risk(end_ages)


class FrailtyPosterior(Posterior):
    """Relatives share a frailty, so each answer is an average over the nodes of its quadrature."""

    def __init__(self, model: Prospects, draws: Draws, family: Family) -> None:
        self._draws, self._family = draws, family
        self._plan, self._row_of = _plan(draws, family)
        self._nodes = integrate_frailty(self._plan, draws)
        require_possible([family], self._nodes.loglik.min(keepdims=True))
        self._starts = np.searchsorted(self._nodes.draw, np.arange(len(draws)))
        # Each draw has many nodes, so a large family's probabilities are held a block of rows at a time.
        self._block, self._block_size = -1, max(1, _MOST_VALUES_HELD // len(self._nodes.draw))
        carrier = _as_tested(family, len(draws))
        for place in self._row_of:
            carrier[place] = np.minimum(self._average(self._carrier_at_nodes(place)), 1)
        super().__init__(model, family, Weighed({"typical": carrier.T}, self._nodes.loglik))

    def _carrier_at_nodes(self, place: int) -> Floats:
        block, row = divmod(self._row_of[place], self._block_size)
        if block != self._block:
            draws, at = self._draws, self._nodes.draw
            rows = slice(block * self._block_size, (block + 1) * self._block_size)
            self._values = evaluate(self._plan, draws.log_rates[at], draws.gamma[at], self._nodes.log_frailty, rows)[1]
            self._block = block
        return self._values[row]

    def _average(self, at_nodes: Floats) -> Floats:
        return np.add.reduceat(at_nodes * self._nodes.weight, self._starts, axis=-1)

    def _chance_at_nodes(self, person: Person, carrier: bool, end_ages: Floats) -> Floats:
        ahead = hazard_ahead(self._draws, person, carrier, end_ages)
        return chance(ahead[..., self._nodes.draw] * np.exp(self._nodes.log_frailty))

    def next_event(self, place: int, end_ages: Floats) -> Floats:
        person = self.people[place]
        if person.genotype is not None:
            return self._average(self._chance_at_nodes(person, person.genotype == "carrier", end_ages))[None]
        carrier = self._carrier_at_nodes(place)
        as_noncarrier, as_carrier = (self._chance_at_nodes(person, one, end_ages) for one in (False, True))
        return self._average(carrier * as_carrier + (1 - carrier) * as_noncarrier)[None]

    def of_one(self, place: int, alone: Family) -> Posterior:
        """Someone untested changes what is known of the frailty by their genotype. For the tested, it stays."""
        person, weights = alone.people[0], np.ones(len(self._nodes.draw))
        is_carrier = person.genotype == "carrier"
        if place in self._row_of:
            carrier = self._carrier_at_nodes(place)
            weights = np.maximum(carrier if is_carrier else 1 - carrier, _TINY)

        def next_event(end_ages: Floats) -> Floats:
            at_nodes = weights * self._chance_at_nodes(person, is_carrier, end_ages)
            return (self._average(at_nodes) / self._average(weights))[None]

        weighed = Weighed({"typical": _as_tested(alone, len(self._draws)).T}, self.loglik)
        return _OneRelative(self._prospects, alone, weighed, next_event)

    def _proband_cases(self) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
        """For each genotype of the proband: its chance, all carrier probabilities, and the frailty's shape and rate."""
        phi, spec, people = self._draws.values[:, -1], self._draws.spec, self._family.people
        place = next((place for place, person in enumerate(people) if person.proband), None)
        if place is None:
            yield np.ones(len(phi)), self.carrier, phi, phi
            return
        proband, whole_life = people[place], np.array([0, spec.max_age])
        history = history_of(proband, spec.max_age, spec.max_cancers)
        chances: dict[Genotype, Floats] = {"carrier": self.carrier[:, place], "noncarrier": 1 - self.carrier[:, place]}
        for genotype, likely in chances.items():
            if likely.max() > 1e-9:
                known = tuple(replace(one, genotype=genotype) if one is proband else one for one in people)
                family = replace(self._family, people=known)
                given = self if proband.genotype else FrailtyPosterior(self._prospects, self._draws, family)
                lived = hazards_by_count(self._draws, [self.people[place]], genotype == "carrier", whole_life)
                yield likely, given.carrier, phi + len(history.dated) + history.undated, phi + lived.sum(axis=(0, 1, 2))

    def expected_cancers(self, places: Sequence[int], age_edges: Floats) -> Floats:
        """At each age the frailty is its mean given the proband's history, for which the family was selected, and the
        person's own history so far. Nothing later in the person's life enters."""
        people = [self.people[place] for place in places]
        hazards = [hazards_by_count(self._draws, people, carrier, age_edges) for carrier in (False, True)]
        expected = np.zeros((2, *hazards[0].shape))
        for likely, carrier, shape, rate in self._proband_cases():
            for genotype, share in enumerate((1 - carrier, carrier)):
                weight = (share[:, places].T * likely)[:, None, None]
                expected[genotype] += weight * _with_frailty(hazards[genotype], shape, rate)
        return np.stack([first_and_later(by_count) for by_count in expected])


def _with_frailty(hazards: Floats, shape: Floats, rate: Floats) -> Floats:
    """`hazards_by_count` when the frailty is Gamma(shape, rate) at birth, and is updated as each life goes on."""
    people, counts, _, draws = hazards.shape
    before = hazards.reshape(people, -1, draws).cumsum(axis=1).reshape(hazards.shape) - hazards
    return (shape + np.arange(counts)[:, None, None]) * np.log1p(hazards / (rate + np.maximum(before, 0)))
