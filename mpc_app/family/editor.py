"""The form for the selected person, and the buttons that add their relatives."""

from typing import Any
from uuid import uuid4

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import choice, field, hint
from mpc_app.components.cancer_type import treatment_box, type_box
from mpc_app.family.controls import action_button, marked
from mpc_app.family.fields import BLANK, CHOICES, LABELS, CancerCells, age_text, cancer_cells, mastectomy_cells
from mpc_app.family.workspace import Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Person

# The style sheet shows one blank row at a time, so that a new one appears without redrawing the form under the cursor.
_BLANK_CANCER_ROWS = 4
_RELATIVES = ("father", "mother", "sister", "brother", "partner", "daughter", "son", "twin")


def _entry(name: str, control: Any) -> html.Div:
    return html.Div(control, **marked(entry=name))


def _text_box(value: str, **properties: Any) -> dbc.Input:
    return dbc.Input(value=value, type="text", size="sm", autocomplete="off", **properties)


def _hidden_label(text: str, control: Any) -> html.Label:
    return html.Label([html.Span(text, className="visually-hidden"), control])


def _cancer_row(number: int, cancer: CancerCells, with_treatment: bool) -> html.Div:
    """The treatment is always there, so that one that is not asked for is kept."""
    treatment = treatment_box(f"family-treatment{number}", cancer.treatment)
    label: list[Any] = [html.Span(f"Cancer {number}: ", className="visually-hidden"), "Treatment", treatment]
    return html.Div(
        [
            _hidden_label(f"Cancer {number}: type", type_box(f"family-type{number}", cancer.words, size="sm")),
            _hidden_label(f"Cancer {number}: age", _text_box(cancer.age, inputmode="decimal", placeholder="At age")),
            html.Label(label, className="family-treatment", hidden=not with_treatment),
        ],
        className="family-cancer",
    )


def _mastectomy(person: Person) -> html.Fieldset:
    boxes = [
        _hidden_label(
            f"Mastectomy of {breast}: age", _text_box(age, inputmode="decimal", placeholder=breast.capitalize())
        )
        for breast, age in zip(("one breast", "the other"), mastectomy_cells(person), strict=True)
    ]
    legend = html.Legend("Mastectomy, at age", className="field-label")
    return html.Fieldset(
        [legend, html.Div(boxes, className="family-pair")], className="field", **marked(entry="mastectomy_ages")
    )


def person_form(person: Person, with_treatment: bool) -> html.Div:
    """Each form has a new key, which makes the browser drop whatever was typed into the last one."""
    cancers = cancer_cells(person, len(person.cancers) + _BLANK_CANCER_ROWS)
    age = _text_box(age_text(person.age), inputmode="decimal", id="family-age")
    return html.Div(
        [
            html.Div(
                [
                    _entry("id", field(LABELS["id"], _text_box(person.id))),
                    _entry("age", field("Age (or at death)", age)),
                ],
                className="family-name-and-age",
            ),
            html.Fieldset(
                [
                    html.Legend("Primary cancers", className="field-label"),
                    *(_cancer_row(number, cells, with_treatment) for number, cells in enumerate(cancers, 1)),
                ],
                className="field",
                **marked(entry="cancers"),
            ),
            *(
                _entry(name, choice(LABELS[name], f"family-{name}", CHOICES[name], getattr(person, name) or BLANK))
                for name in ("genotype", "vital", "sex")
            ),
            _mastectomy(person),
            _entry("proband", dbc.Checkbox(id="family-proband", label="Proband", value=person.proband)),
        ],
        key=uuid4().hex,
    )


def other_parent_options(workspace: Workspace) -> tuple[list[dict[str, str]], str]:
    """Who could be a new child's other parent, partners first, and the likeliest of them."""
    partners = editing.partners_of(workspace.draft.people, workspace.selected)
    sexes = sexes_of(workspace.drawn)
    others = [
        person.id
        for person in editing.record(workspace.draft.people)
        if sexes[person.id] not in (None, sexes[workspace.selected]) and person.id not in partners
    ]
    # The prefix keeps a person's ID apart from the choice of nobody.
    options = [{"value": f"={name}", "label": name} for name in [*partners, *others]]
    options.insert(len(partners), {"value": "=", "label": "Someone not in the drawing"})
    return options, f"={editing.latest_partner(workspace.draft.people, workspace.selected) or ''}"


def can_add(workspace: Workspace, role: str) -> bool:
    """Whether the selected person lacks this parent."""
    parent = getattr(editing.find(workspace.draft.people, workspace.selected), role)
    return parent not in {person.id for person in editing.record(workspace.draft.people)}


def editor_panel() -> html.Section:
    def add(kind: str) -> html.Button:
        label = "Identical twin" if kind == "twin" else kind.capitalize()
        return action_button(label, "add", kind, id=f"family-add-{kind}")

    return html.Section(
        [
            html.Div(
                [html.H2(id="family-editing"), action_button("Delete", "remove", id="family-remove")],
                className="family-bar",
            ),
            html.Div(id="family-form"),
            html.Div(id="family-cancer-notes", role="status"),
            html.H3(id="family-adding"),
            html.Div([add(kind) for kind in _RELATIVES], className="actions"),
            field("A new child's other parent", dbc.Select(id="family-other-parent", size="sm")),
            hint("A variant of uncertain significance is “Untested”. Leave out recurrences and metastases."),
        ],
        id="family-editor",
        className="panel",
    )
