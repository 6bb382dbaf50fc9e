"""The files that the page gives: the family itself, the drawing, the results and the report."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypedDict

from mpc_app import catalog
from mpc_app.family.parts import counsel_of, drawing_of
from mpc_app.family.workspace import Workspace
from mpc_app.presenting.tables import results_csv
from mpc_app.report import report_pdf
from mpc_core.cohort.people import Cohort, Family, Genotype
from mpc_core.cohort.writing import cohort_csv
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.errors import MPCError


class File(TypedDict):
    name: str
    type: str
    base64: str


def _file(words: Sequence[str], extension: str, media_type: str, content: bytes) -> File:
    stem = "-".join(filter(None, (re.sub(r"\W+", "-", word).strip("-")[:40] for word in words))) or "family"
    return {"name": f"{stem}.{extension}", "type": media_type, "base64": base64.b64encode(content).decode()}


def require_no_problem(workspace: Workspace) -> None:
    if workspace.problems:
        raise MPCError("Nothing was downloaded. Correct or discard the refused entry first.")


def cohort_file(families: Sequence[Family], simulated: bool) -> File:
    """The record. It is not given the what-if, so it cannot hold one."""
    cohort = Cohort(tuple(families), simulated)
    return _file([families[0].id if len(families) == 1 else "families"], "csv", "text/csv", cohort_csv(cohort))


def result_file(workspace: Workspace, kind: str) -> File:
    """The drawing and the report are always of the record. The results follow a what-if, and say so on every row."""
    require_no_problem(workspace)
    model, name = catalog.public_model(workspace.model), workspace.family_id

    def noted(what_if: Mapping[str, Genotype]) -> FamilyCounsel:
        counsel = counsel_of(workspace, model, what_if)
        return replace(counsel, assumptions=[*workspace.file_warnings, *counsel.assumptions])

    if kind == "drawing":
        counsel = counsel_of(workspace, model, {}) if workspace.shaded else None
        return _file([name, "pedigree"], "svg", "image/svg+xml", drawing_of(workspace, counsel).encode())
    if kind == "report":
        counsel = noted({})
        report = report_pdf(counsel.of(workspace.selected), counsel)
        return _file([name, workspace.selected, "report"], "pdf", "application/pdf", report)
    if kind == "results":
        table = results_csv(noted(workspace.what_if))
        return _file(["WHAT-IF" if workspace.what_if else "", name, "results"], "csv", "text/csv", table)
    raise MPCError("There is no such download.")
