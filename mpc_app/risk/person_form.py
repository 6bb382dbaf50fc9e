"""The risk page's form."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from plotly.io.json import to_json_plotly

from mpc_app.components.blocks import ComponentId, aria, button, choice, field, hint, menu_options
from mpc_app.components.cancer_type import treatment_box, type_box, type_list
from mpc_app.components.model_choice import model_picker
from mpc_app.presenting.result import CLASS_LABELS
from mpc_app.risk.entry import BLANK_FORM, EXAMPLE_FORM
from mpc_app.urls import url

_ANY_ROW = "ROW"  # assets/20-risk.js gives each copy of the row a number in its place
_CALLS = {
    "unknown": "Not tested",
    "carrier": "Pathogenic or likely pathogenic",
    "noncarrier": "Negative",
    "vus": "Uncertain significance (VUS)",
    "mosaic": "Mosaic, shown in a second tissue",
}
_TISSUES = {"blood": "Blood", "saliva": "Saliva", "skin": "Cultured skin", "tumour": "Tumour only"}


def field_id(name: str) -> str:
    return f"risk-{name.replace('_', '-')}"


def cancer_id(part: str, index: Any) -> dict[str, Any]:
    return {"risk-cancer": part, "index": index}


def _box(component_id: ComponentId, value: str = "", **properties: Any) -> dbc.Input:
    # Text, not type="number": a browser reports what it cannot read as blank, and the mouse wheel changes the value.
    return dbc.Input(id=component_id, value=value, type="text", autocomplete="off", **{"maxlength": 16, **properties})


def text_field(label: str, name: str, **properties: Any) -> html.Div:
    return field(label, _box(field_id(name), EXAMPLE_FORM[name], **properties), error_id=f"{field_id(name)}-error")


def _menu(label: str, name: str, options: dict[str, str]) -> html.Div:
    menu = dbc.Select(
        id=field_id(name), options=menu_options(options), value=EXAMPLE_FORM[name], placeholder=options.get("")
    )
    return field(label, menu)


def _when_needed(name: str, *children: Any, **properties: Any) -> html.Div:
    """assets/20-risk.js shows it where it applies."""
    return html.Div(list(children), id=f"{field_id(name)}-field", hidden=True, **properties)


def _prior() -> html.Div:
    sources = {
        "population": "No, or not known",
        "south_brazil": "No, but from southern Brazil",
        "relative": "Yes: a parent, sibling or child",
        "typed": "Enter a starting chance",
    }
    return _when_needed(
        "prior",
        _menu("Is a relative a carrier?", "prior", sources),
        _when_needed("percent", text_field("Starting chance of being a carrier (%)", "percent", inputmode="decimal")),
        hint(["For a whole pedigree, use ", dcc.Link("Family", url("/family")), "."]),
    )


def _lab_result() -> list[Any]:
    known = {"known": "Yes", "unknown": "No"}
    sample = [text_field("Allele fraction (%)", "fraction"), _menu("Tissue", "tissue", _TISSUES)]
    details = [
        html.Summary("More from the lab report"),
        _when_needed("sample", *sample, className="field-pair"),
        _menu("Class of the variant", "variant_class", {"": "Work it out from the variant", **CLASS_LABELS}),
    ]
    return [
        _menu("TP53 lab result", "genotype", _CALLS),
        _prior(),
        _when_needed(
            "family_variant", choice("Is the family's variant known?", field_id("family_variant"), known, "known")
        ),
        _when_needed(
            "variant", text_field("Variant, if known", "variant", placeholder="c.743G>A or R248Q", maxlength=200)
        ),
        _when_needed("details", html.Details(details, id="risk-details")),
    ]


def _cancer_row() -> html.Fieldset:
    def own(part: str) -> dict[str, Any]:
        return cancer_id(part, _ANY_ROW)

    return html.Fieldset(
        [
            html.Legend("An earlier cancer", className="visually-hidden"),
            field("Type", type_box(own("type"))),
            field("At age", _box(own("age"))),
            html.Button("×", id=own("remove"), className="cancer-remove", **aria(label="Remove this cancer")),
            html.Div(id=own("error"), className="field-error", role="alert"),
            html.Div(id=own("note"), className="hint", role="status"),
            html.Div(field("Treatment", treatment_box(own("treatment"))), className="cancer-treatment"),
        ],
        className="cancer-row",
        id=own("row"),
    )


def _cancers() -> html.Fieldset:
    return html.Fieldset(
        [
            html.Legend("Cancers so far", className="field-label"),
            html.Div([], id="risk-cancers"),
            button("Add a cancer", "risk-add-cancer"),
            hint("Leave out a recurrence or a metastasis."),
            dcc.Store(id="risk-cancer-row", data=to_json_plotly(_cancer_row())),
            type_list(),
        ],
        className="field",
    )


def _mastectomy() -> html.Div:
    second = _when_needed("mastectomy_second", text_field("Second, if later", "mastectomy_second"))
    ages = _when_needed(
        "mastectomy_ages", text_field("Age at surgery", "mastectomy_first"), second, className="field-pair"
    )
    breasts = {"none": "None", "one": "One breast", "both": "Both breasts"}
    return _when_needed("mastectomy", _menu("Mastectomy, done or planned", "mastectomy", breasts), ages)


def person_form() -> html.Section:
    sex = choice("Sex at birth", "risk-sex", {"female": "Female", "male": "Male"}, EXAMPLE_FORM["sex"])
    forms = {"blank": BLANK_FORM, "example": EXAMPLE_FORM}
    return html.Section(
        [
            html.Div([html.H1("One person's risk"), button("New person", "risk-clear")], className="form-heading"),
            html.P("This is an example. Change any field to enter your own patient.", id="risk-example"),
            html.Div([sex, text_field("Current age", "age", placeholder="Years")], className="field-pair sex-and-age"),
            *_lab_result(),
            _cancers(),
            _mastectomy(),
            model_picker("risk-model", registries=True, for_counseling=True),
            dcc.Store(
                id="risk-forms",
                data={kind: {field_id(name): value for name, value in form.items()} for kind, form in forms.items()},
            ),
        ],
        id="risk-form",
        className="panel",
    )
