"""A tab's workspace for the length of one request, and the changes that keep it whole."""

from dataclasses import dataclass, field

from mpc_app import catalog
from mpc_app.family.downloads import File
from mpc_app.family.workspace import MOST_PEOPLE, Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.editing import People
from mpc_core.cohort.people import Cohort, Family
from mpc_core.cohort.undo import Draft
from mpc_core.errors import MPCError


@dataclass
class Session:
    """`replaced` says that another family, or none, is now open. `note` says what an action did, if it is not plain."""

    workspace: Workspace
    shelf: list[Family]
    replaced: bool = False
    note: str | None = None
    refusal: str | None = None
    files: list[File] = field(default_factory=list)

    def close(self) -> None:
        self.workspace, self.shelf, self.replaced = Workspace(), [], True

    def show(self, family: Family) -> None:
        if len(family.people) > MOST_PEOPLE:
            raise MPCError(f"Family {family.id} has more than {MOST_PEOPLE:,} people. Use `mpc family` for it.")
        workspace = self.workspace
        workspace.family_id, workspace.draft = family.id, Draft(family.people)
        workspace.selected, workspace.what_if, workspace.problems = "", {}, {}
        # Named now, so that a new default cannot put two models' numbers on one page.
        workspace.model = workspace.model or catalog.opening_name()
        self.replaced = True
        self._keep_references_valid()

    def begin(self, cohort: Cohort, unsaved: bool = False) -> None:
        families = [Family(family.id, editing.editable(family.people)) for family in cohort.families]
        self.show(next((family for family in families if len(family.people) <= MOST_PEOPLE), families[0]))
        self.shelf = families if len(families) > 1 else []
        workspace = self.workspace
        workspace.simulated, workspace.unsaved = cohort.simulated, unsaved
        workspace.file_families = [family.id for family in self.shelf]
        workspace.file_warnings, workspace.file_codings = cohort.report.file_warnings, cohort.report.codings

    def edit(self, people: People, selected: str | None = None) -> None:
        if len(people) > MOST_PEOPLE:
            raise MPCError(f"This page takes at most {MOST_PEOPLE:,} people in a family.")
        checked_family(editing.record(people), self.workspace.family_id)
        self.workspace.selected = selected or self.workspace.selected
        self.move_to(self.workspace.draft.edited(people))

    def move_to(self, draft: Draft) -> None:
        self.workspace.unsaved |= draft.people != self.workspace.draft.people
        self.workspace.draft = draft
        self._keep_references_valid()

    def all_families(self) -> list[Family]:
        """The file's families, the open one as it is now."""
        workspace = self.workspace
        if [family.id for family in self.shelf] != workspace.file_families:
            raise MPCError(
                "This tab no longer holds the file's other families. Close this one and open the file again."
            )
        current = Family(workspace.family_id, workspace.draft.people)
        return [current if family.id == current.id else family for family in self.shelf] or [current]

    def _keep_references_valid(self) -> None:
        workspace = self.workspace
        rows = editing.record(workspace.draft.people)
        if workspace.selected not in {person.id for person in workspace.drawn.people}:
            workspace.selected = next((person for person in rows if person.proband), rows[0]).id
        workspace.what_if = {p.id: workspace.what_if[p.id] for p in rows if p.id in workspace.what_if}
