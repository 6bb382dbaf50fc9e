"""GA4GH Phenopackets 2 in JSON: a family, a cohort or one phenopacket."""

from contextlib import suppress
from typing import Any, Self

from mpc_core.cohort.lab import Call, LabResult, Tissue
from mpc_core.cohort.report import quoted
from mpc_core.io.sources.conditions import side_in
from mpc_core.io.sources.json_values import Record, first_object
from mpc_core.io.sources.roster import Roster, age_within, variant_among
from mpc_core.io.statements import (
    NO_TIME,
    ONLY_FAMILY,
    OTHER_GENE,
    Birth,
    Contact,
    Death,
    Diagnosis,
    Recorded,
    Result,
    Subject,
    Time,
)
from mpc_core.terms.ages import read_age
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import read_fraction, read_tissue, specimen_in
from mpc_core.terms.words import SEXES, Unreadable, vocabulary, word

CANNOT_HOLD = (
    "A phenopacket has no place for a negative TP53 result or for identical twins, and a relative who is only in its "
    "pedigree has no age and no type of cancer. Add what the family knows"
)
AFFECTED_OTHERWISE = "Marked as affected, but no cancer is among their diseases, so none is counted"
NOT_IN_PEDIGREE = "Has a phenopacket but is not in the pedigree"
NOT_PATHOGENIC = "A TP53 variant that is rejected, benign or not classed counts as untested"
VAGUE_TIME = "A time that is only a stage of life was not used as an age"

# Protocol buffers may write a choice as its name or as its number.
_SEXES = SEXES | vocabulary(female="1", male="2", unknown="0|3|UNKNOWN_SEX|OTHER_SEX")
_VITAL = vocabulary(alive="1|ALIVE", dead="2|DECEASED|dead", unknown="0|UNKNOWN_STATUS")
_PATHOGENIC, _UNCERTAIN = ("PATHOGENIC", "LIKELY_PATHOGENIC", "5", "4"), ("UNCERTAIN_SIGNIFICANCE", "3")
_UNCLASSED, _CAUSATIVE, _REJECTED = ("", "NOT_PROVIDED", "0"), ("CAUSATIVE", "4"), ("REJECTED", "1")
_READ = {"id", "subject", "diseases", "phenotypicFeatures", "biosamples", "interpretations", "metaData"}
_READ_OF_FAMILY = {"id", "proband", "relatives", "pedigree", "members", "metaData", "description"}
_TP53 = pattern(r"\b(TP53|HGNC:11998|NM_000546|NP_000537)\b", "NM_000546.6:c.743G>A")
_UNDERSCORE = pattern(r"_(.)", "individual_id")


class _Message(Record):
    """A field may be written as individualId or as individual_id."""

    __slots__ = ()

    def __init__(self, value: object, parent: Self | None = None, name: str = "", index: int | None = None) -> None:
        super().__init__(value, parent, name, index)
        self.fields = {_UNDERSCORE.sub(lambda gap: gap[1].upper(), key): one for key, one in self.fields.items()}

    def label(self, name: str) -> str:
        return self.part(name).text("label") or self.part(name).text("id")


def is_one(document: object) -> bool:
    first = first_object(document)
    holds = {name: value.keys() for name, value in first.items() if isinstance(value, dict)}
    has_people = "persons" in holds.get("pedigree", ()) or "subject" in holds.get("proband", ())
    is_packet = "id" in holds.get("subject", ()) and "id" in first
    return has_people or is_packet or ("members" in first and bool(holds.keys() & {"metaData", "meta_data"}))


def read(document: object, roster: Roster) -> str:
    roster.findings.note(CANNOT_HOLD)
    messages = _Message.each(document)
    for number, message in enumerate(messages, 1):
        is_packet = "subject" in message.fields
        for packet in [message] if is_packet else message.parts("members"):
            name = packet.part("subject").needed("id")
            family = ONLY_FAMILY if is_packet and len(messages) == 1 else packet.text("id") or name
            subject = roster.add(Subject(name, packet.path() or "The phenopacket", family, proband=True))
            _describe(subject, packet, {name: subject}, roster)
        if not is_packet:
            roster.leave_unread(*message.others(_READ_OF_FAMILY))
            _add_family(message, message.text("id") or str(number), roster)
    return "Phenopackets"


