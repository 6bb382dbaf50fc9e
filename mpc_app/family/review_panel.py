"""Each doubt, cancer and result as it was written, beside how it was understood. Any can be corrected in place."""

import json
from hashlib import sha256
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import aria, element, field, hint
from mpc_app.family import editor
from mpc_app.family.controls import action_button, marked
from mpc_app.family.workspace import Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.editing import People
from mpc_core.cohort.people import Person, Topic
from mpc_core.cohort.review import Reading, review

FIELD_OF: dict[Topic, str] = {
    "cancer": "cancers",
    "result": "genotype",
    "parents": "parents",
    "sex": "sex",
    "age": "age",
    "vital": "vital",
}
_HEADINGS = ("Person", "As written", "Understood as")
_PREFIX = "family-fix"


def key_of(reading: Reading) -> str:
    """Names a line by what it says and not by its place, so that a second click cannot settle the next doubt."""
    return sha256(ascii(reading).encode()).hexdigest()[:16]


def _parents_choice(people: People, person: Person) -> html.Div:
    """Both parents are one choice, as changing only one could marry a sister to her brother."""
    on_record = {one.id for one in editing.record(people)}

    def label(parents: tuple[str | None, str | None]) -> str:
        named = [parent for parent in parents if parent in on_record]
        if parents == (person.father, person.mother):
            return f"{' and '.join(filter(None, named or parents)) or 'Nobody in this family'} (as now)"
        return " and ".join(filter(None, named)) + (", with someone not on record" if len(named) == 1 else "")

    couples = editing.possible_parents(people, person.id)
    options = [{"value": json.dumps(pair), "label": label(pair) or "Nobody in this family"} for pair in couples]
    choice = dbc.Select(id=f"{_PREFIX}-parents", options=options, value=options[0]["value"], size="sm")
    return field(f"{person.id} is the child of", choice)


def _correction(people: People, reading: Reading, with_treatment: bool) -> html.Div:
    person, name = editing.find(people, reading.person), FIELD_OF[reading.about]
    if name == "parents":
        control = _parents_choice(people, person)
    else:
        control = editor.control(name, person, _PREFIX, with_treatment)
    buttons = [action_button("Correct it", "fix", key_of(reading), primary=True), action_button("Cancel", "to-fix")]
    parts = [html.Div(control, **marked(fix=name)), html.Div(buttons, className="family-pair")]
    return html.Div(parts, className="family-correction", key=key_of(reading))


def _line(workspace: Workspace, reading: Reading, with_treatment: bool) -> Any:
    key, what = key_of(reading), f"{reading.person}, {reading.written or reading.about}"
    buttons = [action_button("Change", "to-fix", key, **aria(label=f"Change: {what}"))]
    if reading.doubt:
        buttons.insert(0, action_button("That is right", "settle", key, **aria(label=f"That is right: {what}")))
    parts = [
        element("Strong", reading.person),
        element("Q", reading.written) if reading.written else element("Span", "–"),
        element("Span", reading.understood[:1].upper() + reading.understood[1:]),
    ]
    if key == workspace.fixing:
        parts.append(_correction(workspace.draft.people, reading, with_treatment))
    else:
        parts.append(element("Div", buttons, className="family-pair"))
    return element("Li", parts, key=key)


def _lines(workspace: Workspace, readings: list[Reading], class_name: str, with_treatment: bool) -> list[Any]:
    lines = [_line(workspace, reading, with_treatment) for reading in readings]
    return [element("Ul", lines, className=f"family-readings {class_name}")] if lines else []


def review_view(workspace: Workspace, with_treatment: bool) -> list[Any]:
    """The doubts stay in view until they are settled. The rest can be put away."""
    readings = review(workspace.recorded)
    doubts = [reading for reading in readings if reading.doubt]
    others = [reading for reading in readings if workspace.reviewing and not reading.doubt]
    if not doubts and not workspace.reviewing:
        return []
    heading: list[Any] = [html.H2("Check how the family was read")]
    if doubts:
        guesses = "One guess needs" if len(doubts) == 1 else f"{len(doubts)} guesses need"
        heading.append(hint(f"{guesses} your answer. Until then, the results rest on the guess."))
    if workspace.reviewing:
        heading.append(action_button("Put the list away", "review", "close"))
    columns = element("Div", [element("Span", text) for text in _HEADINGS], className="family-reading-head")
    return [
        html.Div(heading, className="family-bar"),
        *_lines(workspace, doubts, "family-guesses", with_treatment),
        *([html.Div([columns] * 2, className="family-reading-heads", **aria(hidden="true"))] if others else []),
        *_lines(workspace, others, "family-facts", with_treatment),
        *([] if readings else [html.P("No cancer and no test result is recorded for anyone.")]),
    ]
