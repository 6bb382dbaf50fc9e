"""Steps four and five: judge a model, and decide what counselors see."""

import base64
import binascii
from contextlib import AbstractContextManager
from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, ctx, dcc, html, set_props

from mpc_app import catalog
from mpc_app.admin import archive, models, sign_in
from mpc_app.admin.views import analyses_tab
from mpc_app.admin.views.common import CHANGED, MODEL, MODEL_TABS, TABS, Tabs, action, ask_first, show
from mpc_app.components.blocks import button, card, field, hint, menu_options, notice
from mpc_app.components.model_details import model_details
from mpc_app.urls import url
from mpc_core.errors import MPCError
from mpc_core.models.loading import BUNDLED_NAMES

_MESSAGE, _LIST_MESSAGE, _NAME = "admin-model-message", "admin-models-message", "admin-model-name"
_IMPORT, _CONFIRM = "admin-import", "admin-model-confirm"
_tabs = Tabs(MODEL_TABS, "What to see of the model", {"fit": "Judge the fit", "analyses": "Analyses"})
_ACTIONS = {
    "admin-offer": models.offer,
    "admin-make-default": models.make_default,
    "admin-withdraw": models.withdraw,
}
_DOWNLOADS = {
    "model.zip": "Download the zip",
    "draws.csv": "Draws as CSV",
    "draws.nc": "Draws for ArviZ",
    "methods.txt": "Methods paragraph",
}
_WARNING_TAGS = {"damaged", "not converged", "terms not informed", "simulated, not for counseling"}


def _download_id(file: str) -> str:
    return f"admin-download-{file.replace('.', '-')}"


def _one_message(message_id: str) -> AbstractContextManager[None]:
    """An action, after which no earlier one's message stays on screen to contradict it."""
    for shown in (_MESSAGE, _LIST_MESSAGE):
        show(shown, None)
    return action(message_id)


def _tags(model_id: str) -> list[str]:
    try:
        model = catalog.stored_model(model_id)
    except MPCError:
        return ["damaged"]
    info = model.info
    bundled, public = model_id in BUNDLED_NAMES, model_id in catalog.public_ids().values()
    applies = {
        "default": model_id == models.default_id(),
        "pages open on it": models.default_id() is None and model.name == catalog.opening_name(),
        "bundled": bundled,
        "offered": public and not bundled,
        "not offered": not public,
        "not converged": not bundled and not (info.diagnostics and info.diagnostics.converged),
        "terms not informed": bool(model.description.uninformed_terms),
        "simulated, not for counseling": info.simulated,
    }
    return [tag for tag, true in applies.items() if true]


def _entry(model_id: str) -> html.Span:
    tags = [
        html.Span(tag, className="admin-tag" + " admin-tag-warning" * (tag in _WARNING_TAGS)) for tag in _tags(model_id)
    ]
    return html.Span([html.Span(models.name_of(model_id), className="d-block"), *tags])


def _list() -> list[Any]:
    return menu_options({model_id: _entry(model_id) for model_id in models.ids()})


def layout() -> html.Div:
    choices = dbc.RadioItems(id=MODEL, options=_list(), value=models.ids()[0], className="admin-models")
    chooser = dcc.Upload(button("Choose a model's zip", "admin-import-button"), id=_IMPORT, accept=".zip")
    sidebar = card(
        "Models",
        html.Fieldset([html.Legend("Model to look at", className="visually-hidden"), choices]),
        html.Div(button("Go back", "admin-go-back", style={"display": "none"}), className="actions"),
        html.H3("Import a model"),
        chooser,
        hint(f"Choose a zip from MPC, of up to {archive.MOST_BYTES // 1_000_000} MB."),
        hint("Counselors will not see the model until you offer it."),
        html.Div(id=_LIST_MESSAGE, role="status"),
    )
    name = dbc.Input(id=_NAME, maxlength=models.LONGEST_NAME, autocomplete="off")
    actions = [
        button("Offer to the clinic", "admin-offer", primary=True),
        button("Make it the default", "admin-make-default"),
        button("Withdraw", "admin-withdraw"),
        button("Delete", "admin-model-delete"),
    ]
    downloads = [button(label, _download_id(file), external_link=True) for file, label in _DOWNLOADS.items()]
    manage = card(
        None,
        html.Div([field("Name", name), button("Rename", "admin-rename")], className="admin-inline"),
        html.Div(id="admin-model-status"),
        html.Div(actions, className="actions"),
        html.Div(downloads, className="actions"),
        html.Div(id=_MESSAGE, role="status"),
        dcc.ConfirmDialog(id=_CONFIRM),
    )
    details = html.Div(hint("Loading the model…"), id="admin-model-details", className="fades-when-stale")
    main = html.Div([manage, *_tabs.layout(fit=details, analyses=analyses_tab.layout())])
    return html.Div([sidebar, main], className="with-sidebar")


