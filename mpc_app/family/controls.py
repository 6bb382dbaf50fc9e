"""Buttons that the page's script turns into actions, with no callback of their own."""

from typing import Any

from dash import html


def marked(**data: str | None) -> dict[str, Any]:
    """The `data-` attributes that assets/42-family-controls.js reads."""
    return {f"data-{name}": value for name, value in data.items() if value is not None}


def action_button(
    label: str, do: str, field: str | None = None, person: str | None = None, primary: bool = False, **properties: Any
) -> html.Button:
    style = "btn btn-sm " + ("btn-primary" if primary else "btn-outline-primary")
    return html.Button(label, type="button", className=style, **marked(do=do, field=field, who=person), **properties)
