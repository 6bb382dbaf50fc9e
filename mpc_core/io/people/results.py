"""A person's one lab result, from every report on them."""

from dataclasses import replace

from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.report import quoted
from mpc_core.io.people.ages import Clock
from mpc_core.io.statements import Result, Subject
from mpc_core.terms.results import UNCERTAIN
from mpc_core.terms.variants import could_be_harmless

NOT_FINAL = "A TP53 result that is not final, or is not known to be of the germline, counts as untested"
SKIN_WINS = "Skin and another tissue gave different results, so that of the skin is used"
FROM_TUMOUR = "A result is from a tumour, not the germline, so it counts as untested"
UNCONFIRMED = "A variant in under 30% of the reads from blood or saliva is unconfirmed, and counts as untested"
MOSAIC = "A TP53 variant that is mosaic counts as untested for all relatives but the person's descendants"
NO_CALL = "A variant is named without a result, so they count as untested. If the lab found it pathogenic, say carrier"
NOT_CALLED = "A variant was found, but nothing says that the lab called it pathogenic, so it makes no carrier"
TAKEN_AS_PATHOGENIC = "A variant that was found was taken to be pathogenic, although the record does not call it so"


def result_of(subject: Subject, clock: Clock) -> tuple[LabResult | None, str | None]:
    """The result, and the words that it came from."""
    variants = [report.lab.variant for report in subject.all(Result) if report.lab.variant]
    reports, may_be_harmless = [], bool(variants) and all(map(could_be_harmless, variants))
    for report in subject.all(Result):
        if report.certainty == "stated":
            reports.append(_as_called(subject, report, may_be_harmless))
        else:
            subject.doubt("result", report.written, NOT_FINAL)
    if not reports:
        return None, None
    best, *others = sorted(reports, key=lambda report: _weight(report.lab), reverse=True)
    lab = best.lab
    if best.time.age is not None or (best.time.has_date and clock.birth):
        lab = replace(lab, test_age=clock.age_at(best))
    for other in others:
        lab = _with(subject, lab, other)
    if note := _note_on(lab):
        subject.note(note)
    return lab, "; ".join(dict.fromkeys(filter(None, (report.written for report in reports[:5])))) or None


def _as_called(subject: Subject, report: Result, may_be_harmless: bool) -> Result:
    """A lab lists harmless variants too, such as p.Pro72Arg, so finding one that may be harmless makes no carrier."""
    if not report.is_only_found or report.lab.call != "carrier" or report.lab.tissue == "tumour":
        return report
    if not may_be_harmless:
        subject.note(TAKEN_AS_PATHOGENIC, quoted(report.written))
        return report
    subject.doubt("result", report.written, NOT_CALLED)
    return replace(report, lab=replace(report.lab, call=None))


def _weight(lab: LabResult) -> tuple[bool, ...]:
    """The germline over a tumour, a mosaic over the tests that showed it, skin over blood, a finding over none."""
    says = lab.call is not None, lab.tissue != "tumour", lab.call == "mosaic", lab.tissue == "skin"
    return *says, lab.genotype == "carrier", lab.call == "carrier", lab.call == "noncarrier"


def _with(subject: Subject, lab: LabResult, report: Result) -> LabResult:
    """A lesser report may complete the result, or contradict it."""
    other = report.lab
    if other.tissue == "tumour" and lab.tissue != "tumour":
        subject.note(FROM_TUMOUR, quoted(report.written))
    elif {lab.call, other.call} == {"carrier", "noncarrier"}:
        if lab.tissue == "skin" != other.tissue:
            subject.doubt("result", report.written, SKIN_WINS)
        elif lab.genotype:
            subject.fault(report.place, "another record gives this person the opposite result. Correct one of them.")
    elif other.call in (lab.call, None) or lab.call == "mosaic":
        differ = lab.variant and other.variant and lab.variant.differs_from(other.variant)
        if differ and lab.call == other.call == "carrier":
            subject.fault(report.place, "this person has two different variants, and a family can have only one.")
        is_same_sample = other.tissue in (None, lab.tissue) and lab.allele_fraction is None
        return replace(
            lab,
            variant=lab.variant or other.variant,
            chosen_class=lab.chosen_class or other.chosen_class,
            allele_fraction=other.allele_fraction if is_same_sample else lab.allele_fraction,
        )
    return lab


def _note_on(lab: LabResult) -> str | None:
    if lab.call is None:
        return NO_CALL if lab.variant else None
    if lab.tissue == "tumour":
        return FROM_TUMOUR
    return UNCONFIRMED if lab.is_unconfirmed else {"mosaic": MOSAIC, "vus": UNCERTAIN}.get(lab.call)
