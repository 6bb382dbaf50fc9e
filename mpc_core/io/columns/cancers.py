"""Columns about cancers whose names are not usual ones, known by their values and their neighbours."""

from mpc_core.io.columns.headings import has_any, legend_of, spelled_values
from mpc_core.io.columns.names import CANCER_COLUMN, name_key
from mpc_core.io.table import Table
from mpc_core.terms.dates import written_date
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.notes import taken_apart
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import MISSING, YES_NO, has_digit, word

Meanings = list[str | None]

_MOST_SAMPLED = 100
_TYPE = pattern(
    r"type|site|condition|disease|cancers|(cancer|medical)(history|hx)|(diagnosis|dx)?icd\w*|\w+icd\w*", "icd10code"
)
_HISTOLOGY = pattern(r"(cancer|tumou?r)?(subtype|pathology)|type|icdo\w*", "pathology")
_BEHAVIOUR = pattern(
    r"behaviou?r(code)?|(is)?(invasive|insitu)(yn|(or)?(invasive|insitu))?|(cancer|tumou?r)?stage"
    r"|primary(or)?(recurrence|recurrent|metastasis)|(diagnosis|dx|verification|clinical)(status|certainty)",
    "invasiveorinsitu",
)
_THERAPY = pattern(
    r"(cancer(?P<before>\d\d?)?)?(had|received)?((?P<radio>radiotherapy|radiation(therapy)?|x?rt)|chemo(therapy)?)"
    r"(given|yn)?(?P<after>\d\d?)?",
    "chemo2",
)
_TIME = pattern(r"age(\d\d?)|diagnosed|onset|when", "age2")
_REPEAT_MARK = pattern(r"\.\d+$", "Cancer.1")


def with_cancer_columns(table: Table, usual: Meanings) -> Meanings:
    meanings = _with_repeats_numbered(table, usual)
    _tell_site_from_histology(table, meanings)
    number = "1"  # of the cancer whose columns came last
    for place, key in enumerate(map(name_key, table.header)):
        if match := CANCER_COLUMN.fullmatch(meanings[place] or ""):
            number = match[1]
        elif meanings[place] is None and (ours := _by_values(table, place, key, number, meanings)) not in meanings:
            meanings[place] = ours
    _find_therapies(table, meanings)
    return meanings


def _find_therapies(table: Table, meanings: Meanings) -> None:
    """Columns of yes and no. One that could belong to any of several cancers stays unread."""
    of_cancers = [match and match[1] for match in (CANCER_COLUMN.fullmatch(ours or "") for ours in meanings)]
    numbers = list(dict.fromkeys(filter(None, of_cancers)))
    matches = [_THERAPY.fullmatch(name_key(_REPEAT_MARK.sub("", header))) for header in table.header]
    for therapy, is_radio in (("radiotherapy", True), ("chemotherapy", False)):
        found = {place: match for place, match in enumerate(matches) if match and bool(match["radio"]) == is_radio}
        in_order = dict(zip(found, numbers, strict=True)) if len(found) == len(numbers) else {}
        for place, match in found.items():
            number = match["before"] or match["after"] or in_order.get(place)
            is_free = meanings[place] is None and (ours := f"cancer{number}_{therapy}") not in meanings
            if is_free and number in numbers and spelled_values(table, place) <= YES_NO.keys():
                meanings[place] = ours


def _with_repeats_numbered(table: Table, usual: Meanings) -> Meanings:
    """ "Cancer, Age at dx, Cancer, Age at dx" is two cancers, also where a program has added ".1" to the repeats."""
    own = [place for place, ours in enumerate(usual) if CANCER_COLUMN.fullmatch(ours or "")]
    names = [_REPEAT_MARK.sub("", table.header[place]) for place in own]
    width = len(set(names))
    meanings = list(usual)
    if 1 < width < len(names) < 50 * width and names == names[:width] * (len(names) // width):
        for index, place in enumerate(own):
            meanings[place] = f"cancer{index // width + 1}_{str(usual[own[index % width]]).partition('_')[2]}"
    return meanings


def _tell_site_from_histology(table: Table, meanings: Meanings) -> None:
    """Beside "Primary site", "Diagnosis" is the histology."""
    for ours in {ours for ours in meanings if ours and ours.endswith("_type") and meanings.count(ours) == 2}:
        places = [place for place, meaning in enumerate(meanings) if meaning == ours]
        others = [place for place in places if not has_any(name_key(table.header[place]), "site topography")]
        if len(others) == 1 and (histology := ours.replace("_type", "_histology")) not in meanings:
            meanings[others[0]] = histology


def _by_values(table: Table, place: int, key: str, number: str, meanings: Meanings) -> str | None:
    has_type = f"cancer{number}_type" in meanings
    if not has_type and _TYPE.fullmatch(key) and _names_tumours(table, place):
        return f"cancer{number}_type"
    if not has_type and f"cancer{number}_histology" not in meanings:
        return None
    if _HISTOLOGY.fullmatch(key) and _names_tumours(table, place):
        return f"cancer{number}_histology"
    if _BEHAVIOUR.fullmatch(key):
        return f"cancer{number}_behaviour"
    time = _TIME.fullmatch(key)
    values = _sample(table, place) if time and time[1] in (None, number) else []
    if values and all(map(has_digit, values)):
        return f"cancer{number}_{'date' if all(map(written_date, values)) else 'age'}"
    return None


def _sample(table: Table, place: int) -> list[str]:
    texts = list(dict.fromkeys(table.column(place)))[:_MOST_SAMPLED]
    legend = legend_of(table.header[place])
    return [legend.get(word(text), text) for text in texts if word(text) not in MISSING]


def _names_tumours(table: Table, place: int) -> bool:
    """Whether at least half of its values do, of those that do not say "none"."""
    texts = [text for text in _sample(table, place) if understand(text).kind != "none"]
    named = sum(bool(understand(text).type or (has_digit(text) and taken_apart(text))) for text in texts)
    return 2 * named >= len(texts) > 0
