"""The views of cross-validation and external validation."""

import uuid
from typing import Any

import dash_bootstrap_components as dbc
from dash import MATCH, ClientsideFunction, Input, Output, State, clientside_callback, dcc, html

from mpc_app.analyses import figures, published
from mpc_app.analyses import validation_text as text
from mpc_app.analyses.head_to_head_view import by_type_cards, head_to_head_card
from mpc_app.analyses.parts import cautions, drawn, two_columns
from mpc_app.analyses.tables import GROUPS, Result, with_interval
from mpc_app.components.blocks import card, chart, disclosure, field, hint, notice
from mpc_core.validation.results import Validation

_FIRST_THRESHOLDS = {"first": 0.02, "second": 0.1, "carrier": 0.2}
_FLATTERING = " Simulated families follow the model exactly, so their AUC can be far above a clinic's."
_QUESTIONS = {
    "first": "Does the five-year risk pick out who had a first cancer?",
    "second": "Among survivors, does it pick out who had a second?",
    "carrier": "With a person's own test hidden, but not their relatives', does it pick out the carriers?",
}


def _id(part: str, chart_key: Any) -> dict[str, Any]:
    return {"roc": part, "chart": chart_key}


clientside_callback(
    ClientsideFunction("validation", "moveThreshold"),
    Output(_id("reading", MATCH), "children"),
    Output(_id("figure", MATCH), "figure"),
    Input(_id("threshold", MATCH), "value"),
    State(_id("thresholds", MATCH), "data"),
    State(_id("figure", MATCH), "figure"),
    prevent_initial_call=True,
)


def _roc_with_threshold(found: Result, outcome: str, simulated: bool) -> list[Any]:
    key, title, sentences = uuid.uuid4().hex, text.OUTCOMES[outcome], text.threshold_sentences(found, outcome)
    chosen = found["thresholds"]["threshold"].index(_FIRST_THRESHOLDS[outcome])
    slider = dbc.Input(id=_id("threshold", key), type="range", min=0, max=len(sentences) - 1, step=1, value=chosen)
    cases, controls = text.CASES_AND_CONTROLS[outcome]
    return [
        html.P(
            [html.Strong(f"AUC {with_interval(found, 'auc')}"), html.Small(", simulated" * simulated)], className="auc"
        ),
        hint(f"From {found['cases']:,} {cases} and {found['controls']:,} {controls}."),
        chart(figures.roc_figure(found, chosen, simulated), f"ROC curve: {title}.", id=_id("figure", key)),
        field(f"Threshold ({title.lower()})", slider),
        html.P(sentences[chosen], id=_id("reading", key), role="status", className="threshold-reading"),
        dcc.Store(id=_id("thresholds", key), data={**found["thresholds"], "sentences": sentences}),
        disclosure("The numbers", drawn(text.threshold_table(found, title))),
    ]


def _outcome(result: Result, outcome: str) -> html.Div:
    found = result[outcome]
    parts: list[Any] = [html.H3(text.OUTCOMES[outcome]), html.P(_QUESTIONS[outcome], className="hint question")]
    if found["auc"] is None:
        parts.append(notice(str(found["reason"])))
    else:
        parts += _roc_with_threshold(found, outcome, result["simulated"])
    if outcome == "carrier":
        parts.append(html.P(text.observed_and_expected(found["calibration"], "Carriers"), className="small"))
    cited = notice([html.Strong("Published, on real patients. "), published.ON_PATIENTS[outcome]])
    return html.Div([*parts, cited], className=f"outcome outcome-{outcome}")


def _discrimination(result: Result, title: str, *opening: Any) -> html.Section:
    return card(
        title,
        *opening,
        html.P(text.method(result)),
        html.P(
            "The AUC is the chance that the model gave the higher number to someone who had the outcome than to "
            "someone who did not: 0.5 is a coin toss, and 1 is perfect. The range after it is a 95% interval."
            + _FLATTERING
            * result["simulated"]
        ),
        html.Div([_outcome(result, outcome) for outcome in text.OUTCOMES], className="outcomes"),
        hint(
            "Only tested relatives are scored, and no probands. Each risk is for the five years up to the diagnosis or "
            f"the last contact. {' '.join(text.left_out(result))}"
        ),
    )


def _calibration(result: Result, title: str) -> html.Section:
    rows, charts = result["calibration"], []
    for genotype in ("carrier", "noncarrier"):
        own = [row for row in rows if row["genotype"] == genotype]
        figure = figures.calibration_figure(own, result["simulated"])
        description = f"{GROUPS[genotype]}: observed over expected cancers. The table has the numbers."
        shown = chart(figure, description) if own[0]["ratio"] is not None else hint("None in these families.")
        summary = html.P(text.observed_and_expected(own[0], "Cancers"), className="small mb-1")
        charts.append(html.Div([html.H3(GROUPS[genotype]), summary, shown]))
    return card(
        title,
        html.P(
            "Did relatives have as many cancers as the model expected? A ratio of 1 means that they did. Above 1 the "
            "model's risks are too low, and below 1 too high. Each line is a 95% interval; a point without one rests "
            "on too few families to trust."
        ),
        two_columns(charts),
        disclosure("The numbers", drawn(text.calibration_table(result))),
        hint(
            "This counts all follow-up of all relatives. An untested person is shared between carriers and "
            "non-carriers by their chance of being a carrier, so a count need not be whole. As that chance comes from "
            "the model, “tested only” is the harder test, though it runs high where a cancer prompts the test. "
            "All ratios run high where families were referred because several relatives had a cancer."
        ),
    )


def _cards(result: Validation, title: str, opening: list[html.Div]) -> list[html.Section]:
    comparison = []
    if "against" in result:
        comparison, title, opening = [head_to_head_card(result, *opening)], f"“{result['model']}” alone", []
    return [
        *comparison,
        _discrimination(result, f"{title}: telling people apart", *opening),
        _calibration(result, f"{title}: observed and expected cancers"),
        *by_type_cards(result),
    ]


def cross_validation_view(result: Validation) -> list[html.Section]:
    refitted = "the same form of model, fitted afresh to simulated families"
    return _cards(result, "Cross-validation", cautions(result, "cross-validated", refitted))


def external_validation_view(result: Validation) -> list[html.Section]:
    return _cards(result, "External validation", cautions(result))
