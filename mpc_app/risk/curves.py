"""The risk page's three charts, each as a figure, a table and a CSV file."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mpc_app.components.blocks import chart, disclosure, hint, table
from mpc_app.figures import theme
from mpc_app.presenting import wording
from mpc_app.risk.answer import compared
from mpc_core.arrays import Floats
from mpc_core.cohort.people import Genotype, Sex
from mpc_core.cohort.spreadsheets import csv_bytes
from mpc_core.counseling.assessment import assess
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile
from mpc_core.validation.outside import SEER_SOURCE, seer_curve

_SEXES: dict[Sex, str] = {"female": "women", "male": "men"}
_GENOTYPES: dict[Genotype, str] = {"carrier": "Carrier", "noncarrier": "Non-carrier"}


class Curves(NamedTuple):
    """`estimated` and `population` share their ages."""

    model: Model
    event: str
    estimated: dict[str, Curve]
    population: dict[str, Floats]

    @property
    def ages(self) -> Floats:
        return next(iter(self.estimated.values())).ages


def from_today(model: Model, profile: Profile, seer: bool) -> Curves:
    event = f"{wording.next_cancer(len(profile.cancer_ages))} after age {profile.age:g}"
    curves = Curves(model, event, {name: assess(model, one).curve for name, one in compared(profile).items()}, {})
    if seer:
        curves.population[f"US {_SEXES[profile.sex]} (SEER)"] = seer_curve(profile.sex, profile.age, curves.ages)
    return curves


@lru_cache(maxsize=32)
def penetrance(model: Model, first_cancer_age: float | None, seer: bool = False) -> Curves:
    estimated = {
        f"{result} {people}": model.penetrance(sex, genotype, first_cancer_age)
        for genotype, result in _GENOTYPES.items()
        for sex, people in _SEXES.items()
    }
    event = "a first cancer" if first_cancer_age is None else f"a second cancer after a first at {first_cancer_age:g}"
    curves = Curves(model, event, estimated, {})
    if seer:
        curves.population.update({f"US {name} (SEER)": seer_curve(sex, 0, curves.ages) for sex, name in _SEXES.items()})
    return curves


def _table(curves: Curves) -> Any:
    ages = curves.ages
    rows = [
        [
            f"{ages[at]:g}",
            *(wording.percent_with_range(Estimate(*np.array(curve)[1:, at])) for curve in curves.estimated.values()),
            *(wording.percent(risks[at]) for risks in curves.population.values()),
        ]
        for at in sorted({*range(10, len(ages), 10), len(ages) - 1})
    ]
    return table(["By age", *curves.estimated, *curves.population], rows, f"Risk of {curves.event}")


def curves_view(curves: Curves) -> list[Any]:
    styles = zip(curves.estimated.items(), theme.COLORS, theme.DASHES, strict=False)
    traces = [trace for (name, curve), color, dash in styles for trace in theme.banded(curve, name, color, dash)]
    for (name, risks), dash in zip(curves.population.items(), theme.DASHES[4:], strict=False):
        traces.append(theme.line(curves.ages, risks, name, theme.INK, dash))
    figure = theme.risk_figure(traces, "Risk by this age", simulated=curves.model.info.simulated)
    source = f" US population: {SEER_SOURCE}." if curves.population else ""
    return [
        chart(figure, f"Risk of {curves.event}, by age. The numbers follow."),
        hint(f"The chance of {curves.event}. Shading is the 95% interval.{source}"),
        disclosure("The numbers", _table(curves)),
    ]


def curves_csv(curves: Curves) -> bytes:
    model, ages = curves.model, curves.ages.round(6).tolist()
    source = " ".join([f"MPC model {model.name}.", model.info.provenance, *model.warnings])
    rows: list[list[Any]] = []
    for name, curve in curves.estimated.items():
        values = np.transpose(curve[1:]).round(6).tolist()
        rows += [[name, curves.event, age, *estimate, source] for age, estimate in zip(ages, values, strict=True)]
    for name, risks in curves.population.items():
        pairs = zip(ages, risks.round(6).tolist(), strict=True)
        rows += [[name, f"any cancer after age {ages[0]:g}", age, risk, None, None, SEER_SOURCE] for age, risk in pairs]
    return csv_bytes(["curve", "risk_of", "by_age", "median", "lower", "upper", "source"], rows)
