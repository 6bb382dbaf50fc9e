"""A model's checks against published figures, summed up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpc_core.validation.patient_checks import Check, Group


class Tally(NamedTuple):
    agreed: int
    answered: int


def tally(checks: Sequence[Check], *, fitted: bool) -> Tally:
    """Of the figures that entered the fit, wholly or in part, or of the others. One with no answer is not counted."""
    sides = [check["side"] for check in checks if check["side"] and (check["use"] != "check") == fitted]
    return Tally(sides.count("agrees"), len(sides))


def _distance(check: Check) -> float:
    """Half the published figure is as far off as twice it."""
    return abs(math.log(check["ratio"])) if check["ratio"] else math.inf


def widest_misses(checks: Sequence[Check]) -> list[Check]:
    """The widest miss of each group of figures, the widest first."""
    misses = [check for check in checks if check["side"] in ("lower", "higher")]
    widest: dict[Group, Check] = {}
    for check in sorted(misses, key=_distance, reverse=True):
        widest.setdefault(check["group"], check)
    return list(widest.values())
