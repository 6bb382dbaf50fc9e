"""/family: counsel a whole family. assets/40-family-exchange.js calls the routes in mpc_app/family/routes.py."""

import dash
from dash import ClientsideFunction, Input, Output, clientside_callback, html

from mpc_app.family.frame import page
from mpc_app.family.start import upload
from mpc_app.report import PAPERS

dash.register_page(__name__, path="/family", title="Family · MPC")


def layout(**_query: str) -> html.Div:
    return page(PAPERS)


clientside_callback(
    ClientsideFunction("family", "opened"), Output("family-loading", "title"), Input("family-page", "id")
)
clientside_callback(ClientsideFunction("family", "uploaded"), Input(upload.result, "data"), prevent_initial_call=True)
clientside_callback(
    ClientsideFunction("family", "cellsChanged"), Input("family-record", "cellValueChanged"), prevent_initial_call=True
)
