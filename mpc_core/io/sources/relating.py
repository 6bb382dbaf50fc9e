"""A person's relationship to the patient, from the file's words or the user's."""

from collections.abc import Sequence

from mpc_core.cohort.report import Findings, quoted, shortened
from mpc_core.io.answers import Codes, answer_to, code_options
from mpc_core.io.statements import Subject
from mpc_core.terms.patterns import pattern
from mpc_core.terms.relationships import Relationship, in_words, relationship_in
from mpc_core.terms.words import MISSING, word

UNRELATED = "unrelated"
_USUAL = ["patient", "mother", "father", "sister", "brother", "daughter", "son", "partner", "niece", "nephew"]
_USUAL += [
    f"{side} {noun}"
    for side in ("maternal", "paternal")
    for noun in ("grandmother", "grandfather", "aunt", "uncle", "cousin", "half-sibling")
]
_SEVERAL = pattern(
    r"(?i)[^'’]{0,40}(sisters|brothers|siblings|sons|daughters|children|aunts|uncles|cousins)", "2 sisters"
)


def relate(subject: Subject, text: str, stated: Codes, findings: Findings, side: str | None = None) -> None:
    """Give the subject the relationship that the text names, or ask about it."""
    said = answer_to(stated, "relationship", f"row{subject.number}") or answer_to(stated, "relationship", text)
    subject.relationship = _understood(text, said, side)
    if said:
        _offer(subject, findings, [said])
    elif subject.relationship and _SEVERAL.fullmatch(text):
        problem = f"{quoted(text)} may be several people, and each needs a row"
        ask_relationship(subject, findings, problem, [in_words(subject.relationship), *_USUAL, UNRELATED])
    if subject.relationship is None and (said or word(text) not in MISSING):
        ask_relationship(subject, findings, f"{quoted(said or text)} is not a relationship that we know")


def _understood(text: str, said: str | None, side: str | None) -> Relationship | None:
    if said and word(said) in ("maternal", "paternal"):
        return relationship_in(f"{said} {text}")
    if word(said or text) in (UNRELATED, "not related"):
        return Relationship(by_blood=False)
    if said or not side:
        return relationship_in(said or text) if word(said or text) not in MISSING else None
    names_other_side = ("paternal" if side == "maternal" else "maternal") in text.casefold()
    return relationship_in(f"{side} {text}") or (None if names_other_side else _understood(text, None, None))


def ask_relationship(subject: Subject, findings: Findings, problem: str, options: Sequence[str] = ()) -> None:
    key = f"row{subject.number}"
    _offer(subject, findings, list(dict.fromkeys(options or [*_USUAL, UNRELATED])))
    advice = code_options("relationship", key, options[:4] or ["sister", "maternal aunt", UNRELATED])
    subject.fault("relationship", f"{problem}. Write it in full, or say who they are {advice}.", f"relationship:{key}")


def _offer(subject: Subject, findings: Findings, options: Sequence[str]) -> None:
    label = f"{shortened(subject.id)}, in {subject.place[:1].lower()}{subject.place[1:]}, is the"
    findings.offer(f"relationship:row{subject.number}", label, options)
