"""What a by-type model says about itself, and about one person's numbers."""

from typing import Literal

import numpy as np

from mpc_core.cohort.people import SEXES, Person
from mpc_core.models.by_type import wording
from mpc_core.models.by_type.courses import counted_cancers
from mpc_core.models.by_type.heredity import Heredity
from mpc_core.models.by_type.parameters import FEMALE, TREATMENT_TERMS, WHEN, WIDEST_INFORMED_SD
from mpc_core.models.by_type.rates import Parameters
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.models.description import LOW_CHANCE, ONE_KIND_OF_CARRIER, Description, FittedEvidence, Remarks
from mpc_core.models.scope import Scope
from mpc_core.population.registry import POPULATIONS, RATE_TYPES

_MEANINGS = {
    "after_breast": "Log ratio of a carrier's breast cancer rate after a breast cancer, on top of after_cancer",
    "cohort": "Log ratio of carriers' excess rates in the fitted families to those of the published evidence",
    "reduced_level": "Log ratio of the excess rates of a reduced variant to those of a typical one",
    "r337h_level": "Log ratio of the excess rates of p.Arg337His to those of a typical variant",
    "births_typical": "Log of the share of births with a typical variant",
    "births_reduced": "Log of the share of births with a reduced variant",
}


def _genetics_limit(spec: ByTypeSpecification, heredity: Heredity) -> str:
    def one_in(share: float) -> str:
        return f"1 birth in {float(f'{1 / share:.2g}'):,.0f}"

    new = f"{heredity.de_novo_shares['typical']:.0%}"
    if spec.edition == 1:
        return (
            f"This model takes {one_in(spec.carrier_frequency)} to be a carrier, and {new} of carriers to have a new "
            "variant. The intervals treat these two figures, and the effect of mastectomy, as if they were certain."
        )
    typical, reduced = (one_in(float(np.median(heredity.births[name]))) for name in ("typical", "reduced"))
    return (
        f"In this model, {typical} has a typical variant, {reduced} has a reduced one, and {new} of typical variants "
        "are new. The intervals treat several assumptions as if they were certain: how many variants are new, how "
        "many a test misses, the effect of other familial causes and of mastectomy, and non-carriers' risks after a "
        "cancer."
    )


def _source_limits(spec: ByTypeSpecification) -> tuple[str, ...]:
    if spec.population is None:
        return (wording.OWN_TABLES,)
    if spec.evidence == "none":
        return wording.NO_EVIDENCE
    return wording.FIRST_EDITION_LIMITS if spec.edition == 1 else wording.SECOND_EDITION_LIMITS


def _limits(spec: ByTypeSpecification, heredity: Heredity) -> list[str]:
    limits = [*_source_limits(spec), wording.NEXT_EVENT, wording.EVER, wording.MASTECTOMY]
    if spec.terms:
        limits.append(wording.EVER_WITH_TERMS)
    limits.append(_genetics_limit(spec, heredity))
    if spec.population:
        limits.append(
            f"Non-carriers have the cancer rates of {POPULATIONS[spec.population]}. Deaths from other causes are the "
            "US's, for either registry."
        )
    limits.append(wording.NO_TREATMENT if set(TREATMENT_TERMS).isdisjoint(spec.terms) else wording.TREATMENT)
    return [*limits, ONE_KIND_OF_CARRIER if spec.edition == 1 else wording.ONE_CAUSE]


def _fitted_evidence(spec: ByTypeSpecification) -> FittedEvidence:
    """The US registry is an earlier SEER, and Mai's second cancers shaped the prior of `after_cancer`."""
    found: dict[str, Literal["fitted", "partly fitted"]] = {}
    if spec.population == "us":
        found["SEER"] = "partly fitted"
    if spec.evidence == "published":
        found |= {"fitted case series": "fitted", "Wu 2010": "fitted", "Mai 2016": "fitted"}
        found |= {"Mai 2016 second": "partly fitted", "Mai 2016 by type": "partly fitted"}
    if spec.evidence == "published" and spec.edition > 1:
        found |= {"second edition": "fitted", "Wu 2010": "partly fitted"}
    return found


def _facts(spec: ByTypeSpecification) -> dict[str, str]:
    return {
        "Rate of each type": "The registry's; for a carrier, plus an excess that is a smooth curve in age.",
        "Classes of variant": "One" if spec.edition == 1 else "Typical, reduced and p.Arg337His",
        "Registry": {"us": "United States", "england": "England", None: "Tables of its own"}[spec.population],
        "Published evidence on TP53": "Used" if spec.evidence == "published" else "Not used",
        "Types": wording.counted_types(spec),
        "Optional terms": ", ".join(spec.terms) or "None",
    }


def describe(spec: ByTypeSpecification, logs: Parameters, heredity: Heredity, is_refit: bool) -> Description:
    is_first, is_published = spec.edition == 1, spec.evidence == "published"
    effects = {name: f"Log rate ratio {WHEN[name]}" for name in (*spec.terms, "after_cancer")}
    return Description(
        edition=f"By-type model, {'first' if is_first else 'second'} edition",
        form=wording.form_of(spec),
        sources=wording.sources_of(spec),
        limits=_limits(spec, heredity),
        warnings=[*wording.only_some_types(spec), *([wording.US_MORTALITY] if spec.population == "england" else [])],
        facts=_facts(spec),
        main_parameters=effects | {name: text for name, text in _MEANINGS.items() if name in spec.parameter_names},
        fitted_evidence=_fitted_evidence(spec),
        uninformed_terms=tuple(term for term in spec.terms if logs[term].std() > WIDEST_INFORMED_SD),
        low_chance_caution=wording.LOW_CHANCE[spec.edition] if is_published else LOW_CHANCE,
        updated_from=("by-type-1" if is_first else "by-type") if is_refit and is_published else None,
    )


def remarks_on(person: Person, spec: ByTypeSpecification, scope: Scope) -> Remarks:
    found, cancers = [], counted_cancers(person, spec)
    if scope.lacks_treatment(person):
        found.append(wording.AVERAGED_TREATMENT)
    if "recent" in spec.terms and any(cancer.age is None for cancer in cancers):
        found.append(wording.UNDATED_NOT_RECENT)
    if spec.types != RATE_TYPES:
        counted = wording.counted_types(spec)
        if any(cancer.type and not scope.type_of(cancer) for cancer in person.malignancies):
            found.append(f"A cancer is ignored, as this model counts only these types: {counted}.")
        if any(cancer.type is None for cancer in person.malignancies):
            found.append(f"A cancer of unknown type is taken to be of a type that this model counts: {counted}.")
    notes = [wording.SURVIVES] if cancers else []
    types = {cancer.type for cancer in cancers}
    if spec.edition > 1 and person.sex == SEXES[FEMALE] and None in types and "breast" not in types:
        notes.append(wording.UNKNOWN_NOT_BREAST)
    return Remarks(found, notes)
