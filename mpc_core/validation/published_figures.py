"""What others found in real people. Nothing here is computed from a model."""

import csv
import re
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from mpc_core.cohort.people import CancerType, Sex
from mpc_core.support.arrays import Floats
from mpc_core.support.resources import DATA

SEER_SOURCE = "US National Cancer Institute, SEER 21, 2014-2018, all sites and races; not limited to first cancers"
WU_SOURCE = (
    "Wu et al. 2010, Hum Genet 127:349, as tabulated in LFSPRO; its six families are among the published model's"
)
MAI_SOURCE = "Mai et al. 2016, Cancer 122:3673, 286 carriers"

WU = {
    "female": {20: 0.189, 30: 0.375, 40: 0.664, 50: 0.895, 60: 0.981, 70: 1.0},
    "male": {20: 0.085, 30: 0.181, 40: 0.371, 50: 0.618, 60: 0.823, 70: 0.979},
}
MAI_MEDIAN_AGES: dict[Sex, int] = {"female": 31, "male": 46}
MAI_BY_TYPE: dict[tuple[Sex, CancerType], float] = {
    ("female", "breast"): 0.54,
    ("female", "soft_tissue_sarcoma"): 0.15,
    ("female", "brain"): 0.06,
    ("female", "osteosarcoma"): 0.05,
    ("male", "soft_tissue_sarcoma"): 0.22,
    ("male", "brain"): 0.19,
    ("male", "osteosarcoma"): 0.11,
}
MAI_SECOND_CANCER = 0.49
CUSTODIO_ADRENOCORTICAL = (11, 461)
"""Children with an adrenocortical carcinoma, among those found to carry R337H by screening at birth."""
MUNTNICH_RATE_RATIO = 0.38
CARRIERS_AMONG_CRITERIA = {"classic": (0.53, 0.73), "chompret": (0.14, 0.21)}
"""The lowest and highest share of carriers that is quoted for families that meet the criteria."""
CRITERIA_SOURCES = {"classic": "source not traced", "chompret": "21% from Ruijs 2010; source of 14% not traced"}


@cache
def _seer_bands(sex: Sex) -> tuple[Floats, Floats, Floats]:
    """Each age band's start, width and yearly rate."""
    with (DATA / "seer_incidence.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["sex"].lower() == sex]
    starts = np.array([float(re.split("[<+-]", row["age_group"])[0] or 0) for row in rows])
    return starts, np.diff(starts, append=np.inf), np.array([float(row["rate_per_100000"]) / 1e5 for row in rows])


def seer_curve(sex: Sex, start_age: float, end_ages: ArrayLike) -> Floats:
    """The US population's chance of a cancer between `start_age` and each end age, other deaths ignored."""
    starts, widths, rates = _seer_bands(sex)

    def hazard_by(ages: ArrayLike) -> Floats:
        return (np.clip(np.asarray(ages, dtype=float)[..., None] - starts, 0, widths) * rates).sum(axis=-1)

    return -np.expm1(-np.maximum(hazard_by(end_ages) - hazard_by(start_age), 0))
