"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called often, on the caller's thread, with the fraction done and the stage. An exception from it stops the work."""


def silent(fraction: float, stage: str) -> None:
    """Report nothing."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Report a step's own 0 to 1 as `start` to `end` of the whole."""
    return lambda fraction, stage: progress(start + (end - start) * fraction, stage)


def available_cores() -> int:
    """The cores that this process may use, within its affinity and a container's CPU limit."""
    from loky import cpu_count

    return int(cpu_count())
