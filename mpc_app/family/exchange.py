"""The page's two requests: apply these actions, and show these results. Both are functions of what the tab sends."""

from typing import Any

from dash import html
from pydantic import TypeAdapter, ValidationError

from mpc_app import catalog, costly
from mpc_app.components.blocks import notice
from mpc_app.family import editor, fields, grids, parts
from mpc_app.family.actions import perform
from mpc_app.family.controls import action_button
from mpc_app.family.parts import Updates
from mpc_app.family.session import Session
from mpc_app.family.start import start_view
from mpc_app.family.workspace import Action, EditRequest, ResultsRequest, Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.people import Family
from mpc_core.counseling.what_if import what_if_sentence
from mpc_core.errors import MPCError

Json = dict[str, Any]
_SHELF = TypeAdapter(list[Family])
_LEAVE_THE_FORM_ALONE = {"name", "suppose", "clear-what-if", "shade", "model", "save", "download"}


def _changes_the_form(action: Action) -> bool:
    """What was typed into the form is already there, and redrawing it would take the cursor away."""
    from_the_form = action.do == "set" and action.row is None
    return not from_the_form and action.do not in _LEAVE_THE_FORM_ALONE


def _messages(session: Session) -> list[Any]:
    messages = [notice(text, "error") for text in [session.refusal] if text]
    if problems := session.workspace.problems:
        lines = [html.Div(problem) for problem in problems.values()]
        messages.append(notice([html.Div(lines), action_button("Discard the entry", "discard")], "error"))
    return [*messages, *(notice(text) for text in [session.note] if text)]


def _what_if_bar(workspace: Workspace) -> list[Any]:
    if not workspace.what_if:
        return []
    leave = action_button("Back to the record", "clear-what-if", primary=True)
    return [html.Div([html.Strong(what_if_sentence(workspace.what_if)), leave], className="family-what-if")]


def _controls(workspace: Workspace) -> Updates:
    people, selected, several = workspace.draft.people, workspace.selected, bool(workspace.file_families)
    is_recorded = not editing.find(people, selected).placeholder
    rows, report = grids.record_rows(people), "Report of the record (PDF)" if workspace.what_if else "Report (PDF)"
    return {
        "family-one": {"hidden": several},
        "family-several": {"hidden": not several},
        "family-switch": {"options": workspace.file_families, "value": workspace.family_id},
        "family-invented": {"hidden": not workspace.simulated},
        "family-saved": {"children": "Changes not saved to a file" if workspace.unsaved else ""},
        "family-undo": {"disabled": not (workspace.draft.past or workspace.problems)},
        "family-redo": {"disabled": not workspace.draft.future},
        "family-shade": {"value": workspace.shaded},
        "family-model": {"value": workspace.model},
        "family-editing": {"children": selected},
        "family-adding": {"children": f"Add a relative of {selected}"},
        "family-person-title": {"children": f"Results for {selected}"},
        "family-remove": {"disabled": not is_recorded},
        "family-report": {"disabled": not is_recorded, "children": report},
        **{f"family-add-{role}": {"disabled": not editor.can_add(workspace, role)} for role in ("father", "mother")},
        "family-record": {
            "columnDefs": grids.record_columns(people),
            "rowData": rows,
            "style": grids.grid_style(len(rows)),
        },
    }


def _form(workspace: Workspace) -> Updates:
    options, likeliest = editor.other_parent_options(workspace)
    return {
        "family-form": {"children": editor.person_form(editing.find(workspace.draft.people, workspace.selected))},
        "family-other-parent": {"options": options, "value": likeliest},
        "family-name": {"value": workspace.family_id},
    }


def _session_of(data: Any) -> tuple[Session, EditRequest]:
    try:
        request = EditRequest.model_validate(data)
        if request.workspace.is_open:
            editing.find(request.workspace.draft.people, request.workspace.selected)
    except (ValidationError, MPCError):
        refusal = "This tab held a family that this version of MPC cannot read. Open your saved file again."
        return Session(Workspace(), [], replaced=True, refusal=refusal), EditRequest(actions=[Action(do="load")])
    return Session(request.workspace, request.shelf), request


def answer_edit(data: Any) -> Json:
    """The workspace after the actions, and all of the page that needs no model, so that entry never waits for one."""
    session, request = _session_of(data)
    for action in request.actions:
        perform(session, action)
    workspace = session.workspace
    keys, places = parts.keys(workspace), [person.id for person in editing.record(workspace.draft.people)]
    updates: Updates = {
        "family-open": {"hidden": not workspace.is_open},
        "family-messages": {"children": _messages(session)},
        "family-what-if": {"children": _what_if_bar(workspace)},
    }
    reply: Json = {"workspace": workspace.to_json(), "keys": keys if workspace.is_open else {}, "files": session.files}
    if session.replaced:
        reply["shelf"] = _SHELF.dump_python(session.shelf, mode="json", exclude_defaults=True)
    if session.replaced or not request.shown:
        reply["replaced"] = True
        for blank in parts.without_results(workspace).values():
            updates |= blank
    if session.replaced and not workspace.is_open:
        updates |= {f"family-{name}": {"children": None} for name in ("form", "editing", "adding", "person-title")}
        updates |= {"family-start": {"children": start_view()}, "family-record": {"rowData": [], "columnDefs": []}}
        updates["family-other-parent"] = {"options": []}
    if workspace.is_open:
        updates |= _controls(workspace)
        if any(map(_changes_the_form, request.actions)):
            updates |= _form(workspace)
        if not workspace.shaded and (session.replaced or request.shown.get("drawing") != keys["drawing"]):
            updates |= {} if "replaced" in reply else parts.drawn(workspace)
            reply["drawn"] = True
    reply["row"] = places.index(workspace.selected) if workspace.selected in places else None
    reply["invalid"] = [
        name for name in fields.LABELS if fields.entry_key(name, workspace.selected) in workspace.problems
    ]
    return reply | {"updates": updates}


def answer_results(data: Any) -> Json:
    """The updates for each part that was asked for."""
    request = ResultsRequest.model_validate(data)
    workspace = request.workspace
    try:
        if workspace.problems:
            raise MPCError("Correct or discard the entry that was refused.")
        with costly.turn() as progress:
            rendered = parts.render(workspace, catalog.public_model(workspace.model), request.parts, progress)
    except costly.Busy as busy:
        rendered = parts.without_results(workspace, f"{busy.description} Your next change asks again.")
    except MPCError as error:
        rendered = parts.without_results(workspace, str(error))
    return {part: rendered[part] for part in request.parts}
