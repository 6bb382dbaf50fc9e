"""What a by-type model says about itself."""

from mpc_core.cohort.people import CANCER_NAMES
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.population.registry import POPULATIONS, RATE_TYPES

PROVENANCE = (
    "Our synthesis of cancer registry rates and published figures on TP53 carriers, fitted to their tables and not to "
    "any family; it has not been peer reviewed."
)
US_MORTALITY = "Cancer rates are England's, but deaths from other causes are the US's."
SURVIVES = "These risks assume that the person survives the cancers that they have had."
BLANK_TREATMENT = (
    "This model's risks depend on how earlier cancers were treated, and a treatment is not recorded. Enter "
    "radiotherapy, chemotherapy, both or neither."
)
AVERAGED_TREATMENT = (
    "A cancer has no treatment recorded, so the chance of being a carrier is averaged over the possible treatments."
)
UNDATED_NOT_RECENT = (
    "A cancer has no age, so it is taken to be more than five years past. Risks are different if it was more recent."
)

_SYNTHESIS = (
    "This model finds too few carriers among adults with common cancers, by two to four times: it has one class of "
    "variant, and blood tests in adults also find milder variants and clonal haematopoiesis.",
    "It is our synthesis of published figures, and has not been published or peer reviewed.",
    "Its prevalence was set at the top of the published range, after seeing the checks.",
    "Its mix of cancer types rests on counts from The TP53 Database (NCI), which is not for commercial use and "
    "disclaims medical use.",
)
_NO_EVIDENCE = (
    "This model uses no published evidence on TP53: carriers' rates come from its own families alone, and from a wide "
    "prior at ages and for types where those have few cancers.",
    "Non-carriers' rates are the registry's, and were not fitted.",
    "Testing criteria, surveillance and comparisons with published figures are about TP53, whatever gene was fitted.",
)
_OWN_TABLES = ("Its rates come from a file of point estimates, whose sources MPC cannot check.",)


def counted_types(spec: ByTypeSpecification) -> str:
    return ", ".join(CANCER_NAMES[name] for name in spec.types)


def only_some_types(spec: ByTypeSpecification) -> list[str]:
    if spec.types == RATE_TYPES:
        return []
    return [
        f"This model counts only these types: {counted_types(spec)}. Its risk of “any cancer” is the risk of one of "
        "them. Other cancers, and deaths from them, are left out."
    ]


def limits_of(spec: ByTypeSpecification) -> list[str]:
    source = _OWN_TABLES if spec.population is None else _SYNTHESIS if spec.evidence == "published" else _NO_EVIDENCE
    limits = [
        *source,
        "A risk is that of the next event, with death from causes other than cancer competing. It assumes that the "
        "person survives the cancers that they have had.",
        "Each mastectomy entered takes away 45% of the breast rate, a figure from BRCA carriers (Rebbeck 2004).",
        f"It takes 1 birth in {float(f'{1 / spec.carrier_frequency:.2g}'):,.0f} to be a carrier, and "
        f"{spec.de_novo_rate / spec.allele_frequency:.0%} of carriers to have a new variant. Intervals leave out the "
        "doubt about these two figures and about the effect of mastectomy.",
    ]
    if spec.population:
        limits.append(
            f"Non-carriers have the cancer rates of {POPULATIONS[spec.population]}. Deaths from other causes are the "
            "US's, for either registry."
        )
    if {"radiotherapy", "chemotherapy"}.isdisjoint(spec.terms):
        return [*limits, "Radiotherapy and chemotherapy are not taken into account."]
    return [*limits, "A treatment's effect is an association in the fitted families, and no proof of cause."]
