"""The one grammar of ages, for cells, typed lines and other tools' files: "35", "late 40s", "18 months", "P2Y6M"."""

import re
from typing import NamedTuple

from mpc_core.cohort.people import OLDEST_AGE
from mpc_core.cohort.report import quoted
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import MISSING, Unreadable, folded, word

APPROXIMATE = "An age that is not a plain number of years was given a stated value"
AGE_UNKNOWN = "au"  # CanRisk's code for a cancer at an unknown age
UNITS_IN_A_YEAR = {"years": 1, "months": 12, "weeks": 365.25 / 7, "days": 365.25}
UNITS = {"years": "years?|yrs?|y[/.]?o|y", "months": "months?|mths?|m/o|mos?", "weeks": "weeks?|wks?", "days": "days?"}
DIED = r"died|dead|deceased|passed away|dec'?d?\b\.?|†|rip\b"

_STAGES = {"birth|newborn|neonate|stillborn": 0, "infant|infancy|baby": 0.5, "toddler": 2, "child|childhood|kid": 7}
_STAGES |= {"teens|teen|teenager|adolescent|adolescence": 15}
_AGE_AT = {stage: float(age) for stages, age in _STAGES.items() for stage in stages.split("|")}
_DECADE_WORDS = "twenties thirties forties fifties sixties seventies eighties nineties"
_DECADES = {name: 10 * tens for tens, name in enumerate(_DECADE_WORDS.split(), 2)}
_WITHIN_DECADE = {None: 5, "early": 2, "mid": 5, "late": 8}
_NO_AGE = ("none", "u", AGE_UNKNOWN)
_LONGEST = 60
# A bare "1/2" may be two ages or a date. The other slash is the one that `plain` makes of "½".
_MIXED = r"(?:\d+[ -]|(?=\d⁄))(?:1[/⁄][234]|2[/⁄]3|3[/⁄]4)(?![\d/])"
_MIXED_NUMBER = pattern(_MIXED, "2 1/2")
_NUMBER = rf"(?:{_MIXED}|\d+(?:\.\d+)?|\.\d+)"


def _grammar(letters: dict[str, str], stage_after: str) -> str:
    """`letters` are one-letter units, and `stage_after` is what must stand before a word such as "child"."""
    amounts = "".join(
        rf"(?:(?P<{unit}>{_NUMBER})(?:[ -]?(?:{words}){letters.get(unit, '')})(?![a-z])(?:[.,]? ?(?=\d+ ?[mwd]))?)?"
        for unit, words in UNITS.items()
    )
    return (
        r"(?P<about>(?:~|≈|about|approx(?:imately|\.)?|around|circa|c\.) ?)?"
        r"(?:(?P<under><(?!=)|under|before) ?|(?P<bound>[<>]=|[>≥≤]|over|after) ?)?"
        rf"(?:(?P<low>{_NUMBER})(?:'?s)?(?:-| - | ?to ?| ?or ?)(?P<high>{_NUMBER})(?P<of_decades>'?s)?"
        rf"(?: ?(?:{UNITS['years']}))?"
        rf"|(?:(?P<part>early|mid|late)[ -]?)?(?:(?P<decade>\d+0) ?'?s|(?P<decade_name>{'|'.join(_DECADES)}))"
        rf"|{stage_after}(?:early |late |young )?(?P<stage>{'|'.join(_AGE_AT)})"
        rf"|(?=\.?\d){amounts}(?<=[a-z\d. ])(?(years)|(?(months)|(?(weeks)|(?(days)|(?!)))))(?:[ -]old| of age)?"
        rf"|(?P<number>{_NUMBER})(?=[fm]\b|ish|[^a-z]|$))"
        r"(?(number)|(?![a-z]))(?!\.?\d)(?P<roughly>\?| \?(?! ?[a-z])|-?ish|\+(?! ?\w))?"
    )


