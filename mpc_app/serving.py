"""Runs the app under waitress."""

import logging

from dash import Dash
from waitress import create_server

from mpc_app import settings
from mpc_core.errors import MPCError


def serve(app: Dash, host: str | None = None, port: int | None = None) -> None:
    host = host or settings.host()
    port = settings.port() if port is None else port
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits at all
    try:
        server = create_server(app.server, host=host, port=port, threads=8, ident="MPC")
    except (OSError, ValueError) as error:
        raise MPCError(f"Cannot listen on {host}:{port} ({error}). Choose another --host or --port.") from error
    shown_host = f"[{host}]" if ":" in host else host
    print(f"MPC is running at http://{shown_host}:{getattr(server, 'effective_port', port)}", flush=True)
    server.run()
