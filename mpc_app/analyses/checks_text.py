"""The checks against published figures in words and tables, for the page and the command line alike."""

from collections.abc import Sequence

from mpc_app.analyses.text_tables import NO_NUMBER
from mpc_app.presenting.tables import Table
from mpc_core.validation.assumptions import Assumptions
from mpc_core.validation.outside import ModelChecks
from mpc_core.validation.patient_checks import Check, Group, Use

GROUP_TITLES: dict[Group, str] = {
    "case_series": "Carriers among patients with one kind of cancer",
    "criteria": "Carriers among families that meet testing criteria",
    "first_cancer": "Carriers' risk of a first cancer",
    "by_type": "Carriers' risk of each type as the first cancer",
    "second_cancer": "Carriers' risk of a second cancer",
    "classes": "Risks with the milder classes of variant",
    "r337h_series": "Carriers of R337H among patients in Brazil",
    "noncarriers": "Non-carriers' risk",
}
USES: dict[Use, str] = {
    "fitted": "used in the fit",
    "partly fitted": "related data used in the fit",
    "check": "not used in the fit",
}
_VERDICTS = {"agrees": "Agrees", "lower": "Too low", "higher": "Too high", None: ""}
FITTED_OR_CHECK = (
    "Agreement proves little where the figure, or data from the same patients or registry, was used to fit the model."
)
WHAT_IS_A_MISS = (
    "A model agrees with a reported risk if that risk lies inside the model's 95% interval. It agrees with "
    "a count of carriers if the count lies inside the 95% range that it predicts for a study of that size. "
    "The SEER registry counts later cancers too, so a model may differ from it by a tenth of SEER's figure "
    "and still agree. A model that does not tell cancer types apart is compared on any cancer at the ages "
    "of each study. In a simulated row, the interval shows only the error of the simulation."
)
HOW_TO_READ_THE_PICTURE = (
    "In each row the middle line is the reported figure, and the mark is the model's. The bar shows how far the two "
    "could differ by chance, so the model agrees where its bar crosses the line. A small study has a wide bar, and is "
    "easy to agree with."
)
ASSUMPTIONS = (
    "Nobody knows exactly how many people are born carriers, or how many of them have a new (de novo) variant. Each "
    "column changes one of the two and keeps the cancer rates. The families are invented, and their probands are "
    "untested."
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


def verdict(check: Check) -> str:
    return _VERDICTS[check["side"]]


def agreement(checks: Sequence[Check]) -> str:
    """A figure that the model cannot answer is not counted."""
    sentences: list[str] = []
    for fitted, which in ((False, "were not used to build it"), (True, "were used to build it, wholly or in part")):
        if sides := [check["side"] for check in checks if check["side"] and (check["use"] != "check") == fitted]:
            subject = "It" if sentences else "The model"
            sentences.append(f"{subject} agrees with {sides.count('agrees')} of the {len(sides)} figures that {which}.")
    return " ".join(sentences) or "The model answers none of the published figures that MPC holds."


def model_name(model: ModelChecks) -> str:
    return model["model"] + " (simulated)" * model["simulated"]


def rows_of(models: Sequence[ModelChecks], group: Group) -> list[tuple[Check, ...]]:
    """A row for each figure of the group, with each model's check of it."""
    rows = zip(*(model["checks"] for model in models), strict=True)
    return [row for row in rows if row[0]["group"] == group]


def _answer(check: Check) -> str:
    if check["side"] is None:
        return check["reason"] or ""
    return f"{verdict(check)} at {estimate(check)}; {USES[check['use']]}"


def checks_table(models: Sequence[ModelChecks], group: Group) -> Table:
    rows = [
        [row[0]["label"], f"{published_share(row[0])} ({published_source(row[0])})", *map(_answer, row)]
        for row in rows_of(models, group)
    ]
    return Table(f"{GROUP_TITLES[group]} (95% interval)", ["Figure", "Reported", *map(model_name, models)], rows)


def assumptions_table(name: str, found: Assumptions) -> Table:
    rows = [[family["proband"], *map(percent, family["carrier_probability"])] for family in found["families"]]
    return Table(f"{name}: carrier probability by assumption", ["Proband", *found["variants"]], rows)
