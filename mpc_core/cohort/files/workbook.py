"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from mpc_core.cohort.files import limits
from mpc_core.cohort.files.table import Table, find_table
from mpc_core.cohort.report import CohortError, Findings, quoted

_MOST_PARTS = 1_000
_MOST_BYTES_HELD = 20_000_000  # openpyxl streams sheets and their texts, but holds other parts whole
_STREAMED = re.compile(r"xl/(worksheets/[^/]+|sharedStrings)\.xml")
_UNCALCULATED = re.compile(rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f\b[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_NOT_A_WORKBOOK = "This file is damaged, or is not an Excel workbook. Save the table as .xlsx or as CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_workbook(data: bytes, findings: Findings) -> list[tuple[Table, Findings]]:
    """The table of each visible sheet, with the findings that matter if that sheet is used."""
    import openpyxl

    tables = []
    try:
        _inspect(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            budget = [limits.MOST_CELLS]
            for sheet in book.worksheets:
                own = Findings()
                if sheet.sheet_state != "visible":
                    findings.note("Hidden sheets were not read", quoted(sheet.title))
                elif table := find_table(_rows(sheet, budget), own, sheet.title):
                    tables.append((table, own))
    except CohortError:
        raise
    except Exception as error:  # a damaged archive or damaged XML can raise nearly anything
        raise CohortError(_NOT_A_WORKBOOK) from error
    return tables


def _inspect(data: bytes) -> None:
    """Refuse a workbook that is too large, or whose formulas would read as empty, before any of it is parsed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        limits.require_at_most(len(parts), _MOST_PARTS, "parts")
        limits.require_at_most(sum(part.file_size for part in parts), limits.MOST_UNPACKED_BYTES, "MB once unpacked")
        held = [part for part in parts if part.filename.endswith(".xml") and not _STREAMED.fullmatch(part.filename)]
        limits.require_at_most(sum(part.file_size for part in held), _MOST_BYTES_HELD, "MB of styles and settings")
        for part in parts:
            rows = 0
            with archive.open(part) as content:
                while chunk := content.read(4_000_000):
                    if b"<!ENTITY" in chunk.replace(b"\0", b""):
                        raise CohortError(_NOT_A_WORKBOOK)
                    rows += chunk.count(b"</c></row>")
                    if rows > limits.MOST_PEOPLE + limits.HEADER_WITHIN_ROWS:
                        limits.require_at_most(rows, limits.MOST_PEOPLE, "rows")
                    if b"<f" in chunk and (formula := _UNCALCULATED.search(chunk)):
                        raise CohortError(
                            f"Cell {formula[1].decode()} holds a formula that has never been calculated. "
                            "Open the workbook in Excel and save it again."
                        )


def _rows(sheet: Any, budget: list[int]) -> Iterator[list[str]]:
    """`budget` holds the number of cells that the workbook's sheets may still have between them."""
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table short
    for row in sheet.iter_rows(values_only=True):
        budget[0] -= len(row) or 1
        limits.require_at_most(limits.MOST_CELLS - budget[0], limits.MOST_CELLS, "cells")
        cells = ["" if value is None else str(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells
