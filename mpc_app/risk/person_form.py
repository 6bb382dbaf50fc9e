"""The risk page's form."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from plotly.io.json import to_json_plotly

from mpc_app.components.blocks import ComponentId, button, card, choice, field, hint
from mpc_app.components.cancer_type import treatment_box, type_box, type_list
from mpc_app.components.model_choice import model_picker
from mpc_app.risk.entry import USUAL_BY_AGE
from mpc_app.urls import url

_ANY_ROW = "ROW"  # assets/20-risk.js gives each copy of the row a number in its place


def cancer_id(part: str, index: Any) -> dict[str, Any]:
    return {"risk-cancer": part, "index": index}


def _number(component_id: ComponentId, value: str = "", **properties: Any) -> dbc.Input:
    # Text, not type="number": a browser reports what it cannot read as blank, and the mouse wheel changes the value.
    return dbc.Input(
        id=component_id, value=value, type="text", inputmode="decimal", autocomplete="off", maxlength=12, **properties
    )


def number_field(label: str, name: str, value: str = "", **properties: Any) -> html.Div:
    return field(label, _number(f"risk-{name}", value, **properties), error_id=f"risk-{name}-error")


def _prior() -> html.Div:
    sources = {
        "population": "General population",
        "relative": "Parent, sibling or child of a carrier (50%)",
        "typed": "Another chance",
    }
    to_family = dcc.Link("Family", url("/family"))
    return html.Div(
        [
            choice("Chance of being a carrier comes from", "risk-prior", sources, "population", inline=False),
            html.Div(number_field("Chance of being a carrier (%)", "percent"), id="risk-percent-field", hidden=True),
            hint(["Their own history then updates it. To count relatives too, use ", to_family, "."]),
        ],
        id="risk-prior-field",
        className="dependent",
        hidden=True,
    )


def _cancer_row() -> html.Fieldset:
    def own(part: str) -> dict[str, Any]:
        return cancer_id(part, _ANY_ROW)

    return html.Fieldset(
        [
            html.Legend("An earlier cancer", className="visually-hidden"),
            field("Type", type_box(own("type"))),
            field("At age", _number(own("age"))),
            html.Div(field("Treatment", treatment_box(own("treatment"))), className="cancer-treatment"),
            html.Button("×", id=own("remove"), className="cancer-remove", **{"aria-label": "Remove this cancer"}),  # type: ignore[arg-type]
            html.Div(id=own("error"), className="field-error", role="alert"),
            html.Div(id=own("note"), className="hint", role="status"),
        ],
        id=own("row"),
        className="cancer-row dependent",
    )


def _cancers() -> html.Fieldset:
    return html.Fieldset(
        [
            html.Legend("Earlier cancers", className="field-label"),
            html.Div([], id="risk-cancers"),
            button("Add a cancer", "risk-add-cancer"),
            hint("Count only new invasive primary cancers: no recurrence, metastasis or benign tumour."),
            dcc.Store(id="risk-cancer-row", data=to_json_plotly(_cancer_row())),
            type_list(),
        ],
        className="field",
    )


def _mastectomy() -> html.Div:
    second = number_field("Age at the second, if it differs", "mastectomy-second")
    ages = [
        number_field("Age at mastectomy", "mastectomy-first"),
        html.Div(second, id="risk-mastectomy-second-field", hidden=True),
    ]
    breasts = {"none": "None", "one": "One breast", "both": "Both breasts"}
    return html.Div(
        [
            choice("Mastectomy, done or planned", "risk-mastectomy", breasts, "none"),
            html.Div(ages, id="risk-mastectomy-ages", className="dependent", hidden=True),
        ],
        id="risk-mastectomy-field",
    )


def person_form() -> html.Section:
    results = {"carrier": "Carrier", "noncarrier": "Non-carrier", "unknown": "Untested"}
    meaning = "Carrier: a pathogenic or likely pathogenic germline variant. Enter an uncertain variant as untested."
    return card(
        "The person",
        choice("Sex at birth", "risk-sex", {"female": "Female", "male": "Male"}, "female"),
        choice("TP53 test result", "risk-genotype", results, "carrier", help_text=meaning),
        _prior(),
        html.Div(
            [
                number_field("Current age", "age", "30"),
                number_field("Also risk by age", "by-age", placeholder=f"{USUAL_BY_AGE:g}"),
            ],
            className="field-pair",
        ),
        _cancers(),
        _mastectomy(),
        model_picker("risk-model", registries=True),
        id="risk-form",
    )
