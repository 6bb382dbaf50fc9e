"""A family typed as a line for each relative: "mother 54, breast 33, positive"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mpc_core.cohort import editing
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.checks import faults_in
from mpc_core.cohort.gaps import LATE_DIAGNOSIS, PLANNED_MASTECTOMY, UNDATED_CANCER, UNUSABLE_CANCER, gaps_in
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Cancer, Person
from mpc_core.cohort.placeholders import childless_couples, joining, with_placeholders
from mpc_core.cohort.report import Findings, quoted, shortened
from mpc_core.cohort.review import result_in_words
from mpc_core.io.people.building import Remark, build
from mpc_core.io.people.cancers import SAME_AGAIN
from mpc_core.io.people.reconciling import reconciled
from mpc_core.io.typed_lines import entries_in, starts_with_a_relative
from mpc_core.terms.diagnoses import label_of
from mpc_core.terms.patterns import pattern
from mpc_core.terms.relationships import Relationship, in_words
from mpc_core.terms.words import Unreadable, has_digit, visible

EXAMPLE = """patient F 35, osteosarcoma 14, positive
mother 54, breast 33, bilateral mastectomy 34
father 57
2 brothers 31, 28
maternal aunt d. 41, brain 40
maternal aunt's son 12
maternal grandmother d. 60s"""
MOST_LINES, MOST_RELATIVES, LONGEST_LINE = 500, 500, 500
_MOST_ROUNDS = 20
_LINES_TO_RECOGNISE = 20
_HEADINGS = pattern(r"(?<![a-z])(?:id|age|sex|gender|relation\w*|relative)(?![a-z])", "relationship,age", re.I)
_ADOPTED_IN = "Adopted in, so not counted as the genetic child of anyone here"
_TREATED = {"both": "radiotherapy and chemotherapy", "neither": "no radiotherapy or chemotherapy"}
_WORTH_A_DOUBT = (LATE_DIAGNOSIS, PLANNED_MASTECTOMY, UNDATED_CANCER, UNUSABLE_CANCER)


@dataclass(frozen=True)
class Doubt:
    """`line` counts from 1. Unless the line is `left_out`, the message is an assumption or names an unused part.

    One that `is_kept` is also among the person's own doubts, where it stays until it is settled.
    """

    line: int
    message: str
    left_out: bool = False
    is_kept: bool = False


@dataclass(frozen=True)
class ReadLine:
    """Who a line became, and what was understood of them."""

    line: int
    ids: tuple[str, ...]
    summary: str


@dataclass(frozen=True)
class QuickEntry:
    """`people` is a possible family, as `editing` takes it, with the patient as its proband."""

    people: tuple[Person, ...]
    doubts: tuple[Doubt, ...]
    lines: tuple[ReadLine, ...]


class _Typed(NamedTuple):
    """`person` has no ID and no parents yet."""

    line: int
    relationship: Relationship
    name: str | None
    person: Person
    is_adopted_in: bool
    doubts: list[Doubt]


class _Attempt(NamedTuple):
    """`ids` has the person of each entry. `faults` has, by line, why it cannot be kept."""

    people: tuple[Person, ...]
    ids: list[str]
    doubts: list[Doubt]
    faults: dict[int, str]


def read_quick_entry(text: str, onto: Sequence[Person] = ()) -> QuickEntry:
    """Any text has a result: a line that cannot be used is left out, with a doubt.

    `onto` is a family to add to. Relationships are then to its proband, and a parent who is there already is updated.
    """
    typed, doubts = _read_lines(text)
    if onto and not any(person.proband for person in onto):
        doubts += _left_out({one.line: "Mark the family's proband first: relationships are to them" for one in typed})
        typed = []
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        attempt = _attempt(typed, onto) if typed else _Attempt(tuple(onto), [], [], {})
        if not attempt.faults:
            break
        the_rest = {} if rounds_left > 1 else {one.line: "Correct the other lines first" for one in typed}
        faults = the_rest | attempt.faults
        doubts += _left_out(faults)
        typed = [one for one in typed if one.line not in faults]
    doubts = sorted(dict.fromkeys([*doubts, *attempt.doubts]), key=lambda doubt: doubt.line)
    return QuickEntry(attempt.people, tuple(doubts), tuple(_lines_read(typed, attempt)))


def is_quick_entry(text: str) -> bool:
    """Whether most of a file's first lines start with a relationship, and none of them is a table's row of headings."""
    lines = [visible(line[:LONGEST_LINE]) for _, line in _lines_of(text[:20_000])][:_LINES_TO_RECOGNISE]
    relatives = [line for line in lines if starts_with_a_relative(line)]
    could_be_headings = [line for line in lines[:1] if not has_digit(line)]
    could_be_headings += [line for line in lines if line not in relatives]
    return 2 * len(relatives) > len(lines) and not any(map(_HEADINGS.search, could_be_headings))


def quick_entry_people(text: str, findings: Findings) -> list[Person]:
    """The family in a file of such lines. There, a line that cannot be used is an error."""
    entry = read_quick_entry(text)
    names = {read.line: shortened(read.ids[0]) for read in entry.lines}
    of_the_family = {_sentence(rule) for rule in _WORTH_A_DOUBT}  # every read reports these itself
    for doubt in entry.doubts:
        if doubt.left_out:
            findings.error(f"Line {doubt.line}: {doubt.message}")
        elif not doubt.is_kept and doubt.message not in of_the_family:
            findings.note(doubt.message.removesuffix("."), names[doubt.line])
    return list(entry.people)


def _left_out(faults: dict[int, str]) -> list[Doubt]:
    return [Doubt(line, _sentence(message), left_out=True) for line, message in faults.items()]


def _sentence(text: str) -> str:
    start = text[:1] if text[1:2] == "." else text[:1].upper()  # a variant keeps its "c."
    return start + text[1:] + "." * (not text.endswith("."))


def _lines_of(text: str) -> Iterator[tuple[int, str]]:
    """With their numbers, and without blank lines and remarks that start with "#"."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", MOST_LINES)
    for number, line in enumerate(lines, 1):
        if line.strip() and (number > MOST_LINES or not line.lstrip().startswith("#")):
            yield number, line


