"""The registry's rates for each year of age, per person and year. `data/SOURCES.md` credits the tables."""

import csv
from functools import cache
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from mpc_core.cohort.people import SEXES
from mpc_core.support.arrays import Floats

Population = Literal["us", "england"]
RateType = Literal[
    "breast",
    "soft_tissue_sarcoma",
    "osteosarcoma",
    "brain",
    "choroid_plexus",
    "adrenocortical",
    "leukemia",
    "lung",
    "colorectal",
    "prostate",
    "other",
]

POPULATIONS: dict[Population, str] = {"us": "the US", "england": "England"}
RATE_TYPES: tuple[RateType, ...] = get_args(RateType)
MAX_AGE = 90
MID_YEARS = np.arange(MAX_AGE) + 0.5

_DATA = Path(__file__).parent / "data"
_PER_PERSON = 1e-5
_HALF_A_BAND = 2.5
# A band with no case is not a band with no risk, and its rate needs a logarithm.
_LEAST_RATE = 1e-8
_SAME_SITE: tuple[RateType, ...] = ("breast", "brain", "leukemia", "lung", "colorectal", "prostate")
# The registry has sites and no histology. These three are rough values, as (ages, values).
_OSTEOSARCOMA_SHARE_OF_BONE = ((20, 40), (0.55, 0.25))
_ADRENOCORTICAL_PER_MILLION = ((2.5, 7.5, 17.5, 55), (0.3, 0.1, 0.2, 1.7))
_CHOROID_PLEXUS_PER_MILLION = ((2.5, 7.5, 20), (0.6, 0.06, 0.02))


def _rows(file: str) -> list[dict[str, str]]:
    with (_DATA / file).open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def _by_year(bands: list[dict[str, str]], site: str) -> Floats:
    """Interpolated on the log scale between the middles of the bands."""
    middles = [float(band["age_from"]) + _HALF_A_BAND for band in bands]
    rates = np.maximum([float(band[site]) * _PER_PERSON for band in bands], _LEAST_RATE)
    return np.exp(np.interp(MID_YEARS, middles, np.log(rates)))


def _by_type(bands: list[dict[str, str]], sex: str) -> list[Floats]:
    rates = {name: _by_year(bands, name) for name in _SAME_SITE}
    rates["soft_tissue_sarcoma"] = _by_year(bands, "soft_tissue")
    rates["osteosarcoma"] = _by_year(bands, "bone") * np.interp(MID_YEARS, *_OSTEOSARCOMA_SHARE_OF_BONE)
    rates["adrenocortical"] = 1e-6 * np.interp(MID_YEARS, *_ADRENOCORTICAL_PER_MILLION)
    rates["choroid_plexus"] = 1e-6 * np.interp(MID_YEARS, *_CHOROID_PLEXUS_PER_MILLION)
    if sex == "female":
        rates["prostate"] = np.zeros(MAX_AGE)
    rates["other"] = _by_year(bands, "all_but_skin") - sum(rates.values())
    return [rates[name] for name in RATE_TYPES]


@cache
def incidence(population: Population) -> Floats:
    """[sex, type, year of age], in the order of `SEXES` and `RATE_TYPES`."""
    rows = [row for row in _rows("incidence.csv") if row["population"].lower() == population]
    table = np.array([_by_type([row for row in rows if row["sex"] == sex], sex) for sex in SEXES])
    table.flags.writeable = False
    return table


@cache
def mortality() -> Floats:
    """Deaths from causes other than cancer, as [sex, year of age]. It is the US's, whatever the population."""
    rates = {(row["sex"], int(row["age"])): float(row["deaths_not_from_cancer"]) for row in _rows("mortality.csv")}
    table = _PER_PERSON * np.array([[rates[sex, age] for age in range(MAX_AGE)] for sex in SEXES])
    table.flags.writeable = False
    return table
