"""A model's answer to each figure that others found in real people, and whether that figure entered its fit."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypedDict, cast

import numpy as np

from mpc_core.cohort.people import CANCER_NAMES, SEXES, Cancer, CancerType, Family, Person, Sex
from mpc_core.estimates import Estimate
from mpc_core.models.by_type.evidence import CaseSeries, case_series, first_cancer_risks
from mpc_core.models.interface import Model
from mpc_core.models.states import State
from mpc_core.support.arrays import Floats
from mpc_core.validation import published_figures as published
from mpc_core.validation.scope import ignored_types

Group = Literal[
    "case_series", "r337h_series", "first_cancer", "by_type", "second_cancer", "classes", "noncarriers", "criteria"
]
Use = Literal["fitted", "partly fitted", "check"]
Side = Literal["agrees", "lower", "higher"]
Answer = Floats | Estimate | str
"""A model's draws, its estimate, or why it has neither."""

NO_TYPES = "This model does not tell cancer types apart."
NO_CLASSES = "This model does not tell variants apart."
REGISTRY_MARGIN = 0.1
_PEOPLE: dict[Sex, str] = {"female": "Women", "male": "Men"}
_SEER_AGES = (40, 80)
_LAST_FIRST_CANCER, _STEP, _YEARS_TO_SECOND = 70, 5, 10
_TAIL = 0.025
_FITTED_BY_BOTH_EDITIONS = ("adrenocortical", "choroid_plexus")
_FROM_SOUTH_BRAZIL = Family("", (Person("", ancestry="south_brazil"),))


class Figure(NamedTuple):
    """A published share. `evidence` is its key in a model's `fitted_evidence`.

    `up_to` makes it a range, and `tally` gives its carriers and patients. A model within `margin` of it, as a share of
    it, agrees. It `overlaps` the evidence if it is another figure of the same study.
    """

    group: Group
    label: str
    source: str
    evidence: str
    value: float
    up_to: float | None = None
    tally: tuple[int, int] | None = None
    margin: float = 0
    overlaps: bool = False


class Check(TypedDict):
    """`ratio` is the model's median over the published figure, and `ratio_range` is what chance could make of it.

    The model agrees if that range holds 1; if not, `side` is where it lies. Without a number, `reason` says why.
    """

    group: Group
    label: str
    source: str
    theirs: float
    theirs_up_to: float | None
    carriers: int | None
    patients: int | None
    use: Use
    median: float | None
    lower: float | None
    upper: float | None
    side: Side | None
    ratio: float | None
    ratio_range: list[float] | None
    reason: str | None


def use_of(model: Model, evidence: str) -> Use:
    return model.description.fitted_evidence.get(evidence, "check")


def ratio_range(estimate: Estimate, value: float, up_to: float | None = None, margin: float = 0) -> list[float]:
    """The model's interval over a figure or a range. It reaches at least `margin` to either side of the median."""
    ratio = estimate.median / value
    return [
        min(estimate.lower / (up_to or value), ratio / (1 + margin)),
        max(estimate.upper / value, ratio / (1 - margin)),
    ]


def ratio_range_of_count(shares: Floats, carriers: int, patients: int) -> list[float]:
    """The central 95% of the counts that the model predicts for a series, over the count that was found."""
    from scipy.special import bdtr  # the server's start must not wait for SciPy

    def chance_of_at_most(count: int) -> float:
        return float(bdtr(count, patients, shares).mean())

    fewest, most = (bisect_left(range(patients), tail, key=chance_of_at_most) for tail in (_TAIL, 1 - _TAIL))
    # Half a carrier is added to each, as a series may have found none.
    return [(count + 0.5) / (carriers + 0.5) for count in (fewest, most)]


def side_of(ratios: list[float]) -> Side:
    return "lower" if ratios[1] < 1 else "higher" if ratios[0] > 1 else "agrees"


def _ratio(median: float, figure: Figure) -> float:
    """To the nearest point of a range. A series without a carrier is taken to have half of one."""
    lowest = max(figure.value, 0.5 / figure.tally[1]) if figure.tally else figure.value
    return median / float(np.clip(median, lowest, figure.up_to or lowest))


