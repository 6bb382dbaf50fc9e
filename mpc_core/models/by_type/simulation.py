"""Lives drawn from the by-type process, one cancer after another."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.lab import VariantClass
from mpc_core.cohort.people import SEXES, Cancer, CancerType, Sex, Treatment
from mpc_core.errors import MPCError
from mpc_core.models.by_type.courses import AFTER_BREAST, RATE_OF, TREATED, Course, Diagnosis
from mpc_core.models.by_type.model import ByTypeModel
from mpc_core.models.by_type.parameters import ANY_TYPE, BREAST, EFFECTS, FEMALE, TERMS
from mpc_core.models.by_type.tables import RateTables
from mpc_core.models.interface import Model
from mpc_core.models.states import State
from mpc_core.pedigree.genetics import Genetics
from mpc_core.population.registry import RATE_TYPES, RateType
from mpc_core.support.arrays import Floats

_SETTABLE = (*EFFECTS, "cohort")
_LARGEST_EFFECT = 3.0
_MOST_CANCERS = 50


class Care(NamedTuple):
    """What follows a diagnosis: its treatment, the years until it kills, and the breasts that are removed."""

    treatment: Treatment | None = None
    survival: float = math.inf
    mastectomies: int = 0


class Life(NamedTuple):
    """`died` says that the follow-up ended in death."""

    cancers: tuple[Cancer, ...]
    end: float
    died: bool
    mastectomy_ages: tuple[float, ...]


def _no_care(cancer: CancerType, age: float, random: np.random.Generator) -> Care:
    return Care()


def _with_excess_times(tables: RateTables, factor: float) -> RateTables:
    """Tables of one's own have no curves for `cohort` to act on, so their carriers' excess is scaled directly."""

    def scaled(sex: Sex, cancer: RateType, rates: tuple[float, ...]) -> tuple[float, ...]:
        others = np.array(tables.rates["noncarrier"][sex][cancer])
        return tuple(np.maximum(others + factor * (rates - others), 0).tolist())

    rates = {
        state: {sex: {name: scaled(sex, name, one) for name, one in by_type.items()} for sex, by_type in by_sex.items()}
        for state, by_sex in tables.rates.items()
    }
    return tables.model_copy(update={"rates": rates})


def at_one_point(model: Model, effects: Mapping[str, float]) -> ByTypeModel:
    """The model at the median of each parameter, with some effects set to these log ratios."""
    if not isinstance(model, ByTypeModel):
        raise MPCError(f"The model “{model.name}” pools all cancers. Give a by-type model, such as by-type.")
    for name, value in effects.items():
        if name not in _SETTABLE:
            raise MPCError(f"There is no effect {name!r}. Use any of {', '.join(_SETTABLE)}.")
        if not abs(value) <= _LARGEST_EFFECT:
            raise MPCError(f"The effect {name} is a log ratio, from -{_LARGEST_EFFECT:g} to {_LARGEST_EFFECT:g}.")
    point = dict(zip(model.spec.parameter_names, np.median(model.values, axis=0), strict=True)) | dict(effects)
    terms, tables = tuple(term for term in TERMS if term in point), model.info.tables
    spec = model.spec.model_copy(update={"terms": terms, "cohort_factor": "cohort" in point and not tables})
    if tables and "cohort" in effects:
        tables = _with_excess_times(tables, math.exp(effects["cohort"]))
    values = np.array([[[point[name] for name in spec.parameter_names]]])
    return ByTypeModel(model.info.changed(specification=spec, tables=tables), values)


class Process:
    """At the model's first draw. Time passes on the scale of the cumulative rate, where waits are exponential."""

    def __init__(self, model: ByTypeModel) -> None:
        model = model.with_values(model.values[:1])
        self._rates, self._heredity = model.rates, model.heredity
        self._after_breast = AFTER_BREAST if model.spec.edition > 1 else 0
        self._years, self._deaths = np.arange(self._rates.max_age + 1.0), _from_birth(self._rates.death)
        self._cumulative: dict[tuple[State, int, int, float], Floats] = {}

    def genetics(self, variant_class: VariantClass) -> Genetics:
        if variant_class not in self._heredity.births:
            raise MPCError(f"This model has only one class of variant, so it cannot draw the class {variant_class}.")
        frequency = float(self._heredity.births[variant_class][0]) / 2
        return Genetics(frequency, self._heredity.de_novo_shares[variant_class] * frequency)

    def life(
        self,
        sex: Sex,
        state: State,
        until: float,
        random: np.random.Generator,
        *,
        care: Callable[[CancerType, float, np.random.Generator], Care] = _no_care,
        mastectomy_ages: tuple[float, ...] = (),
        lives_to: float = 0.0,
        affected_by: float | None = None,
        given: Sequence[Cancer] = (),
    ) -> Life:
        """From birth to `until` or death, which waits for the age `lives_to`.

        `affected_by` conditions on a cancer by that age. The life goes on from any dated cancers that are `given`.
        """
        course = Course(SEXES.index(sex), 1.0, 0.0, mastectomy_ages=mastectomy_ages)
        cancers = list(given)
        for cancer in given:
            course = self._after(course, cancer, 0)
        death = float(np.interp(random.exponential(), self._deaths[course.sex], self._years, right=math.inf))
        death, until = max(death, lives_to), min(until, float(self._years[-1]))
        if affected_by is None:
            wait = random.exponential()
        else:
            wait = self._wait_within(course, state, min(death, until, affected_by), random)
        while course.end <= until and (found := self._next_cancer(course, state, wait, min(death, until), random)):
            age, row = found
            treatment, survival, surgeries = care(RATE_TYPES[row], age, random)
            cancers.append(Cancer(RATE_TYPES[row], age, treatment=treatment))
            if len(cancers) > _MOST_CANCERS:
                raise MPCError(f"These rates give one person over {_MOST_CANCERS} cancers. Choose smaller effects.")
            course = self._after(course, cancers[-1], surgeries)
            death, wait = min(death, max(age + survival, lives_to)), random.exponential()
        return Life(tuple(cancers), min(death, until), death < until, course.mastectomy_ages)

    def _after(self, course: Course, cancer: Cancer, surgeries: int) -> Course:
        age, row = cancer.age or 0.0, RATE_TYPES.index(RATE_OF[cancer.type]) if cancer.type else ANY_TYPE
        bits = TREATED[cancer.treatment or "neither"] | self._after_breast * (course.sex == FEMALE and row == BREAST)
        return course._replace(
            end=age,
            dated=(*course.dated, Diagnosis(age, row, bits)),
            mastectomy_ages=(*course.mastectomy_ages, *[age] * surgeries)[:2],
        )

    def _hazard(self, course: Course, state: State, bits: int, breast_removed: float) -> Floats:
        """From birth to each whole age."""
        key = state, course.sex, bits, breast_removed
        if key not in self._cumulative:
            yearly = self._rates.during(state, course.sex, bits).total(slice(None), breast_removed)
            self._cumulative[key] = _from_birth(yearly[:, 0])
        return self._cumulative[key]

    def _wait_within(self, course: Course, state: State, end: float, random: np.random.Generator) -> float:
        """An exponential wait, given that it is over by `end`."""
        whole = sum(
            np.diff(
                np.interp((spell.start, spell.end), self._years, self._hazard(course, state, 0, spell.breast_removed))
            )[0]
            for spell in course.spells(0, end)
        )
        if not whole > 0:
            raise MPCError(f"Under this model no cancer can occur by age {end:.0f}, so nobody can be a proband.")
        return -math.log1p(random.random() * math.expm1(-whole))

    def _next_cancer(
        self, course: Course, state: State, wait: float, until: float, random: np.random.Generator
    ) -> tuple[float, int] | None:
        """Its age and its row among the types, if the wait is over in time."""
        for start, end, bits, removed in course.spells(course.end, until):
            hazard = self._hazard(course, state, bits, removed)
            at_start, at_end = np.interp((start, end), self._years, hazard)
            if wait < at_end - at_start:
                age = float(np.interp(at_start + wait, hazard, self._years))
                rates = self._rates.during(state, course.sex, bits).by_type(int(age), removed)[:, 0]
                return age, int(np.searchsorted(np.cumsum(rates), random.random() * rates.sum(), side="right"))
            wait -= at_end - at_start
        return None


def _from_birth(yearly: Floats) -> Floats:
    return np.concatenate([np.zeros((*yearly.shape[:-1], 1)), np.cumsum(yearly, axis=-1)], axis=-1)
