"""A tab's workspace for the length of one request, and the changes that keep it whole."""

from dataclasses import dataclass, field

from mpc_app import catalog
from mpc_app.family.saved_files import File
from mpc_app.family.workspace import MOST_PEOPLE, DownloadRequest, Typed, Workspace
from mpc_core.cohort import editing
from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.editing import People
from mpc_core.cohort.people import Cohort, Family
from mpc_core.cohort.review import review
from mpc_core.cohort.starters import UNNAMED
from mpc_core.cohort.undo import Draft
from mpc_core.errors import MPCError
from mpc_core.io.quick_entry import QuickEntry, read_quick_entry


def _require_room_for(people: People) -> None:
    if len(people) > MOST_PEOPLE:
        raise MPCError(f"This page takes at most {MOST_PEOPLE:,} people in a family.")


@dataclass
class Session:
    """`replaced` says that another family, or none, is now open. `note` says what an action did, if it is not plain.

    `files` are ready. `downloads` need a model, so the tab asks for them apart and no edit waits for one.
    """

    workspace: Workspace
    shelf: list[Family]
    replaced: bool = False
    typing_ended: bool = False
    note: str | None = None
    refusal: str | None = None
    files: list[File] = field(default_factory=list)
    downloads: list[DownloadRequest] = field(default_factory=list)

    def close(self) -> None:
        self.workspace, self.shelf, self.replaced = Workspace(guideline=self.workspace.guideline), [], True

    def show(self, family: Family) -> None:
        if len(family.people) > MOST_PEOPLE:
            raise MPCError(f"Family {family.id} has more than {MOST_PEOPLE:,} people. Use `mpc family` for it.")
        workspace = self.workspace
        workspace.family_id, workspace.draft = family.id, Draft(family.people)
        workspace.selected, workspace.what_if, workspace.problems = "", {}, {}
        workspace.typed, workspace.fixing, workspace.mastectomy_age = None, "", ""
        # Named now, so that a new default cannot put two models' numbers on one page.
        workspace.model = workspace.model or catalog.opening_name()
        self.replaced = True
        self._keep_references_valid()

    def begin(self, cohort: Cohort, unsaved: bool = False) -> None:
        families = [Family(family.id, editing.editable(family.people)) for family in cohort.families]
        self.show(next((family for family in families if len(family.people) <= MOST_PEOPLE), families[0]))
        self.shelf = families if len(families) > 1 else []
        workspace = self.workspace
        workspace.simulated, workspace.unsaved, workspace.reviewing = cohort.simulated, unsaved, False
        workspace.file_families = [family.id for family in self.shelf]
        workspace.file_warnings, workspace.file_codings = cohort.report.file_warnings, cohort.report.codings

    def edit(self, people: People, selected: str | None = None) -> None:
        _require_room_for(people)
        checked_family(editing.record(people), self.workspace.family_id)
        self.workspace.selected = selected or self.workspace.selected
        self.move_to(self.workspace.draft.edited(people))

    def lines_read(self) -> QuickEntry:
        typed = self.workspace.typed or Typed()
        return read_quick_entry(typed.text, typed.onto)

    def type_lines(self, text: str) -> None:
        """The lines replace those typed before, and together make one step to undo."""
        workspace = self.workspace
        onto = workspace.typed.onto if workspace.typed else workspace.draft.people
        workspace.typed, workspace.shaded = Typed(text=text, onto=onto), False
        people = self.lines_read().people
        _require_room_for(people)
        if onto:
            before = workspace.draft if workspace.draft.people == onto else workspace.draft.undone()
            self.move_to(Draft(before.people, before.past).edited(people))
        elif people:
            workspace.family_id = workspace.family_id or UNNAMED
            workspace.model = workspace.model or catalog.opening_name()
            self.move_to(Draft(people))
        else:
            self.workspace, self.replaced = Workspace(typed=workspace.typed if text else None), workspace.is_open

    def finish_typing(self) -> None:
        """Refuses while a line is left out, as its relative would be lost without a word."""
        if self.workspace.typed is None:
            return
        entry = self.lines_read()
        if left_out := [doubt.line for doubt in entry.doubts if doubt.left_out]:
            raise MPCError(f"Line {left_out[0]} is not in the family. Correct or delete it first.")
        if entry.people != self.workspace.draft.people:
            raise MPCError("These lines do not fit in the family. Delete some first.")
        self.workspace.typed, self.typing_ended = None, True
        self.ask_for_review()

    def ask_for_review(self) -> None:
        self.workspace.reviewing = bool(review(self.workspace.recorded))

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
