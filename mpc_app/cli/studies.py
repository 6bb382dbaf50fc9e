"""The commands that validate a model and repeat the analyses of Shin et al. 2018."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from mpc_app import settings as app_settings
from mpc_app.cli.files import LeaveOutUnusable, usable_cohort, with_cohort
from mpc_app.cli.fit_options import FitOptions, settings_of, with_fit_options
from mpc_app.cli.options import AsJson, ModelChoice, chosen_model
from mpc_app.cli.output import print_json, print_table, print_warnings, progress_bar
from mpc_core.cohort.people import Cohort
from mpc_core.errors import MPCError
from mpc_core.models.fit_settings import Settings
from mpc_core.validation.results import AnalysisResult

commands = typer.Typer()
Run = Callable[..., AnalysisResult]


def _report(kind: str, as_json: bool, run: Run, notes: Sequence[str] = ()) -> None:
    """Run an analysis under a progress bar, and print its result."""
    from mpc_app.analyses.summaries import SUMMARIES

    with progress_bar() as progress:
        result = run(progress=progress)
    result["warnings"] = [*notes, *result["warnings"]]
    if as_json:
        return print_json(result)
    for part in SUMMARIES[kind](result):
        if isinstance(part, str):
            print(part)
        else:
            print(part.title)
            print_table(part.header, part.rows)
        print()
    print_warnings(result["warnings"])


def _notes_on(cohort: Cohort) -> list[str]:
    from mpc_app.analyses.text_tables import SIMULATED

    return [*[SIMULATED] * cohort.simulated, *cohort.report.warnings]


def _report_refits(kind: str, as_json: bool, run: Run, cohort: Cohort, settings: Settings, leave_out: bool) -> None:
    usable = usable_cohort(cohort, settings.specification, leave_out)
    _report(kind, as_json, partial(run, usable, settings), _notes_on(usable))


def _settings_without(options: FitOptions, *names: str) -> Settings:
    return settings_of({name: value for name, value in options.items() if name not in names})


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@commands.command()
@with_cohort
@with_fit_options
def validate(
    cohort: Cohort,
    fit_options: FitOptions,
    folds: Annotated[
        int | None, typer.Option(help="The number of groups to split the families into. Default: 10.")
    ] = None,
    repeats: Annotated[int | None, typer.Option(help="The number of random splits. Default: 25.")] = None,
    model_choice: Annotated[
        str | None, typer.Option("--model", help="Score this model as it stands, in place of cross-validating.")
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Score this model too, on the same people, and compare them.")
    ] = None,
    refit_against: Annotated[
        bool, typer.Option("--refit-against", help="Refit the --against model too, in the same groups of families.")
    ] = False,
    leave_out: LeaveOutUnusable = False,
    as_json: AsJson = False,
) -> None:
    """Cross-validate on a cohort, or score a model on it. Each refit is one short chain, unless you ask for more."""
    from mpc_core.validation.held_out import cross_validate, validate_externally

    settings = settings_of(fit_options)
    splits, seed = _given(folds=folds, repeats=repeats), settings.sampling.seed
    other = None if against is None else chosen_model(against)
    if model_choice is None:
        chains = _given(chains=fit_options.get("chains"))
        run = partial(cross_validate, against=other, refit_against=refit_against, **splits, **chains)
        return _report_refits("validation", as_json, run, cohort, settings, leave_out)
    if splits or settings != settings_of({"seed": seed}):
        raise MPCError("With --model nothing is fitted, so leave out --folds, --repeats and the options of a fit.")
    if refit_against:
        raise MPCError("With --model nothing is fitted, so leave out --refit-against.")
    model = chosen_model(model_choice)
    cohort = usable_cohort(cohort, model.spec, True) if leave_out else cohort
    run = partial(validate_externally, model, cohort, against=other, seed=seed)
    _report("validation", as_json, run, _notes_on(cohort))


def _report_probands(model_choice: str | None, carriers: Path, others: list[Path], as_json: bool) -> None:
    from mpc_core.io.reading import read_cohort
    from mpc_core.validation.outside import COUNSELING_MODELS
    from mpc_core.validation.real_families import find_carriers

    chosen = [] if model_choice is None else [chosen_model(model_choice)]
    models = [*chosen, *(chosen_model(name) for name in COUNSELING_MODELS if name != model_choice)]
    cohorts = [read_cohort(file) for file in (carriers, *others)]
    named = zip((carriers, *others), cohorts, strict=True)
    notes = [f"{file.name}: {note}" for file, cohort in named for note in _notes_on(cohort)]
    _report("real families", as_json, partial(find_carriers, models, cohorts[0], cohorts[1:]), notes)


@commands.command()
def outside(
    more_others: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="Any further files for --others.")
    ] = None,
    model_choice: ModelChoice = None,
    simulate: Annotated[
        bool,
        typer.Option(
            help="Simulate how many families that meet testing criteria have a variant, if no result is stored."
        ),
    ] = False,
    carriers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Families whose probands carry a TP53 variant.")
    ] = None,
    others: Annotated[
        list[Path] | None, typer.Option(metavar="FILE...", help="One or more files of families whose probands do not.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Compare a model with published figures from real patients.

    With --carriers and --others, count the carrier probands that each model finds, and its false alarms, at each
    threshold for the chance of being a carrier.
    """
    from mpc_core.validation.outside import compare_with_outside

    if not (carriers or others or more_others):
        return _report("outside", as_json, partial(compare_with_outside, chosen_model(model_choice), simulate=simulate))
    if not (carriers and others):
        raise MPCError("To test the models on families, give both --carriers FILE and --others FILE.")
    if simulate:
        raise MPCError("With --carriers nothing is simulated, so leave out --simulate.")
    _report_probands(model_choice, carriers, [*others, *(more_others or ())], as_json)


