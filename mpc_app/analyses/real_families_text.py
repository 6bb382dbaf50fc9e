"""The probands that each model finds, in words and tables, for the page and the command line alike."""

from collections.abc import Iterator

from mpc_app.presenting.tables import Table
from mpc_core.validation.real_families import USUAL_CUTS, ProbandCurve, RealFamilies, found_within

_HEADER = ["Carriers found", "False alarms"]


def method(result: RealFamilies) -> str:
    return (
        f"With every test result hidden, each model gave the chance of a TP53 variant for {result['carriers']:,} "
        f"probands who carry one, and for {result['others']:,} probands of other families. A proband is flagged if "
        "that chance reaches a threshold. A flagged carrier is found, and any other flagged proband is a false alarm."
    )


def _counts(result: RealFamilies, found: int, false_alarms: int) -> list[str]:
    return [
        f"{found:,} ({found / result['carriers']:.0%})",
        f"{false_alarms:,} ({false_alarms / result['others']:.1%})",
    ]


def criteria_table(result: RealFamilies) -> Table:
    rows = [[one["name"], *_counts(result, one["found"], one["false_alarms"])] for one in result["criteria"]]
    return Table("The testing criteria", ["Criteria", *_HEADER], rows)


def cuts_table(result: RealFamilies, curve: ProbandCurve) -> Table:
    counts = zip(curve["cuts"], curve["found"], curve["false_alarms"], strict=True)
    rows = [[f"{100 * cut:g}%", *_counts(result, *flagged)] for cut, *flagged in counts if cut in USUAL_CUTS]
    return Table(f"The model “{curve['model']}” (AUC {curve['auc']:.3f})", ["Threshold", *_HEADER], rows)


def against_chompret(result: RealFamilies, curve: ProbandCurve, subject: str) -> str:
    chompret, carriers = result["criteria"][0], result["carriers"]
    alarms = chompret["false_alarms"]
    return (
        f"The Chompret criteria find {chompret['found'] / carriers:.0%} of the carriers, with {alarms:,} false "
        f"alarm{'s' * (alarms != 1)}. With at most as many false alarms, {subject} finds "
        f"{found_within(curve, alarms) / carriers:.0%}."
    )


def real_families_summary(result: RealFamilies) -> Iterator[str | Table]:
    yield method(result)
    yield criteria_table(result)
    for curve in result["models"]:
        yield cuts_table(result, curve)
        yield against_chompret(result, curve, f"“{curve['model']}”")
    yield "Add --json for the counts at every threshold."
