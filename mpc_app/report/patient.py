"""What the patient's page says: plain words, one denominator, and nothing about any relative."""

from typing import Any

from mpc_app.presenting import wording
from mpc_app.presenting.icons import icons_svg
from mpc_app.report.subject import Subject, numbered
from mpc_core.estimates import Estimate
from mpc_core.models.interface import Model
from mpc_core.models.risks import Risk

_GENE = (
    "TP53 is a gene that helps to protect the body from cancer. People who are born with a harmful change in it have "
    "Li-Fraumeni syndrome, and get cancer more often and at younger ages."
)
_TESTS = {
    "carrier": "Testing shows that you have this gene change.",
    "noncarrier": "Testing shows that you do not have this gene change. Like anyone, you can still get cancer.",
}
_UNTESTED = "This counts people with and without a TP53 gene change together. A test would tell you more."
_KEEP_IN_MIND = [
    "These are estimates for a group. Nobody can say what will happen to one person.",
    "They come from other families. The chance in your family may be higher or lower.",
    "They count all types of cancer together, but not a cancer that comes back or spreads.",
    "They leave out treatment, surgery, and the chance of dying of something else first.",
    "For people without the gene change, they can differ from figures for the general public.",
]
_ASK = {
    "carrier": [
        "Which check-ups and scans should I have, and how often?",
        "Who in my family should be offered a test?",
    ],
    "noncarrier": ["Which check-ups are right for my age and history?", "What does my result mean for my family?"],
    None: ["Should I have the gene test, and what would the result change?", "Which check-ups should I have for now?"],
}


def patient_page(model: Model, subject: Subject) -> dict[str, Any]:
    person = subject.person
    if person.vital == "dead":
        return _for_the_family(subject)
    chance = wording.about_in_100(subject.carrier_probability.median).lower()
    untested = f"You have no test result. From what we know so far, the chance that you have this change is {chance}."
    if person.malignancies:
        untested += " After some kinds of cancer it is much higher, so a test may still be right for you."
    page = {
        "title": "Your chance of cancer",
        "about": [_GENE, _TESTS[person.genotype] if person.genotype else untested],
        "ask": _ASK[person.genotype],
    }
    if subject.periods:
        return page | _with_numbers(subject) | {"keep_in_mind": _KEEP_IN_MIND}
    return page | {
        "headline": "We cannot give you a number for your chance of cancer.",
        "detail": f"{_why_not(model, subject)} This does not mean that your chance is low. Please talk it over with "
        "your genetic counselor or doctor.",
    }


def _for_the_family(subject: Subject) -> dict[str, Any]:
    chance = wording.about_in_100(subject.carrier_probability.median).lower()
    return {
        "title": "For the family",
        "headline": {
            "carrier": "Testing showed that your relative had a harmful change in the TP53 gene.",
            "noncarrier": "Testing showed that your relative did not have a harmful change in the TP53 gene.",
            None: f"The chance that your relative had a harmful change in the TP53 gene is {chance}.",
        }[subject.person.genotype],
        "about": [_GENE, "Each child of someone who has this change has a 50 in 100 chance of having it too."],
        "ask": ["What does this mean for me and for my children?", "Who in the family should be offered a test?"],
        **_carrier_picture(subject),
    }


def _why_not(model: Model, subject: Subject) -> str:
    if subject.age is None or subject.person.sex is None:
        return f"The calculation needs your {'age' if subject.age is None else 'sex at birth'}, which was not entered."
    cancers = len(subject.person.malignancies)
    if model.spec.max_cancers is not None and cancers >= model.spec.max_cancers:
        had = "cancer" if cancers == 1 else f"{cancers} cancers"
        return f"This calculator does not cover people who have had {had}."
    return f"This calculator stops at age {model.spec.max_age:g}."


def _picture(probability: float, filled: str, empty: str) -> dict[str, Any]:
    count = wording.in_100(probability)
    rest = str(100 - int(count)) if count.isdecimal() else wording.in_100(1 - probability)
    return {"icons": icons_svg(probability), "key": [f"{count.capitalize()} {filled}", f"{rest.capitalize()} {empty}"]}


def _carrier_picture(subject: Subject) -> dict[str, Any]:
    if subject.person.genotype:
        return {}
    picture = _picture(subject.carrier_probability.median, "in 100 have the gene change", "in 100 do not")
    return picture | {"picture_title": "Picture 100 people with the same history"}


def _with_numbers(subject: Subject) -> dict[str, Any]:
    person, first = subject.person, subject.periods[0]
    assert first.estimate and subject.age is not None
    people = wording.people_like(person.sex, subject.age)
    cancer = "a new cancer" if person.malignancies else "cancer"
    period = wording.period(first.years).removeprefix("1 ")
    names = (
        {"noncarrier": "Without the gene change"}
        if person.genotype
        else {"carrier": "With the gene change", "noncarrier": "Without it"}
    )
    columns = [subject.periods, *(numbered(outlook.risks) for outlook in subject.supposed.values())]
    return {
        "headline": f"{wording.about_in_100(first.estimate.median)} {people} like you develop {cancer} "
        f"in the next {period}.",
        "detail": _UNTESTED if person.genotype is None else None,
        "picture_title": f"Picture 100 {people} like you over the next {period}",
        **_picture(first.estimate.median, f"in 100 will develop {cancer}", "in 100 will not"),
        "range": _range(first.estimate, cancer),
        "table_title": f"How many develop {cancer}",
        "table": [
            ["In the next", f"{people.capitalize()} like you", *(names[key] for key in subject.supposed)],
            *([wording.period(risks[0].years), *map(_cell, risks)] for risks in zip(*columns, strict=True)),
        ],
    }


def _range(estimate: Estimate, cancer: str) -> str | None:
    lower, upper = wording.in_100(estimate.lower), wording.in_100(estimate.upper)
    if lower == upper:
        return None
    span = f"{lower} to {upper}"
    if lower.isdecimal() != upper.isdecimal():
        span = f"at least {lower}" if lower.isdecimal() else f"no more than {upper}"
    return f"We cannot be exact. Very likely {span} in 100 will develop {cancer}."


def _cell(risk: Risk) -> str:
    assert risk.median is not None
    return wording.about_in_100(risk.median)
