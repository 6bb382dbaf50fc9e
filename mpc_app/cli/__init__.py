"""The `mpc` command. Each command imports what it needs when it runs, so that `mpc risk` starts quickly."""

import sys

import typer

from mpc_app.cli import check, counsel, family, model_commands, studies, variant
from mpc_app.cli.output import print_any_letter
from mpc_core.errors import MPCError

app = typer.Typer(
    help="Estimate the risk of cancer in Li-Fraumeni syndrome, for one person or a whole family.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (counsel, family, check, model_commands, studies, variant):
    app.add_typer(module.commands)


def main() -> None:
    print_any_letter()
    try:
        app(prog_name="mpc")
    except MPCError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"Error: {error.strerror or error}" + (f": {error.filename}" if error.filename else ""), file=sys.stderr)
        sys.exit(2)
