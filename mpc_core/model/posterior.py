"""A fitted model: its draws and its description."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Sex
from mpc_core.errors import MPCError
from mpc_core.model import folder
from mpc_core.model.draws import Draws, Estimate
from mpc_core.model.info import ModelInfo
from mpc_core.model.profile import Profile, TestResult
from mpc_core.model.risk import DEFAULT_YEARS, Risk, person_risks
from mpc_core.model.settings import Specification
from mpc_core.resources import BUNDLED_MODELS

if TYPE_CHECKING:
    import pandas as pd

BUNDLED_NAMES = ("published", "synthetic", "synthetic-frailty")
NOT_FOR_COUNSELING = "Fitted to simulated families: not for counseling."
_MOST_DRAWS_FOR_RISKS = 4000


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """`chains` has the shape (chains, draws, parameters)."""

    info: ModelInfo
    chains: Floats = field(repr=False)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.info.provenance}>"

    @property
    def name(self) -> str:
        return self.info.name

    @property
    def spec(self) -> Specification:
        return self.info.specification

    @property
    def _all_draws(self) -> Floats:
        return self.chains.reshape(-1, self.chains.shape[-1])

    @cached_property
    def draws(self) -> Draws:
        """The draws that risks are computed from. Long chains are thinned, so that a lookup stays quick."""
        return Draws(self.spec, self._all_draws).thinned(_MOST_DRAWS_FOR_RISKS)

    @property
    def warnings(self) -> list[str]:
        """What anyone who reads a number from this model must be told."""
        found = [NOT_FOR_COUNSELING] if self.info.simulated else []
        if self.info.diagnostics and not self.info.diagnostics.converged:
            found.append("This fit has not converged, so its numbers cannot be trusted.")
        if len(self.draws) == 1:
            found.append("This model holds point estimates only, so its intervals have no width.")
        return [*found, *self.info.warnings]

    def parameters(self) -> dict[str, dict[str, float | None]]:
        """For each parameter: median, sd, 95% limits, R-hat and bulk ESS."""
        mixing = self.info.diagnostics.mixing if self.info.diagnostics else {}
        table: dict[str, dict[str, float | None]] = {}
        for name, values in zip(self.spec.parameter_names, self._all_draws.T, strict=True):
            median, lower, upper = asdict(Estimate.of(values)).values()
            sd = float(values.std(ddof=1)) if values.min() < values.max() else 0.0
            rhat, ess = (mixing[name].rhat, mixing[name].ess) if name in mixing else (None, None)
            table[name] = {"median": median, "sd": sd, "lower": lower, "upper": upper, "rhat": rhat, "ess": ess}
        return table

    def summary(self) -> pd.DataFrame:
        """`parameters()` as a table, a row for each parameter."""
        import pandas as pd

        return pd.DataFrame.from_dict(self.parameters(), orient="index", dtype=float).rename_axis("parameter")

    def risk(
        self,
        sex: Sex,
        genotype: TestResult,
        age: float,
        cancer_ages: Sequence[float] = (),
        years: Sequence[float] = DEFAULT_YEARS,
        carrier_prior: float | None = None,
    ) -> list[Risk]:
        """The chance of the person's next cancer within each of `years`, counted from `age`."""
        return person_risks(self.draws, Profile(sex, genotype, age, tuple(cancer_ages), carrier_prior), years)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a model folder, whole or not at all. The folder must be new or empty."""
        folder.write_folder(Path(path), self.info, self.chains)


def described_as(model: Model, **changes: Any) -> Model:
    """The same draws with other values for some fields of `ModelInfo`."""
    return replace(model, info=ModelInfo(**{**dict(model.info), **changes}))


def load_model(source: str | PathLike[str] = "published") -> Model:
    """Open a bundled model by name, a model folder, or a JSON file of point estimates."""
    path = BUNDLED_MODELS / source if source in BUNDLED_NAMES else Path(source)
    if path.is_dir():
        return Model(*folder.read_folder(path))
    if path.name == folder.INFO_FILE and (path.parent / folder.DRAWS_FILE).is_file():
        return Model(*folder.read_folder(path.parent))
    if path.is_file():
        return Model(*folder.read_point_estimates(path))
    raise MPCError(
        f"There is no model {str(source)!r}. Give a model's name ({', '.join(BUNDLED_NAMES)}), "
        "a model folder, or a JSON file of point estimates."
    )
