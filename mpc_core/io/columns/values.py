"""What each column holds, where its name alone does not say."""

from mpc_core.io.answers import FLAGS
from mpc_core.io.columns.cancers import with_cancer_columns
from mpc_core.io.columns.headings import has_any, spelled_values, unit_of, without_legend
from mpc_core.io.columns.names import name_key, usual_meaning
from mpc_core.io.table import Table
from mpc_core.terms.ages import without_death_mark
from mpc_core.terms.dates import written_date
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import GENOTYPES, is_another_test, names_other_gene, specimen_in
from mpc_core.terms.treatments import treatment_in
from mpc_core.terms.words import VITAL, has_digit, is_code, vocabulary, word

FRATERNAL = frozenset(vocabulary(fraternal="dz|fraternal|dizygotic|non-identical"))
SIDES = vocabulary(
    maternal="maternal|mat|m|mother|mother's|mother's side|mothers side|maternal side",
    paternal="paternal|pat|p|father|father's|father's side|fathers side|paternal side",
)
_SOUTH_BRAZIL = {"south brazil", "southern brazil", "south brazilian", "southern brazilian", "sul do brasil"}
_MOST_SAMPLED = 200
_IDS_IF_NO_OTHER = ("recordid", "upn", "globalid", "mrn", "name", "fullname", "patientname", "firstname")
_HARMLESS_BESIDE_A_RESULT = pattern(
    r"\b(t?p53|lfs|li|fraumeni|syndrome|germ ?line|blood|saliva|gene|genetic|genotype|variant|test(ed|ing)?|results?|"
    r"status|if|any|known|done|available|optional|or|and|for|of|in|is|the|y|n|yes|no|not?|non|true|false|na|blank|empty|"
    r"leave|unknown|family|familial|text|code|likely|wild|type)\b",
    "if known",
)
_IN_BRACKETS = pattern(r"[(\[]([^)\]]*)", "(blood)")
_WORD = pattern(r"\w+", "blood")
_LAST_CONTACT = pattern(r"last(contact|seen|visit|followup|fu)", "lastseen")
_ZYGOSITY = pattern(r"(twins?)?zygosity|twins?type", "twintype")
_NAMES_A_VARIANT = pattern(r"(tp53|p53)?(variant|mutation)", "tp53variant")


def meanings_of(table: Table) -> list[str | None]:
    usual, keys = list(map(usual_meaning, table.header)), list(map(name_key, table.header))
    all_usual, all_keys = set(usual), set(keys)
    meanings = [_by_values(table, place, ours, all_keys, all_usual) for place, ours in enumerate(usual)]
    meanings = with_cancer_columns(table, meanings)
    _tell_variant_from_result(table, keys, meanings)
    for place, key in enumerate(keys):
        meanings[place] = meanings[place] or _unnamed(table, place, key, meanings)
        if meanings[place] is None or (meanings[place] == "genotype" and meanings.count("genotype") > 1):
            meanings[place] = _qualifier(table, place, key, meanings) or meanings[place]
    if "id" not in meanings and (id_key := next((key for key in _IDS_IF_NO_OTHER if key in keys), None)):
        meanings[keys.index(id_key)] = "id"
    return meanings


def _tell_variant_from_result(table: Table, keys: list[str], meanings: list[str | None]) -> None:
    """Beside another column of results, "Variant" names the variant. Alone, it is the result."""
    for place, key in enumerate(keys):
        if meanings[place] == "genotype" and meanings.count("genotype") > 1 and _NAMES_A_VARIANT.fullmatch(key):
            values = [value for value in spelled_values(table, place) if GENOTYPES.get(value) != "noncarrier"]
            if not any(value in GENOTYPES or value in FLAGS for value in values):
                meanings[place] = "variant"


