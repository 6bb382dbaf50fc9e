"""What a result means for relatives and for care, in a patient's words.

docs/handouts.md says what each source states. Advice with no source follows from how genes are inherited.
"""

from typing import Literal, NamedTuple

from mpc_app.presenting import wording
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.future_child import future_child
from mpc_core.counseling.reasons import further_reasons
from mpc_core.counseling.surveillance import surveillance_basis

Topic = Literal["relatives", "future_child", "radiation", "symptoms"]

_MAY_HAVE_CHILDREN_BEFORE = {"female": 50, "male": 60, None: 60}
_REMOTE_CHANCE = 0.01
_RELATIVES = "Children, brothers and sisters"


class Advice(NamedTuple):
    topic: Topic
    title: str
    text: str
    source: str | None = None


def _for_relatives(text: str, source: str | None = None) -> Advice:
    return Advice("relatives", _RELATIVES, text, source)


_FOR_RELATIVES = {
    "carrier": _for_relatives(
        "Each child of a carrier has a 50 in 100 chance of inheriting the gene change. If a parent has it, each "
        "brother and sister has that chance too. If neither parent has it, their chance is small, but not zero. "
        "Parents, brothers, sisters and children are all offered a test, young children included.",
        "GeneReviews, for children and for whom to test",
    ),
    "mosaic": _for_relatives(
        "Each child has at most a 50 in 100 chance of inheriting the gene change, and would then have it in every "
        "cell, so children are offered a test. A mosaic change is not inherited from a parent, so brothers and sisters "
        "are not expected to have it."
    ),
    "unconfirmed": _for_relatives(
        "We cannot yet say what this result means for relatives. If the gene change has been there from birth, each "
        "child has up to a 50 in 100 chance of inheriting it, and brothers and sisters may have it too. If it arose "
        "later, in blood cells alone, it cannot be passed on."
    ),
    "vus": _for_relatives(
        "An uncertain variant is no reason to test children, brothers or sisters, or to change their care. Their "
        "care depends on the family's history of cancer. Labs sometimes change their view of a variant as they learn "
        "more, so it is worth asking again in a few years."
    ),
    "true_negative": _for_relatives(
        "Someone who does not have the family's gene change cannot pass it on, so their children do not need a test "
        "for it unless the other parent may have it. This result does not answer the question for brothers and "
        "sisters, who each need a test of their own."
    ),
    "uninformative_negative": _for_relatives(
        "No harmful TP53 change has been found in the family, so this result cannot rule out an inherited risk of "
        "cancer. The care of children, brothers and sisters depends on the family's history. A test tells most "
        "when it is done in a relative who has had cancer."
    ),
    "untested": _for_relatives(
        "Each child of a carrier has a 50 in 100 chance of inheriting the gene change. A carrier's parents, brothers, "
        "sisters and children are all offered a test, however low their own chance.",
        "GeneReviews",
    ),
}
_FOUND_IN_A_TUMOUR = _for_relatives(
    "A gene change that is only in a tumour cannot be passed on. A test of a tumour cannot tell whether the change is "
    "also in the rest of the body, but a blood test can. Until then, this result says nothing about relatives."
)
_IN_A_CLASSIC_FAMILY = _for_relatives(
    "The family's cancers fit Li-Fraumeni syndrome, although no harmful gene change has been found. Until one is, no "
    "test can show who is free of the risk. Children, brothers and sisters may have a raised risk, and should each be "
    "offered a talk about check-ups.",
    "GeneReviews",
)
FUTURE_CHILD_OPTIONS = Advice(
    "future_child",
    "Planning a family",
    "Some people have children without any test before birth. Others choose a test during pregnancy, a test of embryos "
    "made by IVF (preimplantation testing), donor eggs or sperm, or adoption, and some decide not to have children. "
    "This is a personal choice, and none of these is advised over another. A genetic counselor can explain each.",
    "GeneReviews, for the two tests",
)
_RADIATION = Advice(
    "radiation",
    "X-rays and radiotherapy",
    "In Li-Fraumeni syndrome, radiation can cause new cancers. Where there is a choice, doctors use MRI or ultrasound "
    "rather than CT scans or X-rays, and avoid radiotherapy. A scan or treatment that is needed should still go ahead, "
    "so any doctor who plans one should be told about this first.",
    "GeneReviews; Frebourg 2020",
)
_RADIATION_BEFORE_A_RESULT = _RADIATION._replace(
    text="For carriers, doctors avoid radiotherapy and other radiation where there is a choice, because it can cause "
    "new cancers. So if cancer treatment is being planned, it is best to have a clear test result first. Ask the "
    "cancer team, as urgent treatment should not wait."
)
_SYMPTOMS = Advice(
    "symptoms",
    "Symptoms to report",
    "Tell a doctor promptly of any symptom that is unusual or does not go away, without waiting for the next check-up. "
    "Examples are a lump or swelling, pain in a bone or the belly, repeated headaches or vomiting, a seizure, "
    "unusual bruising or bleeding, and an unexplained change in weight.{in_a_child} Most such symptoms are not cancer.",
    "Hanson 2020; the examples are our own",
)
_IN_A_CHILD = " In a young child, signs of puberty such as body hair count too."