@commands.command()
@with_cohort
def explore(cohort: Cohort, as_json: AsJson = False) -> None:
    """Describe a cohort with counts, Kaplan-Meier curves of the times between cancers, and tests of them."""
    from mpc_core.paper.explore import explore

    _report("explore", as_json, partial(explore, cohort), _notes_on(cohort))


@commands.command()
@with_cohort
@with_fit_options
def compare(
    cohort: Cohort, fit_options: FitOptions, leave_out: LeaveOutUnusable = False, as_json: AsJson = False
) -> None:
    """Fit the five models of Shin 2018 (M1 to M5), with and without frailty, and rank them by PSIS-LOO and DIC."""
    from mpc_core.paper.alternatives import compare_models

    settings = settings_of(fit_options)
    if settings != _settings_without(fit_options, "terms", "frailty"):
        raise MPCError(
            "The comparison tries each set of terms with and without frailty: leave out --terms and --frailty."
        )
    _report_refits("compare", as_json, compare_models, cohort, settings, leave_out)


@commands.command()
@with_cohort
@with_fit_options
def sensitivity(
    cohort: Cohort, fit_options: FitOptions, leave_out: LeaveOutUnusable = False, as_json: AsJson = False
) -> None:
    """Fit under six priors, and find the largest difference between their curves."""
    from mpc_core.paper.alternatives import prior_sensitivity

    settings = settings_of(fit_options)
    if settings != _settings_without(fit_options, "beta_sd", "gamma_prior"):
        raise MPCError("This analysis sets its own priors: leave out --beta-sd and --gamma-prior.")
    _report_refits("sensitivity", as_json, prior_sensitivity, cohort, settings, leave_out)


@commands.command()
def study(
    repetitions: Annotated[int | None, typer.Option(help="The number of cohorts to simulate. Default: 100.")] = None,
    variant: Annotated[
        list[str] | None,
        typer.Option(
            help="A way of fitting, such as frailty-affected: frailty- or plain-, followed by affected, paper or none. "
            "Repeat for each. Default: all six."
        ),
    ] = None,
    families: Annotated[int | None, typer.Option(help="Families in each cohort. Default: 100.")] = None,
    draws: Annotated[int | None, typer.Option(help="Draws of each fit. Default: 1500.")] = None,
    seed: Annotated[int | None, typer.Option(help="The random seed. Default: 1.")] = None,
    checkpoints: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where finished fits are kept. Default: in the data folder.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Repeat the simulation study of Shin 2018. If it is interrupted, run it again and it resumes."""
    from mpc_core.paper.recovery import simulation_study

    options = _given(repetitions=repetitions, variants=variant or None, families=families, draws=draws, seed=seed)
    folder = checkpoints or app_settings.data_dir() / "checkpoints"
    _report("study", as_json, partial(simulation_study, checkpoints=folder, **options))
