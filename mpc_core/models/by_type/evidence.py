"""The published evidence on TP53 carriers, as arrays. `data/SOURCES.md` credits the tables and gives their terms."""

import csv
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.lab import VARIANT_CLASSES
from mpc_core.cohort.people import SEXES
from mpc_core.models.by_type.cells import CLASSES, NONCARRIER, R337H, REDUCED, TABLE_OF, TYPICAL, cell_of
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST, FEMALE, MALE, RATE_NAMES, TYPES
from mpc_core.population.registry import MAX_AGE, RATE_TYPES, incidence, mortality
from mpc_core.support.arrays import Floats, Indices, as_indices

DATA = Path(__file__).parent / "data"
BAND_YEARS = 5
BANDS = MAX_AGE // BAND_YEARS
RELATIVES_FIRST, LATER, OTHER_FIRST = 0, 1, 2
SLOPE_YEARS = 50
# The database is a collection of reports, not a sample, so a cancer in it counts as half of one.
_COUNT_WEIGHT = 0.5
_HAZARD_ERROR, _SERIES_ERROR, _SECOND_BREAST_ERROR = 0.2, 0.3, 0.5
_ONE_BREAST_LEFT = 0.55

# The parameters that describe how the evidence was collected follow those of the rates.
LATER_AT = len(RATE_NAMES)
OTHER_FIRST_AT = LATER_AT + TYPES
SLOPE_AT = OTHER_FIRST_AT + TYPES
REPORTED_REDUCED_AT = SLOPE_AT + len(SEXES)


class CaseSeries(NamedTuple):
    """Carriers among patients with one type of tumour, from `age_from` to before `age_to`. Only `fitted` rows are.

    `variant_class` is "any" for `typical` and `reduced` together, or "r337h" for that variant in southern Brazil.
    `type` may be "any".
    """

    fitted: bool
    variant_class: str
    type: str
    sex: str | None
    age_from: int
    age_to: int
    carriers: int
    patients: int
    source: str


class FirstCancerRisk(NamedTuple):
    """Carriers' risk of a first cancer by an age, without death. Only `fitted` rows are."""

    fitted: bool
    study: str
    variant_class: str
    sex: str
    age: int
    risk: float

    @property
    def shift_name(self) -> str:
        return f"shift_{self.study.lower().replace(' ', '_')}_{self.sex}"


class Figures(NamedTuple):
    """Published figures, each normal about the log of a ratio of two weighted sums of cells, plus some parameters."""

    observed: Floats
    errors: Floats
    loadings: Floats  # [figure, parameter]: 1 for each that is added
    starts: Indices  # in the entries, of each figure's upper sum and then of its lower one, which is 1 if it is empty
    entries: Indices  # state, cell
    weights: Floats


class Evidence(NamedTuple):
    counts: Floats  # [class, group, sex, band, type], weighted
    on_rates: Figures
    on_first_cancers: Figures
    alive: Floats  # [sex, year of age]: not dead of other causes by the middle of the year
    noncarriers_at_risk: Floats  # the same, and free of cancer


class _Figure(NamedTuple):
    """Each entry of a sum is a state, a cell and a weight."""

    value: float
    error: float
    upper: Sequence[tuple[int, int, float]]
    lower: Sequence[tuple[int, int, float]] = ()
    factors: Sequence[str] = ()


def _rows(file: str) -> list[dict[str, str]]:
    with (DATA / file).open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def _series(row: dict[str, str]) -> CaseSeries:
    return CaseSeries(
        fitted=row.get("use", "fit") == "fit",
        variant_class=row.get("class", "any"),
        type=row["type"],
        sex=row.get("sex") or None,
        age_from=int(row["age_from"]),
        age_to=int(row["age_to"]),
        carriers=int(row["carriers"]),
        patients=int(row["patients"]),
        source=row["source"],
    )


def case_series() -> list[CaseSeries]:
    return [_series(row) for row in _rows("case_series.csv")]


def first_cancer_risks() -> list[FirstCancerRisk]:
    return [
        FirstCancerRisk(
            row["use"] == "fit", row["study"], row["class"], row["sex"], int(row["age"]), float(row["risk"])
        )
        for row in _rows("first_cancer.csv")
    ]


@cache
def collection_priors() -> dict[str, float]:
    """The standard deviation of each parameter that describes how the evidence was collected. Their means are 0."""
    return {
        **{f"later_{cancer}": 0.4 for cancer in RATE_TYPES},
        **{f"other_first_{cancer}": 1.0 for cancer in RATE_TYPES},
        **{f"slope_{sex}": 1.0 for sex in SEXES},
        "reported_reduced": 0.7,
        **{risk.shift_name: 0.25 for risk in first_cancer_risks() if risk.fitted},
    }


def all_names() -> list[str]:
    return [*RATE_NAMES, *collection_priors()]


