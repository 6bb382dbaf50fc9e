"""Reading a simulated cohort in other tools' formats."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from benchmarks.layouts import reading_row
from benchmarks.measuring import Row
from mpc_core import simulate
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Family, Person

Families = Sequence[Family]


def _people(families: Families) -> Iterator[tuple[Family, Person]]:
    """With IDs that are unique in the file."""
    for family in families:
        for person in family.people:
            father, mother = (name and f"{family.id}_{name}" for name in (person.father, person.mother))
            yield family, replace(person, id=f"{family.id}_{person.id}", father=father, mother=mother)


def _name(cancer: Cancer) -> str:
    return cancer.name or CANCER_NAMES[cancer.type]


def _days(age: float | None) -> int:
    return round((age or 0) * 365.25)


def as_gedcom(families: Families) -> bytes:
    """GEDCOM gives the living no age but by a date of birth, so only the dead have one."""
    lines, couples = ["0 HEAD", "1 GEDC", "2 VERS 7.0"], dict[tuple[str | None, str | None], list[str]]()
    for _, person in _people(families):
        lines += [f"0 @{person.id}@ INDI", f"1 SEX {(person.sex or 'u')[0].upper()}"]
        for cancer in person.cancers:
            lines += [f"1 FACT {_name(cancer)}", "2 TYPE Illness", f"2 AGE {_days(cancer.age)}d"]
        if person.vital == "dead":
            lines += ["1 DEAT Y", f"2 AGE {_days(person.age)}d"]
        if person.father:
            couples.setdefault((person.father, person.mother), []).append(person.id)
    for number, ((father, mother), children) in enumerate(couples.items()):
        lines += [f"0 @F{number}@ FAM", f"1 HUSB @{father}@", f"1 WIFE @{mother}@"]
        lines += [f"1 CHIL @{child}@" for child in children]
    return "\n".join([*lines, "0 TRLR\n"]).encode()


def as_pedigreejs(families: Families) -> bytes:
    return json.dumps(
        [
            {"famid": family.id, "name": person.id, "sex": (person.sex or "u")[0].upper(), "age": person.age}
            | {"father": person.father, "mother": person.mother, "status": int(person.vital == "dead")}
            | {f"{_name(cancer)}{place}_diagnosis_age": cancer.age for place, cancer in enumerate(person.cancers)}
            for family, person in _people(families)
        ]
    ).encode()


def as_phenopackets(families: Families) -> bytes:
    def time(age: float | None) -> dict[str, object]:
        return {} if age is None else {"age": {"iso8601duration": f"P{_days(age)}D"}}

    def packet(person: Person) -> dict[str, object]:
        vital = {"status": "DECEASED" if person.vital == "dead" else "ALIVE"}
        subject = {"id": person.id, "timeAtLastEncounter": time(person.age), "vitalStatus": vital}
        diseases = [{"term": {"label": _name(cancer)}, "onset": time(cancer.age)} for cancer in person.cancers]
        return {"id": person.id, "subject": subject, "diseases": diseases}

    def message(family: Family) -> dict[str, object]:
        people = [person for _, person in _people([family])]
        persons = [
            {"individualId": one.id, "paternalId": one.father, "maternalId": one.mother, "sex": (one.sex or "").upper()}
            for one in people
        ]
        return {"id": family.id, "relatives": list(map(packet, people)), "pedigree": {"persons": persons}}

    return json.dumps(list(map(message, families))).encode()


def as_fhir(families: Families) -> bytes:
    """Each family's first person is its patient, and all are linked by the extension for parents."""

    def parent(role: str, name: str) -> dict[str, object]:
        kind = {"url": "type", "valueCodeableConcept": {"coding": [{"code": role}]}}
        reference = {"url": "reference", "valueReference": {"reference": f"FamilyMemberHistory/{name}"}}
        return {"url": "family-member-history-genetics-parent", "extension": [kind, reference]}

    def history(family: Family, person: Person) -> dict[str, object]:
        is_patient = person.id == f"{family.id}_{family.people[0].id}"
        return {
            "resourceType": "FamilyMemberHistory",
            "id": person.id,
            "patient": {"reference": f"Patient/{family.id}"},
            "relationship": {"coding": [{"code": "ONESELF" if is_patient else "FAMMEMB"}]},
            "sex": {"text": person.sex},
            "deceasedAge" if person.vital == "dead" else "ageAge": {"value": person.age},
            "extension": [
                parent(*tie) for tie in (("NFTH", person.father or ""), ("NMTH", person.mother or "")) if tie[1]
            ],
            "condition": [{"code": {"text": _name(one)}, "onsetAge": {"value": one.age}} for one in person.cancers],
        }

    entries = [{"resource": history(*one)} for one in _people(families)]
    return json.dumps({"resourceType": "Bundle", "entry": entries}).encode()


WRITERS: dict[str, Callable[[Families], bytes]] = {
    "GEDCOM": as_gedcom,
    "pedigreejs": as_pedigreejs,
    "Phenopackets": as_phenopackets,
    "FHIR": as_fhir,
}


def exchange() -> Iterator[Row]:
    large = simulate("lfs", families=1890)
    tenth = large.families[: len(large.families) // 10]
    for label, write in WRITERS.items():
        yield reading_row(label, write(tenth), write(large.families), large.counts()["people"])
