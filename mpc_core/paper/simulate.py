"""Simulated cohorts, in three designs."""

from collections.abc import Mapping
from typing import Literal, get_args

import numpy as np

from mpc_core.cohort.people import Cohort
from mpc_core.errors import MPCError
from mpc_core.models.by_type.simulation import at_one_point
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model
from mpc_core.models.pooled.draws import Draws
from mpc_core.paper.designs import clinic, lfs, section_6

Design = Literal["paper", "lfs", "clinic"]
_MOST_FAMILIES = 20_000


def true_parameters(design: Literal["paper", "lfs"]) -> Draws:
    """The parameters that a pooled design simulates from, with the specification that recovers them."""
    return section_6.TRUTH if design == "paper" else lfs.truth()


def simulate(
    design: Design = "lfs",
    families: int | None = None,
    seed: int = 1,
    quota: bool = True,
    *,
    model: Model | str | None = None,
    effects: Mapping[str, float] | None = None,
) -> Cohort:
    """`paper` is the study of Shin et al. 2018, section 6. `lfs` is like their real cohort.

    In `lfs`, 17 in 189 probands are carriers; without the `quota`, as many as the model itself expects.

    `clinic` draws families that were found through an affected carrier, with their treatments, from the median
    parameters of a by-type `model` (by default `by-type`). `effects` sets terms, as log ratios: `{"third": 0.4}`.

    >>> simulate("paper", families=2).counts()["people"]
    60
    """
    if design not in get_args(Design):
        raise MPCError(f"There is no design {design!r}. Choose paper, lfs or clinic.")
    if design != "clinic" and (model is not None or effects):
        raise MPCError(f"The design {design} has its own parameters. Only clinic takes a model and effects.")
    if families is not None and not 1 <= families <= _MOST_FAMILIES:
        raise MPCError(f"The number of families must be from 1 to {_MOST_FAMILIES:,}.")
    if seed < 0:
        raise MPCError("The seed must be 0 or more.")
    random = np.random.default_rng(seed)
    if design == "clinic":
        truth = at_one_point(model if isinstance(model, Model) else load_model(model or "by-type"), effects or {})
        return Cohort(clinic.draw_families(families or clinic.FAMILIES, truth, random), simulated=True)
    if design == "paper":
        return Cohort(section_6.draw_families(families or section_6.FAMILIES, random), simulated=True)
    return Cohort(lfs.draw_families(families or lfs.FAMILIES, quota, random), simulated=True)
