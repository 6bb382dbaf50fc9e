"""The box for a cancer's type: it suggests the vocabulary's names, and reads any name, abbreviation or code."""

from typing import Any, NamedTuple

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import ComponentId, menu_options
from mpc_core.cohort.people import CANCER_NAMES, TREATMENTS, CancerType
from mpc_core.terms.diagnoses import entries, search, understand

LIST_ID = "cancer-types"
TREATMENT_LABELS = {"": "Not recorded"} | {name: name.capitalize() for name in TREATMENTS}
_MOST_LETTERS = 120


class TypeRead(NamedTuple):
    """`note` says how the words were taken, where they are not the type's own name. With a `problem` they were not."""

    type: CancerType | None = None
    name: str | None = None
    note: str | None = None
    problem: str | None = None
    spread_only: bool = False


def type_list() -> html.Datalist:
    """The suggestions of every type box. A page has it once."""
    return html.Datalist([html.Option(value=entry.label) for entry in entries()], id=LIST_ID)


def type_box(component_id: ComponentId, value: str = "", **properties: Any) -> dbc.Input:
    looks = {"placeholder": "Name or ICD code", "autocomplete": "off", "maxlength": _MOST_LETTERS}
    return dbc.Input(id=component_id, value=value, type="text", list=LIST_ID, **looks, **properties)


def treatment_box(component_id: ComponentId, value: str = "") -> dbc.Select:
    """A blank is "not recorded", never "neither"."""
    return dbc.Select(id=component_id, options=menu_options(TREATMENT_LABELS), value=value, placeholder="Not recorded")


def _not_recognised(text: str) -> str:
    if found := [entry.label for entry in search(text, most=3)]:
        return f"Not recognised. Did you mean {' or '.join(found)}?"
    return "Not recognised. Choose from the list: it has “Other cancer” and “Cancer of unknown type”."


def read_type(typed: Any) -> TypeRead:
    text = str(typed or "").strip()[:_MOST_LETTERS]
    meaning = understand(text)
    match meaning.kind:
        case "empty" | "unknown":
            return TypeRead(note="Counted as a cancer of unknown type.")
        case "none":
            return TypeRead(problem="That says there was no cancer. Remove this one.")
        case "unclear":
            return TypeRead(problem=meaning.problem)
        case "not_understood":
            return TypeRead(problem=_not_recognised(text))
    notes = [f"{note[0].upper()}{note[1:]}." for note in meaning.notes]
    if not meaning.is_event:
        notes = notes or ["Not counted: only invasive cancers are."]
    elif text.lower() != CANCER_NAMES[meaning.type]:
        notes.insert(0, f"Counted as {CANCER_NAMES[meaning.type]}.")
    return TypeRead(meaning.type, meaning.name, " ".join(notes) or None, spread_only=meaning.spread_only)
