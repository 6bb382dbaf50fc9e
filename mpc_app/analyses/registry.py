"""The analyses that the admin page can start. Each imports its work when it runs, so that the server starts quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from mpc_app.analyses import paper_views
from mpc_app.analyses.validation_view import validation_view
from mpc_app.settings import data_dir
from mpc_core.cohort.people import Cohort
from mpc_core.models.interface import Model
from mpc_core.support.progress import Progress
from mpc_core.validation.results import AnalysisResult
from mpc_core.validation.stored import attributed

_QUICK_SPLITS = 2
_QUICK_REPETITIONS = 5
_QUICK_NUTS = {"draws": 300, "warmup": 150}


@dataclass(frozen=True)
class Analysis:
    """`run` takes the model, the cohort that `needs` names, a progress callback, and whether to be quick.

    `run_against` also takes a second model, if the analysis can put two head to head.
    """

    title: str
    help: str
    needs: Literal["own cohort", "other cohort", "nothing"]
    run: Callable[[Model, Any, Progress, bool], AnalysisResult]
    view: Callable[[Any], list[Any]]
    run_against: Callable[[Model, Cohort, Progress, bool, Model], AnalysisResult] | None = None


def _cross_validate(
    model: Model, cohort: Cohort, progress: Progress, quick: bool, against: Model | None = None
) -> AnalysisResult:
    from mpc_core.validation.held_out import REPEATS, cross_validate_model

    repeats = _QUICK_SPLITS if quick else REPEATS
    return attributed(cross_validate_model(model, cohort, repeats=repeats, against=against, progress=progress), model)


def _validate_externally(
    model: Model, cohort: Cohort, progress: Progress, _quick: bool, against: Model | None = None
) -> AnalysisResult:
    from mpc_core.validation.held_out import validate_externally

    return validate_externally(model, cohort, against=against, progress=progress)


def _explore(model: Model, cohort: Cohort, progress: Progress, _quick: bool) -> AnalysisResult:
    from mpc_core.paper.explore import explore

    return attributed(explore(cohort, progress=progress), model)


def _compare(model: Model, cohort: Cohort, progress: Progress, quick: bool) -> AnalysisResult:
    from mpc_core.paper.alternatives import compare_models

    settings = model.settings
    if quick:
        settings = settings.replace(chains=2, **(_QUICK_NUTS if settings.sampling.sampler == "nuts" else {}))
    return attributed(compare_models(cohort, settings, progress=progress), model)


def _sensitivity(model: Model, cohort: Cohort, progress: Progress, _quick: bool) -> AnalysisResult:
    """Only fits that converge are compared, so short chains would leave out some of the priors, or all of them."""
    from mpc_core.paper.alternatives import prior_sensitivity

    return attributed(prior_sensitivity(cohort, model.settings, progress=progress), model)


def _study(_model: Model, _cohort: None, progress: Progress, quick: bool) -> AnalysisResult:
    from mpc_core.paper.recovery import REPETITIONS, simulation_study

    repetitions = _QUICK_REPETITIONS if quick else REPETITIONS
    return simulation_study(repetitions, checkpoints=data_dir() / "checkpoints", progress=progress)


ANALYSES = {
    "validation": Analysis(
        "Cross-validation",
        "The families are split into ten groups, and each group is predicted by a fit to the other nine. This is done "
        f"for 25 random splits, or for {_QUICK_SPLITS} in a quick run.",
        "own cohort",
        _cross_validate,
        validation_view,
        run_against=_cross_validate,
    ),
    "external": Analysis(
        "External validation",
        "The model is scored as it stands on another cohort, with no refit. A quick run is the same as a full one.",
        "other cohort",
        _validate_externally,
        validation_view,
        run_against=_validate_externally,
    ),
    "explore": Analysis(
        "Exploration",
        "This gives counts, Kaplan-Meier curves of the times between cancers, log-rank tests and Kendall's tau. A "
        "quick run is the same as a full one.",
        "own cohort",
        _explore,
        paper_views.explore_view,
    ),
    "compare": Analysis(
        "Model comparison",
        "The five sets of terms of Shin 2018 (M1 to M5) are fitted with and without frailty, and ranked by PSIS-LOO "
        "and DIC. The fits of a quick run may not converge.",
        "own cohort",
        _compare,
        paper_views.comparison_view,
    ),
    "sensitivity": Analysis(
        "Prior sensitivity",
        "The model is fitted under six priors, and the curves are compared. A quick run is the same as a full one, "
        "because shorter fits do not converge.",
        "own cohort",
        _sensitivity,
        paper_views.sensitivity_view,
    ),
    "study": Analysis(
        "Simulation study",
        f"This simulates 100 cohorts, or {_QUICK_REPETITIONS} in a quick run, and checks that their fits recover the "
        "truth. It tests the method, so it is the same for every model. After an interruption it resumes.",
        "nothing",
        _study,
        paper_views.study_view,
    ),
}
