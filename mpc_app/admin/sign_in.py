"""Signing in and out. Sessions live in the server's memory, so signing out or restarting really ends them."""

import hmac
import secrets
import threading
import time
from functools import cache
from hashlib import sha256

from flask import Blueprint, redirect, request
from werkzeug import Response

from mpc_app import settings
from mpc_app.admin import audit
from mpc_app.urls import url

COOKIE = "mpc_admin"
SESSION_SECONDS = 8 * 3600
THROTTLE_SECONDS = 300
MOST_FAILURES_PER_ADDRESS, MOST_FAILURES = 5, 50
LONGEST_NAME = 60

routes = Blueprint("sign_in", __name__, url_prefix="/admin")
_sessions: dict[str, tuple[str, float]] = {}
_failures: list[tuple[str, float]] = []
_attempt = threading.Lock()


@cache
def random_password() -> str:
    return secrets.token_urlsafe(15)


def current_user() -> str | None:
    """Who is signed in on this request, as the log names them."""
    who, expiry = _sessions.get(request.cookies.get(COOKIE, ""), (None, 0.0))
    return who if time.time() < expiry else None


def user() -> str:
    """For callbacks, which the guard has let through; the session may have run out since."""
    return current_user() or "admin"


def _throttled(address: str) -> bool:
    _failures[:] = [failure for failure in _failures if failure[1] > time.time() - THROTTLE_SECONDS]
    own = sum(source == address for source, _ in _failures)
    return own >= MOST_FAILURES_PER_ADDRESS or len(_failures) >= MOST_FAILURES


def _is_password(given: str) -> bool:
    password = settings.admin_password() or random_password()
    return hmac.compare_digest(*(sha256(text.encode(errors="replace")).digest() for text in (given, password)))


@routes.post("/sign-in")
def enter() -> Response:
    address, form = request.remote_addr or "unknown address", request.form
    with _attempt:
        if _throttled(address):
            return redirect(url("/admin?problem=wait"), 303)
        if not _is_password(form.get("password", "")):
            _failures.append((address, time.time()))
            audit.record(address, "Failed to sign in")
            return redirect(url("/admin?problem=password"), 303)
        _failures[:] = [failure for failure in _failures if failure[0] != address]
        for token, (_, expiry) in list(_sessions.items()):
            if expiry < time.time():
                _sessions.pop(token, None)
        name = "".join(filter(str.isprintable, form.get("name", ""))).strip()[:LONGEST_NAME]
        token, who = secrets.token_urlsafe(32), f"{name or 'admin'} ({address})"
        _sessions[token] = (who, time.time() + SESSION_SECONDS)
    audit.record(who, "Signed in")
    response = redirect(url("/admin"), 303)
    # The browser's Origin tells of TLS even where a proxy's headers are not trusted.
    secure = request.is_secure or (request.origin or "").startswith("https://")
    response.set_cookie(
        COOKIE, token, max_age=SESSION_SECONDS, path=url("/"), httponly=True, samesite="Strict", secure=secure
    )
    return response


@routes.post("/sign-out")
def leave() -> Response:
    if who := current_user():
        _sessions.pop(request.cookies[COOKIE], None)
        audit.record(who, "Signed out")
    response = redirect(url("/admin"), 303)
    response.delete_cookie(COOKIE, path=url("/"), httponly=True, samesite="Strict")
    return response
