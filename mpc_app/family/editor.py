"""The form for the selected person, and the buttons that add their relatives."""

from typing import Any
from uuid import uuid4

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import choice, field, menu_options
from mpc_app.components.cancer_type import treatment_box, type_box
from mpc_app.family.controls import action_button, marked
from mpc_app.family.fields import (
    BLANK,
    CHOICES,
    LAB_CHOICES,
    LAB_LABELS,
    LABELS,
    CancerCells,
    age_text,
    cancer_cells,
    lab_cells,
    mastectomy_cells,
)
from mpc_app.family.workspace import Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Person

# The style sheet shows one blank row at a time, so that a new one appears without redrawing the form under the cursor.
_BLANK_CANCER_ROWS = 4
_RELATIVES = ("father", "mother", "sister", "brother", "partner", "daughter", "son", "twin")


def _text_box(value: str, **properties: Any) -> dbc.Input:
    return dbc.Input(value=value, type="text", size="sm", autocomplete="off", **properties)


def _hidden_label(text: str, control: Any) -> html.Label:
    return html.Label([html.Span(text, className="visually-hidden"), control])


def _cancer_row(prefix: str, number: int, cancer: CancerCells, with_treatment: bool) -> html.Div:
    """The treatment is always there, so that one that is not asked for is kept."""
    treatment = treatment_box(f"{prefix}-treatment{number}", cancer.treatment)
    label: list[Any] = [html.Span(f"Cancer {number}: ", className="visually-hidden"), "Treatment", treatment]
    return html.Div(
        [
            _hidden_label(f"Cancer {number}: type", type_box(f"{prefix}-type{number}", cancer.words, size="sm")),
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
    return _group("Mastectomy, at age", html.Div(boxes, className="family-pair"))


def _group(title: str, *controls: Any) -> html.Fieldset:
    return html.Fieldset([html.Legend(title, className="field-label"), *controls], className="field")


def _lab_result(person: Person, prefix: str) -> list[Any]:
    """The controls are in the order of `LabCells`. The style sheet shows those that the chosen call can have."""
    cells = lab_cells(person)

    def detail(name: str, **properties: Any) -> html.Div:
        value = getattr(cells, name)
        if name in LAB_CHOICES:
            options = menu_options(LAB_CHOICES[name])
            box = dbc.Select(
                id=f"{prefix}-{name}", options=options, value=value, size="sm", placeholder=LAB_CHOICES[name][""]
            )
        else:
            box = _text_box(value, **properties)
        return html.Div(field(LAB_LABELS[name], box), **marked(detail=name))

    more = [
        detail("variant_class"),
        detail("allele_fraction", placeholder="As in 48%"),
        detail("tissue"),
        detail("test_age", inputmode="decimal"),
    ]
    on_request = [html.Summary("More from the lab report"), html.Div(more, className="family-lab-details")]
    return [
        choice(LABELS["genotype"], f"{prefix}-genotype", CHOICES["genotype"], cells.genotype),
        detail("variant", placeholder="As in c.743G>A or p.R248Q"),
        html.Details(on_request, open=any(cells[2:])),
    ]


def control(name: str, person: Person, prefix: str, with_treatment: bool) -> Any:
    """What takes one field, in the form or in a line of the review. `prefix` keeps the two's ids apart."""
    match name:
        case "id":
            return field(LABELS["id"], _text_box(person.id))
        case "age":
            return field(
                "Age now, or at death", _text_box(age_text(person.age), inputmode="decimal", id=f"{prefix}-age")
            )
        case "cancers":
            cancers = enumerate(cancer_cells(person, len(person.cancers) + _BLANK_CANCER_ROWS), 1)
            rows = [_cancer_row(prefix, number, cells, with_treatment) for number, cells in cancers]
            return _group("Primary cancers (no recurrence or spread)", *rows)
        case "genotype":
            return _lab_result(person, prefix)
        case "mastectomy_ages":
            return _mastectomy(person)
    return choice(LABELS[name], f"{prefix}-{name}", CHOICES[name], getattr(person, name) or BLANK)


def person_form(person: Person, is_from_south_brazil: bool, with_treatment: bool) -> html.Div:
    """Each form has a new key, which makes the browser drop whatever was typed into the last one."""

    def entry(name: str) -> html.Div:
        return html.Div(control(name, person, "family", with_treatment), **marked(entry=name))

    def tick(name: str, is_on: bool) -> html.Div:
        return html.Div(dbc.Checkbox(id=f"family-{name}", label=LABELS[name], value=is_on), **marked(entry=name))

    return html.Div(
        [
            html.Div([entry("id"), entry("age")], className="family-name-and-age"),
            *map(entry, ("cancers", "genotype", "vital", "sex", "mastectomy_ages")),
            html.Div([tick("proband", person.proband), tick("ancestry", is_from_south_brazil)], className="actions"),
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
        ],
        id="family-editor",
        className="panel",
    )
