"""Answers that pass over a pedigree many times. Loops make each pass dear, so these spare or ration them."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from mpc_core.cohort.people import Family, Genotype
from mpc_core.counseling.cost import loop_cost
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.posterior import Posterior
from mpc_core.pedigree.loops import operations_of

if TYPE_CHECKING:
    from mpc_core.counseling.assessment import Assessment

DRAWS_FOR_AN_ORDER = 15
_FEWEST_PASSES, _SECONDS_FOR_AN_ORDER, _SECONDS_FOR_A_FIGURE = 5, 2.0, 0.4


def passes_afforded(family: Family, model: Model, most: int) -> int:
    """How many facts or relatives can be put in order, when each takes a pass."""
    seconds = loop_cost(operations_of([family]), model).seconds(DRAWS_FOR_AN_ORDER)
    return min(most, max(_FEWEST_PASSES, int(_SECONDS_FOR_AN_ORDER / seconds))) if seconds else most


def for_side_figures(model: Model, family: Family) -> Model:
    """The model itself, or as few of its draws as a figure beside the answer can wait for."""
    cost = loop_cost(operations_of([family]), model)
    draws = cost.draws_within(_SECONDS_FOR_A_FIGURE, DRAWS_FOR_AN_ORDER, model.family_draws)
    return model if draws == model.family_draws else model.thinned(draws)


def shares_only_genes(assessment: Assessment) -> bool:
    """Whether relatives add nothing to the risks of someone whose genotype is known. A shared frailty would."""
    return type(assessment.question.posterior) is Posterior


def _family_allows(assessment: Assessment, result: Genotype) -> bool:
    """False where it would take a pass to tell."""
    carrier = assessment.question.posterior.carrier[:, assessment.place]
    if result == "carrier":
        return bool((carrier > 0).all())
    return assessment.model.spec.de_novo_rate > 0 or bool((carrier < 1 - 1e-9).all())


def own_risks_given(assessment: Assessment, result: Genotype) -> Assessment | None:
    """The risks of `assessment.given(result)`. Where relatives add nothing to a known genotype, they are left out."""
    question, posterior = assessment.question, assessment.question.posterior
    if question.alone or not (shares_only_genes(assessment) and _family_allows(assessment, result)):
        return assessment.given(result)
    person = replace(posterior.people[assessment.place], father=None, mother=None, twin=None, genotype=result)
    by_themselves = replace(question, model=posterior.model, family=Family(question.family.id, (person,)), what_if={})
    try:
        return by_themselves.answer(0, assessment.criteria)
    except MPCError:  # the person's own history rules it out
        return None
