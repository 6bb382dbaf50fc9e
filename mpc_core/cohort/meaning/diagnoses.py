"""What each cell of a column of cancers means: by the user's word, by the heading's coding, or by the vocabulary."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from mpc_core.cohort.meaning.answers import MEANINGS, answer_key, code_options
from mpc_core.cohort.meaning.cells import Cells, Unreadable
from mpc_core.cohort.meaning.headings import legend_of
from mpc_core.cohort.meaning.words import EMPTY, MISSING, is_code, visible, word
from mpc_core.cohort.people import CANCER_NAMES, Cancer, CancerType
from mpc_core.cohort.report import quoted
from mpc_core.cohort.spreadsheets import as_typed
from mpc_core.cohort.vocabulary import meanings, understand
from mpc_core.cohort.vocabulary.meanings import Meaning

_MOST_OFFERED = 30
_WORTH_SETTLING = {meanings.UNFAMILIAR, meanings.NO_SITE, meanings.DOUBTED, meanings.NEAREST, meanings.SQUAMOUS}


def read_diagnoses(cells: Cells, prefix: str) -> list[Meaning | None]:
    """None where a cell cannot be used. A name gives the type only where the type is blank."""
    type_column, name_column = f"{prefix}_type", f"{prefix}_name"
    texts, names = cells.texts(type_column), list(map(_name_in, cells.texts(name_column)))
    if f"{prefix}_histology" in cells.places:
        texts = list(map(_with_histology, cells.plain(type_column), cells.plain(f"{prefix}_histology")))
    found = _read(cells, type_column, texts)
    untyped = [name if meaning and meaning.kind == "empty" else "" for name, meaning in zip(names, found, strict=True)]
    if any(untyped):
        by_name = _read(cells, name_column, untyped)
        found = [by_name[index] if name else found[index] for index, name in enumerate(untyped)]
    return [replace(one, name=name) if one and name else one for one, name in zip(found, names, strict=True)]


def _name_in(text: str) -> str:
    return "" if not text or (not text.startswith("'") and word(text) in EMPTY) else as_typed(text)


def _with_histology(site: str, histology: str) -> str:
    if word(histology) in MISSING or word(histology) == word(site):
        return site
    if word(site) in MISSING:
        return histology
    together = f"{histology} of {site}"
    return together if understand(together).kind in ("cancer", "no_event") else site


def _read(cells: Cells, ours: str, texts: list[str]) -> list[Meaning | None]:
    stated, legend = cells.stated.get("cancer", {}), legend_of(cells.header(ours))
    numbers = {key for key in map(word, set(texts)) if is_code(key) and len(key) < 4}
    is_coded = bool(legend or numbers - {"0", "1"})  # or else 1 and 0 are yes and no

    def interpret(text: str) -> tuple[Meaning, None]:
        if said := stated.get(answer_key(text)):
            cells.findings.coding(f"In {quoted(cells.header(ours))}: {quoted(text)} is {said}.")
            return _as_stated(said, None if word(text) in numbers else visible(text)), None
        if is_coded and word(text) in numbers and word(text) not in legend:
            raise _question(f"cannot tell which cancer {quoted(text)} stands for. Write its name.", text)
        meaning = understand(legend.get(word(text), text))
        if meaning.kind == "unclear":
            raise _question(meaning.problem, text) if "cannot tell" in meaning.problem else Unreadable(meaning.problem)
        return meaning, None

    found = cells.read(ours, interpret, texts)
    for index, (meaning, text) in enumerate(zip(found, texts, strict=True)):
        if meaning and meaning.notes and not meaning.spread_only:  # whose notes depend on the other cancers
            _note(cells, index, text, meaning)
    return found


def _as_stated(said: str, name: str | None) -> Meaning:
    if said == "none":
        return Meaning("none")
    kind = None if said == "unknown" else cast(CancerType, said)
    return Meaning("no_event" if kind == "benign" else "cancer", kind, name)


def _question(problem: str, text: str) -> Unreadable:
    options = code_options("cancer", text, ("none", "unknown", "breast"))
    return Unreadable(f"{problem} You can also say what it means {options}.", f"cancer:{answer_key(text)}")


def described(text: str, meaning: Meaning) -> str:
    return quoted(text) + (f" as {CANCER_NAMES[meaning.type]}" if meaning.type not in (None, "benign") else "")


def _note(cells: Cells, index: int, text: str, meaning: Meaning) -> None:
    for note in meaning.notes:
        cells.note(index, note, described(text, meaning))
    findings = cells.findings
    if _WORTH_SETTLING.intersection(meaning.notes) and len(findings.choices) < _MOST_OFFERED:
        if not any(key.startswith("cancer:") for key in findings.choices):
            example = code_options("cancer", text, [meaning.type or "other"]).replace("(", "(as in ", 1)
            findings.note(f"If you know a cancer's type, you can say it {example}")
        findings.offer(f"cancer:{answer_key(text)}", f"{quoted(text)} is", MEANINGS["cancer"])


def with_spread_settled(tumours: Sequence[tuple[Cancer, Meaning]]) -> list[tuple[Cancer, tuple[str, ...]]]:
    """One person's tumours. A recurrence or a metastasis counts only if its primary is missing, and gets notes."""
    primaries = [(cancer, meaning) for cancer, meaning in tumours if meaning.is_event and not meaning.spread_only]
    settled: list[tuple[Cancer, tuple[str, ...]]] = [(cancer, ()) for cancer, _ in tumours]
    spread = [place for place, (_, meaning) in enumerate(tumours) if meaning.spread_only]
    for place in sorted(spread, key=lambda place: (tumours[place][0].type is None, tumours[place][0].age or 0)):
        cancer, meaning = tumours[place]
        if any(_could_be_primary(*primary, cancer, meaning) for primary in primaries):
            settled[place] = replace(cancer, type="benign"), (meanings.NOT_PRIMARY,)
        else:
            primaries.append(tumours[place])
            settled[place] = cancer, meaning.notes
    return settled


def _could_be_primary(first: Cancer, of_first: Meaning, later: Cancer, of_later: Meaning) -> bool:
    if first.age is not None and later.age is not None and first.age > later.age:
        return False
    if first.type is None or later.type is None:
        return True
    organs = of_first.organs or understand(first.name or "").organs
    same_organ = first.type != "other" or not organs or not of_later.organs or bool(organs & of_later.organs)
    return first.type == later.type and same_organ
