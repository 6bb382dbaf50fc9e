"""The page's fixed frame. The scripts in assets/4*-family-*.js fill it with the server's answers."""

from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.assessment_views import guideline_picker
from mpc_app.components.blocks import aria, card, field, hint, menu_options, page_heading, switch
from mpc_app.components.cancer_type import type_list
from mpc_app.components.model_choice import model_picker
from mpc_app.family.controls import action_button, marked
from mpc_app.family.editor import editor_panel
from mpc_app.family.person_views import EARLIEST_USUAL_MASTECTOMY
from mpc_app.family.record_grid import record_grid
from mpc_app.family.start import lines_panel, start_view
from mpc_app.family.workspace import PERIODS, TABS, Part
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
            action_button("Check the reading", "review", id="family-check"),
            html.Div(
                [action_button(do.capitalize(), do, id=f"family-{do}") for do in ("undo", "redo")],
                className="family-pair",
            ),
            model_picker("family-model", registries=True, for_counseling=True),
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


def _select(label: str, component_id: str, choices: Mapping[Any, str], **properties: Any) -> html.Label:
    options = menu_options(choices)
    box = dbc.Select(id=component_id, options=options, value=options[0]["value"], size="sm", **properties)
    return html.Label([html.Span(label, className="visually-hidden"), box])


def _answer_panel(papers: Mapping[str, str]) -> html.Section:
    report = [
        action_button("Report (PDF)", "download", "report", id="family-report"),
        _select("Paper size", "family-paper", papers, persistence=True),
    ]
    return card(
        None,
        _bar(html.H2(id="family-person-title"), _select("Period of the risks", "family-period", PERIODS)),
        _part("person", id="family-answer", role="status"),
        _part("paper", id="family-papers-figure"),
        _part("why", id="family-why"),
        _part("person", id="family-reasons"),
        html.Div(report, className="family-pair"),
        id="family-person-panel",
        tabIndex=-1,
    )


def _detail_panel() -> html.Section:
    """The style sheet shows each control only under its own tab."""
    age = dbc.Input(
        id="family-mastectomy", type="text", inputmode="decimal", size="sm", autocomplete="off", maxlength=20
    )
    if_blank = f"If this is blank, it is her present age, or {EARLIEST_USUAL_MASTECTOMY} if she is younger."
    return card(
        None,
        html.H2(id="family-detail-title"),
        switch("What to show of this person", "family-tab", TABS, "curve", "tabs"),
        html.Div(guideline_picker("family-guideline"), **marked(tab="surveillance")),
        html.Div(field("Both breasts removed at age", age, if_blank), **marked(tab="mastectomy", entry="mastectomy")),
        _part("detail", id="family-detail"),
        id="family-detail-panel",
    )


def _whole_family() -> html.Section:
    everyone = [
        _part("everyone", html.Div(id="family-results"), html.Div(id="family-cautions")),
        hint(
            "Click a heading to sort, or a name to see that person. The period is the one chosen beside the selected "
            f"person's results. {wording.INTERVAL_MEANING}"
        ),
        action_button("Download results (CSV)", "download", "results"),
    ]
    how_edited = hint("Click a cell or just type. Enter moves down, and Tab moves across to the further columns.")
    tabs: dict[str, tuple[str, Any]] = {
        "results": ("Results for everyone", everyone),
        "table": ("Edit as a table", html.Div([how_edited, record_grid()], id="family-table")),
        "assumed": ("What was assumed", _part("everyone", id="family-assumptions")),
        "model": ("About the model", _part("everyone", id="family-provenance")),
    }
    titles = {name: title for name, (title, _) in tabs.items()}
    return card(
        "The whole family",
        switch("What to show of the family", "family-whole", titles, "results", "tabs"),
        *(html.Div(content, **marked(tab=name)) for name, (_, content) in tabs.items()),
        id="family-whole-panel",
    )


def _below_the_workspace() -> html.Div:
    whom = card(None, _part("everyone", id="family-whom"))
    return html.Div([html.Div([whom, _detail_panel()], className="family-two"), _whole_family()], id="family-below")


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
    return html.Div(
        [
            page_heading("Counsel a family", lead),
            html.P("Loading…", id="family-loading", className="hint"),
            _toolbar(),
            html.Div(id="family-banner", role="status"),
            html.Div(id="family-what-if", role="status"),
            card(None, id="family-review", tabIndex=-1),
            html.Div([*panels, _answer_panel(papers)], className="family-workspace"),
            _below_the_workspace(),
            _notices(),
            type_list(),
        ],
        id="family-page",
    )
