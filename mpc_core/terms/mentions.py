"""The tumours that one free text names, where later words may lean on earlier ones: "breast 44, contralateral 52"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mpc_core.cohort.people import CANCER_NAMES, Treatment
from mpc_core.cohort.report import quoted
from mpc_core.terms.ages import read_age
from mpc_core.terms.dates import When
from mpc_core.terms.diagnoses import Meaning, meanings, understand
from mpc_core.terms.diagnoses.scanning import ORDINARY_WORDS
from mpc_core.terms.lab_phrases import Remark
from mpc_core.terms.patterns import pattern
from mpc_core.terms.treatments import treatment_in

_BETWEEN_NAMES = pattern(r" (?:and|then|&|\+) |/", "breast and lung", re.I)
_OF_THE_ONE_BEFORE = pattern(
    r"(?:(?:turned out|proved) (?:to be )?)?benign|in situ|[dl]cis|non-?invasive|pre-?cancer\w*|"
    r"cin ?\d?|suspected|possibl[ey]|\?",
    "DCIS",
    re.I,
)
_ANOTHER_OF_THE_SAME = pattern(
    r"(?:(?P<side>contra(?:lateral)?|cbc|opposite|other(?= side)|left|right|lt?|rt?)|ipsilateral|again|second|2nd)"
    r"(?: side)?(?(side)(?: primary| ca| cancer)?)",
    "contralateral",
    re.I,
)
_RULED_OUT = pattern(r"(?:later |since )?(?:ruled out|excluded|misdiagnosed|a? ?misdiagnosis)", "ruled out", re.I)
_EVERYDAY = pattern(
    r"(?:ex-|non-?|never |former )?smok\w+|pregnant|married|menopause|young|old|tamoxifen"
    r"|(?:tah|bso|rrso|/)+|\w+ectomy",
    "non-smoker",
    re.I,
)
_OF_CHILDHOOD = pattern(r"\bchildhood\b", "childhood leukemia", re.I)
_SECOND_PRIMARY = "Took {} as the age at a second primary cancer of the same type"
_MAY_BE_SPREAD = "Took {} as a new primary cancer. If the earlier one spread there, remove it, or write “mets”"
_SITES_OF_SPREAD = ("liver", "lung", "bone", "brain", "adrenal", "peritoneum")
_SELDOM_SPREAD = ("benign", "brain", "choroid_plexus", "leukemia")
_SPREADS_WITHIN_YEARS = 10
_NO_SIGN = "{} is not counted, as nothing shows that a cancer is meant. If it is one, add “cancer” or the age"
_NOT_UNDERSTOOD = "Not used: {} is not understood. If it is a cancer, use a more usual name or just “cancer”"


class Moment(NamedTuple):
    text: str = ""
    age: float | None = None
    date: When | None = None


NO_MOMENT = Moment()


@dataclass
class Tumour:
    """`name` is its words without the age, and `written` all of them. It `is_cause` if the person died of it.

    `has_sign` says that the words around the name show that a cancer is meant.
    """

    name: str
    written: str
    when: Moment = NO_MOMENT
    treatment: Treatment | None = None
    is_cause: bool = False
    has_sign: bool = False

    @property
    def meaning(self) -> Meaning:
        return understand(self.name)


def is_tumour(meaning: Meaning) -> bool:
    """A part of the body where cancers have no name, as in "d. 54 heart", is none."""
    is_only_a_place = meanings.NO_SITE in meaning.notes and not meaning.is_explicit and not meaning.spread_only
    return meaning.kind in ("cancer", "no_event") and not is_only_a_place


class Mentions:
    """Adds what it guesses or leaves out to `remarks`. `left_out` has the words that may name some other condition."""

    def __init__(self, remarks: list[Remark]) -> None:
        self.all: list[Tumour] = []
        self.left_out: set[str] = set()
        self._remarks = remarks

    @property
    def last(self) -> Tumour | None:
        return self.all[-1] if self.all else None

    def count_in(self, name: str) -> int:
        """How many ages the name could take: two for "breast and ovarian", and for "bilateral breast"."""
        return 2 if "bilateral" in understand(name).traits else len(_names_in(name))

    def add(self, said: Tumour, moments: Sequence[Moment], is_aside: bool = False) -> bool:
        """Take the words as tumours at these times, or as more about the last one. Returns whether they name one."""
        names, is_dated = _names_in(said.name), bool(moments[0].text)
        stands_alone = len(moments) == 1 and not is_dated and not said.is_cause
        if len(names) > 1:
            return self._add_several(said, names, moments)
        if self.all and _RULED_OUT.fullmatch(said.name):
            self._remarks.append(Remark(f"Not used: {quoted(self.all.pop().written)} was ruled out"))
            return False
        site = _site_of_spread(said.name) if any(one.meaning.kind == "cancer" for one in self.all) else None
        if site and (said.meaning.spread_only or self._lists_spread()):
            said = replace(said, name=f"spread to {site}")  # "CNS relapse", "mets to bone, liver"
        elif self.all and is_dated and (same := _ANOTHER_OF_THE_SAME.fullmatch(said.name)):
            said = replace(said, name=self._another(same["side"]))
            if not same["side"]:
                self._remarks.append(Remark(_SECOND_PRIMARY.format(quoted(moments[0].text)), "cancer", said.written))
        elif self.all and stands_alone and self._describes_last(said, is_aside):
            return bool(said.meaning.side)  # "44 (L), 52 (R)" goes on
        if not is_tumour(said.meaning):
            self._leave_out(said)
            return False
        if len(moments) > 1 and "bilateral" in said.meaning.traits:
            said = replace(said, name=_type_of(said))
        self.all += [replace(said, when=moment) for moment in moments]
        return True

    def _lists_spread(self) -> bool:
        name, meaning = self.all[-1].name, self.all[-1].meaning
        return meaning.spread_only and meaning.type is None and bool(_site_of_spread(name.split()[-1]))

    def _add_several(self, said: Tumour, names: list[str], moments: Sequence[Moment]) -> bool:
        if len(moments) < len(names) and moments[0].text:
            guess = f"Took {moments[0].text} as the age at each of {quoted(said.name)}"
            self._remarks.append(Remark(guess, "cancer", said.written))
        has_sign = any(understand(name).is_explicit for name in names)
        for place, name in enumerate(names):
            self.add(replace(said, name=name, has_sign=has_sign), [moments[min(place, len(moments) - 1)]])
        return False

    def _another(self, side: str | None) -> str:
        """The name of a further tumour that is given only by its side. Of the paired organs, a breast is likeliest."""
        breasts = [one for one in self.all if one.meaning.type == "breast"] if side else []
        side = "contralateral" if side and understand(f"{side} breast").side is None else side
        return f"{side or ''} {_type_of((breasts or self.all)[-1])}".strip()

    def _describes_last(self, said: Tumour, is_aside: bool) -> bool:
        """Words that join the last tumour's name: "breast 33, triple negative", "breast 45 (DCIS)"."""
        last, alone = self.all[-1], said.meaning
        name = f"{last.name}, {said.name}"
        before, together = last.meaning, understand(name)
        gives_its_site = before.type is None and not before.spread_only and not alone.is_explicit
        may_describe = is_aside or gives_its_site or _OF_THE_ONE_BEFORE.fullmatch(said.name)
        if may_describe and is_tumour(together) and together.type != before.type:
            guess = f"Took {quoted(said.name)} to describe the tumour before it; if it is another, give it an age"
            self._remarks.append(Remark(guess, "cancer", said.written))
        elif not _changes_nothing(before, alone, together):
            return False
        elif together.mention != before.mention or (is_tumour(alone) and alone.name is None):
            name = last.name  # "in remission" must not turn a diagnosis into a later mention
        last.name, last.written = name, f"{last.written}, {said.written}"
        last.has_sign |= alone.is_explicit
        return True

    def _leave_out(self, said: Tumour) -> None:
        meaning, name = said.meaning, quoted(said.name)
        if _EVERYDAY.fullmatch(said.name):
            self._remarks.append(Remark(f"Not used: {name} names no cancer"))
            return
        if meaning.kind in ("empty", "unknown") or meaning.certainty == "negated":
            return
        if meaning.kind == "unclear":
            self._remarks.append(Remark(f"Not used: {meaning.problem.rstrip('.')}", "cancer", said.written))
        elif meanings.NO_TUMOUR in meaning.notes:
            self._remarks.append(Remark(_NO_SIGN.format(name).replace(" or the age", ""), "cancer", said.written))
        elif meaning.kind != "none":
            self._remarks.append(Remark(_NOT_UNDERSTOOD.format(name), "cancer", said.written))
        elif said.is_cause:
            return
        else:
            self._remarks.append(Remark(f"Not used: {name} is no cancer of theirs"))
        self.left_out.add(said.name)

    def date_last(self, moment: Moment, written: str) -> None:
        last = self.all[-1]
        self.all[-1] = replace(last, when=moment, written=f"{last.written}, {written}", is_cause=False)

    def repeat_last(self, moment: Moment, written: str) -> None:
        last = self.all[-1]
        name = _type_of(last) if last.meaning.side else last.name
        self.all.append(replace(last, name=name, when=moment, written=f"{last.written}, {written}", treatment=None))
        if moment.text:
            self._remarks.append(Remark(_SECOND_PRIMARY.format(quoted(moment.text)), "cancer", self.all[-1].written))

    def treat_last(self, words: str) -> None:
        treatment = treatment_in(words)
        if not self.all or treatment is None:
            self._remarks.append(Remark(f"{quoted(words)} is not used: write it after the cancer that it was for"))
            return
        last = self.all[-1]
        is_second = last.treatment not in (None, "neither", treatment) and treatment != "neither"
        last.treatment, last.written = "both" if is_second else treatment, f"{last.written} {words}"

    def finished(self, needs_a_sign: bool) -> list[Tumour]:
        """Without those that are only a part of the body or an ordinary word, with no age or other sign."""
        kept: list[Tumour] = []
        for tumour in self.all:
            if not tumour.when.text and _OF_CHILDHOOD.search(tumour.name):
                tumour.when = Moment("childhood", read_age("childhood")[0])
                self._remarks.append(Remark(f"Took “childhood” as {tumour.when.age:g}", "age", tumour.written))
            if needs_a_sign and not _is_meant(tumour):
                self._remarks.append(Remark(_NO_SIGN.format(quoted(tumour.name)), "cancer", tumour.written))
                continue
            if needs_a_sign and (tumour.name in ORDINARY_WORDS or tumour.name in ("BRCA", "brca")):
                guess = f"Took {quoted(tumour.name)} as the name of a cancer, as it has an age"
                self._remarks.append(Remark(guess, "cancer", tumour.written))
            if needs_a_sign and any(_may_have_spread(earlier, tumour) for earlier in kept):
                self._remarks.append(Remark(_MAY_BE_SPREAD.format(quoted(tumour.written)), "cancer", tumour.written))
            kept.append(tumour)
        return kept


