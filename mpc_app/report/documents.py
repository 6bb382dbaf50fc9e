"""The PDF reports: a page for the record and a page for the patient."""

from __future__ import annotations

from datetime import date
from typing import TYPE_CHECKING

from mpc_app.report.patient import patient_page
from mpc_app.report.record import record_page
from mpc_app.report.subject import Subject, subject_alone, subject_in_family
from mpc_app.report.typesetting import typeset
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile
from mpc_core.version import __version__

if TYPE_CHECKING:
    from mpc_core.counseling.assessment import Assessment
    from mpc_core.counseling.family import FamilyCounsel


def report(assessment: Assessment, counsel: FamilyCounsel | None, paper: str) -> bytes:
    model, person = assessment.model, assessment.person
    if counsel:
        return _report(model, subject_in_family(model, counsel, person.id), paper)
    assert person.sex and person.age is not None
    prior = assessment.question.carrier_prior
    profile = Profile(
        person.sex, person.genotype or "unknown", person.age, (), prior, person.cancers, person.mastectomy_ages
    )
    return _report(model, subject_alone(model, profile), paper)


def _alarms(model: Model, subject: Subject) -> dict[str, str]:
    """Each reason not to use the report for a patient: its stamp, and the reason in a patient's words."""
    alarms = {}
    if model.info.simulated:
        alarms["SIMULATED MODEL"] = "These numbers come from made-up (simulated) families, not from real people."
    if model.info.diagnostics and not model.info.diagnostics.converged:
        alarms["UNRELIABLE MODEL"] = "The model behind these numbers failed its checks, so they cannot be trusted."
    if subject.invented:
        alarms["INVENTED FAMILY"] = "This family is invented or simulated. These are not results for a real person."
    return alarms


def _report(model: Model, subject: Subject, paper: str) -> bytes:
    alarms, today = _alarms(model, subject), date.today()
    stamp = next(iter(alarms), None)
    return typeset(
        {
            "person": subject.person.id if subject.family else None,
            "family": subject.family.id if subject.family else None,
            "paper": paper,
            "date": f"{today.day} {today:%B %Y}",
            "model": model.name,
            "version": __version__,
            "stamp": stamp,
            "alarms": list(alarms.values()),
            "warnings": model.warnings,
            "record": record_page(model, subject, stamp),
            "patient": patient_page(model, subject),
        }
    )
