"""The priors and the likelihood of the published evidence in plain Python, written as the formulas are."""

import csv
import math
from collections import Counter
from itertools import product

import numpy as np
from scipy import stats

from mpc_core.cohort.people import SEXES
from mpc_core.models.by_type.evidence import DATA
from mpc_core.population.registry import RATE_TYPES, incidence, mortality

KNOTS = (0, 4, 8, 14, 20, 27, 35, 45, 60, 75)
STATES = ("noncarrier", "typical", "reduced", "r337h")
AGES = np.arange(90) + 0.5


def yearly_rates(point, state, sex, population="us", types=RATE_TYPES):
    """[type, year of age], before any cancer."""
    table = np.zeros((len(RATE_TYPES), 90))
    for cancer in types:
        rates = incidence(population)[SEXES.index(sex), RATE_TYPES.index(cancer)].copy()
        if cancer == "adrenocortical":
            rates[:20] *= math.exp(point.get("registry_adrenocortical_under20", 0))
            rates[20:] *= math.exp(point.get("registry_adrenocortical_over20", 0))
        if cancer == "choroid_plexus":
            rates *= math.exp(point.get("registry_choroid_plexus", 0))
        if state != "noncarrier" and (sex, cancer) not in (("male", "breast"), ("female", "prostate")):
            curve = np.interp(AGES, KNOTS, [point[f"{cancer}_age{age}"] for age in KNOTS]) + point.get("cohort", 0)
            curve += (1 if sex == "male" else -1) * point.get(f"{cancer}_male", 0) / 2
            if state != "typical":
                young = 0 if cancer in ("adrenocortical", "choroid_plexus") else np.clip((27 - AGES) / 13, 0, 1)
                curve += point[f"{state}_level"] + point[f"{state}_tilt_{cancer}"] + point[f"{state}_child"] * young
            rates += np.exp(curve)
        table[RATE_TYPES.index(cancer)] = rates
    return table


def _rows(file):
    with (DATA / file).open(encoding="utf-8") as text:
        return [row for row in csv.DictReader(text) if row.get("use") != "check"]


def log_prior(point):
    by_start = {
        **{"later_": (0, 0.4), "other_first_": (0, 1), "slope_": (0, 1), "shift_": (0, 0.25), "registry_": (0, 0.5)},
        **{"after_cancer": (0.25, 0.25), "after_breast": (0, 0.5), "subtype_": (0, 2), "reported_": (0, 0.7)},
        **{"births_typical": (-math.log(8000), 0.5), "births_reduced": (-math.log(8000), 0.7), "cohort": (0, 0.5)},
    }
    for milder in STATES[2:]:
        by_start |= {f"{milder}_level": (-1, 1), f"{milder}_tilt": (0, 0.7), f"{milder}_child": (-0.5, 0.7)}
    total = sum(
        stats.norm.logpdf(point[name], *prior)
        for start, prior in by_start.items()
        for name in point
        if name.startswith(start)
    )
    for cancer in RATE_TYPES:
        curve = [point[f"{cancer}_age{age}"] for age in KNOTS]
        total += stats.norm.logpdf(np.mean(curve), -7, 3) + stats.norm.logpdf(np.diff(curve), 0, 1.2).sum()
        total += stats.norm.logpdf(point.get(f"{cancer}_male", 0), 0, 0.4)
    return total


