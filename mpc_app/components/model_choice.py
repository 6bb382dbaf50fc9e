"""Choosing a model, and saying where its numbers come from."""

import dash_bootstrap_components as dbc
from dash import html

from mpc_app import catalog
from mpc_app.components.blocks import field, notice
from mpc_core.models.interface import Model
from mpc_core.models.loading import BUNDLED_NAMES, PAPERS_MODEL

_REGISTRIES = {"us": "US", "england": "England"}
_BUNDLED = {
    "by-type": "By cancer type",
    "by-type-1": "By cancer type, first edition",
    PAPERS_MODEL: "All cancers together (Shin 2018)",
}
_IN = "|"


def model_label(model: Model) -> str:
    if model.info.simulated:
        return f"{model.name} (simulated, not for counseling)"
    return _BUNDLED.get(model.name) or f"{model.name} ({'by cancer type' if model.types else 'all cancers together'})"


def _options(name: str, registries: bool) -> dict[str, str]:
    model = catalog.public_model(name)
    label, own = model_label(model), model.scope.population
    if not registries or own is None:
        return {name: label}
    others = {f"{name}{_IN}{key}": f"{label}, {place} rates" for key, place in _REGISTRIES.items() if key != own}
    return {name: f"{label}, {_REGISTRIES[own]} rates", **others}


def _is_a_demonstration(name: str) -> bool:
    return name in BUNDLED_NAMES and catalog.public_model(name).info.simulated


def model_picker(component_id: str, registries: bool = False, for_counseling: bool = False) -> html.Div:
    """With `registries`, a model that has one is listed under each, and `chosen_model` reads the value.

    A menu `for_counseling` leaves out the bundled simulated models, and keeps its choice while the tab is open.
    """
    opening = catalog.opening_name()
    names = [
        name for name in catalog.public_names() if name == opening or not (for_counseling and _is_a_demonstration(name))
    ]
    names.sort(key=lambda name: (name != opening, catalog.public_model(name).info.simulated))
    options = [{"value": value, "label": text} for name in names for value, text in _options(name, registries).items()]
    kept = {"persistence": True, "persistence_type": "session"} if for_counseling else {}
    return field("Model", dbc.Select(id=component_id, options=options, value=opening, **kept))


def chosen_model(value: str | None) -> Model:
    name, _, registry = str(value).rpartition(_IN)
    if name and registry in _REGISTRIES and value not in catalog.public_names():
        return catalog.public_model(name).in_population(registry)
    return catalog.public_model(value)


def model_warnings(model: Model) -> list[html.Div]:
    return [notice(warning, "warning") for warning in model.warnings]


def provenance_and_limits(model: Model) -> html.Div:
    return html.Div(
        [
            html.P([html.Strong(f"{model.description.edition} ({model.name}). "), model.info.provenance]),
            html.P([html.Strong("Limits. "), " ".join(model.limits)]),
        ],
        className="provenance",
    )
