"""The HTTP routes."""

from flask import Blueprint

api = Blueprint("api", __name__)


@api.get("/healthz")
def health() -> dict[str, str]:
    return {"status": "ok"}
