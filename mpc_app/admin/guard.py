"""Refuses every route and callback without a sign-in, but for the few that are named here as public.

All callbacks share one address, and a background job starts before its callback's body runs. So the decision is made
before the request, from the server's own callback map and never from what the client says about its inputs.
"""

import inspect
from pathlib import Path
from typing import Any

from dash import Dash
from flask import abort, request

from mpc_app.admin.sign_in import current_user

PUBLIC_BODY_BYTES = 8_000_000
ADMIN_BODY_BYTES = 140_000_000  # two tables of 50 MB, in base64
CALLBACKS = "/_dash-update-component"

_PACKAGE = Path(__file__).resolve().parent.parent
_PUBLIC_PAGES = ("risk.py", "family.py", "validation.py", "model.py")
_ROUTER = ".._pages_content.children..._pages_store.data.."
_UNUSED_RULES = ("/static/", "/_reload-hash")
_PUBLIC_RULES = {
    "/",
    "/<path:path>",
    "/api/<path:rest>",
    "/assets/<path:filename>",
    "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>",
    "/_dash-dependencies",
    "/_dash-layout",
    "/_favicon.ico",
    "/admin/sign-in",
    "/admin/sign-out",
    "/family/download",
    "/family/edit",
    "/family/results",
    "/healthz",
}


def is_public(app: Dash, output: str) -> bool:
    """Whether anyone may call the callback that has this key in the callback map."""
    if output == _ROUTER:
        return True
    registered = app.callback_map[output]
    code = getattr(inspect.unwrap(registered["callback"]), "__code__", None)
    if code is None:
        return False
    source = Path(code.co_filename).resolve()
    if source == _PACKAGE / "components" / "upload.py":
        ids = [output, *(item["id"] for item in [*registered["inputs"], *registered["state"]])]
        return not any("admin" in component_id for component_id in ids)
    return source.parent == Path(app.config.pages_folder).resolve() and source.name in _PUBLIC_PAGES


def _called_output(app: Dash) -> str:
    # Dash would unpack a compressed body, or take a body as a stream's, and then run what was not looked at here.
    if request.content_encoding:
        abort(415, "Compressed requests are not accepted.")
    try:
        body: Any = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict) or any(key.startswith("stream") for key in body):
        abort(400, "This is not a callback request.")
    output = body.get("output")
    if not isinstance(output, str) or "callback" not in app.callback_map.get(output, {}):
        abort(400, "There is no such callback. Reload the page.")
    return output


def protect(app: Dash) -> None:
    @app.server.before_request
    def guard() -> None:
        if request.url_rule is None:
            return  # Flask answers 404 or 405
        rule, signed_in = request.url_rule.rule, current_user() is not None
        if rule.startswith(_UNUSED_RULES):
            abort(404)
        limit = ADMIN_BODY_BYTES if signed_in and rule == CALLBACKS else PUBLIC_BODY_BYTES
        request.max_content_length = limit
        if (request.content_length or 0) > limit:
            abort(413, f"The request is larger than {limit // 1_000_000} MB.")

        if rule == CALLBACKS:
            public = is_public(app, _called_output(app))
        else:
            public = rule in _PUBLIC_RULES or rule.startswith("/api/v1/")
        if not public and not signed_in:
            abort(401, "Sign in at /admin first.")
        # SameSite cookies still travel from another port of this host, or from a sibling domain.
        foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
        if foreign and (not public or request.blueprint == "sign_in"):
            abort(403, "Admin requests must come from MPC's own pages.")
