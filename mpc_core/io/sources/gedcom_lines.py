"""GEDCOM's lines as nested structures."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field

from mpc_core.cohort.report import CohortError, Findings, quoted
from mpc_core.io.sources import limits
from mpc_core.terms.diagnoses.terms import known_words, words_of
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import visible

MOST_LEVELS = 64
_LINE = pattern(r"\s*(\d{1,9})\s+(?:@([^@]+)@\s+)?(\w+)(?:[ \t\xa0](.*))?\s*", "0 @I1@ INDI")


@dataclass(slots=True)
class Structure:
    tag: str
    value: str = ""
    xref: str = ""
    line: int = 0
    parts: list["Structure"] = field(default_factory=list)

    def first(self, tag: str) -> "Structure":
        return next((part for part in self.parts if part.tag == tag), _ABSENT)

    def text(self, tag: str) -> str:
        return self.first(tag).value.strip()

    @property
    def pointer(self) -> str:
        name = visible(self.value.strip().strip("@"))
        return "" if name == "VOID" else name


_ABSENT = Structure("")


def records(text: str, findings: Findings) -> Iterator[Structure]:
    """The structures of level 0, one at a time."""
    limits.require_at_most(text.count("\n"), limits.MOST_LINES, "lines")
    limits.require_few_rows(text.count("@ INDI"), "people")
    open_ones: list[Structure] = []
    for number, line in enumerate(io.StringIO(text), 1):
        if not (match := _LINE.fullmatch(line)):
            if line.strip():
                findings.error(
                    f"Line {number} of this GEDCOM file does not start with a level and a tag: {quoted(line.strip())}."
                )
            continue
        level, structure = int(match[1]), Structure(match[3].upper(), match[4] or "", visible(match[2] or ""), number)
        if level > MOST_LEVELS:
            raise CohortError(f"Line {number} of this GEDCOM file is nested more than {MOST_LEVELS} deep, the limit.")
        if level > len(open_ones):
            raise CohortError(f"Line {number} of this GEDCOM file skips a level. Export it again.")
        if level:
            open_ones[level - 1].parts.append(structure)
        elif open_ones:
            yield open_ones[0]
        open_ones[level:] = [structure]
    yield from open_ones[:1]


def whole_text(structure: Structure) -> str:
    """With its continuation lines: CONC joins, and CONT starts a new line."""
    lines = [structure.value]
    for part in structure.parts:
        if part.tag == "CONT":
            lines.append(f" {part.value}")
        elif part.tag == "CONC":
            if _splits_a_word(lines[-1], part.value):
                lines[-1] = lines[-1].rstrip()
            lines.append(part.value)
    return "".join(lines).strip()


def _splits_a_word(line: str, continued: str) -> bool:
    """The standard allows no space before a CONC, but programs write one: between two words, or only as padding."""
    if not line[-1:].isspace() or not continued[:1].isalpha():
        return False
    halves = line.split()[-1:] + continued.split()[:1]
    return known_words().issuperset(words_of("".join(halves)))
