"""JSON within limits, and its objects read so that a value of the wrong shape is named with its place."""

import json
import unicodedata
from collections.abc import Collection
from itertools import accumulate
from typing import Self

from mpc_core.cohort.report import CohortError, quoted, shortened
from mpc_core.io.sources import limits
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import visible

MOST_DEPTH = 64
MOST_OBJECTS = 2_000_000

_START = pattern(r'\s*(?:\{\s*(?:["\'}]|\w+\s*:|$)|\[\s*(?:[{\[\]"]|$))', '{"id": 1}')
_LIST_OF_VALUES = pattern(r"\s*\[(?:[\s\d.,eE+-]|true|false|null)*+\]\s*", "[1, 2]")
_NOT_BRACKETS = pattern(r'(?s)(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+"?)++', '"a [text]": 1')
_SPACE = pattern(r"\s*", " ")
_ONCE_A_PERSON = ('"name"', '"individualId"', '"subject"', '"FamilyMemberHistory"')
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}


def is_json(text: str) -> bool:
    """A table may start with a bracket too, as in "[Draft] Lee family"."""
    return bool(_START.match(text) or _LIST_OF_VALUES.fullmatch(text))


def parse(text: str) -> object:
    """Numbers stay text. Several values, one after another as in a bulk export, make a list."""
    limits.require_at_most(text.count("{") + text.count("["), MOST_OBJECTS, "objects and lists")
    limits.require_at_most(text.count(","), limits.MOST_CELLS, "values")
    limits.require_at_most(max(map(text.count, _ONCE_A_PERSON)), limits.MOST_PEOPLE, "people")
    brackets = _NOT_BRACKETS.sub("", text)
    if max(accumulate(map(_STEPS.__getitem__, brackets)), default=0) > MOST_DEPTH:
        raise CohortError(f"This JSON file is nested more than {MOST_DEPTH} deep, which is the limit.")
    decoder = json.JSONDecoder(parse_int=str, parse_float=_decimal, parse_constant=str, object_pairs_hook=_object)
    values, place = [], _after_space(text, 0)
    try:
        while place < len(text):
            if text[place] not in "[{":
                raise json.JSONDecodeError("Extra data", text, place)
            value, place = decoder.raw_decode(text, place)
            values.append(value)
            place = _after_space(text, place)
    except json.JSONDecodeError as fault:
        cause = "it ends too soon" if fault.pos >= len(text.rstrip()) else fault.msg.removesuffix(" at").lower()
        where = f"line {fault.lineno}, column {fault.colno}"
        raise CohortError(f"This JSON file is damaged at {where} ({cause}). Export it again.") from None
    return values[0] if len(values) == 1 else values


def first_object(document: object) -> dict[str, object]:
    """The fields by which a file's format is known. Empty if it starts with no object."""
    first = document[0] if isinstance(document, list) and document else document
    return first if isinstance(first, dict) else {}


def _decimal(text: str) -> str:
    """Some tools write every number with a point, and 0.0 and 1.0 are codes just as 0 and 1 are."""
    whole, _, fraction = text.partition(".")
    return text if fraction.strip("0") else whole


def _after_space(text: str, place: int) -> int:
    space = _SPACE.match(text, place)
    return space.end() if space else place


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for name, value in pairs:
            if fields[name] != value:
                raise CohortError(f"An object in this JSON file has two values for {quoted(name)}. Keep one.")
    return fields


class Record:
    """A JSON object. A field that is absent or null reads as empty."""

    __slots__ = ("_index", "_name", "_parent", "fields")

    def __init__(self, value: object, parent: Self | None = None, name: str = "", index: int | None = None) -> None:
        self._parent, self._name, self._index = parent, name, index
        if value is not None and not isinstance(value, dict):
            raise self.fault("", "should be an object")
        self.fields: dict[str, object] = value or {}

    @classmethod
    def each(cls, document: object) -> list[Self]:
        """The objects at the top of a file: one, or a list."""
        if isinstance(document, list):
            return [cls(value, index=index) for index, value in enumerate(document)]
        return [cls(document)]

    def __bool__(self) -> bool:
        return bool(self.fields)

    def path(self) -> str:
        above = self._parent.path() if self._parent is not None else ""
        own = shortened(self._name) + ("" if self._index is None else f"[{self._index}]")
        return f"{above}.{own}".strip(".")

    def fault(self, name: str, problem: str) -> CohortError:
        path = f"{self.path()}.{shortened(name)}".strip(".")
        return CohortError(f"In this JSON file, “{path or 'the top object'}” {problem}.")

    def part(self, name: str) -> Self:
        return type(self)(self.fields.get(name), self, name)

    def parts(self, name: str) -> list[Self]:
        if (values := self.fields.get(name)) is None:
            return []
        if not isinstance(values, list):
            raise self.fault(name, "should be a list")
        return [type(self)(value, self, name, index) for index, value in enumerate(values)]

    def text(self, name: str) -> str:
        value = self.fields.get(name)
        if isinstance(value, str):
            return unicodedata.normalize("NFC", visible(value.encode(errors="replace").decode()))
        if value is None:
            return ""
        if isinstance(value, bool):
            return str(value).lower()
        raise self.fault(name, "should be a text or a number")

    def needed(self, name: str) -> str:
        if text := self.text(name):
            return text
        raise self.fault(name, "is missing")

    def flag(self, name: str) -> bool:
        text = self.text(name).casefold()
        if text not in ("", "0", "false", "1", "true"):
            raise self.fault(name, "should be true or false")
        return text in ("1", "true")

    def others(self, known: Collection[str]) -> list[str]:
        """The names of the remaining fields that hold something."""
        return [name for name, value in self.fields.items() if value and name not in known]
