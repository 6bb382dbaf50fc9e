"""Which column holds what: the user's choices first, then the usual names. What is left open becomes a question."""

import re
from collections.abc import Mapping

from mpc_core.cohort.files.table import Table
from mpc_core.cohort.meaning.codes import FLAGS, GENOTYPES, VITAL
from mpc_core.cohort.meaning.column_names import (
    CANCER_COLUMN,
    CANCER_TABLE_COLUMNS,
    PERSON_COLUMNS,
    RESEARCH_COLUMNS,
    is_numbered,
    name_key,
    usual_meaning,
)
from mpc_core.cohort.meaning.words import MISSING, is_code, word
from mpc_core.cohort.report import Findings, listed, quoted

Places = dict[str, int]
_ABOUT_GENES = re.compile(r"p53|geno|^gene(?!ra)|mutat|carrier|variant|test|result")
_ABOUT_CANCER = re.compile(r"cancer|tumou?r|diag|dx|onset|sarcoma|malignan|primary|^breast|brain|leuk|affect")
_NOT_A_VALUE = re.compile(r"note|comment|date|year|treat")
_IF_ABSENT = {
    "father": ("each person's father", "nobody has a known father"),
    "mother": ("each person's mother", "nobody has a known mother"),
    "sex": ("sex", "only parents have a known sex"),
    "age": ("the age at last contact or death", "nobody has a last age"),
    "genotype": ("TP53 test results", "everyone counts as untested"),
    "cancer1_age": ("cancers", "everyone counts as free of cancer"),
}


def labels(table: Table) -> list[str]:
    """A distinct name for each column, by which a user can choose it."""
    return [
        name if name and table.header.count(name) == 1 else f"{name} (column {place + 1})".strip()
        for place, name in enumerate(table.header)
    ]


def is_lfspro(table: Table) -> bool:
    return {"id", "fid", "mid", "gender"} <= set(map(name_key, table.header))


def person_columns(table: Table, chosen: Mapping[str, str], has_cancer_table: bool, findings: Findings) -> Places:
    for ours in chosen:
        if ours not in (*PERSON_COLUMNS, *RESEARCH_COLUMNS, *CANCER_TABLE_COLUMNS) and not is_numbered(ours):
            numbered = "cancer1_type, cancer1_age, cancer1_name, cancer1_treatment, mastectomy1_age, ..."
            known = ", ".join([*PERSON_COLUMNS, numbered, *RESEARCH_COLUMNS, *CANCER_TABLE_COLUMNS])
            findings.error(f"{quoted(ours)} is not one of our columns. In OURS=THEIRS, OURS is one of: {known}.")
        elif ours in CANCER_TABLE_COLUMNS and chosen[ours] and not has_cancer_table:
            findings.error(f"{ours} names a column of the table of cancers, but there is no such table.")
    own = {ours: theirs for ours, theirs in chosen.items() if ours not in CANCER_TABLE_COLUMNS}
    places = _assign(table, own, [_meaning(table, place) for place in range(len(table.header))], findings)
    for ours in [ours for ours in places if ours.endswith("_name")]:
        if (type_column := ours.replace("_name", "_type")) not in places:
            places[type_column] = places.pop(ours)
    dated = has_cancer_table or "time" in places or any(name.endswith("_age") for name in places)
    one_age = "age" in places and "age" not in chosen and name_key(table.header[places["age"]]) == "age"
    if "affected" in places and one_age and not dated:
        places["time"] = places.pop("age")
    _account_for_the_rest(table, places, chosen, has_cancer_table, findings)
    return places


def cancer_columns(table: Table, chosen: Mapping[str, str], people: Mapping[str, str], findings: Findings) -> Places:
    """`people` maps our names to the columns of the table of people, whose names for the IDs are likely here too."""
    names = {"family": "family", "id": "id", "cancer1_type": "type", "cancer1_age": "age", "age": "age"}
    names["cancer1_name"] = "type"
    by_key = {"type": "type", "site": "type"} | {
        name_key(people[ours]): ours for ours in ("family", "id") if ours in people
    }
    parts = [by_key.get(name_key(name)) or names.get(usual_meaning(name) or "") for name in table.header]
    own = {ours: theirs for ours, theirs in chosen.items() if ours in CANCER_TABLE_COLUMNS}
    places = _assign(table, own, [part and f"cancers_{part}" for part in parts], findings)
    unused = _unused(table, places)
    for ours, what in (
        ("cancers_id", "the person's ID"),
        ("cancers_age", "the age at diagnosis"),
        ("cancers_type", "the type"),
    ):
        if ours not in places and (ours == "cancers_id" or (unused and ours not in chosen)):
            _ask(findings, ours, f"The table of cancers has no column that is known to hold {what}.", labels(table))
    if unused:
        findings.codings.append(
            f"Columns of the table of cancers that were not read: {listed(list(map(quoted, unused)))}."
        )
    return places


def _values(table: Table, place: int) -> set[str]:
    return {word(text) for text in {row[place] for row in table.rows}} - MISSING


