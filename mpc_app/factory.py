"""Builds the Dash app, and what surrounds every page."""

import secrets
import sys
from functools import cache

import dash
import dash_bootstrap_components as dbc
from dash import Dash, html

from mpc_app import settings, urls
from mpc_app.admin import downloads, guard, responses, sign_in
from mpc_app.api import api
from mpc_app.connections import InMemoryRequest
from mpc_app.family.routes import family_routes
from mpc_app.family.saved_files import Printer
from mpc_app.report import family_letter_pdf, relatives_pdf, report_pdf
from mpc_core.version import __version__

_INDEX_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="{%icon%}" type="image/svg+xml">{%css%}</head>
<body>
<noscript>MPC needs JavaScript.</noscript>
{%app_entry%}
<div>{%config%}{%scripts%}{%renderer%}</div>
</body>
</html>"""

_LINKS = {"/": "Risk", "/family": "Family", "/validation": "Validation", "/model": "Model", "/admin": "Admin"}


def _shell() -> html.Div:
    links = [dbc.NavLink(label, href=urls.url(path), active="exact") for path, label in _LINKS.items()]
    brand = html.Div([html.Strong("MPC"), html.Span("Cancer risk in Li-Fraumeni syndrome")], className="brand")
    return html.Div(
        [
            html.Header(
                html.Div(
                    [
                        html.A("Skip to content", href="#content", className="visually-hidden-focusable"),
                        brand,
                        html.Nav(links),
                    ],
                    className="page-width",
                ),
                className="site-header",
            ),
            html.Main(dash.page_container, id="content", className="page-width"),
            html.Footer(
                f"MPC {__version__} is decision support, not a medical device. "
                "It builds on the method of Shin et al. 2018 (Biostatistics, doi 10.1093/biostatistics/kxy066).",
                className="site-footer page-width",
            ),
        ]
    )


@cache
def create_app() -> Dash:
    """The app. There is one a process, as Dash hands the pages' callbacks only to the first."""
    app = Dash(
        "mpc_app",
        title="MPC",
        update_title=None,
        requests_pathname_prefix=urls.url("/"),
        routes_pathname_prefix="/",
        use_pages=True,
        pages_folder=str(settings.WEB_ROOT / "pages"),
        assets_folder=str(settings.WEB_ROOT / "assets"),
        include_pages_meta=False,
        index_string=_INDEX_PAGE.replace("{%icon%}", urls.url("/assets/icon.svg")),
        suppress_callback_exceptions=True,
        compress=True,
        enable_mcp=False,
        shared_storage=None,
    )
    app.server.secret_key = secrets.token_bytes(32)  # Dash signs job handles with it, or else writes a key to disk
    app.server.request_class = InMemoryRequest
    app.layout = _shell()
    printer = Printer(report_pdf, family_letter_pdf, relatives_pdf)
    for routes in (api, sign_in.routes, downloads.routes, family_routes(printer)):
        app.server.register_blueprint(routes)
    guard.protect(app)
    responses.harden(app)
    app.server.wsgi_app = urls.under_prefix(app.server.wsgi_app)
    if settings.admin_password() is None:
        print(f"Admin password for this run: {sign_in.random_password()}", file=sys.stderr, flush=True)
    return app
