"""Clocks, and the row that each measurement becomes."""

import statistics
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    """`target` is the most that `value` may be."""

    work: str
    value: float
    unit: str
    target: float | None = None
    note: str = ""

    def __str__(self) -> str:
        target = "" if self.target is None else f"{self.target:g} {self.unit}" + ", missed" * (self.value > self.target)
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"| {self.work} | {value} {self.unit} | {target} | {self.note} |"


def seconds(work: Callable[[], object], calls: int = 1, rounds: int = 1) -> float:
    """For one call: the median over the rounds."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        for _ in range(calls):
            work()
        times.append((time.perf_counter() - start) / calls)
    return statistics.median(times)


def p95(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20)[-1]
