"""The page's fixed frame. The scripts in assets/4*-family-*.js fill it with the server's answers."""

from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.assessment_views import guideline_picker
from mpc_app.components.blocks import card, field, hint, page_heading
from mpc_app.components.cancer_type import type_list
from mpc_app.components.model_choice import model_picker
from mpc_app.family.controls import action_button, aria, marked
from mpc_app.family.editor import editor_panel
from mpc_app.family.record_grid import record_grid
from mpc_app.family.start import start_view
from mpc_app.family.typed_lines import lines_panel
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
            action_button("Type more relatives", "type-more", id="family-type-more"),
            html.Div(
                [action_button(do.capitalize(), do, id=f"family-{do}") for do in ("undo", "redo")],
                className="family-pair",
            ),
            model_picker("family-model", registries=True),
            html.Span(id="family-saved", className="hint"),
            html.Div(file, className="family-pair"),
        ],
        className="family-toolbar",
    )


def _drawing_panel() -> html.Section:
    def zoom(label: str, step: str, name: str) -> html.Button:
        return action_button(label, "zoom", step, **aria(label=name))

    tools = [
        dbc.Switch(id="family-shade", label="Shade by carrier chance"),
        html.Div([zoom("−", "out", "Zoom out"), zoom("+", "in", "Zoom in"), zoom("Fit", "fit", "Fit the drawing")]),
        action_button("Download SVG", "download", "drawing"),
    ]
    canvas = html.Div(id="family-drawing", tabIndex=0, role="region", **aria(label="Pedigree drawing"))
    return card(
        None,
        _bar(html.H2("Pedigree"), html.Div(tools, className="actions")),
        _part("drawing", html.Div(id="family-drawing-mark"), canvas, html.Div(id="family-key")),
        hint("Click a person to select them. Drag to move; hold Ctrl and scroll to zoom."),
        id="family-drawing-panel",
    )


def _answer_panel(papers: Mapping[str, str]) -> html.Section:
    sizes = [{"value": key, "label": label} for key, label in papers.items()]
    paper = dbc.Select(id="family-paper", options=sizes, value=sizes[0]["value"], size="sm", persistence=True)
    report = [
        action_button("Report (PDF)", "download", "report", id="family-report"),
        html.Label([html.Span("Paper size", className="visually-hidden"), paper]),
    ]
    return card(
        None,
        _bar(html.H2(id="family-person-title"), html.Div(report, className="family-pair")),
        _part("person", id="family-carrier", role="status"),
        _part("why", id="family-why"),
        _part("person", id="family-person"),
        _part("paper", id="family-papers-figure"),
        _part("person", id="family-reasons"),
        id="family-person-panel",
        tabIndex=-1,
    )


def _everyone() -> html.Section:
    return card(
        None,
        _bar(html.H2("Results for everyone"), action_button("Download results (CSV)", "download", "results")),
        _part("everyone", html.Div(id="family-results"), html.Div(id="family-cautions")),
        hint(
            f"Click a heading to sort, or a name to see that person. Intervals are in brackets. "
            f"{wording.INTERVAL_MEANING} “By” an age marks a period cut short at the oldest age that the model covers."
        ),
    )


def _folded(title: Any, *children: Any, is_open: bool = False, **properties: Any) -> html.Details:
    return html.Details([html.Summary(title), *children], open=is_open, className="panel family-fold", **properties)


def _below_the_workspace() -> html.Div:
    how_ranked = (
        "How much of the doubt about who carries the variant, among living untested relatives, "
        "one test is expected to remove. It does not weigh anyone's own need to know."
    )
    how_edited = "Click a cell or just type. Enter moves down and Tab moves across."
    of_the_person = [
        _folded(html.Span(id="family-types-title"), _part("compared", id="family-types"), is_open=True),
        _folded(html.Span(id="family-with-age-title"), _part("compared", id="family-with-age")),
        _folded(
            html.Span(id="family-plan-title"), guideline_picker("family-guideline"), _part("person", id="family-plan")
        ),
    ]
    of_the_family = [
        _folded("Whom to test next", _part("ranking", id="family-ranking"), hint(how_ranked)),
        _folded("What was assumed", _part("everyone", id="family-assumptions"), is_open=True),
    ]
    return html.Div(
        [
            html.Div([html.Div(of_the_family), html.Div(of_the_person)], className="family-folds"),
            _folded("Edit as a table", hint(how_edited), record_grid(), id="family-table"),
            _everyone(),
            card("Where the numbers come from", _part("everyone", id="family-provenance")),
        ],
        id="family-below",
    )


def _notices() -> html.Div:
    failure = [
        html.Div([html.Span(id="family-failure-reason"), " Your family is still in this tab."]),
        action_button("Try again", "retry", primary=True),
        action_button("Drop the changes not yet applied", "give-up"),
    ]
    not_stored = "This tab cannot store so large a family, and a reload would lose it. Save it to a file."
    return html.Div(
        [
            html.Div(id="family-messages", role="status"),
            html.Div(id="family-wait", className="notice notice-warning", role="status"),
            html.Div(id="family-refused", className="notice notice-error", role="alert"),
            html.Div(failure, id="family-failure", className="notice notice-error", role="alert"),
            html.Div(not_stored, id="family-not-stored", className="notice notice-warning", role="alert"),
        ],
        className="family-notices",
    )


def page(papers: Mapping[str, str]) -> html.Div:
    """`papers` are the report's paper sizes, with their names."""
    lead = "Who may carry the variant, what each person faces, and whom to test. The family is kept only in this tab."
    panels = [lines_panel(), html.Div(start_view(), id="family-start"), _drawing_panel(), editor_panel()]
    first_screen = [
        page_heading("Counsel a family", lead),
        html.P("Loading…", id="family-loading", className="hint"),
        _toolbar(),
        html.Div(id="family-banner", role="status"),
        html.Div(id="family-what-if", role="status"),
        html.Div([*panels, _answer_panel(papers)], className="family-workspace"),
    ]
    return html.Div(
        [
            html.Div(first_screen, className="family-first-screen"),
            _below_the_workspace(),
            _notices(),
            type_list(),
        ],
        id="family-page",
    )
