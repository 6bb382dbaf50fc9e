"""The command that reads a variant."""

from typing import Annotated

import typer

from mpc_app.cli.options import AsJson
from mpc_app.cli.output import print_json, print_warnings

commands = typer.Typer()
_LIMIT = (
    "The class assumes that the lab called the variant pathogenic or likely pathogenic. "
    "It changes the risk that is shown, and never the surveillance."
)


@commands.command()
def variant(
    text: Annotated[
        list[str], typer.Argument(metavar="TEXT", help='The variant as on the report, in quotes: "c.743G>A" or R248Q.')
    ],
    as_json: AsJson = False,
) -> None:
    """Check a TP53 variant against NM_000546, and say which class of risk it has and why."""
    from mpc_core.terms.variants import read_variant

    read = read_variant(" ".join(text))
    warnings = [read.caution] if read.caution else []
    if as_json:
        names = {"class": read.variant_class, "protein": read.protein, "dna": read.dna}
        print_json({**names, "reason": read.reason, "warnings": warnings})
        return
    print(f"Variant: {', '.join(filter(None, [read.dna, read.protein])) or read.written}")
    print(f"Class: {read.variant_class}. {read.reason}", _LIMIT, sep="\n")
    print_warnings(warnings)
