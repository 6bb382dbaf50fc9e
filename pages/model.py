"""What a published model is, where it comes from, and how well it was sampled."""

from typing import Any

import dash
from dash import Input, Output, callback, html

from mpc_app import catalog
from mpc_app.components.blocks import card, hint, notice, page_heading
from mpc_app.components.model_details import model_details
from mpc_app.components.models import model_picker
from mpc_core.errors import MPCError

dash.register_page(__name__, path="/model", title="Model · MPC")


def layout(**_query: Any) -> html.Div:
    return html.Div(
        [
            page_heading("The model", "Where the numbers come from: data, assumptions, estimates and diagnostics."),
            card(None, html.Div(model_picker("model-choice"), className="model-picker")),
            html.Div(hint("Loading the model…"), id="model-details", className="fades-when-stale"),
        ]
    )


@callback(Output("model-details", "children"), Input("model-choice", "value"))
def describe(name: str | None) -> Any:
    try:
        return model_details(catalog.public_model(name), beside=catalog.public_model())
    except MPCError as error:
        return notice(str(error), "error")
