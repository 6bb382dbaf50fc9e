"""How commands print: for a person by default, as JSON on request, with progress on standard error."""

import codecs
import io
import json
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from mpc_app.presenting.schemas import ModelResult, Result
from mpc_core.support.progress import Progress

_PLAIN = {"“": '"', "”": '"', "‘": "'", "’": "'", "…": "...", "–": "-", "—": "-", "×": "x", "≥": ">=", "≤": "<="}


def print_json(result: Result | Mapping[str, Any]) -> None:
    if isinstance(result, Result):
        result = result.model_dump(exclude_unset=True)
    print(json.dumps({**result, "warnings": list(result.get("warnings", ()))}, indent=1, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = Table(box=None, pad_edge=False)
    for title in header:
        table.add_column(Text(title), overflow="fold")
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))  # Text: brackets in an ID are not markup
    Console().print(table)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Note: {warning}")


def print_model(result: ModelResult, already_said: Collection[str] = ()) -> None:
    print(f"Model {result.model}: {result.provenance}", f"Edition: {result.edition}.", sep="\n")
    print(f"Limits: {' '.join(result.limits)}")
    print_warnings(warning for warning in result.warnings if warning not in already_said)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    with Bar(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda fraction, stage: bar.update(task, completed=fraction, description=stage)


def print_any_letter() -> None:
    """What the console lacks is printed as its escape, which an option takes back, so two names never look alike."""
    codecs.register_error("mpc.plain", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="mpc.plain")


def _plainly(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or _escape(ord(letter)) for letter in letters), error.end


def _escape(point: int) -> str:
    return f"\\u{point:04x}" if point <= 0xFFFF else f"\\U{point:08x}"
