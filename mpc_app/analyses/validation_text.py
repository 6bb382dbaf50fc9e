"""Validation results in words and tables, for the page and the command line alike."""

from collections.abc import Iterator, Sequence

from mpc_app.analyses.text_tables import GROUPS, auc_text, cohort_size, ratio_text, share
from mpc_app.presenting import wording
from mpc_app.presenting.tables import Table
from mpc_core.paper.results import CurveGroup
from mpc_core.validation.outside import OutsideCurve, Panel
from mpc_core.validation.results import Discrimination, GroupRatio, Outcome, Ratio, Validation

OUTCOMES: dict[Outcome, str] = {"first": "First cancer", "second": "Second cancer", "carrier": "Carrier probability"}
CASES_AND_CONTROLS = {
    "first": ("people who had a first cancer", "people who did not"),
    "second": ("people who had a second cancer", "survivors who did not"),
    "carrier": ("carriers", "non-carriers"),
}
ROLL_BACK = (
    "Shin 2018 tested its model by going back five years from each person's diagnosis or last contact, and "
    "predicting from there (a roll-back). People without a cancer tend to be older at that point, so a "
    "model can score better by giving older people too low a risk. Use these two AUCs to compare with that "
    "study, and never to choose between models."
)
NO_LANDMARKS = "This result was stored before MPC scored five-year risks at fixed ages. Run it again to get those."
_LEFT_OUT = {
    "short_second_window": "Survivors left out because the five years would start before their first cancer",
    "undated_cancer": "People left out because a cancer has no age",
    "no_follow_up_or_sex": "People left out because they have no age or no sex",
}


def method(result: Validation) -> str:
    if "folds" not in result:
        return f"The model was scored as it stands, with no refit, on {cohort_size(result)}."
    splits = f"This was done for {result['repeats']} random splits, and each figure is their median. "
    return (
        f"{cohort_size(result)} were split into {result['folds']} groups. Each group was predicted by a "
        f"fit of the model to the other groups. {splits if result['repeats'] > 1 else ''}"
    ).strip()


def left_out(result: Validation) -> list[str]:
    return [f"{why}: {count:,}." for key, why in _LEFT_OUT.items() if (count := result["left_out"][key])]


def auc_table(result: Validation) -> Table:
    rows = []
    for outcome, title in OUTCOMES.items():
        found = result[outcome]
        rows.append([title, auc_text(found), f"{found['cases']:,}", f"{found['controls']:,}"])
    return Table(
        "The roll-back AUCs of Shin 2018, and the carrier probability",
        ["Prediction", "AUC (95% interval)", "Cases", "Controls"],
        rows,
    )


def _at_each_threshold(found: Discrimination) -> Iterator[tuple[float, float, float]]:
    at = found["thresholds"]
    return zip(at["threshold"], at["sensitivity"], at["specificity"], strict=True)


def threshold_table(found: Discrimination, title: str) -> Table:
    rows = [[f"{100 * cut:g}%", share(caught), share(cleared)] for cut, caught, cleared in _at_each_threshold(found)]
    return Table(f"{title}: each threshold", ["Threshold", "Sensitivity", "Specificity"], rows)


def threshold_sentences(found: Discrimination, outcome: Outcome) -> list[str]:
    cases, controls = CASES_AND_CONTROLS[outcome]
    what = "a chance of being a carrier" if outcome == "carrier" else "a five-year risk"
    return [
        f"Flagging {what} of {100 * cut:g}% or more finds {caught:.0%} of the {cases} (sensitivity), "
        f"and rightly passes over {cleared:.0%} of the {controls} (specificity)."
        for cut, caught, cleared in _at_each_threshold(found)
    ]


def observed_and_expected(found: Ratio, what: str) -> str:
    ratio = f" Observed over expected: {ratio_text(found)}." if found["ratio"] is not None else ""
    return f"{what}: {found['observed']:,.0f} observed, {found['expected']:,.1f} expected.{ratio}"


def group_name(row: GroupRatio) -> str:
    return GROUPS[row["genotype"]] + ("" if row["group"] == "all" else f", {row['group']}")


def calibration_table(result: Validation) -> Table:
    rows = [
        [group_name(row), f"{row['observed']:,.1f}", f"{row['expected']:,.1f}", ratio_text(row)]
        for row in result["calibration"]
    ]
    header = ["Group", "Observed", "Expected", "Observed over expected (95% interval)"]
    return Table("Observed and expected cancers", header, rows)


def panel_title(panel: Panel | CurveGroup) -> str:
    return f"{GROUPS[panel['genotype']]}, {wording.SEXES[panel['sex']]}"


def _risk(probability: float) -> str:
    """Small risks keep a decimal, or two that differ could read the same."""
    return share(probability) if 0.001 <= probability < 0.1 else wording.percent(probability)


def _listed(ages: list[int]) -> str:
    *rest, last = map(str, ages)
    return f"ages {', '.join(rest)} and {last}" if rest else f"age {last}"


def _clauses_on(other: OutsideCurve) -> Iterator[str]:
    points, name = other["points"], other["name"]
    for side in ("lower", "higher"):
        if apart := [point for point in points if point["side"] == side]:
            widest = max(apart, key=lambda point: abs(point["median"] - point["theirs"]))
            where = f" at {widest['age']}" if len(apart) > 1 else ""
            gap = f"{_risk(widest['median'])} against {_risk(widest['theirs'])}{where}"
            yield f"is {side} than {name} at {_listed([point['age'] for point in apart])} ({gap})"
    if points and all(point["side"] == "agrees" for point in points):
        yield f"agrees with {name}"


def disagreement(panel: Panel) -> str:
    """Where an outside figure lies beyond the model's 95% band, and the widest such gap."""
    clauses = [clause for other in panel["outside"] for clause in _clauses_on(other)]
    if not clauses:
        return "The model ends before the first age that others report."
    return f"The model {'; it '.join(clauses)}."


def outside_table(panel: Panel) -> Table:
    rows = [
        [
            f"{other['name']}, by age {point['age']}",
            _risk(point["theirs"]),
            f"{_risk(point['median'])} ({_risk(point['lower'])} to {_risk(point['upper'])})",
        ]
        for other in panel["outside"]
        for point in other["points"]
    ]
    return Table(panel_title(panel), ["Source", "Their risk", "This model (95% interval)"], rows)


def outside_sources(panels: Sequence[Panel]) -> str:
    sources = dict.fromkeys(other["source"] for panel in panels for other in panel["outside"])
    return f"Sources: {'. '.join(sources)}."