_IN_A_CELL = pattern(_grammar({"months": "| ?m", "weeks": "| ?w", "days": "| ?d"}, "(?:as an? )?"), "2y 6m")
# In a sentence, "35 M" is a man, "33 d. 45" tells of a death, and a child may be a relative.
IN_A_SENTENCE = pattern(
    _grammar({"months": "|(?-i:m)"}, "(?:as an? |(?=(?:early |late )?(?:birth|infancy|childhood|teens|adolescence)))"),
    "as a baby",
    re.I,
)
_PLAIN = pattern(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", "3.5e1", re.ASCII)
_ISO_DURATION = pattern(
    r"p(?=\d|t)" + "".join(rf"(?:({_NUMBER}){letter})?" for letter in "ymwd") + r"(?:t[\d.hms]*)?", "p35y6m"
)
_AROUND = pattern(
    r"^(?:(?:(?P<about>ca?)|aged?|at|dx|in|during|her|his|their)(?![a-z])\.? ?)+|(?<=[a-z])\.$", "in her 40s"
)
_DEATH = pattern(
    rf"^(?:{DIED}|d\.|d(?=[ -]?\d))(?: ?(?:at|aged?|in|on)\b)*|(?<![a-z])(?:{DIED})\)?$|\(d\.?\)$", "d. 45"
)


class Age(NamedTuple):
    """`is_guess` says that the text gave no one value, as in "40s". `has_unit` says that it named its unit."""

    years: float
    is_guess: bool = False
    has_unit: bool = False
    is_plain: bool = False


def in_years(years: float = 0, months: float = 0, weeks: float = 0, days: float = 0) -> float:
    return round(_sum_of(years, months, weeks, days), 4)


def _sum_of(*amounts: float) -> float:
    return sum(amount / in_a_year for amount, in_a_year in zip(amounts, UNITS_IN_A_YEAR.values(), strict=True))


def without_death_mark(text: str) -> tuple[str, bool]:
    """ "d. 45" is 45, and says that the person died."""
    if len(text) > _LONGEST or not text.strip("0123456789./-"):
        return text, False
    rest, marks = _DEATH.subn("", folded(text))
    return (rest.strip(" ()[],:-"), True) if marks and (rest != "" or len(text) > 1 or text == "†") else (text, False)


def read_age(text: str, unit: str | None = None) -> tuple[float | None, tuple[str, str] | None]:
    """The age in years; and, if it was not written as such, the value that stands for it. `unit` is the heading's."""
    if (age := age_in(text, unit)) is None:
        return None, None
    return age.years, None if age.is_plain else (APPROXIMATE, f"{quoted(text)} as {round(age.years, 2):g}")


def age_in(text: str, unit: str | None = None) -> Age | None:
    """None for a blank or a word such as "unknown". Raises `Unreadable` for anything else that is no age."""
    if not text:
        return None
    age: Age | None
    if _PLAIN.fullmatch(text):
        age = Age(float(text), is_plain=True)
    else:
        rest, is_death = without_death_mark(text)
        rest = folded(rest).replace(", ", " ").replace(",", ".").replace(" +", "+").replace("’", "'").removeprefix("'")
        if word(rest) in MISSING or rest in _NO_AGE:
            return None
        age = _parsed(_MIXED_NUMBER.sub(_as_decimal, rest)) if len(rest) < _LONGEST else None
        if age is None:
            raise Unreadable(f"{quoted(text)} is not an age. Write years (35, 40s, 18 months), or leave it empty.")
        age = age._replace(is_plain=age.is_plain and not is_death)
    if unit and not age.has_unit:
        age = age._replace(years=in_years(**{unit: age.years}))
    if not 0 <= age.years <= OLDEST_AGE:
        raise Unreadable(f"an age must be from 0 to {OLDEST_AGE}, not {quoted(text)}. Leave it empty if it is unknown.")
    return age if age.years else age._replace(years=0.0)  # never -0


def _as_decimal(mixed: re.Match[str]) -> str:
    whole, numerator, denominator = mixed[0][:-4], mixed[0][-3], mixed[0][-1]
    return f"{int(whole or 0) + int(numerator) / int(denominator):g}"


def _parsed(text: str) -> Age | None:
    if _PLAIN.fullmatch(text):
        return Age(float(text), is_plain=True)
    if iso := _ISO_DURATION.fullmatch(text):
        return Age(in_years(*(float(amount or 0) for amount in iso.groups())), has_unit=True, is_plain=True)
    if not (match := _IN_A_CELL.fullmatch(_AROUND.sub("", text))):
        return None
    has_unit = any(match[unit] for unit in UNITS)
    if match["stage"]:
        return Age(_AGE_AT[match["stage"]], is_guess=_AGE_AT[match["stage"]] > 0, has_unit=True)
    if match["decade"] or match["decade_name"]:
        return Age(float(match["decade"] or _DECADES[match["decade_name"]]) + _WITHIN_DECADE[match["part"]], True)
    if match["low"]:
        low, high = float(match["low"]), float(match["high"]) + (10 if match["of_decades"] else 0)
        return Age((low + high) / 2, True, has_unit="y" in text) if low < high else None
    years = _sum_of(*(float(match[unit] or 0) for unit in UNITS)) if has_unit else float(match["number"])
    if match["under"]:
        return Age(years / 2 if years <= 1 else max(years - 1, 1), True, has_unit) if years else None
    is_plain = match.span("years")[0] == 0 and years == float(match["years"]) and not match["roughly"]
    return Age(years, bool(match["bound"]) or text.endswith("+"), has_unit, is_plain)
