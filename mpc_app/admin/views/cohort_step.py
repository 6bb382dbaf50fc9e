"""Step one: upload or choose a cohort, and see how it was read."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, dcc, html, set_props

from mpc_app.admin import cohorts, sign_in
from mpc_app.admin.views.common import CHANGED, action, ask_first, show, when
from mpc_app.analyses import paper_text
from mpc_app.components.blocks import bullets, button, card, disclosure, field, hint, menu_options, notice, plain_table
from mpc_app.components.upload import CohortUpload, uploaded_cohort
from mpc_core.cohort.report import counts_sentence
from mpc_core.errors import MPCError
from mpc_core.paper.explore import count_table

COHORT = "admin-cohort"
_MESSAGE = "admin-cohort-message"


def _label(cohort_id: str) -> str:
    try:
        about = cohorts.about(cohort_id)
    except MPCError:
        return f"{cohort_id} (damaged)"
    notes = [f"{about.counts['families']:,} families", *["simulated"] * about.simulated]
    return f"{about.name} ({', '.join(notes)}{f', {about.uploaded:%Y-%m-%d %H:%M}' if about.uploaded else ''})"


def cohort_options() -> list[Any]:
    return menu_options({cohort_id: _label(cohort_id) for cohort_id in cohorts.ids()})


def storing_upload(prefix: str, select_id: str, message_id: str) -> CohortUpload:
    """An upload card whose cohort is stored on the server, and then chosen in the list `select_id`."""
    upload = CohortUpload(prefix)

    @callback(Input(upload.result, "data"), prevent_initial_call=True)
    def store(data: dict[str, Any] | None) -> None:
        if data is not None:
            with action(message_id):
                cohort_id = cohorts.add(uploaded_cohort(data), data["name"], sign_in.user())
                set_props(select_id, {"options": cohort_options(), "value": cohort_id})

    @callback(
        Output(select_id, "options"), Input(CHANGED, "data"), State(select_id, "value"), prevent_initial_call=True
    )
    def refresh(_changed: float, chosen: str) -> list[Any]:
        if chosen not in cohorts.ids():
            set_props(select_id, {"value": cohorts.ids()[0]})
        return cohort_options()

    return upload


_upload = storing_upload("admin", COHORT, _MESSAGE)


def layout(last_used: str | None) -> html.Div:
    known = cohorts.ids()
    chooser = dbc.Select(id=COHORT, options=cohort_options(), value=last_used if last_used in known else known[0])
    chosen = card(
        "1. Choose the cohort",
        html.Div(
            [field("Cohort", chooser), button("Delete this cohort", "admin-cohort-delete")], className="admin-inline"
        ),
        dcc.ConfirmDialog(
            id="admin-cohort-confirm",
            message="Delete this cohort from the server? Its models stay, but can no longer be cross-validated.",
        ),
        html.Div(id=_MESSAGE, role="status"),
        html.Div(hint("Reading the cohort…"), id="admin-cohort-summary", className="fades-when-stale"),
    )
    kept = hint("An uploaded cohort stays on this server, readable only by the server's user, until you delete it.")
    return html.Div([html.Div([_upload.card("Upload a cohort"), kept]), chosen], className="with-sidebar")


@callback(Output("admin-cohort-summary", "children"), Output("admin-cohort-delete", "disabled"), Input(COHORT, "value"))
def summarise(cohort_id: str) -> tuple[Any, bool]:
    try:
        about, cohort = cohorts.about(cohort_id), cohorts.load(cohort_id)
    except MPCError as error:
        return notice(str(error), "error"), False
    origin = f" Uploaded by {about.who}, {when(about.uploaded)}." if about.uploaded else ""
    warnings = bullets(about.warnings)
    summary = [
        html.P(counts_sentence(about.counts) + origin),
        notice("These families are simulated. A fit to them is not for counseling.", "warning")
        if about.simulated
        else None,
        notice([html.Strong("Please check"), warnings], "warning") if about.warnings else None,
        disclosure("How the file was read", bullets(about.how_read)),
        plain_table(paper_text.count_table(count_table(cohort))),
    ]
    return summary, cohort_id == cohorts.BUNDLED


ask_first("admin-cohort-delete", "admin-cohort-confirm")


@callback(Input("admin-cohort-confirm", "submit_n_clicks"), State(COHORT, "value"), prevent_initial_call=True)
def delete(_clicks: int, cohort_id: str) -> None:
    with action(_MESSAGE):
        cohorts.delete(cohort_id, sign_in.user())
        show(_MESSAGE, notice("The cohort was deleted.", "success"))
