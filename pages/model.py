"""The public description of each model that counselors can choose."""

from typing import Any

import dash
from dash import Input, Output, State, callback, ctx, dcc, html

from mpc_app import catalog, costly
from mpc_app.analyses.exports import arviz_file, file_name, methods_paragraph
from mpc_app.components.blocks import button, card, hint, notice, page_heading
from mpc_app.components.model_choice import model_picker
from mpc_app.components.model_details import model_details, model_summary
from mpc_core.errors import MPCError

dash.register_page(__name__, path="/model", title="Model · MPC", name="Model")


def layout(**_query: Any) -> html.Div:
    return html.Div(
        [
            page_heading("The model", "See where the numbers come from, and how sure they are."),
            card(
                None,
                html.Div(model_picker("model-choice"), className="model-picker"),
                html.Div(hint("Loading the model…"), id="model-summary", className="fades-when-stale"),
                html.Div(
                    [
                        button("Show the details", "model-more"),
                        button("Download the draws for ArviZ", "model-draws"),
                        button("Download a methods paragraph", "model-methods"),
                    ],
                    className="actions",
                ),
                html.Div(id="model-message", role="status"),
                dcc.Download(id="model-download"),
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


@callback(
    Output("model-download", "data"),
    Output("model-message", "children"),
    Input("model-draws", "n_clicks"),
    Input("model-methods", "n_clicks"),
    State("model-choice", "value"),
    prevent_initial_call=True,
)
def download(_draws: int | None, _methods: int | None, name: str | None) -> tuple[Any, html.Div | None]:
    try:
        model = catalog.public_model(name)
        if ctx.triggered_id == "model-methods":
            return dcc.send_string(f"{methods_paragraph(model)}\n", file_name(model, "-methods.txt")), None
        with costly.turn():
            return dcc.send_bytes(arviz_file(model), file_name(model, "-draws.nc")), None
    except costly.Busy as busy:
        return dash.no_update, notice(busy.description, "warning")
    except MPCError as error:
        return dash.no_update, notice(str(error), "error")
