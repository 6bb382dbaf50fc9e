"""What a record states, before any of it is believed. Every source makes these, and `io.people` reconciles them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Ancestry, Doubt, Sex, Topic, Treatment
from mpc_core.cohort.report import quoted, shortened
from mpc_core.terms.dates import When
from mpc_core.terms.diagnoses import Meaning
from mpc_core.terms.relationships import Relationship
from mpc_core.terms.words import Unreadable, visible

Certainty = Literal["stated", "unconfirmed", "denied"]
Role = Literal["listed", "mention", "aftermath"]
Side = Literal["left", "right"]
ONLY_FAMILY = "1"
OTHER_GENE = "A result is for another gene than TP53, so it is not used"
ROUGH_DATE = "An age comes from an approximate date"
NO_CENTURY = "A year has two digits, so it was taken to be the latest that is possible"
_LONGEST_WRITTEN = 300


class Time(NamedTuple):
    """An age in years, a date, both or neither. The date's `caveat` and `fault` matter only if an age is needed."""

    age: float | None = None
    date: When | None = None
    caveat: str = ""
    fault: Unreadable | None = None

    @property
    def has_date(self) -> bool:
        return bool(self.date or self.fault)


NO_TIME = Time()


@dataclass(frozen=True, slots=True, kw_only=True)
class Statement:
    """`written` is the record's own words, without dates. `place` says where they stand, for a message."""

    time: Time = NO_TIME
    certainty: Certainty = "stated"
    written: str = ""
    place: str = ""


@dataclass(frozen=True, slots=True)
class Diagnosis(Statement):
    """A condition. Its `role` says whether it can be a cancer of its own:

    listed      an entry in the record's own list of primary cancers, which stands as written
    mention     a diagnosis in a record that may name one cancer several times
    aftermath   a cause of death, an operation, a biopsy, a recurrence or a "history of", which never adds a second

    `side` and `site` are for a record that gives them apart from the name.
    """

    meaning: Meaning
    role: Role = "listed"
    treatment: Treatment | None = None
    side: Side | None = None
    site: str = ""


@dataclass(frozen=True, slots=True)
class Result(Statement):
    """A report on TP53. It `is_only_found` if it says that a variant is there, and not that it is pathogenic."""

    lab: LabResult
    is_only_found: bool = False


@dataclass(frozen=True, slots=True)
class Mastectomy(Statement):
    """Its `written` words may say that it is only planned, or was not done."""

    breasts: Literal[1, 2] = 1


class Birth(Statement):
    """Its time has a date."""


class Death(Statement):
    """When denied, it says that the person is alive."""


class Contact(Statement):
    """The age or the date at which the person was last known of, alive or at their death."""


class Recorded(Statement):
    """The date on which the record was made. It gives a last age to the living who have no other."""


class HealthUnknown(Statement):
    """The record says that it is not known whether the person had cancer."""


class Fault(NamedTuple):
    """`question` is set if the user can settle it, as "sex:1"."""

    place: str
    message: str
    question: str | None = None


Kind = TypeVar("Kind", bound=Statement)


@dataclass(slots=True, eq=False)
class Subject:
    """One person as a source knows them, with its statements about them and all that it has to remark.

    `number` is their row, line or entry. `partners` are those with whom they have no child.
    `has_checked_primaries` says that the record vouches for two cancers that look alike.
    """

    id: str
    place: str = ""
    family: str = ONLY_FAMILY
    number: int = 0
    sex: Sex | None = None
    father: str | None = None
    mother: str | None = None
    twin: str | None = None
    proband: bool = False
    ancestry: Ancestry | None = None
    relationship: Relationship | None = None
    adopted: str | None = None
    has_checked_primaries: bool = False
    partners: list[str] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [statement for statement in self.statements if isinstance(statement, kind)]

    def say(self, *statements: Statement) -> None:
        self.statements += statements

    def note(self, assumption: str, detail: str = "") -> None:
        """A rule that was applied, for the report of this read. `assumption` is a sentence without its full stop."""
        self.notes.append((assumption, detail))

    def leave_out(self, reason: str, written: str) -> None:
        self.note(reason, quoted(written or "no name"))

    def doubt(self, about: Topic, written: str, guess: str) -> None:
        """A guess, which stays on the person until a user settles it."""
        self.doubts.append(Doubt(about, visible(written)[:_LONGEST_WRITTEN].strip(), f"{guess}."))

    def fault(self, place: str, message: str, question: str | None = None) -> None:
        """`place` is a statement's, or the name of one of our columns."""
        self.faults.append(Fault(place or self.place, message, question))

    def of_family(self, is_one_of_several: bool) -> str:
        return f" (family {shortened(self.family)})" if is_one_of_several else ""

    def in_a_message(self, several_families: bool) -> str:
        return f", person {quoted(self.id)}{self.of_family(several_families)}" if self.id else ""


class Records(NamedTuple):
    """All that a source has read. `headings` has the file's own name for each of our columns, if it has columns."""

    layout: str
    subjects: list[Subject]
    headings: Mapping[str, str] = {}
    simulated: bool = False
