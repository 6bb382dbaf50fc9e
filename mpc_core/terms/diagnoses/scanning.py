"""A name as a row of terms, each in its part of the text."""

from dataclasses import dataclass
from typing import NamedTuple

from mpc_core.terms.diagnoses.codes import in_words
from mpc_core.terms.diagnoses.spelling import ILLNESS_ENDINGS, corrected
from mpc_core.terms.diagnoses.terms import Term, Words, known_words, longest_phrases, phrases, respelled
from mpc_core.terms.patterns import pattern, rewriter
from mpc_core.terms.words import folded, has_digit

_UNKNOWN = Term("unknown")
_UNKNOWN_TUMOUR = Term("unknown_tumour")
_NUMBER = Term("number")
_ILLNESS = Term("illness")
_OPERATION = Term("lump")
# Abbreviations that are also ordinary English.
ORDINARY_WORDS = frozenset({"all", "net", "ups", "cup", "act", "pin", "vain"})

MARKER = (
    r"er|pr|pgr|hr|her[- ]?2(?:[-/ ]?neu)?|c?-?erbb-?2|(?:lymph )?nodes?|ln|receptors?|margins?|p16|"
    r"egfr|alk|kras|braf|idh[12]?|hpv|ebv|ph|cd\d+|ki-?67"
)
_MARKER = rf"{MARKER}|brca ?[12]?|t?p53"
_RESULT = r"\+ve|-ve\b|\++|-(?![a-z])|\((?:\+|-)\)|[- ]?(?:positive|negative|pos|neg|low)\b"
_LEVEL = r"(?:[0-4]|iv|i{1,3})(?:[abcs][1-3]?)?"
STAGE = (
    rf"(?:stage|stg|grade|gr|type|who|figo|level|clark|group)[.:]? ?{_LEVEL}(?: ?[-/] ?{_LEVEL})?\b"
    r"|(?:(?:stage|stg):? |duke'?s?'? ?)[a-d][1-3]?\b(?!\. ?\d)"
)
GLEASON = r"gleason(?: score)? ?\d+(?: ?\+ ?\d)?(?: ?= ?\d+)?"
# What pathologists write with digits and signs, and the words that stand for it. Any number that is left is an age.
_without_notation = rewriter(
    (
        rf"\b(?:(?:{_MARKER})(?: ?[/,&] ?| and )){{0,4}}(?:{_MARKER}) ?(?:[123](?=\+))?(?:{_RESULT})/?",
        " receptor ",
        "er/pr positive",
    ),
    (r"\bher[- ]?2\b|\btriple ?-(?:ve)?(?![a-z])", " receptor ", "triple -ve"),
    (
        r"\b(?:grade|who) (?:3|iii)(?= meningioma)|(?<=meningioma)[ ,(]+(?:who )?grade (?:3|iii)\b",
        " malignant ",
        "grade 3 meningioma",
    ),
    (
        r"^.*(?:, (?:familial|hereditary[a-z ]*),? (?:type )?\d|, susceptibility to(?:,? \d\d?)?"
        r"|syndrome,? (?:type )?\d)$",
        "predisposing syndrome",
        "breast-ovarian cancer, familial, 1",  # as OMIM names and numbers its syndromes
    ),
    (r"\? ?(?:age|side|date|year)\b|\b(?:age|side|date|year) ?\?", " ", "breast ?age"),
    (
        r"\bsecondary (?:and unspecified )?(?:malignant )?neoplasms? of\b(?:(?! from ).)*",
        " metastasis ",
        "secondary malignant neoplasm of bone",
    ),
    (r"\bstage:? ?0\b|\bp?tis\b", " in situ ", "stage 0"),
    (r"\b(cin|vin|vain|ain|pin)[- ]?(?:[123]|i{1,3})(?:[-/](?:[23]|i{2,3}))?\b", r" \1 ", "cin 3"),
    (r"\bgroup [34]\b|\bt\(\d+;\d+\)(?:\([pq\d.;]+\))?", " subtyped ", "t(9;22)"),
    (rf"\b(?:{STAGE}|{GLEASON})|\b1p/?19q\b", " stage ", "stage iiia"),
    (r"\b\d+(?:\.\d+)? ?(?:cm|mm|%)|\b(?:1st|[4-9]th)\b|#1\b|\b(?:i{2,3}|iv)[abc]\b", " stage ", "2.5 cm"),
    (r"\b(?:2nd|3rd)\b|#[2-9]\b", " second ", "2nd"),
    (r"(?<![a-z])[x×] ?[2-9]\b|\b[2-9] ?[x×](?![a-z])", " twice ", "x2"),
    (r"\?", " possible ", "?sarcoma"),
    (r"\bw/(o\b)?", lambda sign: " without " if sign[1] else " with ", "w/ mets"),
    (r"\+|->|→", " & ", "breast + ovarian"),
)
_CROSS_REFERENCE = pattern(r"\((?:except|see also|includes|use|not occurring)\b[^()]*\)?", "(see also 9180/3)")
_ALVEOLAR_RMS = pattern(r"\bARMS\b", "ARMS")
_SITE_IN_CAPITALS = pattern(r"\b(?:BRAIN|LUNG|COLON|SKIN|BONES?|LIVER|OVARY|EYE|HEAD|LYMPH|[A-Z]{6,})\b", "BREAST")
_PIECE = pattern(r"([^\W_]+)|[,;:/|()\[\]]|\s-|-\s|\.\s", "breast, left")
_AGE = pattern(r"(?:dx|age|at)?\d+(?:s|y|yo|yr|year|m|mo)?|(?:[a-z]{4,}|bc|br)\d\d", "dx42")


