"""A table of text, which the command line prints and a page draws, and the formats of its numbers."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

Result = Mapping[str, Any]

NO_NUMBER = "–"
GROUPS = {"all": "Everyone", "carrier": "Carriers", "noncarrier": "Non-carriers", "untested": "Untested"}
SEXES = {"female": "women", "male": "men"}
SIMULATED = "These results come from simulated families. They say nothing about how the model does on real patients."


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def number(value: float | None, pattern: str = ".2f") -> str:
    return NO_NUMBER if value is None else format(value, pattern)


def share(value: float) -> str:
    """For a researcher's table, where whole percents would hide the differences."""
    return f"{value:.1%}"


def with_interval(found: Result, key: str) -> str:
    if found[key] is None:
        return NO_NUMBER
    limits = "too few families for an interval"
    if found["lower"] is not None:
        limits = f"{found['lower']:.2f} to {found['upper']:.2f}"
    return f"{found[key]:.2f} ({limits})"


def cohort_size(result: Result) -> str:
    counts = result["cohort"]
    kind = "simulated " if result["simulated"] else ""
    noun = "family" if counts["families"] == 1 else "families"
    return f"{counts['families']:,} {kind}{noun} ({counts['people']:,} people)"
