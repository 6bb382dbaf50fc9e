"""How a posterior was sampled, and how well. These records are stored with a model."""

from typing import Literal

from pydantic import Field

from mpc_core.support.formats import Record

SAMPLERS = {"nuts": "NUTS", "gibbs": "Metropolis-within-Gibbs"}


class Sampling(Record):
    """`draws` and `warmup` are per chain; None takes the sampler's own default. The seed alone fixes the draws."""

    sampler: Literal["nuts", "gibbs"] = "nuts"
    chains: int = Field(default=4, ge=1, le=32)
    draws: int | None = Field(default=None, ge=10, le=200_000)
    warmup: int | None = Field(default=None, ge=50, le=200_000)
    seed: int = Field(default=1, ge=0, lt=2**63)


class Mixing(Record):
    """One parameter's R-hat and effective sample sizes; None where its draws do not vary."""

    rhat: float | None
    ess: float | None
    ess_tail: float | None


class Diagnostics(Record):
    """`problems` says in words why a fit has not converged."""

    converged: bool
    problems: tuple[str, ...] = ()
    divergences: int
    sampling_seconds: float
    mixing: dict[str, Mixing]


class InformationCriteria(Record):
    """DIC and leave-one-family-out PSIS-LOO. `loo_unreliable` counts the families whose Pareto k is too high."""

    dic: float
    dic_parameters: float
    elpd_loo: float
    elpd_loo_se: float
    loo_parameters: float
    loo_unreliable: int

    @property
    def doubts(self) -> list[str]:
        """Why either figure should not be taken at face value."""
        found = []
        if self.dic_parameters < max(1, self.loo_parameters / 2):
            found.append(
                f"DIC counts only {self.dic_parameters:.1f} effective parameters, where PSIS-LOO counts "
                f"{self.loo_parameters:.1f}. That happens when the posterior is far from normal, so do not rely on DIC."
            )
        if count := self.loo_unreliable:
            families = "One family has" if count == 1 else f"{count} families have"
            found.append(f"{families} too much sway over the fit (Pareto k above 0.7), so PSIS-LOO is approximate.")
        return found
