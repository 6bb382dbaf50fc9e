"""What counseling will cost, known before any of it is done, and how many draws can be afforded.

Seconds here come from a formula and not from a clock, so a file gets the same numbers on every machine.
"""

from collections.abc import Sequence
from typing import NamedTuple

from mpc_core.cohort.people import Family
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.states import is_mosaic
from mpc_core.pedigree.loops import operations_by_family

AIM_SECONDS, MOST_SECONDS = 2.0, 45.0  # enough for the 2,000 people that the API takes, and inside its deadline
FEWEST_DRAWS = 200
FEWEST_DRAWS_WITH_SEVERAL_CAUSES = 80  # where each draw takes a pass over the loops for each cause

# Measured on one core, and rounded. The first three are paid once, the others at each draw.
_A_FAMILY, _A_PERSON, _PLANNING_AN_OPERATION = 6e-4, 5e-4, 1.7e-7
_AN_OPERATION, _PEELING_A_FAMILY, _PEELING_A_PERSON = 5e-9, 1.7e-6, 1e-7
_A_RISK = 5e-8  # of one kind of event, in one period
_EVER = 2e-3  # for one person in one state, whatever the draws
_EITHER_WAY = 2  # the states that a person's risks are computed in, beyond one for each cause

# Some answers pass over a pedigree many times, to put facts or relatives in order or to give a figure on the side.
DRAWS_FOR_AN_ORDER = 15
_FEWEST_PASSES, _SECONDS_FOR_AN_ORDER, _SECONDS_FOR_A_FIGURE = 5, 2.0, 0.4


class Cost(NamedTuple):
    fixed: float
    per_draw: float

    def seconds(self, draws: int) -> float:
        return self.fixed + self.per_draw * draws

    def draws_within(self, seconds: float, fewest: int, most: int) -> int:
        affordable = int((seconds - self.fixed) / self.per_draw) if self.per_draw else most
        return min(most, max(fewest, affordable))


def _causes(family: Family, model: Model) -> int:
    """How many times each draw is peeled: once for each cause, and once more for the line of a mosaic."""
    is_open = model.scope.classes and all(person.genotype != "carrier" for person in family.people)
    return (len(model.scope.classes) + 1 if is_open else 1) + any(map(is_mosaic, family.people))


def loop_cost(families: Sequence[Family], model: Model) -> Cost:
    """Of one answer's passes over these pedigrees' loops. Raises as soon as they are known to be too many."""
    fixed = per_draw = 0.0
    for family, operations in zip(families, operations_by_family(families), strict=True):
        causes = _causes(family, model)
        plans = causes + bool(model.scope.classes)  # other familial causes take one more, but no draws
        fixed += _PLANNING_AN_OPERATION * operations * plans
        per_draw += _AN_OPERATION * operations * causes * model.scope.pass_cost
    return Cost(fixed, per_draw)


def cost_of(families: Sequence[Family], model: Model, periods: int) -> Cost:
    """Of everyone's risks: in each state that their family leaves open, and then as a carrier and as a non-carrier."""
    fixed, per_draw = loop_cost(families, model)
    rows = len(model.types) * (1 + model.scope.has_ever) + 1
    for family in families:
        people, causes = len(family.people), _causes(family, model)
        living = sum(person.vital != "dead" for person in family.people)
        peeling = _PEELING_A_FAMILY * (people > 1) + _PEELING_A_PERSON * people
        fixed += causes * _A_FAMILY + (causes + _EITHER_WAY) * _A_PERSON * people
        fixed += (causes + _EITHER_WAY) * _EVER * living * model.scope.has_ever
        per_draw += causes * peeling * model.scope.pass_cost
        per_draw += (causes + _EITHER_WAY) * _A_RISK * living * periods * rows
    return Cost(fixed, per_draw)


def _fewest_draws(families: Sequence[Family], model: Model) -> int:
    has_several = any(_causes(family, model) > 2 for family in families)
    return FEWEST_DRAWS_WITH_SEVERAL_CAUSES if has_several else FEWEST_DRAWS


def _within_limits(model: Model, cost: Cost, what: str, advice: str, fewest: int) -> Model:
    draws = cost.draws_within(AIM_SECONDS, fewest, model.scope.family_draws)
    if cost.seconds(draws) > MOST_SECONDS:
        raise MPCError(
            f"{what} would take about {cost.seconds(draws):,.0f} seconds with the model {model.name!r}, and the limit "
            f"is {MOST_SECONDS:g}. {advice}"
        )
    return model if draws == model.scope.family_draws else model.thinned(draws)


def afforded_for_loops(model: Model, family: Family) -> Model:
    """The model itself, unless this family's loops leave time for only some of its draws."""
    cost = loop_cost([family], model)
    advice = "Split it, or leave out distant branches."
    return _within_limits(model, cost, f"The loops in family {family.id}", advice, _fewest_draws([family], model))


def afforded_together(model: Model, families: Sequence[Family], cost: Cost) -> Model:
    """The same for a whole file that someone is waiting on."""
    advice = "Split it, ask for fewer periods, or use `mpc family`."
    return _within_limits(model, cost, "This file", advice, _fewest_draws(families, model))


def fewer_draws_note(model: Model, afforded: Model, because: str) -> list[str]:
    if afforded is model:
        return []
    return [
        f"{because}, so these results use {len(afforded.values):,} of the model's {len(model.values):,} draws. "
        "The medians, and above all the ends of the intervals, are less precise than usual."
    ]


def passes_afforded(family: Family, model: Model, most: int) -> int:
    """How many facts or relatives can be put in order, when each takes a pass."""
    seconds = loop_cost([family], model).seconds(DRAWS_FOR_AN_ORDER)
    return min(most, max(_FEWEST_PASSES, int(_SECONDS_FOR_AN_ORDER / seconds))) if seconds else most


def for_side_figures(model: Model, family: Family) -> Model:
    """The model itself, or as few of its draws as a figure beside the answer can wait for."""
    cost = loop_cost([family], model)
    draws = cost.draws_within(_SECONDS_FOR_A_FIGURE, DRAWS_FOR_AN_ORDER, model.scope.family_draws)
    return model if draws == model.scope.family_draws else model.thinned(draws)
