"""A relationship in words, as a path of steps from the patient: a maternal aunt is mother, then sister."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Literal

from mpc_core.cohort.people import Sex
from mpc_core.terms.patterns import pattern, rewriter
from mpc_core.terms.words import folded

Link = Literal["parent", "sibling", "child", "partner"]
LONGEST = 120
_MOST_STEPS = 6


@dataclass(frozen=True)
class Step:
    """`number` picks one of several ("sister 2"). A `half` sibling shares only the parent of the sex `shared`."""

    link: Link
    sex: Sex | None = None
    number: int | None = None
    half: bool = False
    shared: Sex | None = None
    twin: Literal["identical", "fraternal", "unsaid"] | None = None


@dataclass(frozen=True)
class Relationship:
    """`steps` lead from the patient, or from the person named `start`. Without `by_blood` they are not followed."""

    steps: tuple[Step, ...] = ()
    start: str | None = None
    by_blood: bool = True

    @property
    def is_patient(self) -> bool:
        return self == Relationship()

    @property
    def sex(self) -> Sex | None:
        return self.steps[-1].sex if self.steps else None


_UP, _ACROSS, _DOWN = Step("parent"), Step("sibling"), Step("child")
# The steps, then the words for a woman, a man and either.
_NOUNS: list[tuple[tuple[Step, ...], str, str, str]] = [
    ((_UP,), "mother mom mum mam mommy mummy", "father dad daddy", "parent"),
    ((_ACROSS,), "sister sis", "brother bro", "sibling sib"),
    ((_DOWN,), "daughter dau", "son", "child children kid offspring"),
    ((Step("partner"),), "wife wives girlfriend", "husband boyfriend", "partner spouse"),
    ((_UP, _UP), "grandmother grandma granny grandmom gm", "grandfather grandpa granddad grandad gf", "grandparent"),
    ((_DOWN, _DOWN), "granddaughter", "grandson", "grandchild grandchildren"),
    ((_UP, _ACROSS), "aunt auntie aunty", "uncle", ""),
    ((_ACROSS, _DOWN), "niece neice", "nephew", ""),
    ((_UP, _ACROSS, _DOWN), "", "", "cousin"),
]
_SEXES: tuple[Sex | None, ...] = ("female", "male", None)
_PATHS = {
    noun: (*steps[:-1], replace(steps[-1], sex=sex))
    for steps, *by_sex in _NOUNS
    for sex, nouns in zip(_SEXES, by_sex, strict=True)
    for noun in nouns.split()
}
_USUAL_NOUNS = {path: noun for noun, path in reversed(_PATHS.items())}
_USUAL_NOUNS |= {(_UP, _ACROSS, Step("child", sex)): f"{sex} cousin" for sex in _SEXES[:2]}
_PATIENT = pattern(
    r"(the )?(self|myself|me|i|patient|pt|proband|index( case| patient)?|consultand|client|counsell?ee)", "index case"
)
_SIDES: dict[str, Sex] = {"maternal": "female", "paternal": "male"}
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3, "fourth": 4, "4th": 4}
_NOT_BY_BLOOD = {"step", "adopted", "adoptive", "foster", "inlaw"}
_IDLE = {"my", "the", "her", "his", "a", "full", "biological", "birth", "natural", "ex", "former", "late", "side"}
_IDLE |= {"older", "elder", "oldest", "eldest", "younger", "youngest", "little", "big"}
_ADJECTIVES = {*_SIDES, *_ORDINALS, *_NOT_BY_BLOOD, *_IDLE, "half", "great", "twin", "identical", "fraternal"}
_ADJECTIVES |= {"female", "male"}
_GAPS = pattern(r"[-_.,()/#:]|(?<=[a-z])(?=\d)", "sister#2")
_EXPLAINED = pattern(r"[^()]+\(([^()]+['’]s [^()]+)\)", "great-aunt (mother's mother's sister)")
_POSSESSIVE = pattern(r"'s\b", "mother's sister")
_MOTHER, _FATHER, _WHOSE = "(?:mother|mom|mum)", "(?:father|dad)", "(?:on |from )?(?:the |my |her |his )?"
_in_one_spelling = rewriter(
    (r"[’`´]", "'", "mother’s"),
    (r"\b1[/⁄]2 ?(?=sis|bro|sib)", "half ", "1/2 sister"),
    (_GAPS.pattern, " ", "half-sister"),
    (r"\s+", " ", "half  sister"),
    (rf"\b{_WHOSE}{_MOTHER}'?s? side\b|\bmat\b|^m (?=aunt|uncle|cousin|gr|half)", "maternal ", "mat aunt"),
    (rf"\b{_WHOSE}{_FATHER}'?s? side\b|\bpat\b|^p (?=aunt|uncle|cousin|gr|half)", "paternal ", "on dad's side"),
    (rf"\b(?:same {_MOTHER}|different {_FATHER})\b", "maternal", "same mother"),
    (rf"\b(?:same {_FATHER}|different {_MOTHER})\b", "paternal", "different mother"),
    (r"\b([mp])(g*)g([mf])\b", lambda short: f"{short[1]}aternal {'great ' * len(short[2])}g{short[3]}", "mgm"),
    (r"\bgrand ?(?=aunt|uncle|niece|nephew)", "great ", "grandaunt"),
    (r"\bgrand ", "grand", "grand mother"),
    (r"\b(half|step|great)(?=[a-z]{3})", r"\1 ", "stepmother"),
    (r"\bin laws?\b|\bby marriage\b", "inlaw", "aunt by marriage"),
    (r"\b(non identical|dizygotic|dz)\b", "fraternal", "dz twin"),
    (r"\b(monozygotic|mz)\b", "identical", "mz twin"),
    (r"\b(first|1st) (?=(\w+ )?cousin)", "", "first cousin"),
    (
        rf"\b({_MOTHER}|{_FATHER}|sister|brother|aunt|uncle|son|daughter)s(?= (?!of\b|[mp]aternal)[a-z])",
        r"\1's",
        "mothers sister",
    ),
)


@lru_cache(maxsize=5_000)
def relationship_in(text: str) -> Relationship | None:
    """None if the words are not understood. "Ann's son" and "son of Ann" start from whoever is called Ann."""
    if len(text) > LONGEST:
        return None
    explained = _EXPLAINED.fullmatch(text)
    if explained and (path := relationship_in(explained[1])) and len(path.steps) > 1:
        return path
    plain = _in_one_spelling(folded(text))
    parts = [part.strip() for owned in reversed(plain.split(" of ")) for part in _POSSESSIVE.split(owned)]
    start = None
    if _PATIENT.fullmatch(parts[0]) or all(map(_PATIENT.fullmatch, parts[0].split() or [""])):
        parts.pop(0)
    elif len(parts) > 1 and parts[0] and _noun_phrase(parts[0]) is None:
        start = parts.pop(0)
    phrases = [phrase for phrase in map(_noun_phrase, parts) if phrase]
    steps = tuple(step for phrase in phrases for step in phrase.steps)
    if len(phrases) < len(parts) or len(steps) > _MOST_STEPS:
        return None
    return Relationship(steps, start, all(phrase.by_blood for phrase in phrases))


def as_start(name: str) -> str:
    """A person's name as `Relationship.start` would hold it."""
    return " ".join(_GAPS.sub(" ", folded(name)).split())