def advice_for(assessment: Assessment) -> list[Advice]:
    """For the dead, only what their result means for relatives."""
    found = [_what_it_means_for_relatives(assessment)]
    basis, age = surveillance_basis(assessment), assessment.age
    if basis in ("carrier", "mosaic") and _may_have_children(assessment):
        found.append(FUTURE_CHILD_OPTIONS)
    if care_is_in_question(assessment):
        in_a_child = _IN_A_CHILD if age is not None and age < wording.ADULT else ""
        awaits_a_result = assessment.result in ("untested", "unconfirmed") and basis != "classic"
        found.append(_RADIATION_BEFORE_A_RESULT if awaits_a_result else _RADIATION)
        found.append(_SYMPTOMS._replace(text=_SYMPTOMS.text.format(in_a_child=in_a_child)))
    return found


def _may_have_children(assessment: Assessment) -> bool:
    return wording.ADULT <= (assessment.age or 0) < _MAY_HAVE_CHILDREN_BEFORE[assessment.sex]


def future_child_sentence(assessment: Assessment) -> str | None:
    """None for someone who is too young or too old to have a child, or whose own chance is remote."""
    if not (_may_have_children(assessment) and care_is_in_question(assessment)):
        return None
    child = future_child(assessment)
    chance = f"{'at most ' * child.at_most}{wording.about_in_100(child.chance.median)}"
    return f"The chance that a child would be a carrier is {chance}, if the other parent is not one."


def care_is_in_question(assessment: Assessment) -> bool:
    """Whether a carrier's care may be this person's. It is not for the untested with a remote chance and no reason."""
    basis, criteria = surveillance_basis(assessment), assessment.criteria
    if basis != "if_carrier":
        return basis is not None
    has_reason = bool(further_reasons(assessment) or (criteria and criteria.chompret_routes))
    return has_reason or assessment.carrier_probability.median >= _REMOTE_CHANCE


def _what_it_means_for_relatives(assessment: Assessment) -> Advice:
    result, lab = assessment.result, assessment.person.lab_result
    if result in ("vus", "uninformative_negative") and surveillance_basis(assessment) in (
        "classic",
        "classic_relative",
    ):
        return _IN_A_CLASSIC_FAMILY
    if result == "untested" and lab.tissue == "tumour" and lab.call == "carrier":
        return _FOUND_IN_A_TUMOUR
    return _FOR_RELATIVES[result]


def why_no_letter(assessment: Assessment) -> str | None:
    """Why no family letter can be written from this person's result, if so."""
    if assessment.question.what_if:
        return "A family letter reports a real result. Clear the what-if first."
    if assessment.result == "mosaic":
        return "A mosaic variant concerns only this person's children, so the letter to all relatives does not apply."
    if assessment.result != "carrier":
        return "A family letter needs a confirmed harmful variant. Choose a relative who is a carrier."
    return None
