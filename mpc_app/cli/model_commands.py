"""The commands `loglik`, `fit`, `models` and `simulate`."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from mpc_app.cli.files import LeaveOutUnusable, usable_cohort, with_cohort
from mpc_app.cli.fit_options import with_fit_settings
from mpc_app.cli.options import AsJson, ModelChoice, chosen_model
from mpc_app.cli.output import print_json, print_table, print_warnings, progress_bar
from mpc_app.presenting.as_json import models_result, parameters_result
from mpc_app.presenting.schemas import ParametersResult
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.report import counts_sentence
from mpc_core.errors import MPCError
from mpc_core.models import fitting
from mpc_core.models.fit_settings import Settings
from mpc_core.models.folder import require_free
from mpc_core.models.posterior import require_possible

commands = typer.Typer()
_SIMULATED = "These families are simulated. They are not patients."


def _print_parameters(result: ParametersResult) -> None:
    formats = {"median": ".4g", "sd": ".3g", "lower": ".4g", "upper": ".4g", "rhat": ".3f", "ess": ".0f"}
    rows = [
        [name, *("-" if value is None else format(value, formats[key]) for key, value in parameter)]
        for name, parameter in result.parameters.items()
    ]
    print(f"Model {result.model}: {result.provenance}\n")
    print_table(["Parameter", "Median", "SD", "2.5%", "97.5%", "R-hat", "ESS"], rows)
    if result.converged is not None:
        verdict = "Converged" if result.converged else "NOT converged"
        print(f"\n{verdict}: {result.divergences} divergences, {result.sampling_seconds:.1f} s of sampling.")
    print_warnings(result.warnings)


@commands.command()
@with_cohort
def loglik(
    cohort: Cohort,
    model_choice: ModelChoice = None,
    ascertainment: Annotated[
        str | None,
        typer.Option(help="How the families were found: affected, paper, carrier or none. Default: the model's."),
    ] = None,
    leave_out: LeaveOutUnusable = False,
    as_json: AsJson = False,
) -> None:
    """Give each family's log-likelihood at a model's median parameters, with any frailty integrated out."""
    model = chosen_model(model_choice)
    spec = model.settings.replace(ascertainment=ascertainment or model.spec.ascertainment).specification
    cohort = usable_cohort(cohort, spec, leave_out)
    at_medians = model.with_values(np.median(model.values, axis=0, keepdims=True))
    values = at_medians.family_logliks(cohort, spec.ascertainment)[0]
    require_possible(cohort.families, values)
    families = dict(zip((family.id for family in cohort.families), values.tolist(), strict=True))
    warnings = [_SIMULATED] * cohort.simulated + [*cohort.report.warnings]
    warnings += [f"Evaluated at the medians of model {model.name}."] * (len(model.values) > 1)
    if as_json:
        return print_json({"total": values.sum(), "families": families, "warnings": warnings})
    print_table(["Family", "Log-likelihood"], [(name, f"{value:.6f}") for name, value in families.items()])
    print(f"\nTotal: {values.sum():.6f} (ascertainment: {spec.ascertainment})")
    print_warnings(warnings)


@commands.command()
@with_cohort
@with_fit_settings
def fit(
    cohort: Cohort,
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new folder for the model, which takes its name.")],
    settings: Settings,
    leave_out: LeaveOutUnusable = False,
    as_json: AsJson = False,
) -> None:
    """Fit a model to a cohort and save it."""
    require_free(out)
    cohort = usable_cohort(cohort, settings.specification, leave_out)
    with progress_bar() as progress:
        model = fitting.fit(cohort, settings, name=out.resolve().name, progress=progress)
    model.save(out)
    result = parameters_result(model)
    result.warnings += cohort.report.warnings
    if as_json:
        return print_json(result)
    _print_parameters(result)
    print(f"Saved in {out}")


@commands.command()
def models(
    name: Annotated[
        str | None, typer.Argument(help="A model's name or folder. Leave it out to list the models.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the models, or show one model's parameters."""
    if name is not None:
        return (print_json if as_json else _print_parameters)(parameters_result(chosen_model(name)))
    result = models_result()
    if as_json:
        return print_json(result)
    print_table(
        ["Model", "Provenance"], [(one.name + " (default)" * one.default, one.provenance) for one in result.models]
    )
    print_warnings(result.warnings)


def _holds_simulated_families(path: Path) -> bool:
    from mpc_core.io.reading import read_cohort

    try:
        return read_cohort(path).simulated
    except MPCError:
        return False


def _effects(pairs: list[str]) -> dict[str, float]:
    effects: dict[str, float] = {}
    for pair in pairs:
        term, _, log_ratio = (part.strip() for part in pair.partition("="))
        if term in effects:
            raise MPCError(f"--effect {pair}: {term} is given twice.")
        try:
            effects[term] = float(log_ratio)
        except ValueError:
            raise MPCError(f"--effect {pair}: write a term and its log ratio, such as radiotherapy=0.5.") from None
    return effects


@commands.command()
def simulate(
    design: Annotated[
        str,
        typer.Option(
            help="What to simulate: paper (the simulation study of Shin 2018), lfs (families like that study's real "
            "ones), or clinic (families found through a carrier with cancer, with cancer types and treatments)."
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The cohort file to write.")],
    families: Annotated[
        int | None, typer.Option(help="The number of families. Default: 100 for paper and clinic, 189 for lfs.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The random seed.")] = 1,
    quota: Annotated[
        bool,
        typer.Option(
            help="For lfs: make 17 of every 189 probands carriers, as in Shin 2018. With --no-quota, there are as many "
            "as the model expects."
        ),
    ] = True,
    model: Annotated[
        str | None, typer.Option(help="For clinic: the by-type model to draw from. Default: by-type.")
    ] = None,
    effect: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TERM=LOG_RATIO",
            help="For clinic: the true effect of a term, such as radiotherapy=0.5 or cohort=-1. Repeat for each.",
        ),
    ] = None,
    select: Annotated[
        str | None, typer.Option(help="For clinic: keep only families whose proband meets classic or chompret.")
    ] = None,
    follow_up: Annotated[
        float, typer.Option(metavar="YEARS", help="For clinic: record each test's age, and follow everyone after it.")
    ] = 0,
    variant_class: Annotated[
        str | None, typer.Option(help="For clinic: the variant's class, which is typical (default), reduced or r337h.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write a simulated cohort."""
    from mpc_core.io.writing import write_cohort
    from mpc_core.paper import simulate as simulators

    if out.is_file() and out.stat().st_size and not _holds_simulated_families(out):
        raise MPCError(f"{out} already exists and is not a simulated cohort. Choose another name.")
    unchecked: dict[str, Any] = {"design": design, "select": select, "variant_class": variant_class}
    cohort = simulators.simulate(
        families=families,
        seed=seed,
        quota=quota,
        model=chosen_model(model) if model else None,
        effects=_effects(effect or []),
        follow_up=follow_up,
        **unchecked,
    )
    write_cohort(cohort, out)
    warnings = [_SIMULATED]
    if design == "lfs" and quota:
        warnings.append("The quota of carrier families makes a fit overstate G a little. --no-quota lifts it.")
    if as_json:
        return print_json({**cohort.counts(), "warnings": warnings})
    print(f"Wrote {out}: {counts_sentence(cohort.counts())}")
    print_warnings(warnings)