def _unnamed(table: Table, place: int, key: str, meanings: list[str | None]) -> str | None:
    """Columns whose names could be about something else, but whose values are not."""
    if _LAST_CONTACT.fullmatch(key) and "last_date" not in meanings:
        return "last_date" if (values := table.values(place)) and all(map(written_date, values)) else None
    if has_any(key, "zygosity allelicstate") and "mosaic" in table.values(place) and "mosaic" not in meanings:
        return "mosaic"
    if _ZYGOSITY.fullmatch(key) and "twin" in meanings:
        return "zygosity" if table.values(place) & FRATERNAL else None
    return None


def _qualifier(table: Table, place: int, key: str, meanings: list[str | None]) -> str | None:
    """A column that says what a result is of, under whatever name."""
    if not has_any(key, "gene test variant mutat panel assay sample source origin material syndrome"):
        return None
    values = sorted(table.values(place))[:_MOST_SAMPLED]
    if "genotype" not in meanings or is_another_test(table.header[place]):
        return None
    names_genes = any(map(names_other_gene, values)) or ("gene" in key and "tp53" in values)
    if names_genes and "gene" not in meanings and not key.startswith(("other", "family", "familial")):
        return "gene"
    return "specimen" if "specimen" not in meanings and "tumour" in map(specimen_in, values) else None


def _by_values(table: Table, place: int, ours: str | None, keys: set[str], others: set[str | None]) -> str | None:
    """Some headings mean one thing or another by what stands under and beside them."""
    header = table.header[place]
    key = name_key(header)
    if key == "fid":  # the father in LFSPRO, the family in PLINK
        return "father" if "mid" in keys and not {"iid", "pid"} & keys and "father" not in others else "family"
    if key == "pid":
        return "father" if "id" in others and "mid" in keys else "id"
    if key == "status" or (key == "cancer" and ours == "cancer1_type"):
        ours = _status_or_cancer(
            key, spelled_values(table, place), bool("cancer" in keys or others & {"affected", "cancer1_type"})
        )
    if ours == "genotype":
        return "genotype" if _is_about_tp53(header) else None
    if ours == "vital" and key in ("died", "death", "deceased") and (values := table.values(place)):
        if all(written_date(value) for value in values):
            return "death_date"
        return "death_age" if all(is_code(value) for value in values) and values - {"0", "1", "2", "9"} else ours
    if ours and ours.endswith("treatment") and not key.startswith("cancer"):
        is_ours = "cancer2_type" not in others or has_digit(key)
        return ours if is_ours and all(map(treatment_in, spelled_values(table, place))) else None
    if ours == "variant_class" and not spelled_values(table, place).isdisjoint({*GENOTYPES, *"345"}):
        return "classification"
    if ours == "ancestry":  # any other ancestry changes no risk
        return ours if header == ours or any(map(is_south_brazil, table.values(place))) else None
    if ours == "side":
        return ours if spelled_values(table, place) & SIDES.keys() else None
    return None if ours == "time" and unit_of(header) and "age" not in key else ours


def is_south_brazil(text: str) -> bool:
    return word(text) in _SOUTH_BRAZIL


def _status_or_cancer(key: str, values: set[str], has_history: bool) -> str | None:
    is_flag = all(value in FLAGS or value == "u" or is_code(value) for value in values)
    if key == "cancer":
        return "affected" if values and is_flag else "cancer1_type"
    if all(value in VITAL or without_death_mark(value)[1] for value in values) and not values <= {"a", "u"}:
        return "vital"  # A and U alone may be affected and unaffected
    if not is_flag:
        return "genotype" if values & {"carrier", "noncarrier", "non carrier"} else None
    return "affected" if values and not has_history else None


def _is_about_tp53(header: str) -> bool:
    """A remark in brackets may name another gene, a panel or a specimen, so only known remarks pass."""
    remarks = " ".join(_IN_BRACKETS.findall(without_legend(header)))
    rest = _HARMLESS_BESIDE_A_RESULT.sub(" ", word(remarks))
    return all(one in GENOTYPES or one.isdecimal() for one in _WORD.findall(rest))
