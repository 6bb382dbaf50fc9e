"""From all that a file states to families: each person reconciled, then linked, checked and reported on."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from mpc_core.cohort.checks import check_family
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Family, Person
from mpc_core.cohort.placeholders import joining, with_placeholders
from mpc_core.cohort.report import WHOLE_FILE, Findings, quoted, shortened
from mpc_core.cohort.review import reason_and_outcome
from mpc_core.io.answers import DATE_ORDER, TODAY, Codes, answer_to, code_options
from mpc_core.io.people.building import Built, Remark, build
from mpc_core.io.people.reconciling import reconciled
from mpc_core.io.sources.limits import MOST_BY_RELATIONSHIP, require_at_most
from mpc_core.io.sources.relating import ask_relationship
from mpc_core.io.statements import NO_TIME, Birth, Contact, Death, Recorded, Records, Subject, Time
from mpc_core.support.progress import checkpoint
from mpc_core.terms.dates import iso_date
from mpc_core.terms.relationships import with_sex

ADOPTIONS = {
    "in": "Adopted into the family, so not counted as the genetic child of the parents who are given",
    "out": "Adopted out, so still counted as the genetic child of the parents who are given",
}
NO_PATIENT = "No row is the patient's own, so one was added with nothing known"
LINKS_ADDED = "Added with nothing known, to link the others"
PARENT_ELSEWHERE = (
    "A parent's row is in another family, so nothing of it counts for the child. If they are one family, give them "
    "the same family name"
)
SAME_SEX = "Partners of the same sex are not joined in the drawing; this changes no risk"
_FROM_DATES = "An age that is not given comes from dates, in completed years; from years alone it may be one too high."


def families_from(
    records: Records, findings: Findings, stated: Codes, de_novo_rate: float | None
) -> tuple[Family, ...]:
    """Raises `CohortError` with every fault."""
    _follow_the_living(records, findings, answer_to(stated, "date", "today"))
    _note_parents_elsewhere(records.subjects)
    members = defaultdict(list)
    for subject in records.subjects:
        members[subject.family].append(subject)
    families = []
    for subjects in members.values():
        checkpoint()
        families.append(_FamilyMaker(subjects, records, findings, len(members) > 1).family(de_novo_rate))
    findings.stop_on_errors()
    return tuple(families)


def report_doubts(people: Iterable[Person], findings: Findings, of_family: str = "") -> None:
    """Among the warnings of the read, but not among those of the file, as they stay on the people."""
    for person in people:
        for doubt in person.doubts:
            guess, outcome = reason_and_outcome(doubt)
            detail = f" {quoted(doubt.written)}" * bool(doubt.written) + f" as {shortened(outcome)}" * bool(outcome)
            findings.note_on_record(guess, shortened(person.id) + of_family + detail)


def _note_parents_elsewhere(subjects: Sequence[Subject]) -> None:
    """A misspelt family cuts people off from their relatives. It shows only where no two families share an ID."""
    family_of = {subject.id: subject.family for subject in subjects}
    for subject in subjects if len(family_of) == len(subjects) else ():
        for role, parent in (("father", subject.father), ("mother", subject.mother)):
            if parent and (family := family_of.get(parent, subject.family)) != subject.family:
                subject.note(PARENT_ELSEWHERE, f"has the {role} {quoted(parent)} in family {quoted(family)}")


def _follow_the_living(records: Records, findings: Findings, stated_day: str | None) -> None:
    """Where a file has dates of birth and no ages, the living are followed up to today, or to the stated day."""
    born = [subject for subject in records.subjects if subject.all(Birth)]
    if born:
        findings.coding(_FROM_DATES)
    if stated_day == "none" or "time" in records.headings:
        return
    if stated_day:
        findings.coding(f"The living without a last age were followed up to {stated_day}.")
        for subject in records.subjects:
            subject.statements = [one for one in subject.statements if not isinstance(one, Recorded)]
            subject.say(Recorded(time=Time(date=iso_date(stated_day))))
        return
    living = {one: None for one in records.subjects if all(death.certainty == "denied" for death in one.all(Death))}
    waiting = [one for one in born if one in living and not one.all(Contact) and not one.all(Recorded)]
    today = datetime.date.today().isoformat()
    advice = code_options("date", "today", [today])
    tells_of_deaths = records.headings.keys() & {"death_date", "death_age"}
    has_deaths = tells_of_deaths or any(death.time != NO_TIME for one in records.subjects for death in one.all(Death))
    # In a file that gives some last ages or dates, a blank says that nothing is known.
    has_last_ages = "last_date" in records.headings or any(one.all(Contact) or one.all(Recorded) for one in living)
    for subject in waiting:
        findings.offer(TODAY, "The living were last heard of on", ())
        if has_last_ages or not (has_deaths or subject.all(Death)):
            subject.note(f"A date of birth gives no last age without the date of last contact {advice}")
        else:
            caveat = f"Taken to be alive and followed up to today, {today}; if not, give the file's date {advice}"
            subject.say(Recorded(time=Time(date=iso_date(today), caveat=caveat)))


class _FamilyMaker:
    def __init__(
        self, subjects: Sequence[Subject], records: Records, findings: Findings, is_one_of_several: bool
    ) -> None:
        self._subjects, self._headings, self._findings = subjects, records.headings, findings
        self._is_one_of_several, self._of_family = is_one_of_several, subjects[0].of_family(is_one_of_several)

    def family(self, de_novo_rate: float | None) -> Family:
        people, couples, *_ = self._related([reconciled(subject) for subject in self._subjects])
        for index, subject in enumerate(self._subjects):
            if subject.adopted in ADOPTIONS and (people[index].father or people[index].mother):
                subject.note(ADOPTIONS[subject.adopted])
            if subject.adopted == "in":
                people[index] = replace(people[index], father=None, mother=None)
        couples += self._couples(people)
        self._report()

        def place(index: int, ours: str) -> str:
            is_added = index >= len(self._subjects)
            return (
                f"Person {quoted(people[index].id)}, {ours}" if is_added else self._place(self._subjects[index], ours)
            )

        report_doubts(people, self._findings, self._of_family)
        check_family(people, self._findings, place, de_novo_rate, self._of_family)
        return Family(self._subjects[0].family, tuple(with_placeholders(people + joining(people, couples))))

    def _place(self, subject: Subject, place: str) -> str:
        """From a statement's place, or from the name of one of our columns."""
        if place.isidentifier() and place.islower():
            place = subject.place + f", column {quoted(self._headings.get(place, place))}" * bool(self._headings)
        return place + subject.in_a_message(self._is_one_of_several)

    def _note(self, assumption: str, name: str, detail: str = "") -> None:
        family = self._subjects[0].family if self._is_one_of_several else WHOLE_FILE
        self._findings.note(assumption, f"{shortened(name)}{self._of_family} {detail}".rstrip(), family)

    def _report(self) -> None:
        for subject in self._subjects:
            for assumption, detail in subject.notes:
                self._note(assumption, subject.id, detail)
            for place, message, question in dict.fromkeys(subject.faults):
                if question != DATE_ORDER or question not in self._findings.questions:
                    self._findings.error(f"{self._place(subject, place)}: {message}", question)

    def _couples(self, people: Sequence[Person]) -> Iterator[tuple[str, str]]:
        """The man and the woman of each couple without children."""
        sexes = sexes_of(Family("", tuple(people)))
        for subject in self._subjects:
            for partner in subject.partners:
                if sexes[subject.id] and sexes[subject.id] == sexes[partner]:
                    subject.note(SAME_SEX)
                else:
                    is_woman = sexes[subject.id] == "female" or sexes[partner] == "male"
                    yield (partner, subject.id) if is_woman else (subject.id, partner)

    def _related(self, people: list[Person]) -> Built:
        """Linked by their relationships to the patient. They stay in their order, before any who are added."""
        by_id = {subject.id: subject for subject in self._subjects}
        relationships = {one.id: with_sex(one.relationship, one.sex) for one in self._subjects if one.relationship}
        if not relationships or len(by_id) < len(people):  # a repeated ID has its own error
            return Built(people, [], [], {})
        require_at_most(len(relationships), MOST_BY_RELATIONSHIP, "relationships in one family")
        for name, relationship in relationships.items():
            if by_id[name].sex and relationship.sex not in (None, by_id[name].sex):
                by_id[name].fault("relationship", f"this does not go with the sex, {by_id[name].sex}. Correct one.")
        patients = [name for name, relationship in relationships.items() if relationship.is_patient]
        for name in patients[1:]:
            advice = "Correct one; if the file holds several families, it needs a family column."
            by_id[name].fault("relationship", f"{quoted(patients[0])} is the patient already. {advice}")
        patients += [person.id for person in people if person.proband and person.id not in relationships]
        people, patient = self._with_patient(people, next(iter(patients), None))
        built = build(people, relationships, patient)
        taken = [
            Remark(name, "fault", f"{quoted(other)} already has that place") for name, other in built.same_as.items()
        ]
        for remark in built.remarks + taken:
            self._pass_on(by_id[remark.person], remark)
        for person in built.people[len(people) :]:
            self._note(LINKS_ADDED, person.id)
        return built

    def _with_patient(self, people: list[Person], patient: str | None) -> tuple[list[Person], str]:
        has_proband = any(person.proband for person in people)
        if patient is None:
            patient = "Patient"
            while any(person.id == patient for person in people):
                patient += "?"
            self._note(NO_PATIENT, patient)
            people = [*people, Person(patient)]
        return [replace(one, proband=True) if one.id == patient and not has_proband else one for one in people], patient

    def _pass_on(self, subject: Subject, remark: Remark) -> None:
        if remark.kind != "note" and remark.options:
            problem = remark.message if remark.kind == "fault" else "it does not say whose child they are"
            ask_relationship(subject, self._findings, problem, remark.options)
        elif remark.kind != "note":
            subject.fault("relationship", f"{remark.message}. Correct it; two rows for one person need one ID.")
        elif not remark.is_doubt and (remark.message, "") not in subject.notes:
            subject.note(remark.message, remark.detail and f"({shortened(remark.detail)})")
