"""`python app.py` serves MPC; `app:server` is the WSGI application for any other server."""

from mpc_app import warm_up
from mpc_app.factory import create_app
from mpc_app.serving import serve

# A spawned job imports this file under another name, and must not build a second app.
if __name__ != "__mp_main__":
    app = create_app()
    server = app.server
    server.before_request(warm_up.start)  # not on import, as another server may fork after that

if __name__ == "__main__":
    serve(app)
