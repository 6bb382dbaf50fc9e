"""A cell's text in one spelling, so that letter case, spacing and number formats do not matter."""

import unicodedata

from mpc_core.terms.patterns import pattern

_WHOLE_NUMBER = pattern(r"(-?)0*(\d{1,30}?)(?:[.,]0+)?", "007.0")
_EXPONENT = pattern(r"-?\d(\.\d+)?e\+\d\d", "1.2e+05")
_GAPS = pattern(r"(?<=\w)[-./]+(?=\w)|[\s_]+", "non-carrier")
_BETWEEN_WORDS = pattern(r"(?<=[a-z])(?=[A-Z])|_", "AgeAtDx")
_INVISIBLE = pattern(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff\ufffe\uffff]", "soft\xadhyphen"
)
# Made plain, these would become further digits of the number before them: 2½ would start with 21.
_NO_PLACE_VALUE = pattern(r"(?<=\d)(?=[¼-¾⅐-⅞²³¹⁰⁴-⁹₀-₉①-⑳])", "2½")
_ACCENTS = dict.fromkeys(range(0x300, 0x370))
_DASHES = str.maketrans("‐‑‒–—−", "------")


class Unreadable(Exception):
    """A text has no sure meaning. `question` is set if the user can say what it means."""

    def __init__(self, message: str, question: str | None = None) -> None:
        super().__init__(message)
        self.question = question


def vocabulary(**meanings: str) -> dict[str, str]:
    """From each meaning and its words, between bars, to the meaning of each word."""
    return {word(text): meaning for meaning, words in meanings.items() for text in words.split("|")}


def visible(text: str) -> str:
    return text if text.isalnum() else " ".join(_INVISIBLE.sub("", text).split())


def plain(text: str) -> str:
    """Without accents, and with plain digits, spaces and dashes."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", _NO_PLACE_VALUE.sub(" ", text)).translate(_DASHES)
        text = unicodedata.normalize("NFC", text.translate(_ACCENTS))
    return visible(text)


def folded(text: str) -> str:
    return plain(text).casefold()


def spaced(text: str) -> str:
    """The start of a text in lower case, with the words of "AgeAtDx" or "age_at_dx" apart."""
    return folded(_BETWEEN_WORDS.sub(" ", text[:1_000]))


def word(text: str) -> str:
    if not text or (text.isalpha() and text.isascii()):
        return text.lower()
    if text.isdecimal() and text.isascii() and len(text) <= 30:
        return text.lstrip("0") or "0"
    text = folded(text).removeprefix("'")
    if number := _WHOLE_NUMBER.fullmatch(text):
        return number[1] + number[2]
    if _EXPONENT.fullmatch(text):
        return f"{float(text):.15g}"
    return _GAPS.sub(" ", text).strip().rstrip(".") or text


def has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))


def is_code(key: str) -> bool:
    return key.removeprefix("-").isdecimal()


EMPTY = frozenset(vocabulary(empty="|NA|N/A|n.a.|#N/A|<NA>|NaN|NULL|\\N|.|-|--|---"))
UNKNOWN = frozenset(vocabulary(unknown="?|??|unknown|unk|not known|missing|not recorded|not available|not stated"))
MISSING = EMPTY | UNKNOWN
YES_NO = vocabulary(yes="yes|y|true|t|1", no="no|n|false|f|0")
SEXES = vocabulary(
    female="female|f|fem|woman|girl|w|weiblich|femme|feminin|femenino|♀",
    male="male|m|man|boy|männlich|homme|masculin|masculino|♂",
    unknown="u|none",
)
VITAL = vocabulary(alive="alive|a|living|l|live", dead="dead|d|deceased|died|dec|†", unknown="u|lost to follow-up")
