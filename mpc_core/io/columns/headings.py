"""What a heading says besides its column's name: a coding or a unit."""

import re
from itertools import pairwise

from mpc_core.io.answers import FLAGS
from mpc_core.io.table import Table
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import GENOTYPES
from mpc_core.terms.words import SEXES, VITAL, is_code, spaced, word

LONGEST_HEADING = 1_000
_UNITS = {"months": r"months?|mn?ths?|mos?", "weeks": r"weeks?|wks?", "days": r"days?"}
_UNIT = pattern(
    "|".join(
        rf"(?P<{unit}>(?:(?<![a-z])in ?|(?<![a-z])|(?<=age)(?:in)?|(?<=dx))(?:{words})(?![a-z])|\({unit[0]}\))"
        for unit, words in _UNITS.items()
    ),
    "age in months",
)
_ANOTHER_UNIT = pattern(r"year|\byrs?\b|\bif\b", "age (months if under 2)")
_CODE_FIRST = pattern(r"(?<![^\s(\[,;/|:])(?!choice)(-?\d{1,4}|[^\W\d]{1,8}|[-+?])\s?=", "Sex (1=F)", re.IGNORECASE)
_CODE_LAST = pattern(r"([^\W\d][^=,;/|(\[:]{0,40})=\s?(-?\d{1,4})\b", "Sex (female=1)")
_CODE_UNSIGNED = pattern(r"(?:(?<=[(\[,;/|:])|(?<=[,;/|:] ))(-?\d{1,3})(?: ?[-:,] ?| )(?=[^\W\d])", "Sex (1 female)")
_LAST_BRACKET = pattern(r"[)\]](?=[^)\]]*$)", "(1=F)")
_OPPOSITES = {"yes": "no", "present": "absent", "dead": "alive", "female": "male", "carrier": "noncarrier"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}


def has_any(text: str, parts: str) -> bool:
    """Whether the text holds one of these parts of words, which stand between spaces."""
    return any(part in text for part in parts.split())


def legend_of(header: str) -> dict[str, str]:
    """From "Sex (1=F, 2=M)" to {"1": "F", "2": "M"}. The codes are spelled as `word` spells them."""
    return _legend(header[:LONGEST_HEADING])[1]


def legend_in(table: Table, place: int) -> dict[str, str]:
    """As `legend_of`; and where a heading says only what one of two codes means, the other means the opposite."""
    legend = legend_of(table.header[place])
    if not legend:
        return legend
    words = VITAL | GENOTYPES | SEXES | {key: flag for key, flag in FLAGS.items() if len(key) > 1 or key in "yn"}
    meanings = [meaning for text in legend.values() if (meaning := words.get(word(text), word(text))) in _OPPOSITES]
    others = set(filter(is_code, table.values(place))) - legend.keys()
    if len(meanings) != 1 or len(others) != 1 or not others <= {"0", "1", "2"}:
        return legend
    may_be_untested = meanings[0] in ("carrier", "noncarrier") and "2" in others | legend.keys()
    return legend if may_be_untested else legend | {others.pop(): _OPPOSITES[meanings[0]]}


def spelled_values(table: Table, place: int) -> set[str]:
    """A column's distinct words, with each code that the heading explains spelled out."""
    legend = legend_in(table, place)
    return {word(legend.get(value, value)) for value in table.values(place)} - {"unknown"}


def without_legend(header: str) -> str:
    header = header[:LONGEST_HEADING]
    start, legend = _legend(header)
    if not legend:
        return header
    closing = _LAST_BRACKET.search(header, start)
    return header[:start] + (header[closing.start() :] if closing else "")


def _legend(header: str) -> tuple[int, dict[str, str]]:
    """Where the coding starts, and the coding."""
    if "=" in header:
        if (last := list(_CODE_LAST.finditer(header))) and len(last) == header.count("=") and "choice=" not in header:
            return last[0].start(), {word(match[2]): match[1].strip() for match in last}
        codes = list(_CODE_FIRST.finditer(header))
    elif len(codes := list(_CODE_UNSIGNED.finditer(header))) < 2:
        return 0, {}
    ends = [following.start() for _, following in pairwise(codes)] + [len(header)]
    texts = (_LAST_BRACKET.split(header[code.end() : end])[0] for code, end in zip(codes, ends, strict=False))
    legend = {word(code[1]): text.strip(" ,;/|") for code, text in zip(codes, texts, strict=False)}
    return codes[0].start() if codes else 0, legend


def unit_of(header: str) -> str | None:
    """ "months", "weeks" or "days", if the heading names that unit and no other."""
    text = spaced(without_legend(header))
    units = {match.lastgroup for match in _UNIT.finditer(text)}
    return units.pop() if len(units) == 1 and not _ANOTHER_UNIT.search(text) else None


def without_unit(header: str) -> str:
    return _UNIT.sub(" ", spaced(header)) if unit_of(header) else header