def _read_lines(text: str) -> tuple[list[_Typed], list[Doubt]]:
    typed: list[_Typed] = []
    faults = {}
    for number, line in _lines_of(text):
        if number > MOST_LINES or len(typed) >= MOST_RELATIVES:
            faults[number] = f"This line and the rest were not read: the limit is {MOST_LINES} lines or relatives"
            break
        try:
            typed += list(_people_in(number, line))
        except Unreadable as fault:
            faults[number] = str(fault)
    return typed, _left_out(faults)


def _people_in(number: int, line: str) -> Iterator[_Typed]:
    if len(line) > LONGEST_LINE:
        raise Unreadable(f"A line takes at most {LONGEST_LINE} characters")
    for relationship, name, subject in entries_in(visible(line.encode(errors="replace").decode())):
        if subject.adopted:
            subject.note(_ADOPTED_IN)
        person = reconciled(subject)
        if subject.faults:
            raise Unreadable(subject.faults[0].message)
        doubts = [Doubt(number, _with_words(one.guess, one.written), is_kept=True) for one in person.doubts]
        notes = [note for note in subject.notes if note[0] != SAME_AGAIN]  # as is expected of a cause of death
        doubts += [Doubt(number, _sentence(f"{note}: {detail}" if detail else note)) for note, detail in notes]
        yield _Typed(number, relationship, name, person, bool(subject.adopted), doubts)


def _with_words(guess: str, written: str) -> str:
    return guess if "“" in guess or not written else f"{quoted(written)}: {guess}"


def _attempt(typed: Sequence[_Typed], onto: Sequence[Person]) -> _Attempt:
    people, ids, patient, faults = _named(typed, onto)
    if faults:
        return _Attempt((), ids, [], faults)
    line_of = {name: one.line for name, one in zip(ids, typed, strict=True)}
    relationships = {name: one.relationship for name, one in zip(ids, typed, strict=True) if name != patient}
    built = build(list(people.values()), relationships, patient, childless_couples(onto))
    faults = {line_of[one.person]: _explained(one) for one in built.remarks if one.kind == "fault"}
    people = {person.id: person for person in built.people}
    for name, present in built.same_as.items():
        people[present] = _updated(people[present], people.pop(name))
    ids = [built.same_as.get(name, name) for name in ids]
    doubts = [Doubt(line_of[one.person], _sentence(_explained(one)), is_kept=one.is_doubt) for one in built.remarks]
    for name, one in zip(ids, typed, strict=True):
        line_of[name] = one.line
        doubts += one.doubts
        if one.is_adopted_in:
            people[name] = replace(people[name], father=None, mother=None)
    rows = list(people.values())
    for index, _, message in () if faults else faults_in(rows):
        faults.setdefault(line_of.get(rows[index].id, typed[-1].line), message)
    doubts += [
        Doubt(line_of[name], _sentence(rule))
        for rule, name in gaps_in(rows)
        if rule in _WORTH_A_DOUBT and name in line_of
    ]
    if people[patient].sex is None and patient in line_of:
        doubts.append(Doubt(line_of[patient], "Add the patient's sex, as F or M."))
    family = editing.editable(with_placeholders(rows + joining(rows, built.couples)))
    return _Attempt(family, ids, doubts, faults)


