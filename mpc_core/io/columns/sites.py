"""A column for each site of cancer: PanelPRO's isAffBC and AgeBC, BayesMendel's, REDCap's boxes, and clinics' own."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from mpc_core.io.answers import FLAGS
from mpc_core.io.columns.forms import checkbox_in
from mpc_core.io.columns.headings import has_any
from mpc_core.io.columns.names import name_key
from mpc_core.io.table import Table
from mpc_core.terms.ages import AGE_UNKNOWN
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import MISSING, has_digit, word

SITE_FLAGS = FLAGS | {"✓": "yes", "+": "yes", "none": "no", AGE_UNKNOWN: "yes"}
ANY = "cancer"
# Each site's name, and how headings spell it. A closed list, as "Breast density" and "OS" are no cancers.
_SITES = {
    "breast": "breast|bc|cbc",
    "brain": "brain|cns|glioma|glioblastoma|medulloblastoma",
    "osteosarcoma": "osteosarcoma|ost",
    "soft tissue sarcoma": "softtissue(sarcoma)?|sts",
    "rhabdomyosarcoma": "rhabdomyosarcoma",
    "sarcoma": "sarcoma",
    "bone cancer": "bone(sarcoma)?",
    "adrenocortical": "adrenocortical|adrenalcortical|acc",
    "adrenal cancer": "adrenal",
    "choroid plexus": "choroid(plexus)?",
    "leukemia": "leuka?emia",
    "lung": "lung",
    "colorectal": "colorectal|colon|bowel|rectal|crc",
    "prostate": "prostate",
    "ovarian": "ovarian|ovary",
    "endometrial": "endometrial|endometrium|uterine|uterus",
    "cervical cancer": "cervical|cervix",
    "pancreatic": "pancreatic|pancreas",
    "gastric": "gastric|stomach",
    "small intestine cancer": "small(intestine|bowel)",
    "kidney": "kidney|renal",
    "bladder": "(urinary)?bladder",
    "liver cancer": "liver|hepatobiliary",
    "esophageal": "o?esophag(eal|us)",
    "testicular": "testicular|testis",
    "thyroid cancer": "thyroid",
    "melanoma": "melanoma",
    "skin cancer": "skin",
    "lymphoma": "lymphoma",
    "other": "other(?=cancer|tumou?r|primary)",
}
# Taken only beside a column that starts with isAff or Affected: AgeOC may as well be about oral contraceptives.
_SHORT = {
    "bra": "brain",
    "cer": "cervical cancer",
    "col": "colorectal",
    "endo": "endometrial",
    "gas": "gastric",
    "kid": "kidney",
    "leuk": "leukemia",
    "mela": "melanoma",
    "oc": "ovarian",
    "panc": "pancreatic",
    "pros": "prostate",
    "si": "small intestine cancer",
    "sma": "small intestine cancer",
    "thy": "thyroid cancer",
    "ub": "bladder",
    "hep": "liver cancer",
    "any": ANY,
}
_AROUND = (
    "is|affected|aff|has|had|age|at|of|dx|diagnosis|diagnosed|diag|onset|year|date|status|yesno|yn|history|hx|cancers?|"
    r"carcinoma|ca|tumou?r|primary|invasive|type|histology|subtype|site|first|second|1st|2nd|\d|left|right|contralateral"
)
_HEADING = pattern(
    rf"((?:{_AROUND}){{0,5}}?)(?:{'|'.join(f'(?P<s{n}>{site})' for n, site in enumerate([*_SITES.values(), *_SHORT]))})"
    rf"(?P<after>(?:{_AROUND}){{0,5}})",
    "ageatbreastcancer",
)
_NAMES = [*_SITES, *_SHORT.values()]
_WHICH = pattern(r"[2-9]|left|right", "2")


@dataclass
class Site:
    """`places` has the columns "flag", "age", "date" and "histology". A flag's cells may hold ages too.

    `which` tells it from another of its name, as "2", "left" or "colon".
    """

    name: str
    which: str = ""
    places: dict[str, int] = field(default_factory=dict)


def find_sites(table: Table, taken: Collection[int]) -> list[Site]:
    keys = {place: name_key(name, with_remarks=True) for place, name in enumerate(table.header) if place not in taken}
    sites: dict[tuple[str, str], Site] = {}
    histologies: dict[tuple[str, str], int] = {}
    for place, key in keys.items():
        if (box := checkbox_in(table.header[place])) and box.is_of_cancers:
            # A raw export has a number in place of the box's label, so the whole heading is asked about.
            name = table.header[place] if box.choice.isdecimal() else box.choice
            sites[name, box.question] = Site(name, places={"flag": place})
        if box or not (match := _HEADING.fullmatch(key) or _HEADING.fullmatch(name_key(table.header[place]))):
            continue
        number = next(number for number in range(len(_NAMES)) if match[f"s{number}"])
        name, spelled, around = _NAMES[number], match[f"s{number}"], f"{match[1]} {match['after']}"
        if spelled in _SHORT and not {f"isaff{spelled}", f"affected{spelled}"} & set(keys.values()):
            continue
        role = "age" if "age" in around else "date" if has_any(around, "year date") else "flag"
        which = "2" if spelled == "cbc" or has_any(around, "second contralateral") else "".join(_WHICH.findall(around))
        which += spelled if spelled in ("colon", "rectal") else ""
        if name == "other" or _holds_flags_or_times(table, place):
            sites.setdefault((name, which), Site(name, which)).places.setdefault(role, place)
        elif has_any(around, "type histology"):
            histologies[name, which] = place
    for site in histologies.keys() & sites.keys():
        sites[site].places["histology"] = histologies[site]
    return list(sites.values())


def _holds_flags_or_times(table: Table, place: int) -> bool:
    values = {word(text): count for text, count in Counter(table.column(place)).items() if word(text) not in MISSING}
    return 2 * sum(count for key, count in values.items() if key in SITE_FLAGS or has_digit(key)) >= sum(
        values.values()
    )


def program_of(table: Table) -> str | None:
    keys = set(map(name_key, table.header))
    of_sites = set(filter(_HEADING.fullmatch, keys))
    if any(key.startswith("isaff") for key in of_sites):
        return "PanelPRO"
    return "BayesMendel" if "gender" in keys and any(key.startswith("affected") for key in of_sites) else None
