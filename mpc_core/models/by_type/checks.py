"""What a cohort cannot tell a by-type model, and what it tells only weakly."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Cohort, Person
from mpc_core.cohort.probands import scheme_warnings
from mpc_core.models.by_type.courses import RATE_OF, TREATED, Course, counted_cancers, courses_of, place_of
from mpc_core.models.by_type.parameters import ANY_TYPE, EFFECTS, TREATMENT_TERMS, WHEN, WIDEST_INFORMED_SD
from mpc_core.models.by_type.schemes import check_phenotypes, check_prospective, followed_from
from mpc_core.models.by_type.selection import ADVICE, selection_warnings
from mpc_core.models.by_type.settings import ByTypeSettings, ByTypeSpecification, TreatmentShares
from mpc_core.models.by_type.wording import counted_types
from mpc_core.models.fit_settings import FitChecks
from mpc_core.models.interface import Model
from mpc_core.models.loading import load_model
from mpc_core.population.registry import RATE_TYPES

COUNTS_TWICE = (
    "Families that are already in the published evidence would count twice in this fit: those of the MD Anderson and "
    "NCI cohorts, and any reported to The TP53 Database."
)
_FEW_CANCERS = 5
_LONG_FOLLOW_UP = 200  # years, in which carriers would have several cancers
_MOST_BLANK_TREATMENTS = 0.5


class _Observed(NamedTuple):
    """`course` has only the treatments that are recorded. The correction takes a `chosen` person's first cancer.

    The likelihood counts the follow-up from the age `start`, if there is one, or else from birth.
    """

    person: Person
    cancers: list[Cancer]
    course: Course
    chosen: bool
    start: float | None


def _observe(cohort: Cohort, spec: ByTypeSpecification) -> Iterator[_Observed]:
    recorded_only = spec.model_copy(
        update={"treatment_shares": TreatmentShares(neither=1, radiotherapy=0, chemotherapy=0, both=0)}
    )
    for family in cohort.families:
        sexes = sexes_of(family)
        for person in family.people:
            start = followed_from(person, spec.max_age) if spec.ascertainment == "prospective" else None
            if spec.ascertainment == "prospective" and start is None:
                continue
            course = courses_of(person, sexes[person.id], recorded_only, place_of(family, person))[0]
            chosen = person.proband and spec.corrects_for_proband
            yield _Observed(person, counted_cancers(person, spec), course, chosen, start)


def with_cohorts_treatments(cohort: Cohort, spec: ByTypeSpecification) -> ByTypeSpecification:
    """A blank treatment is averaged over the recorded ones, in their shares."""
    recorded: Counter[str] = Counter(
        cancer.treatment for person in cohort.people() for cancer in counted_cancers(person, spec) if cancer.treatment
    )
    if not recorded or set(TREATMENT_TERMS).isdisjoint(spec.terms):
        return spec
    shares = TreatmentShares(**{name: recorded[name] / recorded.total() for name in TreatmentShares.model_fields})
    return spec.model_copy(update={"treatment_shares": shares})


def _cancers_under(effect: str, people: list[_Observed]) -> int:
    """The dated cancers that came while an effect was acting."""
    bit = 1 << EFFECTS.index(effect)
    return sum(
        bool(event.state & bit) and (one.start is None or event.age > one.start)
        for one in people
        if len(one.course.dated) > 1
        for event in one.course.events()
    )


def _years_under(effect: str, people: list[_Observed]) -> float:
    bit = 1 << EFFECTS.index(effect)
    spells = (
        spell for one in people if one.course.dated for spell in one.course.spells(one.start or 0, one.course.end)
    )
    return sum(spell.end - spell.start for spell in spells if spell.state & bit)


def _treatment_checks(people: list[_Observed], spec: ByTypeSpecification) -> FitChecks:
    terms = [term for term in spec.terms if term in TREATMENT_TERMS]
    treatments = [cancer.treatment for one in people for cancer in one.cancers]
    blank, counts = treatments.count(None), f"{treatments.count(None):,} of {len(treatments):,} cancers"
    if not terms:
        return FitChecks([], [])
    if blank > _MOST_BLANK_TREATMENTS * len(treatments):
        advice = f"Fill in the columns cancer1_treatment, cancer2_treatment and so on, or leave out {', '.join(terms)}."
        return FitChecks([f"{counts} have no treatment recorded, and a blank does not mean none. {advice}"], [])
    refusals = [
        f"Every cancer with a recorded treatment had {term}, so there is nothing to compare it with. Record the "
        f"others, as “neither” if so, or leave out {term}."
        for term in terms
        if treatments and all(TREATED[treatment] & TREATED[term] for treatment in treatments if treatment)
    ]
    averaged = (
        f"{counts} in the fitted families have no treatment recorded. Each is averaged over the treatments, in the "
        "shares of those recorded, which is right only if they were treated like the rest."
    )
    return FitChecks(refusals, [averaged] if blank else [])


def _refusals(people: list[_Observed], settings: ByTypeSettings) -> Iterator[str]:
    spec = settings.specification
    if settings.sampling.sampler != "nuts":
        yield "The Gibbs sampler is for the pooled model. Use NUTS."
    if spec.population is None:
        yield "A fit needs a registry: choose the population us or england."
    if not any(one.course.end > (one.course.dated[0].age if one.chosen and one.course.dated else 0) for one in people):
        yield "Nobody has follow-up that the model can use. Check the column of ages."
        return
    if spec.evidence == "none" and not any(len(one.cancers) > one.chosen for one in people):
        yield "There is no cancer to learn from, apart from any that brought a family into the study."
    for term in spec.terms:
        if not (_cancers_under(term, people) or _years_under(term, people)):
            yield f"Nobody is followed {WHEN[term]}, so leave out {term}."


def _type_warnings(people: list[_Observed], spec: ByTypeSpecification) -> Iterator[str]:
    types = [cancer.type for one in people for cancer in one.person.malignancies]
    untyped, ignored = types.count(None), sum(name is not None and RATE_OF[name] not in spec.types for name in types)
    if untyped and spec.types != RATE_TYPES:
        yield (
            f"{untyped:,} of the {len(types):,} fitted cancers have no type. They were taken to be of the types named "
            f"({counted_types(spec)}), so the risks are too high if some were not."
        )
    elif untyped > len(types) / 2:
        yield f"{untyped:,} of the {len(types):,} fitted cancers have no type, and say little about any one type."
    if ignored:
        yield f"{ignored:,} cancers were left out of the fit, as their types are not among those named."


def _only_first_cancers(people: list[_Observed]) -> Iterator[str]:
    if (
        all(len(one.cancers) < 2 for one in people)
        and (years := _years_under("after_cancer", people)) > _LONG_FOLLOW_UP
    ):
        yield (
            f"Nobody has a second cancer in {years:,.0f} years of follow-up after a first. If the file records only "
            "first cancers, end each follow-up at its diagnosis: otherwise the fit understates risks."
        )


def _unaided_warnings(people: list[_Observed], spec: ByTypeSpecification) -> Iterator[str]:
    """Without the published evidence, the families must inform every curve."""
    may_carry = [one for one in people if one.person.genotype != "noncarrier"]
    rows = Counter(
        diagnosis.row for one in may_carry for diagnosis in (*one.course.dated[one.chosen :], *one.course.undated)
    )
    untyped = rows[ANY_TYPE] if len(spec.types) == 1 else 0
    if rare := [name for name in spec.types if rows[RATE_TYPES.index(name)] + untyped < _FEW_CANCERS]:
        yield (
            f"The data barely inform carriers' risk of {', '.join(CANCER_NAMES[name] for name in rare)}: there are "
            f"under {_FEW_CANCERS} cancers of each."
        )
    if (oldest := max((one.course.end for one in may_carry), default=0)) < 0.8 * spec.max_age:
        yield f"No possible carrier is followed past age {oldest:.3g}, so later risks are not estimates from data."


def _free_effects(spec: ByTypeSpecification) -> tuple[str, ...]:
    """Those that only the families inform."""
    return (*spec.terms, *(("after_cancer",) if spec.evidence == "none" else ()))


def _not_informed(effect: str) -> str:
    return f"The data barely inform the term {effect}"


def _scheme_checks(cohort: Cohort, spec: ByTypeSpecification) -> FitChecks:
    if spec.ascertainment == "phenotypes":
        return check_phenotypes(cohort, spec.terms)
    if spec.ascertainment == "prospective":
        return check_prospective(cohort, spec.max_age)
    warnings = list(scheme_warnings(cohort, spec.ascertainment))
    if spec.evidence == "published":
        warnings += selection_warnings(cohort, spec.ascertainment, load_model("by-type", population=spec.population))
    return FitChecks([], warnings)


def _frequency_warnings(spec: ByTypeSpecification) -> Iterator[str]:
    if spec.evidence == "published" and spec.frequency_is_given:
        yield (
            f"The allele frequency of typical variants was set to {spec.allele_frequency:g} and not fitted. The case "
            "series tie carriers' rates to it, so it moves their risks too."
        )


def check_fit(cohort: Cohort, settings: ByTypeSettings) -> FitChecks:
    spec = settings.specification.in_a_refit()
    people = list(_observe(cohort, spec))
    scheme, treatment = _scheme_checks(cohort, spec), _treatment_checks(people, spec)
    refusals = scheme.refusals or treatment.refusals or list(_refusals(people, settings))
    warnings = [*scheme.warnings, *_type_warnings(people, spec), *treatment.warnings]
    warnings += [*_only_first_cancers(people), *_frequency_warnings(spec)]
    if refusals:
        return FitChecks(refusals, warnings)
    for effect in _free_effects(spec):
        if (cancers := _cancers_under(effect, people)) < _FEW_CANCERS:
            warnings.append(
                f"{_not_informed(effect)}: the number of cancers {WHEN[effect]} is {cancers}. Do not rely on risks "
                f"{WHEN[effect]}."
            )
    return FitChecks(
        [], [*warnings, *([COUNTS_TWICE] if spec.evidence == "published" else _unaided_warnings(people, spec))]
    )


def warnings_after_fit(cohort: Cohort, model: Model, spec: ByTypeSpecification, said: Sequence[str]) -> Iterator[str]:
    """What only the fitted model can show, apart from what has been `said`."""
    # Where the families' risks are below the published ones, their selection shows only against their own fit.
    takes_cancers_as_they_came = spec.ascertainment not in ("phenotypes", "prospective")
    if spec.evidence == "published" and takes_cancers_as_they_came and not any(ADVICE in line for line in said):
        yield from selection_warnings(cohort, spec.ascertainment, model)
    # An effect may be hardly narrower than its prior, as when two terms act on the same people.
    for effect in _free_effects(spec):
        spread = model.chains[..., spec.parameter_names.index(effect)].std()
        if spread > WIDEST_INFORMED_SD and not any(line.startswith(_not_informed(effect)) for line in said):
            yield (
                f"{_not_informed(effect)}: its standard deviation is {spread:.2f}, against the prior's 1. Do not rely "
                f"on risks {WHEN[effect]}."
            )
