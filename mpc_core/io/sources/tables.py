"""Finds the table of people, and those of cancers and of test results if there are any, in up to three files."""

from itertools import chain

from mpc_core.cohort.report import CohortError, Findings, listed, quoted
from mpc_core.io.columns.names import is_only_cancers, kind_of_table
from mpc_core.io.sources.decoding import Source, decode, load
from mpc_core.io.sources.delimited import read_delimited
from mpc_core.io.sources.workbook import is_workbook, read_workbook
from mpc_core.io.table import Table
from mpc_core.terms.results import is_another_test

Found = tuple[Table, Findings]
Content = str | list[Found]  # a text, or a workbook's sheets
HELP_SHEET = "How to fill in"  # of our template


def content_of(source: Source, findings: Findings) -> Content:
    data = load(source)
    return read_workbook(data, findings) if is_workbook(data) else decode(data, findings)


def tables_in(content: Content, further: dict[str, Source], findings: Findings) -> dict[str, Table]:
    """The table of "people", and those of "cancers" and of "tests" if this file or the `further` ones have them."""
    files = [_tables(content), *(_further(source, kind) for kind, source in further.items())]
    chosen = _choose(files, list(further), findings)
    if "cancers" in chosen and not chosen["cancers"].rows:
        findings.note("The table of cancers has no rows")
    if not chosen["people"].rows:
        findings.error("The file has no people. It needs a row of column names, then a row for each person.")
    findings.stop_on_errors()
    return chosen


def _further(source: Source, kind: str) -> list[Found]:
    own = Findings()
    try:
        found = _tables(content_of(source, own))
    except CohortError as error:
        raise CohortError(*(f"In the table of {kind}: {problem}" for problem in error.problems)) from error
    found[0][1].absorb(own, "")
    return found


def _choose(files: list[list[Found]], given_as: list[str], findings: Findings) -> dict[str, Table]:
    """The table of each kind. Files are known by their columns, and only failing that by the order they came in."""
    chosen: dict[str, Found] = {}

    def unused(found: list[Found]) -> list[Found]:
        return [entry for entry in found if not any(entry is other for other in chosen.values())]

    first, people = files[0][0], next(filter(None, (_only(found, "people") for found in files)), None)
    if people or not given_as or kind_of_table(first[0].header) != "cancers":
        chosen["people"] = people or first
    if not given_as and is_only_cancers(chosen["people"][0].header):
        raise CohortError("This is a table of cancers. Give the table of people first, and this as the second file.")
    for kind in ("cancers", "tests"):
        if entry := next(filter(None, (_only(unused(found), kind) for found in reversed(files))), None):
            chosen[kind] = entry
    for found, given in zip(files, ["people", *given_as], strict=True):
        if len(unused(found)) == len(found):
            open_kinds = [kind for kind in ("people", given, *given_as) if kind not in chosen]
            if not open_kinds:
                raise CohortError("Two of the files hold the same kind of table. Put their rows in one file.")
            chosen[open_kinds[0]] = found[0]
    if "people" not in chosen:
        raise CohortError("These are tables of cancers and of tests. Give the table of people too.")
    for entry in chain(*files):
        if role := next((role for role, other in chosen.items() if other is entry), None):
            findings.absorb(entry[1], "" if role == "people" else f"In the table of {role}: ")
        elif entry[0].sheet != HELP_SHEET:
            findings.note("Sheets that were not read", quoted(entry[0].sheet))
    return {kind: table for kind, (table, _) in chosen.items()}


def _tables(content: Content) -> list[Found]:
    if isinstance(content, str):
        own = Findings()
        table = read_delimited(content, own)
        content = [(table, own)] if table else []
    if not content:
        raise CohortError("The file is empty. It needs a row of column names, then a row for each person.")
    return content


def _only(found: list[Found], kind: str) -> Found | None:
    matching = [entry for entry in found if kind_of_table(entry[0].header) == kind]
    matching = [entry for entry in matching if kind != "tests" or not is_another_test(entry[0].sheet)]
    matching = [entry for entry in matching if entry[0].rows] or matching[:1]
    if len(matching) > 1:
        sheets = listed([quoted(table.sheet) for table, _ in matching])
        raise CohortError(f"Several sheets hold {kind}: {sheets}. Put them on one sheet, or hide all but one.")
    return matching[0] if matching else None
