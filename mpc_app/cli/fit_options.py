"""The options of a fit, which `fit`, `validate`, `compare` and `sensitivity` share."""

from typing import Annotated, Any

import typer

from mpc_app.cli.options import option_group
from mpc_core.errors import FieldError, MPCError
from mpc_core.models.fit_settings import NO_SUCH_SETTING, Settings
from mpc_core.models.fitting import settings_from

FitOptions = dict[str, Any]
"""Only those that were given, under the names that the library's `fit` takes."""


def _option(panel: str, help_text: str) -> Any:
    return typer.Option(help=help_text, rich_help_panel=panel, show_default=False)


_BOTH, _POOLED, _BY_TYPE = "Model and sampler", "Only for --kind pooled", "Only for --kind by-type"
_TERMS = (
    "The terms to fit. For a pooled model, give M1 to M5 or a list such as G,S,D (default M4). For a "
    "by-type model, list any of third,recent,radiotherapy,chemotherapy."
)
_FOUND = (
    "How the families were found: affected (default), carrier, paper or none. A by-type model also takes "
    "phenotypes, for families that were referred because of their cancers, and prospective, which counts "
    "only the years after each test."
)
_FREQUENCY = (
    "The variant's frequency in the population. A pooled model's default is 0.0006. A by-type model fits "
    "it, or takes 0.000143 with --evidence none."
)


def _shape_and_rate(name: str, text: str) -> tuple[float, float]:
    try:
        shape, rate = map(float, text.split(","))
    except ValueError:
        raise MPCError(f"{_flag(name)} takes a shape and a rate, such as 1,1; not {text!r}.") from None
    return shape, rate


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _read(name: str, value: Any) -> Any:
    if value == "flat" and name in ("beta_sd", "gamma_prior"):
        return None
    return _shape_and_rate(name, value) if name.endswith("_prior") else value


def _fit_options(
    kind: Annotated[
        str | None, _option(_BOTH, "The kind of model: pooled (default), as in Shin 2018, or by-type.")
    ] = None,
    terms: Annotated[str | None, _option(_BOTH, _TERMS)] = None,
    ascertainment: Annotated[str | None, _option(_BOTH, _FOUND)] = None,
    allele_frequency: Annotated[float | None, _option(_BOTH, _FREQUENCY)] = None,
    de_novo_rate: Annotated[
        float | None,
        _option(
            _BOTH,
            "The chance that a non-carrier passes on a new variant. Default: 0.00012 for a pooled model, and "
            "0.00002145 for a by-type one.",
        ),
    ] = None,
    chains: Annotated[
        int | None, _option(_BOTH, "The number of chains. Default: 4, or 1 for each refit of `mpc validate`.")
    ] = None,
    draws: Annotated[int | None, _option(_BOTH, "Draws kept per chain. Default: the sampler's own.")] = None,
    seed: Annotated[int | None, _option(_BOTH, "The random seed. Default: 1.")] = None,
    evidence: Annotated[
        str | None, _option(_BY_TYPE, "The evidence to start from: published (default), or none for another gene.")
    ] = None,
    types: Annotated[
        str | None, _option(_BY_TYPE, "With --evidence none, the only cancer types that the file records.")
    ] = None,
    population: Annotated[str | None, _option(_BY_TYPE, "The families' registry: us (default) or england.")] = None,
    degree: Annotated[int | None, _option(_POOLED, "Degree of the Bernstein baseline. Default: 5.")] = None,
    frailty: Annotated[bool | None, _option(_POOLED, "Give each family its own frailty.")] = None,
    max_age: Annotated[float | None, _option(_POOLED, "Age at which follow-up ends. Default: 80.")] = None,
    max_cancers: Annotated[str | None, _option(_POOLED, "Cancers counted per person, or all. Default: 2.")] = None,
    beta_sd: Annotated[str | None, _option(_POOLED, "SD of the coefficients' prior, or flat. Default: 100.")] = None,
    gamma_prior: Annotated[
        str | None, _option(_POOLED, "The shape,rate of the baseline's Gamma prior. Default: flat.")
    ] = None,
    phi_prior: Annotated[
        str | None,
        _option(_POOLED, "The shape,rate of the Gamma prior on the frailty's precision. Default: 0.01,0.01."),
    ] = None,
    sampler: Annotated[str | None, _option(_POOLED, "The sampler: nuts (default) or gibbs.")] = None,
) -> FitOptions:
    every_option = dict(locals())
    return {name: _read(name, value) for name, value in every_option.items() if value is not None}


def settings_of(options: FitOptions) -> Settings:
    try:
        return settings_from(**options)
    except FieldError as error:
        if foreign := [_flag(name) for name, problem in error.fields.items() if problem == NO_SUCH_SETTING]:
            kind = options.get("kind", "pooled")
            raise MPCError(
                f"A {kind} model does not take {', '.join(foreign)}. Leave it out, or change --kind."
            ) from None
        raise


with_fit_options = option_group("fit_options", _fit_options)
with_fit_settings = option_group("settings", _fit_options, settings_of)
