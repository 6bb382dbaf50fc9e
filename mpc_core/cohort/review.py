"""What was written about a family beside how it was understood, for a user to check. Pages and reports share it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Cohort, Doubt, Family, Person, Topic
from mpc_core.cohort.report import quoted, shortened

READ_AS = ". It was read as "  # in a guess, between its reason and its outcome
_TREATED = {"both": "radiotherapy and chemotherapy", "neither": "no radiotherapy or chemotherapy"}
_CLASSES = {
    "typical": "a typical variant",
    "reduced": "a variant of reduced risk",
    "r337h": "the founder variant of southern Brazil",
}
_CALLS = {
    "carrier": "carrier",
    "noncarrier": "non-carrier",
    "vus": "variant of uncertain significance",
    "mosaic": "mosaic",
    None: "no result",
}


@dataclass(frozen=True)
class Reading:
    """One line of a review: a `doubt`, the cancer at the index `cancer` among the person's, or their result.

    `written` is empty where the source's words were not kept.
    """

    person: str
    about: Topic
    written: str
    understood: str
    doubt: Doubt | None = None
    cancer: int | None = None

    def as_json(self) -> dict[str, str | bool]:
        texts = {"id": self.person, "about": self.about, "written": self.written, "understood": self.understood}
        return {**texts, "doubt": self.doubt is not None}


def review(family: Family) -> list[Reading]:
    """Every doubt, and then each person's cancers and result."""
    doubts = [
        Reading(person.id, doubt.about, doubt.written, doubt.guess, doubt)
        for person in family.people
        for doubt in person.doubts
    ]
    return doubts + [reading for person in family.people for reading in _readings_of(person)]


def review_of_cohort(cohort: Cohort) -> list[tuple[str, Reading]]:
    """Each reading with its family's ID. The doubts of all the families come first."""
    readings = [(family.id, reading) for family in cohort.families for reading in review(family)]
    return sorted(readings, key=lambda entry: entry[1].doubt is None)


def review_rows(cohort: Cohort) -> list[tuple[str, str, str]]:
    """Who, what was written, and how it was understood, as a table shows them."""
    is_several = len(cohort.families) > 1
    return [
        (
            one.person + f" (family {family})" * is_several,
            one.written,
            "Please check. " * bool(one.doubt) + one.understood,
        )
        for family, one in review_of_cohort(cohort)
    ]


def warnings_beside_review(cohort: Cohort) -> list[str]:
    """The warnings of the read, less those that only list its doubts."""
    reasons = {reason_and_outcome(doubt)[0] for person in cohort.people() for doubt in person.doubts}
    return [warning for warning in cohort.report.warnings if not warning.startswith(tuple(reasons))]


def reason_and_outcome(doubt: Doubt) -> tuple[str, str]:
    reason, _, outcome = doubt.guess.removesuffix(".").partition(READ_AS)
    return reason, outcome


def _readings_of(person: Person) -> Iterator[Reading]:
    for index, cancer in enumerate(person.cancers):
        yield Reading(person.id, "cancer", cancer.written or cancer.name or "", cancer_in_words(cancer), cancer=index)
    if person.result_written or person.lab_result != LabResult():
        yield Reading(person.id, "result", person.result_written or "", result_in_words(person.lab_result))


def doubt_sentences(family: Family) -> list[str]:
    """A warning for each doubt that is not yet settled."""
    return [doubt_sentence(person.id, doubt) for person in family.people for doubt in person.doubts]


def doubt_sentence(person_id: str, doubt: Doubt) -> str:
    written = f", written as {quoted(doubt.written)}" if doubt.written else ""
    return f"Please check {shortened(person_id)}{written}. {doubt.guess}"


def settled(people: Iterable[Person], person_id: str, doubt: Doubt) -> tuple[Person, ...]:
    """The people without this doubt, once a user has accepted the guess or corrected it."""
    return tuple(
        replace(person, doubts=tuple(one for one in person.doubts if one != doubt))
        if person.id == person_id
        else person
        for person in people
    )


def cancer_in_words(cancer: Cancer) -> str:
    when = ", age not known" if cancer.age is None else f" at {age_in_words(cancer.age)}"
    treated = f", with {_TREATED.get(cancer.treatment, cancer.treatment)}" if cancer.treatment else ""
    if cancer.type == "benign":  # which also stands for a cancer in situ and for a recurrence
        return f"{cancer.name or CANCER_NAMES['benign']}{when} (not counted, as it is not a new invasive cancer)"
    return CANCER_NAMES[cancer.type] + when + treated


def result_in_words(result: LabResult) -> str:
    parts = ["unconfirmed positive result" if result.is_unconfirmed else _CALLS[result.call]]
    if result.variant:
        parts.append(result.variant.name)
    if result.variant_class and result.call in ("carrier", "mosaic"):
        parts.append(_CLASSES[result.variant_class])
    if result.allele_fraction is not None:
        parts.append(f"in {round(100 * result.allele_fraction, 2):g}% of reads")
    if result.tissue:
        parts.append("found in a tumour, so not a germline result" if result.tissue == "tumour" else result.tissue)
    if result.test_age is not None:
        parts.append(f"tested at {age_in_words(result.test_age)}")
    return ", ".join(parts)
