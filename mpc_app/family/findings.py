"""The results in words and charts: the selected person, whom to test next, and what was assumed."""

from collections.abc import Mapping
from typing import Any

from dash import html

from mpc_app.components.assessment_views import paper_view, types_view
from mpc_app.components.blocks import chart, disclosure, hint, notice, table
from mpc_app.family.controls import action_button, aria
from mpc_app.family.fields import BLANK
from mpc_app.figures import theme
from mpc_app.presenting import wording
from mpc_app.presenting.sentences import carrier_chance, influence_lines
from mpc_app.presenting.tables import risk_cells, verdicts
from mpc_core.cohort.history import last_age, sexes_of
from mpc_core.cohort.people import Family, Genotype, Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.influences import influences
from mpc_core.counseling.ranking import MOST_RANKED, Candidate
from mpc_core.counseling.reasons import further_reasons
from mpc_core.counseling.what_if import RESULT_WORDS, what_if_sentence
from mpc_core.errors import MPCError
from mpc_core.estimates import Curve, Estimate
from mpc_core.models.interface import Model

_RANKED_IN_VIEW = 5
_MOST_PEOPLE_EXPLAINED = 40  # each fact takes a pass over the family, which would hold up a larger one's answer
_IF_TESTED: dict[Genotype, str] = {"carrier": "If a carrier", "noncarrier": "If a non-carrier in this model"}


def what_if_notice(what_if: Mapping[str, Genotype]) -> list[html.Div]:
    return [html.Div(what_if_sentence(what_if), className="notice family-supposed", role="note")] if what_if else []


def _recorded(counsel: FamilyCounsel, person_id: str) -> Person:
    return next(person for person in counsel.family.people if person.id == person_id)


def headline(counsel: FamilyCounsel, result: Assessment, model: Model) -> list[Any]:
    """A line for under the drawing, so that each edit's effect is seen without scrolling."""
    chance = carrier_chance(result)
    parts = [chance if result.person.genotype else f"Chance of being a carrier: {chance}"]
    if not result.why_no_risk and (risk := result.risks[0]).estimate:
        cancer = wording.next_cancer(len(result.person.malignancies))
        parts.append(f"Risk of {cancer} within {wording.period(risk.years)}: {risk_cells(result)[0]}")
    if met := [title for title, verdict in verdicts(result).items() if verdict.status == "met"]:
        parts.append(f"{' and '.join(met)} criteria met")
    name = html.Strong(f"{'WHAT IF. ' if counsel.what_if else ''}{result.person.id}. ")
    return [name, " · ".join(parts), *(html.Div(html.Strong(warning)) for warning in model.warnings)]


def _risks(counsel: FamilyCounsel, result: Assessment, model: Model) -> list[Any]:
    person = result.person
    if reason := result.why_no_risk:
        return [html.P(f"No risk is given. {reason}")]
    first = result.risks[0].up_to_max_age or result.risks[0]
    sex, age, cancers = sexes_of(counsel.family)[person.id], last_age(person) or 0, len(person.malignancies)
    sentence = wording.risk_sentence(first.estimate, first.years, sex, age, cancers) if first.estimate else None
    rows = [(wording.period(risk.years), cell) for risk, cell in zip(result.risks, risk_cells(result), strict=True)]
    cut_short = [hint(risk.reason) for risk in result.risks if risk.reason][:1]
    mixed = "This is between a carrier's risk and a non-carrier's. A test would move it to one or the other."
    return [
        html.P(sentence, className="family-sentence"),
        table(["Within", f"Risk of {wording.next_cancer(cancers)} (95% interval)"], rows, f"Risks for {person.id}"),
        *cut_short,
        *([hint(mixed)] if person.genotype is None and 0 < result.carrier_probability.median < 1 else []),
    ]


def _criteria(result: Assessment) -> list[html.P]:
    return [
        html.P(
            [html.Strong(f"{title} criteria: {verdict.status}. "), verdict.explanation], className="family-criterion"
        )
        for title, verdict in verdicts(result).items()
    ]


