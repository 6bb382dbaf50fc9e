"""Before a fit: what the cohort cannot tell the model, and what it tells only weakly."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from mpc_core.cohort.history import History, history_of, sexes_of
from mpc_core.cohort.people import Cohort, Genotype, Sex
from mpc_core.cohort.probands import scheme_warnings
from mpc_core.models.fit_settings import FitChecks
from mpc_core.models.pooled.specification import Specification

_FEW_CANCERS = 5


class _Observed(NamedTuple):
    """`chosen` marks a proband whose first cancer the correction removes from the evidence."""

    sex: Sex | None
    genotype: Genotype | None
    history: History
    proband: bool
    chosen: bool

    @property
    def cancers(self) -> int:
        return len(self.history.dated) + self.history.undated

    @property
    def informs_first_cancer(self) -> bool:
        return self.history.end > 0 and not self.chosen

    @property
    def followed_past_cancer(self) -> bool:
        end, dated, undated, stopped = self.history
        return self.cancers > 1 or (self.cancers == 1 and not stopped and (undated > 0 or end > dated[0]))


def _observe(cohort: Cohort, spec: Specification) -> Iterator[_Observed]:
    for family in cohort.families:
        sexes = sexes_of(family)
        for person in family.people:
            history = history_of(person, spec.max_age, spec.max_cancers)
            chosen = person.proband and spec.ascertainment != "none"
            yield _Observed(sexes[person.id], person.genotype, history, person.proband, chosen)


def _refusals(people: list[_Observed], spec: Specification) -> Iterator[str]:
    def terms_with(letter: str) -> str:
        return ", ".join(term for term in spec.terms if letter in term)

    if not any(person.informs_first_cancer or person.followed_past_cancer for person in people):
        yield "Nobody has follow-up that the model can use. Check the column of ages."
        return
    if not any(person.cancers > person.chosen for person in people):
        yield "There is no cancer to learn from, apart from any that brought a family into the study."
    if terms_with("D") and not any(person.followed_past_cancer for person in people):
        why = "only one cancer a person is counted" if spec.max_cancers == 1 else "follow-up ends at each diagnosis"
        yield f"Nobody is followed past a first cancer ({why}), so leave out {terms_with('D')}."
    elif terms_with("D") and not any(person.cancers > 1 for person in people):
        yield f"Nobody has a second cancer, so its risk cannot be estimated: leave out {terms_with('D')}."
    affected_relatives = any(person.cancers and not person.proband for person in people)
    if terms_with("G") and not affected_relatives and not any(person.genotype for person in people):
        yield f"There are no test results and no affected relatives, so leave out {terms_with('G')}."
    if terms_with("S") and not {"female", "male"} <= {person.sex for person in people if person.history.end > 0}:
        yield f"Follow-up of both sexes is needed to compare them, so leave out {terms_with('S')}."


def _group_warnings(people: list[_Observed], spec: Specification) -> Iterator[str]:
    def few(cancers: int, what: str) -> Iterator[str]:
        if cancers < _FEW_CANCERS:
            yield f"The data barely inform the risk of {what}: the number of such cancers is {cancers}."

    def first_cancers(belongs: Callable[[_Observed], bool]) -> int:
        return sum(person.cancers > 0 for person in people if belongs(person) and not person.chosen)

    if any("G" in term for term in spec.terms):
        yield from few(first_cancers(lambda person: person.genotype == "carrier"), "a first cancer in tested carriers")
        if spec.ascertainment == "carrier":
            yield "Families chosen through a carrier say little about non-carriers. Do not rely on their risks."
    if any("S" in term for term in spec.terms):
        yield from few(first_cancers(lambda person: person.sex == "female"), "a first cancer in women")
        yield from few(first_cancers(lambda person: person.sex == "male"), "a first cancer in men")
    if any("D" in term for term in spec.terms):
        yield from few(sum(person.cancers > 1 for person in people), "a second cancer")
    if "GxD" in spec.terms and sum(person.cancers > 1 for person in people) >= _FEW_CANCERS:
        repeated = [person.genotype for person in people if person.cancers > 1]
        yield from few(len(repeated) - repeated.count("noncarrier"), "a second cancer in carriers")
        yield from few(len(repeated) - repeated.count("carrier"), "a second cancer in non-carriers")
    oldest = max(person.history.end for person in people)
    if oldest < 0.9 * spec.max_age:
        yield (
            f"Nobody is followed past age {oldest:.3g}, so risks from there to {spec.max_age:g} are not estimates from "
            "data. Lower the age limit."
        )


def check_fit(cohort: Cohort, spec: Specification) -> FitChecks:
    people = list(_observe(cohort, spec))
    if refusals := list(_refusals(people, spec)):
        return FitChecks(refusals, list(scheme_warnings(cohort, spec.ascertainment)))
    return FitChecks([], [*scheme_warnings(cohort, spec.ascertainment), *_group_warnings(people, spec)])
