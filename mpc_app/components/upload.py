"""A card that reads a family or cohort file: the optional second table, the mapping step, the report, the templates.

    upload = CohortUpload("family")            # once, at import; every id it makes starts with "family-upload"

    def layout(): return upload.card("Open a file")

    @callback(..., Input(upload.result, "data"))
    def use(data):
        if data is None: ...                   # no file yet, or the last one was refused (the card says why)
        cohort = uploaded_cohort(data)         # with its `.report`; raises MPCError on damaged data

`data` is JSON, with the file's `"name"` and its `"counts"` beside the packed cohort. The server keeps nothing.
"""

import base64
import gzip
from dataclasses import asdict, replace
from typing import Any

from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, dcc, html, no_update
from pydantic import BaseModel, ValidationError

from mpc_app import costly
from mpc_app.components import upload_views as views
from mpc_app.components.blocks import button, card, hint, notice
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.report import CohortError, ReadReport, shortened
from mpc_core.io.reading import read_cohort
from mpc_core.io.sources.limits import MOST_BYTES
from mpc_core.io.template import template_csv, template_xlsx
from mpc_core.io.writing import cohort_csv

MOST_PUBLIC_BYTES = 5_000_000  # in base64, this fits a request without a sign-in
_DAMAGED = "The upload did not arrive whole. Choose the file again."
Json = dict[str, Any]


class _File(BaseModel):
    name: str
    base64: str


class _Chosen(BaseModel):
    """What assets/20-upload.js gathers."""

    files: list[_File]
    tooLarge: bool
    isSecond: bool


class _Packed(BaseModel):
    packed: str
    report: ReadReport = ReadReport()


