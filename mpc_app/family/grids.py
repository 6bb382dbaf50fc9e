"""The page's two tables: the record, which can be edited, and the results, which can be sorted."""

from typing import Any

from dash_ag_grid import AgGrid

from mpc_app.family.fields import BLANK, CANCER_TYPES, CHOICES, LABELS, age_text, cancer_cells
from mpc_app.presenting import wording
from mpc_app.presenting.sentences import carrier_chance
from mpc_app.presenting.tables import risk_cells
from mpc_core.cohort.editing import People, record
from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.models.interface import Model
from mpc_core.models.risks import DEFAULT_YEARS

Json = dict[str, Any]
_ROWS_IN_VIEW = 16
_CRITERIA = {"classic": "Classic", "chompret": "Chompret"}
_STATUS_ORDER = ("not met", "cannot tell", "met")


def _grid(component_id: str, column: Json, options: Json, **properties: Any) -> AgGrid:
    # Everything is drawn even while out of view, so that it can be searched, printed and read aloud.
    drawn = {"suppressColumnVirtualisation": True, "suppressContentVisibilityAuto": True, "animateRows": False}
    return AgGrid(
        id=component_id,
        className="family-grid",
        defaultColDef={"cellDataType": False, "suppressMovable": True, "flex": 1, "wrapHeaderText": True, **column},
        dashGridOptions={"rowHeight": 32, "headerHeight": 48, **drawn, **options},
        **properties,
    )


def record_grid() -> AgGrid:
    keys = {"enterNavigatesVerticallyAfterEdit": True, "stopEditingWhenCellsLoseFocus": True, "singleClickEdit": True}
    return _grid("family-record", {"editable": True, "sortable": False}, keys, getRowId="params.data.key")


def results_grid() -> AgGrid:
    """With no `getRowId`, new rows replace the old whole. Otherwise a cell keeps its text while its number stays."""
    sorting = {"sortingOrder": ["desc", "asc", None], "unSortIcon": True}
    return _grid("family-results", sorting, {"suppressScrollOnNewData": True})


def grid_style(rows: int) -> Json:
    return {"height": f"{68 + 32 * min(rows, _ROWS_IN_VIEW)}px"}


def _column(name: str, title: str, least_width: int, **more: Any) -> Json:
    return {"field": name, "headerName": title, "minWidth": least_width, **more}


def _pick(labels: dict[str, str]) -> Json:
    """A list to choose from; the editor is in assets/43-family-table.js."""
    options = {"options": list(labels.items())}
    return {"cellEditor": {"function": "FamilyChoice"}, "cellEditorParams": options}


def _pick_label(labels: dict[str, str]) -> Json:
    return {**_pick(labels), "refData": labels}


def _cancer_slots(people: People) -> int:
    return max(2, 1 + max(len(person.cancers) for person in people))


def record_columns(people: People) -> list[Json]:
    columns = [_column("id", LABELS["id"], 130, pinned="left", width=130), _column("age", LABELS["age"], 52)]
    columns += [_column(name, LABELS[name], 82, **_pick_label(CHOICES[name])) for name in ("sex", "vital", "genotype")]
    for number in range(1, _cancer_slots(people) + 1):
        columns.append(_column(f"type{number}", f"Cancer {number}", 140, **_pick_label(CANCER_TYPES)))
        columns.append(_column(f"age{number}", "At age", 52))
    for role, other_sex in (("father", "female"), ("mother", "male")):
        names = ["", *(person.id for person in record(people) if person.sex != other_sex)]
        names += [getattr(person, role) or "" for person in people]
        columns.append(_column(role, LABELS[role], 108, **_pick({name: name or "—" for name in names})))
    proband = _column("proband", LABELS["proband"], 76, **_pick_label({"yes": "Yes", "no": "No"}))
    return [*columns, proband, _column("twin", LABELS["twin"], 86)]


def record_rows(people: People) -> list[Json]:
    """A row's key is the person's place in the record, which a change of name leaves alone."""
    slots = _cancer_slots(people)

    def row(place: int, person: Person) -> Json:
        cells: Json = {"key": str(place), "age": age_text(person.age)}
        cells |= {name: getattr(person, name) or "" for name in ("id", "father", "mother", "twin")}
        cells |= {name: getattr(person, name) or BLANK for name in CHOICES}
        for number, (kind, age) in enumerate(cancer_cells(person, slots), 1):
            cells |= {f"type{number}": kind, f"age{number}": age}
        return cells | {"proband": "yes" if person.proband else "no"}

    return [row(*entry) for entry in enumerate(record(people))]


def _sorted_by_number(name: str, title: str, width: int, **more: Any) -> Json:
    """A column that sorts by the cell `name` and shows the cell `name_text`."""
    text = {"function": f"params.data.{name}_text"}
    return _column(name, title, width, valueFormatter=text, tooltipField=f"{name}_text", **more)


def results_columns(what_if: bool) -> list[Json]:
    mark = "WHAT IF: " if what_if else ""
    look = {"cellClass": "family-supposed" if what_if else "", "flex": 2}
    risks = [
        _sorted_by_number(f"risk{years}", f"{mark}Next cancer within {wording.period(years)}", 178, **look)
        for years in DEFAULT_YEARS
    ]
    risks[0]["colSpan"] = {"function": f"params.data.no_risk ? {len(risks)} : 1"}
    return [
        _column("id", "Person", 140, pinned="left", width=140, sortingOrder=["asc", "desc", None]),
        _sorted_by_number("age", "Age", 76),
        *([_sorted_by_number("on_record", "Carrier, on the record", 175, flex=2)] if what_if else []),
        _sorted_by_number("carrier", f"{mark}Chance of being a carrier", 175, **look),
        *risks,
        *(_sorted_by_number(name, title, 108) for name, title in _CRITERIA.items() if not what_if),
    ]


def results_rows(counsel: FamilyCounsel, on_record: FamilyCounsel, model: Model) -> list[Json]:
    def row(result: Assessment, recorded: Assessment) -> Json:
        name, age, reason = result.person.id, last_age(result.person), result.why_no_risk
        pairs: dict[str, tuple[float | None, str]] = {
            "age": (age, age_text(age)),
            "carrier": (result.carrier_probability.median, carrier_chance(result)),
            "on_record": (recorded.carrier_probability.median, carrier_chance(recorded)),
        }
        pairs |= {f"risk{years}": (None, reason or "") for years in DEFAULT_YEARS}
        pairs |= {
            f"risk{risk.years}": (risk.median, reason or cell)
            for risk, cell in zip(result.risks, risk_cells(result), strict=True)
        }
        for criterion in _CRITERIA:
            status = getattr(result.criteria, criterion).status
            pairs[criterion] = (_STATUS_ORDER.index(status), status.capitalize())
        cells: Json = {"id": name, "no_risk": bool(reason)}
        for column, (number, text) in pairs.items():
            cells |= {column: number, f"{column}_text": text}
        return cells

    return [row(*pair) for pair in zip(counsel.people, on_record.people, strict=True)]
