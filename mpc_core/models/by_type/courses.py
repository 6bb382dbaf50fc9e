"""A person's record as the by-type model sees it: spells in one state, and the cancers between them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import SEXES, Cancer, CancerType, Cohort, Family, Person, Sex
from mpc_core.cohort.probands import require_probands
from mpc_core.errors import MPCError
from mpc_core.models.by_type.constants import SHH_AGES
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST, EFFECTS, FEMALE, MALE, PROSTATE
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.population.registry import RATE_TYPES, RateType
from mpc_core.terms.diagnoses import understand

Subtype = Literal["anaplastic_rhabdomyosarcoma", "shh_medulloblastoma"]
AFTER_CANCER, THIRD, RECENT, RADIOTHERAPY, CHEMOTHERAPY = (1 << bit for bit in range(len(EFFECTS)))
AFTER_BREAST = 1 << len(EFFECTS)
"""Set by a woman's breast cancer, in the second edition."""
TREATED = {
    "neither": 0,
    "radiotherapy": RADIOTHERAPY,
    "chemotherapy": CHEMOTHERAPY,
    "both": RADIOTHERAPY | CHEMOTHERAPY,
}
RECENT_YEARS = 5
BREAST_SHARE_OF_A_MASTECTOMY = 0.45
RATE_OF: dict[CancerType, RateType] = {
    **{name: name for name in RATE_TYPES},
    "anaplastic_rhabdomyosarcoma": "soft_tissue_sarcoma",
    "other_sarcoma": "other",
}
_MOST_COURSES = 300


class Diagnosis(NamedTuple):
    """`row` is in a table of rates, and `treated` holds the bits of the state that it and its treatment set."""

    age: float
    row: int
    treated: int
    subtype: Subtype | None = None


class Spell(NamedTuple):
    start: float
    end: float
    state: int
    breast_removed: float


class Event(NamedTuple):
    """A dated cancer, with the state that it came in."""

    age: float
    row: int
    state: int
    breast_removed: float


class Course(NamedTuple):
    """One way that a record can be read, with its `weight` among them. The ages of `undated` mean nothing."""

    sex: int
    weight: float
    end: float
    dated: tuple[Diagnosis, ...] = ()
    undated: tuple[Diagnosis, ...] = ()
    mastectomy_ages: tuple[float, ...] = ()

    def events(self) -> Iterator[Event]:
        for number, (age, row, *_) in enumerate(self.dated):
            # A cancer at the age of a mastectomy came before it.
            surgeries = sum(surgery < age for surgery in self.mastectomy_ages)
            yield Event(age, row, state_after(self.dated[:number], age), BREAST_SHARE_OF_A_MASTECTOMY * surgeries)

    def spells(self, start: float, end: float, cuts: Sequence[float] = ()) -> Iterator[Spell]:
        """The time from `start` to `end`, cut wherever the state changes, and at `cuts`."""
        changes = [diagnosis.age + later for diagnosis in self.dated for later in (0, RECENT_YEARS)]
        inside = {age for age in (*changes, *self.mastectomy_ages, *cuts) if start < age < end}
        for first, last in pairwise(sorted({start, *inside, end})):
            past = [diagnosis for diagnosis in self.dated if diagnosis.age <= first]
            surgeries = sum(surgery <= first for surgery in self.mastectomy_ages)
            yield Spell(first, last, state_after(past, first), BREAST_SHARE_OF_A_MASTECTOMY * surgeries)


def with_cancer(state: int, treated: int) -> int:
    """The state after one more cancer, apart from `RECENT`."""
    return state | treated | (THIRD if state & AFTER_CANCER else AFTER_CANCER)


def state_after(past: Sequence[Diagnosis], age: float) -> int:
    state = RECENT if past and age < past[-1].age + RECENT_YEARS else 0
    for diagnosis in past:
        state = with_cancer(state, diagnosis.treated)
    return state


def _traits(cancer: Cancer) -> frozenset[str]:
    return frozenset(understand(cancer.name).traits if cancer.name else ())


def subtype_of(cancer: Cancer, spec: ByTypeSpecification) -> Subtype | None:
    """A subtype multiplies a carrier's evidence, and changes no risk."""
    if spec.edition == 1:
        return None
    if cancer.type == "anaplastic_rhabdomyosarcoma":
        return cancer.type
    is_of_age = cancer.type == "brain" and cancer.age is not None and SHH_AGES[0] <= cancer.age < SHH_AGES[1]
    return "shh_medulloblastoma" if is_of_age and "shh_medulloblastoma" in _traits(cancer) else None


def _is_event(cancer: Cancer, spec: ByTypeSpecification) -> bool:
    if spec.edition > 1 and cancer.type == "choroid_plexus" and "choroid_plexus_papilloma" in _traits(cancer):
        return False
    return cancer.type is None or RATE_OF[cancer.type] in spec.types