def _add_family(family: _Message, family_id: str, roster: Roster) -> None:
    people: dict[str, Subject] = {}
    persons = family.part("pedigree").parts("persons")
    has_several = len({word(person.text("familyId")) for person in persons} - {""}) > 1
    for person in persons:
        name, own_family = person.needed("individualId"), person.needed("familyId") if has_several else family_id
        people[name] = subject = roster.add(Subject(name, person.path(), own_family))
        subject.sex = roster.coded(subject, "sex", person.text("sex"), _SEXES)
        subject.father, subject.mother = (_parent(person.text(role)) for role in ("paternalId", "maternalId"))
    packets: dict[str, _Message] = {}
    for packet in filter(None, [family.part("proband"), *family.parts("relatives")]):
        if packets.setdefault(name := packet.part("subject").needed("id"), packet) is not packet:
            raise packet.fault("", f"is a second phenopacket for {quoted(name)}")
        if name not in people:
            people[name] = roster.add(Subject(name, packet.path(), family_id))
            people[name].note(NOT_IN_PEDIGREE)
    for name, packet in packets.items():
        _describe(people[name], packet, people, roster)
    if proband := family.part("proband"):
        people[proband.part("subject").text("id")].proband = True
    for person in (one for one in persons if one.text("affectedStatus") in ("AFFECTED", "2")):
        subject, packet = people[person.text("individualId")], packets.get(person.text("individualId"), _Message(None))
        if not packet.parts("diseases") + packet.parts("phenotypicFeatures") + subject.all(Diagnosis):
            roster.add_affected(subject)
        elif not any(one.certainty == "stated" for one in subject.all(Diagnosis)):
            subject.note(AFFECTED_OTHERWISE)


def _parent(name: str) -> str | None:
    return None if name in ("", "0") else name


def _describe(subject: Subject, packet: _Message, people: dict[str, Subject], roster: Roster) -> None:
    person, place = packet.part("subject"), subject.place
    vital, sex = person.part("vitalStatus"), roster.coded(subject, "sex", person.text("sex"), _SEXES)
    roster.leave_unread(*packet.others(_READ))
    if subject.sex and sex not in (None, subject.sex):
        subject.fault(place, "has one sex in the pedigree and another in their phenopacket.")
    subject.sex = subject.sex or sex
    if status := roster.coded(subject, "vital", vital.text("status"), _VITAL) if vital else "alive":
        subject.say(Death(certainty="stated" if status == "dead" else "denied", place=place))
    times = {
        Birth: roster.date_in(subject, person.text("dateOfBirth")),
        Contact: _time(person, ("timeAtLastEncounter", "ageAtCollection"), subject, roster),
        Death: _time(vital, ("timeOfDeath",), subject, roster),
        Recorded: roster.date_in(subject, packet.part("metaData").text("created") if status == "alive" else ""),
    }
    subject.say(*(kind(time=time, place=place) for kind, time in times.items() if time != NO_TIME))
    for condition in (*packet.parts("diseases"), *packet.parts("phenotypicFeatures")):
        _add_condition(subject, condition, roster)
    has_tumour = any(one.certainty == "stated" for one in subject.all(Diagnosis))
    for sample in packet.parts("biosamples"):
        _add_sample(people.get(sample.text("individualId"), subject), sample, has_tumour, roster)
    if cause := vital.label("causeOfDeath"):
        roster.add_condition(subject, [cause], role="aftermath", place=vital.path())
    samples = {sample.text("id"): sample for sample in packet.parts("biosamples")}
    for interpretation in packet.parts("interpretations"):
        diagnosis = interpretation.part("diagnosis")
        if understand(diagnosis.label("disease")).is_explicit:  # which may be only the disease that was tested for
            roster.add_condition(subject, [diagnosis.label("disease")], role="aftermath", certainty="unconfirmed")
        for finding in diagnosis.parts("genomicInterpretations"):
            tested = finding.text("subjectOrBiosampleId") or subject.id
            sample = samples.get(tested, _Message(None))
            is_sure = _is_known(sample) if sample else tested in people
            is_sure &= interpretation.text("progressStatus") not in ("IN_PROGRESS", "1")
            _add_result(
                people.get(sample.text("individualId") if sample else tested, subject), finding, sample, is_sure
            )


def _add_condition(subject: Subject, condition: _Message, roster: Roster) -> None:
    """A disease or a feature."""
    label, site = condition.label("term") or condition.label("type"), condition.label("primarySite")
    modifiers = [word(one.text("label")) for one in condition.parts("modifiers")]
    roster.add_condition(
        subject,
        [label, f"{label} of {site}"] if site and understand(label).is_explicit else [label],
        role="aftermath" if "recurrent" in modifiers else "mention",
        time=_time(condition, ("onset", "ageOfOnset"), subject, roster),
        certainty="denied" if condition.flag("excluded") or condition.flag("negated") else "stated",
        side=side_in([condition.label("laterality"), site, *modifiers]),
        site=site,
        place=condition.path(),
    )


