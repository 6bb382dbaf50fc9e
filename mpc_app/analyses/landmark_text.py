"""The scores at landmarks in words and tables, for the page and the command line alike."""

from collections.abc import Iterator

from mpc_app.analyses.text_tables import NO_NUMBER, share, with_interval
from mpc_app.presenting.tables import Table
from mpc_core.validation.results import (
    MEASURES,
    LandmarkGroup,
    Landmarks,
    LandmarkScores,
    Measure,
    landmark_groups,
)

GROUPS: dict[LandmarkGroup, str] = {
    "all": "Everyone tested, any cancer",
    "first": "Everyone tested, a first cancer",
    "later": "Everyone tested, a later cancer",
    "carriers": "Carriers, any cancer",
    "carriers_first": "Carriers, a first cancer",
    "carriers_later": "Carriers, a later cancer",
}
MEASURE_NAMES: dict[Measure, str] = {"auc": "AUC", "brier": "Brier score", "log_score": "Log score"}
DECIMALS: dict[Measure, int] = {"auc": 2, "brier": 4, "log_score": 4}
HOW_TO_READ = (
    "The AUC is the chance that the model gave a higher risk to a period with a cancer than to one without, so 0.5 is "
    "a coin toss and 1 is perfect. The Brier and log scores measure how far the risks were from what happened. Lower "
    "is better, and they can be compared only between models that were scored on the same people."
)


def who_was_scored(found: Landmarks) -> str:
    sentences = [
        f"The model predicted the next five years for {found['people']:,} tested people, at ages five years apart, "
        "from what was known of them at each age. The scores are weighted to allow for follow-up that ended early."
    ]
    if found["from_test"]:
        sentences.append(f"{found['from_test']:,} of them were followed from the age at their test.")
    if from_birth := found["people"] - found["from_test"]:
        sentences.append(
            f"{from_birth:,} of them have no age at testing and were followed from birth. If cancers prompted their "
            "tests or their families' referral, the observed risks are too high."
        )
    return " ".join(sentences)


def score_text(scores: LandmarkScores, measure: Measure) -> str:
    intervals = {"auc": scores, "brier": scores["brier_interval"], "log_score": scores["log_score_interval"]}
    return with_interval(scores[measure], intervals[measure], DECIMALS[measure])


def scores_table(found: Landmarks) -> Table:
    rows = [
        [
            GROUPS[name],
            *(score_text(scores, measure) for measure in MEASURES),
            f"{scores['cases']:,} of {scores['cases'] + scores['controls']:,}",
        ]
        for name, scores in landmark_groups(found).items()
    ]
    header = ["Group", *MEASURE_NAMES.values(), "Periods with a cancer"]
    return Table("Five-year risks at fixed ages (95% interval)", header, rows)


def bands_table(found: Landmarks, *names: LandmarkGroup) -> Table:
    rows = [
        [
            GROUPS[name],
            share(band["predicted"]),
            share(band["observed"]),
            NO_NUMBER if band["lower"] is None else f"{band['lower']:.1%} to {band['upper']:.1%}",
            f"{band['cancers']:,} of {band['periods']:,}",
        ]
        for name in names
        for band in landmark_groups(found)[name]["risk_bands"]
    ]
    header = ["Group", "Predicted", "Observed", "95% interval", "Periods with a cancer"]
    return Table("Predicted and observed five-year risks", header, rows)


def landmark_summary(found: Landmarks) -> Iterator[str | Table]:
    yield who_was_scored(found)
    yield scores_table(found)
    yield HOW_TO_READ
    yield bands_table(found, "first", "later", "carriers_first", "carriers_later")