class PlainEvidence:
    def __init__(self, point):
        self.point = point = {**point, "cohort": 0}
        self.rates = {(state, sex): yearly_rates(point, state, sex) for state, sex in product(STATES, SEXES)}
        births = {state: math.exp(point[f"births_{state}"]) for state in ("typical", "reduced")}
        births |= {"noncarrier": 1, "r337h": 461 / 171_649}
        self.firsts = {}
        for (state, sex), rates in self.rates.items():
            cancers = incidence("us")[SEXES.index(sex)] if state == "noncarrier" else rates
            leaving = mortality()[SEXES.index(sex)] + cancers.sum(axis=0)
            self.firsts[state, sex] = births[state] * rates * np.exp(leaving / 2 - leaving.cumsum())

    def _selection(self, group):
        return np.exp([self.point.get(f"{group}_{cancer}", 0) for cancer in RATE_TYPES])

    def _counts(self):
        total, by_class = 0.0, Counter()
        for row in _rows("carrier_cancers.csv"):
            state, sex, age, count = row["class"], row["sex"], int(row["age_from"]), int(row["cancers"]) / 2
            group = "later" if row["order"] == "later" else None if row["who"] == "relative" else "other_first"
            if group == "other_first":
                if state == "r337h":
                    continue
                by_class[state, sex, age] += count
            weights = self.rates[state, sex][:, age : age + 5].sum(axis=1) * self._selection(group)
            total += count * math.log(weights[RATE_TYPES.index(row["type"])] / weights.sum())
            if group is None:
                cancer_free = np.exp(-np.append(0, self.rates[state, sex].sum(axis=0).cumsum())[::5])
                by_band = -np.diff(cancer_free) * np.exp(self.point[f"slope_{sex}"] * np.arange(2.5, 90, 5) / 50)
                total += count * math.log(by_band[age // 5] / by_band.sum())
        for (state, sex, age), count in by_class.items():
            weights = {
                one: self._selection("other_first") @ self.firsts[one, sex][:, age : age + 5].sum(axis=1)
                for one in ("typical", "reduced")
            }
            weights["reduced"] *= math.exp(self.point["reported_reduced"])
            total += count * math.log(weights[state] / sum(weights.values()))
        return total

    def _series(self, row):
        def first_cancers(state):
            table = sum(self.firsts[state, sex] for sex in SEXES if row.get("sex") in (None, "", sex))
            by_year = table.sum(axis=0) if row["type"] == "any" else table[RATE_TYPES.index(row["type"])]
            return by_year[int(row["age_from"]) : int(row["age_to"])].sum()

        states = ["r337h"] if row.get("class") == "r337h" else ["typical", "reduced"]
        odds = sum(map(first_cancers, states)) / first_cancers("noncarrier")
        odds *= math.exp(self.point[f"subtype_{row['subtype']}"]) if "subtype" in row else 1
        carriers, others = int(row["carriers"]), int(row["patients"]) - int(row["carriers"])
        return carriers / others, odds, math.sqrt(1 / carriers + 1 / others + 0.3**2)

    def _figures(self):
        """The published value, the model's, and the error of its log."""
        point = self.point
        both = {state: sum(self.rates[state, sex] for sex in SEXES) for state in STATES}
        for row in _rows("first_cancer.csv"):
            shift = point[f"shift_{row['study'].lower().replace(' ', '_')}_{row['sex']}"]
            hazard = self.rates[row["class"], row["sex"]][:, : int(row["age"])].sum()
            yield -math.log(1 - float(row["risk"])), hazard * math.exp(shift), 0.2
        yield from map(self._series, [*_rows("case_series.csv"), *_rows("subtype_series.csv")])
        yield 0.38, both["reduced"][:, :50].sum() / both["typical"][:, :50].sum(), 0.35
        yield 11 / 461, both["r337h"][RATE_TYPES.index("adrenocortical"), :5].sum() / 2, 0.36
        older = {state: both[state][:, 50:].sum(axis=0) @ np.exp(-np.arange(40) / 10) for state in STATES}
        yield 10.3, math.exp(point["after_cancer"]) * older["typical"] / older["noncarrier"], 0.25
        breast = self.rates["typical", "female"][RATE_TYPES.index("breast")]
        other_breast = 0.55 * math.exp(point["after_cancer"] + point["after_breast"]) * breast
        yield 0.0703, other_breast[32:42].mean(), 0.5
        yield -math.log(1 - 0.253) / 5, other_breast[37:42].mean(), 0.5
        yield -math.log(1 - 0.179) / 10, other_breast[40:50].mean(), 0.5

    def loglik(self):
        """Up to a constant."""
        seen, modelled, errors = np.array(list(self._figures())).T
        return self._counts() + stats.norm.logpdf(np.log(seen), np.log(modelled), errors).sum()
