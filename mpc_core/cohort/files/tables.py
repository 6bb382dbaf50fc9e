"""Finds the table of people, and the table of cancers if there is one, in one file or two."""

import io
from dataclasses import dataclass

from mpc_core.cohort.files import limits
from mpc_core.cohort.files.canrisk import is_canrisk, read_canrisk
from mpc_core.cohort.files.decoding import Source, decode, load
from mpc_core.cohort.files.delimited import read_delimited
from mpc_core.cohort.files.table import Table
from mpc_core.cohort.files.workbook import is_workbook, read_workbook
from mpc_core.cohort.meaning.column_names import is_only_cancers, kind_of_table
from mpc_core.cohort.report import CohortError, Findings, listed, quoted

Found = tuple[Table, Findings]
HELP_SHEET = "How to fill in"  # of our template


@dataclass(frozen=True)
class Tables:
    """A format that fixes its columns comes with its `layout` and their `places`."""

    people: Table
    cancers: Table | None = None
    layout: str = ""
    places: dict[str, int] | None = None


def open_tables(source: Source, cancers: Source | None, findings: Findings) -> Tables:
    content = _content(source, findings)
    if canrisk := _as_canrisk(content, findings):
        if cancers is not None:
            raise CohortError("A CanRisk or BOADICEA file holds its own cancers. Leave out the second file.")
        return canrisk
    found = _tables(content)
    people = _only(found, "people") or found[0]
    second = _only([other for other in found if other is not people], "cancers")
    if cancers is not None:
        try:
            extra = _tables(_content(cancers, findings))
        except CohortError as error:
            raise CohortError(*(f"In the table of cancers: {problem}" for problem in error.problems)) from error
        found, second = found + extra, _only(extra, "cancers") or extra[0]
        if kind_of_table(people[0].header) == "cancers" and kind_of_table(second[0].header) != "cancers":
            people, second = second, people
    elif is_only_cancers(people[0].header):
        raise CohortError("This is a table of cancers. Give the table of people first, and this as the second file.")
    if second and not second[0].rows:
        findings.note("The table of cancers has no rows")
    for entry in found:
        if entry is people or entry is second:
            findings.absorb(entry[1], "" if entry is people else "In the table of cancers: ")
        elif entry[0].sheet != HELP_SHEET:
            findings.note("Sheets that were not read", quoted(entry[0].sheet))
    return Tables(people[0], second[0] if second else None)


def _content(source: Source, findings: Findings) -> str | list[Found]:
    data = load(source)
    return read_workbook(data, findings) if is_workbook(data) else decode(data, findings)


def _as_canrisk(content: str | list[Found], findings: Findings) -> Tables | None:
    if isinstance(content, str):
        if not is_canrisk(content[:20_000]):
            return None
        limits.require_at_most(content.count("\n"), limits.MOST_LINES, "lines")
        layout, table, places = read_canrisk(enumerate(io.StringIO(content), 1), findings)
    elif len(content) == 1 and is_canrisk("\t".join((sheet := content[0][0]).header)):
        lines = zip([1, *sheet.numbers], map("\t".join, [sheet.header, *sheet.rows]), strict=True)
        layout, table, places = read_canrisk(lines, findings)
    else:
        return None
    return Tables(table, None, layout, places)


def _tables(content: str | list[Found]) -> list[Found]:
    if isinstance(content, str):
        own = Findings()
        table = read_delimited(content, own)
        content = [(table, own)] if table else []
    if not content:
        raise CohortError("The file is empty. It needs a row of column names, then a row for each person.")
    return content


def _only(found: list[Found], kind: str) -> Found | None:
    matching = [entry for entry in found if kind_of_table(entry[0].header) == kind]
    matching = [entry for entry in matching if entry[0].rows] or matching[:1]
    if len(matching) > 1:
        sheets = listed([quoted(table.sheet) for table, _ in matching])
        raise CohortError(f"Several sheets hold {kind}: {sheets}. Put them on one sheet, or hide all but one.")
    return matching[0] if matching else None
