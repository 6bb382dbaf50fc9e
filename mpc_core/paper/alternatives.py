"""The same cohort under other choices: of terms and frailty (the paper's appendix E), and of priors (appendix D)."""

from collections.abc import Sequence
from itertools import product
from typing import Any, cast

import numpy as np

from mpc_core.cohort.lab import GENOTYPES
from mpc_core.cohort.people import SEXES, Cohort
from mpc_core.errors import MPCError
from mpc_core.estimates import Curve
from mpc_core.models.fit_settings import Settings
from mpc_core.models.fitting import fit, settings_from
from mpc_core.models.pooled.model import PooledModel
from mpc_core.models.pooled.specification import TERM_SETS, FitSettings
from mpc_core.paper.results import Comparison, CurveGroup, FitHealth, Overlay, Overlays, RankedFit, Sensitivity
from mpc_core.sampling.information import MOST_DRAWS, pointwise_loo
from mpc_core.support.progress import Progress, part_of, silent
from mpc_core.validation.stored import rounded

_BETA_PRIORS = {"N(0, 100²)": 100.0, "N(0, 10²)": 10.0, "flat": None}
_GAMMA_PRIORS = {"flat": None, "Gamma(0.1, 0.1)": (0.1, 0.1)}
_DRAWS_UNDER_A_SPIKE = 3000  # Gamma(0.1, 0.1) piles up at 0, where a chain moves slowly


def _pooled_settings(settings: Settings | None, options: dict[str, Any]) -> FitSettings:
    chosen = settings_from(settings, **options)
    if not isinstance(chosen, FitSettings):
        raise MPCError(
            "This analysis varies the pooled model of Shin 2018. To compare other models, cross-validate them."
        )
    return chosen


def _term_sets(cohort: Cohort, settings: FitSettings) -> dict[str, str]:
    """M1 to M5; or, where the cohort says nothing of later cancers, the sets of terms for a first one."""
    if settings.replace(terms="D").check(cohort).refusals:
        return {terms.replace(",", ", "): terms for terms in ("G", "G,S", "G,S,GxS")}
    return {name: name for name in TERM_SETS}


def _fit_each(cohort: Cohort, choices: dict[str, FitSettings], progress: Progress) -> list[PooledModel]:
    """One after another: each fit's chains already use all cores."""
    models = []
    for number, (name, settings) in enumerate(choices.items()):
        step = part_of(progress, number / len(choices), (number + 1) / len(choices))

        def named(fraction: float, stage: str, step: Progress = step, name: str = name) -> None:
            step(fraction, f"{name}: {stage}")

        models.append(cast(PooledModel, fit(cohort, settings, name=name, progress=named)))
    return models


def _panels(models: Sequence[PooledModel]) -> list[tuple[CurveGroup, list[Curve]]]:
    """Each group's penetrance under each model. The second cancer follows a first at 20, as in the paper."""
    spec = models[0].spec
    starts = [None] if spec.max_cancers == 1 else [None, min(20.0, spec.max_age / 4)]
    return [
        (
            {"first_cancer_age": start, "genotype": genotype, "sex": sex},
            [model.penetrance(sex, genotype, start) for model in models],
        )
        for start, genotype, sex in product(starts, GENOTYPES, SEXES)
    ]


