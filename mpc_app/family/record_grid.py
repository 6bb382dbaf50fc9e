"""The record as a table that can be edited."""

from dash_ag_grid import AgGrid

from mpc_app.components.cancer_type import TREATMENT_LABELS
from mpc_app.family.fields import (
    BLANK,
    CHOICES,
    LAB_CHOICES,
    LAB_LABELS,
    LABELS,
    age_text,
    cancer_cells,
    lab_cells,
    mastectomy_cells,
)
from mpc_core.cohort.editing import People, record
from mpc_core.cohort.people import Person

Column = dict[str, object]
Row = dict[str, str]
# Up to this many, the table is as tall as its rows. Drawing more at once would slow every edit.
_ROWS_IN_VIEW = 150
_YES_NO = {"yes": "Yes", "no": "No"}


def record_grid() -> AgGrid:
    # Everything is drawn even while out of view, so that it can be searched, printed and read aloud.
    drawn = {"suppressColumnVirtualisation": True, "suppressContentVisibilityAuto": True, "animateRows": False}
    keys = {"enterNavigatesVerticallyAfterEdit": True, "stopEditingWhenCellsLoseFocus": True, "singleClickEdit": True}
    column = {"cellDataType": False, "suppressMovable": True, "flex": 1, "wrapHeaderText": True}
    return AgGrid(
        id="family-record",
        className="family-grid",
        defaultColDef={**column, "editable": True, "sortable": False},
        dashGridOptions={"rowHeight": 32, "headerHeight": 48, **drawn, **keys},
        getRowId="params.data.key",
    )


def grid_style(rows: int) -> dict[str, str]:
    return {"height": f"{68 + 32 * min(rows, _ROWS_IN_VIEW)}px"}


def _column(name: str, title: str, least_width: int, **more: object) -> Column:
    return {"field": name, "headerName": title, "minWidth": least_width, **more}


def _pick(labels: dict[str, str]) -> Column:
    """A list to choose from; the editor is in assets/43-family-table.js."""
    options = {"options": list(labels.items())}
    return {"cellEditor": {"function": "FamilyChoice"}, "cellEditorParams": options}


def _pick_label(labels: dict[str, str]) -> Column:
    return {**_pick(labels), "refData": labels}


def _cancer_slots(people: People) -> int:
    return max(2, 1 + max(len(person.cancers) for person in people))


def record_columns(people: People, with_treatment: bool) -> list[Column]:
    columns = [_column("id", LABELS["id"], 170, pinned="left", width=170), _column("age", LABELS["age"], 84)]
    columns += [_column(name, LABELS[name], 82, **_pick_label(CHOICES[name])) for name in ("sex", "vital")]
    columns.append(_column("genotype", LABELS["genotype"], 120, **_pick_label(CHOICES["genotype"])))
    columns.append(_column("variant", LAB_LABELS["variant"], 110))
    for number in range(1, _cancer_slots(people) + 1):
        columns.append(_column(f"type{number}", f"Cancer {number}", 180, cellEditor={"function": "FamilyCancerType"}))
        columns.append(_column(f"age{number}", "At age", 84))
        if with_treatment:
            columns.append(_column(f"treatment{number}", "Treatment", 116, **_pick_label(TREATMENT_LABELS)))
    columns += [_column("mastectomy1", "Mastectomy at age", 104), _column("mastectomy2", "Other breast at age", 96)]
    for role, other_sex in (("father", "female"), ("mother", "male")):
        names = ["", *(person.id for person in record(people) if person.sex != other_sex)]
        names += [getattr(person, role) or "" for person in people]
        columns.append(_column(role, LABELS[role], 108, **_pick({name: name or "—" for name in names})))
    for name in ("variant_class", "allele_fraction", "tissue", "test_age"):
        choices = _pick_label(LAB_CHOICES[name]) if name in LAB_CHOICES else {}
        columns.append(_column(name, LAB_LABELS[name], 140 if choices else 84, **choices))
    columns.append(_column("proband", LABELS["proband"], 84, **_pick_label(_YES_NO)))
    columns.append(_column("twin", LABELS["twin"], 90))
    return [*columns, _column("ancestry", LABELS["ancestry"], 130, **_pick_label(_YES_NO))]


def record_rows(people: People) -> list[Row]:
    """A row's key is the person's place in the record, which a change of name leaves alone."""
    slots, ancestry = _cancer_slots(people), "yes" if any(person.ancestry for person in people) else "no"

    def row(place: int, person: Person) -> Row:
        cells = {"key": str(place), "age": age_text(person.age)}
        cells |= {name: getattr(person, name) or "" for name in ("id", "father", "mother", "twin")}
        cells |= {name: getattr(person, name) or BLANK for name in ("sex", "vital")} | lab_cells(person)._asdict()
        for number, cancer in enumerate(cancer_cells(person, slots), 1):
            cells |= {f"type{number}": cancer.words, f"age{number}": cancer.age, f"treatment{number}": cancer.treatment}
        cells["mastectomy1"], cells["mastectomy2"] = mastectomy_cells(person)
        return cells | {"proband": "yes" if person.proband else "no", "ancestry": ancestry}

    return [row(*entry) for entry in enumerate(record(people))]
