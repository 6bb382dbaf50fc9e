"""The checks against published figures in words and tables, for the page and the command line alike."""

from collections.abc import Sequence

from mpc_app.analyses.text_tables import NO_NUMBER, Table
from mpc_core.validation.assumptions import Assumptions
from mpc_core.validation.outside import ModelChecks
from mpc_core.validation.patient_checks import Check, Group

GROUP_TITLES: dict[Group, str] = {
    "case_series": "Carriers among patients",
    "criteria": "Carriers among families that meet testing criteria",
    "first_cancer": "Carriers' risk of a first cancer",
    "by_type": "Carriers' risk by type",
    "second_cancer": "Carriers' risk of a second cancer",
    "noncarriers": "Non-carriers' risk",
}
SIDES = {"agrees": "agrees", "lower": "MISS, too low", "higher": "MISS, too high"}
FITTED_OR_CHECK = (
    "A fitted figure was used to build the model, so agreement with it proves little. A check was not, though the "
    "by-type model's prevalence was chosen after seeing the checks."
)
WHAT_IS_A_MISS = (
    "A model misses where the figure lies outside its 95% interval, or a count of carriers outside the 95% range that "
    "it predicts. A risk taken from a registry has no interval, so any gap is a miss; SEER also counts later cancers. "
    "A model without types takes any cancer at a series' ages. A simulated row's interval is its Monte Carlo error."
)
ASSUMPTIONS = (
    "Nobody knows exactly how many people are born carriers, or how many of them have a new (de novo) variant, and no "
    "interval includes that doubt. Each column changes one of the two and keeps the cancer rates; a “refitted” one "
    "fits the rates again. The families are invented, and their probands are untested."
)


def percent(value: float | None) -> str:
    """Small shares keep a second decimal, as some series find one carrier in hundreds."""
    if value is None:
        return NO_NUMBER
    return "<0.01%" if 0 < value < 0.0001 else f"{value:.{2 if 0 < value < 0.03 else 1}%}"


def published_share(check: Check) -> str:
    up_to = f" to {percent(check['theirs_up_to'])}" if check["theirs_up_to"] else ""
    return (percent(check["theirs"]) + up_to).replace(".0%", "%")


def published_source(check: Check) -> str:
    count = f"{check['carriers']} of {check['patients']:,}; " if check["patients"] else ""
    return count + check["source"]


def estimate(check: Check) -> str:
    median, lower, upper = percent(check["median"]), percent(check["lower"]), percent(check["upper"])
    return median if lower == upper else f"{median} ({lower} to {upper})"


def model_name(model: ModelChecks) -> str:
    return model["model"] + " (simulated)" * model["simulated"]


def rows_of(models: Sequence[ModelChecks], group: Group) -> list[tuple[Check, ...]]:
    """A row for each figure of the group, with each model's check of it."""
    rows = zip(*(model["checks"] for model in models), strict=True)
    return [row for row in rows if row[0]["group"] == group]


def _answer(check: Check) -> str:
    if check["side"] is None:
        return check["reason"] or ""
    return f"{estimate(check)}: {SIDES[check['side']]}; {check['use']}"


def checks_table(models: Sequence[ModelChecks], group: Group) -> Table:
    rows = [
        [row[0]["label"], f"{published_share(row[0])} ({published_source(row[0])})", *map(_answer, row)]
        for row in rows_of(models, group)
    ]
    return Table(f"{GROUP_TITLES[group]} (95% interval)", ["Figure", "Reported", *map(model_name, models)], rows)


def assumptions_table(name: str, found: Assumptions) -> Table:
    rows = [[family["proband"], *map(percent, family["carrier_probability"])] for family in found["families"]]
    return Table(f"{name}: carrier probability by assumption", ["Proband", *found["variants"]], rows)
