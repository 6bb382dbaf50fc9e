"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from mpc_app import catalog
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model
from mpc_core.models.pooled.specification import FitSettings

Command = Callable[..., None]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ModelChoice = Annotated[
    str | None,
    typer.Option(
        "--model", help="A model's name, its folder, or a JSON file of point estimates. Or else the default model."
    ),
]
Periods = Annotated[list[float] | None, typer.Option(help="A period. Repeat for each. Default: 5, 10 and 15.")]
Population = Annotated[str | None, typer.Option(help="The registry of a by-type model: us (default) or england.")]


def chosen_model(choice: str | None, population: str | None = None) -> Model:
    """Unlike the server, the command line may name a model by its path."""
    by_name = choice is None or choice in catalog.public_names()
    model = catalog.public_model(choice) if by_name else load_model(Path(str(choice)))
    return model if population is None else model.in_population(population.lower())


def option_group(target: str, build: Callable[..., Any]) -> Callable[[Command], Command]:
    """A decorator that swaps a command's parameter `target` for the options of `build`, and passes it their result."""
    group = inspect.signature(build).parameters

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**values: Any) -> None:
            built = build(**{name: values.pop(name) for name in group})
            command(**{target: built}, **values)

        parameters = [
            parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for parameter in (group.values() if own.name == target else [own])
        ]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _gamma_prior(option: str, text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    try:
        shape, rate = map(float, text.split(","))
    except ValueError:
        raise MPCError(f"{option} takes a shape and a rate, such as 1,1; not {text!r}.") from None
    return shape, rate


def _model_option(help_text: str) -> Any:
    return typer.Option(help=help_text, rich_help_panel="Model and sampler", show_default=False)


def _fit_settings(
    terms: Annotated[str | None, _model_option("M1 to M5, or a list such as G,S,D. Default: M4.")] = None,
    degree: Annotated[int | None, _model_option("Degree of the Bernstein baseline. Default: 5.")] = None,
    frailty: Annotated[bool, _model_option("Give each family its own frailty.")] = False,
    ascertainment: Annotated[str | None, _model_option("affected (default), paper, carrier or none.")] = None,
    max_age: Annotated[float | None, _model_option("Age at which follow-up ends. Default: 80.")] = None,
    max_cancers: Annotated[str | None, _model_option("Cancers counted per person, or all. Default: 2.")] = None,
    allele_frequency: Annotated[float | None, _model_option("Default: 0.0006.")] = None,
    de_novo_rate: Annotated[float | None, _model_option("Default: 0.00012.")] = None,
    beta_sd: Annotated[
        str | None, _model_option("SD of the coefficients' normal prior, or flat. Default: 100.")
    ] = None,
    gamma_prior: Annotated[str | None, _model_option("Shape,rate of the baseline's prior. Default: flat.")] = None,
    phi_prior: Annotated[str | None, _model_option("Shape,rate of phi's prior. Default: 0.01,0.01.")] = None,
    sampler: Annotated[str | None, _model_option("nuts (default) or gibbs.")] = None,
    chains: Annotated[int | None, _model_option("Default: 4.")] = None,
    draws: Annotated[int | None, _model_option("Draws kept per chain. Default: the sampler's own.")] = None,
    seed: Annotated[int | None, _model_option("Default: 1.")] = None,
) -> FitSettings:
    given = dict(locals())
    given["gamma_prior"] = _gamma_prior("--gamma-prior", None if gamma_prior == "flat" else gamma_prior)
    given["phi_prior"] = _gamma_prior("--phi-prior", phi_prior)
    options = {name: value for name, value in given.items() if value is not None}
    return FitSettings().replace(**options | ({"beta_sd": None} if beta_sd == "flat" else {}))


with_fit_settings = option_group("settings", _fit_settings)
