"""What a table states of each person's birth, death, last contact and mastectomies."""

from dataclasses import replace

from mpc_core.cohort.report import quoted
from mpc_core.io.answers import FLAGS
from mpc_core.io.columns.headings import has_any
from mpc_core.io.columns.names import MASTECTOMY_COLUMN, name_key
from mpc_core.io.sources.rows.cells import Cells
from mpc_core.io.sources.rows.codes import read_vital
from mpc_core.io.sources.rows.times import STILL_ALIVE, Calendar, is_given, place_of_time
from mpc_core.io.statements import NO_TIME, Birth, Contact, Death, Diagnosis, Mastectomy
from mpc_core.terms.ages import without_death_mark
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.treatments import is_no_mastectomy
from mpc_core.terms.words import MISSING, has_digit, word

ONE_BREAST = "A mastectomy was taken to be of one breast. If it was of both, say “bilateral” or give two ages"


def state_follow_up(cells: Cells, calendar: Calendar) -> None:
    vital, ages = read_vital(cells), calendar.ages(cells, "age")
    for row, (subject, status, time) in enumerate(zip(cells.subjects, vital, ages, strict=True)):
        if status:
            subject.say(Death(certainty="stated" if status == "dead" else "denied", place=cells.place(row, "vital")))
        if time != NO_TIME:
            subject.say(Contact(time=time, place=cells.place(row, "age")))
    for ours, kind in (("birth_date", Birth), ("last_date", Contact)):
        for row, time in enumerate(calendar.dates(cells, ours) if ours in cells.places else ()):
            if time.has_date:
                cells.subjects[row].say(kind(time=time, place=cells.place(row, ours)))
    state_death_marks(cells, "age")
    state_death_marks(cells, "time")
    marked = cells.with_texts("vital", [text * without_death_mark(text)[1] for text in cells.texts("vital")])
    at_death = cells.with_texts(
        "death_age", [text * (word(text) not in STILL_ALIVE) for text in cells.texts("death_age")]
    )
    for ours, column in (("vital", marked), ("death_age", at_death)):
        for row, time in enumerate(calendar.ages(column, ours) if any(column.texts(ours)) else ()):
            if time.age == 0 and vital[row] != "alive" and ages[row].age:
                cells.error(row, ours, "this contradicts the last age. Leave it empty for the living.")
            elif time != NO_TIME and not (time.age == 0 and vital[row] == "alive"):
                cells.subjects[row].say(Death(time=time, place=cells.place(row, ours)))
    _state_dates_of_death(cells, calendar)
    _state_causes_of_death(cells)


def state_death_marks(cells: Cells, ours: str) -> None:
    """A cell such as "d. 45" tells of a death."""
    marked = {text for text in set(cells.texts(ours)) if without_death_mark(text)[1]}
    for row, text in enumerate(cells.texts(ours) if marked else ()):
        if text in marked:
            cells.subjects[row].say(Death(place=cells.place(row, ours)))


def _state_dates_of_death(cells: Cells, calendar: Calendar) -> None:
    for row, (text, time) in enumerate(
        zip(cells.plain("death_date"), calendar.dates(cells, "death_date"), strict=True)
    ):
        if not time.has_date:
            continue
        if not has_digit(text) and word(without_death_mark(text)[0]) not in ("", "yes", "y", "x"):
            cells.error(row, "death_date", f"{quoted(text)} is not a date. Write it as 1990-02-01, or leave it empty.")
        cells.subjects[row].say(Death(time=time if has_digit(text) else NO_TIME, place=cells.place(row, "death_date")))


def _state_causes_of_death(cells: Cells) -> None:
    """A table has its own list of cancers, so one that is only a cause of death is pointed out and not added."""
    for row, text in enumerate(cells.plain("death_cause")):
        if is_given(text) and not any(sign in text.casefold() for sign in STILL_ALIVE):
            cells.subjects[row].say(Death(place=cells.place(row, "death_cause")))
            if (meaning := replace(understand(text), mention="death")).kind == "cancer":
                cells.subjects[row].say(Diagnosis(meaning, "aftermath", certainty="unconfirmed", written=text))


def state_mastectomies(cells: Cells, calendar: Calendar) -> None:
    if not any("mastectomy" in ours for ours in cells.places):
        return
    numbered = [match for match in map(MASTECTOMY_COLUMN.fullmatch, cells.places) if match]
    columns = {ours: calendar.ages(cells, ours) for ours in sorted({f"mastectomy{one[1]}_age" for one in numbered})}
    names, heading = " ".join(name_key(cells.header(one[0])) for one in numbered), name_key(cells.header("mastectomy"))
    says_which = has_digit(names) or has_any(names, "left right first second")
    both = calendar.ages(cells, "bilateral_mastectomy_age")
    for row, (subject, flag) in enumerate(zip(cells.subjects, map(word, cells.plain("mastectomy")), strict=True)):
        if FLAGS.get(flag) == "no" or flag == "none":
            continue
        times = {ours: column[row] for ours, column in columns.items()}
        times = {
            ours: time for ours, time in times.items() if time.age or time.has_date or (time.age == 0 and says_which)
        }
        is_bilateral = len(times) == 1 and has_any(flag + heading, "bilat double both")
        if both[row].age or both[row].has_date:
            times, is_bilateral = {"bilateral_mastectomy_age": both[row]}, True
        for ours, time in times.items():
            place = place_of_time(cells, row, ours, time)
            subject.say(Mastectomy(2 if is_bilateral else 1, time=time, written=flag, place=place))
        is_settled = is_bilateral or says_which or has_any(flag, "uni left right") or is_no_mastectomy(flag)
        if len(times) == 1 and not is_settled:
            subject.doubt("cancer", "mastectomy", ONE_BREAST)
        elif not times and flag not in MISSING:
            subject.say(Mastectomy(written=flag))
