"""What surrounds every page."""

import dash
import dash_bootstrap_components as dbc
from dash import html

from mpc_app.urls import url
from mpc_core.version import __version__

INDEX_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="{%icon%}" type="image/svg+xml">{%css%}</head>
<body>
<noscript>MPC needs JavaScript.</noscript>
{%app_entry%}
<div>{%config%}{%scripts%}{%renderer%}</div>
</body>
</html>"""

_LINKS = {"/": "Risk", "/family": "Family", "/validation": "Validation", "/model": "Model", "/admin": "Admin"}


def shell() -> html.Div:
    links = [dbc.NavLink(label, href=url(path), active="exact") for path, label in _LINKS.items()]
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
                f"MPC {__version__}. Decision support, not a medical device. "
                "Method: Shin et al. 2018, Biostatistics, doi 10.1093/biostatistics/kxy066.",
                className="site-footer page-width",
            ),
        ]
    )