def _named(typed: Sequence[_Typed], onto: Sequence[Person]) -> tuple[dict[str, Person], list[str], str, dict[int, str]]:
    """Everyone by ID, the ID of each entry, that of the patient, and the lines that clash."""
    people = {person.id: person for person in editing.record(onto)}
    own_line = next((one for one in typed if one.relationship.is_patient), None)
    patient = next((person.id for person in onto if person.proband), own_line and own_line.name) or "Patient"
    people.setdefault(patient, Person(patient, vital="alive", proband=True))
    taken = {name for person in onto for name in (person.id, person.father, person.mother)} | {patient}
    ids, faults = [], {}
    for one in typed:
        if one.relationship.is_patient:
            if one is not own_line:
                faults[one.line] = f"The patient is in line {own_line and own_line.line} already"
            people[patient] = _updated(people[patient], one.person)
            ids.append(patient)
            continue
        ids.append(_free(one.name or _usual_name(one.relationship), taken))
        people[ids[-1]] = replace(one.person, id=ids[-1])
    return people, ids, patient, faults


def _usual_name(relationship: Relationship) -> str:
    name = in_words(relationship).replace("twin sibling", "twin")
    number = relationship.steps[-1].number if relationship.steps else None
    return name[0].upper() + name[1:] + (f" {number}" if number and number > 1 else "")


def _free(name: str, taken: set[str | None]) -> str:
    free = next(text for n in range(1, len(taken) + 2) if (text := f"{name} {n}" if n > 1 else name) not in taken)
    taken.add(free)
    return free


def _updated(known: Person, said: Person) -> Person:
    """What a line says replaces what was known, and its cancers are added."""
    same = {(cancer.type, cancer.age) for cancer in said.cancers}
    tested = known if said.lab_result == LabResult() else said
    return replace(
        known.with_result(tested.lab_result),
        result_written=tested.result_written,
        ancestry=said.ancestry or known.ancestry,
        doubts=tuple(dict.fromkeys((*known.doubts, *said.doubts))),
        sex=said.sex or known.sex,
        age=known.age if said.age is None else said.age,
        vital=known.vital if known.vital == "dead" else said.vital or known.vital,
        cancers=(*(cancer for cancer in known.cancers if (cancer.type, cancer.age) not in same), *said.cancers),
        mastectomy_ages=said.mastectomy_ages or known.mastectomy_ages,
    )


def _explained(remark: Remark) -> str:
    options = " or ".join(map(quoted, remark.options[:4]))
    advice = f". {'Write' if remark.kind == 'fault' else 'To be sure, write'} {options}" if options else ""
    return remark.sentence + advice


def _lines_read(typed: Sequence[_Typed], attempt: _Attempt) -> Iterator[ReadLine]:
    people = {person.id: person for person in attempt.people}
    by_line: dict[int, list[str]] = {}
    for one, name in zip(typed, attempt.ids, strict=True):
        by_line.setdefault(one.line, []).append(name)
    for line, names in by_line.items():
        yield ReadLine(line, tuple(names), "; ".join(_summary(people[name]) for name in names))


def _summary(person: Person) -> str:
    parts = [f"died{_at(person.age)}" if person.vital == "dead" else _at(person.age).removeprefix(" at ")]
    parts += map(_described, person.cancers)
    if ages := person.mastectomy_ages:
        breasts = "one breast" if len(ages) == 1 else "both breasts"
        parts.append(f"mastectomy of {breasts}{' and'.join(map(_at, dict.fromkeys(ages)))}")
    if person.lab_result != LabResult():
        parts.append(result_in_words(person.lab_result))
    return f"{person.id}: {', '.join(filter(None, parts)) or 'nothing known'}"


def _described(cancer: Cancer) -> str:
    name = label_of(cancer)
    if cancer.name and cancer.type in (None, "other", "other_sarcoma", "benign"):
        name = f"{cancer.name} ({'not counted' if cancer.type == 'benign' else name})"
    treated = f" ({_TREATED.get(cancer.treatment, cancer.treatment)})" if cancer.treatment else ""
    return name + _at(cancer.age) + treated


def _at(age: float | None) -> str:
    return "" if age is None else f" at {age_in_words(age)}"