def checked(model: Model, figure: Figure, answer: Answer) -> Check:
    carriers, patients = figure.tally or (None, None)
    use = use_of(model, figure.evidence)
    check = Check(
        group=figure.group,
        label=figure.label,
        source=figure.source,
        theirs=figure.value,
        theirs_up_to=figure.up_to,
        carriers=carriers,
        patients=patients,
        use="partly fitted" if figure.overlaps and use == "fitted" else use,
        median=None,
        lower=None,
        upper=None,
        side=None,
        ratio=None,
        ratio_range=None,
        reason=None,
    )
    if isinstance(answer, str):
        return {**check, "reason": answer}
    estimate = answer if isinstance(answer, Estimate) else Estimate.of(answer)
    if figure.tally and not isinstance(answer, Estimate):
        ratios = ratio_range_of_count(answer, *figure.tally)
    else:
        ratios = ratio_range(estimate, figure.value, figure.up_to, figure.margin)
    check["median"], check["lower"], check["upper"] = estimate.median, estimate.lower, estimate.upper
    return {**check, "side": side_of(ratios), "ratio": _ratio(estimate.median, figure), "ratio_range": ratios}


def _from_birth(model: Model, sex: Sex, state: State, ages: list[float], with_death: bool) -> Floats:
    return model.next_event(Person("", sex=sex, age=0), state, np.array(ages, dtype=float), with_death)


def _too_old(model: Model, age: float) -> str | None:
    return f"This model ends at age {model.spec.max_age:g}." if age > model.spec.max_age else None


def _why_not_any_cancer(model: Model, age: float) -> str | None:
    return "This model counts only some cancer types." if ignored_types(model) else _too_old(model, age)


def _why_not_class(model: Model, state: str) -> str | None:
    return NO_CLASSES if state in ("reduced", "r337h") and state not in model.scope.classes else None


def _why_not_series(model: Model, series: CaseSeries) -> str | None:
    if model.types and series.type not in ("any", *model.types):
        return "This model does not count this type."
    return _why_not_class(model, series.variant_class) or _too_old(model, series.age_from + 1)


def carrier_share(model: Model, series: CaseSeries) -> Floats | str:
    """Among first cancers of the series' type and ages. A model without types takes any cancer of those ages."""
    if reason := _why_not_series(model, series):
        return reason
    ages = [series.age_from, min(series.age_to, model.spec.max_age)]

    def patients(state: State) -> Floats:
        sexes = [sex for sex in SEXES if series.sex in (None, sex)]
        events = np.sum([_from_birth(model, sex, state, ages, with_death=True) for sex in sexes], axis=0)
        is_one_type = series.type in model.types
        by_start, by_end = events[model.types.index(series.type)] if is_one_type else model.scope.any_cancer(events)
        return by_end - by_start

    tested_for = ("r337h",) if series.variant_class == "r337h" else ("typical", "reduced")
    causes = [cause for cause in model.causes(_FROM_SOUTH_BRAZIL).tp53 if cause.name in tested_for]
    # `births` is twice the allele frequency, which counts someone with two copies twice.
    shares = {cause.state: cause.births * (1 - cause.births / 4) for cause in causes}
    carriers = sum(share * patients(state) for state, share in shares.items())
    everyone = carriers + (1 - sum(shares.values())) * patients("noncarrier")
    return carriers / everyone if np.all(everyone > 0) else "This model has no such cancers at these ages."


def second_cancer_risk(model: Model) -> Floats | str:
    """Within ten years of a first cancer, without death, averaged over the model's own first cancers before 70."""
    if model.spec.max_cancers == 1:
        return "This model covers only a first cancer."
    if reason := _why_not_any_cancer(model, _LAST_FIRST_CANCER + _YEARS_TO_SECOND):
        return reason
    edges = np.arange(0.0, _LAST_FIRST_CANCER + 1, _STEP)
    weights, risks = [], []
    for sex in SEXES:
        firsts = np.diff(_from_birth(model, sex, "typical", edges.tolist(), with_death=False), axis=1)
        breast = firsts[model.types.index("breast")] if model.types else np.zeros_like(firsts[0])
        by_kind: dict[CancerType, Floats] = {"breast": breast, "other": model.scope.any_cancer(firsts) - breast}
        for kind, by_age in by_kind.items():
            for age, weight in zip(edges[:-1] + _STEP / 2, by_age, strict=True):
                survivor = Person("", sex=sex, age=age, cancers=(Cancer(kind, age),))
                events = model.next_event(survivor, "typical", np.array([age + _YEARS_TO_SECOND]), with_death=False)
                risks.append(model.scope.any_cancer(events)[0])
                weights.append(weight)
    return np.average(risks, axis=0, weights=weights)


