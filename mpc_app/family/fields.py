"""A person's fields as the form and the table show them, and what is typed there as values."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mpc_app.components.cancer_type import TREATMENT_LABELS, read_type
from mpc_app.presenting import typed
from mpc_app.presenting.result import CLASS_LABELS
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Person
from mpc_core.errors import MPCError
from mpc_core.models.profile import age_problem
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.results import read_fraction
from mpc_core.terms.variants import read_variant
from mpc_core.terms.words import Unreadable

BLANK = "none"
_LONGEST_NAME, _LONGEST_ENTRY = 60, 200
LABELS = {
    "id": "Name or ID",
    "sex": "Sex at birth",
    "age": "Age",
    "vital": "Living",
    "genotype": "TP53 test",
    "cancers": "Cancers",
    "mastectomy_ages": "Mastectomy",
    "father": "Father",
    "mother": "Mother",
    "proband": "Proband",
    "twin": "Identical twin set",
    "ancestry": "Family from southern Brazil",
}
CHOICES = {
    "sex": {"female": "Female", "male": "Male", BLANK: "Unknown"},
    "vital": {"alive": "Alive", "dead": "Died", BLANK: "Unknown"},
    "genotype": {
        BLANK: "Untested",
        "carrier": "Positive",
        "noncarrier": "Negative",
        "vus": "Uncertain (VUS)",
        "mosaic": "Mosaic",
    },
}
LAB_LABELS = {
    "variant": "Variant",
    "variant_class": "Class of variant",
    "allele_fraction": "Allele fraction",
    "tissue": "Tissue",
    "test_age": "Age at test",
}
LAB_CHOICES = {
    "variant_class": {"": "From the variant", **CLASS_LABELS},
    "tissue": {"": "Not recorded", "blood": "Blood", "saliva": "Saliva", "skin": "Skin", "tumour": "Tumour only"},
}


class CancerCells(NamedTuple):
    """A cancer as text. With neither `words` nor `age`, there is none."""

    words: str = ""
    age: str = ""
    treatment: str = ""


class LabCells(NamedTuple):
    """A lab result as text. `genotype` is the lab's call."""

    genotype: str
    variant: str
    variant_class: str
    allele_fraction: str
    tissue: str
    test_age: str


def entry_key(field: str, person_id: str) -> str:
    """Names one field of one person in `Workspace.problems`."""
    return f"{field} {person_id}"


def age_text(age: float | None) -> str:
    """Years are rounded down, as 44.999 is still before 45."""
    if age is None:
        return ""
    words = age_in_words(age)
    return words if " " in words else f"{math.floor(100 * age + 1e-9) / 100:g}"


def _words(cancer: Cancer) -> str:
    return cancer.name or CANCER_NAMES[cancer.type].capitalize()


def cancer_cells(person: Person, slots: int) -> list[CancerCells]:
    """Each cancer, then blanks up to `slots`."""
    cells = [CancerCells(_words(cancer), age_text(cancer.age), cancer.treatment or "") for cancer in person.cancers]
    return cells + [CancerCells()] * (slots - len(cells))


def mastectomy_cells(person: Person) -> list[str]:
    """An age for each breast."""
    return [*map(age_text, person.mastectomy_ages), "", ""][:2]


def lab_cells(person: Person) -> LabCells:
    result = person.lab_result
    return LabCells(
        genotype=result.call or BLANK,
        variant=result.variant.written if result.variant else "",
        variant_class=result.chosen_class or "",
        allele_fraction="" if result.allele_fraction is None else f"{100 * result.allele_fraction:g}%",
        tissue=result.tissue or "",
        test_age=age_text(result.test_age),
    )


def cancer_notes(person: Person) -> list[str]:
    """How the words were taken, for each cancer whose words say more than its type."""
    notes = []
    for cancer in person.cancers:
        if cancer.name:
            read = read_type(cancer.name)
            note = read.note if read.type == cancer.type else None
            notes.append(f"{cancer.name}: {note or f'Counted as {CANCER_NAMES[cancer.type]}.'}")
    return notes


def _text(value: Any) -> str:
    return " ".join(("" if value is None else str(value)).split())


def typed_age(value: Any, known: Iterable[float | None] = ()) -> float | None:
    """A number of years, or words such as "4 months". A `known` age that was left alone stays exact."""
    if not (text := _text(value)[:_LONGEST_ENTRY]):
        return None
    if same := [age for age in known if age_text(age) == text]:
        return same[0]
    if problem := age_problem(age := typed.typed_age(text)):
        raise MPCError(f"“{text[:20]}” cannot be used. {problem}")
    return float(age)


