"""Posterior draws as arrays, and their summary as an estimate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from mpc_core.arrays import Floats
from mpc_core.model.intensity import cumulative_basis, design_matrix
from mpc_core.model.settings import Specification

QUANTILES = (0.5, 0.025, 0.975)


def quantiles(draws: Floats, increasing: Callable[[Floats], Floats] = lambda values: values) -> Floats:
    """`QUANTILES` of increasing(draws) along the last axis. The function is applied only to the draws that matter."""
    # A full sort is vectorised, and several times faster here than np.quantile's partition.
    ordered = np.sort(draws, axis=-1)
    position = np.array(QUANTILES) * (ordered.shape[-1] - 1)
    below, above = (increasing(ordered[..., rounded(position).astype(int)]) for rounded in (np.floor, np.ceil))
    return below + (above - below) * (position % 1)


@dataclass(frozen=True)
class Estimate:
    """A posterior median with its 95% credible interval."""

    median: float
    lower: float
    upper: float

    @classmethod
    def of(cls, draws: Floats) -> Self:
        return cls(*quantiles(np.ravel(draws)).tolist())


class Curve(NamedTuple):
    """An estimate at each age."""

    ages: Floats
    median: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, ages: Floats, draws: Floats) -> "Curve":
        """From an array of ages by draws."""
        return cls(ages, *quantiles(draws).T)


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

    def relative_rate(self, carrier: bool, male: bool, had_cancer: bool) -> Floats:
        return self._rates_by_cell[4 * carrier + 2 * male + had_cancer]

    def exposure(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The baseline integrated from `start` to `end`, with the draws along a new last axis."""
        basis = cumulative_basis(end, self.spec) - cumulative_basis(start, self.spec)
        # einsum keeps clear of BLAS, whose threads stall a server on products this small.
        return np.einsum("...m,md->...d", np.maximum(basis, 0), self._gamma_by_basis)

    def thinned(self, most: int) -> Self:
        """At most this many draws, evenly spaced."""
        if len(self) <= most:
            return self
        return type(self)(self.spec, self.values[np.linspace(0, len(self) - 1, most).astype(int)])

    def median(self) -> Self:
        return type(self)(self.spec, np.median(self.values, axis=0, keepdims=True))
