"""The command `family`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from mpc_app.cli.files import with_cohort
from mpc_app.cli.options import AsJson, ModelChoice, Periods, Population, chosen_model
from mpc_app.cli.output import print_json, print_model, print_table, progress_bar
from mpc_app.presenting import sentences, tables, wording
from mpc_app.presenting.as_json import family_result
from mpc_app.report import PAPERS, report_pdf
from mpc_core.cohort.people import Cohort
from mpc_core.counseling.family import FamilyCounsel, counsel_cohort
from mpc_core.counseling.surveillance import DEFAULT_GUIDELINE, GUIDELINES
from mpc_core.errors import MPCError
from mpc_core.models.risks import DEFAULT_YEARS

commands = typer.Typer()


def _only(cohort: Cohort, family_id: str) -> Cohort:
    others = [family.id for family in cohort.families if family.id != family_id]
    if len(others) == len(cohort.families):
        raise MPCError(f"The file has no family {family_id!r}.")
    return cohort.without(others)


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


def _print_family(counsel: FamilyCounsel, years: list[float]) -> None:
    rows, notes, model = [], [], counsel.model
    for assessment in counsel.people:
        name, risks = assessment.person.id, tables.risk_cells(assessment) or ["Has died"] * len(years)
        rows.append([name, sentences.carrier_chance(assessment), *risks])
        if assessment.why_no_risk and assessment.risks:
            notes.append(f"{name}: {assessment.why_no_risk}")
        for title, verdict in tables.verdicts(assessment).items():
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
    population: Population = None,
    years: Periods = None,
    family_id: Annotated[str | None, typer.Option("--family", help="Only this family of the file.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="OUT.pdf", help="Write the report for --person.")] = None,
    person: Annotated[str | None, typer.Option(metavar="ID", help="Whom the report is for.")] = None,
    paper: Annotated[str, typer.Option(metavar="|".join(PAPERS), help="The report's paper size.")] = "a4",
    guideline: Annotated[
        str, typer.Option(metavar="|".join(GUIDELINES), help="The report's surveillance guideline.")
    ] = DEFAULT_GUIDELINE,
    as_json: AsJson = False,
) -> None:
    """Everyone's carrier probability, risks and testing criteria."""
    if (report is None) != (person is None):
        raise MPCError("--report and --person go together: where to write the report, and whom it is for.")
    cohort = cohort if family_id is None else _only(cohort, family_id)
    place = 0 if person is None else _family_of(cohort, person)
    model, periods = chosen_model(model_choice, population), list(years or DEFAULT_YEARS)
    with progress_bar() as progress:
        counsels = counsel_cohort(cohort, model, periods, progress)
    if report is not None and person is not None:
        counsel = counsels[place]
        notes = [*cohort.report.file_warnings_for(counsel.family.id), *counsel.assumptions]
        noted = replace(counsel, assumptions=notes)
        report.write_bytes(report_pdf(noted.of(person), noted, guideline=guideline, paper=paper))
    result = family_result(cohort, model, counsels)
    if as_json:
        return print_json(result)
    for counsel in counsels:
        _print_family(counsel, periods)
    print_model(result)
    if report:
        print(f"Wrote {report}.")
