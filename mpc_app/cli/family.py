"""The command `family`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpc_app import wording
from mpc_app.cli.files import with_cohort
from mpc_app.cli.options import AsJson, ModelChoice, chosen_model
from mpc_app.cli.output import print_json, print_table, print_warnings, progress_bar
from mpc_core.cohort.people import Cohort
from mpc_core.errors import MPCError
from mpc_core.model.posterior import Model
from mpc_core.model.risk import DEFAULT_YEARS

if TYPE_CHECKING:
    from mpc_core.counseling.family import FamilyCounsel

commands = typer.Typer()


def _only(cohort: Cohort, family_id: str) -> Cohort:
    from mpc_app.family.results import reading_notes

    others = [family.id for family in cohort.families if family.id != family_id]
    if len(others) == len(cohort.families):
        raise MPCError(f"The file has no family {family_id!r}.")
    return replace(cohort.without(others), report=replace(cohort.report, warnings=reading_notes(cohort)))


def _family_of(cohort: Cohort, person_id: str) -> int:
    """The place of the one family that holds this person."""
    places = [
        place
        for place, family in enumerate(cohort.families)
        if any(person.id == person_id and not person.placeholder for person in family.people)
    ]
    if not places:
        raise MPCError(f"--person: there is no person {person_id!r}.")
    if len(places) > 1:
        raise MPCError(f"{len(places)} families have a person {person_id!r}. Say which with --family.")
    return places[0]


def _print_family(counsel: "FamilyCounsel", model: Model, years: list[float]) -> None:
    from mpc_app.family.results import carrier_cell, risk_cell, verdicts, why_none

    rows, notes = [], []
    for result in counsel.people:
        name, reason = result.person.id, why_none(result)
        risks = [risk_cell(risk, model) for risk in result.risks] or ["Has died"] * len(years)
        rows.append([name, carrier_cell(result), *risks])
        if reason and result.risks:
            notes.append(f"{name}: {reason}")
        for title, verdict in verdicts(result).items():
            if verdict.status != "not met":
                notes.append(f"{name}: {title} criteria: {verdict.status}. {verdict.explanation}")
    print(f"Family {counsel.family.id}: chance of being a carrier, and of the next cancer (95% intervals)\n")
    print_table(["Person", "Carrier", *map(wording.period, years)], rows)
    if any(risk.up_to_max_age for result in counsel.people for risk in result.risks):
        notes.append(f"“By {model.spec.max_age:g}”: the period is cut short at the oldest age that the model covers.")
    print("", *notes, "Criteria not listed here are not met.", "", sep="\n")


@commands.command()
@with_cohort
def family(
    cohort: Cohort,
    model_choice: ModelChoice = None,
    years: Annotated[list[float] | None, typer.Option(help="A period. Repeat for each. Default: 5, 10 and 15.")] = None,
    family_id: Annotated[str | None, typer.Option("--family", help="Only this family of the file.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="OUT.pdf", help="Write the report for --person.")] = None,
    person: Annotated[str | None, typer.Option(metavar="ID", help="Whom the report is for.")] = None,
    as_json: AsJson = False,
) -> None:
    """Everyone's carrier probability, risks and testing criteria."""
    from mpc_app.family.results import counsel_cohort, family_result, reading_notes, with_reading_notes

    if (report is None) != (person is None):
        raise MPCError("--report and --person go together: where to write the report, and whom it is for.")
    cohort = cohort if family_id is None else _only(cohort, family_id)
    place = 0 if person is None else _family_of(cohort, person)
    model, periods = chosen_model(model_choice), list(years or DEFAULT_YEARS)
    with progress_bar() as progress:
        counsels = counsel_cohort(cohort, model, periods, progress)
    if report is not None and person is not None:
        from mpc_app.report.documents import family_report

        report.write_bytes(family_report(model, with_reading_notes(counsels[place], reading_notes(cohort)), person))
    result = family_result(cohort, model, counsels)
    if as_json:
        return print_json(result)
    for counsel in counsels:
        _print_family(counsel, model, periods)
    print(f"Model {model.name}: {model.info.provenance}")
    print_warnings(result["warnings"])
    if report:
        print(f"Wrote {report}.")
