"""The results in words and charts: the selected person, whom to test next, and what was assumed."""

from collections.abc import Mapping
from typing import Any

from dash import html

from mpc_app import wording
from mpc_app.components.blocks import chart, disclosure, hint, table
from mpc_app.family.controls import action_button
from mpc_app.family.fields import BLANK
from mpc_app.family.results import carrier_cell, estimate_cell, risk_cell, why_none
from mpc_app.figures import theme
from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import Genotype, Person
from mpc_core.counseling.family import FamilyCounsel, PersonCounsel, what_if_sentence
from mpc_core.counseling.ranking import MOST_RANKED, Candidate
from mpc_core.errors import MPCError
from mpc_core.model.draws import Curve, Estimate
from mpc_core.model.posterior import Model

_RANKED_IN_VIEW = 5
_IF_TESTED: dict[Genotype, str] = {"carrier": "If a carrier", "noncarrier": "If not a carrier"}


def what_if_notice(what_if: Mapping[str, Genotype]) -> list[html.Div]:
    return [html.Div(what_if_sentence(what_if), className="notice family-supposed", role="note")] if what_if else []


def _recorded(counsel: FamilyCounsel, person_id: str) -> Person:
    return next(person for person in counsel.family.people if person.id == person_id)


def headline(counsel: FamilyCounsel, result: PersonCounsel, model: Model) -> list[Any]:
    """One line for under the drawing, so that each edit's effect is seen without scrolling."""
    chance = carrier_cell(result, _recorded(counsel, result.person.id))
    parts = [chance if result.person.genotype else f"Chance of being a carrier {chance}"]
    if not why_none(result):
        parts.append(f"Next cancer within {wording.period(result.risks[0].years)}: {risk_cell(result.risks[0], model)}")
    return [html.Strong(f"{'WHAT IF. ' if counsel.what_if else ''}{result.person.id}: "), " · ".join(parts)]


def _risks(counsel: FamilyCounsel, result: PersonCounsel, model: Model) -> list[Any]:
    person = result.person
    if reason := why_none(result):
        return [html.P(f"No risk is given. {reason}")]
    first = result.risks[0].up_to_max_age or result.risks[0]
    sex, age, cancers = sexes_of(counsel.family)[person.id], last_age(person) or 0, len(person.malignancies)
    sentence = first.estimate and wording.risk_sentence(first.estimate, first.years, sex, age, cancers)
    rows = [(wording.period(risk.years), risk_cell(risk, model)) for risk in result.risks]
    return [
        html.P(sentence, className="family-sentence"),
        table(["Within", f"Risk of {wording.next_cancer(cancers)} (95% interval)"], rows, f"Risks for {person.id}"),
    ]


def _criteria(result: PersonCounsel) -> list[html.P]:
    verdicts = {"Classic criteria": result.criteria.classic, "Chompret 2015 criteria": result.criteria.chompret}
    return [
        html.P([html.Strong(f"{title}: {verdict.status}. "), verdict.explanation], className="family-criterion")
        for title, verdict in verdicts.items()
    ]


def _curves_by_result(counsel: FamilyCounsel, person: Person) -> dict[str, Curve]:
    """For an untested person, the two risks that theirs is a mixture of."""
    curves = {}
    for result, label in _IF_TESTED.items() if person.genotype is None else ():
        try:
            curve = counsel.curve(person.id, result)
        except MPCError:
            continue  # a twin's test, say, rules this result out
        if curve is not None:
            curves[label] = curve
    return curves


def _curves(counsel: FamilyCounsel, person: Person, model: Model) -> list[Any]:
    own = counsel.curve(person.id)
    if own is None:
        return []
    mark = "WHAT IF: " if counsel.what_if else ""
    others = _curves_by_result(counsel, person)
    traces = theme.banded(own, f"{mark}{person.id}, with 95% interval")
    for place, (label, curve) in enumerate(others.items(), 1):
        traces.append(theme.line(curve.ages, curve.median, label, theme.COLORS[place], theme.DASHES[place]))
    title = f"{mark}Risk of {wording.next_cancer(len(person.malignancies))}"
    figure = theme.risk_figure(traces, title, simulated=counsel.simulated or model.info.simulated)
    places = [place for place, age in enumerate(own.ages) if place and (age - own.ages[0]) % 5 < 1e-6]
    curves = {person.id: own, **others} if person.id not in others else {"This person": own, **others}
    rows = [
        [f"{own.ages[at]:g}"]
        + [estimate_cell(Estimate(c.median[at], c.lower[at], c.upper[at])) for c in curves.values()]
        for at in sorted({*places, len(own.ages) - 1})
    ]
    return [
        chart(figure, f"{title} for {person.id}, from today to each later age", id="family-chart"),
        disclosure("The chart's numbers", table(["By age", *curves], rows, title)),
    ]


def _what_if_buttons(counsel: FamilyCounsel, person_id: str) -> html.Div:
    now = counsel.what_if.get(person_id, BLANK)
    recorded = _recorded(counsel, person_id).genotype
    labels = {"carrier": "What if positive", "noncarrier": "What if negative", BLANK: "As recorded"}
    buttons = [
        action_button(
            label, "suppose", result, person_id, result == now, **{"aria-pressed": str(result == now).lower()}
        )
        for result, label in labels.items()
        if result != recorded
    ]
    return html.Div(buttons, className="actions", role="group", **{"aria-label": f"Suppose a result for {person_id}"})


def person_view(counsel: FamilyCounsel, result: PersonCounsel, model: Model) -> html.Div:
    person = result.person
    chance = carrier_cell(result, _recorded(counsel, person.id))
    words = [
        html.P(
            ["TP53: " if person.genotype else "Chance of being a carrier: ", html.Strong(chance, id="family-chance")]
        ),
        _what_if_buttons(counsel, person.id),
        *_risks(counsel, result, model),
        *_criteria(result),
    ]
    return html.Div([html.Div(words), html.Div(_curves(counsel, person, model))], className="two-columns")


def assumptions_view(counsel: FamilyCounsel, file_notes: list[str]) -> list[Any]:
    lines = counsel.assumptions
    listed = html.Ul([html.Li(line) for line in lines]) if lines else html.P("Nothing had to be assumed.")
    notes = [note for note in file_notes if note not in lines]
    return [listed, *([html.H3("When the file was read"), html.Ul([html.Li(note) for note in notes])] if notes else [])]


def ranking_view(ranked: list[Candidate], what_if: Mapping[str, Genotype]) -> list[Any]:
    if not ranked:
        return [html.P("No living relative is untested.")]

    def row(candidate: Candidate) -> list[Any]:
        name = candidate.person_id
        buttons = [
            action_button(word, "suppose", result, name, **{"aria-label": f"What if {name} tests {word.lower()}"})
            for result, word in (("carrier", "Positive"), ("noncarrier", "Negative"))
        ]
        return [name, wording.percent(candidate.share), html.Div(buttons, className="family-pair")]

    header = ["Test", "Doubt removed", "What if"]
    first, rest = ranked[:_RANKED_IN_VIEW], ranked[_RANKED_IN_VIEW:]
    parts: list[Any] = what_if_notice(what_if)
    parts.append(table(header, map(row, first), "Living untested relatives, the most telling first"))
    if rest:
        others = [[candidate.person_id, wording.percent(candidate.share)] for candidate in rest]
        parts.append(disclosure(f"The other {len(rest)}", table(header[:2], others, "The other relatives")))
    if len(ranked) == MOST_RANKED:
        parts.append(hint(f"Only the {MOST_RANKED} relatives whose status is least certain are ranked."))
    return parts
