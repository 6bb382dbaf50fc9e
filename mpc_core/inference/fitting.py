"""From a cohort to a model."""

import hashlib
from collections.abc import Mapping
from typing import Any

from mpc_core.cohort.people import Cohort
from mpc_core.cohort.writing import cohort_csv
from mpc_core.errors import MPCError
from mpc_core.inference.checks import check_fit
from mpc_core.inference.criteria import information_criteria
from mpc_core.inference.diagnostics import diagnose
from mpc_core.inference.sample import Sample, sample_posterior
from mpc_core.model.info import CohortRecord, ModelInfo
from mpc_core.model.posterior import Model
from mpc_core.model.settings import FitSettings
from mpc_core.progress import Progress, part_of, silent


def model_from(sample: Sample, cohort: Cohort, settings: FitSettings, name: str, **info: Any) -> Model:
    """`info` sets or overrides fields of `ModelInfo`."""
    counts = cohort.counts()
    kind = "simulated families" if cohort.simulated else "families"
    described: Mapping[str, Any] = {
        "name": name,
        "provenance": f"Fitted to {counts['families']:,} {kind} ({counts['people']:,} people).",
        "simulated": cohort.simulated,
        "cohort": CohortRecord(sha256=hashlib.sha256(cohort_csv(cohort)).hexdigest(), counts=counts),
        **dict(settings),
        **info,
    }
    return Model(ModelInfo(**described), sample.chains)


def fit(
    cohort: Cohort,
    settings: FitSettings | None = None,
    *,
    name: str = "fit",
    progress: Progress = silent,
    **options: Any,
) -> Model:
    """Fit the model. `options` change `settings` by name, as in `fit(cohort, terms="G,S,D", frailty=True, seed=2)`.

    A fit that has not converged is still returned, and says so in its `warnings`.
    """
    settings = (settings or FitSettings()).replace(**options)
    if not 0 < len(name) <= 200:
        raise MPCError("A model's name must have 1 to 200 characters.")
    checks = check_fit(cohort, settings.specification)
    if checks.refusals:
        raise MPCError("\n".join(["This cohort cannot inform the model.", *checks.refusals]))
    sampled = 0.75 if settings.specification.frailty else 0.92
    sample = sample_posterior(cohort, settings, progress=part_of(progress, 0, sampled))
    progress(sampled, "Judging the fit")
    criteria = information_criteria(cohort, sample.draws, part_of(progress, sampled, 0.99))
    judged = {"diagnostics": diagnose(sample), "criteria": criteria, "warnings": checks.warnings}
    model = model_from(sample, cohort, settings, name, **judged)
    progress(1, "Done")
    return model
