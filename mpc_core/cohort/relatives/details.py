"""What a line of quick entry says about one relative, after the relationship."""

import re
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from mpc_core.cohort.meaning.ages import read_age
from mpc_core.cohort.meaning.care import ONE_BREAST, treatment_in
from mpc_core.cohort.meaning.cells import Unreadable
from mpc_core.cohort.meaning.codes import GENOTYPES, SEXES, UNCERTAIN
from mpc_core.cohort.meaning.diagnoses import described, with_spread_settled
from mpc_core.cohort.meaning.words import word
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Genotype, Person
from mpc_core.cohort.relatives.tokens import Token, tokens_in
from mpc_core.cohort.report import quoted
from mpc_core.cohort.vocabulary import understand
from mpc_core.cohort.vocabulary.meanings import Meaning

_YEAR = re.compile(r"(18|19|20)\d\d")
_RESULTS: dict[str, Genotype] = {"carrier": "carrier", "noncarrier": "noncarrier"}
_PASSED_OVER = {
    "unsure": "{} is not used, as it is denied or in doubt",
    "elsewhere": "{} is not used: only a germline TP53 result counts",
    "gene": "{} is not used: only a germline TP53 result counts",
}


class Details(NamedTuple):
    """`person` has no ID and no parents. `doubts` are sentences without a full stop."""

    person: Person
    adopted_in: bool
    doubts: list[str]


def details_in(text: str) -> Details:
    """Raises `Unreadable` where nothing should be taken from the line."""
    tokens = list(tokens_in(text))
    reader = _Reader(next((int(token.text[-4:]) for token in tokens if token.kind == "birth"), None))
    for token in tokens:
        reader.take(token)
    return reader.finished()


