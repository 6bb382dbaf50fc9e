"""What cross-validation and external validation return and store. A key that is not required may be absent from a
result stored by an earlier release."""

from collections.abc import Mapping
from typing import Literal, NotRequired, TypedDict, get_args

Outcome = Literal["first", "second", "carrier"]
OUTCOMES: tuple[Outcome, ...] = ("first", "second", "carrier")
Measure = Literal["auc", "brier", "log_score"]
MEASURES: tuple[Measure, ...] = get_args(Measure)
LandmarkGroup = Literal["all", "first", "later", "carriers", "carriers_first", "carriers_later"]


class AnalysisResult(TypedDict):
    simulated: bool
    warnings: list[str]


class CohortResult(AnalysisResult):
    """`stand_in` says that simulated families stood in for the model's real ones."""

    cohort: dict[str, int]
    stand_in: NotRequired[bool]


class Interval(TypedDict):
    """95%, from resamples of whole families. None where they are too few."""

    lower: float | None
    upper: float | None


class Ratio(Interval):
    observed: float
    expected: float
    ratio: float | None


class GroupRatio(Ratio):
    """`group` is a sex, an age band, a cancer's number, or one of the model's types."""

    genotype: str
    group: str


class RocCurves(TypedDict):
    false_positive_rate: list[float]
    median: list[float]
    splits: list[list[float]]


class Thresholds(TypedDict):
    threshold: list[float]
    sensitivity: list[float]
    specificity: list[float]


class Discrimination(Interval):
    """Without an `auc` there is a `reason`, and no curve. Only the carrier probability has a `calibration`."""

    auc: float | None
    cases: int
    controls: int
    reason: NotRequired[str]
    split_aucs: NotRequired[list[float]]
    roc: NotRequired[RocCurves]
    thresholds: NotRequired[Thresholds]
    calibration: NotRequired[Ratio]


class RiskBand(Interval):
    """Five-year periods with a similar predicted risk. The interval is that of the `observed` risk."""

    predicted: float
    observed: float
    periods: int
    cancers: int


class LandmarkScores(Discrimination):
    """Its cases and controls are five-year periods. The Brier and log scores are mean losses, so lower is better."""

    brier: float | None
    brier_interval: Interval
    log_score: float | None
    log_score_interval: Interval
    risk_bands: list[RiskBand]


class Landmarks(LandmarkScores):
    """The scores over everyone, and those of each of the other `groups`.

    Of the `people` who were scored, `from_test` were followed from their test, and the others from birth.
    """

    groups: dict[LandmarkGroup, LandmarkScores]
    people: int
    from_test: int


class Refits(TypedDict):
    fits: int
    draws: int
    smallest_ess: float
    typical_ess: float
    divergences: int


class Performance(TypedDict):
    """One model's. `by_type` is empty if it pools the types. Only one that was refitted in each fold has `refits`.

    `first` and `second` are the roll-back AUCs of Shin et al. 2018.
    """

    landmark: NotRequired[Landmarks]
    first: Discrimination
    second: Discrimination
    carrier: Discrimination
    calibration: list[GroupRatio]
    by_type: NotRequired[list[GroupRatio]]
    model: NotRequired[str]
    refits: NotRequired[Refits]
    specification: NotRequired[Mapping[str, object]]


class Difference(Interval):
    """The model's figure less the other's. None if either has none."""

    difference: float | None


class GroupDifference(Difference):
    genotype: str
    group: str


class Differences(TypedDict):
    """Of the three AUCs; then of observed over expected: for carriers found, and for each row that both models have."""

    landmark: NotRequired[dict[LandmarkGroup, dict[Measure, Difference]]]
    first: Difference
    second: Difference
    carrier: Difference
    carriers_found: Difference
    calibration: list[GroupDifference]
    by_type: list[GroupDifference]


class Validation(CohortResult, Performance):
    """The dictionary that `cross_validate` and `validate_externally` return.

    Attributes
    ----------
    landmark : dict
        The `auc`, `brier` and `log_score` of five-year risks that were predicted at fixed ages.
    first, second, carrier : dict
        The `auc` for a first and a second cancer, as Shin et al. 2018 tested it, and for finding carriers.
    calibration, by_type : list of dict
        Observed against expected cancers, by group and by type.
    left_out : dict of str to int
        How many people could not be scored, for each reason.
    folds, repeats : int
        The splits of a cross-validation.
    against, differences : dict
        With two models, the second one's figures, and the first one's less those.
    simulated : bool
        Whether the families were simulated.
    warnings : list of str
        What to show with the results.
    """

    left_out: dict[str, int]
    seed: int
    folds: NotRequired[int]
    repeats: NotRequired[int]
    against: NotRequired[Performance]
    differences: NotRequired[Differences]


def landmark_groups(found: Landmarks) -> dict[LandmarkGroup, LandmarkScores]:
    return {"all": found, **found["groups"]}


def verdict_on(difference: Difference) -> Literal["higher", "lower", "unclear"]:
    """Clear only where the whole interval lies on one side of 0."""
    lower, upper = difference["lower"], difference["upper"]
    if lower is None or upper is None or lower <= 0 <= upper:
        return "unclear"
    return "higher" if lower > 0 else "lower"
