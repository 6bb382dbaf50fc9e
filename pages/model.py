"""The public description of each model that counselors can choose."""

from typing import Any

import dash
from dash import Input, Output, callback, html

from mpc_app import catalog
from mpc_app.components.blocks import button, card, hint, notice, page_heading
from mpc_app.components.model_choice import model_picker
from mpc_app.components.model_details import model_details
from mpc_app.components.model_summary import model_summary
from mpc_core.errors import MPCError

dash.register_page(__name__, path="/model", title="Model · MPC", name="Model")


def layout(**_query: Any) -> html.Div:
    return html.Div(
        [
            page_heading("The model", "Where the numbers come from: data, assumptions, estimates and diagnostics."),
            card(
                None,
                html.Div(model_picker("model-choice"), className="model-picker"),
                html.Div(hint("Loading the model…"), id="model-summary", className="fades-when-stale"),
                button("Show the details", "model-more"),
            ),
            html.Div(id="model-details", className="fades-when-stale"),
        ]
    )


@callback(Output("model-summary", "children"), Input("model-choice", "value"))
def summarise(name: str | None) -> Any:
    try:
        return model_summary(catalog.public_model(name))
    except MPCError as error:
        return notice(str(error), "error")


@callback(
    Output("model-details", "children"),
    Output("model-more", "children"),
    Input("model-choice", "value"),
    Input("model-more", "n_clicks"),
)
def describe(name: str | None, clicks: int | None) -> tuple[Any, str]:
    """The details are drawn only on request, as a chart drawn while hidden gets the wrong size."""
    if not (clicks or 0) % 2:
        return None, "Show the details"
    try:
        details: Any = model_details(catalog.public_model(name), beside=catalog.public_model(catalog.opening_name()))
    except MPCError as error:
        details = notice(str(error), "error")
    return details, "Hide the details"
