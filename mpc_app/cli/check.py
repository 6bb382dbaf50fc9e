"""Commands about files: check one, convert one, or write the template."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from mpc_app.cli.files import with_cohort
from mpc_app.cli.options import AsJson
from mpc_app.cli.output import print_json, print_table, print_warnings
from mpc_core.cohort.checks import require_inheritable
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.probands import describe_unusable, families_without_usable_proband
from mpc_core.cohort.report import counts_sentence, printable
from mpc_core.cohort.review import review_of_cohort, review_rows, warnings_beside_review
from mpc_core.errors import MPCError
from mpc_core.models.pooled.specification import Specification

commands = typer.Typer()
_SIMULATED = "These families are simulated or invented: they are not real patients."
_MOST_REVIEWED = 60


class Layout(StrEnum):
    mpc = "mpc"
    lfspro = "lfspro"


@commands.command()
@with_cohort
def check(
    cohort: Cohort,
    de_novo_rate: Annotated[
        float | None,
        typer.Option(
            min=0, max=1, help="The rate of new variants. With 0, a carrier child of two non-carriers is an error."
        ),
    ] = None,
    all_names: Annotated[
        bool, typer.Option("--all-names", help="List every cancer and result, and everyone whom a note applies to.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Read a file, and say how it was understood, what was assumed and what is wrong."""
    from mpc_core.pedigree.loops import require_affordable

    if de_novo_rate is not None:
        require_inheritable(cohort, de_novo_rate)
    require_affordable(cohort)
    report = cohort.report
    unusable = families_without_usable_proband(cohort, Specification().max_age)
    notes = [f"Not usable in a fit that corrects for ascertainment. {line}" for line in describe_unusable(unusable)]
    named = report.named | ({"Not usable in a fit that corrects for ascertainment": [*unusable]} if unusable else {})
    if as_json:
        how = {"layout": report.layout, "columns": report.columns, "codings": report.codings}
        extra = {"simulated": cohort.simulated} | ({"names": named} if all_names else {})
        print_json({**cohort.counts(), **how, **extra, **_reviewed(cohort, notes)})
        return
    print(counts_sentence(cohort.counts()), *report.how_read(), sep="\n")
    _print_review(cohort, notes, all_names)
    for note, names in named.items() if all_names else ():
        print(f"\n{note}:", *names, sep="\n  ")


def _reviewed(cohort: Cohort, notes: list[str]) -> dict[str, Any]:
    readings = [{"family": family, **reading.as_json()} for family, reading in review_of_cohort(cohort)]
    return {"review": readings, "warnings": [*[_SIMULATED] * cohort.simulated, *cohort.report.warnings, *notes]}


def _print_review(cohort: Cohort, notes: list[str], in_full: bool = False) -> None:
    """Each cancer and result as written beside how it was understood, doubts first, and then the other notes."""
    rows = review_rows(cohort)
    shown = rows if in_full else rows[:_MOST_REVIEWED]
    if shown:
        print_table(["Person", "As written", "As understood"], [list(map(printable, row)) for row in shown])
    if len(shown) < len(rows):
        print(f"There are {len(rows) - len(shown):,} more. “mpc check --all-names” lists them all.")
    warnings = cohort.report.warnings if len(shown) < len(rows) else warnings_beside_review(cohort)
    print_warnings([*[_SIMULATED] * cohort.simulated, *warnings, *notes])


@commands.command()
@with_cohort
def convert(
    cohort: Cohort,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The new file: .csv or .xlsx.")],
    to: Annotated[
        Layout,
        typer.Option(help="The layout to write. LFSPRO's two tables become two sheets, or OUT and OUT.cancers.csv."),
    ] = Layout.mpc,
    as_json: AsJson = False,
) -> None:
    """Write a file's families in MPC's layout or in LFSPRO's."""
    from mpc_core.io import writing

    losses = writing.lost_in_lfspro(cohort) if to is Layout.lfspro else []
    if to is Layout.mpc:
        files = {out: writing.cohort_xlsx(cohort) if _is_workbook(out) else writing.cohort_csv(cohort)}
    elif _is_workbook(out):
        files = {out: writing.lfspro_xlsx(cohort)}
    else:
        files = dict(zip((out, out.with_suffix(".cancers.csv")), writing.lfspro_csv(cohort), strict=True))
    _write_new(files, _reviewed(cohort, losses) if as_json else None)
    if not as_json:
        _print_review(cohort, losses)


@commands.command()
def template(
    out: Annotated[Path, typer.Argument(metavar="FILE", help="The new file: .csv or .xlsx.")], as_json: AsJson = False
) -> None:
    """Write a family file to fill in."""
    from mpc_core.io.template import template_csv, template_xlsx

    _write_new({out: template_xlsx() if _is_workbook(out) else template_csv()}, {"warnings": []} if as_json else None)


def _is_workbook(path: Path) -> bool:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise MPCError(f"The name of the new file must end in .csv or .xlsx; not {path.name!r}.")
    return path.suffix.lower() == ".xlsx"


def _write_new(files: Mapping[Path, bytes], in_json: Mapping[str, Any] | None) -> None:
    for path in files:
        if path.exists():
            raise MPCError(f"{path} exists already. Choose another name, or delete it first.")
    for path, content in files.items():
        path.write_bytes(content)
    if in_json:
        print_json({"files": list(map(str, files)), **in_json})
    else:
        print(f"Wrote {' and '.join(map(str, files))}.")
