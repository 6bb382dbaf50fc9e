"""The ways to begin other than typing: from counts, from a file, or from an example."""

from uuid import uuid4

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import card, choice, field, hint
from mpc_app.components.upload import CohortUpload
from mpc_app.family.controls import action_button, marked
from mpc_core.cohort.starters import COUNTED, EXAMPLES

upload = CohortUpload("family")


def _count(kind: str) -> html.Div:
    entry = dbc.Input(type="text", inputmode="numeric", placeholder="0", autocomplete="off")
    return html.Div(field(kind.capitalize(), entry), **marked(count=kind))


def start_view() -> html.Div:
    """With a new key each time, so that nothing of the last family is left in it."""
    counts = card(
        "Or start from counts of relatives",
        choice("The patient's sex at birth", "family-start-sex", {"female": "Female", "male": "Male"}, None),
        html.Div([_count(kind) for kind in COUNTED], className="family-counts"),
        hint("Parents and grandparents are added for you. Ages, cancers and more relatives come next."),
        html.Div(
            [
                action_button("Draw the family", "start", "counts"),
                action_button("Start with the patient alone", "start", "alone"),
            ],
            className="actions",
        ),
        id="family-counts",
    )
    examples = card(
        "Try an example",
        html.Div([action_button(title, "example", title) for title in EXAMPLES], className="actions"),
        hint("These families are invented, and are marked so on every result."),
        id="family-examples",
    )
    return html.Div([upload.card("Open a file"), examples, counts], key=uuid4().hex)