def _decoded(text: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise CohortError(_DAMAGED) from None


def packed_upload(name: str, cohort: Cohort) -> Json:
    packed = base64.b64encode(gzip.compress(cohort_csv(cohort, remarks="all"), 3)).decode()
    return {
        "name": name,
        "counts": cohort.counts(),
        "packed": packed,
        "report": asdict(replace(cohort.report, named={})),
    }


def uploaded_cohort(data: Json) -> Cohort:
    try:
        upload = _Packed.model_validate(data)
    except ValidationError:
        raise CohortError(_DAMAGED) from None
    return replace(read_cohort(_decoded(upload.packed)), report=upload.report)


def _answers(states: list[Json]) -> dict[str, str]:
    given = {str(state["id"]["name"]): str(state.get("value") or views.UNANSWERED) for state in states}
    return {name: value for name, value in given.items() if value != views.UNANSWERED}


class CohortUpload:
    def __init__(self, prefix: str) -> None:
        self._id = name = f"{prefix}-upload"
        self._most_bytes = MOST_BYTES if "admin" in prefix else MOST_PUBLIC_BYTES
        self.result = f"{name}-result"

        clientside_callback(
            ClientsideFunction("upload", "gather"),
            Output(f"{name}-chosen", "data"),
            Output(f"{name}-file", "contents"),
            Output(f"{name}-cancers", "contents"),
            Input(f"{name}-file", "contents"),
            Input(f"{name}-cancers", "contents"),
            State(f"{name}-file", "filename"),
            State(f"{name}-cancers", "filename"),
            State(f"{name}-chosen", "data"),
            State(f"{name}-limit", "data"),
            prevent_initial_call=True,
        )

        @callback(
            Output(self.result, "data"),
            Output(f"{name}-report", "children"),
            Output(f"{name}-choices", "children"),
            Output(f"{name}-mapping", "hidden"),
            Output(f"{name}-mapping", "open"),
            Output(f"{name}-second", "hidden"),
            Input(f"{name}-chosen", "data"),
            Input(f"{name}-apply", "n_clicks"),
            State({"type": f"{name}-column", "name": ALL}, "value"),
            State({"type": f"{name}-code", "name": ALL}, "value"),
            prevent_initial_call=True,
        )
        def read(chosen: Json | None, *_clicks_and_answers: Any) -> tuple[Any, ...]:
            columns, codes = map(_answers, ctx.states_list)
            return self._read(chosen, columns, codes, applied=ctx.triggered_id == f"{name}-apply")

        @callback(
            Output(f"{name}-download", "data"),
            Input(f"{name}-template-xlsx", "n_clicks"),
            Input(f"{name}-template-csv", "n_clicks"),
            prevent_initial_call=True,
        )
        def template(*_clicks: int) -> Json:
            kind = "csv" if ctx.triggered_id == f"{name}-template-csv" else "xlsx"
            return dcc.send_bytes(template_csv() if kind == "csv" else template_xlsx(), f"mpc-template.{kind}")

    def _read(
        self, data: Json | None, columns: dict[str, str], codes: dict[str, str], applied: bool
    ) -> tuple[Any, ...]:
        name, result = "The file", None
        try:
            chosen = self._chosen(data)
            name = " and ".join(shortened(file.name) for file in chosen.files)
            if not applied and not chosen.isSecond:  # answers about one file must not carry over to the next
                columns, codes = {}, {}
            elif not applied:
                columns = {
                    ours: value for ours, value in columns.items() if not ours.startswith(("cancers_", "tests_"))
                }
            people, *further = (_decoded(file.base64) for file in chosen.files)
            named = {ours: value.partition(views.COLUMN)[2] for ours, value in columns.items()}
            cancers, tests = [*further, None, None][:2]
            with costly.turn(times_longer=self._most_bytes / MOST_PUBLIC_BYTES):
                cohort = read_cohort(people, cancers=cancers, tests=tests, columns=named, codes=codes)
                result, report, shown = packed_upload(name, cohort), cohort.report, views.report_view(name, cohort)
        except costly.Busy as busy:
            again = notice(f"{busy.description} Use “Read with these choices” below.", "warning")
            return None, [again], no_update if applied else None, False, True, True
        except CohortError as error:
            report, shown = error.report, [views.refusal_view(name, error)]
        has_choices = bool(report.headers or report.questions or report.choices or codes)
        choices = views.choices_view(self._id, report, codes) if has_choices else None
        has_own_cancers = report.by_site or any(ours.startswith(("cancer1", "time")) for ours in report.columns)
        return result, shown, choices, not has_choices, bool(report.questions), has_own_cancers or not report.headers

    def _chosen(self, data: Json | None) -> _Chosen:
        try:
            chosen = _Chosen.model_validate(data)
        except ValidationError:
            raise CohortError(_DAMAGED) from None
        if chosen.tooLarge:
            raise CohortError(
                f"This page takes up to {self._most_bytes // 1_000_000} MB. Remove the columns and sheets that are "
                "not needed, or split the file by family."
            )
        if not 1 <= len(chosen.files) <= 3:
            raise CohortError("Choose one file, or up to three if the cancers and the tests have tables of their own.")
        return chosen

    def card(self, title: str | None) -> html.Section:
        """In a browser test: `page.set_input_files("#PREFIX-upload-file input", path)`."""
        name = self._id
        formats = hint(
            "or drop it here. MPC reads CSV, Excel, typed lines, GEDCOM, FHIR and more. If the cancers or tests are "
            "in files of their own, choose all the files together."
        )
        chooser = dcc.Upload(
            [button("Choose a file", f"{name}-choose"), formats],
            id=f"{name}-file",
            multiple=True,
            className="upload-zone",
            className_active="upload-zone-active",
            style_active={},
        )
        second = dcc.Upload(button("Add the table of cancers", f"{name}-choose-cancers"), id=f"{name}-cancers")
        mapping = [
            html.Summary("Columns and codes"),
            html.Div(id=f"{name}-choices"),
            button("Read with these choices", f"{name}-apply", primary=True),
        ]
        templates = [
            button("Excel template", f"{name}-template-xlsx"),
            button("CSV template", f"{name}-template-csv"),
        ]
        return card(
            title,
            chooser,
            html.Div(id=f"{name}-report", className="upload-status", role="status"),
            html.Div(second, id=f"{name}-second", className="upload-second", hidden=True),
            html.Details(mapping, id=f"{name}-mapping", hidden=True),
            html.Div(templates, className="actions"),
            dcc.Store(id=self.result),
            dcc.Store(id=f"{name}-chosen"),
            dcc.Store(id=f"{name}-limit", data=self._most_bytes),
            dcc.Download(id=f"{name}-download"),
        )