class _Reader:
    """An age belongs to what stands before it: a cancer's name, a death or a mastectomy; or else it is the last age."""

    def __init__(self, born: int | None) -> None:
        self._born = born
        self._person = Person("")
        self._tumours: list[tuple[Cancer, Meaning]] = []
        self._doubts: list[str] = []
        self._adopted_in = False
        self._words: list[str] = []
        self._waiting: Token | None = None  # a death, a mastectomy or "now", for its age
        self._dated: Token | None = None  # what the latest age went to, if nothing else has come since
        self._previous = "comma"

    def take(self, token: Token) -> None:
        if token.kind == "age":
            self._take_age(token.text)
        elif token.kind == "word" or (token.kind == "and" and self._words):
            self._words.append(token.text)
        elif token.kind == "comma":
            had_words = bool(self._words)
            self._close()
            self._dated = Token("undated", "") if had_words else self._dated
        elif token.kind not in ("idle", "and"):
            self._close()
            self._dated = None
            self._take_fact(token)
        if token.kind != "idle":
            self._previous = token.kind

    def _set(self, **values: object) -> None:
        self._person = replace(self._person, **values)  # type: ignore[arg-type]

    def _take_fact(self, token: Token) -> None:
        kind, text = token
        if kind in ("death", "mastectomy", "now"):
            self._waiting = token
        if kind == "death" or (kind == "alive" and re.match("(?i)a|liv", text)):
            vital = "dead" if kind == "death" else "alive"
            if self._person.vital not in (None, vital):
                raise Unreadable("It says both alive and dead")
            self._set(vital=vital)
        elif kind == "sex":
            self._set(sex=SEXES[word(text)])
        elif kind == "result":
            self._take_result(text)
        elif kind == "treatment":
            self._take_treatment(text)
        elif kind == "adopted":
            self._adopted_in = text.casefold().endswith(" in")
            if " " not in text:
                self._doubts.append("Counted as a blood relative. If they are not, write “adopted in”")
        elif kind in _PASSED_OVER:
            self._doubts.append(_PASSED_OVER[kind].format(quoted(text.strip())))

    def _take_result(self, text: str) -> None:
        said = re.sub(r"germline |(tested )?(tp53|p53|lfs)( test| result)?[ :]*|^test(ed)? | for ", "", text.casefold())
        meaning = "noncarrier" if said == "-" else GENOTYPES.get(word(said)) or GENOTYPES.get(word(said.lstrip("- ")))
        result = _RESULTS.get(meaning or "")
        if result and self._person.genotype not in (None, result):
            raise Unreadable("It gives two test results that differ")
        self._set(genotype=result or self._person.genotype)
        if meaning in (None, "uncertain"):
            self._doubts.append(UNCERTAIN if meaning else f"{quoted(text)} is not understood, so it is not used")
        elif "obligate" in said:
            self._doubts.append("An obligate carrier counts as having tested positive")

    def _take_treatment(self, text: str) -> None:
        treatment = treatment_in(text)
        if not self._tumours or treatment is None:
            self._doubts.append(f"{quoted(text)} is not used: write it after the cancer that it was for")
            return
        cancer, meaning = self._tumours[-1]
        is_second = cancer.treatment not in (None, "neither", treatment) and treatment != "neither"
        self._tumours[-1] = replace(cancer, treatment="both" if is_second else treatment), meaning

    def _age_in(self, text: str) -> float | None:
        if _YEAR.fullmatch(text):
            if self._born is None:
                self._doubts.append(f"The year {text} is not used: give the age, or add the year of birth as “b. 1970”")
                return None
            text = str(int(text) - self._born)
        try:
            age, assumption = read_age(text)
        except Unreadable as fault:
            raise Unreadable(str(fault).partition(". ")[0]) from None
        if assumption:
            self._doubts.append(f"Took {assumption[1]}")
        return age

    def _take_age(self, text: str) -> None:
        age, waiting, dated = self._age_in(text), self._waiting, self._dated
        self._waiting, self._dated = None, waiting
        if waiting and waiting.kind == "death":
            self._close(is_cause=True)
            self._set_last_age(age)
        elif self._words:
            self._waiting = waiting
            self._dated = Token("cancer", "") if self._close(age) else Token("unread", "")
        elif waiting and waiting.kind == "mastectomy":
            self._add_mastectomy(waiting.text, age)
        elif waiting or dated is None:
            self._set_last_age(age)
        else:
            self._take_further_age(text, age, dated)

    def _take_further_age(self, text: str, age: float | None, dated: Token) -> None:
        """One that follows another age, or a name and a comma."""
        is_joined = self._previous == "and" or self._person.age is not None
        latest = self._tumours[-1] if self._tumours else None
        if dated.kind == "undated" and latest and latest[0].age is None:
            self._tumours[-1] = replace(latest[0], age=age), latest[1]
            self._doubts.append(f"Took {quoted(text)} as the age at that cancer")
        elif dated.kind == "cancer" and latest and is_joined:
            self._tumours.append((replace(latest[0], age=age, treatment=None), latest[1]))
            self._doubts.append(f"Took {quoted(text)} as the age at a second primary cancer of the same type")
            self._dated = dated
        elif dated.kind == "mastectomy" and is_joined and age is not None:
            self._set(mastectomy_ages=(*self._person.mastectomy_ages[:1], age))
            self._doubts = [doubt for doubt in self._doubts if doubt != ONE_BREAST]
        else:
            self._set_last_age(age)
            if dated.kind == "cancer":
                self._doubts.append(f"Took {quoted(text)} as the last age; for a second cancer, name it again")

    def _set_last_age(self, age: float | None) -> None:
        if age is not None and self._person.age not in (None, age):
            raise Unreadable(
                f"It gives two last ages, {self._person.age:g} and {age:g}. Put each cancer before its age"
            )
        self._set(age=self._person.age if age is None else age)

    def _add_mastectomy(self, words: str, age: float | None) -> None:
        if age is None:
            self._doubts.append("A mastectomy without an age is not used")
            return
        is_both = re.search(r"(?i)bilat|double|both|ies\b|\bb(rrm|pm)", words)
        ages = self._person.mastectomy_ages
        self._set(mastectomy_ages=(*ages, age, age) if is_both and not ages else (*ages, age))
        if ages:
            self._doubts = [doubt for doubt in self._doubts if doubt != ONE_BREAST]
        elif not is_both and not re.search(r"(?i)left|right|\b[lr]\b|unilat|single|contralat|cpm", words):
            self._doubts.append(ONE_BREAST)

    def _close(self, age: float | None = None, is_cause: bool = False) -> bool:
        """Take the words so far as a tumour at this age. Returns whether they were one."""
        if self._waiting and self._waiting.kind == "mastectomy":
            self._add_mastectomy("", None)
        is_cause = is_cause or (self._waiting is not None and self._waiting.kind == "death")
        name, self._words, self._waiting = " ".join(self._words), [], None
        name = re.sub(r"(?i)^(with |of |from |a )+| (and|&|\+|with)$", "", name).strip(". ") if name else ""
        if not name or name.casefold() in ("with", "of"):
            return False
        meaning = understand(name)
        if meaning.kind == "unclear" and age is None and (parts := re.split(r" (?:and|&|\+) ", name))[1:]:
            for part in parts:
                self._words = [part]
                self._close(None, is_cause)
            return False
        if meaning.kind in ("cancer", "no_event"):
            is_repeated = any(one.type == meaning.type or not meaning.type for one, _ in self._tumours)
            if not (age is None and is_repeated and self._extends_the_last(name, is_cause)):
                self._tumours.append((meaning.cancer(age), meaning))
                self._doubts += [
                    f"{note}: {described(name, meaning)}" for note in meaning.notes if not meaning.spread_only
                ]
            return True
        if (age is None and self._extends_the_last(name, False)) or (meaning.kind == "none" and is_cause):
            return False
        advice = "If it is a cancer, use a more usual name or just “cancer”"
        why = "is no cancer" if meaning.kind == "none" else f"is not understood. {advice}"
        problem = meaning.problem.rstrip(".") if meaning.kind == "unclear" else f"{quoted(name)} {why}"
        self._doubts.append(f"Not used: {problem}")
        return False

    def _extends_the_last(self, words: str, is_cause: bool) -> bool:
        """ "Breast 33, triple negative" is one cancer; so is "breast 33, died of breast cancer"."""
        if is_cause or not self._tumours or (self._dated and self._dated.kind == "death"):
            return bool(self._tumours) and (is_cause or understand(words).kind == "cancer")
        cancer, before = self._tumours[-1]
        together = understand(f"{cancer.name or CANCER_NAMES[cancer.type]}, {words}")
        is_same = word(words) in (word(cancer.name or ""), word(cancer.type or ""), word(CANCER_NAMES[cancer.type]))
        if (
            is_same
            or (together.kind, together.type) != (before.kind, before.type)
            or set(together.notes) - set(before.notes)
        ):
            return False
        self._tumours[-1] = replace(cancer, name=together.name), before
        return True

    def finished(self) -> Details:
        self._close()
        if self._born and self._person.age is None and self._person.vital != "dead":
            self._set_last_age(self._age_in(str(date.today().year)))
            self._doubts.append("Taken to be alive today, at the age that they reach this year")
        if self._person.age is not None and self._person.vital is None:
            self._set(vital="alive")
        settled = with_spread_settled(self._tumours)
        self._doubts += [f"{note}: {quoted(cancer.name or '')}" for cancer, notes in settled for note in notes]
        self._set(cancers=tuple(cancer for cancer, _ in settled))
        return Details(self._person, self._adopted_in, list(dict.fromkeys(self._doubts)))
