"""The page's two requests: apply these actions, and show these results. Both are functions of what the tab sends."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dash import html
from plotly.io.json import to_json_plotly
from pydantic import TypeAdapter, ValidationError

from mpc_app import catalog, warm_up
from mpc_app.components.blocks import hint, notice
from mpc_app.components.model_choice import chosen_model
from mpc_app.family import editor, fields, record_grid, result_parts, review_panel
from mpc_app.family.actions import perform
from mpc_app.family.controls import action_button
from mpc_app.family.result_parts import children
from mpc_app.family.saved_files import File
from mpc_app.family.session import Session
from mpc_app.family.start import lines_view, start_view
from mpc_app.family.workspace import Action, DownloadRequest, EditRequest, Part, ResultsRequest, Updates, Workspace
from mpc_app.presenting.sentences import INVENTED
from mpc_core.cohort import editing
from mpc_core.cohort.people import Family
from mpc_core.counseling.family import question_about
from mpc_core.counseling.what_if import what_if_sentence
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.support.progress import Progress, checkpoint, silent

_LEAVE_THE_FORM_ALONE = {"name", "suppose", "clear-what-if", "shade", "guideline", "save", "download"}
_LEAVE_THE_FORM_ALONE |= {"period", "tab", "mastectomy", "review", "to-fix"}


@dataclass(frozen=True)
class EditReply:
    """`row` is the selected person's in the tables, and `invalid` names their refused fields.

    With `replaced` the parts show nothing, and with `drawn` the drawing is current. `shelf` comes when it changes.
    `wait` says why results may be slow.
    """

    workspace: Workspace
    shelf: list[Family] | None
    keys: dict[Part, str]
    updates: Updates
    replaced: bool
    drawn: bool
    row: int | None
    invalid: list[str]
    files: list[File]
    downloads: list[DownloadRequest]
    wait: str | None

    def as_json(self) -> str:
        """What the tab keeps is sent without its defaults, to spare its storage."""
        plain = _REPLY.dump_python(self, mode="json", exclude={"updates"}, exclude_defaults=True)
        plain["workspace"]["version"] = self.workspace.version
        return to_json_plotly(plain | {"updates": self.updates})  # which knows Dash's components


_REPLY = TypeAdapter(EditReply)


def _usable_model(workspace: Workspace) -> Model | None:
    try:
        return chosen_model(workspace.model or catalog.opening_name())
    except MPCError:  # the results say why, and entry goes on
        return None


def _asks_for_treatment(workspace: Workspace) -> bool:
    model = _usable_model(workspace)
    return bool(model and model.scope.treatments)


def _banner(workspace: Workspace) -> list[Any]:
    """One notice for all that bears on every number: an invented family, a simulated model, a default that is lost."""
    model = _usable_model(workspace)
    warnings = [*([INVENTED] if workspace.simulated else []), *(model.warnings if model else [])]
    return [notice(" ".join(warnings), "warning")] if warnings else []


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


def _toolbar(workspace: Workspace) -> Updates:
    several = bool(workspace.file_families)
    return {
        "family-one": {"hidden": several},
        "family-several": {"hidden": not several},
        "family-switch": {"options": workspace.file_families, "value": workspace.family_id},
        "family-saved": {"children": "Not saved" if workspace.unsaved else ""},
        "family-undo": {"disabled": not (workspace.draft.past or workspace.problems)},
        "family-redo": {"disabled": not workspace.draft.future},
        "family-shade": {"value": workspace.shaded},
        "family-model": {"value": workspace.model},
        "family-period": {"value": workspace.period},
        "family-tab": {"value": workspace.tab},
    }


def _around_the_form(workspace: Workspace) -> Updates:
    people, name = workspace.draft.people, workspace.selected
    person, rows = editing.find(people, name), record_grid.record_rows(people)
    report = "Report of the what-if (PDF)" if workspace.what_if else "Report (PDF)"
    controls: Updates = {
        "family-remove": {"disabled": person.placeholder},
        "family-report": {"disabled": person.placeholder, "children": report},
        **{f"family-add-{role}": {"disabled": not editor.can_add(workspace, role)} for role in ("father", "mother")},
        "family-record": {
            "columnDefs": record_grid.record_columns(people, _asks_for_treatment(workspace)),
            "rowData": rows,
            "style": record_grid.grid_style(len(rows)),
        },
    }
    return controls | children(
        editing=name,
        adding=f"Add a relative of {name}",
        person_title=f"Results for {name}",
        detail_title=f"{'WHAT IF: more' if workspace.what_if else 'More'} about {name}",
        review=review_panel.review_view(workspace, _asks_for_treatment(workspace)),
        cancer_notes=[hint(note) for note in fields.cancer_notes(person)],
    )


def _form(workspace: Workspace) -> Updates:
    options, likeliest = editor.other_parent_options(workspace)
    person = editing.find(workspace.draft.people, workspace.selected)
    form = editor.person_form(person, workspace.recorded.is_from_south_brazil, _asks_for_treatment(workspace))
    return {
        "family-form": {"children": form},
        "family-mastectomy": {"value": workspace.mastectomy_age},
        "family-other-parent": {"options": options, "value": likeliest},
    }


def _closed() -> Updates:
    """Nothing of the last family stays in the page."""
    titles = dict.fromkeys(("editing", "adding", "person_title", "detail_title", "review"))
    return children(start=start_view(), form=None, cancer_notes=None, **titles) | {
        "family-record": {"rowData": [], "columnDefs": []},
        "family-other-parent": {"options": []},
    }


def _entry_updates(session: Session, actions: list[Action]) -> Updates:
    workspace = session.workspace
    updates = children(messages=_messages(session), what_if=_what_if_bar(workspace))
    updates |= children(banner=_banner(workspace)) | lines_view(session.lines_read())
    if not workspace.is_open:
        return updates | (_closed() if session.replaced else {})
    updates |= _toolbar(workspace)
    if is_new_form := any(map(_changes_the_form, actions)):
        updates["family-name"] = {"value": workspace.family_id}
    if workspace.typed is None:
        # Saving also ends quick entry, so the form may have been out of view until now.
        updates |= _around_the_form(workspace) | (_form(workspace) if is_new_form or session.typing_ended else {})
    return updates


def _session_of(data: Any) -> tuple[Session, EditRequest]:
    try:
        request = EditRequest.model_validate(data)
        if request.workspace.is_open:
            editing.find(request.workspace.draft.people, request.workspace.selected)
    except (ValidationError, MPCError):
        refusal = "This tab held a family that this version of MPC cannot read. Open your saved file again."
        return Session(Workspace(), [], replaced=True, refusal=refusal), EditRequest(actions=[Action(do="load")])
    return Session(request.workspace, request.shelf), request


def answer_edit(data: Any) -> EditReply:
    """The workspace after the actions, and all of the page that needs no results: entry never waits for those."""
    session, request = _session_of(data)
    for action in request.actions:
        checkpoint()
        perform(session, action)
    workspace, updates = session.workspace, _entry_updates(session, request.actions)
    keys = result_parts.keys(workspace) if workspace.is_open else {}
    replaced = session.replaced or not request.shown
    drawn = workspace.is_open and not workspace.shaded and (replaced or request.shown.get("drawing") != keys["drawing"])
    if replaced:
        for blank in result_parts.without_results(workspace).values():
            updates |= blank
    elif drawn:
        updates |= result_parts.drawn(workspace)
    places = [person.id for person in editing.record(workspace.draft.people)]
    return EditReply(
        workspace=workspace,
        shelf=session.shelf if session.replaced else None,
        keys=keys,
        updates=updates,
        replaced=replaced,
        drawn=drawn,
        row=places.index(workspace.selected) if workspace.selected in places else None,
        invalid=[name for name in fields.LABELS if fields.entry_key(name, workspace.selected) in workspace.problems],
        files=session.files,
        downloads=session.downloads,
        wait=warm_up.NOTICE if warm_up.in_progress() else None,
    )


def seconds_for(request: ResultsRequest | DownloadRequest) -> float:
    """An estimate of the time that the family's loops will take. 0 for what is refused, or needs no results."""
    workspace = request.workspace
    if isinstance(request, DownloadRequest) and request.kind == "drawing" and not workspace.shaded:
        return 0.0
    with suppress(MPCError):
        return question_about(workspace.recorded, chosen_model(workspace.model))[0].seconds_for_loops
    return 0.0


def answer_results(request: ResultsRequest, progress: Progress = silent) -> dict[Part, Updates]:
    """The updates for each part that was asked for, and for any that comes along with them."""
    workspace = request.workspace
    try:
        if workspace.problems:
            raise MPCError("Correct or discard the entry that was refused.")
        return result_parts.render(workspace, chosen_model(workspace.model), request.parts, progress)
    except MPCError as error:
        blank = result_parts.without_results(workspace, str(error))
        return {part: blank[part] for part in request.parts}
