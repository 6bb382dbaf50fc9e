"""The ways to begin a family: from typed lines, from counts, from a file, or from an example."""

from typing import Any
from uuid import uuid4

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import aria, bullets, card, choice, disclosure, field, hint
from mpc_app.components.upload import CohortUpload
from mpc_app.family.controls import action_button, marked
from mpc_app.family.result_parts import children
from mpc_app.family.workspace import MOST_TYPED, Updates
from mpc_core.cohort.starters import COUNTED, EXAMPLES
from mpc_core.io.quick_entry import EXAMPLE, Doubt, QuickEntry

upload = CohortUpload("family")
_MARKS = {"read": "✓", "doubt": "?", "left-out": "✗"}
_HOW = (
    "Start each line with the relationship to the patient: “sister Ann”, “maternal aunt”, “Ann's son”, “2 brothers”.",
    "Then give the age, or “d. 41” for a death.",
    "Then list each cancer with its age, by name, abbreviation or ICD code, and any “chemo” or “RT” after it.",
    "Add any TP53 result as the lab gave it: “negative”, “VUS”, “mosaic” or “positive p.R248Q VAF 48%”.",
    "Add any surgery as “mastectomy 34” or “bilateral mastectomy 34”.",
    "Relatives who link others are added for you. In an open family, “mother …” updates her and “sister …” adds one.",
)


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


def lines_panel() -> html.Section:
    box = html.Textarea(
        id="family-lines",
        placeholder=EXAMPLE,
        wrap="off",
        spellCheck="false",
        autoComplete="off",
        maxLength=MOST_TYPED,
        **aria(labelledby="family-lines-title", describedby="family-doubts"),
    )
    done = action_button("Show the results", "done", primary=True, title="Ctrl+Enter")
    return html.Section(
        [
            html.Div([html.H2("Type or paste the family", id="family-lines-title"), done], className="family-bar"),
            hint("Write a line for each relative. The drawing follows as you type, and Ctrl+Enter shows the results."),
            html.Div(
                [box, html.Ol(id="family-read", **aria(label="How each line was read"))], className="family-lines"
            ),
            html.Div(id="family-doubts", role="status"),
            disclosure("How to write a line", bullets(_HOW, className="hint")),
        ],
        id="family-quick",
        className="panel",
    )


def _beside_line(summary: str, doubts: list[Doubt]) -> html.Li:
    if not summary and not doubts:
        return html.Li()
    state = "left-out" if any(doubt.left_out for doubt in doubts) else "doubt" if doubts else "read"
    text = " ".join([_MARKS[state], *(doubt.message for doubt in doubts), summary])
    return html.Li(html.Span(text, title=text), className=f"family-{state}")


def _in_full(doubt: Doubt) -> html.P:
    lead = f"Line {doubt.line} is left out. " if doubt.left_out else f"Line {doubt.line}. "
    return html.P([html.Strong(lead), doubt.message], className="family-left-out" if doubt.left_out else "family-doubt")


def lines_view(entry: QuickEntry) -> Updates:
    summaries = {read.line: read.summary for read in entry.lines}
    last = max([0, *summaries, *(doubt.line for doubt in entry.doubts)])
    beside: list[Any] = [
        _beside_line(summaries.get(line, ""), [doubt for doubt in entry.doubts if doubt.line == line])
        for line in range(1, last + 1)
    ]
    return children(read=beside, doubts=[_in_full(doubt) for doubt in entry.doubts])
