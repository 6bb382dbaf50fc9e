"""A family's results as JSON, as CSV and as the cells of a table."""

from collections.abc import Sequence
from dataclasses import asdict, astuple, replace
from typing import Any

from mpc_app import wording
from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.history import last_age
from mpc_core.cohort.people import Cohort, Person
from mpc_core.cohort.writing import csv_bytes
from mpc_core.counseling.criteria import Verdict
from mpc_core.counseling.family import RESULT_WORDS, FamilyCounsel, PersonCounsel, counsel_family, what_if_sentence
from mpc_core.model.posterior import Model
from mpc_core.model.risk import DEFAULT_YEARS, Risk
from mpc_core.progress import Progress, silent

INVENTED = "This family is invented or simulated: these are not results for real patients."
DEAD = "Has died."


def counsel_cohort(
    cohort: Cohort, model: Model, years: Sequence[float], progress: Progress = silent
) -> list[FamilyCounsel]:
    counsels = []
    for done, family in enumerate(cohort.families):
        progress(done / len(cohort.families), "Families")
        counsels.append(counsel_family(family, model, years, cohort.simulated))
    return counsels


def reading_notes(cohort: Cohort) -> list[str]:
    """The reader's warnings about the file, without those about people, which each family's assumptions repeat."""
    repeated = {
        line.partition(": ")[0] for family in cohort.families for line in checked_family(family.people, family.id)[1]
    }
    return [line for line in cohort.report.warnings if line.partition(": ")[0] not in repeated]


def with_reading_notes(counsel: FamilyCounsel, notes: Sequence[str]) -> FamilyCounsel:
    """For a download, which is read apart from the page. A note that names people of several families is left out."""
    return replace(counsel, assumptions=[*(note for note in notes if " (family " not in note), *counsel.assumptions])


def _person_result(family_id: str, result: PersonCounsel) -> dict[str, Any]:
    return {
        "family": family_id,
        "id": result.person.id,
        "carrier_probability": asdict(result.carrier_probability),
        "risks": [risk.to_json() for risk in result.risks],
        "classic": result.criteria.classic.status,
        "chompret": result.criteria.chompret.status,
        "classic_explanation": result.criteria.classic.explanation,
        "chompret_explanation": result.criteria.chompret.explanation,
    }


def family_result(cohort: Cohort, model: Model, counsels: Sequence[FamilyCounsel]) -> dict[str, Any]:
    """The JSON of `mpc family` and of its route."""
    several = len(counsels) > 1
    assumptions = [
        f"Family {counsel.family.id}: {line}" if several else line
        for counsel in counsels
        for line in counsel.assumptions
    ]
    warnings = [*model.warnings, *([INVENTED] if cohort.simulated else []), *reading_notes(cohort), *assumptions]
    if any(person.malignancies and not person.genotype for person in cohort.people()):
        warnings.append(wording.LOW_CARRIER_CHANCE)
    return {
        "model": model.name,
        "provenance": model.info.provenance,
        "simulated": cohort.simulated,
        "people": [_person_result(counsel.family.id, result) for counsel in counsels for result in counsel.people],
        "warnings": list(dict.fromkeys(warnings)),
    }


def verdicts(result: PersonCounsel) -> dict[str, Verdict]:
    return {"Classic": result.criteria.classic, "Chompret 2015": result.criteria.chompret}


def why_none(result: PersonCounsel) -> str | None:
    """Why the person has no risk for any period, if so."""
    if any(risk.estimate or risk.up_to_max_age for risk in result.risks):
        return None
    return result.risks[0].reason if result.risks else DEAD


def carrier_cell(result: PersonCounsel, recorded: Person | None = None) -> str:
    """A test result is not put as a percentage. One that differs from `recorded` is only supposed."""
    genotype = result.person.genotype
    if genotype is None:
        return wording.percent_with_range(result.carrier_probability)
    return f"{'Supposed' if recorded and recorded.genotype != genotype else 'Tested'} {RESULT_WORDS[genotype]}"


def risk_cell(risk: Risk, model: Model) -> str:
    """A risk for a table. A period that runs past the model's last age gives the risk up to that age, and says so."""
    if risk.up_to_max_age:
        return f"By {model.spec.max_age:g}: {risk_cell(risk.up_to_max_age, model)}"
    return wording.percent_with_range(risk.estimate) if risk.estimate else "No number"


def results_csv(counsel: FamilyCounsel, model: Model) -> bytes:
    """Every row says what its numbers rest on, so that no copy or filter can part a what-if from its label."""
    parts = ("median", "lower", "upper")
    header = ["basis", "family", "id", "sex", "age", "genotype", *(f"carrier_probability_{part}" for part in parts)]
    header += [f"risk_{years}y_{part}" for years in DEFAULT_YEARS for part in parts]
    header += ["risk_note", "classic", "classic_explanation", "chompret", "chompret_explanation", "model", "warnings"]
    basis = what_if_sentence(counsel.what_if) if counsel.what_if else "record"
    warnings = " ".join([*model.warnings, *([INVENTED] if counsel.simulated else []), *counsel.assumptions])

    def row(result: PersonCounsel) -> list[Any]:
        person, risks = result.person, result.risks or [Risk(years) for years in DEFAULT_YEARS]
        cells = [basis, counsel.family.id, person.id, person.sex, last_age(person), person.genotype]
        cells += [*astuple(result.carrier_probability), *(getattr(risk, part) for risk in risks for part in parts)]
        note = why_none(result) or next((risk.reason for risk in risks if risk.reason), None)
        criteria = [text for verdict in verdicts(result).values() for text in (verdict.status, verdict.explanation)]
        return [*cells, note, *criteria, model.name, warnings]

    return csv_bytes(header, map(row, counsel.people))
