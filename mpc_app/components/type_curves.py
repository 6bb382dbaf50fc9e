"""A by-type model's curves for each type; beside those that it updated, if it is a refit."""

from typing import Any

from dash import html

from mpc_app.components.blocks import card, chart, disclosure, hint, table
from mpc_app.figures import theme
from mpc_app.presenting import wording
from mpc_app.presenting.tables import TYPE_LABELS
from mpc_core.cohort.people import SEXES, Sex
from mpc_core.estimates import Curve
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model
from mpc_core.validation.changes import BY_AGE, Change, changes_between, first_cancer_by_type

_PEOPLE: dict[Sex, str] = {"female": "women", "male": "men"}
_MOST_NAMED = 4
Curves = dict[str, dict[Sex, dict[str, Curve]]]
"""By the label of the model, then sex, then type."""


def _type_chart(name: str, curves: Curves, simulated: bool) -> html.Div:
    traces, rows = [], []
    for place, (label, by_sex) in enumerate(curves.items()):
        for number, sex in enumerate(SEXES):
            if curve := by_sex[sex].get(name):
                title = f"{label} {_PEOPLE[sex]}".strip().capitalize()
                traces += theme.banded(curve, title, theme.COLORS[number], theme.DASHES[2 * place + number])
                rows.append([title, *(wording.percent_with_range(curve.at(age)) for age in (20, 40, BY_AGE))])
    label = TYPE_LABELS.get(name, name)
    return html.Div(
        [
            html.H3(label),
            chart(theme.risk_figure(traces, "Risk by this age", simulated=simulated), f"{label}. The numbers follow."),
            disclosure("The numbers", table(["Carriers", "By 20", "By 40", f"By {BY_AGE}"], rows, label)),
        ]
    )


def _in_words(change: Change) -> str:
    before, after = wording.percent_with_range(change.before), wording.percent_with_range(change.after)
    direction = "up" if change.shift > 0 else "down"
    return f"{TYPE_LABELS[change.type]}, in {_PEOPLE[change.sex]}: {direction} from {before} to {after}."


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
        html.Div(charts, className="two-columns"),
    )
