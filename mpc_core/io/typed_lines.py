"""One line of quick entry, as statements: how many of which relative, perhaps a name, and what is said of them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from mpc_core.cohort.report import quoted
from mpc_core.cohort.starters import MOST_OF_A_KIND
from mpc_core.io import statements
from mpc_core.io.statements import Birth, Contact, Death, Diagnosis, Recorded, Result, Statement, Subject, Time
from mpc_core.terms import dates
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.diagnoses.meanings import RESPELLED
from mpc_core.terms.mentions import Moment, Tumour
from mpc_core.terms.notes import Note, read_note
from mpc_core.terms.patterns import pattern
from mpc_core.terms.relationships import Relationship, Step, relationship_in, with_sex
from mpc_core.terms.results import is_only_found
from mpc_core.terms.tokens import NOTHING, phrases_in
from mpc_core.terms.words import Unreadable, visible

_COUNTS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9}
_BULLET = pattern(r"^(?:[-*•–·]+ ?|\d{1,3}[.)] )", "1. mother")
_COUNT = pattern(rf"(\d{{1,3}}|{'|'.join(_COUNTS)})(?: ?[x×])? ", "2 brothers", re.I)
_COUNT_AFTER = pattern(r" ?[x×] ?(\d{1,3})\b", " x2")
_TWINS = pattern(
    r"(?:2 |two )?(?:(?P<same>identical|mz) |(?:non-identical|fraternal|dz) )?(?P<birth>twin|triplet) "
    r"(?=(?:(?:grand)?(?:sons|daughters)|brothers|sisters|nieces|nephews)(?![\w'’]))",
    "twin sons",
    re.I,
)
_NAME_FIRST = pattern(r"([^\W\d][\w'’ .-]{0,40}?) ?(?:[,:] ?|(?=\())", "Ann, sister")
_NAME_NEXT = pattern(
    r" ?[,:]? ?(?:[\"“]([^\"”]{1,40})[\"”]|\(([^\W\d][^()\d]{0,40})\)"
    r"|([^\W\d_][\w'’&.-]{0,30}(?: [^\W\d_][\w'’&.-]{0,30})?))",
    " Ann Lee 34",
)
# A number ends the relationship, unless it picks one of several: "sister #2", "sister 2's son".
_END_OF_RELATIONSHIP = pattern(r"[,;:]|(?<![#\d])\d+(?!\d|['’]s [^\W\d]|st\b|nd\b|rd\b|th\b)", "sister 34")
_END_OF_WORDS = pattern(r"[,;\d]", "breast 33")
_WORD = pattern(r"\S+", "sister")
_OF_THE_DETAILS = pattern(r"\b(late|a|the|her|his|first|second|1st|2nd|birth|adopted)$", "mother late", re.I)
_EVERYONE = pattern(r"\b(?:[Aa]ll|[Bb]oth|BOTH|ALL(?= [A-Z]{2}))\b", "all healthy")
_MOST_WORDS = 12
_LONGEST_FIRST_NAME = 7
_WHICH_OF_THEM = "It is not clear which of them this is about. Give that relative a line of their own"


class Entry(NamedTuple):
    """`subject` has no ID yet."""

    relationship: Relationship
    name: str | None
    subject: Subject


class _Who(NamedTuple):
    """`words` are those of the relationship, and `rest` is what follows them and any name."""

    relationship: Relationship
    words: str
    name: str | None
    rest: str
    how_many: int | None = None
    are_identical: bool = False


def entries_in(line: str) -> list[Entry]:
    """One entry, or several for "3 brothers". Raises `Unreadable` with the reason."""
    who = _counted(line)
    if who.words.lower() == "twins":
        raise Unreadable("Say whose twins they are, as in “twin sons” or “twin sisters”")
    is_plural = who.words.lower().endswith(("s", "ren")) and not who.words.lower().endswith("sis")
    ages = sum(phrase.kind == "age" for phrase in phrases_in(who.rest)[1])
    if who.how_many == 1 or (who.how_many is None and not (is_plural and ages > 1)):
        return [_entry(who, read_note(who.rest))]
    count = ages if who.how_many is None else who.how_many
    if not 1 < count <= MOST_OF_A_KIND:
        raise Unreadable(f"A line takes from 1 to {MOST_OF_A_KIND} relatives")
    if ages > count or (who.name and who.relationship.by_blood and ages < 2):
        raise Unreadable(_WHICH_OF_THEM)
    own, shared = _apart(f"{who.name or ''} {who.rest}") if ages > 1 else ([], who.rest)
    entries = []
    for text in own + [""] * (count - len(own)):
        name, text = _name_first(text)
        note = read_note(_EVERYONE.sub("", f"{text}, {shared}"))
        if note.tumours or note.mastectomies or any(remark.about == "cancer" for remark in note.remarks):
            raise Unreadable(_WHICH_OF_THEM)
        entries.append(_entry(who._replace(name=name if who.relationship.by_blood else who.name), note))
    return [entries[0], *map(_as_identical_twin, entries[1:])] if who.are_identical else entries


def _as_identical_twin(entry: Entry) -> Entry:
    """The second of "identical twin sons" is the son's identical twin."""
    twin = Step("sibling", entry.relationship.sex, twin="identical")
    return entry._replace(relationship=replace(entry.relationship, steps=(*entry.relationship.steps, twin)))


