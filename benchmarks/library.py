"""Answers and fits, through the library."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import psutil
from loky import ProcessPoolExecutor

from benchmarks.measuring import Row, seconds
from mpc_core import Cohort, counsel_family, fit, load_model, read_cohort, simulate
from mpc_core.support.resources import SYNTHETIC_COHORT


def answers() -> Iterator[Row]:
    model = load_model("by-type")
    large = (family for family in read_cohort(SYNTHETIC_COHORT).families if len(family.people) >= 106)
    family = min(large, key=lambda family: len(family.people))
    untested = replace(family, people=tuple(replace(person, genotype=None) for person in family.people))
    taken = seconds(partial(counsel_family, untested, model), rounds=5)
    yield Row(f"Everyone's results in an untested family of {len(family.people)}", taken, "s", 1)


def _whole_fit(cohort: Cohort, options: dict[str, Any]) -> tuple[float, float, str]:
    """The time with the sampler's import, the most memory held, and whether the fit converged."""
    held, started = [], time.perf_counter()
    model = fit(cohort, progress=lambda fraction, stage: held.append(psutil.Process().memory_info().rss), **options)
    converged = model.info.diagnostics and model.info.diagnostics.converged
    return time.perf_counter() - started, max(held), "It converged." if converged else "It did not converge."


def _in_a_new_process(cohort: Cohort, **options: Any) -> tuple[float, float, str]:
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(_whole_fit, cohort, options).result()


def fits() -> Iterator[Row]:
    cohort = read_cohort(SYNTHETIC_COHORT)
    taken, _, verdict = _in_a_new_process(cohort)
    yield Row(f"Fitting the model of Shin 2018 to {cohort.counts()['people']:,} people", taken, "s", note=verdict)
    clinic = simulate("clinic", 180, select="chompret")
    taken, memory, verdict = _in_a_new_process(clinic, kind="by-type", ascertainment="phenotypes")
    work = f"Refitting `by-type` to {clinic.counts()['people']:,} people, under `phenotypes`"
    yield Row(work, taken, "s", 60, f"{verdict} It held at most {memory / 1e6:,.0f} MB.")
