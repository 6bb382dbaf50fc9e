"""What the upload card shows: the report, the faults, and the step that settles columns and codes."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import disclosure, field, hint, notice
from mpc_core.cohort.meaning.codes import MEANINGS
from mpc_core.cohort.meaning.column_names import CANCER_COLUMN, CANCER_TABLE_COLUMNS, is_numbered
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.report import CohortError, ReadReport, counts_sentence, quoted, shortened

# A list's value is one of these, or a column's name after COLUMN.
UNANSWERED, NO_COLUMN, COLUMN = "?", "none", ":"
_LABELS = {
    "family": "Family",
    "id": "Person's ID",
    "father": "Father's ID",
    "mother": "Mother's ID",
    "sex": "Sex",
    "genotype": "TP53 result",
    "age": "Age at last contact or death",
    "vital": "Alive or dead",
    "proband": "Proband",
    "twin": "Identical twins' label",
    "death_age": "Age at death, if in a column of its own",
    "affected": "Had cancer (yes or no)",
    "time": "Age at cancer, or else at last contact",
}
_CANCER_TABLE_LABELS = ("family", "person's ID", "type", "age at diagnosis")
_COMMAND_LINE_ADVICE = re.compile(r" \(--(column|code|cancers) [^()]*\)")


def _lines(lines: Sequence[str], label: str) -> html.Ul:
    properties: dict[str, Any] = {"aria-label": label, "tabIndex": 0}  # a long list scrolls
    return html.Ul([html.Li(line) for line in lines], className="upload-list", **properties)


def report_view(name: str, cohort: Cohort) -> list[Any]:
    report = cohort.report
    simulated = " These families are simulated or invented." if cohort.simulated else ""
    parts = [notice(f"Read {name}: {counts_sentence(cohort.counts())}{simulated}", "success")]
    if report.warnings:
        parts.append(notice([html.Strong("Please check"), _lines(report.warnings, "Assumptions")], "warning"))
    return [*parts, disclosure("How the file was read", _lines(report.how_read(), "How the file was read"))]


def refusal_view(name: str, error: CohortError) -> html.Div:
    heading = f"{name} needs your answers below." if error.report.questions else f"{name} could not be used."
    problems = [_COMMAND_LINE_ADVICE.sub("", problem) for problem in error.problems]
    return notice([html.Strong(heading), _lines(problems, "Problems")], "error")


def choices_view(card_id: str, report: ReadReport, codes: Mapping[str, str]) -> list[Any]:
    """The open questions first, then every other choice as it stands."""
    pairs = max(
        [1, *(int(match[1]) for match in map(CANCER_COLUMN.fullmatch, [*report.columns, *report.questions]) if match)]
    )
    labels = _LABELS | {
        f"cancer{n}_{part}": f"Cancer {n}: {part}" for n in range(1, pairs + 2) for part in ("type", "age")
    }
    labels |= {ours: ours.replace("_", " ").capitalize() for ours in report.columns if is_numbered(ours)} | labels
    if report.cancer_headers:
        labels |= {
            ours: f"Table of cancers: {label}"
            for ours, label in zip(CANCER_TABLE_COLUMNS, _CANCER_TABLE_LABELS, strict=True)
        }
    lists = {ours: _column_list(card_id, ours, label, report) for ours, label in labels.items() if report.headers}
    asked = [lists.pop(question) for question in report.questions if question in lists]
    for code in dict.fromkeys([*(question for question in report.questions if ":" in question), *codes]):
        asked.append(_code_list(card_id, code, codes.get(code), report))
    others = html.Div(list(lists.values()), className="upload-choices")
    if not asked:
        return [hint("Say which column of the file holds each of these."), others]
    return [html.Div(asked, className="upload-choices"), disclosure("The other columns", others) if lists else None]


def _select(card_id: str, kind: str, name: str, options: Mapping[str, str], value: str) -> dbc.Select:
    listed = ({UNANSWERED: "Choose…"} if value == UNANSWERED else {}) | dict(options)
    items: list[Any] = [{"value": key, "label": label} for key, label in listed.items()]
    return dbc.Select(id={"type": f"{card_id}-{kind}", "name": name}, options=items, value=value, size="sm")


def _column_list(card_id: str, ours: str, label: str, report: ReadReport) -> html.Div:
    headers = report.cancer_headers if ours in CANCER_TABLE_COLUMNS else report.headers
    options = {NO_COLUMN: "Not in the file"} | {COLUMN + header: shortened(header) for header in headers}
    value = COLUMN + report.columns[ours] if ours in report.columns else NO_COLUMN
    is_open = ours in report.questions
    return field(label, _select(card_id, "column", ours, options, UNANSWERED if is_open else value))


def _code_list(card_id: str, code: str, meaning: str | None, report: ReadReport) -> html.Div:
    ours, _, value = code.partition(":")
    label = f"In {quoted(report.columns.get(ours, ours))}, {quoted(value)} means"
    options = {option: option.replace("noncarrier", "non-carrier") for option in MEANINGS.get(ours, ())}
    return field(label, _select(card_id, "code", code, options, meaning or UNANSWERED))
