"""What the analyses of Shin et al. 2018 return and store, and the judgements that follow from them."""

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict

from mpc_core.sampling.summary import InformationCriteria
from mpc_core.support.formats import Record
from mpc_core.validation.results import AnalysisResult, CohortResult, Refits

TestResult = Literal["noncarrier", "carrier", "untested"]
TEST_RESULTS: tuple[TestResult, ...] = ("noncarrier", "carrier", "untested")


class PeopleCount(TypedDict):
    cancers: int
    sex: str
    noncarrier: int
    carrier: int
    untested: int


class Survival(TypedDict):
    """The share still `free` of the gap's cancer after each of `years`."""

    group: str
    gap: str
    people: int
    cancers: int
    years: list[float]
    free: list[float]
    lower: list[float]
    upper: list[float]


class LogRank(TypedDict):
    """`between` has two sides, each a group and a gap."""

    between: list[list[str]]
    chi_square: float | None
    p: float | None


class GapCorrelation(TypedDict):
    group: str
    first_cancers: int
    second_cancers: int
    tau: float | None
    error: float | None
    reason: NotRequired[str]


class Exploration(CohortResult):
    """The dictionary that `explore` returns.

    Attributes
    ----------
    counts : list of dict
        The people by sex, number of cancers and test result.
    curves, log_rank : list of dict
        Kaplan-Meier curves of the times to a first and a second cancer, and tests between them.
    tau : list of dict
        Kendall's tau between those two times, in each group.
    simulated : bool
        Whether the families were simulated.
    warnings : list of str
        What to show with the results.
    """

    counts: list[PeopleCount]
    curves: list[Survival]
    log_rank: list[LogRank]
    tau: list[GapCorrelation]


class CurveGroup(TypedDict):
    first_cancer_age: float | None
    genotype: str
    sex: str


class Overlay(CurveGroup):
    """Several models' median curves, the first one's band, and the widest gap between any two medians."""

    names: NotRequired[list[str]]
    ages: list[float]
    medians: list[list[float]]
    lower: list[float]
    upper: list[float]
    largest_difference: float
    at_age: float
    band_width: float


class FitHealth(Record):
    name: str
    converged: bool
    divergences: int
    smallest_ess: float


class RankedFit(FitHealth, InformationCriteria):
    terms: list[str]
    frailty: bool
    behind_best: float
    behind_best_se: float


class Overlays(CohortResult):
    panels: list[Overlay]


class Comparison(Overlays):
    """The dictionary that `compare_models` returns.

    Attributes
    ----------
    models : list of dict
        Each fit's `name`, `terms`, `frailty`, `dic`, `elpd_loo` and `behind_best`, with the best by PSIS-LOO first.
    panels : list of dict
        The fits' risk curves for each sex and genotype.
    simulated : bool
        Whether the families were simulated.
    warnings : list of str
        What to show with the results.
    """

    models: list[dict[str, Any]]


class Sensitivity(Overlays):
    """The dictionary that `prior_sensitivity` returns.

    Attributes
    ----------
    models : list of dict
        For each prior, the fit's `name` and whether it `converged`.
    panels : list of dict
        The risk curves of the fits that converged, for each sex and genotype.
    largest_difference : float or None
        The widest gap between any two of those curves.
    simulated : bool
        Whether the families were simulated.
    warnings : list of str
        What to show with the results.
    """

    models: list[dict[str, Any]]
    largest_difference: float | None


class Recovery(TypedDict):
    truth: float
    median: float
    bias: float
    rmse: float
    covered: int
    estimates: list[float]


class Variant(TypedDict):
    name: str
    frailty: bool
    ascertainment: str
    parameters: dict[str, Recovery]
    refits: Refits


class Study(AnalysisResult):
    """The dictionary that `simulation_study` returns.

    Attributes
    ----------
    variants : list of dict
        For each way of fitting, every parameter's `truth`, `median`, `bias` and `rmse`, and its `covered` count.
    repetitions, families, draws, seed : int
        The settings of the study.
    simulated : bool
        Whether the families were simulated.
    warnings : list of str
        What to show with the results.
    """

    repetitions: int
    families: int
    draws: int
    seed: int
    variants: list[Variant]


def people_with(counts: Sequence[PeopleCount], fewest_cancers: int) -> list[int]:
    """For each of `TEST_RESULTS`."""
    return [sum(row[result] for row in counts if row["cancers"] >= fewest_cancers) for result in TEST_RESULTS]


def ranked_fits(comparison: Comparison) -> list[RankedFit]:
    return [RankedFit.model_validate(row) for row in comparison["models"]]


def best_by_dic(comparison: Comparison) -> RankedFit:
    return min(ranked_fits(comparison), key=lambda fit: fit.dic)


def close_to_best(comparison: Comparison) -> list[RankedFit]:
    """The others that PSIS-LOO puts within two standard errors of the best."""
    return [fit for fit in ranked_fits(comparison)[1:] if fit.behind_best <= 2 * fit.behind_best_se]


def most_sensitive(sensitivity: Sensitivity) -> Overlay | None:
    """None if under two fits converged. A result of the first release has curves even then."""
    if sum(fit["converged"] for fit in sensitivity["models"]) < 2:
        return None
    return max(sensitivity["panels"], key=lambda panel: panel["largest_difference"])
