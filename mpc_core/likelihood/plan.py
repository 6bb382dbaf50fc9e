"""A cohort's plan, made once, and the arrays that one thread needs to evaluate it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Cohort, Family, Person
from mpc_core.cohort.probands import require_probands
from mpc_core.likelihood.graph import graph_of
from mpc_core.likelihood.history_plan import Histories, Probands, plan_histories
from mpc_core.likelihood.loops import Loops, eliminate, require_affordable_together
from mpc_core.likelihood.peeling_plan import Peeling, plan_peeling
from mpc_core.model.settings import Specification


class Plan(NamedTuple):
    histories: Histories
    probands: Probands
    peeling: Peeling
    loops: Loops
    has_frailty: bool


class Point(NamedTuple):
    """Where the likelihood is evaluated; or its gradient there. `phi` has one entry, ignored without frailty."""

    log_rates: Floats
    gamma: Floats
    phi: Floats
    log_frailty: Floats


class Scratch(NamedTuple):
    rates: Floats
    frailty: Floats
    family_hazard: Floats
    exposure: Floats  # [cell, basis], expected given the data
    row_hazard: Floats  # what being a carrier adds
    row_log_ratio: Floats
    row_weights: Floats  # [non-carrier or carrier, row], the larger of the two being 1
    row_spare: Floats
    event_rate: Floats
    uncertain_gradient: Floats  # [person, genotype, 4 cells then 3 ages]
    undated_states: NDArray[np.complex128]
    beliefs: Floats  # [node, genotype]
    messages: Floats  # [sibship, six pairs then the pivot's three genotypes]
    loop_buffers: Floats  # values and adjoints
    loop_scales: Floats


class Work(NamedTuple):
    """Set `point`, call a kernel, and read `logliks` by family, `gradient`, and `carrier` by row."""

    point: Point
    logliks: Floats
    gradient: Point
    carrier: Floats
    scratch: Scratch


def make_plan(families: Sequence[Family], spec: Specification) -> tuple[Plan, list[Person]]:
    """The plan, and the untested person behind each of its rows."""
    if spec.ascertainment != "none":
        require_probands(Cohort(tuple(families)), spec.max_age)
    peeling, loops, row_people = plan_peeling(families, spec)
    histories, probands = plan_histories(families, spec, peeling.row_start, row_people)
    return Plan(histories, probands, peeling, loops, spec.frailty), row_people


def make_work(plan: Plan) -> Work:
    histories = plan.histories
    (degree, rows), families = histories.row_exposure.shape, len(histories.all_cancers)
    scratch = Scratch(
        rates=np.zeros(8),
        frailty=np.ones(families),
        family_hazard=np.zeros(families),
        exposure=np.zeros((8, degree)),
        row_hazard=np.zeros(rows),
        row_log_ratio=np.zeros(rows),
        row_weights=np.zeros((2, rows)),
        row_spare=np.zeros(rows),
        event_rate=np.zeros(histories.event_density.shape[1]),
        uncertain_gradient=np.zeros((len(histories.uncertain), 2, 7)),
        undated_states=np.zeros((2, int(histories.uncertain[:, 5].max(initial=0)) + 1), dtype=complex),
        beliefs=np.zeros_like(plan.peeling.node_prior),
        messages=np.zeros((len(plan.peeling.sibships), 9)),
        loop_buffers=np.zeros((2, plan.loops.buffer_size)),
        loop_scales=np.zeros(len(plan.loops.steps)),
    )
    point, gradient = (Point(np.zeros(8), np.zeros(degree), np.ones(1), np.zeros(families)) for _ in range(2))
    return Work(point, np.zeros(families), gradient, np.zeros(rows), scratch)


def require_affordable(cohort: Cohort) -> None:
    """Refuse pedigrees whose loops cost too much to compute exactly."""
    require_affordable_together([eliminate(family.id, graph_of(family).looped) for family in cohort.families])