def starts_with_a_relative(line: str) -> bool:
    try:
        return bool(_counted(line))
    except Unreadable:
        return False


def _apart(text: str) -> tuple[list[str], str]:
    """What is said of each in "30, 34, all healthy", and what is said of them all."""
    text, phrases = phrases_in(text)
    cuts = [0]
    for place, age in enumerate(phrases):
        if age.kind == "age":
            end = next((one for one in phrases[place + 1 :] if one.kind in ("comma", "and", "age", "all")), None)
            cuts.append(end.start if end else len(text))
    labs = [phrase.start for phrase in phrases if phrase.kind in ("lab", "death")]
    is_after_the_last = bool(labs) and labs[0] > max(one.start for one in phrases if one.kind == "age")
    if is_after_the_last and not _EVERYONE.search(text[cuts[-1] :]):
        raise Unreadable(_WHICH_OF_THEM)
    return [text[start:end].removeprefix("and").strip(" ,;&") for start, end in pairwise(cuts)], text[cuts[-1] :]


def _entry(who: _Who, note: Note) -> Entry:
    relationship, subject = who.relationship, Subject("", ancestry=note.ancestry)
    if note.kinship:
        words = " ".join(note.kinship)
        relationship = _qualified(who, f"half {words}" if "different" in words.lower() else words)
    if note.sex and relationship.sex not in (None, note.sex):
        raise Unreadable(f"The relationship does not go with the sex, {note.sex}")
    if note.is_unrelated and relationship.steps:
        relationship = replace(relationship, by_blood=False)
    is_adopted_in = note.is_adopted_in or (note.is_unrelated and not relationship.steps)
    subject.sex, subject.adopted = note.sex or relationship.sex, "in" if is_adopted_in else None
    subject.say(*_statements(note))
    for remark in note.remarks:
        if remark.about:
            subject.doubt(remark.about, _without_dates(remark.written), _without_dates(remark.text))
        else:
            subject.note(_without_dates(remark.text))
    if who.name and _is_nearly_a_cancer(who.name):
        subject.note(f"Took {quoted(who.name)} as their name; if it is a cancer, correct its spelling")
    if note.birth and not note.vital and note.last.age is None:
        subject.doubt("vital", "", "Only their birth is given, so they are taken to be alive today")
    return Entry(with_sex(relationship, note.sex), who.name, subject)


def _qualified(who: _Who, words: str) -> Relationship:
    """With words that came later in the line, as in "brother 30 (half, same mother)"."""
    if relationship := relationship_in(f"{who.words} {words}"):
        return relationship
    raise Unreadable(f"{quoted(words)} does not go with {quoted(who.words)}. Write the whole relationship first")


def _statements(note: Note) -> Iterator[Statement]:
    last_age = note.tested.age if note.last.age is None else note.last.age
    if note.birth:
        yield Birth(time=Time(date=note.birth))
    if note.vital == "dead":
        yield Death(time=_time(note.last))
    elif note.vital or note.birth or last_age is not None:
        yield Death(certainty="denied")
        yield Contact(time=Time(last_age)) if last_age is not None else Recorded(time=Time(date=_this_year()))
    if note.is_health_unknown:
        yield statements.HealthUnknown()
    for place, tumour in enumerate(note.tumours):
        yield _diagnosis(tumour, note.tumours[:place] + note.tumours[place + 1 :])
    for written, when, breasts in note.mastectomies:
        yield statements.Mastectomy(breasts, time=_time(when), written=_without_dates(written))
    for report in note.reports:
        yield Result(report.lab, is_only_found(report.written), time=_time(note.tested), written=report.written)


