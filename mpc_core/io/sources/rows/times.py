"""Ages and dates in a table's cells: in the heading's unit, and with day and month in the file's order."""

from collections.abc import Sequence

from mpc_core.cohort.report import quoted
from mpc_core.io.answers import DATE_ORDER, SETTINGS, setting_options
from mpc_core.io.columns.headings import has_any, unit_of
from mpc_core.io.sources.rows.cells import Cells
from mpc_core.io.statements import NO_CENTURY, NO_TIME, ROUGH_DATE, Time
from mpc_core.support.caching import cached_property
from mpc_core.terms.ages import read_age, without_death_mark
from mpc_core.terms.dates import written_date
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import MISSING, Unreadable, has_digit, word

STILL_ALIVE = frozenset({"alive", "living", "still alive", "still living", "not applicable"})
_NO_DATE = MISSING | STILL_ALIVE | {"0", "none", "no", "u", "9999", "999", "0000 00 00", "00 00 0000", "9999 12 31"}
_NOT_A_DATE = "is not a date. Write it as 1984-05-02 or as a year, or leave it empty."
DATE_FOR_AN_AGE = pattern(r"(?<!\d)(1[7-9]|2[01])\d\d(?!\d)|\d[-/.]\w+[-/.]\d|^\d{5}$|^\d{8}$", "d. 1990")


def is_given(text: str) -> bool:
    """Whether a cell of a column of dates holds anything."""
    return word(text) not in _NO_DATE


def age_texts(cells: Cells, ours: str) -> list[str]:
    """In a heading's coding, "0=under 1" is an age and "999=not known" a blank."""
    blanks = {text for text in cells.legend(ours).values() if not has_digit(text) and not has_any(text, "birth infan")}
    return ["" if text in blanks else text for text in cells.plain(ours)]


def place_of_time(cells: Cells, row: int, ours: str, time: Time) -> str:
    """That of the age, or that of the date which stands in for it."""
    dates = ours.removesuffix("age") + "date"
    return cells.place(row, dates if time.age is None and dates in cells.places else ours)


class Calendar:
    """Reads the times of all the tables of one file. The first is the table of people."""

    def __init__(self, tables: Sequence[Cells]) -> None:
        self._tables = tables

    def ages(self, cells: Cells, ours: str) -> list[Time]:
        """A column of ages, with its column of dates. Where there are dates of birth, a date may stand for an age."""
        unit, takes_dates = unit_of(cells.header(ours)), "birth_date" in self._tables[0].places

        def interpret(text: str) -> tuple[Time, tuple[str, str] | None]:
            rest = without_death_mark(text)[0]
            if takes_dates and not unit and DATE_FOR_AN_AGE.search(rest) and written_date(rest):
                return self._date(cells, rest), None
            age, assumption = read_age(text, unit)
            return Time(age), assumption

        if unit:
            cells.findings.coding(f"{quoted(cells.header(ours))} is in {unit}.")
        times = []
        for subject, found in zip(cells.subjects, cells.read(ours, interpret, age_texts(cells, ours)), strict=True):
            time, assumption = found or (NO_TIME, None)
            times.append(time)
            if assumption:
                subject.note(*assumption)
        if (of_dates := ours.removesuffix("_age") + "_date") not in cells.places or ours == "death_age":
            return times
        pairs = zip(times, self.dates(cells, of_dates), strict=True)
        return [time if time.has_date else dated._replace(age=time.age) for time, dated in pairs]

    def dates(self, cells: Cells, ours: str) -> list[Time]:
        texts = cells.plain(ours)
        found = {text: self._date(cells, without_death_mark(text)[0]) for text in set(texts) if is_given(text)}
        return [found.get(text, NO_TIME) for text in texts]

    def _date(self, cells: Cells, text: str) -> Time:
        if not (written := written_date(text, cells.table.days_after_excel)):
            return Time(fault=Unreadable(f"{quoted(text)} {_NOT_A_DATE}"))
        caveat = NO_CENTURY if written.lacks_century else ROUGH_DATE if written.is_approximate else ""
        time = Time(date=written.day_first or written.month_first, caveat=caveat)
        if written.is_day_count:
            cells.findings.coding("A number in a column of dates is taken as Excel's count of days.")
        if written.day_first == written.month_first:
            return time
        cells.findings.offer(DATE_ORDER, "Dates are written", SETTINGS[DATE_ORDER])
        if order := cells.stated.get("date", {}).get("order") or self._shown_order:
            cells.findings.coding(f"Dates are written {order}.")
            if date := written.day_first if order == "day-first" else written.month_first:
                return time._replace(date=date)
            return time._replace(fault=Unreadable(f"{quoted(text)} is not a date that is written {order}. Correct it."))
        if not (written.day_first and written.month_first):
            return time
        problem = f"in {quoted(text)} the day and the month could swap. Say which comes first"
        return time._replace(fault=Unreadable(f"{problem} {setting_options(DATE_ORDER)}.", DATE_ORDER))

    @cached_property
    def _shown_order(self) -> str | None:
        """The order, if some of the file's dates can be read in that order only, and none in the other only."""
        columns = [
            cells.texts(ours) for cells in self._tables for ours in cells.places if ours.endswith(("date", "age"))
        ]
        dates = filter(None, map(written_date, set().union(*columns)))
        orders = {bool(one.day_first) for one in dates if not (one.day_first and one.month_first)}
        return None if len(orders) != 1 else "day-first" if orders.pop() else "month-first"
