"""/family: counsel a whole family. assets/40-family-exchange.js calls the two server callbacks."""

from typing import Any

import dash
from dash import ClientsideFunction, Input, Output, callback, clientside_callback, html

from mpc_app.family import exchange
from mpc_app.family.layout import page
from mpc_app.family.start import upload

dash.register_page(__name__, path="/family", title="Family · MPC")


def layout(**_query: str) -> html.Div:
    return page()


@callback(Output("family-edit-reply", "data"), Input("family-edit-request", "data"))
def edit(request: Any) -> dict[str, Any]:
    return exchange.answer_edit(request)


@callback(Output("family-results-reply", "data"), Input("family-results-request", "data"))
def results(request: Any) -> dict[str, Any]:
    return exchange.answer_results(request)


clientside_callback(
    ClientsideFunction("family", "opened"), Output("family-loading", "title"), Input("family-page", "id")
)
clientside_callback(ClientsideFunction("family", "uploaded"), Input(upload.result, "data"), prevent_initial_call=True)
clientside_callback(
    ClientsideFunction("family", "cellsChanged"), Input("family-record", "cellValueChanged"), prevent_initial_call=True
)
