"""The paper's test of a risk: roll back five years from a diagnosis or the end of follow-up, and predict from there."""

from typing import NamedTuple

from mpc_core.cohort.history import History

YEARS = 5


class Window(NamedTuple):
    """Five years of one person's life, the cancers that they had before, and whether it ends in a cancer."""

    start: float
    end: float
    earlier_cancers: tuple[float, ...]
    is_case: bool


def first_cancer_window(history: History, max_age: float) -> Window:
    """A window that would start before birth is ages 0 to 5."""
    end = history.dated[0] if history.dated else history.end
    return Window(max(end - YEARS, 0.0), min(max(end, YEARS), max_age), (), bool(history.dated))


def second_cancer_window(history: History) -> Window | None:
    """For someone who has had a cancer. None if the window would start before it."""
    first, end = (*history.dated, history.end)[:2]
    if round(end - first, 9) < YEARS:
        return None
    return Window(max(end - YEARS, first), end, (first,), len(history.dated) > 1)
