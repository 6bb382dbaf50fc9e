"""What a person's lab result means, in words that suit the counselor and the patient alike."""

from mpc_app.presenting.sentences import mastectomies_in_words
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.lab import LOWEST_GERMLINE_FRACTION
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.reasons import uncounted_reasons
from mpc_core.counseling.what_if import RESULT_WORDS
from mpc_core.terms.diagnoses import label_of

CLASS_LABELS = {"typical": "Typical", "reduced": "Reduced penetrance", "r337h": "p.Arg337His (Brazilian founder)"}

_CLASS_MEANINGS = {
    "typical": "is classed as typical",
    "reduced": "is classed as reduced, with a lower overall risk than a typical one",
    "r337h": "has a class of its own, with a lower overall risk than a typical one",
}
_FOUND = ("carrier", "mosaic", "unconfirmed")
_LABELS = {
    "untested": "Not tested",
    "carrier": "Carrier",
    "unconfirmed": "Unconfirmed result",
    "mosaic": "Mosaic",
    "vus": "Uncertain variant",
    "true_negative": "True negative",
    "uninformative_negative": "Uninformative negative",
}
_MEANINGS = {
    "untested": "There is no TP53 test result, so the chance of being a carrier is estimated from the history.",
    "carrier": (
        "The lab found a harmful (pathogenic or likely pathogenic) TP53 variant. People who are born with one have "
        "Li-Fraumeni syndrome."
    ),
    "unconfirmed": (
        "The variant was in only {fraction:g}% of the DNA from {tissue}. An inherited one is in about half. Below "
        "{lowest:.0%}, most have arisen in blood cells during life: cultured skin confirmed only 5 of 36 such results "
        "(Mester 2020). This is not a diagnosis of Li-Fraumeni syndrome. A test of cultured skin can settle it. So "
        "can finding the variant in a relative, but a relative's negative test cannot."
    ),
    "mosaic": (
        "The variant is in some of the body's cells but not in all of them. Nobody can say how much that lowers the "
        "risk, so a carrier's risk is shown as an upper limit, and a carrier's surveillance applies."
    ),
    "vus": (
        "The lab found a TP53 variant, but does not know whether it is harmful. Such a result changes no care. Care "
        "depends on the personal and family history, and so does the chance shown here."
    ),
    "true_negative": (
        "The test did not find the family's variant, so this is a true negative. This person does not have the "
        "family's raised risk, and cannot pass the variant on."
    ),
    "uninformative_negative": (
        "No TP53 variant was found, and none is known in the family. So the result does not explain any cancers in "
        "the family, and does not rule out an inherited cause. Care depends on the personal and family history."
    ),
}
_IN_A_TUMOUR = (
    "Only a tumour was tested. TP53 variants arise in many tumours, so this is not a germline result: it does not "
    "show what the person was born with. That needs a test of blood, saliva or skin."
)
_LIKELY_MISSED = 0.1
_MISSED_IS_INFERRED = (
    "The chance of a missed variant comes from the history of cancer, and is not the lab's error rate. A cause in "
    "another gene could look the same. Ask whether the test covered deletions, duplications and other cancer genes."
)
_ASSUMED_TRUE_NEGATIVE = (
    "This is a true negative only if a relative has a known TP53 variant, and the lab looked for it. If not, say that "
    "the family's variant is not known, because a negative test then rules out less."
)
_NOT_NAMED = "The variant was not named, so the figures assume a typical one."
TYPICAL_ASSUMED = "The figures for a carrier assume a typical variant."
_SUPPOSED = "These figures suppose a {result} test. No lab has reported that result."
_BY_A_TWIN = "This person was not tested, but the result of their identical twin holds for both of them."


def is_of_a_tumour(assessment: Assessment) -> bool:
    return assessment.result == "untested" and assessment.person.lab_result.tissue == "tumour"


def result_label(assessment: Assessment) -> str:
    """For example "Carrier of p.Arg248Gln", or "Uncertain variant (p.Gly334Arg)"."""
    label = "Tumour tested only" if is_of_a_tumour(assessment) else _LABELS[assessment.result]
    if (variant := assessment.person.lab_result.variant) is None or assessment.result == "untested":
        return label
    name = variant.name
    return f"{label} of {name}" if assessment.result == "carrier" else f"{label} ({name})"


def result_meaning(assessment: Assessment) -> list[str]:
    """What the result does and does not show, and then the class of variant that the figures rest on."""
    lab = assessment.person.lab_result
    fraction, tissue = round(100 * (lab.allele_fraction or 0), 1), lab.tissue or "blood"
    meaning = _MEANINGS[assessment.result].format(fraction=fraction, tissue=tissue, lowest=LOWEST_GERMLINE_FRACTION)
    if assessment.person.genotype != assessment.recorded.genotype:
        meaning = _SUPPOSED.format(result=RESULT_WORDS[assessment.person.genotype or "noncarrier"])
    elif is_of_a_tumour(assessment):
        meaning = _IN_A_TUMOUR
    elif assessment.tested_twin:
        meaning = _BY_A_TWIN
    return [meaning, *_class_of_the_variant(assessment)]


def _class_of_the_variant(assessment: Assessment) -> list[str]:
    variant_class, reason = assessment.variant_class, assessment.class_reason
    if variant_class is None or reason is None or assessment.result in ("true_negative", "uninformative_negative"):
        return []
    if assessment.class_is_assumed:
        return [_NOT_NAMED if assessment.result in _FOUND else TYPICAL_ASSUMED]
    whose = "The variant" if assessment.result in _FOUND else "The family's variant"
    return [f"{whose} {_CLASS_MEANINGS[variant_class]}. {reason}"]


def cautions(assessment: Assessment) -> list[str]:
    """All that must stand beside this person's headline, besides the model's own warnings."""
    found = [caution.text for caution in assessment.cautions]
    found += [*uncounted_reasons(assessment), *assessment.warnings]
    if assessment.result == "uninformative_negative" and assessment.carrier_probability.median >= _LIKELY_MISSED:
        found.append(_MISSED_IS_INFERRED)
    if assessment.result == "true_negative" and assessment.question.alone:
        found.append(_ASSUMED_TRUE_NEGATIVE)
    # The caution about a criterion says the same as that about a low chance, and more exactly.
    is_said = any(caution.topic == "criterion_met" for caution in assessment.cautions)
    if assessment.low_chance_caution and assessment.result == "untested" and not is_said:
        found.append(assessment.low_chance_caution)
    return list(dict.fromkeys(found))


def described(assessment: Assessment) -> str:
    """For example: "Female, age 30, carrier, breast cancer at 27". The person has a sex and an age."""
    person, label = assessment.person, result_label(assessment)
    cancers = [
        f"{label_of(cancer)} at {'an unknown age' if cancer.age is None else age_in_words(cancer.age)}"
        for cancer in person.cancers
    ]
    who = [str(assessment.sex).capitalize(), f"age {age_in_words(assessment.age or 0)}", label[0].lower() + label[1:]]
    return ", ".join([*who, *(cancers or ["no cancer so far"]), *mastectomies_in_words(person)])
