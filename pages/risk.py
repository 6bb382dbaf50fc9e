"""The risk page: one person, without a pedigree."""

from typing import Any

import dash
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, dcc, no_update

from mpc_app import costly
from mpc_app.components.blocks import hint, notice
from mpc_app.components.curve_views import curves_view
from mpc_app.components.model_choice import chosen_model, model_warnings
from mpc_app.presenting.curves import Curves, curves_csv, from_today, penetrance
from mpc_app.presenting.papers_figure import papers_model
from mpc_app.presenting.typed import typed_number
from mpc_app.report import PAPERS, report_pdf
from mpc_app.risk import crowd
from mpc_app.risk.answer import period_choices
from mpc_app.risk.cards import page_layout
from mpc_app.risk.entry import USUAL_BY_AGE, Form, read_entry
from mpc_app.risk.person_form import cancer_id
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.errors import MPCError
from mpc_core.models.profile import age_problem

dash.register_page(__name__, path="/", title="Risk · MPC")


def _ids(*names: str) -> dict[str, Any]:
    return {name: f"risk-{name.replace('_', '-')}" for name in names}


_PERSON = {
    **_ids("sex", "genotype", "prior", "percent", "age", "mastectomy", "mastectomy_first", "mastectomy_second"),
    **{f"cancer_{part}s": cancer_id(part, ALL) for part in ("type", "age", "treatment")},
}
_FORM = _PERSON | _ids("by_age", "model", "period", "seer", "what_if_age", "guideline")
_LIFETIME = _ids("model", "penetrance_model", "seer", "first_age")
_PARTS = _ids("result", "types", "curve", "what_if", "surveillance", "surveillance_heading", "limits")
_SHOWN_WITH = {
    "types": "risk-period-field",
    "curve": "risk-types-card",
    "what_if": "risk-what-if-card",
    "surveillance": "risk-surveillance-card",
}
_MESSAGES = {
    "age": "risk-age-error",
    "by_age": "risk-by-age-error",
    "carrier_prior": "risk-percent-error",
    "mastectomy_ages.0": "risk-mastectomy-first-error",
    "mastectomy_ages.1": "risk-mastectomy-second-error",
    "mastectomy_age": "risk-what-if-age-error",
}
_BUTTONS = ("risk-pdf", "risk-curve-csv", "risk-first-csv", "risk-second-csv")


def _values(kind: Any, fields: dict[str, Any]) -> dict[str, Any]:
    return {name: kind(component, "value") for name, component in fields.items()}


def layout(**_query: Any) -> Any:
    return page_layout(PAPERS)


