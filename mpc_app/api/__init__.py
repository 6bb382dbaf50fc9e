"""The HTTP routes. They answer with the command line's JSON, and keep nothing."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, Response, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound, RequestEntityTooLarge

from mpc_app import catalog, costly, warm_up
from mpc_app.api import openapi
from mpc_app.api.requests import MOST_FILE_BYTES, MOST_JSON_BYTES, MOST_PEOPLE, MOST_PERIODS, MOST_ROWS, RiskRequest
from mpc_app.presenting.as_json import family_result, models_result, risk_result
from mpc_app.presenting.schemas import Health, Shape
from mpc_core.cohort.people import Cohort
from mpc_core.counseling.assessment import assess
from mpc_core.counseling.cost import afforded_together, cost_of, fewer_draws_note
from mpc_core.counseling.family import counsel_cohort
from mpc_core.errors import FieldError, MPCError
from mpc_core.io.reading import choices_from, read_cohort
from mpc_core.io.sources.limits import TooManyRows, at_most_rows
from mpc_core.models.interface import Model, described_as
from mpc_core.models.risks import DEFAULT_YEARS

api = Blueprint("api", __name__)
Json = dict[str, Any]


@api.errorhandler(MPCError)
def _bad_input(error: MPCError) -> tuple[Json, int]:
    return {"error": str(error)}, 400


@api.errorhandler(HTTPException)
def _refused(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [(name, value) for name, value in error.get_headers() if name in ("Allow", "Retry-After")]
    return jsonify(error=error.description), error.code or 400, headers


@api.after_request
def _never_cached(response: Response) -> Response:
    response.cache_control.no_store = True
    return response


def _body(most_bytes: int) -> bytes:
    request.max_content_length = most_bytes
    try:
        return request.get_data()
    except RequestEntityTooLarge:
        raise RequestEntityTooLarge(f"The body is larger than {most_bytes:,} bytes.") from None


def _allow_query(*names: str) -> None:
    """A misspelt parameter must not quietly give the default's numbers."""
    if unknown := set(request.args) - set(names):
        known = f"It takes {', '.join(names)}." if names else "Put its input in the body."
        raise MPCError(f"This route has no query parameter {min(unknown)!r}. {known}")


def _reply(result: Shape) -> Response:
    return Response(result.model_dump_json(exclude_unset=True), mimetype="application/json")


def _model(name: str | None, population: str | None) -> Model:
    model = catalog.public_model(name)
    return model if population is None else model.in_population(population)


@api.get("/healthz")
def healthz() -> Response:
    """A degraded server still answers with 200, as restarting it would mend nothing."""
    problems = [problem for problem in (catalog.default_problem(), warm_up.problem()) if problem]
    return _reply(Health(status="degraded", warnings=problems) if problems else Health(status="ok"))


@api.get("/api/v1/models")
def models() -> Response:
    return _reply(models_result())


@api.get("/api/v1/openapi.json")
def description() -> Json:
    return openapi.description()


@api.post("/api/v1/risk")
def risk() -> Response:
    _allow_query()
    try:
        asked = RiskRequest.model_validate_json(_body(MOST_JSON_BYTES))
    except ValidationError as error:
        raise FieldError.from_validation(error) from None
    model = _model(asked.model, asked.population)
    with costly.lookup():
        return _reply(risk_result(assess(model, asked.profile(), asked.years or DEFAULT_YEARS)))


def _tables() -> dict[str, bytes]:
    """The family's "file", and any tables of "cancers" and of "tests"."""
    body = _body(MOST_FILE_BYTES)
    if request.mimetype != "multipart/form-data":
        return {"file": body}
    if "file" not in request.files or request.form or set(request.files) - {"file", "cancers", "tests"}:
        raise MPCError("A form takes the family as the file 'file', and optionally the files 'cancers' and 'tests'.")
    return {name: file.read() for name, file in request.files.items()}


def _periods() -> list[float]:
    try:
        years = [float(text) for text in request.args.getlist("years")]
    except ValueError:
        raise FieldError({"years": "Each period must be a number, as in years=5&years=10."}) from None
    if len(years) > MOST_PERIODS:
        raise FieldError({"years": f"Ask for at most {MOST_PERIODS} periods."})
    return years or list(DEFAULT_YEARS)


def _cohort_of(tables: dict[str, bytes]) -> Cohort:
    columns, codes = (choices_from(request.args.getlist(name)) for name in ("column", "code"))
    cancers, tests = tables.get("cancers"), tables.get("tests")
    with suppress(TooManyRows), at_most_rows(MOST_ROWS):
        cohort = read_cohort(tables["file"], cancers=cancers, tests=tests, columns=columns, codes=codes)
        if cohort.counts()["people"] <= MOST_PEOPLE:
            return cohort
    raise RequestEntityTooLarge(
        f"The file has more than {MOST_PEOPLE:,} people or {MOST_ROWS:,} rows. Split it, or use `mpc family`."
    )


@api.post("/api/v1/family")
def family() -> Response:
    _allow_query("model", "population", "years", "column", "code")
    model = _model(request.args.get("model"), request.args.get("population"))
    years, tables = _periods(), _tables()
    with costly.turn() as progress:
        cohort = _cohort_of(tables)
        cost = cost_of(cohort.families, model, len(years))
        afforded = afforded_together(model, cohort.families, cost)
        progress.expect(cost.seconds(afforded.scope.family_draws))
        counsels = counsel_cohort(cohort, afforded, years, progress)
        notes = fewer_draws_note(model, afforded, "This file is large or has many loops")
        noted = described_as(model, warnings=(*model.info.warnings, *notes))
        return _reply(family_result(cohort, noted, counsels))


@api.route("/api/<path:rest>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def no_such_route(rest: str) -> Json:
    """Without this, Dash would answer with a web page."""
    if methods := [method.upper() for method in openapi.description()["paths"].get(f"/api/{rest}", ())]:
        raise MethodNotAllowed(methods, f"This route takes {methods[0]}.")
    raise NotFound("There is no such route. /api/v1/openapi.json lists them.")