def _overlay(group: CurveGroup, curves: Sequence[Curve], names: list[str]) -> Overlay:
    """The median curves, the first model's band, and the widest gap between any two medians."""
    ages, medians = curves[0].ages, np.array([curve.median for curve in curves])
    widest = int(np.ptp(medians, axis=0).argmax())
    kept = np.unique(np.linspace(0, len(ages) - 1, 1 + len(ages) // 2).round().astype(int))
    return {
        **group,
        "names": names,
        "ages": rounded(ages[kept]),
        "medians": rounded(medians[:, kept]),
        "lower": rounded(curves[0].lower[kept]),
        "upper": rounded(curves[0].upper[kept]),
        "largest_difference": float(np.ptp(medians[:, widest])),
        "at_age": float(ages[widest]),
        "band_width": float(curves[0].upper[widest] - curves[0].lower[widest]),
    }


def _described(model: PooledModel) -> FitHealth:
    diagnostics = model.info.diagnostics
    assert diagnostics is not None
    return FitHealth(
        name=model.name,
        converged=diagnostics.converged,
        divergences=diagnostics.divergences,
        smallest_ess=min(mixing.ess or 0.0 for mixing in diagnostics.mixing.values()),
    )


def _result(cohort: Cohort, models: Sequence[PooledModel], warnings: Sequence[str] = ()) -> Overlays:
    unsettled = [row.name for row in map(_described, models) if not row.converged]
    notes = [f"These fits have not converged, so read them with care: {'; '.join(unsettled)}."] if unsettled else []
    of_data = dict.fromkeys(warning for model in models for warning in model.info.warnings)
    notes += [
        f"{one.name}: the data barely inform {', '.join(one.description.uninformed_terms)}."
        for one in models
        if one.description.uninformed_terms
    ]
    return {
        "simulated": cohort.simulated,
        "cohort": cohort.counts(),
        "panels": [_overlay(*panel, [model.name for model in models]) for panel in _panels(models)],
        "warnings": [*warnings, *notes, *of_data],
    }


def compare_models(
    cohort: Cohort, settings: Settings | None = None, *, progress: Progress = silent, **options: Any
) -> Comparison:
    """Fit the five sets of terms of Shin et al. 2018 (M1 to M5), with and without frailty, and rank the fits.

    If the cohort has first cancers alone, the sets are G; G and S; and both with their product.

    Parameters
    ----------
    cohort
        The families, each with its proband marked.
    settings
        The pooled model's form and how it is fitted, as in `fit`.
    progress
        Called with the share of the work that is done, and the name of its stage.
    **options
        The options of `fit`.

    Returns
    -------
    Comparison
        `models` has each fit's PSIS-LOO and DIC, the best first, and `panels` has their curves.

    Examples
    --------
    >>> import mpc_core as mpc
    >>> cohort = mpc.simulate("lfs", families=12)
    >>> result = mpc.compare_models(cohort, max_cancers=1, degree=1, sampler="gibbs", chains=1, warmup=50, draws=100)
    >>> len(result["models"])
    6
    """
    settings = _pooled_settings(settings, options)
    choices, refused = {}, []
    for frailty, (name, terms) in product((False, True), _term_sets(cohort, settings).items()):
        label, choice = f"{name} with frailty" if frailty else name, settings.replace(terms=terms, frailty=frailty)
        if refusals := choice.check(cohort).refusals:
            refused.append(f"{label} was not fitted. {' '.join(refusals)}")
        else:
            choices[label] = choice
    if not choices:
        raise MPCError(f"None of the models can be fitted to this cohort. {refused[0]}")
    models = _fit_each(cohort, choices, part_of(progress, 0, 0.9))
    scored = []
    for number, model in enumerate(models):
        progress(0.9 + 0.1 * number / len(models), f"{model.name}: leaving out each family")
        if model.info.criteria is None:
            refused.append(f"{model.name} is left out: its draws are too few, or too wild, for DIC and PSIS-LOO.")
        else:
            scored.append(
                (model, pointwise_loo(model.thinned(MOST_DRAWS).family_logliks(cohort, model.spec.ascertainment)))
            )
    if not scored:
        raise MPCError(f"No model could be scored. {refused[-1]}")
    scored.sort(key=lambda pair: -pair[1].sum())
    rows = []
    for model, by_family in scored:
        criteria = model.info.criteria
        assert criteria is not None
        behind = scored[0][1] - by_family
        refused += [f"{model.name}: {doubt}" for doubt in criteria.doubts]
        ranked = RankedFit(
            **dict(_described(model)),
            **dict(criteria),
            terms=list(model.spec.terms),
            frailty=model.spec.frailty,
            behind_best=behind.sum(),
            behind_best_se=np.sqrt(len(behind) * behind.var()),
        )
        rows.append(ranked.model_dump())
    return {**_result(cohort, [model for model, _ in scored], refused), "models": rows}


def prior_sensitivity(
    cohort: Cohort, settings: Settings | None = None, *, progress: Progress = silent, **options: Any
) -> Sensitivity:
    """Fit the pooled model under six priors: three on the coefficients, each with two on the baseline.

    Parameters
    ----------
    cohort
        The families, each with its proband marked.
    settings
        The pooled model's form and how it is fitted, as in `fit`.
    progress
        Called with the share of the work that is done, and the name of its stage.
    **options
        The options of `fit`.

    Returns
    -------
    Sensitivity
        `panels` has the curves of the fits that converged, and `largest_difference` the widest gap between two of
        them. If fewer than two converged, `panels` is empty and `largest_difference` is None.

    Examples
    --------
    >>> import mpc_core as mpc
    >>> cohort = mpc.simulate("lfs", families=12)
    >>> too_short = mpc.prior_sensitivity(cohort, terms="G", degree=1, sampler="gibbs", chains=1, warmup=50, draws=20)
    >>> len(too_short["models"]), too_short["largest_difference"]
    (6, None)
    """
    settings = _pooled_settings(settings, options)
    choices = {}
    for (gamma, gamma_prior), (beta, beta_sd) in product(_GAMMA_PRIORS.items(), _BETA_PRIORS.items()):
        choice = settings.replace(beta_sd=beta_sd, gamma_prior=gamma_prior)
        if gamma_prior and settings.sampling.sampler == "nuts" and settings.sampling.draws is None:
            choice = choice.replace(draws=_DRAWS_UNDER_A_SPIKE)
        choices[f"beta {beta}, gamma {gamma}"] = choice
    models = _fit_each(cohort, choices, progress)
    rows = [_described(model).model_dump() for model in models]
    settled = [model for model, row in zip(models, rows, strict=True) if row["converged"]]
    panels = [_overlay(*panel, [model.name for model in settled]) for panel in _panels(settled)] if settled[1:] else []
    largest = max((panel["largest_difference"] for panel in panels), default=None)
    return {**_result(cohort, models), "models": rows, "panels": panels, "largest_difference": largest}
