"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from mpc_app import catalog
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model

Command = Callable[..., None]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ModelChoice = Annotated[
    str | None,
    typer.Option(
        "--model",
        help="A model's name, its folder, or a JSON file of point estimates. Without it, the default model is used.",
    ),
]
Periods = Annotated[
    list[float] | None,
    typer.Option(help="The number of years to give a risk for. Repeat for each. Default: 5, 10 and 15."),
]
Population = Annotated[
    str | None, typer.Option(help="Whose cancer rates a by-type model uses: us (default) or england.")
]


def chosen_model(choice: str | None, population: str | None = None) -> Model:
    """Unlike the server, the command line may name a model by its path."""
    by_name = choice is None or choice in catalog.public_names()
    model = catalog.public_model(choice) if by_name else load_model(Path(str(choice)))
    return model if population is None else model.in_population(population.lower())


def option_group(
    target: str, gather: Callable[..., Any], convert: Callable[[Any], Any] = lambda gathered: gathered
) -> Callable[[Command], Command]:
    """A decorator that gives a command the options of `gather` in place of its parameter `target`.

    typer reads options from a signature, so the two signatures are spliced. `target` gets `gather`'s result, converted.
    """
    shared = inspect.signature(gather).parameters

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**values: Any) -> None:
            gathered = gather(**{name: values.pop(name) for name in shared})
            command(**{target: convert(gathered)}, **values)

        spliced: list[inspect.Parameter] = []
        for own in inspect.signature(command).parameters.values():
            spliced += shared.values() if own.name == target else [own]
        by_keyword = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in spliced]
        run.__signature__ = inspect.Signature(by_keyword)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in by_keyword}
        return run

    return decorate
