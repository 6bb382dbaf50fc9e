"""The commands `serve` and `risk`."""

from typing import Annotated, Any

import typer

from mpc_app.cli.options import AsJson, ModelChoice, Periods, Population, chosen_model
from mpc_app.cli.output import print_json, print_model, print_table
from mpc_app.presenting import wording
from mpc_app.presenting.as_json import risk_result
from mpc_app.presenting.by_type import types_by_period
from mpc_app.presenting.headline import THIS_PERSON, shown
from mpc_core.cohort.people import Cancer
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.errors import FieldError, MPCError
from mpc_core.models.profile import Profile
from mpc_core.models.risks import DEFAULT_YEARS, Risk
from mpc_core.terms.results import read_fraction
from mpc_core.terms.words import Unreadable

commands = typer.Typer()


@commands.command()
def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on. Default: MPC_HOST, or 127.0.0.1.")] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="The port to listen on. Default: MPC_PORT, or 8050.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Start the web app."""
    from mpc_app import serving
    from mpc_app.factory import create_app

    serving.serve(create_app(), host, port, as_json)


def _in_words(risk: Risk) -> str:
    if risk.estimate:
        return wording.percent_with_range(risk.estimate)
    shorter = f" Up to that age: {_in_words(risk.up_to_max_age)}." if risk.up_to_max_age else ""
    return f"No number. {risk.reason}{shorter}"


def _cancer(text: str) -> Cancer:
    try:
        kind, age, *treatment = (part.strip() for part in text.lower().split(":", 2))
        return Profile.cancer(kind, float(age), *treatment)
    except ValueError:
        raise MPCError(f"--cancer takes a type and an age, as in breast:33; not {text!r}.") from None


def _lower(choice: str | None) -> str | None:
    return None if choice is None else choice.lower()


def _fraction(text: str | None) -> float | None:
    try:
        share = None if text is None else read_fraction(text)
    except Unreadable as error:
        raise FieldError({"allele_fraction": str(error)}) from None
    return 100 if share == 1 else share  # a profile refuses a bare 1


def _print_risks(assessment: Assessment) -> None:
    people = shown(assessment) or {THIS_PERSON: assessment}
    titles = ["Risk (95% interval)"] if list(people) == [THIS_PERSON] else list(people)
    by_period = zip(*(one.risks for one in people.values()), strict=True)
    print_table(["Within", *titles], [(wording.period(risks[0].years), *map(_in_words, risks)) for risks in by_period])
    if by_type := types_by_period(assessment):
        table, notes = by_type
        print(f"\n{table.title}:")
        print_table(table.header, table.rows)
        print("", *notes, sep="\n")
    print("", *dict.fromkeys(note for one in people.values() for note in one.notes), sep="\n")


@commands.command()
def risk(
    sex: Annotated[str, typer.Option(help="Sex at birth: female or male.")],
    genotype: Annotated[
        str, typer.Option(help="The TP53 result: carrier, noncarrier, unknown (not tested), vus or mosaic.")
    ],
    age: Annotated[float, typer.Option(help="Current age in years.")],
    cancer: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TYPE:AGE", help="An earlier cancer, as breast:33 or breast:33:radiotherapy. Repeat for each."
        ),
    ] = None,
    cancer_age: Annotated[
        list[float] | None, typer.Option(help="The age at a cancer of unknown type. Repeat for each.")
    ] = None,
    mastectomy_age: Annotated[
        list[float] | None, typer.Option(help="The age at a past or planned mastectomy. Give it once for each breast.")
    ] = None,
    years: Periods = None,
    carrier_prior: Annotated[
        float | None,
        typer.Option(
            help="An untested person's chance of being a carrier before their history counts, from 0 to 1. Default: "
            "the population's."
        ),
    ] = None,
    variant: Annotated[
        str | None, typer.Option(help="The variant as the lab wrote it, such as c.743G>A or R248Q.")
    ] = None,
    variant_class: Annotated[
        str | None, typer.Option(help="Use this class instead of the one that MPC finds: typical, reduced or r337h.")
    ] = None,
    allele_fraction: Annotated[
        str | None, typer.Option(help="The share of the lab's reads that had the variant, as 0.22, 22 or 22%.")
    ] = None,
    tissue: Annotated[
        str | None, typer.Option(help="The tissue tested: blood (default), saliva, skin or tumour.")
    ] = None,
    test_age: Annotated[float | None, typer.Option(help="The age at the test. Default: the current age.")] = None,
    family_variant_known: Annotated[
        bool, typer.Option(help="Whether a negative result was for a variant that is known in the family.")
    ] = True,
    ancestry: Annotated[str | None, typer.Option(help="Give south_brazil for a family from southern Brazil.")] = None,
    model_choice: ModelChoice = None,
    population: Population = None,
    as_json: AsJson = False,
) -> None:
    """Give one person's risk of their next cancer."""
    unchecked: list[Any] = [sex.lower(), genotype.lower(), age, tuple(cancer_age or ()), carrier_prior]
    unchecked += [tuple(map(_cancer, cancer or ())), tuple(mastectomy_age or ()), variant, _lower(variant_class)]
    unchecked += [_fraction(allele_fraction), _lower(tissue), family_variant_known, test_age, _lower(ancestry)]
    assessment = assess(chosen_model(model_choice, population), Profile(*unchecked), years or DEFAULT_YEARS)
    result = risk_result(assessment)
    if as_json:
        return print_json(result)
    beside_headline = [*result.meaning, *result.cautions]
    print(result.headline, *beside_headline, "", sep="\n")
    _print_risks(assessment)
    print_model(result, already_said=beside_headline)
