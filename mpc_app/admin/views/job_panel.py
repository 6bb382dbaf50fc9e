"""The running job's progress, and the last one's result."""

import time
from typing import Any

from dash import Input, Output, State, callback, dcc, html, no_update, set_props

from mpc_app.admin import jobs, sign_in, work
from mpc_app.admin.launcher import JobManager
from mpc_app.admin.views.common import ANALYSIS, CHANGED, MODEL, MODEL_TABS, TABS, TICKET, action, announce_change, show
from mpc_app.components.blocks import aria, button, hint, notice

_BUSY_MS, _IDLE_MS = 1000, 5000
_SEEN, _MESSAGE = "admin-job-seen", "admin-job-message"

# Dash's own progress and cancel last only as long as the tab, so the job reports through its file instead.
callback(Input(TICKET, "data"), background=True, manager=JobManager(), interval=3000, prevent_initial_call=True)(
    work.run
)


def layout() -> list[Any]:
    buttons = [
        button("Cancel", "admin-job-cancel"),
        button("Show the result", "admin-job-open", primary=True),
        button("Dismiss", "admin-job-dismiss"),
    ]
    parts = [
        html.Div([html.H2(id="admin-job-title"), html.Div(buttons, className="actions")], className="admin-job-head"),
        html.Progress(id="admin-job-progress", max="1", **aria(labelledby="admin-job-title")),
        html.Div(id="admin-job-stage"),
        html.Div(id="admin-job-outcome", role="status"),
        html.Div(id=_MESSAGE),
    ]
    return [
        html.Section(parts, id="admin-job", className="panel admin-job", hidden=True),
        dcc.Interval(id="admin-job-clock", interval=_BUSY_MS),
        dcc.Store(id=_SEEN),
        dcc.Store(id=TICKET),
    ]


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def _stage(job: jobs.Job) -> html.P:
    left = "estimating the time left" if job.seconds_left is None else f"about {duration(job.seconds_left)} left"
    return hint(
        f"{job.message} · {job.fraction:.0%} · {duration(time.time() - job.started)} so far · {left}. "
        "You can leave this page and come back."
    )


def _outcome(job: jobs.Job) -> html.Div | None:
    if job.state == "failed":
        return notice([html.Strong("Failed. "), job.message, " Nothing was saved, and no model was changed."], "error")
    if job.state == "cancelled":
        return notice([html.Strong("Cancelled. "), job.message])
    return None if job.active else notice([html.Strong("Finished. "), job.message])


def _draw(job: jobs.Job) -> None:
    show("admin-job-title", job.title)
    show("admin-job-outcome", _outcome(job))
    visible = {"progress": job.active, "cancel": job.active, "open": job.model_id, "dismiss": not job.active}
    for part, shown in visible.items():
        set_props(f"admin-job-{part}", {"style": {} if shown else {"display": "none"}})


@callback(Output(_SEEN, "data"), Input("admin-job-clock", "n_intervals"), Input(CHANGED, "data"), State(_SEEN, "data"))
def poll(_ticks: int | None, _changed: float | None, seen: list[str] | None) -> Any:
    job = jobs.current()
    if job:
        show("admin-job-stage", _stage(job) if job.active else None)
        set_props("admin-job-progress", {"value": f"{job.fraction:.3f}"})
    now = [job.id, job.state] if job else []
    if now == seen:
        return no_update
    set_props("admin-job", {"hidden": job is None})
    set_props("admin-job-clock", {"interval": _BUSY_MS if job and job.active else _IDLE_MS})
    if job:
        _draw(job)
        if job.state == "waiting" and seen is None:  # its tab was closed before Dash could start it
            set_props(TICKET, {"data": job.id})
        if not job.active and seen is not None:
            announce_change()
    return now


@callback(Input("admin-job-cancel", "n_clicks"), State(_SEEN, "data"), prevent_initial_call=True)
def cancel(_clicks: int, seen: list[str]) -> None:
    with action(_MESSAGE):
        jobs.end(seen[0], "cancelled", "Nothing was saved.", who=sign_in.user())


@callback(Input("admin-job-dismiss", "n_clicks"), prevent_initial_call=True)
def dismiss(_clicks: int) -> None:
    with action(_MESSAGE):
        jobs.dismiss()


@callback(Input("admin-job-open", "n_clicks"), prevent_initial_call=True)
def open_result(_clicks: int) -> None:
    with action(_MESSAGE):
        if (job := jobs.current()) and job.model_id:
            if isinstance(job.task, jobs.AnalysisTask):
                set_props(ANALYSIS, {"value": job.task.key})
            set_props(MODEL, {"value": job.model_id})
            set_props(MODEL_TABS, {"value": "fit" if isinstance(job.task, jobs.FitTask) else "analyses"})
            set_props(TABS, {"value": "models"})
            jobs.dismiss()
