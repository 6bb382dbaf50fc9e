"""Builds the Dash app."""

from pathlib import Path

from dash import Dash

from mpc_app.api import api
from mpc_app.components.shell import INDEX_PAGE, shell

_PACKAGE = Path(__file__).parent
# A wheel carries `pages` and `assets` inside the package; a checkout has them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent


def create_app() -> Dash:
    app = Dash(
        "mpc_app",
        title="MPC",
        update_title=None,
        use_pages=True,
        pages_folder=str(_ROOT / "pages"),
        assets_folder=str(_ROOT / "assets"),
        include_pages_meta=False,
        index_string=INDEX_PAGE,
        suppress_callback_exceptions=True,
        compress=True,
        enable_mcp=False,
    )
    app.layout = shell()
    app.server.register_blueprint(api)
    return app
