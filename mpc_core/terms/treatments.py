"""The words for radiotherapy and chemotherapy, and for a treatment or an operation that has not happened."""

import re

from mpc_core.cohort.people import TREATMENTS, Treatment
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import vocabulary, word

TREATMENT_WORDS = vocabulary(
    radiotherapy="radiotherapy|radiation|radiation therapy|radio|rt|xrt|rtx|irradiation",
    chemotherapy="chemotherapy|chemo|ctx",
    both="both|chemoradiation|chemoradiotherapy|radiochemotherapy|chemo rt|crt",
    neither="neither|none|no treatment|untreated|surgery only|surgery alone",
    surgery="surgery",
)
NOT_DONE = pattern(
    r"(?:declin|refus|consider|contemplat|discuss|await)(?:e|es|s|ed|ing)?|recommended|offered|advised|suggested|"
    r"wants?|wanted|pending|deferred|postponed|cancell?ed|avoided|planning|plans|"
    r"not (?:yet )?(?:done|given|needed|required|indicated|recommended|offered)",
    "refused",
    re.I,
)
PLANNED = pattern(r"planned|scheduled|booked|upcoming|will have", "planned", re.I)
_BETWEEN = pattern(r"[,;+&/]| and ", "chemo and RT")


def is_no_mastectomy(text: str) -> bool:
    """Whether the words for a mastectomy take it back."""
    return bool(NOT_DONE.search(text)) or word(text).partition(" ")[0] in ("no", "lumpectomy", "partial")


def treatment_in(text: str) -> Treatment | None:
    """None if the words are not understood. "Surgery" alone does not say that nothing else was given."""
    parts = {TREATMENT_WORDS.get(word(part)) for part in _BETWEEN.split(text[:200].casefold())} - {"surgery"}
    if parts == {"radiotherapy", "chemotherapy"}:
        return "both"
    return next((treatment for treatment in TREATMENTS if parts == {treatment}), None)
