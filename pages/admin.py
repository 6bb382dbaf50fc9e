"""Refitting, judging and publishing models, behind a sign-in."""

from typing import Any

import dash
from dash import html

from mpc_app.admin import sign_in
from mpc_app.admin.views import page

dash.register_page(__name__, path="/admin", title="Admin · MPC")


def layout(problem: Any = None, **_query: Any) -> html.Div:
    # The router that calls this is public, so the guard has not looked.
    who = sign_in.current_user()
    return page.workspace(who) if who else page.sign_in_page(str(problem))
