"""The parts of the page that show results. The tab counts a part as current only while its key is unchanged."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, get_args

from mpc_app.components.assessment_views import paper_view
from mpc_app.components.blocks import hint, notice
from mpc_app.components.model_choice import provenance_and_limits
from mpc_app.family import family_views, person_views
from mpc_app.family.results_table import results_html
from mpc_app.family.workspace import Part, Updates, Workspace
from mpc_app.pedigree.drawing import pedigree_svg
from mpc_app.pedigree.key import types_html
from mpc_app.presenting.papers_figure import has_papers_figure
from mpc_core.cohort.people import Genotype
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.cost import for_side_figures
from mpc_core.counseling.family import FamilyCounsel, counsel_family, question_about
from mpc_core.counseling.influences import influences
from mpc_core.counseling.reasons import rests_on_gonadal_mosaicism
from mpc_core.models.interface import Model
from mpc_core.models.risks import DEFAULT_YEARS
from mpc_core.support.caching import cached_property
from mpc_core.support.progress import Progress, silent

PARTS: tuple[Part, ...] = get_args(Part)
_NO_RECORD = "Nothing is recorded for this parent. Enter anything about them to add them to the record."
_SUPPOSED_SHADING = "WHAT IF: the shading and its numbers follow supposed results. The rest is the record's."


def keys(workspace: Workspace) -> dict[Part, str]:
    """For each part in view, a digest of all that it depends on. While lines are typed, only the drawing is in view."""
    family = workspace.model_dump_json(include={"family_id": True, "simulated": True, "draft": {"people"}})
    basis = (family, workspace.what_if, workspace.model, bool(workspace.problems))
    inputs: dict[Part, Any] = {"drawing": basis if workspace.shaded else family}
    if workspace.typed is None:
        inputs["why"] = (basis, workspace.selected)
        inputs["person"] = inputs["paper"] = of_one = (basis, workspace.selected, workspace.period)
        inputs["detail"] = (of_one, workspace.tab, workspace.guideline, workspace.mastectomy_age)
        inputs["everyone"] = (basis, workspace.period, workspace.file_warnings, workspace.file_codings)
    return {part: sha256(ascii(value).encode()).hexdigest()[:24] for part, value in inputs.items()}


def shading_of(counsel: FamilyCounsel) -> dict[str, float]:
    """The model's number leaves out an unconfirmed result and mosaicism, so those people are not shaded by it."""
    counted = (
        one
        for one in counsel.people
        if one.result not in ("unconfirmed", "mosaic") and not rests_on_gonadal_mosaicism(one)
    )
    return {assessment.person.id: assessment.carrier_probability.median for assessment in counted}


def children(**contents: Any) -> Updates:
    return {f"family-{name.replace('_', '-')}": {"children": content} for name, content in contents.items()}


def drawn(workspace: Workspace, counsel: FamilyCounsel | None = None) -> Updates:
    """Symbols and labels are the record's. With `counsel`, they are shaded by its carrier probabilities."""
    shading = shading_of(counsel) if counsel else None
    svg = pedigree_svg(workspace.drawn, shading=shading) if workspace.is_open else ""
    mark = _SUPPOSED_SHADING if counsel and counsel.what_if else ""
    drawing = {"markup": svg, "key": types_html(workspace.draft.people), "shaded": counsel is not None}
    return {"family-drawing": drawing} | children(drawing_mark=mark)


def _no_person(message: Any) -> Updates:
    return children(answer=message, reasons=None)


@dataclass
class _Results:
    """A method for each part. The family is peeled only for those that need it, and then once."""

    workspace: Workspace
    model: Model
    progress: Progress

    def _counsel(self, what_if: Mapping[str, Genotype]) -> FamilyCounsel:
        """For no period, as only the selected person's risks are needed in full."""
        family, simulated = self.workspace.recorded, self.workspace.simulated
        return counsel_family(family, self.model, (), simulated=simulated, what_if=what_if, progress=self.progress)

    @cached_property
    def counsel(self) -> FamilyCounsel:
        return self._counsel(self.workspace.what_if)

    @cached_property
    def on_record(self) -> FamilyCounsel:
        return self._counsel({}) if self.workspace.what_if else self.counsel

    @cached_property
    def selected(self) -> Assessment | None:
        """None for a parent who has no record."""
        found = (one for one in self.counsel.people if one.person.id == self.workspace.selected)
        return next((one.over(DEFAULT_YEARS) for one in found), None)

    def _only_selected(self, model: Model) -> Assessment | None:
        """The same under any model, and without criteria."""
        question, _ = question_about(self.workspace.recorded, model, what_if=self.workspace.what_if)
        for place, person in enumerate(question.family.people):
            if person.id == self.workspace.selected and not person.placeholder:
                return Assessment.of(question, place)
        return None

    def drawing(self) -> Updates:
        return drawn(self.workspace, self.counsel if self.workspace.shaded else None)

    def person(self) -> Updates:
        if (selected := self.selected) is None:
            return _no_person(hint(_NO_RECORD))
        answer = person_views.answer_view(selected, self.on_record.of(selected.person.id), self.workspace)
        return children(answer=answer, reasons=person_views.testing_view(selected))

    def everyone(self) -> Updates:
        file_notes = [*self.workspace.file_warnings, *self.workspace.file_codings]
        cautions = [self.counsel.low_chance_caution, self.counsel.noncarrier_note]
        return {"family-results": {"markup": results_html(self.counsel, self.on_record, self.workspace)}} | children(
            whom=family_views.whom_to_test_view(self.counsel, self.on_record),
            cautions=[hint(caution) for caution in cautions if caution],
            assumptions=family_views.assumptions_view(self.counsel, file_notes),
            provenance=provenance_and_limits(self.model),
        )

    def detail(self) -> Updates:
        selected = self.selected
        self.progress(0.5, "The person's risks in detail")
        return children(detail=person_views.detail_view(selected, self.workspace) if selected else hint(_NO_RECORD))

    def paper(self) -> Updates:
        """Apart from the answer, as Shin 2018 takes a pass of its own over the family."""
        selected = self._only_selected(self.model) if has_papers_figure(self.model) else None
        self.progress(0.5, "Shin 2018")
        return children(papers_figure=selected and paper_view(selected, self.workspace.years_from(selected.age)))

    def why(self) -> Updates:
        afforded = for_side_figures(self.model, self.workspace.recorded)
        if (selected := self._only_selected(afforded)) is None:
            return children(why=None)
        facts = influences(selected, progress=self.progress)
        return children(why=person_views.why_view(selected, facts, is_rough=afforded is not self.model))


def render(
    workspace: Workspace, model: Model, parts: Collection[Part] = PARTS, progress: Progress = silent
) -> dict[Part, Updates]:
    """What the server computes for the page after an edit."""
    results = _Results(workspace, model, progress)
    return {part: getattr(results, part)() for part in PARTS if part in parts}


def without_results(workspace: Workspace, reason: str | None = None) -> dict[Part, Updates]:
    """Every part with no number in it."""
    message = notice(f"No results. {reason}", "warning") if reason else hint("Calculating…")
    return {
        "drawing": drawn(workspace),
        "person": _no_person(message),
        "everyone": {"family-results": {"markup": ""}}
        | children(whom=message, cautions=message, assumptions=None, provenance=None),
        "detail": children(detail=None),
        "paper": children(papers_figure=None),
        "why": children(why=None),
    }
