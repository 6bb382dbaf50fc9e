"""The risk page's form and cards, before any result."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html

from mpc_app.components.blocks import ComponentId, button, card, choice, field, hint, notice, page_heading
from mpc_app.components.models import model_picker
from mpc_app.urls import url

MOST_CANCERS = 5


def cancer_id(part: str, index: Any) -> dict[str, Any]:
    return {"risk-cancer": part, "index": index}


def _number(component_id: ComponentId, value: str = "") -> dbc.Input:
    # Text, not type="number": a browser reports what it cannot read as blank, and the mouse wheel changes the value.
    return dbc.Input(id=component_id, value=value, type="text", inputmode="decimal", autocomplete="off", maxlength=12)


def _prior() -> html.Div:
    sources = {
        "population": "General population",
        "relative": "Parent, sibling or child of a carrier (50%)",
        "typed": "Another chance",
    }
    percent = field("Chance of being a carrier (%)", _number("risk-percent"), error_id="risk-percent-error")
    return html.Div(
        [
            choice("Chance of being a carrier comes from", "risk-prior", sources, "population", inline=False),
            html.Div(percent, id="risk-percent-field", hidden=True),
            hint(
                [
                    "Their own history then updates it. To count relatives too, use ",
                    dcc.Link("Family", url("/family")),
                    ".",
                ]
            ),
        ],
        id="risk-prior-field",
        className="dependent",
        hidden=True,
    )


def _cancers() -> list[Any]:
    counts = {str(count): str(count or "None") for count in range(MOST_CANCERS + 1)}
    ages = [
        html.Div(
            field(f"Age at cancer {index + 1}", _number(cancer_id("age", index)), error_id=cancer_id("error", index)),
            id=cancer_id("field", index),
            className="dependent",
            hidden=True,
        )
        for index in range(MOST_CANCERS)
    ]
    what_counts = "Count only new invasive primary cancers: no recurrence, metastasis or benign tumour."
    return [choice("Earlier cancers", "risk-cancers", counts, "0", help_text=what_counts), *ages]


def _form() -> html.Section:
    results = {"carrier": "Carrier", "noncarrier": "Non-carrier", "unknown": "Untested"}
    meaning = "Carrier: a pathogenic or likely pathogenic germline variant. Enter an uncertain variant as untested."
    return card(
        "The person",
        choice("Sex at birth", "risk-sex", {"female": "Female", "male": "Male"}, "female"),
        choice("TP53 test result", "risk-genotype", results, "carrier", help_text=meaning),
        _prior(),
        field("Current age", _number("risk-age", "30"), error_id="risk-age-error"),
        *_cancers(),
        field("Also show the risk by age", _number("risk-by-age", "70"), error_id="risk-by-age-error"),
        model_picker("risk-model"),
        id="risk-form",
    )


def _penetrance() -> html.Section:
    first_age = field("Age at the first cancer", _number("risk-first-age", "20"), error_id="risk-first-age-error")
    return card(
        "Lifetime curves by sex and test result",
        html.Div(
            [
                html.Div(
                    [
                        html.H3("First cancer, from birth"),
                        html.Div(id="risk-first"),
                        button("Download the numbers (CSV)", "risk-first-csv"),
                    ]
                ),
                html.Div(
                    [
                        html.H3("Second cancer, from the first"),
                        html.Div(first_age, className="inline-field"),
                        html.Div(id="risk-second"),
                        button("Download the numbers (CSV)", "risk-second-csv"),
                    ]
                ),
            ],
            className="two-columns chart-pair",
        ),
    )


def page_layout() -> html.Div:
    example = notice([html.Strong("Worked example, not a patient. "), "Change any field to enter your own."])
    result = card(
        None,
        html.Div(example, id="risk-example"),
        html.Div(html.Div(hint("Working…"), id="risk-result"), id="risk-answer", **{"aria-live": "polite"}),  # type: ignore[arg-type]
        html.Div(button("Report for the record and the patient (PDF)", "risk-pdf", primary=True), className="actions"),
        html.Div(id="risk-provenance"),
    )
    from_today = card(
        "This person's risk from today",
        html.Div(id="risk-curve"),
        html.Div(
            [
                button("Download the numbers (CSV)", "risk-curve-csv"),
                dbc.Switch(id="risk-seer", label="Compare with the US population (SEER)", value=False),
            ],
            className="actions",
        ),
    )
    return html.Div(
        [
            page_heading(
                "One person's risk", "The chance of a first or a further cancer, by sex, test result and age."
            ),
            html.Div([_form(), html.Div([result, from_today], id="risk-outputs")], className="with-sidebar"),
            _penetrance(),
            dcc.Download(id="risk-download"),
        ]
    )
