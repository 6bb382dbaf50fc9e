"""Addresses under `MPC_PATH_PREFIX`. Every link, form and redirect goes through `url`; scripts use `mpcUrl`."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from mpc_app import settings


def url(path: str) -> str:
    """What a browser must ask for to reach one of MPC's paths, such as "/family". Routes keep the plain path."""
    return settings.path_prefix() + path


def under_prefix(application: WSGIApplication) -> WSGIApplication:
    """Answers with the prefix and without it, so a proxy may strip it or not, and a health check needs no setting."""
    prefix = settings.path_prefix()
    if not prefix:
        return application

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix or path.startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return answer
