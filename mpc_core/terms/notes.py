"""What a free text says about one person: "d. 41, brain 40 chemo, positive". Nothing is believed or merged here."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, NamedTuple, cast

from mpc_core.cohort.people import Ancestry, Sex, Vital
from mpc_core.cohort.report import quoted
from mpc_core.terms.ages import age_in
from mpc_core.terms.dates import When, written_date
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.lab_phrases import LabReader, Remark, Report
from mpc_core.terms.mentions import NO_MOMENT, Mentions, Moment, Tumour, is_tumour
from mpc_core.terms.patterns import pattern
from mpc_core.terms.relationships import relationship_in
from mpc_core.terms.tokens import NOTHING, Phrase, phrases_in
from mpc_core.terms.treatments import PLANNED
from mpc_core.terms.words import SEXES, Unreadable, word

TAKEN_APART = "A text holds an age or several cancers, and was taken apart"
ONE_BREAST = "A mastectomy counts for one breast; if it was of both, say “bilateral” or give two ages"
_MAY_NOT_BE_DONE = "Not used, as the words beside it may say that it was not done. If it was, write it between commas"
_MAY_BE_ADOPTED_IN = "Counted as a blood relative. If they are not, write “adopted in”"
_DONOR = "Counted as the genetic child of both parents. If one was a donor, change that parent"
_LONGEST = 300
_TIMES = ("age", "date")
_PASSED_OVER = {
    "denied": "{} is not used, as it is denied or in doubt",
    "earlier": "{} is not used: write a treatment after the cancer that it was for",
    "count": "{} is not used, as it is not an age",
    "span": "{} is not used, as it is not an age",
    "kinship": "{} is not used: write it in the relationship",
}
_BOTH_BREASTS = pattern(r"bilat|b/l|double|both|ies\b|\bb(?:rrm|pm)", "double mastectomy", re.I)
_WHICH_BREAST = pattern(r"left|right|\b[lr]\b|unilat|single|contralat|cpm", "left mastectomy", re.I)


class Mastectomy(NamedTuple):
    written: str
    when: Moment
    breasts: Literal[1, 2] = 1


@dataclass
class Note:
    """`last` is the age now or at death. `kinship` has words that qualify the relationship, such as "half"."""

    sex: Sex | None = None
    vital: Vital | None = None
    last: Moment = NO_MOMENT
    birth: When | None = None
    tumours: list[Tumour] = field(default_factory=list)
    mastectomies: list[Mastectomy] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    tested: Moment = NO_MOMENT
    ancestry: Ancestry | None = None
    kinship: list[str] = field(default_factory=list)
    is_adopted_in: bool = False
    is_unrelated: bool = False
    is_health_unknown: bool = False
    remarks: list[Remark] = field(default_factory=list)


def read_note(text: str) -> Note:
    """Raises `Unreadable` where nothing should be taken from the text."""
    return _Reader(text).read()


def taken_apart(text: str) -> list[tuple[str, str]]:
    """Each tumour's name in "Breast (32), sarcoma dx 41", with its age or year if it has one.

    Empty unless the text is a list of tumours and nothing else.
    """
    try:
        note = _Reader(text, is_of_cancers=True).read() if len(text) <= _LONGEST else Note()
    except Unreadable:
        return []
    is_only_tumours = replace(note, tumours=[], remarks=[one for one in note.remarks if one.about != "age"]) == Note()
    return [(one.name, one.when.text) for one in note.tumours] if is_only_tumours else []


class _Reader:
    """An age belongs to the cancer, the death or the operation before it. One that stands alone is the last age."""

    def __init__(self, text: str, is_of_cancers: bool = False) -> None:
        self._text, self._phrases = phrases_in(text)
        self._is_of_cancers = is_of_cancers  # as under the heading "cancer", where no age is a last age
        self._place = 0
        self._note = Note()
        self._mentions = Mentions(self._note.remarks)
        self._lab = LabReader()
        self._previous = ""  # the kind of the last thing that was read, if an age after it could continue it

    def read(self) -> Note:
        readers: dict[str, Callable[[Phrase], str]] = {
            "name": self._name,
            "times": self._repeated_name,
            "age": self._lone_time,
            "date": self._lone_time,
            "diagnosed": self._diagnosis,
            "death": self._death,
            "mastectomy": self._mastectomy,
            "lab": self._result,
        }
        while self._place < len(self._phrases):
            phrase = self._take()
            if phrase.kind not in ("comma", "and"):
                self._previous = readers.get(phrase.kind, self._fact)(phrase)
        return self._finished()

    def _finished(self) -> Note:
        note = self._note
        note.tumours = self._mentions.finished(needs_a_sign=not self._is_of_cancers)
        note.reports = self._lab.finished()
        note.remarks += self._lab.remarks
        if len(note.mastectomies) == 1:
            written, when, breasts = note.mastectomies[0]
            if when.text and breasts == 1 and not _WHICH_BREAST.search(written):
                note.remarks.append(Remark(ONE_BREAST, "cancer", written))
        return note

    def _next(self, ahead: int = 0) -> Phrase:
        return self._phrases[self._place + ahead] if self._place + ahead < len(self._phrases) else NOTHING

    def _take(self, *kinds: str) -> Phrase:
        """The next phrase, if it is of one of these kinds."""
        if kinds and (self._next().kind not in kinds or self._next() is NOTHING):
            return NOTHING
        self._place += 1
        return self._phrases[self._place - 1]

    def _since(self, first: Phrase) -> str:
        written = self._text[first.start : self._phrases[self._place - 1].end]
        return written + ")" * (written.count("(") > written.count(")"))

    def _time(self) -> Moment:
        """The age or the date that comes next, or both: "45 in 1990"."""
        first = self._take(*_TIMES)
        other = self._take(*(set(_TIMES) - {first.kind})) if first.text else NOTHING
        texts = {phrase.kind: phrase.text for phrase in (first, other)}
        try:
            age = age_in(texts.get("age", ""))
        except Unreadable as fault:
            raise Unreadable(str(fault).partition(". ")[0]) from None
        if age and age.is_guess:
            guess = f"Took {quoted(texts['age'])} as {round(age.years, 2):g}"
            self._note.remarks.append(Remark(guess, "age", texts["age"]))
        return Moment(texts.get("age") or first.text, age and age.years, _date_in(texts.get("date", "")))

    def _name(self, name: Phrase, times: int = 1, start: Phrase | None = None) -> str:
        self._require_own(name)
        if understand(name.text).kind == "unknown" and name.text.lower() not in ("?", "unknown"):
            self._note.is_health_unknown = True
            return ""
        times = _count_in(self._take("times").text) or times
        if times > 1 and self._is_time_next():
            self._take("comma")
        has_sign = self._take("diagnosed") is not NOTHING or self._next().kind in ("span", "undated", "treatment")
        moments = [self._time()]
        wanted = max(times, self._mentions.count_in(name.text))
        while len(moments) < wanted and moments[0].text and self._is_time_next():
            self._take("comma", "and")
            moments.append(self._time())
        moments += [NO_MOMENT] * (times - len(moments))
        has_sign |= self._next(1).kind == "name" and self._names_a_cancer(self._next(1).text)  # as in a list
        tumour = Tumour(name.text, self._since(start or name), has_sign=has_sign or times > 1)
        return "tumour" if self._mentions.add(tumour, moments, is_aside=name.lead == "(") else ""

    def _names_a_cancer(self, name: str) -> bool:
        return is_tumour(understand(name)) or self._mentions.count_in(name) > 1

    def _is_time_next(self) -> bool:
        ahead = self._next().kind in ("comma", "and")
        return self._next(ahead).kind in _TIMES and self._next(ahead + 1).kind != "name"

    def _require_own(self, name: Phrase) -> None:
        for token in name.tokens:
            relative = relationship_in(token.text.removesuffix("'s"))
            if relative and relative.steps and word(token.text) not in ("child", "kid", "twin"):
                raise Unreadable(f"It speaks of another relative, {quoted(token.text)}. Give each a line of their own")

    def _repeated_name(self, times: Phrase) -> str:
        """As in "two breast cancers"."""
        if (name := self._take("name")) is not NOTHING:
            return self._name(name, _count_in(times.text), times)
        if self._previous == "tumour":  # "breast 35 x2"
            self._mentions.repeat_last(self._time(), times.text)
        else:
            self._note.remarks.append(Remark(_PASSED_OVER["count"].format(quoted(times.text))))
        return ""

    def _diagnosis(self, sign: Phrase) -> str:
        """As in "diagnosed at 33 with breast cancer" and "breast, dx 33"."""
        moment, latest = self._time(), self._mentions.last
        is_undated = latest is not None and not latest.when.text
        if not moment.text:
            return ""
        if not is_undated:
            self._take("comma")
        is_named_next = self._next().kind == "name" and self._names_a_cancer(self._next().text)
        if is_named_next and (not is_undated or self._next(1).kind not in _TIMES):
            return self._name_after(moment, sign)
        if is_undated:
            self._mentions.date_last(moment, self._since(sign))
            return "tumour"
        unused = f"The diagnosis at {moment.text} is not used: name the cancer before its age"
        self._note.remarks.append(Remark(unused, "cancer", self._since(sign)))
        return ""

    def _name_after(self, moment: Moment, start: Phrase) -> str:
        self._require_own(name := self._take())
        return "tumour" if self._mentions.add(Tumour(name.text, self._since(start)), [moment]) else ""

    def _lone_time(self, first: Phrase) -> str:
        self._place -= 1
        is_joined = self._place > 0 and self._phrases[self._place - 1].kind == "and"
        moment, latest = self._time(), self._mentions.last
        is_taken = self._has_other_last_age()
        if is_taken and self._ages_come_first():
            return self._name_after(moment, first)
        if self._previous == "tumour" and latest and not latest.when.text:
            self._mentions.date_last(moment, first.text)
            self._note.remarks.append(Remark(f"Took {quoted(first.text)} as the age at that cancer", "age", first.text))
        elif self._is_a_length(first, moment):
            self._note.remarks.append(Remark(_PASSED_OVER["span"].format(quoted(first.text))))
            return ""
        elif self._previous == "tumour" and (is_joined or is_taken):
            self._mentions.repeat_last(moment, first.text)
        elif self._previous == "mastectomy" and (is_joined or is_taken):
            self._note.mastectomies[1:] = [Mastectomy(first.text, moment)]
        elif moment.age is None and self._note.vital != "dead":
            self._note.remarks.append(Remark(f"The date {quoted(first.text)} is not used, as it does not say of what"))
            return ""
        else:
            if self._previous == "tumour":
                guess = f"Took {quoted(first.text)} as the last age; for a second cancer, name it again"
                self._note.remarks.append(Remark(guess, "age", first.text))
            self._set_last(moment)
            return ""
        return self._previous

    def _has_other_last_age(self) -> bool:
        """Whether the last age is known already, or a later clause gives it."""
        kinds = [phrase.kind for phrase in self._phrases[self._place :]]
        comes_later = any(one in ("death", "now", "alive") and other == "age" for one, other in pairwise(kinds))
        comes_later |= kinds[:4] == ["name", "comma", "age", "name"]
        return self._is_of_cancers or self._note.last.age is not None or comes_later

    def _ages_come_first(self) -> bool:
        """As in "45 breast 52 ovarian", where the clause ends with a name that has no age after it."""
        ahead = 0
        while self._next(ahead).kind == "name" and self._next(ahead + 1).kind in _TIMES:
            ahead += 2
        is_named = self._next(ahead).kind == "name" and self._names_a_cancer(self._next().text)
        return is_named and self._next(ahead + 1).kind not in ("diagnosed", "times")

    def _is_a_length(self, phrase: Phrase, moment: Moment) -> bool:
        """The "6 months" of "breast 44, died 6 months" cannot be an age."""
        ages = [self._note.last.age or 0, *(tumour.when.age or 0 for tumour in self._mentions.all)]
        age = age_in(phrase.text) if phrase.kind == "age" else None
        return bool(age and age.has_unit and age.years < max(ages))

    def _set_last(self, moment: Moment) -> None:
        known = self._note.last
        if None not in (known.age, moment.age) and known.age != moment.age:
            raise Unreadable(
                f"It gives two last ages, {known.age:g} and {moment.age:g}. Put each cancer before its age"
            )
        self._note.last = Moment(
            moment.text, known.age if moment.age is None else moment.age, moment.date or known.date
        )

    def _set_vital(self, vital: Vital) -> None:
        if self._note.vital not in (None, vital):
            raise Unreadable("It says both alive and dead")
        self._note.vital = vital

    def _death(self, mark: Phrase) -> str:
        """As in "d. 45", "d. 45 of breast cancer" and "died of breast cancer at 45"."""
        self._set_vital("dead")
        cause = self._take("name") if self._next(1).kind != "diagnosed" else NOTHING
        when, moment = self._next(), self._time()
        if mark.text.lower().startswith("still"):
            if (moment.age or 0) > 1:
                raise Unreadable("It speaks of a stillborn child. Give each relative a line of their own")
            self._set_last(Moment(mark.text, 0.0))
        elif self._is_a_length(when, moment):
            self._note.remarks.append(Remark(_PASSED_OVER["span"].format(quoted(when.text))))
        else:
            self._set_last(moment)
        if cause is NOTHING and self._next(1).kind not in (*_TIMES, "diagnosed", "times"):
            cause = self._take("name")
        if cause is not NOTHING:
            self._require_own(cause)
            self._mentions.add(Tumour(cause.text, self._since(mark), is_cause=True), [NO_MOMENT])
        return ""

    def _mastectomy(self, phrase: Phrase) -> str:
        is_both = _BOTH_BREASTS.search(phrase.text) and not self._note.mastectomies
        before = self._phrases[self._place - 2] if self._place > 1 else NOTHING
        moment, after = self._time(), self._next()
        if PLANNED.fullmatch(after.text):
            self._take()
        elif _may_qualify(before) or (_may_qualify(after) and after.lead in ("", "(", "was", "is")):
            self._note.remarks.append(Remark(_MAY_NOT_BE_DONE, "cancer", self._since(phrase)))
            return ""
        self._note.mastectomies.append(Mastectomy(self._since(phrase), moment, 2 if is_both else 1))
        return "" if is_both else "mastectomy"

    def _result(self, phrase: Phrase) -> str:
        """The 34 of "sister positive 34" is her age, and that of "positive at 34" is her age at the test."""
        before = [replace(report) for report in self._lab.reports]
        self._lab.take(self._phrases, self._place - 1, self._mentions.left_out)
        if self._next().kind == "name" and self._next().text in " ".join(one.written for one in self._lab.remarks[-1:]):
            self._take()  # the result was of these words
        following = self._next()
        is_of_test = following.kind == "date" or following.lead == "at" or phrase.tokens[-1].kind == "testing"
        if following.kind in _TIMES and (is_of_test or self._has_other_last_age()):
            moment = self._time()
            self._note.tested = moment if self._lab.reports != before else self._note.tested
        return ""

    def _fact(self, phrase: Phrase) -> str:
        note, (kind, text) = self._note, phrase[:2]
        if kind == "alive":
            self._set_vital("alive")
        elif kind == "now":
            self._set_last(self._time())
        elif kind == "birth":
            note.birth = _date_in(self._take("date").text)
        elif kind == "sex":
            note.sex = cast(Sex, SEXES[word(text)])
        elif kind == "ancestry":
            note.ancestry = "south_brazil"
        elif kind == "kinship" and not phrase.lead.isalpha():  # not "has a twin"
            note.kinship.append(text)
        elif kind == "treatment":
            self._mentions.treat_last(text)
        elif kind == "adopted":
            note.is_adopted_in = not text.lower().endswith(("adopted", "out", "away"))
            note.remarks += [Remark(_MAY_BE_ADOPTED_IN, "parents", text)] * (text.lower() == "adopted")
        elif kind == "unrelated":
            note.is_unrelated = True
        elif kind == "donor":
            note.remarks.append(Remark(_DONOR, "parents", text))
        elif kind in _PASSED_OVER:
            note.remarks.append(Remark(_PASSED_OVER[kind].format(quoted(text))))
        is_dated = self._next().lead == "at" or self._next().kind == "date" or self._has_other_last_age()
        if kind in ("treatment", "adopted", "denied") and is_dated and not self._ages_lead_a_name():
            self._time()  # the time of the treatment or of the adoption, which is not kept
        return ""

    def _ages_lead_a_name(self) -> bool:
        return self._next(1).kind == "name" and self._next(2).kind not in _TIMES


def _may_qualify(phrase: Phrase) -> bool:
    """Whether these are words that could change the sense of an operation beside them: "thinking about"."""
    meaning = understand(phrase.text)
    return phrase.kind == "name" and (meaning.kind == "not_understood" or meaning.certainty == "at_risk")


def _date_in(text: str) -> When | None:
    """Only the year, where the day and the month could be either way round."""
    if not text:
        return None
    if not (written := written_date(text)):
        raise Unreadable(f"{quoted(text)} is not a date")
    first, *others = {reading for reading in written[:2] if isinstance(reading, When)}
    return When(first.year) if others else first


def _count_in(text: str) -> int:
    """From "x2" or "twice". It is 0 for an empty text."""
    digits = "".join(filter(str.isdecimal, text))
    return int(digits) if digits else 3 if text.lower() == "three" else 2 * bool(text)
