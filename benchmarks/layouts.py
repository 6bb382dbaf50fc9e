"""Reading a large invented spreadsheet, and refusing files that are past a limit."""

import gzip
import io
import zipfile
from collections.abc import Iterator
from functools import partial

from openpyxl import Workbook

from benchmarks.measuring import Row, seconds
from mpc_core import read_cohort
from mpc_core.cohort.report import CohortError
from mpc_core.io.sources import json_values, limits

PEOPLE = 38_000
_HEADER = ["family", "id", "father", "mother", "sex", "age", "cancer", "age_dx"]


def _workbook(people: int) -> bytes:
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    sheet.append(_HEADER)
    for number in range(people):
        family, place = divmod(number, 10)
        parents, cancer = [1, 2] if place > 1 else [None, None], ["lung", 40] if number % 7 == 0 else []
        sheet.append([family, place + 1, *parents, "F" if place else "M", 60, *cancer])
    book.save(file)
    return file.getvalue()


def _long_workbook(rows: int) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(_workbook(1))) as short, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as long:
        for name in short.namelist():
            more = b"<row><c><v>1</v></c></row>" * rows + b"</sheetData>"
            long.writestr(name, short.read(name).replace(b"</sheetData>", more))
    return file.getvalue()


def past_a_limit() -> dict[str, bytes]:
    too_many = range(limits.MOST_PEOPLE + 100)
    canrisk = "##CanRisk 2.0\n##FamID Name Target IndivID FathID MothID Sex MZtwin Dead Age Yob BC1 BC2 OC PRO PAN\n"
    return {
        "too many bytes": gzip.compress(bytes(limits.MOST_BYTES + 1)),
        "too many lines": b"id,sex" + b"\n" * (limits.MOST_LINES + 1),
        "too many cells": b"id,sex" + b"," * limits.MOST_CELLS,
        "too many rows of CSV": ("id,sex,age\n" + "".join(f"{n},F,40\n" for n in too_many)).encode(),
        "too many rows of Excel": _long_workbook(len(too_many)),
        "too many people in CanRisk": (canrisk + "".join(f"1 x 0 {n} 0 0 F{' 0' * 9}\n" for n in too_many)).encode(),
        "too many people in GEDCOM": ("0 HEAD\n" + "".join(f"0 @I{n}@ INDI\n" for n in too_many)).encode(),
        "too many people in JSON": str([{"name": n, "sex": "F", "father": 0} for n in too_many])
        .replace("'", '"')
        .encode(),
        "too many objects in JSON": b"[" + b"{}," * json_values.MOST_OBJECTS + b"{}]",
    }


def _refuse(content: bytes) -> None:
    try:
        read_cohort(content)
    except CohortError as error:
        if "limit" in str(error):
            return
    raise AssertionError("The file was not refused for its size.")


def layouts() -> Iterator[Row]:
    read_cohort(_workbook(10))  # loads the vocabulary
    whole, tenth = (seconds(partial(read_cohort, _workbook(people))) for people in (PEOPLE, PEOPLE // 10))
    yield Row(
        f"Reading a spreadsheet of {PEOPLE:,} people",
        whole,
        "s",
        note=f"That is {whole / tenth:.0f} times as long as for a file of a tenth the size.",
    )
    times = {label: seconds(partial(_refuse, content)) for label, content in past_a_limit().items()}
    slowest = max(times, key=times.__getitem__)
    yield Row("Refusing a file that is past a limit", times[slowest], "s", 2, f"The slowest of {len(times)}: {slowest}")
