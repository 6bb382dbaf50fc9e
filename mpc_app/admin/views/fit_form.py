"""The fields of a fit's settings, and how their text becomes `FitSettings`."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.admin.views.common import options
from mpc_app.components import model_terms
from mpc_app.components.blocks import choice, field, hint
from mpc_core.errors import FieldError
from mpc_core.models.pooled.specification import TERM_SETS, FitSettings

PRESET, CUSTOM = "admin-fit-preset", "custom"
# Each setting's label and its line of help.
FIELDS = {
    "ascertainment": (
        "How were the families found?",
        "The fit corrects for this. The wrong answer can bias every risk badly.",
    ),
    "terms": ("Terms in the model", "Leave out the three with D if nobody is followed past a first cancer."),
    "frailty": ("Frailty", "Lets some families run a higher risk than others. The fit takes a few times longer."),
    "degree": ("Degree of the baseline", "How freely the rate bends with age. A small cohort needs a lower one."),
    "max_age": ("Age limit", "Follow-up ends here, and the model gives no risk beyond it."),
    "max_cancers": ("Cancers counted", "Per person: a number, or “all”. With 1 there is no second-cancer risk."),
    "allele_frequency": ("Allele frequency", "Of the variant in the population; about half the share of carriers."),
    "de_novo_rate": ("De novo rate", "The chance that a non-carrier passes on a new variant."),
    "beta_sd": ("Prior on the coefficients β", "The SD of a normal prior around 0, or “flat”."),
    "gamma_prior": ("Prior on the baseline γ", "“flat”, or a Gamma's shape, rate. For a shape below 1 use Gibbs."),
    "phi_prior": ("Prior on the frailty φ", "A Gamma's shape, rate, for the precision. Used only with frailty."),
    "sampler": ("Sampler", "NUTS is much faster. Gibbs is the paper's sampler, and a check on NUTS."),
    "chains": ("Chains", "Independent runs, which must agree."),
    "draws": ("Draws per chain", "Blank for the sampler's default. Raise it if a fit has not converged."),
    "seed": ("Seed", "The same cohort, settings and seed give the same draws."),
}
_WORDS_FOR_NONE = {"max_cancers": "all", "beta_sd": "flat", "gamma_prior": "flat", "draws": ""}
_CHOICES = {"frailty": {"no": "No frailty", "yes": "A frailty for each family"}, "sampler": model_terms.SAMPLERS}


def control_id(name: str) -> str:
    return f"admin-fit-{name}"


def form_values(settings: FitSettings) -> dict[str, Any]:
    def shown(name: str, value: Any) -> Any:
        if value is None:
            return _WORDS_FOR_NONE[name]
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, tuple):
            return list(value) if name == "terms" else ", ".join(shown(name, part) for part in value)
        return str(value).removesuffix(".0")

    return {name: shown(name, value) for _, part in settings for name, value in part if name in FIELDS}


def read_settings(values: dict[str, Any]) -> FitSettings:
    """Raises `FieldError`, keyed by the names in `FIELDS`."""

    def read(name: str, value: Any) -> Any:
        if name == "terms":
            return value or []
        text = str(value or "").strip().lower()
        if text == _WORDS_FOR_NONE.get(name):
            return None
        return text.replace(",", " ").split() if name.endswith("_prior") else text

    try:
        return FitSettings().replace(**{name: read(name, values[name]) for name in FIELDS})
    except FieldError as error:
        problems = {name.partition(".")[0]: message for name, message in error.fields.items()}
        raise FieldError({name: _in_plain_words(name, message) for name, message in problems.items()}) from error


def _in_plain_words(name: str, message: str) -> str:
    if name.endswith("_prior"):
        return "Enter a shape and a rate above 0, such as 1, 1."
    if "valid" in message:
        return "Enter a whole number." if "integer" in message else "Enter a number."
    return f"{message.replace('Input should', 'This must')}."


def preset_of(terms: list[str]) -> str:
    return next((name for name, members in TERM_SETS.items() if set(members) == set(terms)), CUSTOM)


def layout(settings: FitSettings) -> list[Any]:
    values = form_values(settings)

    def fields(*names: str) -> html.Div:
        return html.Div([one(name) for name in names], className="admin-fields")

    def one(name: str) -> html.Div:
        (label, help_text), own = FIELDS[name], {"id": control_id(name), "value": values[name]}
        if name in _CHOICES:
            control = dbc.Select(options=options(_CHOICES[name]), **own)
        else:
            control = dbc.Input(type="text", debounce=True, autocomplete="off", **own)
        return field(label, control, help_text, error_id=f"{control_id(name)}-error")

    found_label, found_help = FIELDS["ascertainment"]
    found = choice(found_label, control_id("ascertainment"), model_terms.ASCERTAINMENTS, values["ascertainment"], False)
    presets = {name: model_terms.terms_label(terms) for name, terms in TERM_SETS.items()} | {CUSTOM: "Your own set"}
    preset = dbc.Select(id=PRESET, options=options(presets), value=preset_of(values["terms"]))
    labels = {term: f"{term}: {meaning.lower()}" for term, meaning in model_terms.TERMS.items()}
    ticks = dbc.Checklist(id=control_id("terms"), options=options(labels), value=values["terms"], inline=True)
    terms_label, terms_help = FIELDS["terms"]
    terms = html.Fieldset([html.Legend(terms_label, className="visually-hidden"), ticks, hint(terms_help)])
    return [
        html.Div(
            [html.Div([found, hint(found_help)]), html.Div([field("Terms (M4 is the paper's)", preset), terms])],
            className="two-columns",
        ),
        html.H3("The model's form"),
        fields("frailty", "degree", "max_age", "max_cancers"),
        html.H3("Genetics and priors"),
        fields("allele_frequency", "de_novo_rate", "beta_sd", "gamma_prior", "phi_prior"),
        html.H3("Sampling"),
        fields("sampler", "chains", "draws", "seed"),
    ]


WITH_ERROR_LINE = [name for name in FIELDS if name not in ("ascertainment", "terms")]
