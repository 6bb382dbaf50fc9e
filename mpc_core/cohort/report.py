"""What a read tells the user: how the file was understood, what was assumed, and what is wrong."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from mpc_core.errors import MPCError

MOST_PROBLEMS_LISTED = 200
WHOLE_FILE = ""  # in place of a family's ID
_NAMES_SHOWN = 15
_LONGEST_QUOTE = 60
# As in " (--code sex:1=male or --code sex:1=female)".
_SUGGESTION = re.compile(r""" \((?:as in )?--(?:column|code|cancers|tests) (?:"[^"]*"|'[^']*'|[^()"'])*\)""")


@dataclass(frozen=True)
class Choice:
    """How a page asks for one code. Without `options`, the answer is a date."""

    label: str
    options: list[str]


@dataclass(frozen=True)
class ReadReport:
    """How a file was understood.

    Attributes
    ----------
    layout : str
        The kind of file.
    columns : dict of str to str
        The file's name for each of MPC's columns.
    codings : list of str
        How its codes were read, as sentences.
    warnings : list of str
        Every assumption and oddity, with one line for each kind. A line names only its first few people.
    named : dict of str to list of str
        All the people whom each assumption applies to.
    headers, cancer_headers, test_headers : list of str
        The column names of each table, which a user may choose from.
    questions : list of str
        The columns (such as "age") and codes (such as "sex:1") that the user must settle.
    choices : dict
        How a page asks about each code that needs words of its own.
    file_notes : dict
        The assumptions made in reading, each with the people whom it applies to in each family.
    by_site : bool
        Whether the file has a column for each site of cancer.
    """

    layout: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    codings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    named: dict[str, list[str]] = field(default_factory=dict)
    headers: list[str] = field(default_factory=list)
    cancer_headers: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    file_notes: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    test_headers: list[str] = field(default_factory=list)
    by_site: bool = False

    @property
    def file_warnings(self) -> list[str]:
        """The warnings about how the file was read, without those that `checked_family` gives for each family."""
        return [_line(text, list(chain(*by_family.values()))) for text, by_family in self.file_notes.items()]

    def file_warnings_for(self, family_id: str) -> list[str]:
        """As `file_warnings`, naming nobody of another family, and without options for the command line."""
        return [
            _line(without_options(text), [*by_family.get(WHOLE_FILE, ()), *by_family.get(family_id, ())])
            for text, by_family in self.file_notes.items()
            if by_family.keys() & {WHOLE_FILE, family_id}
        ]

    def how_read(self) -> list[str]:
        """The layout, the columns and the codings, as sentences."""
        columns = [ours if ours == theirs else f"{ours} from {quoted(theirs)}" for ours, theirs in self.columns.items()]
        return [f"Layout: {self.layout}.", *[f"Columns: {', '.join(columns)}."] * bool(columns), *self.codings]


class CohortError(MPCError):
    """A family or a file that cannot be used. `problems` has one message a fault; `report` is the read so far."""

    def __init__(self, *problems: str, report: ReadReport | None = None) -> None:
        super().__init__(*problems)
        self.problems = list(problems)
        self.report = report or ReadReport()

    def __str__(self) -> str:
        return "\n".join(self.problems)


def printable(text: str) -> str:
    """A user's text, on one line and safe to print in a terminal."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def shortened(text: str) -> str:
    return printable(text[:_LONGEST_QUOTE] + "…" * (len(text) > _LONGEST_QUOTE))


def quoted(text: str) -> str:
    return f"“{shortened(text)}”"


def listed(names: Sequence[str], most: int = _NAMES_SHOWN) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def _line(assumption: str, names: Sequence[str]) -> str:
    in_all = f" ({len(names):,} in all)" * (len(names) > _NAMES_SHOWN)
    return assumption + in_all + (f": {listed(names)}." if names else ".")


def without_options(message: str) -> str:
    """For a page or a report, where nobody types options."""
    return _SUGGESTION.sub("", message)


def counts_sentence(counts: Mapping[str, int]) -> str:
    """For the result of `Cohort.counts`."""

    def some(key: str, one: str, several: str) -> str:
        return f"{counts[key]:,} {one if counts[key] == 1 else several}"

    return (
        f"{some('people', 'person', 'people')} in {some('families', 'family', 'families')}, with "
        f"{some('cancers', 'cancer', 'cancers')}, {some('carriers', 'carrier', 'carriers')} and "
        f"{some('noncarriers', 'non-carrier', 'non-carriers')}."
    )


class Findings:
    """Collects faults and assumptions, so that the user hears of them all at once."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self.codings: list[str] = []
        self.questions: list[str] = []
        self.notes: dict[str, list[str]] = {}
        self.file_notes: dict[str, dict[str, list[str]]] = {}
        self.choices: dict[str, Choice] = {}
        self._unlisted = 0
        self._coded: set[str] = set()

    def error(self, message: str, question: str | None = None) -> None:
        if len(self.errors) == MOST_PROBLEMS_LISTED:
            self._unlisted += 1
            return
        self.errors.append(message)
        if question and question not in self.questions:
            self.questions.append(question)

    def coding(self, sentence: str) -> None:
        if sentence not in self._coded:
            self._coded.add(sentence)
            self.codings.append(sentence)

    def offer(self, code: str, label: str, options: Sequence[str]) -> None:
        if len(self.choices) < 2 * MOST_PROBLEMS_LISTED:
            self.choices[code] = Choice(label, list(options))

    def note(self, assumption: str, name: str | None = None, family: str = WHOLE_FILE) -> None:
        """`assumption` is a sentence without its full stop, and `name` one of those it applies to."""
        of_family = self.file_notes.setdefault(assumption, {}).setdefault(family, [])
        for names in (self.notes.setdefault(assumption, []), of_family):
            if name is not None:
                names.append(name)

    def note_on_record(self, assumption: str, name: str) -> None:
        """A note that follows from the people as they were read, and so can be made again without the file."""
        self.notes.setdefault(assumption, []).append(name)

    def absorb(self, other: "Findings", prefix: str) -> None:
        for message in other.errors:
            self.error(prefix + message)
        self._unlisted += other._unlisted
        self.codings += [prefix + coding for coding in other.codings]
        self.notes |= {prefix + assumption: names for assumption, names in other.notes.items()}
        self.file_notes |= {prefix + assumption: names for assumption, names in other.file_notes.items()}

    def warnings(self) -> list[str]:
        return [_line(text, names) for text, names in self.notes.items()]

    def stop_on_errors(self) -> None:
        if self.errors:
            rest = [f"And {self._unlisted:,} more. Correct these and try again."] if self._unlisted else []
            raise CohortError(*self.errors, *rest)