def chosen(value: Any, choices: Collection[str]) -> Any:
    if (text := _text(value)) not in choices:
        raise MPCError("Choose one of the listed values.")
    return None if text in (BLANK, "") else text


def _named(words: str, known: Sequence[Cancer]) -> Cancer:
    """Words that were left alone keep their type, which a file may have settled otherwise than they would be read."""
    if same := next((cancer for cancer in known if _text(_words(cancer)) == words), None):
        return same
    read = read_type(words)
    if read.problem:
        raise MPCError(f"“{words[:40]}”: {read.problem}")
    return Cancer(read.type, name=read.name)


def _cancers(rows: Any, known: Sequence[Cancer]) -> tuple[Cancer, ...]:
    if not isinstance(rows, list) or not all(isinstance(row, list) and len(row) == 3 for row in rows):
        raise MPCError("Each cancer needs a type, an age and a treatment, which may be blank.")
    cancers = []
    for place, row in enumerate(rows):
        words, age, treatment = map(_text, row)
        if age or understand(words).kind not in ("empty", "none"):
            named = _named(words, [*known[place : place + 1], *known])
            cancer = replace(
                named, age=typed_age(age, [named.age]), treatment=chosen(treatment, TREATMENT_LABELS), written=None
            )
            # One that was left alone keeps the words of its source.
            cancers.append(next((same for same in known if same == cancer), cancer))
    return tuple(cancers)


def _fraction(text: str) -> float | None:
    try:
        return read_fraction(text) if text else None
    except Unreadable:
        raise MPCError(f"“{text[:20]}” is not an allele fraction. Write it as in 48%.") from None


def _lab_result(entry: Any, person: Person) -> LabResult:
    """From all of `LabCells`, or from the call alone."""
    before = lab_cells(person)
    if isinstance(entry, list) and len(entry) == len(before):
        cells = LabCells(*(_text(cell)[:_LONGEST_ENTRY] for cell in entry))
    else:
        cells = before._replace(genotype=_text(entry))
    call = chosen(cells.genotype, CHOICES["genotype"])
    if call is None:
        if cells.genotype == before.genotype and cells != before and any(cells[1:]):
            raise MPCError("Choose the result first, and then give its details.")
        return LabResult()
    if call == "noncarrier":  # the form hides these boxes, which may still hold what was typed for another call
        kept = before if before.genotype == call else lab_cells(Person(""))
        cells = cells._replace(variant=kept.variant, variant_class=kept.variant_class, allele_fraction="")
    return LabResult(
        call=call,
        variant=read_variant(cells.variant) if cells.variant else None,
        chosen_class=chosen(cells.variant_class, LAB_CHOICES["variant_class"]),
        allele_fraction=_fraction(cells.allele_fraction),
        tissue=chosen(cells.tissue, LAB_CHOICES["tissue"]),
        test_age=typed_age(cells.test_age, [person.lab_result.test_age]),
    )


def _mastectomy_ages(entries: Any, known: Sequence[float]) -> tuple[float, ...]:
    if not isinstance(entries, list):
        raise MPCError("Give an age for each breast that was removed.")
    ages = (typed_age(entry, known) for entry in entries)
    return tuple(sorted(age for age in ages if age is not None))


def typed_name(entry: Any) -> str | None:
    text = _text(entry)
    if len(text) > _LONGEST_NAME or not text.isprintable():
        raise MPCError(f"Use at most {_LONGEST_NAME} ordinary characters.")
    return text or None


def changes(field: str, entry: Any, person: Person) -> dict[str, Any]:
    """The values of `Person` that an entry in this field sets. Raises `MPCError` if it cannot be used."""
    match field:
        case "genotype":
            result = _lab_result(entry, person)
            tested, written = person.with_result(result), person.result_written if result == person.lab_result else None
            return {"genotype": tested.genotype, "lab": tested.lab, "result_written": written}
        case "sex" | "vital":
            return {field: chosen(entry, CHOICES[field])}
        case "age":
            return {field: typed_age(entry, [person.age])}
        case "cancers":
            return {field: _cancers(entry, person.cancers)}
        case "mastectomy_ages":
            return {field: _mastectomy_ages(entry, person.mastectomy_ages)}
        case "proband":
            return {field: entry is True}
        case "ancestry":
            return {field: "south_brazil" if entry is True else None}
        case "father" | "mother":
            return {field: str(entry) if entry else None}
        case "parents" if isinstance(entry, list) and len(entry) == 2:
            return changes("father", entry[0], person) | changes("mother", entry[1], person)
        case "id" if not _text(entry):
            raise MPCError("A name or an ID is needed.")
        case "id" | "twin":
            return {field: typed_name(entry)}
    raise MPCError("There is no such field.")
