"""How far a model's numbers can be trusted: one screen, and the evidence on request."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, html

from mpc_app import catalog, costly
from mpc_app.analyses import ANALYSES
from mpc_app.analyses.checks_view import assumptions_view, checks_picture, checks_view, curves_view
from mpc_app.analyses.own_families import score_upload
from mpc_app.analyses.trust import ON_FAMILIES, real_families_view, trust_summary
from mpc_app.analyses.validation_view import validation_view
from mpc_app.components.blocks import button, card, field, hint, menu_options, notice, page_heading, switch
from mpc_app.components.model_choice import model_label, model_picker
from mpc_app.components.upload import CohortUpload, Json
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.validation.assumptions import vary_assumptions
from mpc_core.validation.outside import COUNSELING_MODELS, check_model, first_cancer_panels
from mpc_core.validation.real_families import stored_real_families

dash.register_page(__name__, path="/validation", title="Validation · MPC")

_MODEL, _SECTION, _OTHER = "validation-model", "validation-section", "validation-other"
_AGAINST, _ALONE = "validation-against", "|alone"
_SECTIONS = {
    "patients": "Published figures",
    "real": "Real families",
    "curves": "Risk curves",
    "assumptions": "Assumptions",
    "families": "Tests on families",
    "own": "Try your own families",
    "paper": "Analyses of Shin 2018",
}
_OTHER_ANALYSES = ("explore", "compare", "sensitivity", "study")
_upload = CohortUpload("validation")
_checked = lru_cache(maxsize=16)(check_model)
_varied = lru_cache(maxsize=16)(vary_assumptions)


def _place(name: str, *waiting: Any) -> html.Div:
    return html.Div(list(waiting), id=f"validation-{name}", className="fades-when-stale")


def _own_families() -> list[Any]:
    invitation = (
        "Before you adopt a model, see how it does on your own families. It is scored as it stands, with no refit. "
        "Mark each family's proband. The file and the result are not stored."
    )
    against = field(
        "Head to head with",
        dbc.Select(id=_AGAINST, options=[], value=_ALONE),
        "A second model can be scored on the same people.",
    )
    return [
        card("Try your own families", html.P(invitation), html.Div(against, className="against"), _upload.card(None)),
        html.Div(notice("Scoring the families…"), id="validation-scoring", hidden=True, role="status"),
        _place("uploaded"),
        html.Div(button("Try again", "validation-again", primary=True), id="validation-busy", hidden=True),
    ]


def _papers_analyses() -> list[Any]:
    options = [{"value": key, "label": ANALYSES[key].title} for key in _OTHER_ANALYSES]
    chooser = field("Analysis", dbc.Select(id=_OTHER, options=options, placeholder="Choose one"))
    return [
        card("For researchers: the other analyses of Shin 2018", html.Div(chooser, className="model-picker")),
        _place("other-result"),
    ]


def layout(**_query: Any) -> html.Div:
    return html.Div(
        [
            page_heading("Validation", "See how far a model's numbers can be trusted."),
            card(
                None,
                html.Div(model_picker(_MODEL), className="model-picker"),
                _place("summary", hint("Checking the model…")),
                id="validation-opening",
            ),
            card("Against published figures from real patients", _place("checks")),
            card(
                "More evidence",
                hint("Choose a topic to see it below."),
                switch("Show the evidence", _SECTION, _SECTIONS, "", look="tabs"),
                id="validation-more",
            ),
            _place("evidence"),
            html.Div(_own_families(), id="validation-own", hidden=True),
            html.Div(_papers_analyses(), id="validation-paper", hidden=True),
        ]
    )


def _or_error(build: Callable[[], Any]) -> Any:
    try:
        return build()
    except costly.Busy as busy:
        return notice(busy.description, "warning")
    except MPCError as error:
        return notice(str(error), "error")


def _with_the_bundled(model: Model) -> list[Model]:
    return [model, *(catalog.public_model(name) for name in COUNSELING_MODELS if name != model.name)]


@callback(Output("validation-summary", "children"), Input(_MODEL, "value"))
def summarise(name: str) -> Any:
    return _or_error(lambda: trust_summary(catalog.public_model(name)))


@callback(Output("validation-checks", "children"), Input(_MODEL, "value"))
def draw_checks(name: str) -> Any:
    return _or_error(lambda: checks_picture(_checked(catalog.public_model(name))["checks"]))


def _stored(model: Model, key: str) -> html.Div:
    def view() -> Any:
        result = catalog.public_analysis(model.name, key)
        return result and ANALYSES[key].view(result)

    return html.Div(_or_error(view), id=f"validation-stored-{key}")


def _on_families(model: Model) -> Any:
    stored = [_stored(model, key) for key in ON_FAMILIES]
    if any(part.children for part in stored):
        return stored
    if model.info.cohort is None:
        absent = "This model was fitted to published tables and to no family, so it cannot be cross-validated."
    else:
        absent = "This model has not been cross-validated. An administrator can start that."
    return card("Tests on families", notice(f"{absent} “{_SECTIONS['own']}” scores it on a file of yours."))


def _evidence(model: Model, section: str | None) -> Any:
    match section:
        case "patients":
            return checks_view({one: _checked(one) for one in _with_the_bundled(model)})
        case "real":
            return real_families_view(stored_real_families())
        case "curves":
            return curves_view(first_cancer_panels(model), model.info.simulated)
        case "assumptions":
            with costly.turn():
                return assumptions_view({one: _varied(one) for one in _with_the_bundled(model)})
        case "families":
            return _on_families(model)
    return None


@callback(Output("validation-evidence", "children"), Input(_MODEL, "value"), Input(_SECTION, "value"))
def show_evidence(name: str, section: str | None) -> Any:
    return section and _or_error(lambda: _evidence(catalog.public_model(name), section))


@callback(Output("validation-own", "hidden"), Output("validation-paper", "hidden"), Input(_SECTION, "value"))
def show_controls(section: str | None) -> tuple[bool, bool]:
    """These two stay in the page, so that a file and its result outlast a look at another section."""
    return section != "own", section != "paper"


@callback(Output(_AGAINST, "options"), Output(_AGAINST, "value"), Input(_MODEL, "value"), State(_AGAINST, "value"))
def offer_rivals(name: str, chosen: str | None) -> tuple[list[dict[str, str]], str]:
    others = {other: model_label(catalog.public_model(other)) for other in catalog.public_names() if other != name}
    options = menu_options({_ALONE: "No other model", **others})
    return options, chosen if chosen and chosen in others else _ALONE


@callback(
    Output("validation-uploaded", "children"),
    Output("validation-busy", "hidden"),
    Input(_upload.result, "data"),
    Input(_MODEL, "value"),
    Input(_AGAINST, "value"),
    Input("validation-again", "n_clicks"),
    running=[(Output("validation-scoring", "hidden"), False, True)],
    prevent_initial_call=True,
)
def show_scores(data: Json | None, name: str, rival: str, _clicks: int | None) -> tuple[Any, bool]:
    if not data:
        return None, True
    try:
        against = None if rival == _ALONE else catalog.public_model(rival)
        return validation_view(score_upload(data, catalog.public_model(name), against)), True
    except costly.Busy as busy:
        return notice(busy.description, "error"), False
    except MPCError as error:
        return notice(str(error), "error"), True


@callback(Output("validation-other-result", "children"), Input(_OTHER, "value"), Input(_MODEL, "value"))
def show_other(key: str | None, name: str) -> Any:
    def view(key: str) -> Any:
        result = catalog.public_analysis(name, key)
        # A real cohort's small counts could point to a person, so they stay behind the sign-in.
        if result is None or not result["simulated"]:
            return notice(
                "This model has no public result of this analysis. The model of Shin 2018 has one, and an "
                "administrator can run it for a model that was fitted to families."
            )
        return ANALYSES[key].view(result)

    return _or_error(lambda: view(key)) if key in _OTHER_ANALYSES else None
