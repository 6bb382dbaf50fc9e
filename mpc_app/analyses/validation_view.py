"""The views of cross-validation and external validation, for one model or for two head to head."""

import uuid
from typing import Any

import dash_bootstrap_components as dbc
from dash import MATCH, ClientsideFunction, Input, Output, State, clientside_callback, dcc, html
from dash.development.base_component import Component

from mpc_app.analyses import charts, head_to_head, landmark_text, published
from mpc_app.analyses import validation_text as text
from mpc_app.analyses.card_parts import cautions, titled
from mpc_app.analyses.text_tables import GROUPS, auc_text
from mpc_app.components.blocks import (
    ComponentId,
    bullets,
    card,
    chart,
    chart_with_numbers,
    disclosure,
    field,
    hint,
    notice,
    plain_table,
    two_columns,
)
from mpc_core.validation.results import Discrimination, LandmarkGroup, Landmarks, Outcome, Validation

CANCERS: dict[str, dict[str, LandmarkGroup]] = {
    "A first cancer": {"Everyone tested": "first", "Carriers": "carriers_first"},
    "A second or later cancer": {"Everyone tested": "later", "Carriers": "carriers_later"},
}
_HOW_TO_READ_BANDS = (
    "Each point holds the periods with a similar predicted risk, and lies on the dotted line if the risk was right. "
    "Its bar is a 95% interval. A point without a bar rests on too few cancers to trust."
)
_FIRST_THRESHOLDS = {"first": 0.02, "second": 0.1, "carrier": 0.2}
_WHAT_AN_AUC_IS = (
    "The AUC is the chance that the model gave the higher number to someone who had the outcome than to someone who "
    "did not: 0.5 is a coin toss, and 1 is perfect. The range after it is a 95% interval."
)
_FLATTERING = "Simulated families follow a model exactly, so their AUC can be far above a clinic's."
_WHO_IS_SCORED = "Only tested relatives are scored here, and no probands."
_WHAT_A_RATIO_IS = (
    "Did relatives have as many cancers as the model expected? A ratio of 1 means that they did. Above 1 the model's "
    "risks are too low, and below 1 too high. Each line is a 95% interval; a point without one rests on too few "
    "families to trust."
)
_WHO_IS_COUNTED = (
    "The whole follow-up of every relative is counted. An untested person counts partly as a carrier and "
    "partly as a non-carrier, according to their chance of being a carrier, so a count need not be a whole "
    "number. That chance comes from the model, so the row “Tested only” is the harder test, although its "
    "ratio is too high if people were tested because they had a cancer. Every ratio is too high if the "
    "families were referred because several relatives had a cancer."
)
_QUESTIONS = {
    "first": "Does the five-year risk pick out who had a first cancer?",
    "second": "Among survivors, does it pick out who had a second?",
    "carrier": "With a person's own test hidden, but not their relatives', does it pick out the carriers?",
}
_LONGEST_NAME = 18  # in a legend on a phone


def roc_chart(found: Landmarks, cancer: str, simulated: bool) -> html.Figure | html.Div:
    curves = {label: found["groups"][name] for label, name in CANCERS[cancer].items()}
    if all(scores["auc"] is None for scores in curves.values()):
        return notice(curves["Everyone tested"]["reason"])
    aucs = "; ".join(f"{label}, {landmark_text.score_text(scores, 'auc')}" for label, scores in curves.items())
    return chart(charts.curves_figure(curves, simulated), f"{cancer}: ROC curves. Their AUCs are: {aucs}.")


def _calibration_chart(found: Landmarks, cancer: str, simulated: bool) -> html.Div | None:
    bands = {label: found["groups"][name]["risk_bands"] for label, name in CANCERS[cancer].items()}
    if not any(bands.values()):
        return None
    figure, numbers = (
        charts.calibration_figure(bands, simulated),
        landmark_text.bands_table(found, *CANCERS[cancer].values()),
    )
    return chart_with_numbers(f"{cancer}: predicted and observed risk", figure, numbers)


