"""One person's risk in words, icons and a table."""

from base64 import b64encode
from dataclasses import replace
from typing import Any

from dash import html

from mpc_app.components.blocks import hint, notice, table
from mpc_app.components.models import model_warnings
from mpc_app.presenting import wording
from mpc_app.presenting.icons import icons_svg
from mpc_core.counseling.assessment import assess
from mpc_core.estimates import Estimate
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile
from mpc_core.models.risks import DEFAULT_YEARS, Risk

_RESULTS = {"carrier": "carrier", "noncarrier": "non-carrier", "unknown": "untested"}


def described(profile: Profile) -> str:
    ages = " and ".join(f"{age:g}" for age in sorted(profile.cancer_ages))
    history = f"cancer{'s' * (len(profile.cancer_ages) > 1)} at {ages}" if ages else "no earlier cancer"
    return f"{profile.sex.capitalize()}, age {profile.age:g}, {_RESULTS[profile.genotype]}, {history}"


def compared(profile: Profile) -> dict[str, Profile]:
    """The person, then the same person with each test result that is worth setting beside theirs."""
    people = {"This person": profile}
    if profile.genotype == "unknown":
        people["If a carrier"] = replace(profile, genotype="carrier", carrier_prior=None)
    if profile.genotype != "noncarrier":
        people["If a non-carrier in this model"] = replace(profile, genotype="noncarrier", carrier_prior=None)
    return people


def _icons(estimate: Estimate) -> html.Figure:
    source = "data:image/svg+xml;base64," + b64encode(icons_svg(estimate.median).encode()).decode()
    picture = html.Img(src=source, alt=f"100 circles, {wording.in_100(estimate.median)} of them filled")
    return html.Figure([picture, html.Figcaption("Filled: develop a cancer", className="hint")], className="risk-icons")


def _cell(risk: Risk) -> Any:
    if risk.estimate is None:
        return "No number"
    median, _, interval = wording.percent_with_range(risk.estimate).partition(" ")
    return [html.Strong(median), " ", html.Span(interval, className="interval")]


def _table(profile: Profile, columns: dict[str, list[Risk]]) -> html.Div:
    rows: dict[float, list[Any]] = {}
    for index, asked in enumerate(zip(*columns.values(), strict=True)):
        years, age = asked[0].years, f"age {profile.age + asked[0].years:g}"
        label = [wording.period(years), " ", html.Span(f"(by {age})", className="interval")]
        rows.setdefault(years, [label if index < len(DEFAULT_YEARS) else f"By {age}", *map(_cell, asked)])
        if shorter := [risk.up_to_max_age for risk in asked if risk.up_to_max_age]:
            rows.setdefault(shorter[0].years, [f"By age {profile.age + shorter[0].years:g}", *map(_cell, shorter)])
    return table(["Within", *columns], [rows[years] for years in sorted(rows)], "Risks, each with its 95% interval")


def _notes(model: Model, profile: Profile, risks: list[Risk]) -> list[Any]:
    notes = [f"{wording.INTERVAL_MEANING} It stands in brackets."]
    if any(risk.reason for risk in risks):
        notes.append(f"There is no number for a period that ends after age {model.spec.max_age:g}, the model's limit.")
    if profile.cancer_ages and not model.spec.frailty and profile.genotype != "unknown":
        notes.append(
            "In this model, having had a cancer changes the risk, but the age at which it came does not. "
            "So changing that age leaves these numbers as they are."
        )
    return [hint(note) for note in notes]


def _carrier_chance(model: Model, profile: Profile) -> list[Any]:
    if profile.genotype != "unknown":
        return []
    chance = wording.percent_with_range(assess(model, profile).carrier_probability)
    prior = model.spec.carrier_frequency if profile.carrier_prior is None else profile.carrier_prior
    before = f" It was {100 * prior:.3g}% before counting their age and cancer history."
    caution = [notice(model.low_chance_caution)] if profile.cancer_ages else []
    return [html.P([html.Strong(f"Chance of being a carrier: {chance}."), before]), *caution]


def answer(model: Model, profile: Profile, by_age: float | None) -> list[Any]:
    years = [*DEFAULT_YEARS, *([round(by_age - profile.age, 10)] if by_age else [])]
    columns = {name: assess(model, person, years).risks for name, person in compared(profile).items()}
    risks = columns["This person"]
    top = [*model_warnings(model), html.H2(described(profile), className="risk-who")]
    first = risks[0].up_to_max_age or risks[0]
    if first.estimate is None:
        return [*top, notice(f"There is no number for this person. {first.reason}"), *_carrier_chance(model, profile)]
    sentence = wording.risk_sentence(first.estimate, first.years, profile.sex, profile.age, len(profile.cancer_ages))
    words = [html.P(sentence, id="risk-sentence", className="risk-sentence"), *_carrier_chance(model, profile)]
    main = html.Div([html.Div([*words, _table(profile, columns)]), _icons(first.estimate)], className="risk-main")
    return [*top, main, *_notes(model, profile, risks)]
