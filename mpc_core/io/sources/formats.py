"""Recognises a file that is not a table, and reads it or says what it is."""

import io

from mpc_core.cohort.report import CohortError, listed, quoted
from mpc_core.io.sources import canrisk, fhir, gedcom, limits, pedigreejs, phenopackets
from mpc_core.io.sources.json_values import first_object, is_json, parse
from mpc_core.io.sources.roster import Roster
from mpc_core.io.statements import Records
from mpc_core.terms.patterns import pattern

_READABLE = "MPC reads tables (CSV or .xlsx), CanRisk, GEDCOM, and the JSON of pedigreejs, Phenopackets and FHIR."
_MARKUP = pattern(r"(?is)\s*<(?:\?xml|!doctype|!--|[a-z][\w:.-]*(?:\s[^<>]*)?(?:/>|>(?=.*</)))", "<tree/>")
_JSON_BELOW_REMARKS = pattern(r'(?:\s*+(?:```|//|#|/\*).*+\n)++[\s\[]*+\{\s*+"', '// exported\n{"id": 1}')
_YAML = pattern(
    r"""(?:(?:---|%YAML|#|["']?\w+["']?: |- \w+: ).*+\n|\n)*+(?:- )?["']?\w+["']?: *\n(?: +|- )["']?\w+["']?:\s"""
    r"|(?:---\n)?- \w+: .*\n  \w+:\s",
    "id: a\nsubject:\n  sex: FEMALE",
)
_KINDS_OF_MARKUP = {
    "urn:schemas-microsoft-com:office:spreadsheet": "an XML spreadsheet. Open it in Excel and save it as .xlsx.",
    "<html": "a web page (HTML). Copy its table into a spreadsheet, and save that as CSV or .xlsx.",
    "hl7.org/fhir": "FHIR in XML. Export it as FHIR JSON.",
    "<svg": f"a drawing (SVG), not the family's data. {_READABLE}",
    "": f"XML. {_READABLE}",
}
_START = 20_000


def read_other_format(text: str, roster: Roster) -> Records | None:
    """None for a text that may be a table."""
    start = text[:_START]
    if gedcom.is_gedcom(start):
        return roster.records(gedcom.read(text, roster))
    if is_json(text):
        return roster.records(_read_json(parse(text), roster))
    if _JSON_BELOW_REMARKS.match(start):
        raise CohortError(
            "This file is JSON below a comment or a ``` line. Keep only the JSON, from { or [ to its end."
        )
    if _YAML.match(start):
        raise CohortError(f"This file is YAML. Save it as JSON. {_READABLE}")
    if _MARKUP.match(start):
        kind = next(kind for sign, kind in _KINDS_OF_MARKUP.items() if sign in start.casefold())
        raise CohortError(f"This file is {kind}")
    if not canrisk.is_canrisk(start):
        return None
    limits.require_at_most(text.count("\n"), limits.MOST_LINES, "lines")
    limits.require_few_rows(
        sum(len(line) > 30 and line[0] != "#" for line in text.split("\n")) - limits.HEADER_WITHIN_ROWS
    )
    return canrisk.read(enumerate(io.StringIO(text), 1), roster)


def _read_json(document: object, roster: Roster) -> str:
    for reader in (fhir, phenopackets, pedigreejs):
        if reader.is_one(document):
            layout: str = reader.read(document, roster)
            return layout
    first = first_object(document)
    if {"individuals", "relationships"} <= first.keys():
        raise CohortError("This is a GA4GH Pedigree, which MPC does not read. Export it as a Phenopacket or as PED.")
    fields = f", with the fields {listed([quoted(name) for name in first], 6)}" if first else ""
    raise CohortError(f"This file is JSON of another kind{fields}. {_READABLE}")