def _counts() -> Floats:
    counts = np.zeros((CLASSES, 3, len(SEXES), BANDS, TYPES))
    for row in _rows("carrier_cancers.csv"):
        group = LATER if row["order"] == "later" else RELATIVES_FIRST if row["who"] == "relative" else OTHER_FIRST
        place = SEXES.index(row["sex"]), int(row["age_from"]) // BAND_YEARS, RATE_TYPES.index(row["type"])
        counts[VARIANT_CLASSES.index(row["class"]), group, *place] += int(row["cancers"])
    # R337H was looked for mostly in children with adrenocortical tumours, unlike the other variants.
    counts[VARIANT_CLASSES.index("r337h"), OTHER_FIRST] = 0
    return _COUNT_WEIGHT * counts


def _sum(
    state: int, row: int, years: Iterable[int], weight: float = 1.0, sexes: Sequence[int] = (FEMALE, MALE)
) -> list[tuple[int, int, float]]:
    return [(state, cell_of(sex, row, year), weight) for year in years for sex in sexes]


def _from_fifty(state: int) -> list[tuple[int, int, float]]:
    """All rates from 50, weighted towards the younger ages, at which most of those carriers were followed."""
    return [entry for year in range(50, MAX_AGE) for entry in _sum(state, ANY_TYPE, [year], math.exp((50 - year) / 10))]


def _figures_on_rates() -> Iterator[_Figure]:
    for risk in first_cancer_risks():
        if risk.fitted:
            hazard = _sum(TABLE_OF[risk.variant_class], ANY_TYPE, range(risk.age), sexes=[SEXES.index(risk.sex)])
            yield _Figure(-math.log1p(-risk.risk), _HAZARD_ERROR, hazard, factors=[risk.shift_name])
    for row in _rows("second_breast.csv"):
        years = range(int(row["age_from"]), int(row["age_to"]))
        rate = -math.log1p(-float(row["risk"])) / int(row["years"]) if row["years"] else float(row["risk"])
        mean = _sum(TYPICAL, BREAST, years, _ONE_BREAST_LEFT / len(years), [FEMALE])
        yield _Figure(rate, _SECOND_BREAST_ERROR, mean, factors=["after_cancer", "after_breast"])
    # Muntnich 2025: the cumulative rate to 50 with a variant of reduced penetrance, over that with a typical one.
    yield _Figure(0.38, 0.35, _sum(REDUCED, ANY_TYPE, range(50)), _sum(TYPICAL, ANY_TYPE, range(50)))
    # Custodio 2013: adrenocortical tumours by the age of 5, in newborns found to carry R337H.
    yield _Figure(11 / 461, 0.36, _sum(R337H, RATE_TYPES.index("adrenocortical"), range(5), weight=0.5))
    # De Andrade 2021: older carriers' rates over the population's. Most of them had had a cancer.
    yield _Figure(10.3, 0.25, _from_fifty(TYPICAL), _from_fifty(NONCARRIER), ["after_cancer"])


def _odds_of_carriers(series: CaseSeries, factors: Sequence[str] = ()) -> _Figure:
    row = ANY_TYPE if series.type == "any" else RATE_TYPES.index(series.type)
    years, others = range(series.age_from, series.age_to), series.patients - series.carriers
    sexes = [SEXES.index(series.sex)] if series.sex else [FEMALE, MALE]
    states = [R337H] if series.variant_class == "r337h" else [TYPICAL, REDUCED]
    carriers = [entry for state in states for entry in _sum(state, row, years, sexes=sexes)]
    error = math.sqrt(1 / series.carriers + 1 / others + _SERIES_ERROR**2)
    return _Figure(series.carriers / others, error, carriers, _sum(NONCARRIER, row, years, sexes=sexes), factors)


def _figures_on_first_cancers() -> Iterator[_Figure]:
    yield from (_odds_of_carriers(series) for series in case_series() if series.fitted)
    for row in _rows("subtype_series.csv"):
        yield _odds_of_carriers(_series(row), [f"subtype_{row['subtype']}"])


def _as_arrays(figures: Sequence[_Figure]) -> Figures:
    sums = [entries for figure in figures for entries in (figure.upper, figure.lower)]
    entries = np.array([entry for one in sums for entry in one])
    return Figures(
        observed=np.log([figure.value for figure in figures]),
        errors=np.array([figure.error for figure in figures]),
        loadings=np.array([[name in figure.factors for name in all_names()] for figure in figures], dtype=float),
        starts=as_indices(list(accumulate(map(len, sums), initial=0))),
        entries=as_indices(entries[:, :2], 2),
        weights=entries[:, 2].copy(),
    )


def _surviving(rates: Floats) -> Floats:
    return np.exp(rates / 2 - np.cumsum(rates, axis=-1))


@cache
def published_evidence() -> Evidence:
    return Evidence(
        counts=_counts(),
        on_rates=_as_arrays(list(_figures_on_rates())),
        on_first_cancers=_as_arrays(list(_figures_on_first_cancers())),
        alive=_surviving(mortality()),
        noncarriers_at_risk=_surviving(mortality() + incidence("us").sum(axis=1)),
    )
