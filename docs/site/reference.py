"""The reference pages, as Markdown, from the docstrings, the command's help and the OpenAPI description."""

import inspect
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import mpc_core
from mpc_app.api.openapi import description

# A class has other members too, which MPC's own pages use. Only these are promised to last.
PUBLIC_METHODS = {
    "Cohort": "people, counts, without",
    "FamilyCounsel": "of, curve",
    "Model": "name, spec, warnings, limits, risk, parameters, summary, save",
    "Risk": "estimate, to_json",
}
_COMMAND = re.compile(r"^## `mpc (\w+)`\n\n(.+)", re.MULTILINE)


def library_page() -> str:
    lines = [
        "# The library",
        "Every name here can be imported from `mpc_core`. [The guide](../docs/library.md) shows them in use.",
    ]
    public = {name: getattr(mpc_core, name) for name in mpc_core.__all__ if name != "__version__"}
    for title, directive, is_kind in (
        ("Functions", "function", inspect.isfunction),
        ("Types", "class", inspect.isclass),
    ):
        lines.append(f"## {title}")
        for name in (name for name, value in public.items() if is_kind(value)):
            members = f"\n   :members: {PUBLIC_METHODS[name]}" if name in PUBLIC_METHODS else ""
            lines.append(f"```{{eval-rst}}\n.. auto{directive}:: mpc_core.{name}{members}\n```")
    return "\n\n".join(lines)


def command_page() -> str:
    typer = [sys.executable, "-m", "typer", "mpc_app.cli", "utils", "docs", "--name", "mpc"]
    page = subprocess.run(typer, capture_output=True, encoding="utf-8", check=True).stdout
    # Typer's own list of the commands cuts each summary short, and links to nothing.
    commands = page[page.index("## `mpc ") :]
    rows = [[f"[`{name}`](#mpc-{name})", summary] for name, summary in _COMMAND.findall(commands)]
    lines = [
        "# The command",
        "`mpc COMMAND --help` prints the same text. [The guide](../docs/library.md#the-command) has examples.",
        _table(["Command", "What it does"], rows),
        commands,
    ]
    return "\n\n".join(lines)


def _kind(schema: dict[str, Any]) -> str:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return f"[{name}](#{name.lower()})"
    if "anyOf" in schema:
        return " or ".join(map(_kind, schema["anyOf"]))
    if "enum" in schema:
        return ", ".join(f"`{value}`" for value in schema["enum"])
    if "items" in schema:
        return f"list of {_kind(schema['items'])}"
    if isinstance(schema.get("additionalProperties"), dict):
        return f"{_kind(schema['additionalProperties'])} by name"
    return "a file" if schema.get("format") == "binary" else str(schema.get("type", "anything"))


def _table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(' '.join(cell.split()) for cell in line)} |" for line in lines) if rows else ""


def _bodies(part: dict[str, Any]) -> str:
    return " or ".join(f"{_kind(body['schema'])} as `{media}`" for media, body in part.get("content", {}).items())


def _route(method: str, path: str, operation: dict[str, Any]) -> Iterator[str]:
    yield f"### {method.upper()} {path}"
    yield from (operation.get("summary", ""), operation.get("description", ""))
    if "requestBody" in operation:
        yield f"The body is {_bodies(operation['requestBody'])}."
    asked = [[f"`{one['name']}`", _kind(one["schema"]), one["description"]] for one in operation.get("parameters", [])]
    yield _table(["In the query", "Type", "Meaning"], asked)
    answers = [[status, answer["description"], _bodies(answer)] for status, answer in operation["responses"].items()]
    yield _table(["Status", "Meaning", "Body"], answers)


def _shape(name: str, schema: dict[str, Any]) -> Iterator[str]:
    # A docstring's section on attributes would become a heading, and the table lists them anyway.
    yield from (f"### {name}", schema.get("description", "").partition("\nAttributes\n")[0])
    rows = [
        [f"`{key}`", _kind(field), "Yes" if key in schema.get("required", ()) else "No", field.get("description", "")]
        for key, field in schema.get("properties", {}).items()
    ]
    yield _table(["Key", "Type", "Required", "Meaning"], rows)


def api_page() -> str:
    api = description()
    lines = [
        "# The HTTP API",
        "This page is made from the OpenAPI description, which a running server gives at `/api/v1/openapi.json`.",
        "[The guide](../docs/api.md) has examples, and explains which numbers to show.",
        "## Routes",
    ]
    for path, operations in api["paths"].items():
        for method, operation in operations.items():
            lines += _route(method, path, operation)
    lines.append("## JSON objects")
    for name, schema in api["components"]["schemas"].items():
        lines += _shape(name, schema)
    return "\n\n".join(filter(None, lines))
