"""What the parts of the admin page share."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from dash import Input, Output, clientside_callback, html, set_props

from mpc_app.admin import jobs, sign_in, storage
from mpc_app.components.blocks import notice, switch
from mpc_core.errors import MPCError

CHANGED = "admin-changed"
TICKET = "admin-job-ticket"
TABS = "admin-tabs"
MODEL = "admin-model"
MODEL_TABS = "admin-model-tabs"
ANALYSIS = "admin-analysis"


def show(component_id: str, children: Any) -> None:
    set_props(component_id, {"children": children})


def announce_change() -> None:
    """Have every list on the page read the data folder again."""
    set_props(CHANGED, {"data": time.time()})


@contextmanager
def action(message_id: str) -> Iterator[None]:
    """Around a change to the data folder: shows why it was refused, if it was, and refreshes the page's lists."""
    show(message_id, None)
    try:
        yield
    except (MPCError, OSError) as error:
        show(message_id, notice(storage.explained(error), "error"))
    announce_change()


def ask_first(button_id: str, dialog_id: str) -> None:
    """Call it at import. The button then only opens the dialog, whose `submit_n_clicks` confirms."""
    clientside_callback(
        "() => true", Output(dialog_id, "displayed"), Input(button_id, "n_clicks"), prevent_initial_call=True
    )


def start_job(title: str, task: jobs.FitTask | jobs.AnalysisTask) -> None:
    set_props(TICKET, {"data": jobs.submit(title, task, sign_in.user()).id})


def when(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S} UTC"


class Tabs:
    """Tabs made of radio buttons, as those of dash-bootstrap-components cannot be reached by keyboard.

    Make one at import. The `value` of `component_id` is the key of the open tab.
    """

    def __init__(self, component_id: str, legend: str, labels: dict[str, str]) -> None:
        self._id, self._legend, self._labels = component_id, legend, labels
        for key in labels:
            hide = Output(f"{component_id}-{key}", "hidden")
            clientside_callback(f"open => open !== {key!r}", hide, Input(component_id, "value"))

    def layout(self, **panes: Any) -> list[Any]:
        first = next(iter(self._labels))
        buttons = switch(self._legend, self._id, self._labels, first, look="tabs")
        return [buttons, *(html.Div(panes[key], id=f"{self._id}-{key}", hidden=key != first) for key in self._labels)]
