"""Treatments and mastectomies."""

import re
from typing import Any

from mpc_core.cohort.meaning.answers import MEANINGS, answer_key, code_options, either
from mpc_core.cohort.meaning.cells import Cells, Unreadable
from mpc_core.cohort.meaning.codes import FLAGS
from mpc_core.cohort.meaning.column_names import MASTECTOMY_COLUMN, name_key
from mpc_core.cohort.meaning.timeline import Timeline
from mpc_core.cohort.meaning.words import MISSING, vocabulary, word
from mpc_core.cohort.people import TREATMENTS, Treatment
from mpc_core.cohort.report import quoted

ONE_BREAST = "A mastectomy counts for one breast; if it was of both, say “bilateral” or give two ages"
NO_MASTECTOMY_AGE = "A mastectomy has no age, so it is not used"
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


def read_treatments(cells: Cells, ours: str) -> list[Treatment | None]:
    stated = cells.stated.get("treatment", {})

    def interpret(text: str) -> tuple[Any, None]:
        treatment = stated.get(answer_key(text)) or ("unknown" if word(text) in MISSING else treatment_in(text))
        if treatment is None:
            raise Unreadable(
                f"{quoted(text)} is not a treatment that we know. Write {either(TREATMENTS)}, leave it empty if it is "
                f"not recorded, or say which it means {code_options('treatment', text, MEANINGS['treatment'])}.",
                f"treatment:{answer_key(text)}",
            )
        return None if treatment == "unknown" else treatment, None

    return cells.read(ours, interpret, cells.plain(ours))


def read_mastectomies(cells: Cells, timeline: Timeline) -> list[tuple[float, ...]]:
    """Each row's ages, one for each breast."""
    if not any("mastectomy" in ours for ours in cells.places):
        return [()] * len(cells.ids)
    numbers = sorted({match[1] for match in map(MASTECTOMY_COLUMN.fullmatch, cells.places) if match})
    columns = [timeline.ages(cells, f"mastectomy{number}_age") for number in numbers]
    both = timeline.ages(cells, "bilateral_mastectomy_age")
    heading = name_key(cells.header("mastectomy"))
    names = [name_key(cells.header(ours)) for ours in cells.places if MASTECTOMY_COLUMN.fullmatch(ours)]
    says_which = any(re.search(r"\d|left|right|first|second", name) for name in names)
    found: list[tuple[float, ...]] = []
    for row, (flag, at_both, *at_each) in enumerate(zip(cells.plain("mastectomy"), both, *columns, strict=True)):
        ages = (at_both, at_both) if at_both else tuple(age for age in at_each if age or (age == 0 and says_which))
        key = word(flag) if flag else ""
        if FLAGS.get(key) == "no" or key == "none":
            ages = ()
        elif len(ages) == 1 and re.search("bilat|double|both", key + heading):
            ages *= 2
        elif len(ages) == 1 and not says_which and not re.search("uni|left|right", key):
            cells.note(row, ONE_BREAST)
        elif not ages and key not in MISSING:
            cells.note(row, NO_MASTECTOMY_AGE)
        found.append(ages)
    return found
