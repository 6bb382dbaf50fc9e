"""The admin's downloads. Like every route that is not named as public, they need a sign-in."""

import io

from flask import Blueprint, Response, abort, send_file

from mpc_app import catalog
from mpc_app.admin import archive, audit, sign_in
from mpc_app.analyses.exports import arviz_file, file_name, methods_paragraph
from mpc_core.errors import MPCError
from mpc_core.io.spreadsheets import csv_bytes
from mpc_core.models.interface import Model

routes = Blueprint("downloads", __name__, url_prefix="/admin/models/<model_id>")


def _model(model_id: str) -> Model:
    try:
        return catalog.stored_model(model_id)
    except MPCError as error:
        abort(404, str(error))


def _send(model: Model, content: bytes, what: str, ending: str, mimetype: str) -> Response:
    audit.record(sign_in.user(), f"Downloaded “{model.name}” as {what}")
    return send_file(io.BytesIO(content), mimetype, as_attachment=True, download_name=file_name(model, ending))


@routes.get("/model.zip")
def model_zip(model_id: str) -> Response:
    return _send(_model(model_id), archive.export(model_id), "a zip", ".zip", "application/zip")


@routes.get("/draws.csv")
def draws_csv(model_id: str) -> Response:
    model = _model(model_id)
    label = {"simulated": "yes"} if model.info.simulated else {}
    rows = (
        [chain, draw, *values, *label.values()]
        for chain, draws in enumerate(model.chains.tolist(), 1)
        for draw, values in enumerate(draws, 1)
    )
    content = csv_bytes(["chain", "draw", *model.spec.parameter_names, *label], rows)
    return _send(model, content, "draws", "-draws.csv", "text/csv")


@routes.get("/draws.nc")
def draws_for_arviz(model_id: str) -> Response:
    model = _model(model_id)
    try:
        content = arviz_file(model)
    except MPCError as error:
        abort(501, f"{error} The draws can still be downloaded as a table.")
    return _send(model, content, "draws for ArviZ", "-draws.nc", "application/x-netcdf")


@routes.get("/methods.txt")
def methods(model_id: str) -> Response:
    model = _model(model_id)
    return _send(model, f"{methods_paragraph(model)}\n".encode(), "a methods paragraph", "-methods.txt", "text/plain")
