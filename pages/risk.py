"""The risk page: one person, without a pedigree."""

from typing import Any

import dash
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, dcc, no_update

from mpc_app import catalog
from mpc_app.components.blocks import hint, notice
from mpc_app.components.models import provenance_and_limits
from mpc_app.risk import curves
from mpc_app.risk.answer import answer
from mpc_app.risk.entry import read_entry, typed_number
from mpc_app.risk.layout import MOST_CANCERS, cancer_id, page_layout
from mpc_core.errors import MPCError
from mpc_core.models.profile import age_problem

dash.register_page(__name__, path="/", title="Risk · MPC")

_PERSON: dict[str, Any] = {
    **{name: f"risk-{name}" for name in ("sex", "genotype", "prior", "percent", "age", "cancers")},
    "cancer_ages": cancer_id("age", ALL),
}
_FORM = {**_PERSON, "by_age": "risk-by-age", "model": "risk-model", "seer": "risk-seer"}
_MESSAGES = {"age": "risk-age-error", "carrier_prior": "risk-percent-error", "by_age": "risk-by-age-error"}
_BUTTONS = ("risk-pdf", "risk-curve-csv", "risk-first-csv", "risk-second-csv")


def layout(**_query: Any) -> Any:
    return page_layout()


clientside_callback(
    ClientsideFunction("risk", "shownFields"),
    Output("risk-prior-field", "hidden"),
    Output("risk-percent-field", "hidden"),
    Output(cancer_id("field", ALL), "hidden"),
    [Input(_PERSON[name], "value") for name in ("genotype", "prior", "cancers")],
    State(cancer_id("age", ALL), "value"),
)
clientside_callback(
    ClientsideFunction("risk", "edited"),
    Output("risk-example", "hidden"),
    [Input(component, "value") for component in _PERSON.values()],
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("risk", "awaiting"),
    Output("risk-outputs", "className", allow_duplicate=True),
    [Input(component, "value") for component in _FORM.values()],
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("risk", "firstCancerAge"),
    Output("risk-first-age", "value"),
    Input("risk-cancers", "value"),
    Input(cancer_id("age", ALL), "value"),
    prevent_initial_call=True,
)


@callback(
    output={
        "result": Output("risk-result", "children"),
        "curve": Output("risk-curve", "children"),
        "provenance": Output("risk-provenance", "children"),
        "state": Output("risk-outputs", "className"),
        "no_report": Output("risk-pdf", "disabled"),
        "no_curve": Output("risk-curve-csv", "disabled"),
        "messages": {name: Output(component, "children") for name, component in _MESSAGES.items()},
        "cancer_messages": Output(cancer_id("error", ALL), "children"),
    },
    inputs={"form": {name: Input(component, "value") for name, component in _FORM.items()}},
)
def show_risk(form: dict[str, Any]) -> dict[str, Any]:
    profile, by_age, problems = read_entry(form)
    shown = {
        "result": notice("No result yet: complete or correct the marked field.", "warning"),
        "curve": hint("No curve to show."),
        "provenance": None,
        "state": "",
        "no_report": True,
        "no_curve": True,
        "messages": {name: problems.get(name) for name in _MESSAGES},
        "cancer_messages": [problems.get(f"cancer_ages.{index}") for index in range(MOST_CANCERS)],
    }
    try:
        model = catalog.public_model(form["model"])
    except MPCError as error:
        return shown | {"result": notice(f"{error} Reload the page.", "error")}
    shown["provenance"] = provenance_and_limits(model)
    if profile:
        shown |= {"result": answer(model, profile, by_age), "no_report": False}
        if not model.why_no_risk(profile.person):
            shown |= {"curve": curves.curves_view(curves.from_today(model, profile, form["seer"])), "no_curve": False}
    return shown


@callback(Output("risk-first", "children"), Input("risk-model", "value"), Input("risk-seer", "value"))
def show_first_cancer(model_name: str, seer: bool) -> Any:
    try:
        return curves.curves_view(curves.penetrance(catalog.public_model(model_name), None, bool(seer)))
    except MPCError as error:
        return notice(str(error))


@callback(
    Output("risk-second", "children"),
    Output("risk-first-age-error", "children"),
    Output("risk-second-csv", "disabled"),
    Input("risk-model", "value"),
    Input("risk-first-age", "value"),
)
def show_second_cancer(model_name: str, typed_age: str) -> tuple[Any, str | None, bool]:
    if problem := age_problem(age := typed_number(typed_age)):
        return hint("No curve to show."), problem, True
    try:
        return curves.curves_view(curves.penetrance(catalog.public_model(model_name), age)), None, False
    except MPCError as error:
        return notice(f"There is no curve. {error}"), None, True


@callback(
    output=Output("risk-download", "data"),
    inputs={"_clicks": [Input(name, "n_clicks") for name in _BUTTONS]},
    state={
        "form": {name: State(component, "value") for name, component in _FORM.items()},
        "first_age": State("risk-first-age", "value"),
    },
    prevent_initial_call=True,
)
def download(_clicks: list[int], form: dict[str, Any], first_age: str) -> Any:
    from mpc_app.report import report_pdf
    from mpc_core.counseling.assessment import assess

    profile, age, seer = read_entry(form).profile, typed_number(first_age), bool(form["seer"])
    try:
        model = catalog.public_model(form["model"])
        match ctx.triggered_id:
            case "risk-pdf" if profile:
                return dcc.send_bytes(report_pdf(assess(model, profile)), "mpc-report.pdf", "application/pdf")
            case "risk-curve-csv" if profile:
                name, chosen = "risk-from-today", curves.from_today(model, profile, seer)
            case "risk-first-csv":
                name, chosen = "first-cancer", curves.penetrance(model, None, seer)
            case "risk-second-csv" if not age_problem(age):
                name, chosen = "second-cancer", curves.penetrance(model, age)
            case _:
                return no_update
    except MPCError:  # the page already says why there is nothing to download
        return no_update
    return dcc.send_bytes(curves.curves_csv(chosen), f"mpc-{name}.csv", "text/csv")
