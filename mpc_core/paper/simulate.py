"""Simulated cohorts, in two designs."""

from typing import Literal

import numpy as np

from mpc_core.cohort.people import Cohort
from mpc_core.errors import MPCError
from mpc_core.models.pooled.draws import Draws
from mpc_core.paper.designs import lfs, section_6

Design = Literal["paper", "lfs"]
_MOST_FAMILIES = 20_000


def true_parameters(design: Design) -> Draws:
    """The parameters that a design simulates from, with the specification that recovers them."""
    return section_6.TRUTH if design == "paper" else lfs.truth()


def simulate(design: Design = "lfs", families: int | None = None, seed: int = 1, quota: bool = True) -> Cohort:
    """`paper` is the study of Shin et al. 2018, section 6. `lfs` is like their real cohort.

    In `lfs`, 17 in 189 probands are carriers; without the `quota`, as many as the model itself expects.
    """
    if design not in ("paper", "lfs"):
        raise MPCError(f"There is no design {design!r}. Choose paper or lfs.")
    if families is not None and not 1 <= families <= _MOST_FAMILIES:
        raise MPCError(f"The number of families must be from 1 to {_MOST_FAMILIES:,}.")
    if seed < 0:
        raise MPCError("The seed must be 0 or more.")
    random = np.random.default_rng(seed)
    if design == "paper":
        return Cohort(section_6.draw_families(families or section_6.FAMILIES, random), simulated=True)
    return Cohort(lfs.draw_families(families or lfs.FAMILIES, quota, random), simulated=True)
