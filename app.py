"""`python app.py` serves MPC; `app:server` is the WSGI application for any other server."""

from mpc_app.factory import create_app
from mpc_app.serving import serve

# A spawned job imports this file under another name, and must not build a second app.
if __name__ != "__mp_main__":
    app = create_app()
    server = app.server

if __name__ == "__main__":
    serve(app)