def _any_cancer_by(model: Model, sex: Sex, state: State, age: float) -> Floats | str:
    if reason := _why_not_class(model, state) or _why_not_any_cancer(model, age):
        return reason
    return model.penetrance_draws(Person("", sex=sex, age=0), state, np.array([float(age)]))[0]


def _type_by(model: Model, sex: Sex, state: State, kind: CancerType, age: float) -> Floats | str:
    if reason := NO_TYPES if not model.types else _why_not_class(model, state) or _why_not_any_cancer(model, age):
        return reason
    return _from_birth(model, sex, state, [age], with_death=False)[model.types.index(kind), 0]


def _series_figure(series: CaseSeries) -> Figure:
    ages = f"at {series.age_from} to {series.age_to - 1}" if series.age_from else f"before {series.age_to}"
    name = "any cancer" if series.type == "any" else CANCER_NAMES[cast(CancerType, series.type)]
    is_general = series.variant_class == "any"
    evidence = "other case series"
    if series.fitted and is_general and series.type in _FITTED_BY_BOTH_EDITIONS:
        evidence = "fitted case series"
    elif any(other.fitted and other.source == series.source for other in case_series()):
        evidence = "second edition"
    return Figure(
        "case_series" if is_general else "r337h_series",
        f"{name.capitalize()} {ages}",
        series.source,
        evidence,
        series.carriers / series.patients,
        tally=(series.carriers, series.patients),
        overlaps=not series.fitted,
    )


def _first_cancers(model: Model) -> Iterator[tuple[Figure, Answer]]:
    for row in first_cancer_risks():
        if row.study == "Shin 2018":
            continue  # points on a model's curve, and not on patients
        sex, state = cast(Sex, row.sex), cast(State, row.variant_class)
        label = f"{_PEOPLE[sex]}, any cancer by {row.age}"
        figure = Figure("first_cancer", label, row.study, row.study, row.risk)
        if state == "r337h":
            figure = figure._replace(group="classes", label=f"R337H: {label.lower()}", evidence="second edition")
        yield figure, _any_cancer_by(model, sex, state, row.age)


def _rate_of_reduced_over_typical(model: Model) -> Floats | str:
    if reason := _why_not_class(model, "reduced"):
        return reason
    states: tuple[State, ...] = ("reduced", "typical")
    reduced, typical = (
        sum(-np.log1p(-cast(Floats, _any_cancer_by(model, sex, state, 50))) for sex in SEXES) for state in states
    )
    return cast(Floats, reduced / typical)


def _classes(model: Model) -> Iterator[tuple[Figure, Answer]]:
    cases, children = count = published.CUSTODIO_ADRENOCORTICAL
    label = "R337H: adrenocortical carcinoma by 5"
    girls, boys = (_type_by(model, sex, "r337h", "adrenocortical", 5) for sex in SEXES)
    figure = Figure("classes", label, "Custodio 2013", "second edition", cases / children, tally=count)
    yield figure, girls if isinstance(girls, str) else (girls + cast(Floats, boys)) / 2
    label = "Reduced variants: cancer rate to 50, as a share of typical variants' rate"
    figure = Figure("classes", label, "Muntnich 2025", "second edition", published.MUNTNICH_RATE_RATIO)
    yield figure, _rate_of_reduced_over_typical(model)


def _answers(model: Model) -> Iterator[tuple[Figure, Answer]]:
    for series in case_series():
        yield _series_figure(series), carrier_share(model, series)
    yield from _first_cancers(model)
    for (sex, kind), risk in published.MAI_BY_TYPE.items():
        figure = Figure("by_type", f"{_PEOPLE[sex]}, {CANCER_NAMES[kind]} by 70", "Mai 2016", "Mai 2016 by type", risk)
        yield figure, _type_by(model, sex, "typical", kind, 70)
    label, risk = "A second cancer in 10 years", published.MAI_SECOND_CANCER
    yield Figure("second_cancer", label, "Mai 2016", "Mai 2016 second", risk), second_cancer_risk(model)
    yield from _classes(model)
    for sex in SEXES:
        for age in _SEER_AGES:
            label, risk = f"{_PEOPLE[sex]}, any cancer by {age}", float(published.seer_curve(sex, 0, age))
            figure = Figure("noncarriers", label, "SEER", "SEER", risk, margin=REGISTRY_MARGIN)
            yield figure, _any_cancer_by(model, sex, "noncarrier", age)


def checks_on_patients(model: Model) -> list[Check]:
    """The same figures in the same order, for any model."""
    return [checked(model, figure, answer) for figure, answer in _answers(model)]
