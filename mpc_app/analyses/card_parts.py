"""What the views of all analyses share."""

from dash import html

from mpc_app.analyses.text_tables import SIMULATED
from mpc_app.components.blocks import notice, plain_table
from mpc_app.presenting.tables import Table
from mpc_core.validation.results import AnalysisResult

_STAND_IN = (
    "This is not a test of this model's own numbers. The real families behind them are not public, so the analysis was "
    "run on families that were simulated from the model. It tests the method and this software."
)


def titled(found: Table) -> html.Div:
    return html.Div([html.H3(found.title), plain_table(found)])


def cautions(result: AnalysisResult) -> list[html.Div]:
    """Whose results these are, and the analysis's warnings."""
    found = [SIMULATED] if result["simulated"] else []
    if result.get("stand_in"):
        found = [f"{SIMULATED}\n{_STAND_IN}"]
    return [notice(str(text), "warning") for text in [*found, *result["warnings"]]]
