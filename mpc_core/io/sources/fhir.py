"""FHIR R4 in JSON: FamilyMemberHistory resources, with the Patient and their Condition and Observation resources."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator

from mpc_core.cohort.people import Sex
from mpc_core.cohort.report import CohortError, listed, quoted
from mpc_core.io.answers import answer_to
from mpc_core.io.columns.forms import ONLY_ONE
from mpc_core.io.sources import fhir_findings
from mpc_core.io.sources.fhir_types import (
    certainty_of,
    codes_of,
    extensions,
    names_of,
    relationship_of,
    time_of,
    words_in,
)
from mpc_core.io.sources.json_values import Record, first_object
from mpc_core.io.sources.relating import relate
from mpc_core.io.sources.roster import Roster
from mpc_core.io.statements import (
    NO_TIME,
    Birth,
    Contact,
    Death,
    Diagnosis,
    HealthUnknown,
    Recorded,
    Result,
    Subject,
    Time,
)
from mpc_core.terms.dates import When
from mpc_core.terms.patterns import pattern
from mpc_core.terms.relationships import Relationship, open_sides, relationship_in
from mpc_core.terms.words import UNKNOWN, has_digit, word

CANNOT_HOLD = (
    "A FHIR family history gives each person's relationship to the patient, often leaves out the healthy relatives, "
    "and holds TP53 results only as separate observations. Check the pedigree, and add who and what is missing"
)
NO_PATIENT = "The file has no Patient resource, so the patient's sex, age and cancers must be added"
WITHDRAWN = "Resources that were entered in error or refuted were left out"
OF_ANOTHER = "A resource is about someone other than the patient, so it was left out"
NOBODY_IN_PARTICULAR = "A history of no particular relative, with no cancer in it, was left out"
MERGED = "Several resources describe one relative, and were put together"
AGE_TODAY = "The history is more than ten years old, so the patient was given their age today, with no cancer since"
AGE_THEN = "The patient was given their age at the date of the history, which is more than a year ago"
ADOPTED = "The patient is marked as adopted, but the relatives were linked as their codes say"

_HISTORY = "FamilyMemberHistory"
_READ = {_HISTORY, "Patient", "Condition", "Observation", "Specimen", "Bundle", "List"}
_ANYONE = pattern(r"fammemb|ext|(extended )?family member|relative|", "family member")
_VAGUE = pattern(r"aunt|uncle|cousin|(great )?grand(mother|father|parent)", "great grandmother")
_SEXES: dict[str, Sex] = {"female": "female", "f": "female", "male": "male", "m": "male"}
_LONGEST_ID = 20  # a longer one is a server's key, which means nothing to a reader
_STALE_AFTER_YEARS = 10


def is_one(document: object) -> bool:
    return "resourceType" in first_object(document)


def read(document: object, roster: Roster) -> str:
    reader = _Reader(roster)
    for top in Record.each(document):
        for resource, url in _resources(top):
            reader.take(resource, url)
    if not (histories := reader.by_kind.get(_HISTORY)):
        kinds = listed([quoted(kind) for kind in reader.by_kind], 6) or "nothing"
        raise CohortError(f"This FHIR file holds {kinds}, but no {_HISTORY}. Export the family history with it.")
    if any(code.startswith("KIN:") for one in histories for code in codes_of(one.part("relationship"))):
        raise CohortError(
            "This is a GA4GH Pedigree in FHIR, which MPC does not read. Export it as a Phenopacket or PED."
        )
    roster.findings.note(CANNOT_HOLD)
    roster.leave_unread(*sorted(reader.by_kind.keys() - _READ))
    reader.read()
    return "FHIR"


def _resources(resource: Record, url: str = "") -> Iterator[tuple[Record, str]]:
    yield resource, url
    for entry in resource.parts("entry"):
        if inner := entry.part("resource"):
            yield from _resources(inner, entry.text("fullUrl"))
    for inner in resource.parts("contained"):
        yield from _resources(inner)


def _names_in(reference: Record) -> list[str]:
    """The ways in which a reference names its target, the surest first."""
    target, identifier = reference.text("reference"), reference.part("identifier").text("value")
    names = [target, "/".join(target.split("/_history/")[0].split("/")[-2:]), identifier and f"identifier {identifier}"]
    return list(filter(None, names)) or [reference.text("display")]


class _Reader:
    """One family for each patient."""

    def __init__(self, roster: Roster) -> None:
        self.by_kind: dict[str, list[Record]] = defaultdict(list)
        self._roster = roster
        self._index: dict[str, Record] = {}
        self._subjects: dict[Record | str, Subject] = {}  # by history, by Patient, and by each name for a patient
        self._relationships: dict[Subject, str] = {}
        self._ids: Counter[tuple[str, str]] = Counter()

    def take(self, resource: Record, url: str) -> None:
        kind, own_id = resource.text("resourceType"), resource.text("id")
        if kind == _HISTORY and resource.text("status") == "entered-in-error":
            self._roster.findings.note(WITHDRAWN, quoted(f"{kind} {own_id}".strip()))
            return
        self.by_kind[kind].append(resource)
        names = [url, *([f"{kind}/{own_id}", f"#{own_id}"] if own_id else [])]
        names += (
            [f"identifier {one.text('value')}" for one in resource.parts("identifier")] if kind == "Patient" else []
        )
        self._index |= dict.fromkeys(filter(None, names), resource)

    def read(self) -> None:
        families: dict[Record | str, list[tuple[int, Record]]] = defaultdict(list)
        patients = self.by_kind["Patient"]
        for number, history in enumerate(self.by_kind[_HISTORY], 1):
            reference = history.part("patient")
            is_only_one = len(patients) == 1 and not (reference.text("reference") and patients[0].text("id"))
            patient = patients[0] if is_only_one else self._find(reference) or _names_in(reference)[0]
            families[patient].append((number, history))
        for place, (patient, histories) in enumerate(families.items(), 1):
            own = self._add_family(patient if isinstance(patient, Record) else Record(None), str(place), histories)
            aliases = [name for _, history in histories for name in _names_in(history.part("patient"))]
            self._subjects |= dict.fromkeys(
                [patient, *aliases, *([""] if len(families) == 1 >= len(patients) else [])], own
            )
        for history in filter(self._subjects.__contains__, self.by_kind[_HISTORY]):
            self._add_links(history)
        for condition in self.by_kind["Condition"]:
            if subject := self._subject_of(condition):
                fhir_findings.state_condition(condition, subject, self._roster, is_relative=False)
        self._add_results()
        self._relate()

    def _find(self, reference: Record) -> Record | None:
        return next(filter(None, map(self._index.get, _names_in(reference))), None)

    def _subject_of(self, resource: Record) -> Subject | None:
        reference = resource.part("subject") or resource.part("patient")
        keys: list[Record | str] = [self._find(reference) or reference, *_names_in(reference)]
        subject = None if resource.fields.get("focus") else next(filter(None, map(self._subjects.get, keys)), None)
        if subject is None:
            what = next(iter(names_of(resource.part("code"))), resource.text("id"))
            self._roster.findings.note(OF_ANOTHER, quoted(f"{resource.text('resourceType')} {what}"))
        return subject

    def _new(self, resource: Record, fallback: str, family: str, number: int) -> Subject:
        own_id = resource.text("id")
        free = wanted = own_id if 0 < len(own_id) <= _LONGEST_ID else fallback
        while self._ids[family, free]:
            self._ids[family, wanted] += 1
            free = f"{wanted} {self._ids[family, wanted]}"
        self._ids[family, free] = 1
        return Subject(free, f"History {number}" if number else "The patient's record", family, number)

    def _add_family(self, patient: Record, family: str, histories: list[tuple[int, Record]]) -> Subject:
        roster = self._roster
        relationships = [relationship_of(history.part("relationship")) for _, history in histories]
        own_history = histories[relationships.index("self")][1] if "self" in relationships else patient
        own = self._new(patient or own_history, "Patient", family, 0)
        own.proband, self._relationships[own] = True, "self"
        self._describe(own, patient)
        if certainty_of(patient, own, roster) == "denied" and not own.faults:
            raise CohortError(f"Without the Patient {quoted(own.id)}, their relatives cannot be placed.")
        known = {("self", ""): own}
        for (number, history), relationship in zip(histories, relationships, strict=True):
            if certainty_of(history, own, roster) == "denied":
                roster.findings.note(WITHDRAWN, quoted(f"{_HISTORY} {history.text('id')}".strip()))
                continue
            name = history.text("name")
            key = (relationship, "" if ONLY_ONE.fullmatch(relationship) else name or f"#{number}")
            if key not in known:
                known[key] = self._new(history, name or relationship.capitalize() or "Relative", family, number)
                self._relationships[known[key]] = relationship
            elif relationship != "self":
                known[key].note(MERGED)
            self._subjects[history] = known[key]
            self._describe(known[key], history)
            if any(one.flag("valueBoolean") for one in extensions(history, "patient-adopted")):
                own.doubt("parents", "adopted", ADOPTED)
        if own.all(Birth):
            self._follow_patient(own, [history for _, history in histories])
        if not patient and not own.sex:
            roster.findings.note(NO_PATIENT)
        return own

    def _describe(self, subject: Subject, resource: Record) -> None:
        """From a Patient or from a history."""
        roster, place = self._roster, subject.place
        words = [
            *(one.text("valueCode") for one in extensions(resource, "us-core-birthsex")),
            *words_in(resource, "sex"),
        ]
        sex = next(filter(None, (_SEXES.get(text.casefold()) for text in (*words, resource.text("gender")))), None)
        if sex and subject.sex not in (None, sex):
            subject.fault(place, "the records disagree on the sex. Correct one.")
        subject.sex = subject.sex or sex
        birth = time_of(resource, "birth" if "birthDate" in resource.fields else "born", subject, roster)
        age, date = time_of(resource, "age", subject, roster), roster.date_in(subject, resource.text("date"))
        if birth.has_date:
            subject.say(Birth(time=birth, place=place))
        if age != NO_TIME:
            subject.say(Contact(time=Time(age.age, date.date if age.age is not None else None), place=place))
        if date.has_date and not subject.proband:
            subject.say(Recorded(time=date))
        subject.say(*_deaths(resource, subject, roster))
        for condition in resource.parts("condition"):
            fhir_findings.state_condition(condition, subject, roster, is_relative=True)
        if resource.fields.get("note"):
            subject.note(fhir_findings.IN_A_NOTE)
        if resource.text("status") == "health-unknown" or "dataAbsentReason" in resource.fields:
            subject.say(HealthUnknown())

    def _follow_patient(self, own: Subject, histories: list[Record]) -> None:
        """A Patient has no date of their own, and their risks are counted from the age that they are given here."""
        if not own.all(Death):
            own.say(Death(certainty="denied"))
        dates = [date for one in histories if (date := self._roster.date_in(own, one.text("date")).date)]
        is_open = own.all(Death)[0].certainty == "denied" and not own.all(Contact)
        if not dates or not is_open or answer_to(self._roster.stated, "date", "today") not in (None, "none"):
            return
        latest, today = max(dates, key=lambda date: date.in_years), When(*datetime.date.today().timetuple()[:3])
        years_old = today.in_years - latest.in_years
        own.say(Recorded(time=Time(date=today if years_old > _STALE_AFTER_YEARS else latest)))
        if years_old > 1:
            own.doubt("age", "", AGE_TODAY if years_old > _STALE_AFTER_YEARS else AGE_THEN)

    def _add_links(self, history: Record) -> None:
        """From the extensions of the profile for genetic analysis."""
        subject = self._subjects[history]
        for link in extensions(history, "genetics-parent", "genetics-sibling"):
            parts = {part.text("url"): part for part in link.parts("extension")}
            role = relationship_of(parts.get("type", link).part("valueCodeableConcept"))
            other = self._subjects.get(self._find(parts.get("reference", link).part("valueReference")) or link)
            if other and other.sex and role == "parent":
                role = "mother" if other.sex == "female" else "father"
            if other and role in ("mother", "father"):
                setattr(subject, role, other.id)
            elif other and role.startswith("identical"):
                subject.twin = other.twin = subject.twin or other.twin or f"twins of {other.id}"
            else:
                self._roster.leave_unread(f"link of {subject.id} to their {role or 'relative'}")

    def _add_results(self) -> None:
        of_relatives = {
            self._find(link.part("valueReference")): self._subjects.get(history)
            for history in self.by_kind[_HISTORY]
            for link in extensions(history, "genetics-observation")
        }
        interpreting = defaultdict(list)
        for observation in self.by_kind["Observation"]:
            for source in observation.parts("derivedFrom"):
                interpreting[self._find(source)].append(observation)
        found: dict[Subject, list[Result]] = defaultdict(list)
        for observation in self.by_kind["Observation"]:
            if not fhir_findings.is_about_tp53(observation):
                self._roster.leave_unread("Observation")
            elif subject := of_relatives[observation] if observation in of_relatives else self._subject_of(observation):
                sample = observation.part("specimen")
                specimen = [*names_of((self._find(sample) or Record(None)).part("type")), sample.text("display")]
                result = fhir_findings.result_in(
                    [observation, *interpreting[observation]], specimen, subject, self._roster
                )
                found[subject] += [result] if result else []
        for subject, results in found.items():  # one variant may be absent, and another present in the same tissue
            positive = {
                one.lab.tissue == "skin"
                for one in results
                if one.lab.genotype == "carrier" and one.certainty == "stated"
            }
            subject.say(
                *(one for one in results if one.lab.call != "noncarrier" or (one.lab.tissue == "skin") not in positive)
            )

    def _relate(self) -> None:
        """Someone whom the file links to their parents or children needs no relationship that is vaguer than that."""
        roster, words = self._roster, {(one.family, one.id): text for one, text in self._relationships.items()}
        parents = {(one.family, name) for one in self._relationships for name in (one.father, one.mother)}
        names = {self._subjects.get(history): history.text("name") for history in self.by_kind[_HISTORY]}
        has_children = {one.family for one, text in self._relationships.items() if _starts_with(text, "child")}
        for subject, text in self._relationships.items():
            is_linked = subject.father or subject.mother or (subject.family, subject.id) in parents
            if _ANYONE.fullmatch(text) and not (is_linked or _has_findings(subject)):
                roster.findings.note(NOBODY_IN_PARTICULAR, quoted(subject.id))
                continue
            roster.add(subject, names.get(subject, ""))
            given = [words[subject.family, name] for name in (subject.father, subject.mother) if name]
            if (is_linked and (_ANYONE.fullmatch(text) or _VAGUE.fullmatch(text))) or _is_placed(text, given):
                subject.sex = subject.sex or (relationship_in(text) or Relationship()).sex
            else:
                relate(subject, text, roster.stated, roster.findings)
            if subject.proband and not subject.sex and subject.family in has_children:
                subject.sex = roster.coded(subject, "sex", "not in the file", {}, "a parent needs a sex.")


def _has_findings(subject: Subject) -> bool:
    return any(one.certainty != "denied" for one in subject.statements if isinstance(one, Diagnosis | Result))


def _starts_with(text: str, link: str) -> bool:
    own = relationship_in(text) if text else None
    return bool(own and own.by_blood and own.steps and own.steps[0].link == link)


def _is_placed(text: str, parents: list[str]) -> bool:
    """Whether a parent who is a blood relative already settles what this relationship leaves open."""
    own = relationship_in(text) if text and parents else None
    leaves_open = own and (open_sides(own) or (len(own.steps) > 1 and own.steps[-1].link == "child"))
    return bool(leaves_open) and any((other := relationship_in(one)) is None or other.by_blood for one in parents)


def _deaths(resource: Record, subject: Subject, roster: Roster) -> list[Death]:
    text, place = resource.text("deceasedString"), subject.place
    if resource.text("deceasedBoolean"):
        return [Death(certainty="stated" if resource.flag("deceasedBoolean") else "denied", place=place)]
    if text.casefold() in ("no", "false", "alive", "living"):
        return [Death(certainty="denied", place=place)]
    if word(text) in UNKNOWN or not any(
        field.startswith("deceased") and value for field, value in resource.fields.items()
    ):
        return []
    says_only_dead = text and not has_digit(text)
    return [Death(time=NO_TIME if says_only_dead else time_of(resource, "deceased", subject, roster), place=place)]
