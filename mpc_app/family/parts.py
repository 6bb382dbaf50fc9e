"""The parts of the page that show results. The tab counts a part as current only while its key is unchanged."""

from collections.abc import Collection, Mapping
from hashlib import sha256
from typing import Any, get_args

from mpc_app.components.blocks import hint, notice
from mpc_app.components.models import model_warnings, provenance_and_limits
from mpc_app.family import findings, grids
from mpc_app.family.workspace import Part, Workspace
from mpc_app.pedigree.drawing import pedigree_svg
from mpc_app.presenting.sentences import INVENTED
from mpc_core.cohort.people import Genotype
from mpc_core.counseling.family import FamilyCounsel, counsel_family
from mpc_core.counseling.ranking import rank_relatives
from mpc_core.counseling.what_if import supposing
from mpc_core.models.interface import Model
from mpc_core.progress import Progress, silent

Updates = dict[str, dict[str, Any]]
"""New properties, by component id."""

PARTS: tuple[Part, ...] = get_args(Part)


def keys(workspace: Workspace) -> dict[Part, str]:
    """For each part, a digest of all that it depends on."""
    family = workspace.model_dump_json(include={"family_id": True, "simulated": True, "draft": {"people"}})
    basis = (family, workspace.what_if, workspace.model, bool(workspace.problems))
    inputs: dict[Part, Any] = {
        "drawing": basis if workspace.shaded else family,
        "person": (basis, workspace.selected),
        "everyone": (basis, workspace.file_warnings, workspace.file_codings),
        "ranking": basis,
    }
    return {part: sha256(ascii(value).encode()).hexdigest()[:24] for part, value in inputs.items()}


def counsel_of(
    workspace: Workspace, model: Model, what_if: Mapping[str, Genotype], progress: Progress = silent
) -> FamilyCounsel:
    return counsel_family(workspace.recorded, model, simulated=workspace.simulated, what_if=what_if, progress=progress)


def drawing_of(workspace: Workspace, counsel: FamilyCounsel | None = None) -> str:
    """Symbols and labels are the record's. With `counsel`, they are shaded by its carrier probabilities."""
    shading = {result.person.id: result.carrier_probability.median for result in counsel.people} if counsel else None
    return pedigree_svg(workspace.drawn, shading=shading, simulated=workspace.simulated)


def _children(**contents: Any) -> Updates:
    return {f"family-{name.replace('_', '-')}": {"children": content} for name, content in contents.items()}


def _cautions(counsel: FamilyCounsel, model: Model) -> list[Any]:
    invented = [notice(INVENTED, "warning")] if counsel.simulated else []
    return [*findings.what_if_notice(counsel.what_if), *model_warnings(model), *invented]


def _person(workspace: Workspace, counsel: FamilyCounsel, on_record: FamilyCounsel, model: Model) -> Updates:
    if all(result.person.id != workspace.selected for result in counsel.people):
        nothing = "Nothing is recorded for this parent. Enter anything about them to add them to the record."
        return _children(headline=nothing, person=hint(nothing))
    result = counsel.of(workspace.selected)
    view = [*_cautions(counsel, model), findings.person_view(counsel, result, on_record.of(workspace.selected), model)]
    return _children(headline=findings.headline(counsel, result, model), person=view)


def _everyone(workspace: Workspace, counsel: FamilyCounsel, on_record: FamilyCounsel, model: Model) -> Updates:
    rows = grids.results_rows(counsel, on_record, model)
    table = {"columnDefs": grids.results_columns(bool(counsel.what_if)), "style": grids.grid_style(len(rows))}
    return {"family-results": {**table, "rowData": rows}} | _children(
        cautions=_cautions(counsel, model),
        assumptions=findings.assumptions_view(counsel, [*workspace.file_warnings, *workspace.file_codings]),
        provenance=provenance_and_limits(model),
    )


def render(
    workspace: Workspace, model: Model, parts: Collection[Part] = PARTS, progress: Progress = silent
) -> dict[Part, Updates]:
    """Everything that the server computes for the page after an edit."""
    rendered: dict[Part, Updates] = {}
    if "ranking" in parts:
        family = supposing(workspace.recorded, workspace.what_if)
        ranked = rank_relatives(family, model, progress)
        rendered["ranking"] = _children(ranking=findings.ranking_view(family, ranked, workspace.what_if))
    if set(parts) <= {"ranking"}:
        return rendered
    counsel = counsel_of(workspace, model, workspace.what_if, progress)
    on_record = counsel_of(workspace, model, {}, progress) if counsel.what_if else counsel
    if "drawing" in parts:
        rendered["drawing"] = drawn(workspace, counsel if workspace.shaded else None)
    if "person" in parts:
        rendered["person"] = _person(workspace, counsel, on_record, model)
    if "everyone" in parts:
        rendered["everyone"] = _everyone(workspace, counsel, on_record, model)
    return rendered


def drawn(workspace: Workspace, counsel: FamilyCounsel | None = None) -> Updates:
    """The page's script puts `svg` into the page itself."""
    supposed = counsel is not None and bool(counsel.what_if)
    mark = "WHAT IF: the shading and its numbers follow supposed results. The rest is the record's." if supposed else ""
    svg = drawing_of(workspace, counsel) if workspace.is_open else ""
    return {"family-drawing": {"svg": svg, "shaded": counsel is not None}} | _children(drawing_mark=mark)


def without_results(workspace: Workspace, reason: str | None = None) -> dict[Part, Updates]:
    """Every part with no number in it."""
    message = notice(f"No results. {reason}", "warning") if reason else hint("Calculating…")
    table: Updates = {"family-results": {"rowData": [], "style": {"display": "none"}}}
    return {
        "drawing": drawn(workspace),
        "person": _children(headline=f"No results. {reason}" if reason else "Calculating…", person=message),
        "everyone": table | _children(cautions=message, assumptions=None, provenance=None),
        "ranking": _children(ranking=message),
    }
