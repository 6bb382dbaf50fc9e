"""What `model.json` says about a model. It holds no person's data."""

from typing import Final

from pydantic import Field

from mpc_core.model.settings import FitSettings, Priors, Record, Sampling, Specification
from mpc_core.version import __version__

FORMAT_VERSION: Final = 1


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


class CohortRecord(Record):
    sha256: str
    counts: dict[str, int]


class ModelInfo(Record):
    """`simulated` marks a fit to simulated families: not for counseling. Point estimates have no sampling record."""

    format_version: int = FORMAT_VERSION
    name: str = Field(min_length=1, max_length=200)
    provenance: str = Field(max_length=2000)
    simulated: bool = False
    software_version: str = __version__
    specification: Specification
    priors: Priors | None = None
    sampling: Sampling | None = None
    cohort: CohortRecord | None = None
    diagnostics: Diagnostics | None = None
    criteria: InformationCriteria | None = None
    warnings: tuple[str, ...] = ()

    @property
    def settings(self) -> FitSettings:
        """The settings that would fit this model again."""
        return FitSettings(
            specification=self.specification, priors=self.priors or Priors(), sampling=self.sampling or Sampling()
        )
