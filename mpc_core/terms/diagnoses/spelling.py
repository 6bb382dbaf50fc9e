"""Words that the table lacks: small misspellings, and compounds of words that it has."""

from functools import lru_cache

from mpc_core.terms.diagnoses.terms import Words, known_words, phrases

_SHORTEST = 5  # shorter words are too close to each other, and to abbreviations
_TWO_SLIPS_FROM = 9
_LONGEST = 40
_HEADS = ("histology", "sarcoma", "carcinoma", "growth", "cancer")
# Never respelled: osteopenia is two slips from osteogenic.
ILLNESS_ENDINGS = ("itis", "penia", "pathy", "algia", "porosis", "plakia", "cytosis", "phobia", "megaly", "sclerosis")
_PLAIN_ENGLISH = ("lived", "liven", "lover", "lever", "color", "colony", "braid", "beast", "rental")
_REVERSING_PREFIXES = ("pseudo", "non", "pre")


@lru_cache(maxsize=20_000)
def corrected(word: str) -> Words | None:
    """The known words that this one stands for."""
    if (
        not _SHORTEST <= len(word) <= _LONGEST
        or not word.isalpha()
        or word.endswith((*ILLNESS_ENDINGS, "osis", "moid"))
    ):
        return None
    if word in _PLAIN_ENGLISH:  # each is one slip from an organ
        return None
    if nearest := _nearest(word):
        return (nearest,)
    for cut in range(2, len(word) - _SHORTEST + 1):
        start, end = word[:cut], word[cut:]
        if (head := phrases().get((end,))) and head.role in _HEADS and not start.endswith(_REVERSING_PREFIXES):
            return (start, end) if start in known_words() else (end,)
    return None


def _nearest(word: str) -> str | None:
    """None where two words with different meanings are equally near."""
    from rapidfuzz import distance, process

    slips = 2 if len(word) >= _TWO_SLIPS_FROM else 1
    candidates = sorted(known for known in known_words() if known[0] == word[0] and len(known) >= _SHORTEST)
    found = process.extract(word, candidates, scorer=distance.OSA.distance, score_cutoff=slips)
    nearest = [candidate for candidate, slips, _ in found if slips == found[0][1]]
    return nearest[0] if len({phrases().get((candidate,)) for candidate in nearest}) == 1 else None
