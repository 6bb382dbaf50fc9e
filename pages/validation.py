"""How far a model's numbers can be trusted."""

from collections.abc import Callable
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import Input, Output, callback, html

from mpc_app import catalog
from mpc_app.analyses import ANALYSES
from mpc_app.analyses.validation_view import checks_view, external_validation_view, outside_view
from mpc_app.components.blocks import card, field, hint, notice, page_heading
from mpc_app.components.models import model_picker, model_warnings
from mpc_app.components.upload import CohortUpload, uploaded_cohort
from mpc_core.errors import MPCError
from mpc_core.validation.outside import COUNSELING_MODELS, check_model, first_cancer_panels

dash.register_page(__name__, path="/validation", title="Validation · MPC")

_MODEL, _OTHER = "validation-model", "validation-other"
_OTHER_ANALYSES = ("explore", "compare", "sensitivity", "study")
_MOST_SECONDS = 30
_upload = CohortUpload("validation")


def _place(name: str, *waiting: Any) -> html.Div:
    return html.Div(list(waiting), id=f"validation-{name}", className="fades-when-stale")


def layout(**_query: Any) -> html.Div:
    others = [{"value": key, "label": ANALYSES[key].title} for key in _OTHER_ANALYSES]
    chooser = field("Analysis", dbc.Select(id=_OTHER, options=others, placeholder="Choose one"))
    own_families = (
        "Before you adopt a model, see how it does on your own families. It is scored as it stands, with no refit. "
        "Mark each family's proband. The file and the result are not stored."
    )
    to_own_families = html.A("Try it on your own families", href="#validation-own")
    return html.Div(
        [
            page_heading("Validation", "How far a model's numbers can be trusted, and where they differ from others'."),
            card(None, html.Div(model_picker(_MODEL), className="model-picker"), hint(to_own_families)),
            _place("results", hint("Loading the results…")),
            card("Try it on your own families", html.P(own_families), _upload.card(None), id="validation-own"),
            html.Div(notice("Scoring the families…"), id="validation-scoring", hidden=True, role="status"),
            _place("uploaded"),
            card("For researchers: the paper's other analyses", html.Div(chooser, className="model-picker")),
            _place("other-result"),
        ]
    )


def _or_error(build: Callable[[], Any]) -> Any:
    try:
        return build()
    except MPCError as error:
        return notice(str(error), "error")


def _stored(name: str, key: str, if_absent: Any = None) -> html.Div:
    def view() -> Any:
        result = catalog.public_analysis(name, key)
        return if_absent if result is None else ANALYSES[key].view(result)

    return html.Div(_or_error(view), id=f"validation-stored-{key}")


@callback(Output("validation-results", "children"), Input(_MODEL, "value"))
def show_results(name: str) -> Any:
    def results() -> list[Any]:
        model = catalog.public_model(name)
        others = [catalog.public_model(other) for other in COUNSELING_MODELS if other != name]
        absent = notice("This model has not been cross-validated. An administrator can start that.", "warning")
        return [
            *model_warnings(model),
            _stored(name, "validation", card("Cross-validation", absent)),
            _stored(name, "external"),
            outside_view({"panels": first_cancer_panels(model), "simulated": model.info.simulated}),
            checks_view([dict(check_model(one)) for one in (model, *others)]),
        ]

    return _or_error(results)


@callback(
    Output("validation-uploaded", "children"),
    Input(_upload.result, "data"),
    Input(_MODEL, "value"),
    running=[(Output("validation-scoring", "hidden"), False, True)],
    prevent_initial_call=True,
)
def score_upload(data: dict[str, Any] | None, name: str) -> Any:
    def scored(data: dict[str, Any]) -> list[Any]:
        from mpc_core.validation.held_out import validate_externally
        from mpc_core.validation.scoring import scoring_seconds

        model, cohort = catalog.public_model(name), uploaded_cohort(data)
        if scoring_seconds(cohort, [model]) > _MOST_SECONDS:
            raise MPCError(
                "This cohort is too large to score while you wait. Run “mpc validate FILE --model NAME”, "
                "or start an external validation on the admin page."
            )
        return external_validation_view(validate_externally(model, cohort, cores=1))

    return data and _or_error(lambda: scored(data))


@callback(Output("validation-other-result", "children"), Input(_OTHER, "value"), Input(_MODEL, "value"))
def show_other(key: str | None, name: str) -> Any:
    def view(key: str) -> Any:
        result = catalog.public_analysis(name, key)
        # A real cohort's small counts could point to a person, so they stay behind the sign-in.
        if result is None or not result["simulated"]:
            return notice("This model has no public result of this analysis. An administrator can run and read it.")
        return ANALYSES[key].view(result)

    return _or_error(lambda: view(key)) if key in _OTHER_ANALYSES else None
