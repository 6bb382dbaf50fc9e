"""The PDF report. `report_pdf` and `PAPERS` are all that other packages use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mpc_core.errors import FieldError, MPCError
from mpc_core.progress import Progress, silent

if TYPE_CHECKING:
    from mpc_core.counseling.assessment import Assessment
    from mpc_core.counseling.family import FamilyCounsel

PAPERS = {"a4": "A4", "letter": "US Letter"}


def report_pdf(
    assessment: Assessment,
    counsel: FamilyCounsel | None = None,
    *,
    guideline: str | None = None,
    paper: str = "a4",
    progress: Progress = silent,
) -> bytes:
    """A page for the record and a page for the patient.

    `counsel` is the family's results, of which `assessment` is one; someone without a pedigree has none. `guideline`
    names the surveillance schedule, and `paper` is a key of `PAPERS`.
    """
    from mpc_app.report.documents import report  # loads typst, which the server's start must not wait for

    if paper not in PAPERS:
        raise FieldError({"paper": f"There is no paper size {paper!r}. Choose {' or '.join(PAPERS)}."})
    if assessment.question.what_if:
        raise MPCError("A report shows the record, and these results suppose a test result. Clear the what-if first.")
    return report(assessment, counsel, paper)
