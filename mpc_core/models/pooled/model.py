"""The pooled model's answers to the questions of `Model`."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from mpc_core.cohort.history import history_of
from mpc_core.cohort.people import Cohort, Family, Person
from mpc_core.models.description import Description, Remarks
from mpc_core.models.info import ModelInfo
from mpc_core.models.interface import Model
from mpc_core.models.pooled.description import describe
from mpc_core.models.pooled.draws import (
    Draws,
    chance,
    first_and_later,
    hazard_ahead,
    hazard_lived,
    hazards_by_count,
    over_frailty,
)
from mpc_core.models.pooled.specification import FitSettings, Priors, Specification
from mpc_core.models.posterior import Posterior, with_sexes
from mpc_core.models.scope import Scope
from mpc_core.models.states import State
from mpc_core.sampling.summary import Sampling
from mpc_core.support.arrays import Floats
from mpc_core.support.caching import cached_property

# With frailty, each draw takes a pass over the pedigree for every node of a quadrature.
_MOST_FAMILY_DRAWS_WITH_FRAILTY, _PASSES_WITH_FRAILTY = 1000, 50
_AGE_AT_CANCER = "In this model, having had a cancer changes the risk, but the age at which it came does not."


class PooledInfo(ModelInfo):
    kind: Literal["pooled"] = "pooled"
    specification: Specification
    priors: Priors | None = None

    @property
    def settings(self) -> FitSettings:
        return FitSettings(
            specification=self.specification, priors=self.priors or Priors(), sampling=self.sampling or Sampling()
        )


class PooledModel(Model):
    """The rate of any cancer is frailty x baseline(age) x exp(beta . x)."""

    info: PooledInfo

    @property
    def spec(self) -> Specification:
        return self.info.specification

    @property
    def settings(self) -> FitSettings:
        return self.info.settings

    @cached_property
    def draws(self) -> Draws:
        return Draws(self.spec, self.values)

    @cached_property
    def scope(self) -> Scope:
        spec, draws = self.spec, len(self.values)
        if not spec.frailty:
            return Scope(spec.max_age, spec.max_cancers, draws)
        draws = min(draws, _MOST_FAMILY_DRAWS_WITH_FRAILTY)
        return Scope(spec.max_age, spec.max_cancers, draws, pass_cost=_PASSES_WITH_FRAILTY)

    @cached_property
    def description(self) -> Description:
        return describe(self.draws, self.info.priors, self.info.reconstructed)

    def remarks_on(self, person: Person) -> Remarks:
        is_due = person.malignancies and person.genotype and not self.spec.frailty
        return Remarks(notes=[_AGE_AT_CANCER] if is_due else [])

    def _log_evidence(self, person: Person, carrier: bool) -> Floats:
        """With frailty, this is for the person alone."""
        history, male, phi = history_of(person, self.spec.max_age), person.sex == "male", self.draws.phi
        if history.undated or person.sex is None:  # the kernels integrate over what is unknown
            genotype: Any = "carrier" if carrier else "noncarrier"
            tested = Person("", sex=person.sex, genotype=genotype, age=person.age, cancers=person.cancers)
            loglik = self._logliks(Cohort((Family("", (tested,)),)), ascertainment="none", max_cancers=None)
            return loglik[:, 0] - np.log(self.spec.carrier_frequency if carrier else 1 - self.spec.carrier_frequency)
        cancers, lived = len(history.dated), hazard_lived(self.draws, history, carrier, male)
        first_rate, later_rate = (self.draws.relative_rate(carrier, male, had) for had in (False, True))
        events = min(cancers, 1) * np.log(first_rate) + max(cancers - 1, 0) * np.log(later_rate)
        return events - over_frailty(lived, phi, cancers=cancers)

    def log_evidence(self, family: Family, state: State) -> Floats:
        return np.array([self._log_evidence(person, state != "noncarrier") for person in with_sexes(family)])

    def next_event(self, person: Person, state: State, end_ages: Floats, with_death: bool = True) -> Floats:
        """With frailty, given the person's own history. `given_family` conditions on their relatives' too."""
        draws, carrier = self.draws, state != "noncarrier"
        lived = hazard_lived(draws, history_of(person), carrier, person.sex == "male") if self.spec.frailty else 0.0
        ahead = hazard_ahead(draws, person, carrier, end_ages)
        return chance(over_frailty(ahead, draws.phi, lived, len(person.malignancies)))[None]

    def penetrance_draws(self, person: Person, state: State, end_ages: Floats) -> Floats:
        """The paper's curves average over the population's frailty, whatever the history."""
        return chance(over_frailty(hazard_ahead(self.draws, person, state != "noncarrier", end_ages), self.draws.phi))

    def expected_cancers(self, people: Sequence[Person], state: State, age_edges: Floats) -> Floats:
        return first_and_later(hazards_by_count(self.draws, people, state != "noncarrier", age_edges))

    def given_family(self, family: Family) -> Posterior:
        from mpc_core.models.pooled.fused_posterior import FrailtyPosterior, plain_posterior

        if not self.spec.frailty:
            return plain_posterior(self, self.draws, family)
        fewer = self.thinned(self.scope.family_draws)
        return FrailtyPosterior(fewer, fewer.draws, family)

    def _logliks(self, cohort: Cohort, **changes: Any) -> Floats:
        from mpc_core.models.pooled.likelihood.evaluate import family_logliks

        return family_logliks(cohort, Draws(self.settings.replace(**changes).specification, self.values))

    def family_logliks(self, cohort: Cohort, ascertainment: str) -> Floats:
        return self._logliks(cohort, ascertainment=ascertainment)