def _meaning(table: Table, place: int) -> str | None:
    key = name_key(table.header[place])
    if key in ("fid", "pid", "status", "cancer"):
        keys, others = set(map(name_key, table.header)), set(map(usual_meaning, table.header))
        if key == "fid":  # the father in LFSPRO, the family in PLINK
            return "father" if "mid" in keys and not {"iid", "pid"} & keys and "father" not in others else "family"
        if key == "pid":
            return "father" if "id" in others and "mid" in keys else "id"
        values = _values(table, place)
        is_flag = all(value in FLAGS or value == "u" or is_code(value) for value in values)
        if key == "cancer":
            return "affected" if values and is_flag else "cancer1_type"
        if values <= VITAL.keys() and not values <= {"a", "u"}:  # which may be affected and unaffected
            return "vital"
        if not is_flag:
            return "genotype" if values & {"carrier", "noncarrier", "non carrier"} else None
        has_history = "cancer" in keys or others & {"affected", "cancer1_type"}
        return "affected" if values and not has_history else None
    return usual_meaning(table.header[place])


def _assign(table: Table, chosen: Mapping[str, str], meanings: list[str | None], findings: Findings) -> Places:
    names = labels(table)
    places: Places = {}
    for ours, theirs in chosen.items():
        if not theirs:
            continue
        matches = [place for place, name in enumerate(names) if name == theirs]
        matches = matches or [place for place, name in enumerate(names) if word(name) == word(theirs)]
        if len(matches) != 1:
            _ask(findings, ours, f"There is no column {quoted(theirs)}.", names)
        elif matches[0] in places.values() and not {ours, *places} >= {"age", "time"}:
            _ask(findings, ours, f"The column {quoted(theirs)} is chosen twice.", names)
        else:
            places[ours] = matches[0]
    candidates: dict[str, list[int]] = {}
    for place, meaning in enumerate(meanings):
        if meaning and meaning not in chosen and place not in places.values():
            candidates.setdefault(meaning, []).append(place)
    for ours, found in candidates.items():
        if len(found) > 1:
            found = [place for place in found if any(row[place] for row in table.rows)] or found[:1]
        if any(row[place] != row[found[0]] for place in found[1:] for row in table.rows):
            _ask(findings, ours, f"Several columns could hold {ours}.", [names[place] for place in found])
        else:
            places[ours] = found[0]
    return places


def _ask(findings: Findings, ours: str, problem: str, candidates: list[str]) -> None:
    if ours not in findings.questions:
        among = f" Candidates: {listed(list(map(quoted, candidates)), 30)}." if candidates else ""
        none = "" if ours.endswith("id") else f", or --column {ours}= for none"
        findings.error(f"{problem}{among} Choose the column (--column {ours}=NAME{none}).", ours)


def _unused(table: Table, places: Places) -> dict[str, int]:
    """The columns that hold something and are not read, but for row names."""
    return {
        name: place
        for place, name in enumerate(labels(table))
        if place not in places.values() and (place or name_key(table.header[0]) not in ("", "unnamed0", "x", "index"))
        if any(row[place] for row in table.rows)
    }


def _account_for_the_rest(
    table: Table, places: Places, chosen: Mapping[str, str], has_cancer_table: bool, findings: Findings
) -> None:
    """A column that is absent while another is unexplained may be that one under a name that we do not know."""
    unused = _unused(table, places)
    suspects = [name for name in unused if not _NOT_A_VALUE.search(name_key(name))]
    unexplained = [name for name in suspects if not usual_meaning(table.header[unused[name]])]
    results = {key for key in GENOTYPES if len(key) > 5} - {"normal", "benign"}
    genetic = [
        name for name in suspects if _ABOUT_GENES.search(name_key(name)) or _values(table, unused[name]) & results
    ]
    if "id" not in places:
        _ask(
            findings,
            "id",
            "No column is known to hold each person's ID; the file needs a row of column names.",
            labels(table),
        )
    stands_for = {"age": ["time"], "cancer1_age": ["affected", *filter(CANCER_COLUMN.fullmatch, places)]}
    for ours, (what, consequence) in _IF_ABSENT.items():
        names = {ours, *stands_for.get(ours, ())}
        if names & places.keys() or (ours == "cancer1_age" and has_cancer_table):
            continue
        candidates = genetic if ours == "genotype" else unexplained
        if ours == "cancer1_age" and ours not in chosen and (candidates or is_lfspro(table)):
            among = f", among {listed(list(map(quoted, candidates)))}" if candidates else ""
            findings.error(
                "No cancers were found. If they are in a second table, as in LFSPRO, add that file (--cancers FILE). "
                f"If not, choose the column with the age at cancer{among}, or none if nobody had cancer "
                "(--column cancer1_age=NAME, or --column cancer1_age= for none).",
                ours,
            )
        elif candidates and ours not in chosen:
            _ask(findings, ours, f"No column is known to hold {what}.", candidates)
        else:
            findings.note(f"No column holds {what}, so {consequence}")
    if "time" in places and "affected" not in places:
        _ask(
            findings,
            "affected",
            f"{quoted(table.header[places['time']])} needs a column that says who had cancer.",
            suspects,
        )
    for name in suspects:
        if name in genetic or _ABOUT_CANCER.search(name_key(name)) or name_key(name) == "status":
            findings.note(
                "Not read, though it may hold cancers or test results; choose the column if it does", quoted(name)
            )
    if unused:
        findings.note(f"Columns that were not read: {listed(list(map(quoted, unused)))}")
