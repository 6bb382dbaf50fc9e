"""The usual names of each column."""

import re
from collections.abc import Sequence

from mpc_core.cohort.meaning.words import folded

PERSON_COLUMNS = ("family", "id", "father", "mother", "sex", "genotype", "age", "vital", "proband", "twin")
RESEARCH_COLUMNS = ("affected", "time", "death_age")
CANCER_TABLE_COLUMNS = ("cancers_family", "cancers_id", "cancers_type", "cancers_age")
CANCER_COLUMN = re.compile(r"cancer([1-9]\d?)_(type|age|name|treatment)")
MASTECTOMY_COLUMN = re.compile(r"mastectomy[1-9]_age")
PARTNER_COLUMN = re.compile(r"childless_partner([2-9]|[1-9]\d{1,2})?")

_ID = "(id|no|num|number|code)"
_PATTERNS = {
    "family": rf"(family|fam|pedigree|ped|kindred){_ID}?|familyname",
    "id": rf"id|iid|(ind|indiv|individual|person|subject|patient|member|participant){_ID}?|(sample|study)id",
    "father": rf"(father|fathers|fath|dad|sire){_ID}?|(pat|paternal|fa)id|pat|paternal|idfather",
    "mother": rf"(mother|mothers|moth|mom|mum|dam){_ID}?|(mat|maternal|mo|m)id|mat|maternal|idmother",
    "sex": r"sex|gender|(birth|biological)sex|sex(assigned)?atbirth|(is)?(male|female)",
    "genotype": r"(tp53|p53)?(genotype|geno|carrier|mutation|mut|gene|genetic|germline|variant|genetictest|test)?"
    r"(status|result|results)?(?<!^status)|mgene",
    "age": r"age|(current|curr|cur|last|censor|censoring|followup|fu|lastcontact|attained)age"
    r"|age(at)?(now|current|last|lastcontact|lastseen|(last)?(followup|fu)|censoring)(ordeath)?"
    r"|(current)?ageor(ageat)?death",
    "vital": r"vital(status)?|(life|living)status|(is)?(dead|deceased|death|died|alive|living)",
    "proband": r"(is)?(proband|index)(case|patient|flag|status)?(?<!^index)",
    "twin": r"(mz|identical|monozygotic)?twins?(id|label|group)?|mz",
    "affected": r"(is)?(affected|affection|aff)(status)?|(cancer|disease)status|event|pheno(type)?"
    r"|(has|had|any)cancer",
    "time": r"time|endage|ageend|exitage|eventage|ageatevent|survtime",
    "death_age": r"age(at|of)?death|deathage",
    "simulated": r"simulated",
}
_NAMES = re.compile("|".join(f"(?P<{ours}>{pattern})" for ours, pattern in _PATTERNS.items()))
_ORDINALS = {"first": "1", "1st": "1", "second": "2", "2nd": "2", "third": "3", "3rd": "3", "fourth": "4", "4th": "4"}
_TUMOUR = "(primary)?(cancer|tumou?r|diagnosis|diag|dx|onset|primary|malignancy|ca)"
_NUMBERED = {
    "cancer{}_age": re.compile(
        rf"({_TUMOUR}){{1,2}}age|age(at|of)?({_TUMOUR}){{1,2}}|{_TUMOUR}age(at|of)?{_TUMOUR}|aoo"
    ),
    "cancer{}_type": re.compile(rf"(?!onset$){_TUMOUR}(type|site)?|(type|site)of{_TUMOUR}"),
    "cancer{}_name": re.compile(rf"{_TUMOUR}name"),
    "cancer{}_treatment": re.compile(rf"{_TUMOUR}treatment"),
    "mastectomy{}_age": re.compile(r"mastectomyage|age(at|of)?mastectomy"),
    "childless_partner{}": re.compile(r"childlesspartner"),
}
_DATA = re.compile(r"-?\d+([.,]\d+)?|f|m|yes|no")


def name_key(header: str) -> str:
    """Letters and digits only, without a remark in brackets unless that gives another unit than years."""
    name = folded(header[:200])
    if not re.search(r"month|week|day|\bmo", name.partition("(")[2] + name.partition("[")[2]):
        name = re.sub(r"[(\[]\D*[)\]]|[(\[].*=.*[)\]]", "", name)
    return re.sub(r"(?<=.)(in)?(years|yrs)$", "", re.sub(r"[\W_]+", "", name))


def usual_meaning(header: str) -> str | None:
    """Our name for the column, if its own is a usual one."""
    key = name_key(header)
    if key and (match := _NAMES.fullmatch(key)):
        return match.lastgroup
    key = re.sub("|".join(_ORDINALS), lambda ordinal: _ORDINALS[ordinal[0]], key)
    numbers, letters = re.findall(r"\d+", key), re.sub(r"\d+", "", key)
    number = numbers[0].lstrip("0") if numbers else "1"
    ours = next((name.format(number) for name, pattern in _NUMBERED.items() if pattern.fullmatch(letters)), "")
    ours = "childless_partner" if ours == "childless_partner1" else ours
    return ours if len(numbers) < 2 and is_numbered(ours) else None


def is_numbered(ours: str) -> bool:
    """Whether it is one of our columns that come in any number."""
    return any(pattern.fullmatch(ours) for pattern in (CANCER_COLUMN, MASTECTOMY_COLUMN, PARTNER_COLUMN))


def header_score(cells: Sequence[str]) -> int:
    """How many columns a row names. A row with values in it names none, even if its people are called Father."""
    names = [cell.strip(' "') for cell in cells if 0 < len(cell) < 200]
    if sum(bool(_DATA.fullmatch(name.casefold())) or name.casefold() in ("female", "male") for name in names) > 1:
        return 0
    return len({usual_meaning(name) for name in names} - {None})


def kind_of_table(header: Sequence[str]) -> str | None:
    """Whether the columns are those of "people", of "cancers", or of neither."""
    meanings = set(map(usual_meaning, header))
    if len(meanings & {"id", "father", "mother", "sex"}) > 1:
        return "people"
    is_cancers = "id" in meanings and meanings & {"cancer1_type", "cancer1_name", "cancer1_age"}
    about_people = meanings & {"vital", "proband", "genotype", "affected"} or {"age", "cancer1_age"} <= meanings
    return "cancers" if is_cancers and not about_people else None


def is_only_cancers(header: Sequence[str]) -> bool:
    """Whether it is surely a table of cancers, and not one of people under names that we do not know."""
    meanings = {usual_meaning(name) for name in header if name} - {"family", "simulated"}
    return meanings == {"id", "cancer1_type", "cancer1_age"}
