"""From a report's content to a PDF. The content goes in as JSON, so typst never reads a name as markup."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import typst

from mpc_app.svg import printable

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"


def typeset(content: dict[str, Any]) -> bytes:
    """As PDF/A, the standard for archives. It forbids a character that no font has; then the report says so instead."""
    try:
        return _compiled(content | {"missing_glyphs": False}, ["a-2b"])
    except typst.TypstError:
        return _compiled(content | {"missing_glyphs": True}, [])


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def _compiled(content: dict[str, Any], standards: Any) -> bytes:
    inputs = {"report": json.dumps(_printable(content))}
    return typst.compile(_TEMPLATE, font_paths=_fonts(), sys_inputs=inputs, pdf_standards=standards)


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    return " ".join(printable(value).splitlines()) if isinstance(value, str) else value