def _noun_phrase(text: str) -> Relationship | None:
    words = [word if word in _PATHS or word in _ADJECTIVES else word.removesuffix("s") for word in text.split()]
    numbers = [int(word) for word in words if word.isascii() and word.isdecimal() and len(word) < 4]
    nouns = [word for word in words if word in _PATHS] or ["sibling"] * ("twin" in words)
    said = {word for word in words if word not in _PATHS and not word.isdecimal()}
    if len(nouns) != 1 or said - _ADJECTIVES or said >= _SIDES.keys():
        return None
    ordinals = [_ORDINALS[word] for word in said & _ORDINALS.keys()]
    if (ordinals and nouns == ["cousin"]) or len(numbers + ordinals) > 1 or 0 in numbers:
        return None
    steps = _qualified(list(_PATHS[nouns[0]]), said, words.count("great"))
    if steps is None:
        return None
    steps[-1] = replace(steps[-1], number=next(iter(numbers + ordinals), None))
    return Relationship(tuple(steps), by_blood=not said & _NOT_BY_BLOOD)


def _qualified(steps: list[Step], said: set[str], greats: int) -> list[Step] | None:
    """The steps of a noun under its adjectives, or None if they do not go together."""
    if greats and (len(steps) != 2):
        return None
    steps = [_UP] * greats + steps if steps[0].link == "parent" else [steps[0], *[_DOWN] * greats, *steps[1:]]
    across = next((place for place, step in enumerate(steps) if step.link == "sibling"), None)
    if said & {"half", "twin", "identical", "fraternal"}:
        if across is None or ("half" in said) == ("twin" in said):
            return None
        if "half" in said:
            steps[across] = replace(steps[across], half=True)
        elif "identical" in said:
            steps[across] = replace(steps[across], twin="identical")
        else:
            steps[across] = replace(steps[across], twin="fraternal" if "fraternal" in said else "unsaid")
    for side in said & _SIDES.keys():
        if steps[0].half:
            steps[0] = replace(steps[0], shared=_SIDES[side])
        elif steps[0].link == "parent" and steps[0].sex in (None, _SIDES[side]):
            steps[0] = replace(steps[0], sex=_SIDES[side])
        else:
            return None
    for sex in _SEXES[:2]:
        if sex in said:
            if steps[-1].sex not in (None, sex):
                return None
            steps[-1] = replace(steps[-1], sex=sex)
    return steps


