"""Each person's follow-up and cancers: from pairs of columns, from a flag and one age, or from a table of cancers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mpc_core.cohort.files.limits import MOST_CANCERS_A_PERSON
from mpc_core.cohort.meaning.ages import AGE_UNKNOWN, read_age
from mpc_core.cohort.meaning.cancer_types import read_type
from mpc_core.cohort.meaning.care import read_treatment
from mpc_core.cohort.meaning.cells import Cells, Unreadable
from mpc_core.cohort.meaning.codes import Codes, read_affected, read_vital
from mpc_core.cohort.meaning.column_names import CANCER_COLUMN, name_key
from mpc_core.cohort.meaning.identifiers import Directory, note_respelling, read_families, read_ids
from mpc_core.cohort.meaning.words import EMPTY, UNKNOWN, word
from mpc_core.cohort.people import Cancer
from mpc_core.cohort.report import quoted
from mpc_core.cohort.spreadsheets import as_typed

HISTORY_UNKNOWN = "It is not known whether they had cancer, so their age is not used"
Cancers = dict[int, list[Cancer]]  # by row


def read_histories(
    cells: Cells, second: Cells | None, members: Mapping[str, Sequence[int]], stated: Codes
) -> tuple[list[float | None], list[Any], Cancers]:
    """The last ages, the vital statuses and the cancers."""
    ages, vital = cells.read("age", read_age), read_vital(cells, stated)
    if "death_age" in cells.places:
        _apply_deaths(cells, ages, vital)
    flags = read_affected(cells, stated) if "affected" in cells.places else None
    cancers: Cancers = defaultdict(list)
    unsure: set[int] = set()
    for number in sorted({int(match[1]) for match in map(CANCER_COLUMN.fullmatch, cells.places) if match}):
        for row, cancer in _pairs(cells, f"cancer{number}", flags).items():
            if cancer:
                cancers[row].append(cancer)
            else:
                unsure.add(row)
    if second:
        for row, listed in _from_table(second, members, cells).items():
            if row in cancers:
                cells.error(row, "id", "has cancers both here and in the table of cancers. Keep them in one place.")
            cancers[row] = listed
    if flags:
        unsure |= _apply_flags(cells, flags, ages, cancers)
    for row in sorted(unsure - cancers.keys()):
        if ages[row] is not None:
            ages[row] = None
            cells.note(row, HISTORY_UNKNOWN)
    for row, found in cancers.items():
        if len(found) > MOST_CANCERS_A_PERSON:
            cells.error(row, "id", f"has more than {MOST_CANCERS_A_PERSON} cancers. List only new primary cancers.")
    return ages, vital, cancers


def _apply_deaths(cells: Cells, ages: list[float | None], vital: list[Any]) -> None:
    for row, age in enumerate(cells.read("death_age", read_age)):
        if age is None or (age == 0 and vital[row] == "alive"):
            continue
        if vital[row] == "alive" or (age == 0 and ages[row]):
            cells.error(
                row, "death_age", "this contradicts the vital status or the age. Leave it empty for the living."
            )
        elif ages[row] not in (None, age):
            cells.note(row, "The age and the age at death differ, so the age at death is used")
        ages[row], vital[row] = age, "dead"


def _pairs(cells: Cells, prefix: str, flags: Sequence[str | None] | None) -> dict[int, Cancer | None]:
    """The cancer in one pair of columns, for the rows that have one; None where it is unknown if there was one."""
    type_column, age_column = f"{prefix}_type", f"{prefix}_age"
    kinds: list[Any] = cells.read(type_column, read_type)
    names = cells.read(f"{prefix}_name", _read_name)
    if untyped := {row for row, name in enumerate(names) if name and kinds[row] == "empty"}:
        for row, kind in enumerate(cells.read(f"{prefix}_name", read_type, untyped)):
            kinds[row] = kind if row in untyped else kinds[row]
    treatments = cells.read(f"{prefix}_treatment", read_treatment)
    ages, age_texts = cells.read(age_column, read_age), cells.texts(age_column)
    # Under our own heading, and in a table of cancers, "unknown" is a type. Under "Cancer" it may be an answer.
    unknown_is_a_type = name_key(cells.header(type_column)).endswith("type") or type_column == "cancers_type"
    found: dict[int, Cancer | None] = {}
    for row, (kind, age, text) in enumerate(zip(kinds, ages, age_texts, strict=True)):
        if kind is None or (kind == "empty" and not text):
            continue
        flag = flags[row] if flags else None
        if kind == "none" or (flag == "no" and kind in ("empty", "unknown")):
            if age:
                advice = (
                    "Correct one of them; if this column is also the last age of the unaffected, choose it as “time”."
                )
                cells.error(
                    row, age_column, f"there is an age at cancer, but the person is marked as having none. {advice}"
                )
        elif kind == "empty" and not age:
            is_vague = age == 0 or word(text) in UNKNOWN
            if word(text) == AGE_UNKNOWN or (is_vague and type_column == "cancers_type"):
                found[row] = Cancer(None, age)
            elif is_vague and not (flag == "yes" and age is None):
                advice = "Give the cancer's type (or “unknown”), or leave this cell empty for no cancer."
                cells.error(row, age_column, f"{quoted(text)} without a type may or may not be a cancer. {advice}")
        elif kind == "unknown" and age is None and flag != "yes" and not unknown_is_a_type:
            found[row] = None
        else:
            found[row] = Cancer(None if kind in ("empty", "unknown", "unspecified") else kind, age, names[row])
    for row, treatment in enumerate(treatments):
        if treatment and (cancer := found.get(row)):
            found[row] = replace(cancer, treatment=treatment)
        elif treatment not in (None, "neither") and kinds[row] is not None:
            cells.error(row, f"{prefix}_treatment", "there is a treatment but no cancer. Give its type, or “unknown”.")
    return found


def _read_name(text: str) -> tuple[str | None, None]:
    return None if not text.startswith("'") and word(text) in EMPTY else as_typed(text) or None, None


def _apply_flags(cells: Cells, flags: Sequence[str | None], ages: list[float | None], cancers: Cancers) -> set[int]:
    """Complete `ages` and `cancers`. Returns the rows whose flag is unknown."""
    if "time" in cells.places:
        flag_name, time_name = quoted(cells.header("affected")), quoted(cells.header("time"))
        cells.findings.note(
            f"{flag_name} is taken to say who had cancer, and {time_name} to be the age at cancer for them and "
            "at last follow-up for the others"
        )
    for row, (flag, time) in enumerate(zip(flags, cells.read("time", read_age), strict=True)):
        malignant = [cancer for cancer in cancers.get(row, ()) if cancer.type != "benign"]
        if flag == "no" and malignant:
            cells.error(row, "affected", "is marked as having no cancer, but has one. Correct one of them.")
        elif flag == "yes" and row not in cancers:
            cancers[row].append(Cancer(None, time))
        elif malignant and time is not None:
            if all(cancer.age is None for cancer in malignant):
                cancers[row][cancers[row].index(malignant[0])] = replace(malignant[0], age=time)
            elif ages[row] is None:
                ages[row] = time
        elif time is not None:
            if flag == "no" and ages[row] not in (None, time):
                cells.note(row, f"Two last ages differ, so that in {quoted(cells.header('time'))} is used")
            ages[row] = time
    return {row for row, flag in enumerate(flags) if flag is None}


def _from_table(cells: Cells, members: Mapping[str, Sequence[int]], people: Cells) -> Cancers:
    cells.ids = read_ids(cells, "cancers_id")
    families = read_families(cells, "cancers_family")
    if families and len(set(families)) == 1 and "family" not in people.places:
        families = None
    cells.families, cells.several_families = families or [], bool(families) and len(members) > 1
    rows_of: dict[str, dict[str, list[int]]] = {}
    for family_id, rows in members.items():
        by_id = rows_of.setdefault(family_id if families else "", {})
        for row in rows:
            by_id.setdefault(people.ids[row], []).append(row)
    known_families, directories = Directory(rows_of), {family: Directory(ids) for family, ids in rows_of.items()}
    found = _pairs(cells, "cancers", None)
    cancers: Cancers = defaultdict(list)
    for index, name in enumerate(cells.ids):
        if not name or (families and not families[index]):
            continue
        try:
            family = known_families.find_read(families[index]) if families else ""
            person = family is not None and directories[family].find_read(name)
            if family is None or not person:
                raise Unreadable("nobody in the table of people has this ID. Correct it, or add the person.")
            row, *namesakes = rows_of[family][person][:2]
            if namesakes and not families:
                raise Unreadable("several people have this ID. Add a family column to the table of cancers.")
        except Unreadable as fault:
            cells.error(index, "cancers_id", str(fault))
            continue
        note_respelling(cells, index, "'" + name, person)
        if (cancer := found.get(index)) is None:
            cells.note(index, "A row of the table of cancers has no type and no age, so it does not count as a cancer")
            continue
        if cancer in cancers[row][:MOST_CANCERS_A_PERSON]:
            cells.note(index, "The same cancer is listed twice at one age, and counts as two")
        cancers[row].append(cancer)
    return cancers
