"""Observed and expected cancers over all follow-up, counted so that their ratio is 1 under the true parameters.

The expected count is the rate integrated over the time at risk. Two things in that rate are hidden:

- An untested person's genotype. Both counts are shared between the genotypes by the person's carrier probability
  given the whole family. Leaving the untested out would bias the ratio wherever a cancer prompts a test.
- The family's frailty. At each age it is replaced by its mean given the proband's history, for which the family was
  selected, and the person's own history so far. Nothing later in the person's life enters.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.history import History, history_of, sexes_of
from mpc_core.cohort.people import Family, Genotype, Person, Sex
from mpc_core.counseling.posterior import family_posterior
from mpc_core.model.draws import Draws
from mpc_core.model.settings import Specification
from mpc_core.studies.accuracy import observed_over_expected
from mpc_core.studies.stored import Result

_BANDS = 4
CELLS = (2, 2, 2, _BANDS, 2)
"""Counts are kept by: carrier, tested, male, age band, and whether the person has had a cancer."""


class Relative(NamedTuple):
    """Someone who can be scored, and their place in `family.people`."""

    place: int
    person: Person
    sex: Sex
    history: History


def _band_edges(spec: Specification) -> Floats:
    return np.linspace(0, spec.max_age, _BANDS + 1)


def _hazards(draws: Draws, relatives: Sequence[Relative], carrier: bool) -> Floats:
    """The rate, less the frailty, integrated for each person, number of earlier cancers, age band and draw."""
    most = max(len(relative.history.dated) for relative in relatives)
    turns = np.array([(0, *past.dated, *[past.end] * (most + 1))[: most + 2] for *_, past in relatives])
    ages = np.clip(_band_edges(draws.spec), turns[:, :-1, None], turns[:, 1:, None])
    male = np.array([relative.sex == "male" for relative in relatives])
    cell = 4 * carrier + 2 * male[:, None] + (np.arange(most + 1) > 0)
    return draws.exposure(ages[..., :-1], ages[..., 1:]) * np.exp(draws.log_rates.T)[cell][:, :, None]


def _with_frailty(hazards: Floats, shape: Floats, rate: Floats) -> Floats:
    """The same integrals when the frailty is Gamma(shape, rate) at birth, and is updated as each life goes on."""
    people, counts, _, draws = hazards.shape
    before = hazards.reshape(people, -1, draws).cumsum(axis=1).reshape(hazards.shape) - hazards
    return (shape + np.arange(counts)[:, None, None]) * np.log1p(hazards / (rate + np.maximum(before, 0)))


def _proband_cases(family: Family, draws: Draws) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
    """For each genotype of the proband: its chance, all carrier probabilities, and the frailty's shape and rate."""
    assert draws.phi is not None
    posterior = family_posterior(family, draws).carrier
    place = next((place for place, person in enumerate(family.people) if person.proband), None)
    if place is None:
        yield np.ones(len(draws)), posterior, draws.phi, draws.phi
        return
    proband = family.people[place]
    history = history_of(proband, draws.spec.max_age, draws.spec.max_cancers)
    record = Relative(place, proband, sexes_of(family)[proband.id] or "female", history)
    chances: dict[Genotype, Floats] = {"carrier": posterior[:, place], "noncarrier": 1 - posterior[:, place]}
    for genotype, chance in chances.items():
        if chance.max() > 1e-9:
            known = tuple(replace(one, genotype=genotype) if one is proband else one for one in family.people)
            given = posterior if proband.genotype else family_posterior(replace(family, people=known), draws).carrier
            lived = _hazards(draws, [record], genotype == "carrier").sum(axis=(0, 1, 2))
            yield chance, given, draws.phi + len(history.dated) + history.undated, draws.phi + lived


def _cancers(relatives: Sequence[Relative], spec: Specification, shape: tuple[int, ...]) -> Floats:
    counts = np.zeros(shape)
    inner_edges = _band_edges(spec)[1:-1]
    for row, relative in enumerate(relatives):
        for earlier, age in enumerate(relative.history.dated):
            counts[row, earlier, np.searchsorted(inner_edges, age, "right")] += 1
    return counts


def family_counts(family: Family, relatives: Sequence[Relative], draws: Draws) -> Floats:
    """The relatives' observed and expected cancers in each of `CELLS`.

    The expected are medians over the draws, like the risks. One wild draw of a barely informed term would ruin a mean.
    """
    if not relatives:
        return np.zeros((2, *CELLS))
    counts = np.zeros((2, *CELLS, len(draws)))
    places = [relative.place for relative in relatives]
    tested = np.array([relative.person.genotype is not None for relative in relatives], dtype=int)
    male = np.array([relative.sex == "male" for relative in relatives], dtype=int)
    cases: Any = _proband_cases(family, draws) if draws.spec.frailty else [(1, family_posterior(family, draws).carrier)]
    for chance, posterior, *frailty in cases:
        for carrier in (False, True):
            share = (posterior if carrier else 1 - posterior)[:, places].T * chance
            hazards = _hazards(draws, relatives, carrier)
            expected = (_with_frailty(hazards, *frailty) if frailty else hazards) * share[:, None, None]
            observed = _cancers(relatives, draws.spec, hazards.shape[:-1]) * share.mean(axis=1)[:, None, None]
            for kind, found in enumerate((observed[..., None], expected)):
                by_history = np.stack([found[:, 0], found[:, 1:].sum(axis=1)], axis=-2)
                for group in product(range(2), repeat=2):
                    counts[kind, int(carrier), *group] += by_history[(tested == group[0]) & (male == group[1])].sum(
                        axis=0
                    )
    return np.median(counts, axis=-1)


def _groups(spec: Specification) -> Iterator[tuple[str, str, tuple[Any, ...]]]:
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


def calibration_groups(counts: Floats, spec: Specification, resamples: Floats) -> list[Result]:
    """`counts` stacks `family_counts` for each family."""
    rows = []
    for genotype, label, index in _groups(spec):
        observed, expected = counts[:, :, *index].reshape(len(counts), 2, -1).sum(axis=-1).T
        rows.append({"genotype": genotype, "group": label, **observed_over_expected(observed, expected, resamples)})
    return rows
