"""The command `family`."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from mpc_app.cli.files import with_cohort
from mpc_app.cli.options import AsJson, ModelChoice, Periods, Population, chosen_model
from mpc_app.cli.output import print_json, print_model, print_table, progress_bar
from mpc_app.presenting import tables, wording
from mpc_app.presenting.as_json import family_result
from mpc_app.presenting.family_results import any_cancer_within, chance_cell, result_cell, risk_cell
from mpc_app.presenting.headline import shown
from mpc_app.presenting.result import cautions, result_meaning
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import candidate_chance
from mpc_app.report import PAPERS, report_pdf
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.report import listed
from mpc_core.cohort.review import doubt_sentences
from mpc_core.counseling.family import FamilyCounsel, counsel_cohort
from mpc_core.counseling.surveillance import DEFAULT_GUIDELINE, GUIDELINES
from mpc_core.counseling.whom_to_test import whom_to_test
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


def _print_chances(counsel: FamilyCounsel) -> None:
    rows = [
        [one.person.id, "" if one.age is None else age_in_words(one.age), result_cell(one), chance_cell(one)]
        for one in counsel.people
    ]
    print_table(["Person", "Age", "TP53 result", "Chance of being a carrier"], rows)


def _print_risks(counsel: FamilyCounsel, years: list[float]) -> None:
    rows, without = [], defaultdict(list)
    for assessment in counsel.people:
        name, outlooks = assessment.person.id, shown(assessment)
        if not outlooks:
            without[assessment.why_no_risk].append(name)
        if len(outlooks) > 1:
            rows.append([name])
        for label, one in outlooks.items():
            who = f"  {label}" if len(outlooks) > 1 else name
            rows.append([who, *(risk_cell(assessment, period, any_cancer_within(one, period)) for period in years)])
    if rows:
        print("\nThe chance of the next cancer\n")
        print_table(["Person", *map(wording.period, years)], rows)
    _print_section("No risk is given", [f"{', '.join(names)}: {reason}" for reason, names in without.items()])


def _about_each(counsel: FamilyCounsel) -> list[str]:
    """Each sentence once, after the names of all whom it is about."""
    names = defaultdict(list)
    for one in counsel.people:
        meaning = result_meaning(one) if one.person.lab_result.call else []
        plan = surveillance_rows(one, DEFAULT_GUIDELINE) if one.criteria and one.criteria.classic_trios else None
        clinical = [plan.why] if plan and plan.basis == "classic" else []
        in_the_notes = [*one.warnings, one.low_chance_caution]
        for sentence in [*meaning, *clinical, *(text for text in cautions(one) if text not in in_the_notes)]:
            names[sentence].append(one.person.id)
    return [f"{listed(who)}: {sentence}" for sentence, who in names.items()]


def _print_section(title: str, lines: list[str]) -> None:
    if lines:
        print("", title, *(f"  {line}" for line in lines), sep="\n")


def _print_family(counsel: FamilyCounsel, years: list[float]) -> None:
    print(f"Family: {counsel.family.id}. Each figure is followed by its 95% interval.")
    _print_section("Guesses that these results rest on", doubt_sentences(counsel.family))
    print()
    _print_chances(counsel)
    _print_risks(counsel, years)
    _print_section("To be read with the numbers", _about_each(counsel))
    criteria = [
        f"{one.person.id}: {title} criteria: {verdict.status}. {verdict.explanation}"
        for one in counsel.people
        for title, verdict in tables.verdicts(one).items()
        if verdict.status != "not met"
    ]
    others = "Any criteria that are not listed here are not met." if criteria else "Nobody meets them."
    _print_section("The classic and Chompret criteria", [*criteria, others])
    candidates = [
        f"{place}. {one.person.id}, {candidate_chance(one).lower()}. {one.reason}"
        for place, one in enumerate(whom_to_test(counsel), 1)
    ]
    _print_section("Whom to test, each with their chance of being a carrier", candidates)
    print()


@commands.command()
@with_cohort
def family(
    cohort: Cohort,
    model_choice: ModelChoice = None,
    population: Population = None,
    years: Periods = None,
    family_id: Annotated[str | None, typer.Option("--family", help="Use only this family of the file.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="OUT.pdf", help="Write the report for --person.")] = None,
    person: Annotated[str | None, typer.Option(metavar="ID", help="Whom the report is for.")] = None,
    paper: Annotated[str, typer.Option(metavar="|".join(PAPERS), help="The report's paper size.")] = "a4",
    guideline: Annotated[
        str, typer.Option(metavar="|".join(GUIDELINES), help="The report's surveillance guideline.")
    ] = DEFAULT_GUIDELINE,
    as_json: AsJson = False,
) -> None:
    """Give each person's chance of being a carrier, their risks and the criteria they meet, and say whom to test."""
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
