"""Observed and expected cancers over all follow-up, counted so that their ratio is 1 under the true parameters.

The expected count is the rate integrated over the time at risk. An untested person's genotype is hidden, so both counts
are shared between the genotypes by the person's carrier probability given the whole family. Leaving the untested out
would bias the ratio wherever a cancer prompts a test.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.history import History
from mpc_core.cohort.people import Family, Person, Sex
from mpc_core.models.info import Form
from mpc_core.models.interface import Model
from mpc_core.validation.accuracy import observed_over_expected
from mpc_core.validation.stored import Result

_BANDS = 4
CELLS = (2, 2, 2, _BANDS, 2)
"""Counts are kept by: carrier, tested, male, age band, and whether the person has had a cancer."""


class Relative(NamedTuple):
    """Someone who can be scored, and their place in `family.people`."""

    place: int
    person: Person
    sex: Sex
    history: History


def _band_edges(spec: Form) -> Floats:
    return np.linspace(0, spec.max_age, _BANDS + 1)


def _cancers(relatives: Sequence[Relative], spec: Form) -> Floats:
    """[person, first or later cancer, age band]"""
    counts = np.zeros((len(relatives), 2, _BANDS))
    inner_edges = _band_edges(spec)[1:-1]
    for row, relative in enumerate(relatives):
        for earlier, age in enumerate(relative.history.dated):
            counts[row, min(earlier, 1), np.searchsorted(inner_edges, age, "right")] += 1
    return counts


def family_counts(family: Family, relatives: Sequence[Relative], model: Model) -> Floats:
    """The relatives' observed and expected cancers in each of `CELLS`.

    The expected are medians over the draws, like the risks. One wild draw of a barely informed term would ruin a mean.
    """
    counts = np.zeros((2, *CELLS))
    if not relatives:
        return counts
    posterior, places = model.given_family(family), [relative.place for relative in relatives]
    carrier = posterior.carrier[:, places].mean(axis=0)
    observed = np.stack([1 - carrier, carrier])[..., None, None] * _cancers(relatives, model.spec)
    expected = posterior.expected_cancers(places, _band_edges(model.spec)).sum(axis=-2)
    groups = np.array([(relative.person.genotype is not None, relative.sex == "male") for relative in relatives])
    for tested, male in product(range(2), repeat=2):
        members = (groups == (tested, male)).all(axis=1)
        counts[0, :, tested, male] = observed[:, members].sum(axis=1).swapaxes(1, 2)
        counts[1, :, tested, male] = np.median(expected[:, members].sum(axis=1), axis=-1).swapaxes(1, 2)
    return counts


def _groups(spec: Form) -> Iterator[tuple[str, str, tuple[Any, ...]]]:
    """Each group's genotype, its label, and its index into `CELLS`."""
    every = slice(None)
    parts: list[tuple[str, tuple[Any, ...]]] = [("all", ()), ("tested only", (1,))]
    parts += [("female", (every, 0)), ("male", (every, 1))]
    edges = _band_edges(spec)
    parts += [(f"age {edges[band]:g} to {edges[band + 1]:g}", (every, every, band)) for band in range(_BANDS)]
    if spec.max_cancers != 1:
        later = "second cancer" if spec.max_cancers == 2 else "later cancers"
        parts += [("first cancer", (..., 0)), (later, (..., 1))]
    yield "all", "all", ()
    for (genotype, carrier), (label, index) in product((("carrier", 1), ("noncarrier", 0)), parts):
        yield genotype, label, (carrier, *index)


def calibration_groups(counts: Floats, spec: Form, resamples: Floats) -> list[Result]:
    """`counts` stacks `family_counts` for each family."""
    rows = []
    for genotype, label, index in _groups(spec):
        observed, expected = counts[:, :, *index].reshape(len(counts), 2, -1).sum(axis=-1).T
        rows.append({"genotype": genotype, "group": label, **observed_over_expected(observed, expected, resamples)})
    return rows
