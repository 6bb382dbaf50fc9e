"""The page for an address that does not exist."""

import dash
from dash import dcc, html

from mpc_app.components.blocks import card, page_heading
from mpc_app.urls import url

dash.register_page(__name__, path="/404", title="Page not found · MPC")

layout = html.Div(
    [
        page_heading("Page not found", "There is no page at this address."),
        card(None, dcc.Link("Go to the risk page", href=url("/"))),
    ]
)
