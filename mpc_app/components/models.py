"""Choosing a model, and saying where its numbers come from."""

import dash_bootstrap_components as dbc
from dash import html

from mpc_app import catalog
from mpc_app.components.blocks import field, notice
from mpc_core.models.interface import Model


def model_label(model: Model) -> str:
    return f"{model.name} (simulated, not for counseling)" if model.info.simulated else model.name


def model_picker(component_id: str) -> html.Div:
    options = [{"value": name, "label": model_label(catalog.public_model(name))} for name in catalog.public_names()]
    return field("Model", dbc.Select(id=component_id, options=options, value=catalog.opening_name()))


def model_warnings(model: Model) -> list[html.Div]:
    return [notice(warning, "warning") for warning in model.warnings]


def provenance_and_limits(model: Model) -> html.Div:
    return html.Div(
        [
            html.P([html.Strong(f"Model “{model.name}”. "), model.info.provenance]),
            html.P([html.Strong("Limits. "), " ".join(model.limits)]),
        ],
        className="provenance",
    )
