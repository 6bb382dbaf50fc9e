"""A model's first-cancer curves against estimates from other studies."""

import csv
import re
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Sex
from mpc_core.estimates import Curve
from mpc_core.models.interface import Model
from mpc_core.resources import DATA
from mpc_core.validation.stored import Result, rounded

SEER_SOURCE = "US National Cancer Institute, SEER 21, 2014-2018, all sites and races; not limited to first cancers"
WU_SOURCE = (
    "Wu et al. 2010, Hum Genet 127:349, as tabulated in LFSPRO; its six families are among the published model's"
)
MAI_SOURCE = "Mai et al. 2016, Cancer 122:3673, 286 carriers"

_WU = {
    "female": {20: 0.189, 30: 0.375, 40: 0.664, 50: 0.895, 60: 0.981, 70: 1.0},
    "male": {20: 0.085, 30: 0.181, 40: 0.371, 50: 0.618, 60: 0.823, 70: 0.979},
}
_MAI = {"female": {31: 0.5}, "male": {46: 0.5}}
_SEXES: tuple[Sex, ...] = ("female", "male")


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


def _against(curve: Curve, name: str, source: str, theirs: dict[int, float]) -> Result:
    """Their figures at the ages that the model covers, and on which side of them the model's whole band lies."""
    points = []
    for age, risk in theirs.items():
        if age <= curve.ages[-1]:
            median, lower, upper = (float(np.interp(age, curve.ages, values)) for values in curve[1:])
            side = "lower" if upper < risk else "higher" if lower > risk else "agrees"
            points.append({"age": age, "theirs": risk, "median": median, "lower": lower, "upper": upper, "side": side})
    return {"name": name, "source": source, "points": points}


def compare_with_outside(model: Model) -> Result:
    """Carriers against Wu 2010 and Mai 2016, and non-carriers against SEER, for each sex.

    >>> import mpc_core as mpc
    >>> [other["name"] for other in mpc.compare_with_outside(mpc.load_model())["panels"][0]["outside"]]
    ['Wu 2010', 'Mai 2016']
    """
    panels = []
    decades = list(range(10, 90, 10))
    for genotype in ("carrier", "noncarrier"):
        for sex in _SEXES:
            curve = model.penetrance(sex, genotype)
            if genotype == "carrier":
                others = [("Wu 2010", WU_SOURCE, _WU[sex]), ("Mai 2016", MAI_SOURCE, _MAI[sex])]
            else:
                others = [("SEER", SEER_SOURCE, dict(zip(decades, seer_curve(sex, 0, decades).tolist(), strict=True)))]
            panels.append(
                {
                    "sex": sex,
                    "genotype": genotype,
                    "curve": {name: rounded(values, 5) for name, values in curve._asdict().items()},
                    "outside": [_against(curve, *other) for other in others],
                }
            )
    return {"model": model.name, "simulated": model.info.simulated, "panels": panels, "warnings": model.warnings}
