"""From the published evidence, and from a cohort's families, to a model."""

from typing import Any

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Cohort
from mpc_core.estimates import thinned
from mpc_core.models.by_type.checks import check_fit, still_wide, with_cohorts_treatments
from mpc_core.models.by_type.courses import require_counted_probands
from mpc_core.models.by_type.model import ByTypeInfo, ByTypeModel
from mpc_core.models.by_type.posterior import LogDensity, plain_coordinates, sample_posterior, starting_coordinates
from mpc_core.models.by_type.settings import ByTypeSettings, ByTypeSpecification
from mpc_core.models.by_type.target import Target, make_target, sampled_names
from mpc_core.models.by_type.wording import PROVENANCE
from mpc_core.models.info import CohortRecord
from mpc_core.models.interface import described_as
from mpc_core.models.posterior import require_possible
from mpc_core.progress import Progress, part_of, silent
from mpc_core.sampling.diagnostics import diagnose
from mpc_core.sampling.information import MOST_DRAWS, information_criteria
from mpc_core.sampling.summary import Sampling

_SAMPLED = 0.92


def _sampled(
    target: Target, spec: ByTypeSpecification, sampling: Sampling, progress: Progress, cores: int | None, **info: Any
) -> ByTypeModel:
    """Every sampled parameter is judged, and only the model's own are kept."""
    chains, divergences, seconds = sample_posterior(target, spec, sampling, part_of(progress, 0, _SAMPLED), cores)
    progress(_SAMPLED, "Judging the fit")
    diagnostics = diagnose(chains, sampled_names(spec), divergences, seconds)
    # Single precision is far finer than the sampler's own error, and halves the folder.
    kept = chains[..., : len(spec.parameter_names)].astype(np.float32).astype(float)
    return ByTypeModel(ByTypeInfo(specification=spec, sampling=sampling, diagnostics=diagnostics, **info), kept)


def fit_evidence(name: str = "by-type", progress: Progress = silent, **options: Any) -> ByTypeModel:
    """The published evidence alone. `options` are those of a fit, such as `allele_frequency` and `seed`."""
    settings = ByTypeSettings().replace(**options)
    spec = settings.specification
    return _sampled(make_target((), spec), spec, settings.sampling, progress, None, name=name, provenance=PROVENANCE)


def _target_of(cohort: Cohort, settings: ByTypeSettings) -> tuple[Target, ByTypeSpecification]:
    spec = with_cohorts_treatments(cohort, settings.specification)
    require_counted_probands(cohort, spec)
    target = make_target(cohort.families, spec)
    require_possible(cohort.families, LogDensity(target, starting_coordinates(spec)).work.peeling.logliks)
    return target, spec


def _provenance(cohort: Cohort, spec: ByTypeSpecification) -> str:
    counts = cohort.counts()
    families = f"{counts['families']:,} {'simulated ' * cohort.simulated}families ({counts['people']:,} people)"
    if spec.evidence == "none":
        return f"Fitted by cancer type to {families} and to registry rates, with no published evidence on TP53."
    return f"Our synthesis of registry rates and published figures on TP53 carriers, updated with {families}."


def _family_logliks(target: Target, spec: ByTypeSpecification, values: Floats) -> Floats:
    """[draw, family], from draws of the model's own parameters."""
    coordinates = plain_coordinates(spec)
    own = coordinates._replace(mixing=coordinates.mixing[: values.shape[1]])
    density, logliks = LogDensity(target._replace(with_evidence=False), own), []
    for draw in np.ascontiguousarray(values):
        density(draw)
        logliks.append(density.work.peeling.logliks.copy())
    return np.array(logliks)


def refit_families(cohort: Cohort, settings: ByTypeSettings) -> ByTypeModel:
    target, spec = _target_of(cohort, settings)
    info = {"name": "refit", "provenance": _provenance(cohort, spec), "simulated": cohort.simulated}
    return _sampled(target, spec, settings.sampling, silent, 1, **info)


def fit_families(cohort: Cohort, settings: ByTypeSettings, name: str, progress: Progress) -> ByTypeModel:
    progress(0, "Preparing")
    target, spec = _target_of(cohort, settings)
    info = {"name": name, "provenance": _provenance(cohort, spec), "simulated": cohort.simulated}
    model = _sampled(target, spec, settings.sampling, progress, None, cohort=CohortRecord.of(cohort), **info)
    progress(0.97, "Judging the fit")
    values = thinned(model.values, MOST_DRAWS)
    at_mean = _family_logliks(target, spec, values.mean(axis=0, keepdims=True))[0]
    warnings = check_fit(cohort, settings).warnings
    return described_as(
        model,
        criteria=information_criteria(_family_logliks(target, spec, values), at_mean),
        warnings=(*still_wide(model.chains, spec, warnings), *warnings),
    )