class Piece(NamedTuple):
    word: str
    part: int
    is_respelled: bool = False


@dataclass(slots=True)
class Found:
    """Punctuation and "and" start a new `part`; only "and" starts a new `clause`."""

    term: Term
    part: int
    clause: int
    words: Words
    is_respelled: bool

    @property
    def role(self) -> str:
        return self.term.role

    @property
    def stretch(self) -> int:
        """Counts punctuation alone."""
        return self.part - self.clause


def scan(text: str) -> list[Found]:
    pieces = _pieces(_plain(text))
    words = tuple(piece.word for piece in pieces)
    found, start, clause = [], 0, 0
    while start < len(words):
        term, length = _longest_term(words, start)
        clause += term.role == "and"
        is_respelled = any(piece.is_respelled for piece in pieces[start : start + length])
        found.append(Found(term, pieces[start].part + clause, clause, words[start : start + length], is_respelled))
        start += length
    for one in found:
        if _is_ordinary_english(one, found, text):
            one.term = _UNKNOWN
    return found


def _is_ordinary_english(one: Found, found: list[Found], text: str) -> bool:
    """The "all" of "all tested" is, and that of "B-cell all" or "ALL at school" is not."""
    if (
        one.words[0] not in ORDINARY_WORDS
        or len(one.words) > 1
        or (one.words[0].upper() in text and not text.isupper())
    ):
        return False
    return any(
        other.role in ("unknown", "illness", "result", "no") or "status" in other.term.marks or other.words == ("well",)
        for other in found
        if other.part == one.part and other is not one
    )


def has_registry_site(text: str) -> bool:
    """Registries write the site in capitals, beside a histology that is not."""
    return bool(_SITE_IN_CAPITALS.search(text)) and not text.isupper()


def _plain(text: str) -> str:
    names_its_site = has_registry_site(text)
    text = _CROSS_REFERENCE.sub(" nos ", folded(_ALVEOLAR_RMS.sub("RMS", text)))
    if has_digit(text):
        text = in_words(text, names_its_site)
    return respelled(_without_notation(text))


def _pieces(text: str) -> list[Piece]:
    pieces: list[Piece] = []
    part, known = 0, known_words()
    for word in _PIECE.findall(text):
        if not word:
            part += 1
        elif pieces and len(word) > 3 and pieces[-1].part == part and pieces[-1].word + word in known:
            pieces[-1] = Piece(pieces[-1].word + word, part)  # "chondro sarcoma"
        elif word not in known and (words := corrected(word)):
            pieces += [Piece(one, part, is_respelled=True) for one in words]
        else:
            pieces.append(Piece(word, part))
    return pieces


def _longest_term(words: Words, start: int) -> tuple[Term, int]:
    word, table = words[start], phrases()
    for length in range(min(longest_phrases().get(word, 0), len(words) - start), 0, -1):
        if term := table.get(words[start : start + length]):
            return term, length
    if _AGE.fullmatch(word):
        return _NUMBER, 1
    if has_digit(word):  # a stage or a gene, such as pT2N0 or NF1
        return table[("stage",)], 1
    if word.endswith(ILLNESS_ENDINGS):
        return _ILLNESS, 1
    if word.endswith("ectomy"):
        return _OPERATION, 1
    return _UNKNOWN_TUMOUR if word.endswith("oma") else _UNKNOWN, 1
