"""One person, from all that a record states about them."""

from mpc_core.cohort.people import Person
from mpc_core.io.people.ages import Clock, last_age, vital_status
from mpc_core.io.people.cancers import cancers_of
from mpc_core.io.people.results import result_of
from mpc_core.io.statements import HealthUnknown, Mastectomy, Subject
from mpc_core.terms.treatments import PLANNED, is_no_mastectomy

HISTORY_UNKNOWN = "It is not known whether they had cancer, so their age is not used"
NO_MASTECTOMY_AGE = "A mastectomy has no age, so it is not used"
MASTECTOMY_NOT_DONE = "A mastectomy that was not done is not used"
ONLY_PLANNED = "A planned mastectomy is not used, as its age is not after the last age. Add it if it was done"


def reconciled(subject: Subject) -> Person:
    """The guesses are among the person's doubts. The rules applied and the faults are added to the subject's own."""
    clock, vital = Clock(subject), vital_status(subject)
    age = last_age(subject, clock, vital)
    cancers = cancers_of(subject, clock)
    if age is not None and not cancers and subject.all(HealthUnknown):
        age = None
        subject.note(HISTORY_UNKNOWN)
    result, result_written = result_of(subject, clock)
    person = Person(
        subject.id,
        subject.father,
        subject.mother,
        subject.sex,
        age=age,
        vital=vital,
        proband=subject.proband,
        twin=subject.twin,
        cancers=cancers,
        mastectomy_ages=_mastectomy_ages(subject, clock, age),
        ancestry=subject.ancestry,
        doubts=tuple(dict.fromkeys(subject.doubts)),
        result_written=result_written,
    )
    subject.notes = list(dict.fromkeys(subject.notes))
    return person.with_result(result) if result else person


def _mastectomy_ages(subject: Subject, clock: Clock, last: float | None) -> tuple[float, ...]:
    ages: list[float] = []
    for mastectomy in subject.all(Mastectomy):
        if is_no_mastectomy(mastectomy.written):
            subject.leave_out(MASTECTOMY_NOT_DONE, mastectomy.written)
        elif (age := clock.age_at(mastectomy)) is None:
            subject.note(NO_MASTECTOMY_AGE)
        elif PLANNED.search(mastectomy.written) and (last is None or age <= last):
            subject.doubt("cancer", mastectomy.written, ONLY_PLANNED)
        else:
            ages += [age] * mastectomy.breasts
    return tuple(ages)