def _landmark_parts(found: Landmarks, simulated: bool) -> list[html.P | html.Div | None]:
    curves = [html.Div([html.H3(f"{cancer}: ROC curves"), roc_chart(found, cancer, simulated)]) for cancer in CANCERS]
    plots = [plot for cancer in CANCERS if (plot := _calibration_chart(found, cancer, simulated))]
    return [
        html.P(landmark_text.who_was_scored(found)),
        html.Div(plain_table(landmark_text.scores_table(found)), className="landmark-scores"),
        hint(landmark_text.HOW_TO_READ),
        two_columns(curves),
        two_columns(plots),
        hint(_HOW_TO_READ_BANDS) if plots else None,
    ]


def _id(part: str, chart_key: object) -> ComponentId:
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


def _headline(found: Discrimination, outcome: Outcome, simulated: bool) -> list[html.P]:
    auc = [html.Strong(f"AUC {auc_text(found)}"), html.Small(", simulated" if simulated else "")]
    cases, controls = text.CASES_AND_CONTROLS[outcome]
    return [
        html.P(auc, className="auc"),
        hint(f"From {found['cases']:,} {cases} and {found['controls']:,} {controls}."),
    ]


def _roc_with_threshold(found: Discrimination, outcome: Outcome, simulated: bool) -> list[Component]:
    key = uuid.uuid4().hex  # a page may show several results
    title = text.OUTCOMES[outcome]
    sentences = text.threshold_sentences(found, outcome)
    chosen = found["thresholds"]["threshold"].index(_FIRST_THRESHOLDS[outcome])
    slider = dbc.Input(id=_id("threshold", key), type="range", min=0, max=len(sentences) - 1, step=1, value=chosen)
    return [
        chart(charts.threshold_figure(found, chosen, simulated), f"ROC curve: {title}.", id=_id("figure", key)),
        field(f"Threshold ({title.lower()})", slider),
        html.P(sentences[chosen], id=_id("reading", key), role="status", className="threshold-reading"),
        dcc.Store(id=_id("thresholds", key), data={**found["thresholds"], "sentences": sentences}),
        disclosure("The numbers", plain_table(text.threshold_table(found, title))),
    ]


def _outcome(result: Validation, outcome: Outcome) -> html.Div:
    found, simulated = result[outcome], result["simulated"]
    parts: list[Component] = [html.H3(text.OUTCOMES[outcome]), html.P(_QUESTIONS[outcome], className="hint question")]
    if found["auc"] is None:
        parts.append(notice(str(found["reason"])))
    else:
        parts += _headline(found, outcome, simulated)
        parts += _roc_with_threshold(found, outcome, simulated)
    if outcome == "carrier":
        parts.append(html.P(text.observed_and_expected(found["calibration"], "Carriers"), className="small"))
    parts.append(notice([html.Strong("The model of Shin 2018, on real patients. "), published.ON_PATIENTS[outcome]]))
    return html.Div(parts, className=f"outcome outcome-{outcome}")


def _roll_back(result: Validation, title: str, opening: list[Any]) -> html.Section:
    return card(
        f"{title}: the roll-back AUCs of Shin 2018, and the carrier probability",
        *opening,
        html.P(text.ROLL_BACK),
        html.P(f"{_WHAT_AN_AUC_IS} {_FLATTERING}" if result["simulated"] else _WHAT_AN_AUC_IS),
        html.Div([_outcome(result, outcome) for outcome in text.OUTCOMES], className="outcomes"),
        hint(" ".join([_WHO_IS_SCORED, *text.left_out(result)])),
    )


def _ratios_of(result: Validation, genotype: str) -> html.Div:
    rows = [row for row in result["calibration"] if row["genotype"] == genotype]
    overall = rows[0]
    heading = [
        html.H3(GROUPS[genotype]),
        html.P(text.observed_and_expected(overall, "Cancers"), className="small mb-1"),
    ]
    if overall["ratio"] is None:
        return html.Div([*heading, hint("None in these families.")])
    description = f"{GROUPS[genotype]}: observed over expected cancers. The table has the numbers."
    return html.Div([*heading, chart(charts.ratios_figure(rows, result["simulated"]), description)])