@callback(Output(MODEL, "options"), Input(CHANGED, "data"))
def refresh(_changed: float | None) -> list[Any]:
    previous = models.previous_default()
    label, style = f"Go back to “{previous}”", {} if previous else {"display": "none"}
    set_props("admin-go-back", {"children": label, "style": style})
    return _list()


def _status(tags: list[str]) -> str:
    explanations = {
        "damaged": "This model is damaged, so counselors are not offered it.",
        "default": "This is the default: counselors get its numbers unless they choose another model.",
        "pages open on it": "Until you choose a default, pages open on it. The command and API use “published”.",
        "bundled": "A bundled model. Counselors can choose it, and it cannot be changed.",
        "offered": "Offered: counselors can choose it. It keeps its name until it is withdrawn.",
        "not converged": "It has not converged, so it cannot be offered.",
    }
    private = "Not offered: only those who sign in here can see it."
    return next((text for tag, text in explanations.items() if tag in tags), private)


@callback(Output("admin-model-status", "children"), Input(MODEL, "value"), Input(CHANGED, "data"))
def offer_actions(model_id: str, _changed: float | None) -> list[Any]:
    tags = set(_tags(model_id))
    allowed = {
        "admin-offer": "not offered" in tags and "not converged" not in tags,
        "admin-make-default": tags & {"bundled", "offered"} and "default" not in tags,
        "admin-withdraw": "offered" in tags and "default" not in tags,
        "admin-model-delete": not tags & {"bundled", "default"},
        "admin-rename": "not offered" in tags,
        _NAME: "not offered" in tags,
    }
    for control, enabled in allowed.items():
        set_props(control, {"disabled": not enabled})
    for file in _DOWNLOADS:
        set_props(_download_id(file), {"href": url(f"/admin/models/{model_id}/{file}"), "disabled": "damaged" in tags})
    name = models.name_of(model_id)
    set_props(_NAME, {"value": name})
    set_props(_CONFIRM, {"message": f"Delete “{name}” and its analyses for good?"})
    if f"{CHANGED}.data" not in ctx.triggered_prop_ids:
        show(_MESSAGE, None)
    doubt = "The data barely inform some of its terms. Read “Judge the fit” before you offer it to the clinic."
    return [hint(_status(list(tags))), notice(doubt, "warning") if "terms not informed" in tags else None]


@callback(
    Output("admin-model-details", "children"),
    Input(MODEL, "value"),
    Input(CHANGED, "data"),
    Input(TABS, "value"),
    Input(MODEL_TABS, "value"),
)
def describe(model_id: str, _changed: float | None, tab: str, model_tab: str) -> Any:
    if (tab, model_tab) != ("models", "fit"):
        return hint("Loading the model…")  # a chart drawn while hidden gets the wrong size
    try:
        return model_details(catalog.stored_model(model_id), beside=catalog.public_model(catalog.opening_name()))
    except MPCError as error:
        return notice(str(error), "error")


@callback(
    inputs={"_clicks": [Input(control, "n_clicks") for control in _ACTIONS]},
    state={"model_id": State(MODEL, "value")},
    prevent_initial_call=True,
)
def act(_clicks: list[int | None], model_id: str) -> None:
    with _one_message(_MESSAGE):
        show(_MESSAGE, notice(_ACTIONS[str(ctx.triggered_id)](model_id, sign_in.user()), "success"))


@callback(
    Input("admin-rename", "n_clicks"),
    Input(_NAME, "n_submit"),
    State(MODEL, "value"),
    State(_NAME, "value"),
    prevent_initial_call=True,
)
def rename(_clicks: int | None, _submits: int | None, model_id: str, name: str | None) -> None:
    with _one_message(_MESSAGE):
        show(_MESSAGE, notice(models.rename(model_id, name, sign_in.user()), "success"))


ask_first("admin-model-delete", _CONFIRM)


@callback(Input(_CONFIRM, "submit_n_clicks"), State(MODEL, "value"), prevent_initial_call=True)
def delete(_clicks: int, model_id: str) -> None:
    with _one_message(_MESSAGE):
        show(_MESSAGE, notice(models.delete(model_id, sign_in.user()), "success"))
        set_props(MODEL, {"value": models.ids()[0]})


@callback(Input("admin-go-back", "n_clicks"), prevent_initial_call=True)
def go_back(_clicks: int) -> None:
    with _one_message(_LIST_MESSAGE):
        show(_LIST_MESSAGE, notice(models.go_back(sign_in.user()), "success"))


@callback(Input(_IMPORT, "contents"), prevent_initial_call=True)
def import_zip(contents: str | None) -> None:
    if contents is None:
        return
    set_props(_IMPORT, {"contents": None})  # or the same file could not be chosen twice
    with _one_message(_LIST_MESSAGE):
        try:
            content = base64.b64decode(contents.partition(",")[2])
        except binascii.Error:
            raise MPCError("The file did not arrive whole. Choose it again.") from None
        model_id = archive.import_model(content, sign_in.user())
        show(_LIST_MESSAGE, notice(f"Imported “{models.name_of(model_id)}”.", "success"))
        set_props(MODEL, {"value": model_id})