def _site_of_spread(name: str) -> str | None:
    """The organ, if it is named alone and cancers often spread there: "liver", but not "liver cancer"."""
    meaning = understand(name)
    if meaning.is_explicit or "separate" in meaning.traits:
        return None
    return next((site for site in _SITES_OF_SPREAD if site in meaning.organs or site == meaning.type), None)


def _may_have_spread(earlier: Tumour, later: Tumour) -> bool:
    if not _site_of_spread(later.name) or earlier.meaning.type in _SELDOM_SPREAD:
        return False
    start, end = earlier.when.age, later.when.age
    return start is None or end is None or 0 <= end - start <= _SPREADS_WITHIN_YEARS


def _changes_nothing(before: Meaning, added: Meaning, together: Meaning) -> bool:
    new_notes = set(together.notes) - {*before.notes, meanings.BILATERAL, meanings.UNCONFIRMED}
    is_another = meanings.ILLNESS in added.notes or {before.side, added.side} == {"left", "right"}
    return (together.kind, together.type) == (before.kind, before.type) and not new_notes and not is_another


def _is_meant(tumour: Tumour) -> bool:
    meaning = tumour.meaning
    if tumour.when.text or tumour.treatment or tumour.has_sign or meaning.is_explicit or meaning.spread_only:
        return True
    if tumour.is_cause and meaning.type in ("breast", "colorectal", "prostate"):
        return True  # unlike the lung or the liver, these stand for no other cause of death
    return meaning.kind == "no_event" or "bilateral" in meaning.traits or tumour.name in ("BrCa", "Brca")


def _names_in(name: str) -> list[str]:
    """Those of "breast and ovarian", or else the name itself."""
    parts = _BETWEEN_NAMES.split(name)
    is_list = understand(name).kind == "unclear" and all(is_tumour(understand(part)) for part in parts)
    return parts if is_list else [name]


def _type_of(tumour: Tumour) -> str:
    """Its name without a side, where our types have a name for it."""
    kind = tumour.meaning.type
    return tumour.name if kind in (None, "other", "other_sarcoma", "benign") else CANCER_NAMES[kind]
