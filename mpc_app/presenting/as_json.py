"""The results that the command and the routes share."""

from collections.abc import Sequence
from typing import Any

from mpc_app import catalog
from mpc_app.presenting import schemas, sentences
from mpc_app.presenting.headline import headline
from mpc_app.presenting.result import cautions, result_meaning
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.review import doubt_sentences
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.whom_to_test import whom_to_test
from mpc_core.models.interface import Model
from mpc_core.support.progress import checkpoint


def _about(model: Model) -> dict[str, Any]:
    edition, provenance = model.description.edition, model.info.provenance
    return {"model": model.name, "edition": edition, "provenance": provenance, "limits": model.limits}


def _risks(assessment: Assessment | None) -> list[dict[str, Any]]:
    return [risk.to_json() for risk in assessment.risks] if assessment else []


def _answer(assessment: Assessment) -> dict[str, Any]:
    """The keys of `schemas.Answer`. Those that do not apply are left out."""
    carrier, variant = assessment.if_carrier, assessment.variant
    shows_a_carrier = carrier is not None or assessment.result in ("carrier", "mosaic")
    optional = {
        "if_carrier": _risks(carrier),
        "if_not": carrier and _risks(assessment.if_not),
        "as_typical": _risks((carrier or assessment).as_typical),
        "upper_limit": assessment.is_upper_limit,
        "variant": variant and variant.name,
        "variant_class": shows_a_carrier and assessment.variant_class,
        "class_is_assumed": shows_a_carrier and assessment.class_is_assumed,
    }
    return {
        "result": assessment.result,
        "headline": headline(assessment).text,
        "meaning": result_meaning(assessment),
        "cautions": cautions(assessment),
        "risks": _risks(assessment),
    } | {key: value for key, value in optional.items() if value}


def risk_result(assessment: Assessment) -> schemas.RiskResult:
    answer = _answer(assessment)
    if assessment.result in ("untested", "vus", "uninformative_negative"):
        answer["carrier_probability"] = assessment.carrier_probability
        answer |= {"by_cause": assessment.by_cause} if assessment.by_cause else {}
    # A program that shows only the warnings, as earlier releases asked, must still show the cautions.
    meaning = [] if assessment.result in ("untested", "carrier", "true_negative") else answer["meaning"][:1]
    warnings = [*sentences.warnings_for_programs(assessment), *meaning, *answer["cautions"]]
    return schemas.RiskResult(**_about(assessment.model), **answer, warnings=list(dict.fromkeys(warnings)))


def _person_result(family_id: str, assessment: Assessment) -> schemas.PersonResult:
    checkpoint()
    assert assessment.criteria is not None
    classic, chompret, answer = assessment.criteria.classic, assessment.criteria.chompret, _answer(assessment)
    if assessment.by_cause:
        answer |= {"by_cause": assessment.by_cause, "clustering": assessment.clustering}
    return schemas.PersonResult(
        family=family_id,
        id=assessment.person.id,
        carrier_probability=assessment.carrier_probability,
        classic=classic.status,
        chompret=chompret.status,
        classic_explanation=classic.explanation,
        chompret_explanation=chompret.explanation,
        **answer,
    )


def family_result(cohort: Cohort, model: Model, counsels: Sequence[FamilyCounsel]) -> schemas.FamilyResult:
    warnings = [*model.warnings, *([sentences.INVENTED] if cohort.simulated else []), *cohort.report.file_warnings]
    for counsel in counsels:
        prefix = f"Family {counsel.family.id}: " if len(counsels) > 1 else ""
        warnings += [prefix + line for line in (*doubt_sentences(counsel.family), *counsel.assumptions)]
        warnings += [prefix + caution.text for caution in counsel.cautions]
    warnings += filter(None, (counsel.low_chance_caution for counsel in counsels))
    return schemas.FamilyResult(
        **_about(model),
        simulated=cohort.simulated,
        people=[_person_result(counsel.family.id, assessment) for counsel in counsels for assessment in counsel.people],
        test_next=[
            schemas.Relative(family=counsel.family.id, id=candidate.person.id)
            for counsel in counsels
            for candidate in whom_to_test(counsel)
        ],
        warnings=list(dict.fromkeys(warnings)),
    )


def models_result() -> schemas.ModelsResult:
    default, problem = catalog.default_name(), catalog.default_problem()
    listed = [
        schemas.ListedModel(
            name=name,
            default=name == default,
            edition=model.description.edition,
            simulated=model.info.simulated,
            provenance=model.info.provenance,
        )
        for name in catalog.public_names()
        for model in [catalog.public_model(name)]
    ]
    return schemas.ModelsResult(models=listed, warnings=[problem] if problem else [])


def parameters_result(model: Model) -> schemas.ParametersResult:
    diagnostics = model.info.diagnostics
    return schemas.ParametersResult(
        **_about(model),
        parameters={name: schemas.Parameter.model_validate(row) for name, row in model.parameters().items()},
        divergences=diagnostics.divergences if diagnostics else None,
        converged=diagnostics.converged if diagnostics else None,
        sampling_seconds=diagnostics.sampling_seconds if diagnostics else None,
        warnings=[*model.warnings, *(diagnostics.problems if diagnostics else ())],
    )
