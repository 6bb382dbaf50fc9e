"""Treatments and mastectomies."""

import re

from mpc_core.cohort.meaning.ages import read_age
from mpc_core.cohort.meaning.cells import Cells, Unreadable
from mpc_core.cohort.meaning.column_names import MASTECTOMY_COLUMN
from mpc_core.cohort.meaning.words import MISSING, vocabulary, word
from mpc_core.cohort.people import TREATMENTS, Treatment
from mpc_core.cohort.report import quoted

_PARTS = vocabulary(
    radiotherapy="radiotherapy|radiation|radiation therapy|radio|rt|xrt|rtx|irradiation",
    chemotherapy="chemotherapy|chemo|ctx",
    both="both|chemoradiation|chemoradiotherapy|radiochemotherapy|chemo rt|crt",
    neither="neither|none|no treatment|untreated|surgery only|surgery alone",
    surgery="surgery",
)


def treatment_in(text: str) -> Treatment | None:
    """None if the words are not understood. "Surgery" alone does not say that nothing else was given."""
    parts = {_PARTS.get(word(part)) for part in re.split(r"[,;+&/]| and ", text[:200].casefold())} - {"surgery"}
    if parts == {"radiotherapy", "chemotherapy"}:
        return "both"
    return next((treatment for treatment in TREATMENTS if parts == {treatment}), None)


def read_treatment(text: str) -> tuple[Treatment | None, None]:
    if word(text) in MISSING:
        return None, None
    if treatment := treatment_in(text):
        return treatment, None
    raise Unreadable(
        f"{quoted(text)} is not a treatment that we know. Write {', '.join(TREATMENTS[:-1])} or {TREATMENTS[-1]}, "
        "or leave it empty if it is not recorded."
    )


def read_mastectomies(cells: Cells) -> list[tuple[float, ...]]:
    """Each row's ages, one for each breast."""
    columns = [cells.read(ours, read_age) for ours in sorted(filter(MASTECTOMY_COLUMN.fullmatch, cells.places))]
    if not columns:
        return [()] * len(cells.ids)
    return [tuple(age for age in ages if age is not None) for ages in zip(*columns, strict=True)]
