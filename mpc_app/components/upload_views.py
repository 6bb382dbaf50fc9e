"""What the upload card shows: the report, the faults, and the step that settles columns and codes."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import aria, bullets, disclosure, field, hint, menu_options, notice
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.report import Choice, CohortError, ReadReport, counts_sentence, quoted, shortened, without_options
from mpc_core.cohort.review import review_rows, warnings_beside_review
from mpc_core.io.answers import MEANINGS, SETTINGS, TODAY
from mpc_core.io.columns.names import CANCER_COLUMN, CANCER_TABLE_COLUMNS, TEST_TABLE_COLUMNS

# A list's value is one of these, or a column's name after COLUMN.
UNANSWERED, NO_COLUMN, COLUMN = "?", "none", ":"
_MOST_REVIEWED = 100
_LABELS = {
    "family": "Family",
    "id": "Person's ID",
    "father": "Father's ID",
    "mother": "Mother's ID",
    "sex": "Sex",
    "genotype": "TP53 result",
    "variant": "TP53 variant",
    "allele_fraction": "Allele fraction",
    "tissue": "Tissue tested",
    "age": "Age at last contact or death",
    "vital": "Alive or dead",
    "proband": "Proband",
    "twin": "Identical twins' label",
    "death_age": "Age at death, if in a column of its own",
    "affected": "Had cancer (yes or no)",
    "time": "Age at cancer, or else at last contact",
    "birth_date": "Date or year of birth",
    "death_date": "Date or year of death",
    "last_date": "Date of last contact",
    "relationship": "Relationship to the patient",
    "adopted": "Adopted",
}
_PARTS = {"id": "person's ID", "genotype": "TP53 result", "age": "age at diagnosis", "date": "date of diagnosis"}
_OPTIONS = {
    "noncarrier": "non-carrier",
    "in": "adopted in, by the parents given",
    "out": "adopted out: the parents given are the birth parents",
    "vus": "a variant of uncertain significance",
    "ignore": "nothing that matters here: read the record",
    "leave-out": "that the record must be left out",
    "day-first": "day first (31/12/1980)",
    "month-first": "month first (12/31/1980)",
    "decimal": "a decimal (32,5 is 32½)",
    "two-ages": "two cancers (at 32 and at 41)",
}


def _lines(lines: Sequence[str], label: str) -> html.Ul:
    """A long list scrolls, so the keyboard must reach it."""
    return bullets(map(without_options, lines), className="upload-list", tabIndex=0, **aria(label=label))


def report_view(name: str, cohort: Cohort) -> list[Any]:
    report = cohort.report
    simulated = " These families are simulated or invented." if cohort.simulated else ""
    parts: list[Any] = [notice(f"Read {name}: {counts_sentence(cohort.counts())}{simulated}", "success")]
    rows, doubts = review_rows(cohort), sum(len(person.doubts) for person in cohort.people())
    if warnings := report.warnings if doubts > _MOST_REVIEWED else warnings_beside_review(cohort):
        parts.append(notice([html.Strong("Please check"), _lines(warnings, "Assumptions")], "warning"))
    if rows:
        parts.insert(1 if doubts else len(parts), _review_view(rows, doubts))
    return [*parts, disclosure("How the file was read", _lines(report.how_read(), "How the file was read"))]


def _review_view(rows: Sequence[tuple[str, str, str]], doubts: int) -> html.Details:
    items = [
        html.Li(
            [html.Strong(who), f": {quoted(written)}" if written else "", html.Br(), understood],
            className="upload-doubt" if place < doubts else None,
        )
        for place, (who, written, understood) in enumerate(rows[:_MOST_REVIEWED])
    ]
    more = hint(f"There are {len(rows) - len(items):,} more.") if len(items) < len(rows) else None
    title = "What was written, and how it was understood" + f" ({doubts:,} to check)" * bool(doubts)
    review = html.Ul(items, className="upload-review", tabIndex=0, **aria(label=title))
    return html.Details([html.Summary(title), review, more], open=doubts > 0)


def refusal_view(name: str, error: CohortError) -> html.Div:
    heading = f"{name} needs your answers below." if error.report.questions else f"{name} could not be used."
    return notice([html.Strong(heading), _lines(error.problems, "Problems")], "error")


def choices_view(card_id: str, report: ReadReport, codes: Mapping[str, str]) -> list[Any]:
    """The open questions first, then every other choice as it stands."""
    labels = _column_labels(report)
    lists = {ours: _column_list(card_id, ours, label, report) for ours, label in labels.items() if report.headers}
    asked = [lists.pop(question) for question in report.questions if question in lists]
    for code in dict.fromkeys(
        [*(question for question in report.questions if ":" in question), *codes, *report.choices]
    ):
        asked.append(_code_list(card_id, code, codes.get(code), report))
    others = html.Div(list(lists.values()), className="upload-choices")
    if not asked:
        return [hint("Say which column of the file holds each of these."), others]
    return [html.Div(asked, className="upload-choices"), disclosure("The other columns", others) if lists else None]


def _column_labels(report: ReadReport) -> dict[str, str]:
    """The usual columns, room for one more cancer, and whatever else was read or is asked about."""
    in_play = [*report.columns, *(question for question in report.questions if ":" not in question)]
    pairs = max([1, *(int(match[1]) for match in map(CANCER_COLUMN.fullmatch, in_play) if match)])
    names = [*_LABELS, *(f"cancer{n}_{part}" for n in range(1, pairs + 2) for part in ("type", "age"))]
    names += CANCER_TABLE_COLUMNS[:4] if report.cancer_headers else ()
    names += TEST_TABLE_COLUMNS[:3] if report.test_headers else ()
    return {ours: _column_label(ours) for ours in (*names, *in_play)}


def _column_label(ours: str) -> str:
    table, _, part = ours.partition("_")
    if table in ("cancers", "tests"):
        return f"Table of {table}: {_PARTS.get(part, part)}"
    if numbered := re.fullmatch(r"(cancer|mastectomy)(\d+)", table):
        return f"{numbered[1].capitalize()} {numbered[2]}: {part}"
    return _LABELS.get(ours) or ours.replace("_", " ").capitalize()


def _select(card_id: str, kind: str, name: str, options: Mapping[str, str], value: str) -> dbc.Select:
    listed = ({UNANSWERED: "Choose…"} if value == UNANSWERED else {}) | dict(options)
    return dbc.Select(
        id={"type": f"{card_id}-{kind}", "name": name}, options=menu_options(listed), value=value, size="sm"
    )


def _column_list(card_id: str, ours: str, label: str, report: ReadReport) -> html.Div:
    headers = {"cancers": report.cancer_headers, "tests": report.test_headers}.get(
        ours.partition("_")[0], report.headers
    )
    options = {NO_COLUMN: "Not in the file"} | {COLUMN + header: shortened(header) for header in headers}
    value = COLUMN + report.columns[ours] if ours in report.columns else NO_COLUMN
    is_open = ours in report.questions
    return field(label, _select(card_id, "column", ours, options, UNANSWERED if is_open else value))


def _code_list(card_id: str, code: str, meaning: str | None, report: ReadReport) -> html.Div:
    kind, _, value = code.partition(":")
    heading = report.columns.get(kind) or report.columns.get(f"tests_{kind}")
    label = f"In {quoted(heading)}, {quoted(value)} means" if heading else f"{quoted(value)} means"
    choice = report.choices.get(code) or Choice(
        label, list(MEANINGS.get(kind) or SETTINGS.get(code) or [meaning or ""])
    )
    if code == TODAY:
        box = dbc.Input(id={"type": f"{card_id}-code", "name": code}, type="date", value=meaning, size="sm")
        return field(choice.label, box)
    options = {option: _OPTIONS.get(option) or option.replace("_", " ") for option in choice.options}
    return field(choice.label, _select(card_id, "code", code, options, meaning or UNANSWERED))
