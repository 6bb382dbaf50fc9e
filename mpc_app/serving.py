"""Runs the app under waitress."""

import ctypes
import json
import logging
import os
import platform
import signal
import sys
from contextlib import suppress
from typing import Any

from dash import Dash
from waitress import create_server

from mpc_app import catalog, connections, costly, proxies, settings, warm_up
from mpc_core.cohort.people import SEXES
from mpc_core.counseling.assessment import assess
from mpc_core.errors import MPCError
from mpc_core.models.profile import Profile

_THREADS_FOR_LOOKUPS = 8
_SHORTEST_GOOD_PASSWORD = 12
_SWITCH_SECONDS = 0.001
_M_ARENA_MAX = -8


def _warnings(host: str) -> list[str]:
    found = [problem] if (problem := catalog.default_problem()) else []
    password = settings.admin_password()
    if password is None:
        found.append("The admin password is random and changes at each start. Set MPC_ADMIN_PASSWORD to choose one.")
    elif len(password) < _SHORTEST_GOOD_PASSWORD:
        found.append(f"MPC_ADMIN_PASSWORD has fewer than {_SHORTEST_GOOD_PASSWORD} characters.")
    if host not in ("127.0.0.1", "::1", "localhost") and not settings.trusted_proxies():
        found.append("Other machines may reach this address, and MPC does not encrypt. Put a TLS proxy in front.")
    return found


def listening(app: Dash, host: str, port: int) -> Any:
    """A waitress server with its socket open, ready to run."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits at all
    options: dict[str, Any] = {
        "threads": costly.EDITS.places + costly.BRIEF.places + costly.LONG.places + _THREADS_FOR_LOOKUPS,
        "channel_request_lookahead": 1,  # or waitress would not notice that a client has left
        "clear_untrusted_proxy_headers": False,  # waitress can trust only one address, so `proxies` decides
        "ident": "MPC",
        **connections.WAITRESS_SETTINGS,
    }
    proxies.require_reachable(settings.trusted_proxies(), host)
    application = proxies.BehindProxies(app.server, settings.trusted_proxies())
    sockets: dict[int, Any] = {}
    try:
        server = create_server(application, map=sockets, host=host, port=port, **options)
    except (OSError, ValueError) as error:
        raise MPCError(f"Cannot listen on {host}:{port} ({error}). Choose another --host or --port.") from error
    for listener in sockets.values():
        listener.channel_class = connections.Connection
    return server


def _share_one_heap() -> None:
    """glibc gives threads heaps of their own, and each heap stays as large as the largest work that it ever held."""
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _build_first_tables() -> None:
    """Of the model that the pages open on. Listing the models also names any damaged one now, not at a lookup."""
    catalog.public_names()
    with suppress(MPCError):  # the page will say what is wrong
        for sex in SEXES:
            assess(catalog.public_model(catalog.opening_name()), Profile(sex, "unknown", 0))


def serve(app: Dash, host: str | None = None, port: int | None = None, as_json: bool = False) -> None:
    _share_one_heap()
    connections.allow_enough_open_files()
    host = host or settings.host()
    server = listening(app, host, settings.port() if port is None else port)
    # A name such as localhost can stand for several addresses, each with its own socket.
    port = server.effective_listen[0][1] if hasattr(server, "effective_listen") else server.effective_port
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    url += settings.path_prefix()
    if as_json:
        print(json.dumps({"url": url, "warnings": _warnings(host)}), flush=True)
    else:
        print(f"MPC is running at {url}", *(f"Note: {text}" for text in _warnings(host)), sep="\n", flush=True)

    _build_first_tables()
    sys.setswitchinterval(_SWITCH_SECONDS)  # a busy thread holds up every other request
    warm_up.start()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # a container's first process would otherwise ignore it
    server.run()
    os._exit(0)  # an ordinary exit aborts if a thread is compiling; a running job notices, and stops by itself
