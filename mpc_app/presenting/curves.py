"""Risks by age, as curves for a chart, as a table and as a CSV file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from mpc_app.presenting import wording
from mpc_app.presenting.headline import NONCARRIER, beside
from mpc_app.presenting.papers_figure import PAPER, has_papers_figure, papers_model, under_papers_model
from mpc_app.presenting.tables import Table
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.lab import VariantClass
from mpc_core.cohort.people import Sex
from mpc_core.counseling.assessment import Assessment
from mpc_core.estimates import Curve
from mpc_core.io.spreadsheets import csv_bytes
from mpc_core.models.interface import Model
from mpc_core.support.arrays import Floats
from mpc_core.validation.published_figures import SEER_SOURCE, seer_curve

_WITHOUT_DEATH = "As in published curves, death from other causes is left out."
_NOT_BREAST = "The first cancer is taken not to have been a breast cancer."


@dataclass(frozen=True)
class Curves:
    """The chance of one `event`. `papers` is the curve of Shin 2018, and `population` has the ages of `estimated`.

    With `since`, a chart and a table count years from that age instead of giving ages.
    """

    model: Model
    event: str
    estimated: Mapping[str, Curve]
    population: Mapping[str, Floats] = field(default_factory=dict)
    papers: Mapping[str, Curve] = field(default_factory=dict)
    since: float | None = None
    note: str = ""

    @property
    def ages(self) -> Floats:
        return next(iter(self.estimated.values())).ages

    @property
    def title(self) -> str:
        return f"The chance of {self.event}"

    @property
    def axis(self) -> str:
        return "Age" if self.since is None else "Years since the first cancer"

    @property
    def notes(self) -> str:
        notes = ["Shading is the 95% interval.", self.note]
        if self.papers:
            notes.append(
                f"{PAPER} is the published model. It treats all variants alike, and ignores other causes of death."
            )
        if self.population:
            notes.append(f"The US curve ignores other causes of death. It comes from {SEER_SOURCE}.")
        return " ".join(filter(None, notes))

    def with_population(self, sex: Sex) -> "Curves":
        return replace(self, population={f"US {wording.SEXES[sex]} (SEER)": seer_curve(sex, self.ages[0], self.ages)})


def from_today(assessment: Assessment, with_paper: bool = False) -> Curves | None:
    """The person's next cancer, with a curve for each of `beside`. None where there is no risk."""
    estimated = {name: curve for name, one in beside(assessment).items() if (curve := one.curve)}
    if not estimated:
        return None
    theirs = under_papers_model(assessment) if with_paper else None
    papers = {theirs.label: curve} if theirs and (curve := theirs.own.curve) else {}
    event = f"{wording.next_cancer(assessment.earlier_cancers)} after age {age_in_words(assessment.age or 0)}"
    return Curves(assessment.model, event, estimated, papers=papers)


def paper_has_curve(model: Model, first_cancer_age: float | None) -> bool:
    return has_papers_figure(model) and (first_cancer_age or 0) < papers_model().spec.max_age


@lru_cache(maxsize=32)
def penetrance(
    model: Model,
    sex: Sex,
    variant_class: VariantClass = "typical",
    first_cancer_age: float | None = None,
    with_paper: bool = False,
) -> Curves:
    """For carriers and non-carriers of one sex: a first cancer from birth, or a second from the age at the first."""
    carriers: dict[str, VariantClass] = {"Carriers": "typical"}
    if variant_class != "typical":
        carriers = {"Carriers of this variant": variant_class, "Carriers of a typical variant": "typical"}
    estimated = {label: model.penetrance(sex, state, first_cancer_age) for label, state in carriers.items()}
    estimated[NONCARRIER] = model.penetrance(sex, "noncarrier", first_cancer_age)
    papers = {}
    if with_paper and paper_has_curve(model, first_cancer_age):
        papers[f"{PAPER}, carriers"] = papers_model().penetrance(sex, "carrier", first_cancer_age)
    event = f"a first cancer in {wording.SEXES[sex]}, from birth"
    if first_cancer_age is not None:
        event = f"a second cancer in {wording.SEXES[sex]}, after a first at {age_in_words(first_cancer_age)}"
    depends_on_type = first_cancer_age is not None and sex == "female" and model.scope.classes
    note = f"{_WITHOUT_DEATH} {_NOT_BREAST}" if depends_on_type else _WITHOUT_DEATH
    return Curves(model, event, estimated, papers=papers, since=first_cancer_age, note=note)


def _table_ages(curves: Curves) -> list[float]:
    """Round ages or round years since the start, closer together over a short span, and each curve's last."""
    start, ends = float(curves.ages[0]), {float(curve.ages[-1]) for curve in curves.estimated.values()}
    span = max(ends) - start
    step = 10 if span > 30 else 5 if span > 10 else 1
    origin = start % 1 if curves.since is None else curves.since
    round_ages = (origin + years for years in range(step, int(max(ends)) + 1, step))
    return sorted({round(age, 6) for age in (*round_ages, *ends) if start < age <= max(ends)})


def _places(ages: Floats) -> dict[float, int]:
    return {age: place for place, age in enumerate(ages.round(6).tolist())}


def curves_table(curves: Curves) -> Table:
    """A row for each age. A curve that ends earlier than the others has dashes."""
    ages = _table_ages(curves)
    columns = {}
    for name, curve in {**curves.estimated, **curves.papers}.items():
        at = _places(curve.ages)
        columns[name] = [wording.percent_with_range(curve.at(at[age])) if age in at else "–" for age in ages]
    at = _places(curves.ages)
    for name, risks in curves.population.items():
        columns[name] = [wording.percent(risks[at[age]]) if age in at else "–" for age in ages]
    labels = [f"{round(age - (curves.since or 0), 1):g}" for age in ages]
    rows = [list(row) for row in zip(labels, *columns.values(), strict=True)]
    return Table(curves.title, ["By age" if curves.since is None else curves.axis, *columns], rows)


def curves_csv(curves: Curves) -> bytes:
    """Every age. Each row names its source, so that no copy parts a number from it."""
    rows: list[list[Any]] = []
    for model, named in ((curves.model, curves.estimated), (papers_model(), curves.papers)):
        source = " ".join([f"MPC model {model.name}.", model.info.provenance, *model.warnings])
        for name, curve in named.items():
            rows += [[name, curves.event, *numbers, source] for numbers in np.transpose(curve).round(6).tolist()]
    ages = curves.ages.round(6).tolist()
    for name, risks in curves.population.items():
        pairs = zip(ages, risks.round(6).tolist(), strict=True)
        rows += [[name, f"any cancer after age {ages[0]:g}", age, risk, None, None, SEER_SOURCE] for age, risk in pairs]
    return csv_bytes(["curve", "risk_of", "by_age", "median", "lower", "upper", "source"], rows)
