"""Everyone's carrier probability and risk, given all that is known of the family."""

import numpy as np
from numpy.typing import ArrayLike

from mpc_core.arrays import Floats
from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import Cohort, Family
from mpc_core.errors import MPCError
from mpc_core.likelihood.evaluate import Quadrature, evaluate, integrate_frailty, require_possible
from mpc_core.likelihood.plan import make_plan
from mpc_core.model.draws import Draws

_MOST_VALUES_HELD = 12_000_000


class FamilyPosterior:
    """`carrier` is [draw, person], in the family's order. `loglik` is by draw, with no ascertainment correction."""

    def __init__(self, family: Family, draws: Draws) -> None:
        spec = draws.spec.model_copy(update={"ascertainment": "none", "max_cancers": None})
        self._family, self._draws, self._sexes = family, draws, sexes_of(family)
        self._plan, row_people = make_plan([family], spec)
        self._row_of = {person.id: row for row, person in enumerate(row_people)}
        nothing = np.zeros(len(draws))
        self._nodes = (
            integrate_frailty(self._plan, draws)
            if spec.frailty
            else Quadrature(np.arange(len(draws)), nothing, nothing + 1, nothing)
        )
        require_possible(Cohort((family,)), self._nodes.loglik.min(keepdims=True))
        self._starts = np.searchsorted(self._nodes.draw, np.arange(len(draws)))
        # With frailty each draw has many nodes, so a large family's probabilities are held a block of rows at a time.
        self._block_size = max(1, _MOST_VALUES_HELD // len(self._nodes.draw))
        logliks = self._load_block(0)
        self.loglik: Floats = self._nodes.loglik if spec.frailty else logliks
        require_possible(Cohort((family,)), self.loglik.min(keepdims=True))

        carrier = np.empty((len(family.people), len(draws)))
        for index in sorted(range(len(carrier)), key=lambda index: self._row_of.get(family.people[index].id, 0)):
            tested = family.people[index].genotype is not None
            carrier[index] = self._at_nodes(index) if tested else np.minimum(self._average(self._at_nodes(index)), 1)
        self.carrier: Floats = carrier.T

    def _load_block(self, block: int) -> Floats:
        draw, rows = self._nodes.draw, slice(block * self._block_size, (block + 1) * self._block_size)
        points = self._draws.log_rates[draw], self._draws.gamma[draw], self._nodes.log_frailty
        logliks, self._block_values = evaluate(self._plan, *points, rows)
        self._block = block
        return logliks[:, 0]

    def _at_nodes(self, index: int) -> Floats:
        person = self._family.people[index]
        if person.genotype is not None:
            return np.array(float(person.genotype == "carrier"))
        block, row = divmod(self._row_of[person.id], self._block_size)
        if block != self._block:
            self._load_block(block)
        return self._block_values[row]

    def _average(self, values: Floats) -> Floats:
        if not self._draws.spec.frailty:
            return values
        return np.add.reduceat(values * self._nodes.weight, self._starts, axis=-1)

    def risk(self, index: int, end_ages: ArrayLike) -> Floats:
        """The chance of this person's next cancer between their last age and each end age, with the draws last."""
        person = self._family.people[index]
        age, sex = last_age(person), self._sexes[person.id]
        if age is None or sex is None:
            raise MPCError(f"Person {person.id} needs an age and a sex before their risk can be given.")
        exposure = self._draws.exposure(age, end_ages)

        def given(carrier: bool) -> Floats:
            hazard = exposure * self._draws.relative_rate(carrier, sex == "male", bool(person.malignancies))
            if self._draws.spec.frailty:
                hazard = hazard[..., self._nodes.draw] * np.exp(self._nodes.log_frailty)
            return 1 - np.exp(-hazard)

        if person.genotype is not None:
            return self._average(given(person.genotype == "carrier"))
        carrier = self._at_nodes(index)
        return self._average(carrier * given(True) + (1 - carrier) * given(False))


def family_posterior(family: Family, draws: Draws) -> FamilyPosterior:
    return FamilyPosterior(family, draws)