clientside_callback(
    ClientsideFunction("risk", "shownFields"),
    Output("risk-prior-field", "hidden"),
    Output("risk-percent-field", "hidden"),
    Output("risk-mastectomy-field", "hidden"),
    Output("risk-mastectomy-ages", "hidden"),
    Output("risk-mastectomy-second-field", "hidden"),
    [Input(_PERSON[name], "value") for name in ("genotype", "prior", "sex", "mastectomy")],
)
clientside_callback(
    ClientsideFunction("risk", "cancerRows"),
    Output("risk-cancers", "children"),
    Input("risk-add-cancer", "n_clicks"),
    Input(cancer_id("remove", ALL), "n_clicks"),
    State("risk-cancers", "children"),
    State("risk-cancer-row", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("risk", "edited"),
    Output("risk-example", "hidden"),
    list(_values(Input, _PERSON).values()),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("risk", "awaiting"),
    Output("risk-outputs", "className", allow_duplicate=True),
    list(_values(Input, _FORM).values()),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("risk", "firstCancerAge"),
    Output("risk-first-age", "value"),
    Input(cancer_id("age", ALL), "value"),
    prevent_initial_call=True,
)


@callback(
    output={
        "parts": {name: Output(component, "children") for name, component in _PARTS.items()},
        "hidden": {name: Output(component, "hidden") for name, component in _SHOWN_WITH.items()},
        "messages": {name: Output(component, "children") for name, component in _MESSAGES.items()},
        "cancer_messages": Output(cancer_id("error", ALL), "children"),
        "cancer_notes": Output(cancer_id("note", ALL), "children"),
        "treatment": Output("risk-cancers", "className"),
        "periods": Output("risk-period", "options"),
        "no_report": Output("risk-pdf", "disabled"),
        "state": Output("risk-outputs", "className"),
    },
    inputs={"form": _values(Input, _FORM)},
)
def show_risk(form: Form) -> dict[str, Any]:
    shown = crowd.ANSWERS.to(form)
    periods = period_choices(shown.longest_by_age or USUAL_BY_AGE)
    return {
        "parts": {name: getattr(shown, name) for name in _PARTS},
        "hidden": {name: not getattr(shown, name) for name in _SHOWN_WITH},
        "messages": {name: shown.problems.get(name) for name in _MESSAGES},
        "cancer_messages": [
            " ".join(text for place, text in shown.problems.items() if place.startswith(f"cancers.{index}.")) or None
            for index in range(len(shown.type_notes))
        ],
        "cancer_notes": shown.type_notes,
        "treatment": "with-treatment" if shown.asks_treatment else "",
        "periods": [{"value": value, "label": label} for value, label in periods.items()],
        "no_report": not shown.can_report,
        "state": "",
    }


def _lifetime_curves(asked: Form, second: bool) -> Curves:
    model = papers_model() if asked["penetrance_model"] == "paper" else chosen_model(asked["model"])
    if not second:
        return penetrance(model, None, bool(asked["seer"]))
    if model.treatments:
        raise MPCError("In this model it depends on the first cancer's treatment, so enter that cancer in the form.")
    if problem := age_problem(age := typed_number(asked["first_age"])):
        raise MPCError(problem)
    return penetrance(model, age)


def _lifetime_view(asked: Form, second: bool) -> list[Any]:
    try:
        curves = _lifetime_curves(asked, second)
    except MPCError as error:
        return [notice(f"There is no curve. {error}")]
    return [*curves_view(curves), *model_warnings(curves.model), hint(curves.model.info.provenance)]


@callback(
    output=[Output("risk-first", "children"), Output("risk-second", "children")],
    inputs={"opened": Input("risk-penetrance", "n_clicks"), "asked": _values(Input, _LIFETIME)},
    prevent_initial_call=True,
)
def show_lifetime_curves(opened: int | None, asked: Form) -> Any:
    return [_lifetime_view(asked, second) for second in (False, True)] if opened else no_update


def _assessed(form: Form) -> Assessment:
    model = chosen_model(form["model"])
    if (profile := read_entry(form, bool(model.treatments)).profile) is None:
        raise MPCError("Complete or correct the marked field first.")
    return assess(model, profile)


def _file(button: str, form: Form, asked: Form, paper: str) -> Any:
    if button == "risk-pdf":
        with costly.turn() as progress:
            report = report_pdf(_assessed(form), guideline=form["guideline"], paper=paper, progress=progress)
        return dcc.send_bytes(report, "mpc-report.pdf", "application/pdf")
    if button == "risk-curve-csv":
        name, curves = "risk-from-today", from_today(_assessed(form), bool(form["seer"]))
    else:
        second = button == "risk-second-csv"
        name, curves = "second-cancer" if second else "first-cancer", _lifetime_curves(asked, second)
    if curves is None:
        raise MPCError("There is no number for this person.")
    return dcc.send_bytes(curves_csv(curves), f"mpc-{name}.csv", "text/csv")


@callback(
    output=[Output("risk-download", "data"), Output("risk-download-error", "children")],
    inputs={"_clicks": [Input(name, "n_clicks") for name in _BUTTONS]},
    state={
        "form": _values(State, _FORM),
        "asked": _values(State, _LIFETIME),
        "paper": State("risk-paper", "value"),
    },
    prevent_initial_call=True,
)
def download(_clicks: list[int], form: Form, asked: Form, paper: str) -> Any:
    try:
        return _file(str(ctx.triggered_id), form, asked, paper), None
    except MPCError as error:
        return no_update, f"Nothing was downloaded. {error}"
