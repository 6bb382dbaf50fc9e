"""How a pooled model is opened and fitted."""

from typing import Any

import numpy as np
from pydantic import NonNegativeFloat, PositiveFloat

from mpc_core.cohort.people import Cohort
from mpc_core.models.fit_settings import FitChecks
from mpc_core.models.kinds import Kind, lazily
from mpc_core.models.pooled.model import PooledInfo, PooledModel
from mpc_core.models.pooled.specification import FitSettings, Specification, Term
from mpc_core.support.formats import Record


class _Point(Record):
    beta: dict[Term, float]
    gamma: list[NonNegativeFloat]
    phi: PositiveFloat | None = None


def _from_point(content: dict[str, Any], name: str, provenance: str) -> PooledModel:
    point = _Point.model_validate({key: content.pop(key) for key in _Point.model_fields if key in content})
    form = {"terms": tuple(point.beta), "degree": len(point.gamma), "frailty": point.phi is not None}
    spec = Specification.model_validate(content | form)
    values = [*(point.beta[term] for term in spec.terms), *point.gamma, *([point.phi] if point.phi else [])]
    info = PooledInfo(name=name, provenance=provenance, specification=spec)
    return PooledModel(info, np.array([[values]], dtype=float))


def _impossible_values(model: PooledModel) -> str | None:
    negative = (model.chains[..., len(model.spec.terms) :] < 0).any()
    return "a negative gamma or phi" if negative or (model.spec.frailty and not model.chains[..., -1].all()) else None


def _check(cohort: Cohort, settings: FitSettings) -> FitChecks:
    from mpc_core.models.pooled.fit.refusals import check_fit

    return check_fit(cohort, settings.specification)


KIND = Kind(
    model=PooledModel,
    info=PooledInfo,
    impossible_values=_impossible_values,
    from_point=_from_point,
    settings=FitSettings,
    check=_check,
    fit=lazily("mpc_core.models.pooled.fit.whole_fit:fit_pooled"),
    refit=lazily("mpc_core.models.pooled.fit.whole_fit:refit_pooled"),
)
