"""The one way in for family and cohort files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import repeat

from mpc_core.cohort.checks import check_family
from mpc_core.cohort.files.decoding import Source
from mpc_core.cohort.files.tables import Tables, open_tables
from mpc_core.cohort.meaning import codes as coded
from mpc_core.cohort.meaning import identifiers
from mpc_core.cohort.meaning.care import read_mastectomies
from mpc_core.cohort.meaning.cells import Cells
from mpc_core.cohort.meaning.column_names import name_key
from mpc_core.cohort.meaning.columns import cancer_columns, is_lfspro, labels, person_columns
from mpc_core.cohort.meaning.histories import read_histories
from mpc_core.cohort.meaning.partners import read_couples
from mpc_core.cohort.people import Cohort, Family, Person
from mpc_core.cohort.placeholders import joining, with_placeholders
from mpc_core.cohort.report import CohortError, Findings, ReadReport, quoted
from mpc_core.cohort.template import EXAMPLE


def read_cohort(
    source: Source,
    *,
    cancers: Source | None = None,
    columns: Mapping[str, str] | None = None,
    codes: Mapping[str, str] | None = None,
    de_novo_rate: float | None = None,
) -> Cohort:
    """Read a path or bytes in any layout. The cohort's `report` says how it was understood and what was assumed.

    `cancers` is the second table of a layout with two. `columns` maps our names to the file's, as in
    {"age": "LastSeen"}; an empty name says that there is none. `codes` says what values mean, as in {"sex:1": "male"}.
    Raises `CohortError` with every fault.
    """
    findings, stated = Findings(), coded.stated_codes(codes or {})
    tables = open_tables(source, cancers, findings)
    if not tables.people.rows:
        findings.error("The file has no people. It needs a row of column names, then a row for each person.")
    findings.stop_on_errors()
    chosen = {ours.strip().casefold(): theirs.strip() for ours, theirs in (columns or {}).items()}
    people, second, report = _with_columns(tables, chosen, findings)
    try:
        findings.stop_on_errors()
        families = _families(people, second, stated, de_novo_rate)
    except CohortError as error:
        raise CohortError(*error.problems, report=replace(report, questions=findings.questions)) from None
    if any(family.id == EXAMPLE.id for family in families):
        findings.note(
            f"The family “{EXAMPLE.id}” comes from the template. Remove its rows, or rename it if it is yours"
        )
    named = {assumption: names for assumption, names in findings.notes.items() if names}
    report = replace(report, codings=findings.codings, warnings=findings.warnings(), named=named)
    report = replace(report, file_notes=findings.file_notes)
    return Cohort(families, coded.says_yes(people, "simulated"), report)


def choices_from(texts: Iterable[str]) -> dict[str, str]:
    """The `columns` or `codes` of `read_cohort`, from texts such as "age=LastSeen" or "sex:1=male"."""
    choices: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise CohortError(f"{quoted(text)} lacks “=”. Write a column as age=LastSeen, and a code as sex:1=male.")
        if choices.setdefault(name, value) != value:
            raise CohortError(f"{quoted(name)} is given twice. Keep one.")
    return choices


def _with_columns(
    tables: Tables, chosen: Mapping[str, str], findings: Findings
) -> tuple[Cells, Cells | None, ReadReport]:
    table, second = tables.people, None
    if tables.places:
        if chosen:
            raise CohortError(f"The columns of a {tables.layout} file are fixed. Leave out --column.")
        columns = {ours: table.header[place] for ours, place in tables.places.items() if not ours.endswith("_type")}
        return Cells(table, tables.places, findings), None, ReadReport(tables.layout, columns)
    places, headers = person_columns(table, chosen, tables.cancers is not None, findings), labels(table)
    columns = {ours: headers[place] for ours, place in sorted(places.items(), key=lambda item: item[1])}
    is_ours = all(name_key(ours) == name_key(theirs) for ours, theirs in columns.items()) and "affected" not in columns
    layout = "LFSPRO" if is_lfspro(table) else "MPC" if is_ours else "research table"
    cancer_headers = []
    if tables.cancers:
        cancer_places, cancer_headers = (
            cancer_columns(tables.cancers, chosen, columns, findings),
            labels(tables.cancers),
        )
        second = Cells(tables.cancers, cancer_places, findings, "Table of cancers, row")
        columns |= {ours: cancer_headers[place] for ours, place in cancer_places.items()}
        layout += ", with a table of cancers"
    findings.codings += [f"Read the sheet {quoted(one.sheet)}." for one in (table, tables.cancers) if one and one.sheet]
    report = ReadReport(layout, columns, headers=headers, cancer_headers=cancer_headers)
    return Cells(table, places, findings), second, report


def _families(
    cells: Cells, second: Cells | None, stated: coded.Codes, de_novo_rate: float | None
) -> tuple[Family, ...]:
    cells.ids = identifiers.read_ids(cells, "id")
    named = identifiers.read_families(cells)
    cells.families = identifiers.joined_families(cells, named) if named else [identifiers.ONLY_FAMILY] * len(cells.ids)
    members = defaultdict(list)
    for row, (family, name) in enumerate(zip(cells.families, cells.ids, strict=True)):
        if family and name:
            members[family].append(row)
    cells.several_families = len(members) > 1
    people = _people(cells, second, members, stated)
    families = []
    for name, rows in members.items():

        def place(index: int, ours: str, rows: list[int] = rows) -> str:
            return cells.place(rows[index], ours)

        relatives = [people[row] for row in rows]
        check_family(relatives, cells.findings, place, de_novo_rate, cells.of_family(rows[0]))
        relatives += joining(relatives, read_couples(cells, rows, relatives))
        families.append(Family(name, tuple(with_placeholders(relatives))))
    cells.findings.stop_on_errors()
    return tuple(families)


def _people(cells: Cells, second: Cells | None, members: Mapping[str, list[int]], stated: coded.Codes) -> list[Person]:
    fathers, mothers = identifiers.read_parents(cells, members.values())

    def rows_of(parents: list[str | None]) -> list[int]:
        wanted = set(zip(cells.families, parents, strict=True))
        return [row for row, person in enumerate(zip(cells.families, cells.ids, strict=True)) if person in wanted]

    sexes = coded.read_sexes(cells, stated, rows_of(fathers), rows_of(mothers), is_lfspro(cells.table))
    genotypes = coded.read_genotypes(cells, stated)
    ages, vital, cancers = read_histories(cells, second, members, stated)
    probands = coded.read_probands(cells, stated)
    twins, histories = identifiers.read_twins(cells), (tuple(cancers.get(row, ())) for row in range(len(ages)))
    columns = (cells.ids, fathers, mothers, sexes, genotypes, ages, vital, probands, twins, histories)
    return list(map(Person, *columns, repeat(False), read_mastectomies(cells)))
