"""Reading an invented cohort in each layout of a table."""

import io
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial

from openpyxl import Workbook

from benchmarks.measuring import Row, seconds
from mpc_core import read_cohort

PEOPLE = 38_000
_FAMILY = ["self", "mother", "father", "sister", "brother", "maternal aunt", "paternal uncle", "maternal grandmother"]
_FAMILY += ["paternal grandfather", "maternal cousin"]
_PLAIN = "family,id,father,mother,sex,age,cancer,age_dx"
_HEADERS = {
    "a row for each person": _PLAIN,
    "a row for each cancer": _PLAIN,
    "a different name for every cancer": _PLAIN,
    "dates": "family,id,father,mother,sex,DOB,Date of death,cancer,Date of diagnosis",
    "a column for each site": "Pedigree,ID,FatherID,MotherID,Sex,CurAge,isAffBC,AgeBC,isAffOST,AgeOST,isAffBRA,AgeBRA",
    "relationships": "family,Relationship,Age,Cancer,Age at diagnosis",
    "PLINK": "",
    "CanRisk": "##CanRisk 2.0\n##FamID,Name,Target,IndivID,FathID,MothID,Sex,MZtwin,Dead,Age,Yob,BC1,BC2,OC,PRO,PAN",
}


def _rows(layout: str, number: int, people: int) -> list[str]:
    family, place = divmod(number, len(_FAMILY))
    links = f"{place + 1},{'1,2' if place > 1 else '0,0'}"
    start, has_cancer = f"{family},{links},{'F' if place else 'M'}", number % 7 == 0
    match layout:
        case "dates":
            born = date(1920, 1, 1) + timedelta(number % 15_000)
            died, diagnosed = (f"{born + timedelta(days):%d/%m/%Y}" for days in (20_000, 12_000))
            return [f"{start},{born:%d/%m/%Y},{died * (number % 2)},{f'lung,{diagnosed}' if has_cancer else ','}"]
        case "a column for each site":
            return [f"{start},60,0,NA,{'1,14' if has_cancer else '0,NA'},0,NA"]
        case "relationships":
            return [f"{family},{_FAMILY[place]},60,{'lung,40' if has_cancer else ','}"]
        case "PLINK":
            return [f"{family},{links},{2 if place else 1},{1 + has_cancer}".replace(",", " ")]
        case "CanRisk":
            return [f"{family},x,0,{links},{'F' if place else 'M'},0,0,60,1960,{40 * has_cancer},0,0,0,0"]
        case "a row for each cancer" if has_cancer:
            return [f"{start},60,lung,40", f"{start},60,glioma,50"]
        case "a different name for every cancer" if has_cancer:
            return [f"{start},60,left brest IDC stage 2 (case P{number}of{people}n),40"]
    return [f"{start},60,{'lung,40' if has_cancer else ','}"]


def as_table(layout: str, people: int) -> bytes:
    rows = (row for number in range(people) for row in _rows(layout, number, people))
    return "\n".join([_HEADERS[layout], *rows]).encode()


def as_workbook(people: int) -> bytes:
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for line in as_table("a row for each person", people).decode().splitlines():
        sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    book.save(file)
    return file.getvalue()


WRITERS: dict[str, Callable[[int], bytes]] = {layout: partial(as_table, layout) for layout in _HEADERS}
WRITERS["Excel"] = as_workbook


def reading_row(label: str, tenth: bytes, whole: bytes, people: int) -> Row:
    """The whole is read first and once, so that no cache of names or dates helps it."""
    taken, of_tenth = seconds(partial(read_cohort, whole)), seconds(partial(read_cohort, tenth))
    return Row(f"Reading {people:,} people: {label}", taken, "s", 3, f"{taken / of_tenth:.0f} times a tenth of them")


def layouts() -> Iterator[Row]:
    read_cohort(as_table("a row for each cancer", 10))  # loads the vocabulary
    for label, write in WRITERS.items():
        yield reading_row(label, write(PEOPLE // 10), write(PEOPLE), PEOPLE)