def _pooling_caution(result: Assessment) -> list[html.Div]:
    return [notice(result.low_chance_caution)] if result.low_chance_caution else []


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
        + [wording.percent_with_range(Estimate(c.median[at], c.lower[at], c.upper[at])) for c in curves.values()]
        for at in sorted({*places, len(own.ages) - 1})
    ]
    return [
        chart(figure, f"{title} for {person.id}, from today to each later age", id="family-chart"),
        disclosure("The chart's numbers", table(["By age", *curves], rows, title)),
    ]


def _what_if_buttons(counsel: FamilyCounsel, recorded: Person) -> html.Div:
    """Pressing the one that is on turns it off."""
    buttons = [
        action_button(
            f"What if {word}", "suppose", BLANK if on else result, recorded.id, on, **aria(pressed=str(on).lower())
        )
        for result, word in RESULT_WORDS.items()
        if result != recorded.genotype
        for on in [counsel.what_if.get(recorded.id) == result]
    ]
    return html.Div(buttons, className="actions")


def _why(counsel: FamilyCounsel, result: Assessment) -> list[Any]:
    if len(counsel.people) > _MOST_PEOPLE_EXPLAINED:
        return []
    lines = influence_lines(influences(result))
    return (
        [html.P("What most moves this chance:", className="mb-0"), html.Ul(list(map(html.Li, lines)))] if lines else []
    )


def person_view(counsel: FamilyCounsel, result: Assessment, on_record: Assessment, model: Model) -> html.Div:
    person = result.person
    chance = html.Strong(carrier_chance(result), id="family-chance", className="text-nowrap")
    words = [
        html.P(["TP53: " if person.genotype else "Chance of being a carrier: ", chance], className="mb-1"),
        *([hint(f"On the record: {carrier_chance(on_record)}")] if counsel.what_if else []),
        _what_if_buttons(counsel, on_record.person),
        *_pooling_caution(result),
        *_why(counsel, result),
        *_risks(counsel, result, model),
        *paper_view(result),
        *_criteria(result),
        *(html.P(reason) for reason in further_reasons(result)),
    ]
    curves = [*types_view(result), *_curves(counsel, person, model)]
    return html.Div([html.Div(words), html.Div(curves)], className="two-columns" if curves else "")


def assumptions_view(counsel: FamilyCounsel, file_notes: list[str]) -> list[Any]:
    lines = counsel.assumptions
    listed = html.Ul([html.Li(line) for line in lines]) if lines else html.P("Nothing had to be assumed.")
    notes = [html.H3("When the file was read"), html.Ul([html.Li(note) for note in file_notes])]
    return [listed, *(notes if file_notes else [])]


def ranking_view(family: Family, ranked: list[Candidate], what_if: Mapping[str, Genotype]) -> list[Any]:
    if not ranked:
        return [html.P("No living relative is untested.")]

    def row(candidate: Candidate) -> list[Any]:
        name = candidate.person_id
        buttons = [
            action_button(sign, "suppose", result, name, title=label, **aria(label=label))
            for result, sign in (("carrier", "+"), ("noncarrier", "−"))
            for label in [f"What if {name} tests {RESULT_WORDS[result]}"]
        ]
        return [name, wording.percent(candidate.share), html.Div(buttons, className="family-pair")]

    header = ["Test", "Doubt removed", "What if"]
    first, rest = ranked[:_RANKED_IN_VIEW], ranked[_RANKED_IN_VIEW:]
    parts: list[Any] = what_if_notice(what_if)
    if all(person.genotype != "carrier" for person in family.people):
        parts.append(hint("No variant is known in this family. It is usual to test someone who has had cancer first."))
    parts.append(table(header, map(row, first), "Living untested relatives, the most telling first"))
    if rest:
        others = [[candidate.person_id, wording.percent(candidate.share)] for candidate in rest]
        parts.append(disclosure(f"The other {len(rest)}", table(header[:2], others, "The other relatives")))
    if len(ranked) == MOST_RANKED:
        parts.append(hint(f"At most {MOST_RANKED} relatives are ranked: those whose status is least certain."))
    return parts
