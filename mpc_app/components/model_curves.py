"""A model's penetrance, its baseline and its curves for each type, each with its numbers."""

from typing import Any

import numpy as np
from dash import html

from mpc_app.components.blocks import card, chart, chart_with_numbers, disclosure, hint, table, two_columns
from mpc_app.figures import theme
from mpc_app.figures.diagnostics import baseline_figure, overlay_figure
from mpc_app.presenting import wording
from mpc_app.presenting.curves import Curves, curves_table
from mpc_app.presenting.tables import TYPE_LABELS, Table
from mpc_core.cohort.people import Cancer, Genotype, Person, Sex
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model
from mpc_core.validation.changes import BY_AGE, SEXES, Change, changes_between, first_cancer_by_type

_FIRST_CANCER_AGE = 20.0
_AFTER_ONE_CANCER = Person("", sex="female", age=_FIRST_CANCER_AGE, cancers=(Cancer(age=_FIRST_CANCER_AGE),))
_GENOTYPES: dict[Genotype, str] = {"carrier": "Carriers", "noncarrier": "Non-carriers"}
_MOST_NAMED = 4
TypeCurves = dict[str, dict[Sex, dict[str, Curve]]]
"""By the label of the model, then sex, then type."""


def _by_decade(curve: Curve) -> dict[float, Estimate]:
    rows = np.transpose(curve).tolist()
    return {age: Estimate(*values) for age, *values in rows[1:] if age % 10 == 0 or age == rows[-1][0]}


def _penetrance(models: list[Model], sex: Sex, first_cancer_age: float | None) -> html.Div:
    curves = [
        {
            label + ("" if model is models[0] else f" ({model.name})"): model.penetrance(
                sex, genotype, first_cancer_age
            )
            for genotype, label in _GENOTYPES.items()
        }
        for model in models
    ]
    event = f"second cancer after a first at {first_cancer_age:g}" if first_cancer_age else "first cancer"
    title = f"{wording.SEXES[sex].capitalize()}: {event}"
    numbers = curves_table(Curves(models[0], event, {name: curve for named in curves for name, curve in named.items()}))
    simulated = any(model.info.simulated for model in models)
    return chart_with_numbers(
        title, overlay_figure(curves, "Risk by this age", simulated), numbers._replace(title=title)
    )


def penetrance_card(model: Model, beside: Model | None) -> html.Section:
    models = [model] if beside is None or beside is model else [model, beside]
    charts = [_penetrance(models, sex, None) for sex in SEXES]
    covering = [each for each in models if not each.scope.why_no_risk(_AFTER_ONE_CANCER)]
    if model in covering:
        charts += [_penetrance(covering, sex, _FIRST_CANCER_AGE) for sex in SEXES]
    against = f" Blue is this model; orange is “{models[1].name}”." if len(models) > 1 else ""
    whose = " The carriers have a typical variant." if model.scope.classes else ""
    meaning = f"Each curve is the risk of any cancer if nobody died of other causes, with its 95% band.{whose}{against}"
    return card("Penetrance", hint(meaning), two_columns(charts))


def baseline_card(model: Model) -> html.Section | None:
    if (yearly := model.description.baseline) is None:
        return None
    curve = Curve(yearly.ages, *(100_000 * rates for rates in yearly[1:]))
    rows: list[list[Any]] = [
        [f"{age:g}", f"{rate.median:,.1f}", f"{rate.lower:,.1f} to {rate.upper:,.1f}"]
        for age, rate in _by_decade(curve).items()
    ]
    return card(
        "Baseline",
        hint("This is the cancer rate of a woman who is not a carrier and has had no cancer."),
        chart(baseline_figure(curve, model.info.simulated), "The baseline rate by age. The numbers follow."),
        disclosure("The numbers", table(["Age", "Per 100,000 a year", "95% interval"], rows, "Baseline rate")),
    )


def _type_chart(name: str, curves: TypeCurves, simulated: bool) -> html.Div:
    traces, rows = [], []
    for place, (label, by_sex) in enumerate(curves.items()):
        for number, sex in enumerate(SEXES):
            if curve := by_sex[sex].get(name):
                title = f"{label} {wording.SEXES[sex]}".strip().capitalize()
                traces += theme.banded(curve, title, theme.COLORS[number], theme.DASHES[2 * place + number])
                rows.append([title, *(wording.percent_with_range(curve.at(age)) for age in (20, 40, BY_AGE))])
    label = TYPE_LABELS.get(name, name)
    numbers = Table(label, ["Carriers", "By 20", "By 40", f"By {BY_AGE}"], rows)
    return chart_with_numbers(label, theme.risk_figure(traces, "Risk by this age", simulated=simulated), numbers)


def _in_words(change: Change) -> str:
    before, after = wording.percent_with_range(change.before), wording.percent_with_range(change.after)
    direction = "up" if change.shift > 0 else "down"
    return f"{TYPE_LABELS[change.type]}, in {wording.SEXES[change.sex]}: {direction} from {before} to {after}."


def what_changed(before: Model, after: Model) -> list[Any]:
    notable = [change for change in changes_between(before, after) if change.is_notable]
    if not notable:
        return [html.P(f"These families hardly changed a carrier's risk of any type of cancer by age {BY_AGE}.")]
    others = len(notable) - _MOST_NAMED
    return [
        html.P(f"These are the largest changes in a carrier's risk by age {BY_AGE}.", className="mb-1"),
        html.Ul([html.Li(_in_words(change)) for change in notable[:_MOST_NAMED]]),
        hint(f"{others} smaller changes show in the charts.") if others > 0 else None,
    ]


def by_type_card(model: Model) -> html.Section:
    name = model.description.updated_from
    before = load_model(name, population=model.scope.population) if name else None
    models = {"": model} if before is None else {"Updated:": model, "Before:": before}
    curves = {label: {sex: first_cancer_by_type(one, sex) for sex in SEXES} for label, one in models.items()}
    charts = [_type_chart(name, curves, model.info.simulated) for name in model.types]
    meaning = (
        f"Each curve is the chance that the first cancer of a carrier of a {'typical ' * bool(model.scope.classes)}"
        "variant is of this type, if nobody died of other causes. The bands are 95% intervals."
    )
    return card(
        "Each type" if before is None else "What the families changed",
        *([] if before is None else what_changed(before, model)),
        hint(meaning + ("" if before is None else " “Before” is the published evidence alone.")),
        two_columns(charts),
    )
