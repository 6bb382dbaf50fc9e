"""The words under a person's symbol, and the room that they need."""

import textwrap
from collections import Counter
from typing import NamedTuple

from mpc_app.pedigree.symbols import RADIUS, in_order
from mpc_app.presenting import wording
from mpc_app.presenting.sentences import cancer_in_words, mastectomies_in_words
from mpc_app.svg import text_width
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import Cancer, CancerType, Person, Sex

FONT_SIZE, LINE_HEIGHT, LABEL_TOP = 12, 14, RADIUS + 8
RESULTS = {
    "TP53 +": "tested positive",
    "TP53 −": "tested negative",
    "TP53 VUS": "a variant of uncertain significance",
    "TP53 mosaic": "the variant is in only some cells",
    "TP53 unconfirmed": "a low allele fraction, so perhaps not inherited",
    "TP53 in tumour": "found in a tumour, which is no germline result",
}
_CALLS = {"carrier": "TP53 +", "noncarrier": "TP53 −", "vus": "TP53 VUS", "mosaic": "TP53 mosaic"}
TO_CHECK = "(to check)"
SHORT_NAMES: dict[CancerType | None, str] = {
    "breast": "Breast",
    "soft_tissue_sarcoma": "STS",
    "osteosarcoma": "Osteo",
    "brain": "Brain",
    "adrenocortical": "ACC",
    "choroid_plexus": "CPT",
    "anaplastic_rhabdomyosarcoma": "Anapl. RMS",
    "leukemia": "Leukemia",
    "lung": "Lung",
    "colorectal": "Colorectal",
    "prostate": "Prostate",
    "other_sarcoma": "Sarcoma",
    "other": "Other",
    "benign": "Benign",
    None: "Cancer",
}
_NAME_LETTERS, _NAME_LINES, _BOLD = 14, 3, 1.08
_TYPED_LETTERS, _TYPED_LINES = 17, 2
_NARROWEST, _WITH_ARROW = 2 * RADIUS + 18, 2 * RADIUS + 58


class Label(NamedTuple):
    """`width` covers the symbol too, and `depth` is counted from the symbol's centre."""

    name: list[str]
    facts: list[str]
    width: float
    depth: float


def label_of(person: Person, probability: float | None = None) -> Label:
    name = textwrap.wrap(person.id, _NAME_LETTERS)
    if len(name) > _NAME_LINES:
        name[_NAME_LINES - 1 :] = ["…" + " ".join(person.id.split())[1 - _NAME_LETTERS :]]
    facts = [] if person.age is None else [f"{'d. ' * (person.vital == 'dead')}{_age(person.age, ' y')}"]
    facts += [line for cancer in in_order(person.cancers) for line in _cancer_lines(cancer)]
    facts += _mastectomy_lines(person)
    facts += _result_lines(person)
    if probability is not None and not person.genotype:
        facts.append(wording.percent(probability))
    facts += [TO_CHECK] * bool(person.doubts)
    widths = [_BOLD * text_width(line, FONT_SIZE) for line in name] + [text_width(line, FONT_SIZE) for line in facts]
    width = max([_WITH_ARROW if person.proband else _NARROWEST, *widths])
    return Label(name, facts, width, LABEL_TOP + LINE_HEIGHT * len(widths) + 2)


def description_of(person: Person, sex: Sex | None, probability: float | None) -> str:
    """All that the symbol and its label say, in words, for a screen reader and a tooltip."""
    facts: list[str] = [sex or "sex unknown"]
    if person.placeholder:
        facts.append("no record")
    if person.proband:
        facts.append("proband")
    if person.vital == "dead":
        facts.append("died" if person.age is None else f"died at {_age(person.age)}")
    elif person.age is not None:
        facts.append(f"age {_age(person.age)}")
    facts += [*map(cancer_in_words, person.cancers), *mastectomies_in_words(person)]
    if person.twin:
        facts.append("identical twin")
    if mark := result_mark(person):
        facts += [RESULTS[mark] if person.genotype else f"{mark} ({RESULTS[mark]})", *_result_lines(person)[1:]]
    if person.doubts:
        facts.append("has a guess to check")
    if probability is not None and not person.genotype:
        facts.append(f"carrier probability {wording.percent(probability)}")
    if parents := [parent for parent in (person.father, person.mother) if parent is not None]:
        facts.append(f"child of {' and '.join(parents)}")
    return f"{person.id}: {', '.join(facts)}"


def result_mark(person: Person) -> str | None:
    """One of `RESULTS`. A tumour with no variant in it says nothing of the person, and has none."""
    result = person.lab_result
    if result.tissue == "tumour":
        return "TP53 in tumour" if result.call not in (None, "noncarrier") else None
    return "TP53 unconfirmed" if result.is_unconfirmed else _CALLS.get(result.call or "")


def _result_lines(person: Person) -> list[str]:
    mark, variant = result_mark(person), person.lab_result.variant
    name = variant and person.genotype != "noncarrier" and (variant.protein or variant.dna)
    return [] if mark is None else [mark, name] if name and len(name) <= _TYPED_LETTERS else [mark]


def _cancer_lines(cancer: Cancer) -> list[str]:
    """In the words as typed, where they fit without breaking one."""
    age = "?" if cancer.age is None else _age(cancer.age)
    *lines, last = textwrap.wrap(cancer.name or "", _TYPED_LETTERS, break_long_words=False) or [""]
    if not last or len(lines) >= _TYPED_LINES or max(map(len, [*lines, last])) > _TYPED_LETTERS:
        return [f"{SHORT_NAMES[cancer.type]} {age}"]
    return [*lines, f"{last} {age}"]


def _mastectomy_lines(person: Person) -> list[str]:
    lines, now = [], last_age(person)
    for age, breasts in sorted(Counter(person.mastectomy_ages).items()):
        words = ["planned"] * (now is not None and age > now) + ["bilateral"] * (breasts > 1)
        before = [" ".join(words).capitalize()] if words else []
        lines += [*before, f"{'mastectomy' if words else 'Mastectomy'} {_age(age)}"]
    return lines


def _age(age: float, unit: str = "") -> str:
    """Years are rounded down, as ages are: 44.97 is still before 45. A baby's age has its own unit."""
    words = age_in_words(age)
    return words if " " in words else f"{int(age * 10 + 1e-9) / 10:g}{unit}"
