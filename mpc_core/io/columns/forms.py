"""Forms that spread one thing over several columns, or keep relatives in rows of the patient's: each made plain."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from mpc_core.cohort.report import Findings, quoted
from mpc_core.io.answers import FLAGS
from mpc_core.io.columns.headings import unit_of
from mpc_core.io.columns.names import name_key, usual_meaning
from mpc_core.io.table import Table
from mpc_core.terms.patterns import pattern
from mpc_core.terms.words import spaced, word

_CHECKBOX = pattern(r"(?i)(.+?)(?: ?\(choice=(.+)\)|___(\w+))", "Cancer type (choice=Breast)")
_OF_CANCERS = pattern(
    r"(personal)?(which|(types?|sites?|history)of)?(cancer|tumou?r|diagnosis|dx)s?"
    r"(types?|sites?|diagnos[ei]s|history)?\d?",
    "cancertypes",
)
_OF_A_RELATIVE = pattern(r"(rel|relative'?s?|fam|fm|fhx?|family member'?s?) (?!id$)|rel(ative)? ", "rel age")
ONLY_ONE = pattern(r"self|mother|father|[mp]aternal grand(mother|father)", "maternal grandmother")
_UNIT_COLUMN = pattern(r"\bunits?\b", "age unit")


class Checkbox(NamedTuple):
    question: str
    choice: str

    @property
    def is_of_cancers(self) -> bool:
        return bool(_OF_CANCERS.fullmatch(name_key(self.question)))


def checkbox_in(header: str) -> Checkbox | None:
    """REDCap gives each box a column: "Cancer type (choice=Breast)", or cancer_type___breast in a raw export."""
    match = _CHECKBOX.fullmatch(unicodedata.normalize("NFKC", header[:300]))
    return Checkbox(match[1], match[2] or match[3].replace("_", " ")) if match else None


def with_boxes_joined(table: Table) -> Table:
    """The boxes of a question that we know become one column with the choices. Those of cancers count as sites."""
    groups: dict[str, dict[int, str]] = {}
    for place, box in enumerate(map(checkbox_in, table.header)):
        if box and not box.is_of_cancers and usual_meaning(box.question):
            groups.setdefault(box.question, {})[place] = box.choice
    if not groups:
        return table
    kept = [place for place in range(len(table.header)) if not any(place in boxes for boxes in groups.values())]

    def ticked(row: list[str], boxes: dict[int, str]) -> str:
        return "; ".join(choice for place, choice in boxes.items() if _is_ticked(row[place], choice))

    rows = [[*(row[place] for place in kept), *(ticked(row, boxes) for boxes in groups.values())] for row in table.rows]
    return replace(table, header=[*(table.header[place] for place in kept), *groups], rows=rows)


def _is_ticked(text: str, choice: str) -> bool:
    return text == choice or FLAGS.get(word(text)) == "yes"


def with_relatives_as_people(table: Table, findings: Findings) -> Table:
    """Where a REDCap form repeats for each relative, the record is the family and its other rows are the patient's."""
    keys, meanings = list(map(name_key, table.header)), list(map(usual_meaning, table.header))
    instance = next((place for place, key in enumerate(keys) if key.endswith("repeatinstance")), None)
    own_names = [_OF_A_RELATIVE.sub("", spaced(name), 1) if _is_of_relative(name) else name for name in table.header]
    relation = next((place for place, name in enumerate(own_names) if usual_meaning(name) == "relationship"), None)
    record = keys.index("recordid") if "recordid" in keys else 0
    if instance is None or relation is None or record in (instance, relation) or {"father", "mother"} & set(meanings):
        return table
    if not any(row[instance] and row[relation] for row in table.rows):
        return table
    findings.coding(
        "Each record is a family. Its rows that have a relationship are relatives, and the rest the patient."
    )
    columns: dict[str, list[int]] = {}  # the patient's "age" and the relative's "rel_age" are one column
    for place, name in enumerate(own_names):
        if place != record and meanings[place] != "family":
            columns.setdefault(usual_meaning(name) or f"column {place}", []).append(place)
    names = [*columns.pop("id", ()), *(place for place, name in enumerate(own_names) if name_key(name) == "name")]
    form = next((place for place, key in enumerate(keys) if key.endswith("repeatinstrument")), instance)
    of_relatives = {row[form] for row in table.rows if row[instance] and row[relation]}
    del columns["relationship"]
    rows, uses = [], Counter[tuple[str, str]]()
    for row in table.rows:
        name = relationship = "Patient"
        if row[instance] and row[form] in of_relatives:
            relationship = row[relation] or "Relative"
            uses[row[record], relationship] += 1
            count = uses[row[record], relationship]
            name = _first(row, names) or relationship + f" {count}" * (
                count > 1 and not ONLY_ONE.fullmatch(word(relationship))
            )
        rows.append([row[record], name, relationship, *(_first(row, places) for places in columns.values())])
    header = ["family", "id", own_names[relation], *(own_names[places[0]] for places in columns.values())]
    return replace(table, header=header, rows=rows)


def _first(row: list[str], places: list[int]) -> str:
    return next(filter(None, (row[place] for place in places)), "")


def _is_of_relative(name: str) -> bool:
    return bool(_OF_A_RELATIVE.match(spaced(name))) and not usual_meaning(name)


def apply_units(table: Table, places: Mapping[str, int], findings: Findings) -> set[int]:
    """Write in full each age that takes two columns: a number and its unit, or years and months.

    Returns the other columns that were used.
    """
    ages = {place for ours, place in places.items() if ours.endswith(("age", "time"))}
    used = set()
    for place, name in enumerate(table.header):
        beside = [other for other in (place - 1, place + 1) if other in ages]
        if place in places.values() or not beside:
            continue
        if _UNIT_COLUMN.search(spaced(name)):
            findings.coding(f"{quoted(name)} gives the unit of {quoted(table.header[beside[0]])}.")
            for row in table.rows:
                row[beside[0]] += f" {row[place]}" if row[beside[0]][-1:].isdecimal() and row[place] else ""
            used.add(place)
        elif unit_of(name) == "months":
            for years in (other for other in beside if usual_meaning(table.header[other]) == usual_meaning(name)):
                findings.coding(f"{quoted(name)} completes {quoted(table.header[years])}.")
                for row in table.rows:
                    row[years] = _with_months(row[years], row[place])
                used.add(place)
    return used


def _with_months(years: str, months: str) -> str:
    """Under 12, months are those beyond the years. Otherwise they are the same age again."""
    if not (months.isascii() and months.isdecimal() and len(months) < 5):
        return years
    if not years:
        return f"{months} months"
    return f"{years}y {months}m" if years.isdecimal() and 0 < int(months) < 12 else years
