"""Rebuilds the bundled pooled models, and their analyses of simulated families:

python -m mpc_core.paper.bundle [FOLDER]
"""

import argparse
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import exprel, ndtri
from scipy.stats import rankdata

from mpc_core.cohort.people import Cohort, Genotype
from mpc_core.errors import MPCError
from mpc_core.io.writing import write_cohort
from mpc_core.models.fitting import fit
from mpc_core.models.info import CohortRecord
from mpc_core.models.interface import Model, described_as
from mpc_core.models.loading import load_model
from mpc_core.models.pooled.fit.sample import sample_posterior
from mpc_core.models.pooled.fit.whole_fit import model_from
from mpc_core.models.pooled.specification import FitSettings
from mpc_core.paper.alternatives import compare_models, prior_sensitivity
from mpc_core.paper.explore import explore
from mpc_core.paper.recovery import simulation_study
from mpc_core.paper.simulate import simulate, true_parameters
from mpc_core.support.arrays import Floats
from mpc_core.support.progress import Progress, part_of, silent
from mpc_core.support.resources import BUNDLED_MODELS, SYNTHETIC_COHORT
from mpc_core.validation.held_out import cross_validate, cross_validate_model
from mpc_core.validation.results import CohortResult
from mpc_core.validation.stored import attributed, save_analysis

_WITHOUT_FRAILTY, _WITH_FRAILTY = ("published", "synthetic"), ("synthetic-frailty",)
_POOLED = (*_WITHOUT_FRAILTY, *_WITH_FRAILTY)
_CLINIC_FAMILIES, _YEARS_AFTER_THE_TEST, _CLINIC_SEED = 150, 20, 2018
Step = tuple[str, tuple[str, ...], Callable[..., CohortResult]]
"""The key of an analysis, the models that it is stored with, and what runs it."""
SEED = 2018
TABLE_2_LIMITS = {
    "G": (2.871, 3.687),
    "S": (-0.187, 0.241),
    "GxS": (-0.817, 0.106),
    "D": (-0.929, 0.389),
    "GxD": (-0.033, 1.548),
}
"""The 2.5% and 97.5% quantiles without frailty in Shin et al. 2018, Table 2."""

TABLE_1: dict[Genotype | None, tuple[int, int, int]] = {
    "noncarrier": (636, 226, 6),
    "carrier": (17, 48, 31),
    None: (2483, 244, 15),
}
"""People with no cancer, one, and several, by test result, from Shin et al. 2018, Table 1."""

_CANDIDATES = 100
_HELD = ("gamma2", "gamma3")
_PUBLISHED = (
    "The centre of each risk is the published estimate (Shin et al. 2018, 189 families); its interval is our "
    "reconstruction, from the published spread of the coefficients and from simulated families."
)
_SYNTHETIC = (
    "Fitted to 189 simulated families{} to demonstrate refitting, and not for counseling; the families' quota of "
    "carriers tends to put the variant's effect a little too high."
)


def cross_validations(root: Path, cohort: Cohort) -> list[Step]:
    """They have few splits, so that a rebuild takes minutes. Each result says how many it has."""
    plain, frail, by_type = (load_model(root / name) for name in ("synthetic", "synthetic-frailty", "by-type"))
    clinic = simulate("clinic", _CLINIC_FAMILIES, _CLINIC_SEED, model=by_type, follow_up=_YEARS_AFTER_THE_TEST)
    options: dict[str, Any] = {"kind": "by-type", "ascertainment": "carrier", "name": "by-type, refitted"}
    return [
        ("validation", _WITHOUT_FRAILTY, partial(cross_validate_model, plain, cohort, repeats=5)),
        ("validation", _WITH_FRAILTY, partial(cross_validate_model, frail, cohort, folds=5, repeats=1)),
        ("validation", ("by-type",), partial(cross_validate, clinic, folds=5, repeats=1, **options)),
    ]


def run_and_store(root: Path, steps: list[Step], progress: Progress = silent) -> None:
    """A model that was not fitted to simulated families gets the result marked as a stand-in."""
    for number, (key, names, run) in enumerate(steps):
        result = run(progress=part_of(progress, number / len(steps), (number + 1) / len(steps)))
        for name in names:
            save_analysis(root / name, key, attributed(result, load_model(root / name)))


