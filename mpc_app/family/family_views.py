"""What is said of the family as a whole: whom to test, and what was assumed."""

from collections.abc import Iterable
from typing import Any

from dash import html

from mpc_app.components.blocks import bullets, element, hint, notice
from mpc_app.family.controls import action_button, marked
from mpc_app.presenting.advice import why_no_letter
from mpc_app.presenting.tables import candidate_chance
from mpc_core.cohort.people import Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.whom_to_test import Candidate, whom_to_test

_SEARCHING = (
    "No variant is known in this family. Test the first person here, and go down the list only if that finds nothing. "
    "Once a variant is found, other relatives can be tested for it."
)
_OUTWARD = (
    "A variant is known in this family. These relatives can be offered a test, starting with the closest "
    "relatives of a carrier."
)
_NOBODY = {
    True: "No untested living relative on record is likely to have the family's variant.",
    False: "Nobody's history on record calls for a further TP53 test.",
}


def assumptions_view(counsel: FamilyCounsel, file_notes: list[str]) -> list[Any]:
    lines = counsel.assumptions
    view: list[Any] = [bullets(lines) if lines else html.P("Nothing had to be assumed.")]
    if file_notes:
        view += [html.H3("When the file was read"), bullets(file_notes)]
    return view


def guesses_notice(people: Iterable[Person]) -> list[html.Div]:
    """A guess about anyone can move everyone's numbers."""
    names = [person.id for person in people if person.doubts]
    if not names:
        return []
    who = " and ".join(names) if len(names) <= 2 else f"{len(names)} people"
    return [notice(f"These results rest on a guess about {who}. Please check it, at the top of the page.", "warning")]


def letter_writer(on_record: FamilyCounsel, selected: str) -> Assessment | None:
    """The carrier whose result the family letter reports: the selected person, the proband, or else the first."""
    carriers = [one for one in on_record.people if not why_no_letter(one)]
    return min(carriers, key=lambda one: (one.person.id != selected, not one.person.proband), default=None)


def _candidate(candidate: Candidate) -> Any:
    person = candidate.person
    name = element("Button", person.id, type="button", className="family-name", **marked(do="show", who=person.id))
    chance = element("Span", f"Chance of being a carrier: {candidate_chance(candidate, with_interval=False).lower()}")
    return element("Li", [element("Div", [name, chance]), element("P", candidate.reason, className="hint")])


def whom_to_test_view(counsel: FamilyCounsel, on_record: FamilyCounsel) -> list[Any]:
    candidates = whom_to_test(counsel)
    is_known = any(one.genotype == "carrier" for one in counsel.people)
    title = "Relatives to offer a test" if is_known else "Whom to test"
    view: list[Any] = [html.H2(f"WHAT IF: {title.lower()}" if counsel.what_if else title)]
    view += guesses_notice(counsel.family.people)
    view += [notice(caution.text, "warning") for caution in counsel.cautions]
    if not candidates:
        view.append(html.P(_NOBODY[is_known]))
    elif is_known or all(candidate.purpose in ("search", "stored tissue") for candidate in candidates):
        view.append(html.P(_OUTWARD if is_known else _SEARCHING))
    view += [element("Ol", list(map(_candidate, candidates)), className="family-candidates")] if candidates else []

    has_relatives = any(candidate.purpose == "family variant" for candidate in candidates)
    buttons = [action_button("This list (PDF)", "download", "relatives")] if has_relatives else []
    if letter_writer(on_record, ""):
        buttons.append(action_button("Family letter (PDF)", "download", "letter"))
        view.append(hint("The family letter names the variant, but gives nobody's name or medical history."))
    return [*view, html.Div(buttons, className="actions")] if buttons else view
