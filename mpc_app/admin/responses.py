"""What every response shares: security headers, true status codes, and errors that reveal nothing."""

import logging
import traceback

import dash
from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound

_POLICY = (
    "default-src 'self'; script-src 'self' {hashes}; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "font-src 'self' data:; connect-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_CACHEABLE = ("/assets/", "/_dash-component-suites/")


def log_failure(error: BaseException) -> None:
    """Log where it happened, without the exception's message: that can quote a patient's record."""
    frames = "".join(traceback.format_tb(error.__traceback__))
    logging.getLogger(__name__).error("Unexpected %s at:\n%s", type(error).__name__, frames)


def _is_unknown_address() -> bool:
    if request.url_rule is None or request.url_rule.rule != "/<path:path>":
        return False
    pages = {page["path"] for page in dash.page_registry.values()} - {"/404"}
    return request.path.rstrip("/") not in pages


def harden(app: Dash) -> None:
    server = app.server

    @server.after_request
    def finish(response: Response) -> Response:
        if response.status_code == 200 and _is_unknown_address():
            response.status_code = 404  # the body is the app, which shows its own 404 page
        # Pages adds an inline script on the first request, so the hashes cannot be taken at start.
        response.headers["Content-Security-Policy"] = _POLICY.format(hashes=" ".join(app.csp_hashes()))
        response.headers.update(_HEADERS)
        if request.is_secure:
            response.headers["Strict-Transport-Security"] = "max-age=31536000"
        if not request.path.startswith(_CACHEABLE):
            response.headers["Cache-Control"] = "no-store"
        return response

    @server.errorhandler(Exception)
    def failed(error: Exception) -> tuple[Response, int]:
        if isinstance(error, DependencyException):  # a script that the app does not have
            error = NotFound()
        if isinstance(error, HTTPException):
            response = jsonify(error=error.description)
            response.headers.update([header for header in error.get_headers() if header[0] != "Content-Type"])
            return response, error.code or 500
        log_failure(error)
        return jsonify(error="MPC could not answer. The server's log says where it failed."), 500