def write_bundled_analyses(root: Path, cohort: Cohort, progress: Progress = silent) -> None:
    """Store every analysis beside the bundled models in `root`.

    `published` cannot be refitted, so it gets the results of `synthetic`, which has its form.
    """
    plain, frail = (load_model(root / name).settings for name in ("synthetic", "synthetic-frailty"))
    steps: list[Step] = [
        ("explore", _POOLED, partial(explore, cohort)),
        *cross_validations(root, cohort),
        ("compare", _POOLED, partial(compare_models, cohort, plain)),
        ("sensitivity", _WITHOUT_FRAILTY, partial(prior_sensitivity, cohort, plain)),
        ("sensitivity", _WITH_FRAILTY, partial(prior_sensitivity, cohort, frail)),
    ]
    share = len(steps) / (len(steps) + 1)
    run_and_store(root, steps, part_of(progress, 0, share))
    study = simulation_study(progress=part_of(progress, share, 1))
    for name in _POOLED:
        save_analysis(root / name, "study", study)


def table_1_counts(cohort: Cohort) -> Floats:
    found = Counter((person.genotype, min(len(person.malignancies), 2)) for person in cohort.people())
    return np.array([[found[result, cancers] for cancers in range(3)] for result in TABLE_1], dtype=float)


def cohort_like_the_papers() -> Cohort:
    """The width of the reconstructed bands depends on each group's cancers, so take the closest of many cohorts."""
    published = np.array(list(TABLE_1.values()))
    candidates = (simulate("lfs", seed=SEED + number) for number in range(_CANDIDATES))
    return min(candidates, key=lambda cohort: (np.log((table_1_counts(cohort) + 1) / (published + 1)) ** 2).sum())


def _with_quantiles(draws: Floats, lower: float, median: float, upper: float) -> Floats:
    """Keep the draws' order, and give them the shifted log-normal distribution with these quantiles."""
    scores = ndtri((rankdata(draws).reshape(draws.shape) - 0.5) / draws.size) / ndtri(0.975)
    skew = np.log((upper - median) / (median - lower))
    return median + (upper - median) * scores * exprel(skew * scores) / exprel(skew)


def reconstruct_published(cohort: Cohort, settings: FitSettings) -> Model:
    """The published estimates, with the correlations and the baseline's spread of a fit to this simulated cohort."""
    truth = true_parameters("lfs")
    point = dict(zip(truth.spec.parameter_names, truth.values[0].tolist(), strict=True))
    sample = sample_posterior(cohort, settings, held={name: point[name] for name in _HELD})
    chains = sample.chains.copy()
    for name, draws in zip(point, np.moveaxis(chains, -1, 0), strict=True):
        if name in TABLE_2_LIMITS:
            lower, upper = TABLE_2_LIMITS[name]
            draws[:] = _with_quantiles(draws, lower, point[name], upper)
        elif name not in _HELD:
            draws *= point[name] / np.median(draws)
    info = {
        "provenance": _PUBLISHED,
        "simulated": False,
        "reconstructed": True,
        "limits": ["It was estimated from families found through a childhood sarcoma."],
        "cohort": CohortRecord.of(cohort),
        "diagnostics": sample.diagnosed(_HELD),
    }
    return model_from(sample._replace(chains=chains), cohort, settings, "published", **info)


def write_bundled_models(root: Path, progress: Progress = silent) -> Cohort:
    cohort, settings = cohort_like_the_papers(), FitSettings().replace(seed=SEED)
    write_cohort(cohort, root / SYNTHETIC_COHORT.name)
    models = [reconstruct_published(cohort, settings)]
    for name, frailty in (("synthetic", False), ("synthetic-frailty", True)):
        model = fit(cohort, settings, name=name, frailty=frailty, progress=progress)
        models.append(described_as(model, provenance=_SYNTHETIC.format(", with frailty," if frailty else "")))
    for model in models:
        if model.info.diagnostics and model.info.diagnostics.problems:
            raise MPCError(f"{model.name} has not converged. {' '.join(model.info.diagnostics.problems)}")
        model.save(root / model.name)
    return cohort


def main() -> None:
    from rich.progress import Progress as Bar

    from mpc_core.paper.bundle import write_bundled_analyses

    parser = argparse.ArgumentParser(description="Rebuild the bundled models, their cohort and their analyses.")
    parser.add_argument("folder", nargs="?", type=Path, default=BUNDLED_MODELS, help="default: posterior_samples")
    parser.add_argument("--models-only", action="store_true", help="skip the analyses, which take most of the time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as staging, Bar(transient=True) as bar:
        task = bar.add_task("Starting", total=1)

        def progress(fraction: float, stage: str) -> None:
            bar.update(task, completed=fraction, description=stage)

        cohort = write_bundled_models(Path(staging), progress)
        if not options.models_only:
            by_type = options.folder if (options.folder / "by-type").is_dir() else BUNDLED_MODELS
            shutil.copytree(by_type / "by-type", Path(staging, "by-type"))
            write_bundled_analyses(Path(staging), cohort, progress)
        shutil.copytree(staging, options.folder, dirs_exist_ok=True)
    print(f"Wrote {options.folder}")


if __name__ == "__main__":
    main()
