"""What is said of the family as a whole: whom to test next, and what was assumed."""

from collections.abc import Mapping
from typing import Any

from dash import html

from mpc_app.components.blocks import disclosure, hint, table
from mpc_app.family.controls import action_button, aria
from mpc_app.presenting import wording
from mpc_core.cohort.people import Family, Genotype
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.ranking import Candidate
from mpc_core.counseling.what_if import RESULT_WORDS

_RANKED_IN_VIEW = 5
_SIGNS: dict[Genotype, str] = {"carrier": "+", "noncarrier": "−"}


def assumptions_view(counsel: FamilyCounsel, file_notes: list[str]) -> list[Any]:
    lines = counsel.assumptions
    view: list[Any] = [html.Ul([html.Li(line) for line in lines]) if lines else html.P("Nothing had to be assumed.")]
    if file_notes:
        view += [html.H3("When the file was read"), html.Ul([html.Li(note) for note in file_notes])]
    return view


def _suppose_button(name: str, result: Genotype) -> html.Button:
    label = f"What if {name} tests {RESULT_WORDS[result]}"
    return action_button(_SIGNS[result], "suppose", result, name, title=label, **aria(label=label))


def _ranked_row(candidate: Candidate) -> list[Any]:
    buttons = [_suppose_button(candidate.person_id, result) for result in _SIGNS]
    return [candidate.person_id, wording.percent(candidate.share), html.Div(buttons, className="family-pair")]


def ranking_view(family: Family, ranked: list[Candidate], most: int, what_if: Mapping[str, Genotype]) -> list[Any]:
    if not ranked:
        return [html.P("No living relative is untested.")]
    header = ["Test", "WHAT IF: doubt removed" if what_if else "Doubt removed", "What if"]
    first, rest = ranked[:_RANKED_IN_VIEW], ranked[_RANKED_IN_VIEW:]
    view: list[Any] = []
    if all(person.genotype != "carrier" for person in family.people):
        view.append(hint("No variant is known in this family. It is usual to test someone who has had cancer first."))
    view.append(table(header, map(_ranked_row, first), "Living untested relatives, the most telling first"))
    if rest:
        others = [[candidate.person_id, wording.percent(candidate.share)] for candidate in rest]
        view.append(disclosure(f"The other {len(rest)}", table(header[:2], others, "The other relatives")))
    if len(ranked) == most:
        view.append(hint(f"At most {most} relatives are ranked: those whose status is least certain."))
    return view
