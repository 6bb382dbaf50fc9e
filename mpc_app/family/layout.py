"""The page's fixed frame. The scripts in assets/4*-family-*.js fill it with the server's answers."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import card, disclosure, field, hint, page_heading
from mpc_app.components.models import model_picker
from mpc_app.family import grids
from mpc_app.family.controls import action_button, aria, marked
from mpc_app.family.editor import editor_panel
from mpc_app.family.start import start_view
from mpc_app.family.workspace import Part
from mpc_app.presenting import wording


def _bar(*children: Any) -> html.Div:
    return html.Div(list(children), className="family-bar")


def _part(part: Part, *children: Any, **properties: Any) -> html.Div:
    """Fades while what it holds is not the answer for the family as it now is."""
    return html.Div(list(children), **marked(part=part), **properties)


def _toolbar() -> html.Div:
    name = dbc.Input(id="family-name", type="text", size="sm", autocomplete="off", maxlength=60)
    file = [
        action_button("Open a file", "file", id="family-file", **aria(expanded="false")),
        action_button("Save family (CSV)", "save", primary=True),
        action_button("Close", "close"),
    ]
    return html.Div(
        [
            html.Div(field("Family", name), id="family-one", **marked(entry="name")),
            html.Div(field("Family", dbc.Select(id="family-switch", size="sm")), id="family-several"),
            html.Span("Invented or simulated family", id="family-invented", className="family-badge"),
            html.Div(
                [action_button(do.capitalize(), do, id=f"family-{do}") for do in ("undo", "redo")],
                className="family-pair",
            ),
            html.Span(id="family-saved", className="hint"),
            html.Div(file, className="family-pair"),
        ],
        className="family-toolbar",
    )


def _drawing_panel() -> html.Section:
    def zoom(label: str, step: str, name: str) -> html.Button:
        return action_button(label, "zoom", step, **aria(label=name))

    tools = [
        dbc.Switch(id="family-shade", label="Shade by chance of being a carrier"),
        html.Div([zoom("−", "out", "Zoom out"), zoom("+", "in", "Zoom in"), zoom("Fit", "fit", "Fit the drawing")]),
        action_button("Download SVG", "download", "drawing"),
    ]
    canvas = html.Div(id="family-drawing", tabIndex=0, role="region", **aria(label="Pedigree drawing"))
    return card(
        None,
        _bar(html.H2("Pedigree"), html.Div(tools, className="actions")),
        _part("drawing", html.Div(id="family-drawing-mark"), canvas),
        hint("Click a person to edit them. Drag to move the drawing; hold Ctrl and scroll to zoom."),
        _part("person", id="family-headline", role="status"),
        id="family-drawing-panel",
    )


def _results() -> list[Any]:
    person = card(
        None,
        _bar(
            html.H2(id="family-person-title"), action_button("Report (PDF)", "download", "report", id="family-report")
        ),
        _part("person", id="family-person"),
        id="family-person-panel",
    )
    assumed = card("What was assumed", _part("everyone", id="family-assumptions"))
    everyone = card(
        None,
        _bar(html.H2("Results for everyone"), action_button("Download results (CSV)", "download", "results")),
        _part("everyone", html.Div(id="family-cautions"), grids.results_grid()),
        hint(
            f"Click a heading to sort, or a row to see that person. "
            f"Intervals are in brackets. {wording.INTERVAL_MEANING} "
            "“By” an age marks a period cut short at the oldest age that the model covers."
        ),
    )
    ranking = card(
        "Whom to test next",
        _part("ranking", id="family-ranking"),
        hint(
            "How much of the doubt about who carries the variant, among living untested relatives, "
            "one test is expected to remove. It does not weigh anyone's own need to know."
        ),
    )
    model = card("Where the numbers come from", model_picker("family-model"), _part("everyone", id="family-provenance"))
    return [
        html.Div([person, html.Div([assumed, ranking], className="family-stack")], className="family-split"),
        everyone,
        model,
    ]


def page() -> html.Div:
    how = "Click a cell or just type. Enter moves down and Tab moves across."
    as_table = card(None, disclosure("Edit as a table", hint(how), grids.record_grid()), id="family-table")
    entry = html.Div([_drawing_panel(), editor_panel()], className="family-split")
    lead = "Who may carry the variant, what each person faces, and whom to test. The family is kept only in this tab."
    return html.Div(
        [
            page_heading("Counsel a family", lead),
            html.P("Loading…", id="family-loading", className="hint"),
            html.Div(start_view(), id="family-start"),
            html.Div(
                [html.Div(id="family-what-if", role="status"), _toolbar(), entry, as_table, *_results()],
                id="family-open",
                hidden=True,
            ),
            html.Div(
                [
                    html.Div(id="family-messages", role="status"),
                    html.Div(
                        [
                            html.Div("MPC did not answer, so no results are shown. Your family is still in this tab."),
                            action_button("Try again", "retry", primary=True),
                            action_button("Drop the changes not yet applied", "give-up"),
                        ],
                        id="family-failure",
                        className="notice notice-error",
                        role="alert",
                    ),
                    html.Div(
                        "This tab cannot store so large a family, and a reload would lose it. Save it to a file.",
                        id="family-not-stored",
                        className="notice notice-warning",
                        role="alert",
                    ),
                ],
                className="family-notices",
            ),
        ],
        id="family-page",
    )
