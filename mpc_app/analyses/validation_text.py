"""Validation results in words and tables, for the page and the command line alike."""

from collections.abc import Sequence

from mpc_app.analyses.tables import GROUPS, SEXES, Result, Table, cohort_size, share, with_interval
from mpc_app.presenting import wording
from mpc_core.validation.outside import Panel

OUTCOMES = {"first": "First cancer", "second": "Second cancer", "carrier": "Carrier probability"}
CASES_AND_CONTROLS = {
    "first": ("people who had a first cancer", "people who did not"),
    "second": ("people who had a second cancer", "survivors who did not"),
    "carrier": ("carriers", "non-carriers"),
}
_LEFT_OUT = {
    "short_second_window": "Left out of the second cancer's AUC, as the five years would start before their first",
    "undated_cancer": "Left out because a cancer has no age",
    "no_follow_up_or_sex": "Left out for want of an age or a sex",
}


def method(result: Result) -> str:
    if "folds" not in result:
        return f"The model was scored as it stands, with no refit, on {cohort_size(result)}."
    splits = f"This was done for {result['repeats']} random splits, and each figure is their median. "
    return (
        f"{cohort_size(result)} were split into {result['folds']} groups. The model was fitted again without each "
        f"group, and then predicted for that group. {splits if result['repeats'] > 1 else ''}"
    ).strip()


def left_out(result: Result) -> list[str]:
    return [f"{why}: {count:,}." for key, why in _LEFT_OUT.items() if (count := result["left_out"][key])]


def auc_table(result: Result) -> Table:
    rows = [
        [title, with_interval(found, "auc"), f"{found['cases']:,}", f"{found['controls']:,}"]
        for outcome, title in OUTCOMES.items()
        for found in [result[outcome]]
    ]
    return Table("Telling people apart", ["Prediction", "AUC (95% interval)", "Cases", "Controls"], rows)


def threshold_table(found: Result, title: str) -> Table:
    columns = (found["thresholds"][key] for key in ("threshold", "sensitivity", "specificity"))
    rows = [[f"{100 * cut:g}%", share(caught), share(cleared)] for cut, caught, cleared in zip(*columns, strict=True)]
    return Table(f"{title}: each threshold", ["Threshold", "Sensitivity", "Specificity"], rows)


def threshold_sentences(found: Result, outcome: str) -> list[str]:
    cases, controls = CASES_AND_CONTROLS[outcome]
    what = "a chance of being a carrier" if outcome == "carrier" else "a five-year risk"
    columns = (found["thresholds"][key] for key in ("threshold", "sensitivity", "specificity"))
    return [
        f"Flagging {what} of {100 * cut:g}% or more finds {caught:.0%} of the {cases} (sensitivity), "
        f"and rightly passes over {cleared:.0%} of the {controls} (specificity)."
        for cut, caught, cleared in zip(*columns, strict=True)
    ]


def observed_and_expected(found: Result, what: str) -> str:
    ratio = f" Observed over expected: {with_interval(found, 'ratio')}." if found["ratio"] is not None else ""
    return f"{what}: {found['observed']:,.0f} observed, {found['expected']:,.1f} expected.{ratio}"


def group_name(row: Result) -> str:
    return GROUPS[row["genotype"]] + ("" if row["group"] == "all" else f", {row['group']}")


def calibration_table(result: Result) -> Table:
    rows = [
        [group_name(row), f"{row['observed']:,.1f}", f"{row['expected']:,.1f}", with_interval(row, "ratio")]
        for row in result["calibration"]
    ]
    header = ["Group", "Observed", "Expected", "Observed over expected (95% interval)"]
    return Table("Observed and expected cancers", header, rows)


def panel_title(panel: Result) -> str:
    return f"{GROUPS[panel['genotype']]}, {SEXES[panel['sex']]}"


def _risk(probability: float) -> str:
    """Small risks keep a decimal, or two that differ could read the same."""
    return share(probability) if 0.001 <= probability < 0.1 else wording.percent(probability)


def _listed(ages: list[int]) -> str:
    *rest, last = map(str, ages)
    return f"ages {', '.join(rest)} and {last}" if rest else f"age {last}"


def disagreement(panel: Result) -> str:
    """Where an outside figure lies beyond the model's 95% band, and the widest such gap."""
    clauses = []
    for other in panel["outside"]:
        points, name = other["points"], other["name"]
        for side in ("lower", "higher"):
            if apart := [point for point in points if point["side"] == side]:
                widest = max(apart, key=lambda point: abs(point["median"] - point["theirs"]))
                where = f" at {widest['age']}" if len(apart) > 1 else ""
                gap = f"{_risk(widest['median'])} against {_risk(widest['theirs'])}{where}"
                clauses.append(f"is {side} than {name} at {_listed([point['age'] for point in apart])} ({gap})")
        if points and all(point["side"] == "agrees" for point in points):
            clauses.append(f"agrees with {name}")
    if not clauses:
        return "The model ends before the first age that others report."
    return f"The model {'; it '.join(clauses)}."


def outside_table(panel: Result) -> Table:
    rows = [
        [
            f"{other['name']} ({other['use']}), by age {point['age']}",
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
