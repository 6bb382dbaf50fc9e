"""A table of text, found among the titles, empty rows and row names that surround it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from mpc_core.cohort.files import limits
from mpc_core.cohort.files.limits import require_at_most
from mpc_core.cohort.meaning.column_names import header_score
from mpc_core.cohort.report import Findings

NumberedRow = tuple[int, list[str]]
_TOTALS = ("total", "totals", "grand total", "sum")


@dataclass(frozen=True)
class Table:
    """Every row is as long as the header. `numbers` are the rows' numbers as a spreadsheet shows them."""

    header: list[str]
    rows: list[list[str]]
    numbers: list[int]
    sheet: str = ""


def find_table(grid: Iterable[Sequence[str]], findings: Findings, sheet: str = "") -> Table | None:
    """None if every row is empty."""
    rows = _filled_rows(grid)
    if not rows:
        return None
    top = [cells for _, cells in rows[: limits.HEADER_WITHIN_ROWS]]
    scores = [header_score(cells) for cells in top]
    if max(scores) < 2:
        scores = [sum(map(bool, cells)) for cells in top]
        scores = [int(score > max(scores) / 2) for score in scores]
    start = scores.index(max(scores))
    if start:
        findings.codings.append(f"The column names are in row {rows[start][0]}; the rows above were skipped.")
    header = rows[start][1]
    body = [row for row in islice(rows, start + 1, None) if row[1] != header]
    if body and _is_total(body[-1][1]):
        findings.note("Skipped as a row of totals", f"row {body.pop()[0]}")
    require_at_most(len(body), limits.MOST_PEOPLE, "rows")
    require_at_most(len(body) * len(header), limits.MOST_CELLS, "cells")
    if _has_row_names(header, body):
        header = ["", *header]
    _make_even(body, len(header), findings, ragged=bool(sheet))
    return Table(header, [cells for _, cells in body], [number for number, _ in body], sheet)


def _filled_rows(grid: Iterable[Sequence[str]]) -> list[NumberedRow]:
    rows = []
    seen: dict[str, str] = {}  # equal cells share one string
    for number, row in enumerate(grid, 1):
        require_at_most(number, limits.MOST_LINES, "lines")
        if any(row) and any(cells := list(map(str.strip, row))):
            require_at_most(len(cells), limits.MOST_COLUMNS, "columns")
            rows.append((number, list(map(seen.setdefault, cells, cells))))
            if len(rows) > limits.MOST_PEOPLE + limits.HEADER_WITHIN_ROWS:
                require_at_most(len(rows), limits.MOST_PEOPLE, "rows")
    return rows


def _is_total(cells: list[str]) -> bool:
    label, *rest = filter(None, cells)
    return label.casefold().rstrip(":") in _TOTALS and not any(map(str.isalpha, chain.from_iterable(rest)))


def _has_row_names(header: list[str], body: list[NumberedRow]) -> bool:
    """R's write.table starts each row with a name, and gives that column no heading."""
    if len(body) < 2 or any(len(cells) != len(header) + 1 for _, cells in body):
        return False
    return len({cells[0] for _, cells in body}) == len(body) and any(cells[-1] for _, cells in body)


def _make_even(body: list[NumberedRow], width: int, findings: Findings, ragged: bool) -> None:
    """In a workbook a row ends at its last value. In text, a row of another length may have slipped."""
    for number, cells in body:
        if len(cells) == width:
            continue
        if ragged:
            if any(cells[width:]):
                findings.note("Values to the right of the last column name were not read", f"row {number}")
        elif any(cells[width:]):
            findings.error(
                f"Row {number} has {len(cells)} cells, but there are {width} column names. "
                "Name every column, and put quotes around any value that holds the separator."
            )
        elif len(cells) < width:
            findings.note("Fewer cells than column names, so the last ones count as empty", f"row {number}")
        else:
            findings.note("More cells than column names; check that no value has slipped a column", f"row {number}")
        cells[:] = cells[:width] + [""] * (width - len(cells))
