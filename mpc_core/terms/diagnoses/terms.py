"""The table of terms, and the one spelling in which words are looked up.

A term's role says what it does in a name:

    type, healthy, not_known    the whole text is one of our types, or says that there was no cancer, or nobody knows
    site               an organ, with the type of a cancer there
    place              a part of the body that gives no type
    histology          has its type wherever it grows; `organs` are its usual ones
    sarcoma            a sarcoma of no stated kind
    carcinoma          takes the type of its site, and has its own only where no site is named
    cancer, tumour, invasive
    in_situ, skin, benign, growth    no event; a growth has its type only when it is called malignant
    lump, illness      need not be, and is not, a tumour
    metastasis, metastatic, recurrence
    at_risk, someone_else, aside    the text may not be about a cancer that this person had
    unknown_tumour     may be benign or malignant
    no, ruled_out, result, doubt, several, and, or, to, from    the grammar
    detail             changes no type, but for its marks

Marks of sites: `general` yields to a narrower site in its organ, `local` yields to any other site, `destination` is
where cancers often spread, `surface` implies the skin for a squamous cancer, and `likeliest` is a guess, with a note.
A `named` site, such as "CRC" or "ovarian", is a word for a cancer and not only for a part of the body.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import cast

from mpc_core.cohort.people import CancerType
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import folded

Words = tuple[str, ...]

_WHOLE_TEXT = ("type", "healthy", "not_known")
_BRITISH = {"aemi": "emi", "haem": "hem", "tumour": "tumor", "oesoph": "esoph", "gynaec": "gynec"}
_BRITISH_PART = pattern("|".join(_BRITISH), "leukaemia")
_POSSESSIVE = pattern(r"['’`]s?\b", "ewing's")
_PLURAL = pattern(r"(?<=[a-z]{2}[a-hj-rtv-z])s\b", "lungs")
_WORD = pattern(r"[^\W_]+", "lung")


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    role: str
    type: CancerType | None = None
    organs: frozenset[str] = frozenset()
    marks: frozenset[str] = frozenset()
    label: str = ""
    synonyms: tuple[str, ...] = ()


def rows_of(table: str) -> Iterator[dict[str, str]]:
    lines = (files(__package__) / table).read_text("utf-8").splitlines()
    return csv.DictReader(line for line in lines if not line.startswith("#"))


def respelled(text: str) -> str:
    """Folded text in the singular and in American spelling."""
    text = _BRITISH_PART.sub(lambda part: _BRITISH[part[0]], _POSSESSIVE.sub("", text))
    return _PLURAL.sub("", text).replace("&", " and ")


def words_of(text: str) -> Words:
    return tuple(_WORD.findall(respelled(folded(text))))


@cache
def terms() -> tuple[Term, ...]:
    return tuple(
        Term(
            row["role"],
            cast(CancerType | None, row["type"] or None),
            frozenset(row["organs"].split()),
            frozenset(row["marks"].split()),
            row["label"],
            tuple(row["words"].split("|")),
        )
        for row in rows_of("terms.csv")
    )


@cache
def whole_texts() -> dict[Words, Term]:
    return {words_of(text): term for term in terms() if term.role in _WHOLE_TEXT for text in term.synonyms}


@cache
def phrases() -> dict[Words, Term]:
    return {words_of(text): term for term in terms() if term.role not in _WHOLE_TEXT for text in term.synonyms}


@cache
def longest_phrases() -> dict[str, int]:
    """For each word that starts a phrase, the most words that such a phrase has."""
    return {phrase[0]: len(phrase) for phrase in sorted(phrases(), key=len)}


@cache
def known_words() -> frozenset[str]:
    return frozenset(word for phrase in phrases() for word in phrase)
