"""The JSON results that the command line and the HTTP routes share."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from mpc_app import catalog, wording
from mpc_core.model.draws import Estimate
from mpc_core.model.posterior import Model
from mpc_core.model.profile import Profile
from mpc_core.model.risk import carrier_probability_draws, person_risks


def risk_result(model: Model, profile: Profile, years: Sequence[float]) -> dict[str, Any]:
    result: dict[str, Any] = {
        "model": model.name,
        "provenance": model.info.provenance,
        "risks": [risk.to_json() for risk in person_risks(model.draws, profile, years)],
        "warnings": model.warnings,
    }
    if profile.genotype == "unknown":
        result["carrier_probability"] = asdict(Estimate.of(carrier_probability_draws(model.draws, profile)))
        if profile.cancer_ages:
            result["warnings"].append(wording.LOW_CARRIER_CHANCE)
        if profile.carrier_prior is None:
            result["warnings"].append(
                f"No carrier prior was given, so the population's was used ({model.spec.carrier_frequency:.2%}). "
                "For a carrier's parent, sibling or child it is 0.5."
            )
    return result


def models_result() -> dict[str, Any]:
    default = catalog.default_name()
    listed = [
        {"name": name, "default": name == default, "simulated": info.simulated, "provenance": info.provenance}
        for name in catalog.public_names()
        for info in [catalog.public_model(name).info]
    ]
    return {"models": listed, "warnings": [problem] if (problem := catalog.default_problem()) else []}


def parameters_result(model: Model) -> dict[str, Any]:
    diagnostics = model.info.diagnostics
    return {
        "model": model.name,
        "provenance": model.info.provenance,
        "parameters": model.parameters(),
        **{key: getattr(diagnostics, key, None) for key in ("divergences", "converged", "sampling_seconds")},
        "warnings": [*model.warnings, *(diagnostics.problems if diagnostics else ())],
    }
