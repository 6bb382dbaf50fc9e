"""The sentences of a by-type model. Each limit has a name, so that a page can pick those that bear on a person."""

from mpc_core.cohort.people import CANCER_NAMES
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.population.registry import RATE_TYPES

PROVENANCE = (
    "Our synthesis of cancer registry rates and published figures on TP53 carriers, fitted to their tables and not to "
    "any family; it has not been peer reviewed."
)
US_MORTALITY = "Cancer rates are England's, but deaths from other causes are the US's."
SURVIVES = "These risks assume that the person survives the cancers that they have had."
UNKNOWN_NOT_BREAST = (
    "A cancer of unknown type is taken not to have been a breast cancer. If it was one, the risk of another is higher."
)
AVERAGED_TREATMENT = (
    "A cancer has no treatment recorded, so the chance of being a carrier is averaged over the possible treatments."
)
UNDATED_NOT_RECENT = (
    "A cancer has no age, so it is taken to be more than five years past. Risks are different if it was more recent."
)

_MISSED_CARRIERS = (
    "When MPC's standard model was tried on real carriers who had had a cancer, with their results hidden, about 4 in "
    "10 of them were given a chance below 10%."
)
LOW_CHANCE = {
    1: "A low chance of being a carrier is no reason not to test: this model finds too few carriers among adults with "
    "some common cancers.",
    2: f"A low chance of being a carrier is no reason not to test. {_MISSED_CARRIERS}",
}

SYNTHESIS = "This model has not been peer reviewed, or tested in a clinical study."
DATABASE = (
    "This model's mix of cancer types rests on counts from The TP53 Database (NCI), which is not for commercial use "
    "and disclaims medical use."
)
ONLY_TP53 = (
    "This edition blames every cluster of cancer on TP53, so it overstates the chance of a variant in families with "
    "another cause, and it takes every negative result as final. It is kept for repeating old results."
)
FIRST_EDITION_LIMITS = (
    ONLY_TP53,
    SYNTHESIS,
    "This edition's share of births with a variant was set by hand, at the top of the published range.",
    DATABASE,
)
TOO_FEW_CARRIERS = (
    f"This model can give too low a chance of being a carrier. {_MISSED_CARRIERS} It finds far too few carriers among "
    "men with prostate cancer, and may find too few among adults with sarcoma and children with leukemia."
)
YOUNG_WOMEN = (
    "The risks for women with a typical variant may be somewhat too low. Two published cohorts found more first "
    "cancers by age 50, or more breast cancers by age 70, than this model gives."
)
LONG_SURVIVAL = (
    "Long survival without another cancer counts heavily against a variant, perhaps too heavily. A low chance never "
    "overrides a testing criterion that is met."
)
OLDER_CARRIERS = "Few carriers have been followed past the age of 60, so risks from that age are less certain."
MILDER_CLASSES = (
    "The risks for reduced variants rest on 95 cancers, and those for p.Arg337His on 136. The class of a variant "
    "changes the risk shown, and never the surveillance."
)
SECOND_EDITION_LIMITS = (
    SYNTHESIS,
    TOO_FEW_CARRIERS,
    YOUNG_WOMEN,
    LONG_SURVIVAL,
    OLDER_CARRIERS,
    MILDER_CLASSES,
    DATABASE,
)
ONE_CAUSE = (
    "The model allows one inherited cause in a family. Other causes, such as BRCA or Lynch syndrome, can lower the "
    "chance of a TP53 variant, but they are left out of everyone's risks."
)
NEXT_EVENT = (
    "The risks allow for the chance of dying of something else first, and assume that the person survives any cancer "
    "that they have had."
)
EVER = "The chance of ever having a type of cancer assumes that any other cancer is survived, so it is an upper limit."
EVER_WITH_TERMS = (
    "The chance of ever having a type of cancer counts only the first further cancer as raising the rates, and leaves "
    "out how that cancer would be treated and how recent it would be."
)
MASTECTOMY = (
    "Removing one breast is taken to lower the yearly risk of breast cancer by 45%, and removing both by 90%. The "
    "figure comes from BRCA carriers (Rebbeck 2004)."
)
NO_TREATMENT = "Radiotherapy and chemotherapy are not taken into account."
TREATMENT = "A treatment's effect is an association in the fitted families, and no proof of cause."
NO_EVIDENCE = (
    "This model uses no published evidence on TP53: carriers' rates come from its own families alone, and from a wide "
    "prior at ages and for types where those have few cancers.",
    "Non-carriers' rates are the registry's, and were not fitted.",
    "Testing criteria, surveillance and comparisons with published figures are about TP53, whatever gene was fitted.",
)
OWN_TABLES = "This model's rates come from a file of point estimates, whose sources MPC cannot check."

_REGISTRIES = (
    "IARC, Cancer Incidence in Five Continents XII",
    "NCHS and the Human Mortality Database (US deaths, 2019)",
    "Rebbeck 2004 (mastectomy)",
)
_ON_CARRIERS = (
    "The TP53 Database R21 (NCI; de Andrade 2022)",
    "Shin 2018, Wu 2010 and Mai 2016 (risk of a first cancer)",
    "Published series of patients with one tumour, listed in case_series.csv",
)
_ON_VARIANTS = (
    "Kato 2003 and Giacomelli 2018 (classes of variant)",
    "Muntnich 2025 (reduced variants)",
    "Custodio 2013 (p.Arg337His)",
    "de Andrade 2021 (older carriers)",
    "Hyder 2020, Sandoval 2024 and Guo 2022 (a second breast cancer)",
    "Hettmer 2014 and PubMed 24651015 (subtypes)",
    "Merrill and Sloan, Hall, and Curtis 2006 (survivors in SEER)",
    "Collaborative Group 2001, Johns 2001, Wong 2018 and Hemminki 2006 (other familial causes)",
)


def counted_types(spec: ByTypeSpecification) -> str:
    return ", ".join(CANCER_NAMES[name] for name in spec.types)


def only_some_types(spec: ByTypeSpecification) -> list[str]:
    if spec.types == RATE_TYPES:
        return []
    return [
        f"This model counts only these types: {counted_types(spec)}. Its risk of “any cancer” is the risk of one of "
        "them. Other cancers, and deaths from them, are left out."
    ]


def form_of(spec: ByTypeSpecification) -> str:
    process = (
        "Each person's primary cancers follow a Poisson process in age, with a rate for each type of cancer and with "
        "death from other causes competing."
    )
    if spec.population is None:
        return f"{process} The rates were read from a file of point estimates."
    rates = (
        "A non-carrier has the registry's rates. A carrier has an excess on top of them, whose log is piecewise linear "
        "in age with a random-walk prior, and all of a carrier's rates rise by one factor after a first cancer."
    )
    causes = (
        "The excess depends on the class of the variant, and each family is a mixture over the classes, a variant "
        "that the test misses, and other familial causes."
    )
    return " ".join([process, rates, *([causes] if spec.edition > 1 else [])])


def sources_of(spec: ByTypeSpecification) -> tuple[str, ...]:
    if spec.population is None:
        return ()
    if spec.evidence == "none":
        return _REGISTRIES
    return (*_REGISTRIES, *_ON_CARRIERS, *(_ON_VARIANTS if spec.edition > 1 else ()))