def _calibration(result: Validation, title: str) -> html.Section:
    return card(
        f"{title}: observed and expected cancers",
        html.P(_WHAT_A_RATIO_IS),
        two_columns([_ratios_of(result, "carrier"), _ratios_of(result, "noncarrier")]),
        disclosure("The numbers", plain_table(text.calibration_table(result))),
        hint(_WHO_IS_COUNTED),
    )


def _one_models_cards(result: Validation, title: str, opening: list[html.Div]) -> list[html.Section]:
    start = [*opening, html.P(text.method(result))]
    if "landmark" not in result:
        return [_roll_back(result, title, [*start, notice(text.NO_LANDMARKS)]), _calibration(result, title)]
    landmarks = card(f"{title}: five-year risks", *start, *_landmark_parts(result["landmark"], result["simulated"]))
    return [landmarks, _calibration(result, title), _roll_back(result, title, [])]


def validation_view(result: Validation) -> list[html.Section]:
    """Of a cross-validation or an external validation. The cautions head the first card."""
    if "against" in result:
        alone = _one_models_cards(result, f"“{result['model']}” alone", [])
        return [_head_to_head_card(result, *cautions(result)), *alone, *_by_type_cards(result)]
    title = "Cross-validation" if "folds" in result else "External validation"
    return [*_one_models_cards(result, title, cautions(result)), *_by_type_cards(result)]


def _both_roc_curves(result: Validation, cancer: str) -> html.Div | None:
    group = CANCERS[cancer]["Everyone tested"]
    if result["landmark"]["groups"][group]["auc"] is None:
        return None
    curves = {
        f"{place}. {model['model'][:_LONGEST_NAME]}": model["landmark"]["groups"][group]
        for place, model in enumerate(head_to_head.models_of(result), 1)
    }
    figure = charts.curves_figure(curves, result["simulated"])
    return html.Div([html.H3(cancer), chart(figure, f"{cancer}: both models' ROC curves. The table has the AUCs.")])


def _both_at_landmarks(result: Validation) -> list[html.P | html.Div | html.Details]:
    if "landmark" not in result:
        return []
    return [
        html.P(html.Strong(head_to_head.landmark_verdict(result))),
        two_columns([_both_roc_curves(result, cancer) for cancer in CANCERS]),
        disclosure(
            "The scores of both models",
            plain_table(head_to_head.landmark_table(result)),
            hint(landmark_text.HOW_TO_READ),
        ),
    ]


def _head_to_head_card(result: Validation, *opening: html.Div) -> html.Section:
    """For a result with two models."""
    verdicts = [f"{title}: {head_to_head.auc_verdict(result, key)}" for key, title in text.OUTCOMES.items()]
    return card(
        "Head to head" + ", on simulated families" * result["simulated"],
        *opening,
        html.P(head_to_head.introduction(result)),
        *_both_at_landmarks(result),
        html.H3("Observed against expected"),
        bullets(head_to_head.ratio_verdicts(result)),
        hint(head_to_head.HOW_TO_READ_RATIOS),
        disclosure("By sex, age and cancer number", plain_table(head_to_head.ratio_table(result))),
        disclosure(
            "The roll-back AUCs of Shin 2018, and the carrier probability",
            html.P(text.ROLL_BACK),
            plain_table(head_to_head.auc_table(result)),
            bullets(verdicts),
        ),
    )


def _by_type_cards(result: Validation) -> list[html.Section]:
    """Observed against expected by type, if a model has types."""
    if not head_to_head.typed_models(result):
        return []
    tables = (titled(head_to_head.type_table(result, genotype)) for genotype in ("carrier", "noncarrier"))
    chance = "Among this many rows, one or two intervals may miss 1 by chance."
    return [
        card("Observed and expected, by type", *tables, hint(" ".join([*head_to_head.without_types(result), chance])))
    ]