def with_sex(relationship: Relationship, sex: Sex | None) -> Relationship:
    """A "parent" who is recorded as female is the mother."""
    if sex is None or not relationship.steps or relationship.sex:
        return relationship
    return replace(relationship, steps=(*relationship.steps[:-1], replace(relationship.steps[-1], sex=sex)))


def open_sides(relationship: Relationship) -> tuple[str, ...]:
    """What it could mean, in words, if it does not say through which parent it runs. Empty if it does."""
    ways = [list(_settled(step)) for step in relationship.steps]
    if not relationship.by_blood or all(len(way) == 1 for way in ways):
        return ()
    return tuple(in_words(replace(relationship, steps=steps)) for steps in product(*ways))


def _settled(step: Step) -> Iterator[Step]:
    if step.link == "parent" and step.sex is None:
        yield from (replace(step, sex=sex) for sex in _SIDES.values())
    elif step.half and step.shared is None:
        yield from (replace(step, shared=sex) for sex in _SIDES.values())
    else:
        yield step


def in_words(relationship: Relationship) -> str:
    """The shortest usual name, which `relationship_in` reads back but for the numbers."""
    steps = [replace(step, number=None) for step in relationship.steps]
    side = next((name for name, sex in _SIDES.items() if steps and steps[0] == Step("parent", sex)), None)
    for length in range(min(len(steps), 3), 1, -1):
        bare = (_UP if side else steps[0], *steps[1:length])
        if noun := _USUAL_NOUNS.get(bare):
            names = [f"{side} {noun}" if side else noun, *map(_name, steps[length:])]
            break
    else:
        names = list(map(_name, steps))
    return "'s ".join([relationship.start, *names] if relationship.start else names) or "patient"


def _name(step: Step) -> str:
    noun = _USUAL_NOUNS[Step(step.link, step.sex),]
    if step.half:
        return "".join(f"{side} " for side, sex in _SIDES.items() if sex == step.shared) + f"half-{noun}"
    if step.twin:
        return f"twin {noun}" if step.twin == "unsaid" else f"{step.twin} twin {noun}"
    return noun
