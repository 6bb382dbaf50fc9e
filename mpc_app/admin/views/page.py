"""The admin page as a whole: the sign-in form, or the tabs behind it."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, callback, ctx, dcc, html

from mpc_app import catalog
from mpc_app.admin import audit, jobs, models, sign_in
from mpc_app.admin.views import cohort_step, fit_step, job_panel, models_tab
from mpc_app.admin.views.common import CHANGED, TABS, Tabs, action, show, when
from mpc_app.components.blocks import button, card, field, hint, notice, page_heading, table
from mpc_app.urls import url
from mpc_core.errors import MPCError

_tabs = Tabs(TABS, "Part of the admin page", {"fit": "Fit a model", "models": "Models and analyses", "log": "Log"})
_PROBLEMS = {
    "password": "That is not the password.",
    "wait": f"Too many failed sign-ins. Try again in {sign_in.THROTTLE_SECONDS // 60} minutes.",
    "expired": "Your sign-in has ended. Sign in again: your models, and any running job, are still here.",
}
_EDITION, _EDITION_MESSAGE = "admin-edition", "admin-edition-message"
_EDITIONS = {"admin-keep-edition": "by-type", "admin-old-edition": "by-type-1"}


def _edition_notice() -> list[Any]:
    changed = (
        "Your default model, “by-type”, has a new edition since you chose it, and counselors now get its numbers. "
        "It takes account of the variant, of other causes of cancer in a family and of earlier cancers in "
        "non-carriers, so some results differ widely. The first edition is still here, unchanged, as “by-type-1”."
    )
    choices = [
        button("Keep the new edition", "admin-keep-edition", primary=True),
        button("Use the first edition", "admin-old-edition"),
    ]
    return [notice(changed, "warning"), html.Div(choices, className="actions mb-3")]


def _heading() -> html.Div:
    return page_heading("Admin", "Fit the model to your own families, judge the fit, and offer it to the clinic.")


def sign_in_page(problem: str) -> html.Div:
    name = dbc.Input(name="name", maxlength=sign_in.LONGEST_NAME, autocomplete="username", id="admin-user")
    password = dbc.Input(
        name="password", type="password", required=True, autocomplete="current-password", id="admin-password"
    )
    fields = [
        notice(_PROBLEMS[problem], "error") if problem in _PROBLEMS else None,
        field("Your name (optional)", name, "For the log of who did what."),
        field(
            "Password",
            password,
            "Ask whoever runs this server. It is set in MPC_ADMIN_PASSWORD, or else printed when MPC starts.",
        ),
        button("Sign in", "admin-sign-in", primary=True, type="submit"),
    ]
    form = html.Form(fields, action=url("/admin/sign-in"), method="POST")
    return html.Div([_heading(), html.Div(card("Sign in", form), className="admin-sign-in")])


def workspace(who: str) -> html.Div:
    job = jobs.current()
    last_fit = job.task if job and isinstance(job.task, jobs.FitTask) else None
    fit = [cohort_step.layout(last_fit.cohort_id if last_fit else None), *fit_step.layout(last_fit)]
    log = card("Who did what", html.Div(id="admin-log", className="admin-log"))
    leave = [hint(f"Signed in as {who}"), button("Sign out", "admin-sign-out", type="submit")]
    return html.Div(
        [
            html.Div(
                [_heading(), html.Form(leave, action=url("/admin/sign-out"), method="POST", className="actions")],
                className="admin-top",
            ),
            html.Div(id="admin-damage"),
            html.Div(_edition_notice(), id=_EDITION, hidden=not catalog.default_changed_edition()),
            html.Div(id=_EDITION_MESSAGE, role="status"),
            *job_panel.layout(),
            *_tabs.layout(fit=fit, models=models_tab.layout(), log=log),
            dcc.Store(id=CHANGED),
        ],
        id="admin",
    )


@callback(Output(_EDITION, "hidden"), Input(CHANGED, "data"), prevent_initial_call=True)
def hide_settled_edition(_changed: float | None) -> bool:
    return not catalog.default_changed_edition()


@callback([Input(control, "n_clicks") for control in _EDITIONS], prevent_initial_call=True)
def choose_edition(*_clicks: int | None) -> None:
    with action(_EDITION_MESSAGE):
        chosen = _EDITIONS[str(ctx.triggered_id)]
        show(_EDITION_MESSAGE, notice(models.make_default(chosen, sign_in.user()), "success"))


@callback(Output("admin-damage", "children"), Input(CHANGED, "data"))
def report_damage(_changed: float | None) -> list[html.Div]:
    problem = catalog.default_problem()
    found = [f"{problem} Restore it from a backup, or make a model the default."] if problem else []
    try:
        catalog.read_listing()
    except MPCError as error:
        found.append(str(error))
    for model_id in models.ids():
        try:
            catalog.stored_model(model_id)
        except MPCError as error:
            found.append(f"The model in models/{model_id} is skipped. {error} Restore it from a backup, or delete it.")
    return [notice(message, "warning") for message in found]


@callback(Output("admin-log", "children"), Input(TABS, "value"), Input(CHANGED, "data"))
def show_log(tab: str, _changed: float | None) -> Any:
    if tab != "log":
        return None
    rows = [(when(entry.time), entry.who, entry.action) for entry in audit.recent()]
    rest = hint("These are the newest entries. The whole log is in log.jsonl, in the data folder.")
    return [rest, table(["When", "Who", "What"], rows, "Log of admin actions")]