def _add_sample(subject: Subject, sample: _Message, has_tumour: bool, roster: Roster) -> None:
    if not (label := sample.label("histologicalDiagnosis")):
        return
    details: dict[str, Any] = {
        "written": label,
        "place": sample.path(),
        "side": side_in([sample.label("sampledTissue")]),
    }
    if "metasta" in sample.label("tumorProgression").casefold():  # its name may be that of the organ that it reached
        label = "metastasis" if has_tumour else f"metastatic {label}"
    time = _time(sample, ("timeOfCollection", "ageOfIndividualAtCollection"), subject, roster)
    roster.add_condition(subject, [label], role="aftermath", time=time, **details)


def _time(holder: _Message, names: tuple[str, ...], subject: Subject, roster: Roster) -> Time:
    """The later names are those of version 1."""
    time = next(filter(None, map(holder.part, names)), _Message(None))
    if isinstance(time.fields.get("age"), str):
        return Time(_years(time, "age"))
    if age := time.part("age"):
        return Time(_years(age, "iso8601duration"))
    if span := time.part("ageRange"):
        return age_within(subject, *(_years(span.part(end), "iso8601duration") for end in ("start", "end")))
    if stamp := time.text("timestamp") or time.part("interval").text("start"):
        return roster.date_in(subject, stamp)
    if time:
        subject.leave_out(VAGUE_TIME, time.label("ontologyClass") or next(iter(time.fields)))
    return NO_TIME


def _years(age: _Message, name: str) -> float | None:
    text = age.text(name)
    with suppress(Unreadable):
        if not text or text.startswith("P"):
            return read_age(text)[0]
    raise age.fault(name, f"should be a duration such as P35Y6M, not {quoted(text)}")


def _tissue(sample: _Message) -> Tissue | None:
    if sample.fields.keys() & {"histologicalDiagnosis", "tumorProgression", "tumorGrade"}:
        return "tumour"
    with suppress(Unreadable):
        return read_tissue(sample.label("sampledTissue"))
    return None


def _is_known(sample: _Message) -> bool:
    """Whether it is surely a tumour, or surely not."""
    return _tissue(sample) == "tumour" or specimen_in(sample.label("sampledTissue")) == "germline"


def _add_result(subject: Subject, finding: _Message, sample: _Message, is_sure: bool) -> None:
    verdict, status = finding.part("variantInterpretation"), finding.text("interpretationStatus")
    variant, acmg = verdict.part("variationDescriptor"), verdict.text("acmgPathogenicityClassification")
    gene = finding.part("gene") or variant.part("geneContext")
    names = [one.text("value") for one in variant.parts("expressions")]
    if not _TP53.search(" ".join([gene.text("symbol"), gene.text("valueId"), *names])):
        subject.leave_out(OTHER_GENE, gene.text("symbol"))
        return
    extensions = {word(one.text("name")): one for one in variant.parts("extensions")}
    mosaicism = word(extensions["mosaicism"].text("value").rstrip("% ")) if "mosaicism" in extensions else ""
    is_mosaic = mosaicism not in ("", "0", "100", "false", "no") or "mosaic" in variant.label("allelicState").casefold()
    names = [name for name in names if ":g." not in name] or names
    written = ", ".join(filter(None, ["TP53", *names[:1], word(acmg or status), "mosaic" * is_mosaic]))
    is_pathogenic = acmg in _PATHOGENIC or (acmg in _UNCLASSED and status in _CAUSATIVE)
    if status in _REJECTED or not (is_pathogenic or acmg in _UNCERTAIN):
        subject.leave_out(NOT_PATHOGENIC, written)
        return
    call: Call = "vus" if not is_pathogenic else "mosaic" if is_mosaic else "carrier"
    frequency = extensions.get("allele frequency", _Message(None))
    try:
        lab = LabResult(
            call, variant_among(subject, names), None, read_fraction(frequency.text("value")), _tissue(sample)
        )
    except Unreadable:
        raise frequency.fault("value", "should be a share or a percentage") from None
    subject.say(Result(lab, certainty="stated" if is_sure else "unconfirmed", written=written, place=finding.path()))
