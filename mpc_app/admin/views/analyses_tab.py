"""Running the analyses on a model, and reading their results."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, dcc, html, set_props

from mpc_app import catalog
from mpc_app.admin import cohorts, jobs, models, sign_in
from mpc_app.admin.views.cohort_step import cohort_options, storing_upload
from mpc_app.admin.views.common import ANALYSIS, CHANGED, MODEL, MODEL_TABS, TABS, action, ask_first, show, start_job
from mpc_app.analyses import ANALYSES
from mpc_app.components.blocks import button, card, choice, disclosure, field, hint, menu_options, notice
from mpc_core.errors import MPCError

_COHORT, _SIZE, _MESSAGE = "admin-analysis-cohort", "admin-analysis-size", "admin-analysis-message"
_REMOVE, _CONFIRM = "admin-analysis-remove", "admin-analysis-confirm"
_AGAINST, _ALONE = "admin-analysis-against", "none"
_upload = storing_upload("admin-external", _COHORT, _MESSAGE)


def _opponents() -> list[Any]:
    """Only public models, as a result may become public with both names in it."""
    return menu_options(
        {_ALONE: "No other model"} | {model_id: name for name, model_id in catalog.public_ids().items()}
    )


def layout() -> list[Any]:
    titles = {key: analysis.title for key, analysis in ANALYSES.items()}
    cohort = dbc.Select(id=_COHORT, options=cohort_options(), value=cohorts.ids()[0])
    other_cohort = [field("Cohort to score", cohort), disclosure("Upload another cohort", _upload.card(None))]
    against = field(
        "Head to head with",
        dbc.Select(id=_AGAINST, options=_opponents(), value=_ALONE),
        "The second model is scored on the same people, without being refitted.",
    )
    sizes = {"full": "Full", "quick": "Quick: fewer repetitions, for a first look"}
    buttons = [button("Start the analysis", "admin-analysis-start", True), button("Remove this result", _REMOVE)]
    controls = card(
        None,
        field("Analysis", dbc.Select(id=ANALYSIS, options=menu_options(titles), value=next(iter(titles)))),
        html.Div(id="admin-analysis-help"),
        html.Div(other_cohort, id=f"{_COHORT}-row", hidden=True),
        html.Div(against, id=f"{_AGAINST}-row"),
        choice("Size", _SIZE, sizes, "full"),
        html.Div(buttons, className="actions"),
        html.Div(id=_MESSAGE, role="status"),
        dcc.ConfirmDialog(id=_CONFIRM, message="Remove this result? If MPC came with one, that shows again."),
    )
    return [controls, html.Div(id="admin-analysis-result", className="fades-when-stale")]


@callback(Output("admin-analysis-help", "children"), Input(ANALYSIS, "value"), Input(MODEL, "value"))
def explain(key: str, model_id: str) -> html.P:
    analysis = ANALYSES[key]
    set_props(f"{_COHORT}-row", {"hidden": analysis.needs != "other cohort"})
    set_props(f"{_AGAINST}-row", {"hidden": analysis.run_against is None})
    show(_MESSAGE, None)
    seen = (
        "A new result replaces the one below. Once the model is offered to the clinic, anyone can see its validation."
    )
    return hint(f"{analysis.help} {seen}")


@callback(
    Output("admin-analysis-result", "children"),
    Input(MODEL, "value"),
    Input(ANALYSIS, "value"),
    Input(CHANGED, "data"),
    Input(TABS, "value"),
    Input(MODEL_TABS, "value"),
)
def show_result(model_id: str, key: str, _changed: float | None, tab: str, model_tab: str) -> Any:
    if (tab, model_tab) != ("models", "analyses"):
        return None
    set_props(_AGAINST, {"options": _opponents()})
    try:
        set_props(_REMOVE, {"disabled": key not in models.own_analyses(model_id)})
        result = catalog.stored_analysis(model_id, key)
    except MPCError as error:
        return notice(str(error), "error")
    if result is None:
        return card(None, hint(f"This analysis has not been run for “{models.name_of(model_id)}”."))
    return ANALYSES[key].view(result)


@callback(
    Input("admin-analysis-start", "n_clicks"),
    State(MODEL, "value"),
    State(ANALYSIS, "value"),
    State(_SIZE, "value"),
    State(_COHORT, "value"),
    State(_AGAINST, "value"),
    prevent_initial_call=True,
)
def start(_clicks: int, model_id: str, key: str, size: str, other_cohort: str, against: str) -> None:
    with action(_MESSAGE):
        analysis, model, quick = ANALYSES[key], catalog.stored_model(model_id), size == "quick"
        title, cohort_id = f"{analysis.title}{' (quick)' * quick} of “{model.name}”", None
        if analysis.needs == "own cohort":
            cohort_id = cohorts.source_of(model)
        elif analysis.needs == "other cohort":
            title, cohort_id = f"{title} on {cohorts.about(other_cohort).name}", other_cohort
        against_id = against if analysis.run_against and against != _ALONE else None
        if against_id:
            if not catalog.is_usable(against_id):
                raise MPCError("That model is no longer offered to the clinic. Choose another for the head to head.")
            title += f", against “{models.name_of(against_id)}”"
        task = jobs.AnalysisTask(model_id=model_id, key=key, quick=quick, cohort_id=cohort_id, against_id=against_id)
        start_job(title, task)


ask_first(_REMOVE, _CONFIRM)


@callback(
    Input(_CONFIRM, "submit_n_clicks"), State(MODEL, "value"), State(ANALYSIS, "value"), prevent_initial_call=True
)
def remove(_clicks: int, model_id: str, key: str) -> None:
    with action(_MESSAGE):
        show(_MESSAGE, notice(models.remove_analysis(model_id, key, sign_in.user()), "success"))
