"""What is printed for relatives: the letter that a carrier hands on, and the list of whom to offer a test."""

from mpc_app.presenting import wording
from mpc_app.presenting.tables import candidates_table
from mpc_app.report.content import Fact, Letter, Section
from mpc_core.cohort.review import doubt_sentences
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.what_if import what_if_sentence
from mpc_core.counseling.whom_to_test import relatives_to_offer
from mpc_core.errors import MPCError

_OPENING = (
    "A genetic test has found a harmful change in a gene called TP53 in someone in our family. You may have it too, "
    "and a test can tell you. I am passing this letter on so that you can decide what you would like to do."
)
_MEANING = (
    "TP53 helps to protect the body from cancer. People who are born with a harmful change in it have Li-Fraumeni "
    "syndrome. They have a raised chance of several kinds of cancer, which can come at a young age or in childhood."
)
_MILDER = "This change seems to bring a lower risk than most TP53 changes do, but the same check-ups are offered."
_MAY_BE_ACQUIRED = (
    "It is not yet certain that the change in our family was inherited, as such a change can also arise in blood cells "
    "during life. Testing relatives can help to settle that."
)
_COULD_YOU_HAVE_IT = (
    "Each child of someone with the change has a 50 in 100 chance of having it. Their parents, brothers and sisters "
    "may have it too, and so may more distant blood relatives. Men and women inherit it equally often, and you can "
    "have it while feeling well."
)
_WHY_TEST = (
    "If you have the change, you can be offered regular check-ups and scans that aim to find any cancer early, and "
    "your doctors can avoid radiation where there is a choice. Check-ups start in infancy, so children are offered the "
    "test too. If you do not have the change, you cannot pass it on."
)
_WHAT_TO_DO = (
    "Take this letter to your doctor, and ask to be referred to a genetics clinic. A genetic counselor will talk it "
    "over with you before any test, which is usually done on a sample of blood or saliva. Whether to be tested is your "
    "own choice. If you have a symptom that is unusual or does not go away, see your doctor without waiting for a test."
)
_FOR_THE_DOCTOR = (
    "Please refer this person for genetic counseling and a test for the family's variant. GeneReviews (Li-Fraumeni "
    "Syndrome, NBK1311) advises offering it to all first-degree relatives, children included, and to other relatives "
    "at risk. The testing lab should confirm the variant against the original report."
)


def letter_of(assessment: Assessment) -> Letter:
    """Of the carrier's whole record, only the variant and its class are read."""
    variant = assessment.variant
    named = (", ".join(filter(None, [variant.dna, variant.protein])) or variant.written) if variant else ""
    is_milder = assessment.variant_class in ("reduced", "r337h")
    may_be_acquired = any(caution.topic == "may_be_acquired" for caution in assessment.cautions)
    meaning = " ".join([_MEANING, *[_MILDER] * is_milder, *[_MAY_BE_ACQUIRED] * may_be_acquired])
    return Letter(
        opening=_OPENING,
        sections=[
            Section("What does it mean?", [meaning]),
            Section("Could you have it?", [_COULD_YOU_HAVE_IT]),
            Section("How can a test help?", [_WHY_TEST]),
            Section("What can you do now?", [_WHAT_TO_DO]),
        ],
        for_the_doctor=[
            Fact("Gene", "TP53 (NM_000546)" if variant and variant.dna else "TP53"),
            Fact("Variant", named),
            Fact("Lab and report number", ""),
            Fact("Genetics clinic and phone", ""),
        ],
        note=_FOR_THE_DOCTOR,
    )


def relatives_list(counsel: FamilyCounsel) -> list[Section]:
    candidates = relatives_to_offer(counsel)
    if not candidates:
        raise MPCError("There is nobody to list. The list needs a known variant and a living relative who is untested.")
    table = candidates_table(candidates)
    with_a_blank = table._replace(header=[*table.header, "Offered on"], rows=[[*row, ""] for row in table.rows])
    order = "The nearest relatives of a carrier come first. Each new result changes the chances of the others."
    note = f"{wording.INTERVAL_MEANING} This list is for the clinic. Give relatives the family letter instead."
    supposed = [what_if_sentence(counsel.what_if)] if counsel.what_if else []
    doubts = doubt_sentences(counsel.family)
    return [
        *([Section("Still to be checked", bullets=doubts)] if doubts else []),
        Section(table.title, [*supposed, order], tables=[with_a_blank], note=note),
    ]
