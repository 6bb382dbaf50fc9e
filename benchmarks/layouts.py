"""One invented cohort of 38,000 people, in each layout that takes more work to read than our own."""

from collections.abc import Iterator
from datetime import date, timedelta

_PEOPLE = 38_000
_FAMILY = ["self", "mother", "father", "sister", "brother", "maternal aunt", "paternal uncle", "maternal grandmother"]
_FAMILY += ["paternal grandfather", "maternal cousin"]
_HEADERS = {
    "dates": "family,id,father,mother,sex,DOB,Date of death,cancer,Date of diagnosis",
    "a row for each cancer": "family,id,father,mother,sex,age,cancer,age_dx",
    "a column for each site": "Pedigree,ID,FatherID,MotherID,Sex,CurAge,isAffBC,AgeBC,isAffOST,AgeOST,isAffBRA,AgeBRA",
    "relationships": "family,Relationship,Age,Cancer,Age at diagnosis",
}


def _rows(layout: str, number: int) -> list[str]:
    family, place = divmod(number, len(_FAMILY))
    start = f"{family},{place + 1},{'1,2' if place > 1 else ','},{'F' if place else 'M'}"
    has_cancer = number % 7 == 0
    if layout == "dates":
        born = date(1920, 1, 1) + timedelta(number % 15_000)
        died, diagnosed = (f"{born + timedelta(days):%d/%m/%Y}" for days in (20_000, 12_000))
        return [f"{start},{born:%d/%m/%Y},{died * (number % 2)},{f'lung,{diagnosed}' if has_cancer else ','}"]
    if layout == "a row for each cancer":
        return [f"{start},60,lung,40", f"{start},60,glioma,50"] if has_cancer else [f"{start},60,,"]
    if layout == "a column for each site":
        return [f"{start},60,0,NA,{'1,14' if has_cancer else '0,NA'},0,NA"]
    return [f"{family},{_FAMILY[place]},60,{'lung,40' if has_cancer else ','}"]


def files() -> Iterator[tuple[str, bytes]]:
    for layout, header in _HEADERS.items():
        yield layout, "\n".join([header, *(row for n in range(_PEOPLE) for row in _rows(layout, n))]).encode()
