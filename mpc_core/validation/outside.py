"""A model against what other studies found in real people, beside the bundled models."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from mpc_core.cohort.lab import GENOTYPES
from mpc_core.cohort.people import SEXES, Genotype, Sex
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.loading import PAPERS_MODEL, load_model
from mpc_core.support.progress import Progress, silent
from mpc_core.validation import published_figures as published
from mpc_core.validation.assumptions import Assumptions, vary_assumptions
from mpc_core.validation.criteria_simulation import (
    CriteriaSimulation,
    CriterionShare,
    simulate_criteria,
    stored_simulation,
)
from mpc_core.validation.patient_checks import (
    NO_TYPES,
    REGISTRY_MARGIN,
    Check,
    Figure,
    Side,
    Use,
    checked,
    checks_on_patients,
    ratio_range,
    side_of,
    use_of,
)
from mpc_core.validation.results import AnalysisResult
from mpc_core.validation.scope import ignored_types
from mpc_core.validation.stored import rounded

COUNSELING_MODELS = ("by-type", PAPERS_MODEL)
_DECADES = list(range(10, 90, 10))
_NOT_SIMULATED = "This has not been simulated for this model. Run “mpc outside --simulate”."


class OutsidePoint(TypedDict):
    age: int
    theirs: float
    median: float
    lower: float
    upper: float
    side: Side


class OutsideCurve(TypedDict):
    name: str
    source: str
    use: Use
    points: list[OutsidePoint]


class Panel(TypedDict):
    """`curve` has the fields of a `Curve`."""

    sex: Sex
    genotype: Genotype
    curve: dict[str, list[float]]
    outside: list[OutsideCurve]


class ModelChecks(TypedDict):
    """The checks of the group "criteria" come from `simulation`, and their interval is its Monte Carlo error's."""

    model: str
    simulated: bool
    checks: list[Check]
    simulation: CriteriaSimulation | None


class CheckedModel(ModelChecks):
    assumptions: Assumptions


class OutsideComparison(CheckedModel, AnalysisResult):
    """The dictionary that `compare_with_outside` returns.

    Attributes
    ----------
    checks : list of dict
        Each published figure with its source, the model's answer, and whether the model was fitted to it.
    panels : list of dict
        The model's curves of a first cancer, beside the published ones.
    assumptions : dict
        How the chance of being a carrier moves with the assumed frequency of variants.
    beside : list of dict
        The same checks of the bundled models.
    simulated : bool
        Whether the model was fitted to simulated families.
    warnings : list of str
        What to show with the results.
    """

    panels: list[Panel]
    beside: list[CheckedModel]


def _against(model: Model, curve: Curve, name: str, source: str, theirs: dict[int, float]) -> OutsideCurve:
    """Their figures at the ages that the model covers."""
    points: list[OutsidePoint] = []
    for age, risk in theirs.items():
        if age <= curve.ages[-1]:
            median, lower, upper = (float(np.interp(age, curve.ages, values)) for values in curve[1:])
            margin = REGISTRY_MARGIN if name == "SEER" else 0
            side = side_of(ratio_range(Estimate(median, lower, upper), risk, margin=margin))
            points.append({"age": age, "theirs": risk, "median": median, "lower": lower, "upper": upper, "side": side})
    return {"name": name, "source": source, "use": use_of(model, name), "points": points}


def _panel(model: Model, genotype: Genotype, sex: Sex) -> Panel:
    curve = model.penetrance(sex, genotype)
    if genotype == "carrier":
        mai = {published.MAI_MEDIAN_AGES[sex]: 0.5}
        others = [("Wu 2010", published.WU_SOURCE, published.WU[sex]), ("Mai 2016", published.MAI_SOURCE, mai)]
    else:
        seer = dict(zip(_DECADES, published.seer_curve(sex, 0, _DECADES).tolist(), strict=True))
        others = [("SEER", published.SEER_SOURCE, seer)]
    return {
        "sex": sex,
        "genotype": genotype,
        "curve": {name: rounded(values, 5) for name, values in curve._asdict().items()},
        "outside": [_against(model, curve, *other) for other in others],
    }


def first_cancer_panels(model: Model) -> list[Panel]:
    return [_panel(model, genotype, sex) for genotype in GENOTYPES for sex in SEXES]


def _why_no_criteria(model: Model) -> str | None:
    if not model.types:
        return NO_TYPES
    return "This model counts only some cancer types." if ignored_types(model) else None


def _criteria_check(model: Model, key: str, label: str, found: CriterionShare | None) -> Check:
    source, shares = published.CRITERIA_SOURCES[key], published.CARRIERS_AMONG_CRITERIA[key]
    figure = Figure("criteria", label, source, "criteria", *shares)
    if found is None:
        return checked(model, figure, _why_no_criteria(model) or _NOT_SIMULATED)
    if found["share"] is None or found["error"] is None:
        return checked(model, figure, "No simulated family met these criteria.")
    share, margin = found["share"], 1.96 * found["error"]
    return checked(model, figure, Estimate(share, max(share - margin, 0), min(share + margin, 1)))


def check_model(model: Model, simulate: bool = False, progress: Progress = silent) -> ModelChecks:
    """Quick unless it must `simulate`, and it loads no kernel."""
    simulation = stored_simulation(model)
    if simulate and not simulation and not _why_no_criteria(model):
        simulation = simulate_criteria(model, progress=progress)
    checks = [
        *checks_on_patients(model),
        _criteria_check(model, "classic", "Classic criteria (simulated)", simulation and simulation["classic"]),
        _criteria_check(model, "chompret", "Chompret criteria (simulated)", simulation and simulation["chompret"]),
        _criteria_check(
            model,
            "chompret",
            "Chompret criteria without their weakest route (simulated)",
            simulation and simulation["chompret_without_weakest"],
        ),
    ]
    return {"model": model.name, "simulated": model.info.simulated, "checks": checks, "simulation": simulation}


def compare_with_outside(
    model: Model, *, beside: Sequence[Model] | None = None, simulate: bool = False, progress: Progress = silent
) -> OutsideComparison:
    """Compare a model with figures that other studies found in real people.

    Parameters
    ----------
    model
        The model to check.
    beside
        Other models to check beside it. By default they are `by-type` and `published`.
    simulate
        Whether to simulate the check on testing criteria, which takes about half a minute. The bundled by-type models
        have it stored.
    progress
        Called with the share of the work that is done, and the name of its stage.

    Returns
    -------
    OutsideComparison
        `checks` has a row for each published figure, whose `use` is "fitted", "partly fitted" or "check". `panels` has
        the first-cancer curves beside Wu 2010, Mai 2016 and SEER. `assumptions` shows how carrier probabilities move
        with the share of births and of new variants. `beside` has the checks and assumptions of the other models.

    Examples
    --------
    >>> import mpc_core as mpc
    >>> result = mpc.compare_with_outside(mpc.load_model("by-type"), beside=[])
    >>> first = result["checks"][0]
    >>> first["label"], first["theirs"], first["use"], first["side"]
    ('Adrenocortical carcinoma before 20', 0.5, 'fitted', 'agrees')
    """
    if beside is None:
        beside = [load_model(name) for name in COUNSELING_MODELS if name != model.name]
    return {
        **check_model(model, simulate, progress),
        "assumptions": vary_assumptions(model),
        "panels": first_cancer_panels(model),
        "beside": [{**check_model(other), "assumptions": vary_assumptions(other)} for other in beside],
        "warnings": model.warnings,
    }
