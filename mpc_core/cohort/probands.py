"""Whether a cohort's probands suit the way in which a fit corrects for how the families were found."""

from collections import Counter
from collections.abc import Iterator

from mpc_core.cohort.people import Cohort, Family
from mpc_core.cohort.report import CohortError, listed

_NAMES_SHOWN = 50
_MOST_CARRIER_PROBANDS = 0.5


def families_without_usable_proband(cohort: Cohort, max_age: float) -> dict[str, str]:
    """Each such family's ID, with the reason."""
    return {family.id: reason for family in cohort.families if (reason := _fault(family, max_age))}


def describe_unusable(unusable: dict[str, str]) -> list[str]:
    """One line a reason, naming its families."""
    by_reason: dict[str, list[str]] = {}
    for family_id, reason in unusable.items():
        by_reason.setdefault(reason, []).append(family_id)
    return [
        f"{reason.capitalize()}: {'family' if len(ids) == 1 else 'families'} {listed(ids, _NAMES_SHOWN)}."
        for reason, ids in by_reason.items()
    ]


def require_probands(cohort: Cohort, max_age: float) -> None:
    """A correction for ascertainment needs one proband a family, with a dated first cancer."""
    if unusable := families_without_usable_proband(cohort, max_age):
        raise CohortError(
            "To correct for how families were found, each needs exactly one proband with a dated cancer.",
            *describe_unusable(unusable),
            "Mark the probands, leave these families out (--leave-out-unusable), or, for a population sample, "
            "choose the ascertainment “none”.",
        )


def _fault(family: Family, max_age: float) -> str | None:
    probands = [person for person in family.people if person.proband]
    if len(probands) != 1:
        return "several probands" if probands else "no proband"
    ages = [cancer.age for cancer in probands[0].malignancies if cancer.age is not None]
    if not ages:
        return "the proband has no dated cancer"
    return f"the proband's first cancer is after age {max_age:g}" if min(ages) > max_age else None


def scheme_warnings(cohort: Cohort, ascertainment: str) -> Iterator[str]:
    """Where the probands do not look as if they were found in the way that the scheme assumes."""
    probands = [person for person in cohort.people() if person.proband]
    results, total = Counter[str | None](person.genotype for person in probands), len(probands)
    if ascertainment == "carrier" and results["carrier"] < total:
        faults = [
            f"{results[result]} of {total} {fault}"
            for result, fault in (("noncarrier", "tested negative"), (None, "have no test result"))
            if results[result]
        ]
        yield (
            f"The ascertainment “carrier” says that probands were chosen as carriers, but {' and '.join(faults)}. "
            "Record any results that are missing, or use “affected” if the probands were chosen before any test."
        )
    if ascertainment in ("affected", "paper") and results["carrier"] > _MOST_CARRIER_PROBANDS * total:
        yield (
            f"{results['carrier']} of {total} probands are carriers, which contradicts the ascertainment "
            f"“{ascertainment}” unless the variant causes most such cancers. If they were chosen as carriers, use "
            "“carrier”: otherwise the variant's effect is greatly overstated."
        )
    if ascertainment == "none" and probands and all(person.malignancies for person in probands):
        yield "Every proband has had a cancer. With no correction for how families were found, risks are overstated."
