"""A table of text, which the command line prints and a page draws, and the formats of its numbers."""

from mpc_core.validation.results import CohortResult, Discrimination, Interval, Ratio

NO_NUMBER = "–"
GROUPS = {"all": "Everyone", "carrier": "Carriers", "noncarrier": "Non-carriers", "untested": "Untested"}
SIMULATED = "These results come from simulated families. They say nothing about how the model does on real patients."


def number(value: float | None, pattern: str = ".2f") -> str:
    return NO_NUMBER if value is None else format(value, pattern)


def share(value: float) -> str:
    """For a researcher's table, where whole percents would hide the differences."""
    return f"{value:.1%}"


def with_interval(value: float | None, interval: Interval, decimals: int = 2) -> str:
    if value is None:
        return NO_NUMBER
    if interval["lower"] is None:
        return f"{value:.{decimals}f} (too few families for an interval)"
    return f"{value:.{decimals}f} ({interval['lower']:.{decimals}f} to {interval['upper']:.{decimals}f})"


def auc_text(found: Discrimination) -> str:
    return with_interval(found["auc"], found)


def ratio_text(found: Ratio) -> str:
    return with_interval(found["ratio"], found)


def cohort_size(result: CohortResult) -> str:
    counts = result["cohort"]
    kind = "simulated " if result["simulated"] else ""
    noun = "family" if counts["families"] == 1 else "families"
    return f"{counts['families']:,} {kind}{noun} ({counts['people']:,} people)"
