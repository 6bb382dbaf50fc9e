"""From a report's content to a PDF. The content goes in as JSON, so typst never reads a name as markup."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import typst

from mpc_app.report.content import Report
from mpc_app.svg import printable

_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"
_DOCUMENTS_REMEMBERED = 10


def typeset(report: Report) -> bytes:
    """As PDF/A, the standard for archives. It forbids a character that no font has; then the report says so instead."""
    try:
        return _compiled(report, ["a-2b"])
    except typst.TypstError:
        return _compiled(report._replace(missing_glyphs=True), [])
    finally:
        _forget()


def _forget() -> None:
    """typst keeps what it worked out for its last ten documents: 40 MB a report, with the patient's record in it."""
    for _ in range(_DOCUMENTS_REMEMBERED + 1):
        typst.compile(b"", font_paths=_fonts())


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def _compiled(report: Report, standards: Any) -> bytes:
    inputs = {"report": json.dumps(_plain(report))}
    return typst.compile(_TEMPLATE, font_paths=_fonts(), sys_inputs=inputs, pdf_standards=standards)


def _plain(value: object) -> object:
    """Named tuples become objects, and each text one printable line."""
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return {name: _plain(item) for name, item in value._asdict().items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return " ".join(printable(value).splitlines()) if isinstance(value, str) else value