def _diagnosis(tumour: Tumour, others: list[Tumour]) -> Diagnosis:
    """The line is the counselor's own list of primary cancers, but an undated name may only repeat a dated one."""
    meaning = tumour.meaning
    may_repeat = not tumour.when.text and not tumour.has_sign
    is_repeat = may_repeat and any(one.when.text and meaning.type in (None, one.meaning.type) for one in others)
    return Diagnosis(
        meaning,
        "aftermath" if tumour.is_cause or is_repeat else "listed",
        tumour.treatment,
        time=_time(tumour.when),
        certainty="unconfirmed" if meaning.certainty == "suspected" else "stated",
        written=_without_dates(tumour.written),
    )


def _time(moment: Moment) -> Time:
    return Time(moment.age, moment.date)


def _this_year() -> dates.When:
    return dates.When(date.today().year)


def _without_dates(text: str) -> str:
    """These words are saved, and a date could identify someone."""
    return visible(dates.IN_A_SENTENCE.sub("[date]", text))


def _counted(line: str) -> _Who:
    line = _BULLET.sub("", line)
    if twins := _TWINS.match(line):
        how_many = 2 if twins["birth"].lower() == "twin" else 3
        return _who(line[twins.end() :])._replace(how_many=how_many, are_identical=bool(twins["same"]))
    if count := _COUNT.match(line):
        return _who(line[count.end() :])._replace(how_many=_COUNTS.get(count[1].casefold()) or int(count[1]))
    who = _who(line)
    count = _COUNT_AFTER.match(who.rest)
    return who._replace(how_many=int(count[1]), rest=who.rest[count.end() :]) if count else who


def _who(line: str) -> _Who:
    if who := _relationship_first(line):
        name, rest = _name_first(who.rest)
        # The usual name of a relationship leaves out "step" and "2's".
        if not who.relationship.by_blood or any(step.number for step in who.relationship.steps[:-1]):
            name = name or who.words.capitalize()
        return who._replace(name=name, rest=rest)
    if (named := _NAME_FIRST.match(line)) and (who := _relationship_first(line[named.end() :])):
        return who._replace(name=named[1])
    start = quoted(_END_OF_WORDS.split(line)[0].strip() or line)
    raise Unreadable(
        f"{start} is not a relative that we know. Start with “patient”, “sister”, “maternal aunt” or the like"
    )


def _relationship_first(line: str) -> _Who | None:
    """The longest start of the line that is a relationship; but "son of Ann" ends with the name's first word."""
    head = _END_OF_RELATIONSHIP.split(line, maxsplit=1)[0]
    found = None
    for last in list(_WORD.finditer(head))[:_MOST_WORDS]:
        words = head[: last.end()]
        if not _OF_THE_DETAILS.search(words) and (relationship := relationship_in(words)):
            if found and found.relationship.start and relationship.start != found.relationship.start:
                break
            found = _Who(relationship, words, None, line[last.end() :])
    return found


def _name_first(rest: str) -> tuple[str | None, str]:
    """A name is in quotes, or else has capitals and means nothing as a diagnosis."""
    match = _NAME_NEXT.match(rest)
    if not match:
        return None, rest
    if match[1] or (match[2] and _is_name(match[2])):
        return (match[1] or match[2]).strip() or None, rest[match.end() :]
    for name in dict.fromkeys([match[3], match[3].split()[0]]) if match[3] else ():
        after = rest[match.start(3) + len(name) :]
        following = (*phrases_in(after)[1], NOTHING)[0]
        if _is_name(name) and (following.kind != "name" or following.lead or _is_strange_to(name, following.text)):
            return name, after
    return None, rest


def _is_name(text: str) -> bool:
    is_plain = [phrase.kind for phrase in phrases_in(text)[1]] == ["name"]
    means_nothing = understand(text).kind == "not_understood" or _is_nearly_a_cancer(text)
    return text.istitle() and is_plain and len(text) > 1 and means_nothing


def _is_nearly_a_cancer(name: str) -> bool:
    """Brian and Colin are one slip from the brain and the colon."""
    return len(name) <= _LONGEST_FIRST_NAME and RESPELLED in understand(name).notes


def _is_strange_to(name: str, words: str) -> bool:
    """In "Ann breast 33" the first word is strange to the diagnosis; in "Low grade glioma 9" it is part of it."""
    together, alone = understand(f"{name} {words}"), understand(words)
    return (together.kind, together.notes) != (alone.kind, alone.notes)
