"""Whom the patient's page speaks to, and every sentence that depends on it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mpc_core.cohort.people import Genotype

_READS_FOR_THEMSELVES, _ADULT = 13, 18
_WHO_ELSE = "Who in the family should be offered a test?"


class Voice(NamedTuple):
    """`you` and `your` name the patient. The mappings are by test result, and None is untested."""

    you: str
    your: str
    title: str
    tested: Mapping[Genotype | None, str]
    questions: Mapping[Genotype | None, Sequence[str]]
    advice: str | None = None


_TO_THE_PATIENT = Voice(
    "you",
    "your",
    "Your chance of cancer",
    {
        "carrier": "Testing shows that you have this gene change.",
        "noncarrier": "Testing shows that you do not have this gene change. Like anyone, you can still get cancer.",
        None: "You have no test result. From what we know so far, the chance that you have this change is {chance}.",
    },
    {
        "carrier": ["Which check-ups and scans are right for me, and where can I have them?", _WHO_ELSE],
        "noncarrier": ["Which check-ups are right for my age and history?", "What does my result mean for my family?"],
        None: ["Should I have the gene test, and what would the result change?", "Which check-ups do I need for now?"],
    },
)
_TO_A_TEENAGER = _TO_THE_PATIENT._replace(advice="It may help to read this page with a parent or another adult.")
_TO_THE_PARENTS = Voice(
    "your child",
    "your child's",
    "For parents: your child's chance of cancer",
    {
        "carrier": "Testing shows that your child has this gene change.",
        "noncarrier": "Testing shows that your child does not have this gene change. Like anyone, they can still get "
        "cancer.",
        None: "Your child has no test result. From what we know so far, the chance that your child has this change is "
        "{chance}.",
    },
    {
        "carrier": [
            "Which check-ups are right for our child, and which signs should we watch for?",
            "How and when should we tell our child?",
            _WHO_ELSE,
        ],
        "noncarrier": ["Does our child need any check-ups?", "What does this result mean for our family?"],
        None: [
            "Should our child have the gene test, and what would the result change?",
            "Which check-ups does our child need for now?",
        ],
    },
)
QUESTIONS_OF_THE_BEREAVED = ("What does this mean for me and for the rest of the family?", _WHO_ELSE)


def voice_for(age: float | None) -> Voice:
    if age is None or age >= _ADULT:
        return _TO_THE_PATIENT
    return _TO_A_TEENAGER if age >= _READS_FOR_THEMSELVES else _TO_THE_PARENTS
