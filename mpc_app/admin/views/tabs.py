"""Tabs made of radio buttons, as those of dash-bootstrap-components cannot be reached by keyboard."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, clientside_callback, html

from mpc_app.admin.views.common import options


class Tabs:
    """Make one at import. The `value` of `component_id` is the key of the open tab."""

    def __init__(self, component_id: str, legend: str, labels: dict[str, str]) -> None:
        self._id, self._legend, self._labels = component_id, legend, labels
        for key in labels:
            hide = Output(f"{component_id}-{key}", "hidden")
            clientside_callback(f"open => open !== {key!r}", hide, Input(component_id, "value"))

    def layout(self, **panes: Any) -> list[Any]:
        first = next(iter(self._labels))
        buttons = dbc.RadioItems(id=self._id, options=options(self._labels), value=first, className="admin-tabs")
        return [
            html.Fieldset([html.Legend(self._legend, className="visually-hidden"), buttons]),
            *(html.Div(panes[key], id=f"{self._id}-{key}", hidden=key != first) for key in self._labels),
        ]
