"""The pooled model's draws, and the hazards that follow from them at a frailty of 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mpc_core.cohort.history import History, history_of, last_age
from mpc_core.cohort.people import Person
from mpc_core.estimates import thinned
from mpc_core.models.pooled.intensity import cumulative_basis, design_matrix
from mpc_core.models.pooled.specification import Specification
from mpc_core.support.arrays import Floats
from mpc_core.support.caching import cached_property

Flag = bool | NDArray[np.bool_]
_basis_at_age = lru_cache(maxsize=4096)(cumulative_basis)


def chance(hazard: Floats) -> Floats:
    return 1 - np.exp(-hazard)  # expm1 takes several times longer, for digits far below any that are reported


def over_frailty(hazard: Floats, phi: Floats | None, lived: Floats | float = 0.0, cancers: int = 0) -> Floats:
    """The hazard that gives the same chance as this one does when averaged over the frailty, given a past."""
    return hazard if phi is None else (phi + cancers) * np.log1p(hazard / (phi + lived))


@dataclass(frozen=True, eq=False)
class Draws:
    """`values` has a row for each draw and a column for each of `spec.parameter_names`."""

    spec: Specification
    values: Floats

    @classmethod
    def at(cls, spec: Specification, point: Mapping[str, float]) -> Self:
        """A single draw, from a value for each parameter name."""
        return cls(spec, np.array([[point[name] for name in spec.parameter_names]], dtype=float))

    def __len__(self) -> int:
        return len(self.values)

    @property
    def beta(self) -> Floats:
        return self.values[:, : len(self.spec.terms)]

    @cached_property
    def gamma(self) -> Floats:
        start = len(self.spec.terms)
        return self.values[:, start : start + self.spec.degree].copy()

    @cached_property
    def _gamma_by_basis(self) -> Floats:
        return self.gamma.T.copy()

    @property
    def phi(self) -> Floats | None:
        return self.values[:, -1] if self.spec.frailty else None

    @cached_property
    def log_rates(self) -> Floats:
        """beta . x for each draw and each cell of `design_matrix`."""
        return self.beta @ design_matrix(self.spec.terms).T

    @cached_property
    def _rates_by_cell(self) -> Floats:
        return np.exp(self.log_rates.T.copy())

    def relative_rate(self, carrier: bool, male: Flag, had_cancer: Flag) -> Floats:
        return self._rates_by_cell[4 * carrier + 2 * male + had_cancer]

    def _basis(self, ages: ArrayLike) -> Floats:
        """One person's few ages are asked for again and again, and each time costs more than the sum over draws."""
        return _basis_at_age(ages, self.spec) if isinstance(ages, int | float) else cumulative_basis(ages, self.spec)

    def exposure(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The baseline integrated from `start` to `end`, with the draws along a new last axis."""
        basis = self._basis(end) - self._basis(start)
        # einsum keeps clear of BLAS, whose threads stall a server on products this small.
        return np.einsum("...m,md->...d", np.maximum(basis, 0), self._gamma_by_basis)

    def hazard(self, carrier: bool, male: Flag, had_cancer: Flag, start: ArrayLike, end: ArrayLike) -> Floats:
        """The rate integrated from `start` to `end` at a frailty of 1. The arguments broadcast."""
        return self.relative_rate(carrier, male, had_cancer) * self.exposure(start, end)

    def thinned(self, most: int) -> Self:
        return type(self)(self.spec, thinned(self.values, most))

    def median(self) -> Self:
        return type(self)(self.spec, np.median(self.values, axis=0, keepdims=True))


def hazard_lived(draws: Draws, history: History, carrier: bool, male: bool) -> Floats:
    """Over a follow-up whose cancers are all dated."""
    first = min(history.dated, default=history.end)
    return draws.hazard(carrier, male, False, 0, first) + draws.hazard(carrier, male, True, first, history.end)


def hazard_ahead(draws: Draws, person: Person, carrier: bool, end_ages: Floats) -> Floats:
    """From the person's last age to each end age."""
    return draws.hazard(carrier, person.sex == "male", bool(person.malignancies), last_age(person) or 0.0, end_ages)


def hazards_by_count(draws: Draws, people: Sequence[Person], carrier: bool, age_edges: Floats) -> Floats:
    """Over each follow-up: [person, number of earlier cancers, age band, draw]."""
    histories = [history_of(person, draws.spec.max_age, draws.spec.max_cancers) for person in people]
    counts = np.arange(max(len(history.dated) for history in histories) + 1)
    turns = np.array([(0, *past.dated, *[past.end] * len(counts))[: len(counts) + 1] for past in histories])
    ages = np.clip(age_edges, turns[:, :-1, None], turns[:, 1:, None])
    male = np.array([person.sex == "male" for person in people])
    return draws.hazard(carrier, male[:, None, None], counts[:, None] > 0, ages[..., :-1], ages[..., 1:])


def first_and_later(by_count: Floats) -> Floats:
    """`hazards_by_count` in the shape of `Model.expected_cancers`."""
    return np.stack([by_count[:, 0], by_count[:, 1:].sum(axis=1)], axis=1)[:, :, :, None]
