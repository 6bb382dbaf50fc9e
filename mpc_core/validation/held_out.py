"""How well a model predicts families that it has not seen: cross-validation, and scoring on another cohort."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mpc_core.cohort.people import Cohort
from mpc_core.errors import MPCError
from mpc_core.models.fit_settings import Settings
from mpc_core.models.fitting import settings_from
from mpc_core.models.interface import Model
from mpc_core.progress import Progress, part_of, silent
from mpc_core.sampling.summary import Sampling
from mpc_core.validation.refits import Health, mixing_summary, mixing_warnings, refit
from mpc_core.validation.scoring import score_family, summarize
from mpc_core.validation.stored import Result
from mpc_core.workers import run_tasks, task_seed

FOLDS, REPEATS = 10, 25
_KEPT_DRAWS = 250
_DEFAULT_CHAINS = Sampling().model_dump(include={"chains", "draws", "warmup"})
_EXTERNAL_DRAWS = 2000


def assign_folds(families: int, folds: int, repeats: int, seed: int) -> NDArray[np.intp]:
    """Each family's fold (columns) in each random split (rows). Fold sizes differ by one at most."""
    return np.random.default_rng(seed).permuted(np.tile(np.arange(families) % folds, (repeats, 1)), axis=1)


def _refit_settings(settings: Settings, options: dict[str, Any]) -> Settings:
    """One short chain is enough for a median risk. What the user chose is kept, even if it is a fit's default."""
    chosen = {name for name, usual in _DEFAULT_CHAINS.items() if getattr(settings.sampling, name) != usual}
    short = settings.short_chain()
    return settings.replace(**{name: short[name] for name in short.keys() - chosen - options.keys()})


def _fit_without(cohort: Cohort, settings: Settings, task: tuple[list[str], int]) -> tuple[Model, Health, bool]:
    held_out, seed = task
    training = cohort.without(held_out)
    model, health = refit(training, settings.replace(seed=seed))
    return model.thinned(_KEPT_DRAWS), health, bool(settings.check(training).refusals)


def _score(
    cohort: Cohort, posteriors: Sequence[Sequence[Model]], seed: int, progress: Progress, cores: int | None
) -> Result:
    """`posteriors` has, for each family, the posterior that scores it in each split."""
    tasks = list(zip(cohort.families, posteriors, strict=True))
    scores = run_tasks(score_family, tasks, "Scoring families", progress, cores)
    progress(1, "Resampling families")
    return summarize(cohort, posteriors[0][0].spec, scores, seed)


def cross_validate(
    cohort: Cohort,
    settings: Settings | None = None,
    *,
    folds: int = FOLDS,
    repeats: int = REPEATS,
    progress: Progress = silent,
    cores: int | None = None,
    **options: Any,
) -> Result:
    """Split the families into folds, refit without each, and score it; `repeats` times. `options` are `fit`'s.

    >>> import mpc_core as mpc
    >>> cohort = mpc.simulate("lfs", families=12)
    >>> result = mpc.cross_validate(cohort, folds=2, repeats=1, terms="G", degree=1, chains=4, draws=50, cores=1)
    >>> result["refits"]["draws"]
    200
    """
    settings = settings_from(settings, **options)
    seed, families = settings.sampling.seed, cohort.families
    if folds < 2 or repeats < 1:
        raise MPCError("Cross-validation needs at least 2 folds and 1 repeat.")
    if len(families) < folds:
        raise MPCError(f"{folds} folds need at least {folds} families, and this cohort has {len(families)}.")
    checks = settings.check(cohort)
    if checks.refusals:
        raise MPCError("\n".join(checks.refusals))
    assigned = assign_folds(len(families), folds, repeats, seed)
    tasks = [
        ([families[row].id for row in np.flatnonzero(split == fold)], task_seed(seed, repeat, fold))
        for repeat, split in enumerate(assigned)
        for fold in range(folds)
    ]
    work = partial(_fit_without, cohort, _refit_settings(settings, options))
    fitted, health, uninformed = zip(*run_tasks(work, tasks, "Refits", part_of(progress, 0, 0.9), cores), strict=True)
    posteriors = [[fitted[repeat * folds + fold] for repeat, fold in enumerate(own)] for own in assigned.T]
    result = _score(cohort, posteriors, seed, part_of(progress, 0.9, 1), cores)
    warnings = [*checks.warnings, *result["warnings"], *mixing_warnings(health)]
    if any(uninformed):
        warnings.append(
            f"In {sum(uninformed)} of {len(tasks)} refits the remaining families could not inform every term, so some "
            "predictions rest on the prior. Use more folds or fewer terms."
        )
    method = {"folds": folds, "repeats": repeats, "seed": seed, "refits": mixing_summary(health)}
    return {**result, **method, "specification": settings.specification.model_dump(mode="json"), "warnings": warnings}


def cross_validate_model(
    model: Model, cohort: Cohort, *, repeats: int = REPEATS, progress: Progress = silent
) -> Result:
    """Cross-validate a model's form and priors on its own cohort. The refits are short, whatever its chains were."""
    settings = model.settings.replace(**_DEFAULT_CHAINS)
    folds = max(2, min(FOLDS, len(cohort.families)))
    return cross_validate(cohort, settings, folds=folds, repeats=repeats, progress=progress)


def validate_externally(
    model: Model, cohort: Cohort, *, seed: int = 1, progress: Progress = silent, cores: int | None = None
) -> Result:
    """Score a model as it stands on a cohort, with no refit.

    >>> import mpc_core as mpc
    >>> mpc.validate_externally(mpc.load_model(), mpc.simulate("lfs", families=4), cores=1)["simulated"]
    True
    """
    if not cohort.families:
        raise MPCError("This cohort has no families.")
    result = _score(cohort, [[model.thinned(_EXTERNAL_DRAWS)]] * len(cohort.families), seed, progress, cores)
    warnings = [*model.warnings, *result["warnings"]]
    if model.info.cohort and model.info.cohort.counts == result["cohort"]:
        warnings.append("These look like the families that the model was built from, so the result flatters it.")
    return {**result, "model": model.name, "seed": seed, "warnings": warnings}
