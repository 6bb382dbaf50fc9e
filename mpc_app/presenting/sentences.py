"""A person's history, and the standard sentences that go with their numbers."""

from collections import Counter
from collections.abc import Sequence

from mpc_app.presenting import wording
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import Cancer, Person
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.influences import Influence
from mpc_core.terms.diagnoses import label_of

INVENTED = "This family is invented or simulated: these are not results for real patients."
_TREATED = {
    "radiotherapy": "radiotherapy",
    "chemotherapy": "chemotherapy",
    "both": "radiotherapy and chemotherapy",
    "neither": "no radiotherapy or chemotherapy",
}


def cancer_in_words(cancer: Cancer) -> str:
    """As typed, with the type that it counts as: "glioblastoma (brain tumour) at 34"."""
    kind = label_of(cancer)
    named = f"{cancer.name} ({kind})" if cancer.name and cancer.name.lower() != kind else kind
    when = "an unknown age" if cancer.age is None else age_in_words(cancer.age)
    return f"{named} at {when}" + (f" ({_TREATED[cancer.treatment]})" if cancer.treatment else "")


def mastectomies_in_words(person: Person) -> list[str]:
    now = last_age(person)
    return [
        f"{'bilateral ' * (breasts > 1)}mastectomy {'planned ' * (now is not None and age > now)}at {age:g}"
        for age, breasts in sorted(Counter(person.mastectomy_ages).items())
    ]


def influence_lines(influences: Sequence[Influence]) -> list[str]:
    """For example: "Without her mother's breast cancer at 33, it would be 21%"."""
    return [
        f"Without {influence.fact}, it would be {wording.percent(influence.without.median)}" for influence in influences
    ]


def warnings_for_programs(assessment: Assessment) -> list[str]:
    """For someone without a pedigree, in JSON and on the command line, where no form shows the prior."""
    found = [*assessment.model.warnings]
    if assessment.carrier_prior is not None and assessment.question.carrier_prior is None:
        found.append(
            f"No carrier prior was given, so the population's was used ({assessment.carrier_prior:.2%}). "
            "For a carrier's parent, sibling or child it is 0.5."
        )
    return found
