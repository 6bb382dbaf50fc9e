"""The fields of a fit's settings for each kind of model, and how their text becomes `Settings`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from mpc_app.components.blocks import choice, field, hint, menu_options, two_columns
from mpc_app.presenting.tables import TYPE_LABELS
from mpc_core.errors import FieldError
from mpc_core.models.fit_settings import Settings
from mpc_core.models.fitting import settings_from
from mpc_core.models.pooled import labels
from mpc_core.models.pooled.specification import TERM_SETS
from mpc_core.sampling.summary import SAMPLERS

PRESET, CUSTOM = "admin-fit-preset", "custom"
# Each setting's label and its line of help.
FIELDS = {
    "ascertainment": (
        "How were the families found?",
        "The fit corrects for this, and the wrong answer can bias every risk badly. If relatives' cancers played any "
        "part in a referral, only the model by cancer type can correct for it.",
    ),
    "terms": ("Terms in the model", "Leave out a term if the cohort has nobody whom it describes."),
    "evidence": ("Start from", "Families that are already in the published evidence would count twice."),
    "types": ("Cancer types recorded", "Untick a type only if you start from the registry alone, as for another gene."),
    "population": ("Registry", "Choose where the families live. Both use US rates of death from other causes."),
    "frailty": ("Frailty", "This lets some families run a higher risk than others. The fit takes a few times longer."),
    "degree": (
        "Degree of the baseline",
        "A higher degree lets the rate bend more with age. A small cohort needs a lower one.",
    ),
    "max_age": ("Age limit", "Follow-up ends here, and the model gives no risk beyond it."),
    "max_cancers": (
        "Cancers counted",
        "Enter how many to count for each person, or “all”. With 1 there is no risk of a second cancer.",
    ),
    "allele_frequency": ("Allele frequency", "This is about half the share of people who are carriers."),
    "de_novo_rate": ("De novo rate", "The chance that a non-carrier passes on a new variant."),
    "beta_sd": ("Prior on the coefficients β", "Enter the SD of a normal prior around 0, or “flat”."),
    "gamma_prior": (
        "Prior on the baseline γ",
        "Enter “flat”, or a Gamma prior's shape and rate. For a shape below 1, use Gibbs.",
    ),
    "phi_prior": (
        "Prior on the frailty φ",
        "Enter the shape and rate of a Gamma prior on the precision. It is used only with frailty.",
    ),
    "sampler": ("Sampler", "NUTS is much faster. Shin 2018 used Gibbs, which can serve as a check on NUTS."),
    "chains": ("Chains", "Each chain is an independent run, and they must agree."),
    "draws": ("Draws per chain", "Leave it blank for the sampler's default. Raise it if a fit has not converged."),
    "seed": ("Seed", "The same cohort, settings and seed give the same draws."),
}
# The answers to the question of how the families were found, by the scheme that each one picks.
_FOUND = {
    "phenotypes": "They were referred because of the cancers in the family, as in most clinics (phenotypes)",
    "prospective": "For any reason, but we know the age at each test and have followed people since (prospective)",
    "carrier": "Through one patient who was a known carrier, whatever cancers the relatives had (carrier)",
    "affected": "Through one patient with a cancer, who was tested only afterwards (affected)",
    "paper": "As for “affected”, but with frailty treated as in Shin 2018 (paper)",
    "none": "They are a sample of the population, not chosen for cancer (none)",
}
_WORDS_FOR_NONE = {"max_cancers": "all", "beta_sd": "flat", "gamma_prior": "flat", "draws": ""}
_TICKED = ("terms", "types")
_LISTS = {
    "frailty": {"no": "No frailty", "yes": "A frailty for each family"},
    "sampler": SAMPLERS,
    "evidence": {"published": "TP53 evidence", "none": "Registry only"},
    "population": {"us": "United States", "england": "England"},
}


def _shown(name: str, value: Any) -> Any:
    if value is None:
        return _WORDS_FOR_NONE[name]
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return list(value) if name in _TICKED else ", ".join(_shown(name, part) for part in value)
    return str(value).removesuffix(".0")


def _read(name: str, value: Any) -> Any:
    if name in _TICKED:
        return value or []
    text = str(value or "").strip().lower()
    if text == _WORDS_FOR_NONE.get(name):
        return None
    return text.replace(",", " ").split() if name.endswith("_prior") else text


def _in_plain_words(name: str, message: str) -> str:
    if name.endswith("_prior"):
        return "Enter a shape and a rate above 0, such as 1, 1."
    if "valid" in message:
        return "Enter a whole number." if "integer" in message else "Enter a number."
    return f"{message.replace('Input should', 'This must').removesuffix('.')}."


def preset_of(terms: list[str]) -> str:
    return next((name for name, members in TERM_SETS.items() if set(members) == set(terms)), CUSTOM)


@dataclass(frozen=True)
class FitForm:
    """`sections` lists the settings under each heading. They follow the ascertainment and the terms.

    The form opens on the first of its `schemes`.
    """

    kind: str
    label: str
    prefix: str
    schemes: tuple[str, ...]
    terms: Mapping[str, str]
    sections: Mapping[str, tuple[str, ...]]
    own_help: Mapping[str, str]

    @property
    def with_error_line(self) -> list[str]:
        return [name for names in self.sections.values() for name in names if name not in _TICKED]

    @property
    def names(self) -> list[str]:
        return ["ascertainment", "terms", *(name for names in self.sections.values() for name in names)]

    def control_id(self, name: str) -> str:
        return f"{self.prefix}-{name}"

    def values(self, settings: Settings | None = None) -> dict[str, Any]:
        parts = settings or settings_from(kind=self.kind, ascertainment=self.schemes[0])
        return {name: _shown(name, value) for _, part in parts for name, value in part if name in self.names}

    def read(self, values: Mapping[str, Any]) -> Settings:
        """Raises `FieldError`, keyed by the names in `FIELDS`."""
        try:
            return settings_from(kind=self.kind, **{name: _read(name, values[name]) for name in self.names})
        except FieldError as error:
            problems = {name.partition(".")[0]: message for name, message in error.fields.items()}
            raise FieldError({name: _in_plain_words(name, message) for name, message in problems.items()}) from error

    def _control(self, name: str, value: Any) -> Any:
        label, help_text = FIELDS[name][0], self.own_help.get(name, FIELDS[name][1])
        own = {"id": self.control_id(name), "value": value}
        if name in _TICKED:
            ticks = dbc.Checklist(
                options=menu_options(self.terms if name == "terms" else TYPE_LABELS), inline=True, **own
            )
            return html.Fieldset([html.Legend(label, className="field-label"), ticks, hint(help_text)])
        if name in _LISTS:
            control = dbc.Select(options=menu_options(_LISTS[name]), **own)
        else:
            control = dbc.Input(type="text", debounce=True, autocomplete="off", **own)
        return field(label, control, help_text, error_id=f"{self.control_id(name)}-error")

    def layout(self, settings: Settings | None) -> list[Any]:
        values, (found_label, found_help) = self.values(settings), FIELDS["ascertainment"]
        schemes = {scheme: _FOUND[scheme] for scheme in self.schemes}
        found = choice(found_label, self.control_id("ascertainment"), schemes, values["ascertainment"], False)
        terms = [self._control("terms", values["terms"])]
        if self is POOLED:
            presets = {name: labels.terms_label(ticked) for name, ticked in TERM_SETS.items()} | {
                CUSTOM: "Your own set"
            }
            preset = dbc.Select(id=PRESET, options=menu_options(presets), value=preset_of(values["terms"]))
            terms.insert(0, field("Terms (Shin 2018 chose M4)", preset))
        parts = [two_columns([html.Div([found, hint(found_help)]), html.Div(terms)])]
        for heading, names in self.sections.items():
            typed = [self._control(name, values[name]) for name in names if name not in _TICKED]
            ticked = [self._control(name, values[name]) for name in names if name in _TICKED]
            parts.append(html.Div([html.H3(heading), html.Div(typed, className="admin-fields"), *ticked]))
        return parts


POOLED = FitForm(
    "pooled",
    "The model of Shin 2018, fitted to these families alone. It counts all cancers alike, and needs a large cohort.",
    "admin-fit",
    ("affected", "carrier", "paper", "none"),
    {term: f"{term}: {meaning.lower()}" for term, meaning in labels.TERMS.items()},
    {
        "The model's form": ("frailty", "degree", "max_age", "max_cancers"),
        "Genetics and priors": ("allele_frequency", "de_novo_rate", "beta_sd", "gamma_prior", "phi_prior"),
        "Sampling": ("sampler", "chains", "draws", "seed"),
    },
    {},
)
BY_TYPE = FitForm(
    "by-type",
    "The model by cancer type, updated with these families. It suits a clinic with a few dozen families.",
    "admin-typed",
    ("phenotypes", "prospective", "carrier", "affected", "none"),
    {
        "third": "After a second cancer (third)",
        "recent": "Within five years of a cancer (recent)",
        "radiotherapy": "After radiotherapy",
        "chemotherapy": "After chemotherapy",
    },
    {
        "Evidence": ("evidence", "population", "allele_frequency", "de_novo_rate", "types"),
        "Sampling": ("chains", "draws", "seed"),
    },
    {
        "allele_frequency": "With the TP53 evidence it is fitted, unless you change this figure.",
        "de_novo_rate": "This rate, divided by the allele frequency, is the share of typical variants that are new.",
    },
)
FORMS = {form.kind: form for form in (POOLED, BY_TYPE)}