def counted_cancers(person: Person, spec: ByTypeSpecification) -> list[Cancer]:
    """Those of the model's types, or of unknown type, within the model's ages. Dated ones come first, in order."""
    followed = bool(last_age(person))
    cancers = [
        cancer
        for cancer in person.malignancies
        if _is_event(cancer, spec) and (followed if cancer.age is None else cancer.age <= spec.max_age)
    ]
    return sorted(cancers, key=lambda cancer: math.inf if cancer.age is None else cancer.age)


def require_coherent(person: Person, sex: Sex | None, place: str) -> None:
    if sex == "female" and any(cancer.type == "prostate" for cancer in person.cancers):
        raise MPCError(f"{place}: a prostate cancer is recorded for a woman. Check the sex and the type.")
    if len(person.mastectomy_ages) > 2:
        raise MPCError(f"{place}: {len(person.mastectomy_ages)} mastectomies are recorded. Give one for each breast.")


def _treatments(cancer: Cancer, spec: ByTypeSpecification) -> dict[int, float]:
    """The bits that the treatment may have set, with their chances. A blank is averaged over, never taken as none."""
    modelled = RADIOTHERAPY * ("radiotherapy" in spec.terms) | CHEMOTHERAPY * ("chemotherapy" in spec.terms)
    if cancer.treatment or not modelled:
        return {TREATED[cancer.treatment or "neither"] & modelled: 1.0}
    chances: dict[int, float] = defaultdict(float)
    for treatment, share in dict(spec.treatment_shares).items():
        if share:
            chances[TREATED[treatment] & modelled] += share
    return chances


def _readings(
    cancers: Sequence[Cancer], sex: int, spec: ByTypeSpecification, place: str
) -> dict[tuple[Diagnosis, ...], float]:
    """The cancers under each way that they may have been treated, with its chance."""
    readings: dict[tuple[Diagnosis, ...], float] = {(): 1.0}
    for cancer in cancers:
        row = ANY_TYPE if cancer.type is None else RATE_TYPES.index(RATE_OF[cancer.type])
        sets = AFTER_BREAST if spec.edition > 1 and sex == FEMALE and row == BREAST else 0
        longer: dict[tuple[Diagnosis, ...], float] = defaultdict(float)
        for earlier, weight in readings.items():
            # A dated treatment that the person has had before changes nothing, so those readings merge.
            acting = 0 if cancer.age is None else state_after(earlier, 0)
            for treated, chance in _treatments(cancer, spec).items():
                diagnosis = Diagnosis(cancer.age or 0.0, row, sets | treated & ~acting, subtype_of(cancer, spec))
                longer[(*earlier, diagnosis)] += weight * chance
        readings = longer
        if len(readings) > _MOST_COURSES:
            raise MPCError(f"{place}: too many cancers have no treatment recorded. Record some of them.")
    return readings


def courses_of(person: Person, sex: Sex | None, spec: ByTypeSpecification, place: str) -> list[Course]:
    """One course; or several to average, where the sex or a treatment that the model needs is not recorded."""
    require_coherent(person, sex, place)
    end = min(last_age(person) or 0.0, spec.max_age)
    sexes = {FEMALE: 0.5, MALE: 0.5} if sex is None else {SEXES.index(sex): 1.0}
    if not person.cancers:
        return [Course(code, share, end, (), (), person.mastectomy_ages) for code, share in sexes.items()]
    cancers = counted_cancers(person, spec)
    dated = sum(cancer.age is not None for cancer in cancers)
    return [
        Course(code, share * chance, end, reading[:dated], reading[dated:], person.mastectomy_ages)
        for code, share in sexes.items()
        for reading, chance in _readings(cancers, code, spec, place).items()
        if code == MALE or all(diagnosis.row != PROSTATE for diagnosis in reading)
    ]


def until_first_cancer(courses: Sequence[Course]) -> list[Course]:
    """What brought a proband's family into the study: the first dated cancer, and none before it."""
    return [course._replace(end=course.dated[0].age, dated=course.dated[:1], undated=()) for course in courses]


def require_counted_probands(cohort: Cohort, spec: ByTypeSpecification) -> None:
    """A correction for ascertainment needs one proband a family, with a dated cancer of a type that is counted."""
    if not spec.corrects_for_proband:
        return
    require_probands(cohort, spec.max_age)
    for family in cohort.families:
        proband = next(person for person in family.people if person.proband)
        if all(cancer.age is None for cancer in counted_cancers(proband, spec)):
            raise MPCError(
                f"{place_of(family, proband)}: the proband has no dated cancer of the types counted "
                f"({', '.join(spec.types)}). Add the type that the family was found by, or leave the family out."
            )


def place_of(family: Family, person: Person) -> str:
    return f"Family {family.id}, person {person.id}" if family.id else "This person"
