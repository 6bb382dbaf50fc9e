"""A person's fields as the form and the table show them, and what is typed there as values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mpc_app.presenting.typed import typed_number
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Person
from mpc_core.errors import MPCError
from mpc_core.models.profile import age_problem

BLANK = "none"
_LONGEST_NAME = 60
LABELS = {
    "id": "Name or ID",
    "sex": "Sex at birth",
    "age": "Age",
    "vital": "Living",
    "genotype": "TP53 test",
    "cancers": "Cancers",
    "father": "Father",
    "mother": "Mother",
    "proband": "Proband",
    "twin": "Identical twin set",
}
CHOICES = {
    "sex": {"female": "Female", "male": "Male", BLANK: "Unknown"},
    "vital": {"alive": "Alive", "dead": "Died", BLANK: "Unknown"},
    "genotype": {"carrier": "Positive", "noncarrier": "Negative", BLANK: "Untested"},
}
CANCER_TYPES = {BLANK: "—"} | {str(kind or "unknown"): name.capitalize() for kind, name in CANCER_NAMES.items()}


def entry_key(field: str, person_id: str) -> str:
    """Names one field of one person in `Workspace.problems`."""
    return f"{field} {person_id}"


def age_text(age: float | None) -> str:
    return "" if age is None else f"{age:.12g}"


def cancer_cells(person: Person, slots: int) -> list[tuple[str, str]]:
    """Each cancer's type and age as text, then blanks up to `slots`."""
    cells = [(cancer.type or "unknown", age_text(cancer.age)) for cancer in person.cancers]
    return cells + [(BLANK, "")] * (slots - len(cells))


def _text(value: Any) -> str:
    return " ".join(("" if value is None else str(value)).split())


def _age(value: Any) -> float | None:
    if not (text := _text(value)):
        return None
    if problem := age_problem(age := typed_number(text)):
        raise MPCError(f"“{text[:20]}” cannot be used. {problem}")
    return age


def _chosen(value: Any, choices: dict[str, str]) -> Any:
    if _text(value) not in choices:
        raise MPCError("Choose one of the listed values.")
    return None if value in (BLANK, "unknown") else value


def _cancers(pairs: Any, known: Sequence[Cancer]) -> tuple[Cancer, ...]:
    """The form shows neither a cancer's words nor its treatment, so those of the `known` one in its row are kept."""
    if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise MPCError("Each cancer needs a type and an age.")
    typed = {
        row: Cancer(_chosen(kind, CANCER_TYPES), _age(age)) for row, (kind, age) in enumerate(pairs) if kind != BLANK
    }
    rows_have_moved = len(typed) != len(known)
    cancers = []
    for row, cancer in typed.items():
        same = [one for one in [*known[row : row + 1], *known] if (one.type, one.age) == (cancer.type, cancer.age)]
        in_row = [one for one in known[row : row + 1] if one.type == cancer.type or not rows_have_moved]
        old = next(iter([*same, *in_row]), Cancer())
        cancers.append(replace(cancer, name=old.name if old.type == cancer.type else None, treatment=old.treatment))
    return tuple(cancers)


def value_of(field: str, entry: Any, known: Sequence[Cancer] = ()) -> Any:
    """The value for this field of a `Person` with the `known` cancers. Raises `MPCError` if the entry cannot be one."""
    if field in CHOICES:
        return _chosen(entry, CHOICES[field])
    if field == "age":
        return _age(entry)
    if field == "cancers":
        return _cancers(entry, known)
    if field == "proband":
        return entry is True
    if field not in LABELS:
        raise MPCError("There is no such field.")
    if field in ("father", "mother"):
        return str(entry) if entry else None
    text = _text(entry)
    if len(text) > _LONGEST_NAME or not text.isprintable():
        raise MPCError(f"Use at most {_LONGEST_NAME} ordinary characters.")
    if field == "id" and not text:
        raise MPCError("A name or an ID is needed.")
    return text or None
