"""Everyone's results as one HTML table. It is sent as markup, as Dash would take seconds over thousands of cells."""

from typing import NamedTuple

from markupsafe import Markup

from mpc_app.family.fields import age_text
from mpc_app.presenting import wording
from mpc_app.presenting.sentences import carrier_chance
from mpc_app.presenting.tables import risk_cells, verdicts
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.models.risks import DEFAULT_YEARS

_STATUS_ORDER = ("not met", "cannot tell", "met")
_HEADING = Markup('<th scope="col" data-column="{}"><button type="button">{}</button></th>')
_CELL = Markup(
    '<td data-column="{}" data-label="{}" data-order="{}" colspan="{}">{} <span class="interval">{}</span></td>'
)
_ROW = Markup(
    '<tr data-row="{row}"><th scope="row" data-column="id" data-order="{name}">'
    '<button type="button" data-do="show" data-who="{name}">{name}</button></th>{cells}</tr>'
)
_TABLE = Markup(
    '<table class="table"><caption class="visually-hidden">Results for everyone</caption>'
    "<thead><tr>{}</tr></thead><tbody>{}</tbody></table>"
)


class _Cell(NamedTuple):
    """`order` is what the column sorts by."""

    column: str
    order: float | None
    text: str
    span: int = 1


def _titles(counsel: FamilyCounsel) -> dict[str, str]:
    mark = "WHAT IF: " if counsel.what_if else ""
    titles = {"id": "Person", "age": "Age"}
    if counsel.what_if:
        titles["on-record"] = "Carrier, on the record"
    titles["carrier"] = f"{mark}Chance of being a carrier"
    titles |= {f"risk{years}": f"{mark}Next cancer within {wording.period(years)}" for years in DEFAULT_YEARS}
    return titles | {title: title for title in verdicts(counsel.people[0])}


def _risks(assessment: Assessment) -> list[_Cell]:
    if assessment.why_no_risk:
        return [_Cell("no-risk", None, assessment.why_no_risk, span=len(DEFAULT_YEARS))]
    texts = zip(assessment.risks, risk_cells(assessment), strict=True)
    return [_Cell(f"risk{risk.years}", (risk.up_to_max_age or risk).median, text) for risk, text in texts]


def _cells(assessment: Assessment, on_record: Assessment) -> list[_Cell]:
    cells = [_Cell("age", assessment.age, age_text(assessment.age))]
    if assessment.question.what_if:
        cells.append(_Cell("on-record", on_record.carrier_probability.median, carrier_chance(on_record)))
    cells.append(_Cell("carrier", assessment.carrier_probability.median, carrier_chance(assessment)))
    cells += _risks(assessment)
    for title, verdict in verdicts(assessment).items():
        cells.append(_Cell(title, _STATUS_ORDER.index(verdict.status), verdict.status.capitalize()))
    return cells


def _cell_html(cell: _Cell, titles: dict[str, str]) -> Markup:
    figure, bracket, interval = cell.text.partition("(") if cell.span == 1 else (cell.text, "", "")
    order = "" if cell.order is None else cell.order
    return _CELL.format(cell.column, titles.get(cell.column, ""), order, cell.span, figure.strip(), bracket + interval)


def results_html(counsel: FamilyCounsel, on_record: FamilyCounsel) -> str:
    """`Markup.format` escapes every name."""
    titles, rows = _titles(counsel), []
    for place, (assessment, recorded) in enumerate(zip(counsel.people, on_record.people, strict=True)):
        cells = Markup().join(_cell_html(cell, titles) for cell in _cells(assessment, recorded))
        rows.append(_ROW.format(row=place, name=assessment.person.id, cells=cells))
    headings = Markup().join(_HEADING.format(*column) for column in titles.items())
    return str(_TABLE.format(headings, Markup().join(rows)))
