"""Cards, notices, fields and tables: the blocks that every page is made of."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import dash_bootstrap_components as dbc
from dash import dcc, html

from mpc_app.presenting.tables import Table

ComponentId = str | dict[str, Any]


def page_heading(title: str, lead: str) -> html.Div:
    return html.Div([html.H1(title), html.P(lead, className="lead-text")], className="page-heading")


def card(title: str | None, *children: Any, **properties: Any) -> html.Section:
    return html.Section([*([html.H2(title)] if title else []), *children], className="panel", **properties)


def notice(children: Any, kind: Literal["info", "warning", "error", "success"] = "info") -> html.Div:
    return html.Div(children, className=f"notice notice-{kind}", role="alert" if kind == "error" else "note")


def hint(children: Any) -> html.P:
    return html.P(children, className="hint")


def bullets(lines: Iterable[Any], **properties: Any) -> html.Ul:
    return html.Ul([html.Li(line) for line in lines], **properties)


def two_columns(children: Sequence[Any]) -> html.Div:
    return html.Div(children, className="two-columns")


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def menu_options(labels: Mapping[Any, Any]) -> list[Any]:
    """The options of a menu or of radio buttons, from the label of each value."""
    return [{"value": value, "label": label} for value, label in labels.items()]


def field(label: str, control: Any, help_text: str | None = None, error_id: ComponentId | None = None) -> html.Div:
    """A labelled control, with a line of help and a place for its error message."""
    parts: list[Any] = [html.Label([html.Span(label, className="field-label"), control])]
    if error_id:
        parts.append(html.Div(id=error_id, className="field-error", role="alert"))
    if help_text:
        parts.append(hint(help_text))
    return html.Div(parts, className="field")


def choice(
    label: str,
    component_id: ComponentId,
    options: dict[str, str],
    value: str | None,
    inline: bool = True,
    help_text: str | None = None,
) -> html.Fieldset:
    """Radio buttons; `options` maps each value to its label."""
    buttons = dbc.RadioItems(
        id=component_id, name=str(component_id), options=menu_options(options), value=value, inline=inline
    )
    parts = [html.Legend(label, className="field-label"), buttons, *([hint(help_text)] if help_text else [])]
    return html.Fieldset(parts, className="field")


def switch(
    label: str,
    component_id: str,
    options: dict[str, str],
    value: str,
    look: Literal["switch", "tabs"] = "switch",
) -> html.Fieldset:
    """Radio buttons drawn as one switch or as a row of tabs. `label` is for screen readers."""
    buttons = dbc.RadioItems(id=component_id, name=component_id, options=menu_options(options), value=value)
    return html.Fieldset([html.Legend(label, className="visually-hidden"), buttons], className=look)


def element(tag: str, children: Any, **properties: Any) -> Any:
    """An HTML component in the form that Dash sends it. Hundreds of cells are slow to build as components."""
    return {"namespace": "dash_html_components", "type": tag, "props": {"children": children, **properties}}


def table_row(cells: Sequence[Any], **properties: Any) -> Any:
    """The first cell names the row."""
    name, *others = cells
    return element("Tr", [element("Th", name, scope="row"), *(element("Td", cell) for cell in others)], **properties)


def table_head(header: Sequence[Any]) -> Any:
    return element("Thead", element("Tr", [element("Th", cell, scope="col") for cell in header]))


def scrolling_table(caption: Any, header: Sequence[Any], rows: Sequence[Any], class_name: str = "table") -> Any:
    """It scrolls sideways on a phone, and by keyboard."""
    content = element("Table", [caption, table_head(header), element("Tbody", rows)], className=class_name)
    return element("Div", content, className="table-responsive", tabIndex=0)


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], label: str) -> Any:
    """A plain table whose first column names the rows. `label` is for screen readers."""
    caption = element("Caption", label, className="visually-hidden")
    return scrolling_table(caption, header, [table_row(row) for row in rows])


def plain_table(content: Table) -> Any:
    return table(content.header, content.rows, content.title)


def disclosure(summary: str, *children: Any) -> html.Details:
    return html.Details([html.Summary(summary), *children])


def chart(figure: dict[str, Any], description: str, **properties: Any) -> html.Figure:
    """A Plotly chart with a description for screen readers. Put its numbers beside it, as a table or a download."""
    graph = dcc.Graph(
        figure=figure, config={"displayModeBar": False, "responsive": True}, className="chart", **properties
    )
    return html.Figure([graph, html.Figcaption(description, className="visually-hidden")])


def chart_with_numbers(title: str, figure: dict[str, Any], numbers: Table, *between: Any) -> html.Div:
    parts = [html.H3(title), chart(figure, f"{title}. The numbers follow."), *between]
    return html.Div([*parts, disclosure("The numbers", plain_table(numbers))])


def button(label: str, component_id: ComponentId, primary: bool = False, **properties: Any) -> dbc.Button:
    return dbc.Button(label, id=component_id, color="primary", outline=not primary, size="sm", **properties)
