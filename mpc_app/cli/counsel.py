"""The commands `serve` and `risk`."""

from typing import Annotated, Any

import typer

from mpc_app import wording
from mpc_app.cli.options import AsJson, ModelChoice, chosen_model
from mpc_app.cli.output import print_json, print_table, print_warnings
from mpc_app.results import risk_result
from mpc_core.model.draws import Estimate
from mpc_core.model.profile import Profile
from mpc_core.model.risk import DEFAULT_YEARS, Risk, person_risks

commands = typer.Typer()


@commands.command()
def serve(
    host: Annotated[str | None, typer.Option(help="Default: MPC_HOST, or 127.0.0.1.")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="Default: MPC_PORT, or 8050.")] = None,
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


@commands.command()
def risk(
    sex: Annotated[str, typer.Option(help="female or male, at birth.")],
    genotype: Annotated[str, typer.Option(help="carrier, noncarrier or unknown.")],
    age: Annotated[float, typer.Option(help="Current age in years.")],
    cancer_age: Annotated[list[float] | None, typer.Option(help="Age at an earlier cancer. Repeat for each.")] = None,
    years: Annotated[list[float] | None, typer.Option(help="A period. Repeat for each. Default: 5, 10 and 15.")] = None,
    carrier_prior: Annotated[
        float | None, typer.Option(help="For an untested person. Default: the population's.")
    ] = None,
    model_choice: ModelChoice = None,
    as_json: AsJson = False,
) -> None:
    """One person's risk of their next cancer."""
    unchecked: list[Any] = [sex.lower(), genotype.lower(), age, tuple(cancer_age or ()), carrier_prior]
    profile, model, periods = Profile(*unchecked), chosen_model(model_choice), years or DEFAULT_YEARS
    result = risk_result(model, profile, periods)
    if as_json:
        return print_json(result)
    risks = person_risks(model.draws, profile, periods)
    if estimate := risks[0].estimate:
        print(wording.risk_sentence(estimate, risks[0].years, profile.sex, age, len(profile.cancer_ages)), end="\n\n")
    print_table(["Within", "Risk (95% interval)"], [(wording.period(risk.years), _in_words(risk)) for risk in risks])
    if "carrier_probability" in result:
        print(f"\nChance of being a carrier: {wording.percent_with_range(Estimate(**result['carrier_probability']))}")
    print(f"\nModel {model.name}: {model.info.provenance}")
    print_warnings(result["warnings"])
