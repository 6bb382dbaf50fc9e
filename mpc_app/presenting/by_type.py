"""Which cancer comes next: the types ranked, beside those under other test results, with the rare ones as a group."""

from collections.abc import Callable
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.marks import RARER
from mpc_app.presenting.tables import TYPE_LABELS, Table, beside, risk_within
from mpc_core.counseling.assessment import Assessment
from mpc_core.estimates import Estimate
from mpc_core.models.risks import Risk

COMES_FIRST = (
    "Each figure is the chance that the next cancer is of that type, so the types add up to any cancer, but for "
    "rounding. The chance of ever having a type is higher, as it may follow another."
)
_MOST_ROWS = 5
_LEAST_SHARE = 0.04


class TypeRow(NamedTuple):
    """`key` is that of the row's mark, if it has one. There is an estimate for each column."""

    key: str | None
    label: str
    estimates: list[Estimate]

    @property
    def cells(self) -> list[str]:
        return [self.label, *map(wording.percent_with_range, self.estimates)]


class RankedTypes(NamedTuple):
    """`rarer` is the sum of the `folded` types."""

    years: float
    title: str
    columns: list[str]
    common: list[TypeRow]
    rarer: TypeRow | None
    folded: list[TypeRow]
    any_cancer: TypeRow
    death: TypeRow | None

    def table(self, unfolded: bool = False) -> Table:
        rows = [*self.common, *(self.folded if unfolded else [self.rarer]), self.any_cancer, self.death]
        return Table(self.title, ["Comes first", *self.columns], [row.cells for row in rows if row])


def likeliest_first(risk: Risk) -> list[str]:
    """The types that this person can have."""
    possible = [name for name, estimate in risk.by_type.items() if estimate.upper > 0]
    return sorted(possible, key=lambda name: -risk.by_type[name].median)


def common_types(risk: Risk) -> list[str]:
    """The few types that make up most of a risk. A single rare type is not worth a group."""
    ranked, least = likeliest_first(risk), _LEAST_SHARE * (risk.median or 0)
    common = [name for name in ranked[:_MOST_ROWS] if risk.by_type[name].median >= least]
    return ranked if len(ranked) - len(common) == 1 else common


def rarer_label(count: int) -> str:
    return f"{count} rarer types"


def ranked_types(assessment: Assessment, years: float | None = None) -> RankedTypes | None:
    """Over `years`, or the shortest period. None where there is no risk, or the model counts all cancers alike."""
    if not assessment.periods or not assessment.model.types:
        return None
    people = beside(assessment)
    risks = [risk_within(one, years or assessment.periods[0].years) for one in people.values()]
    own = risks[0]

    def row(key: str | None, label: str, pick: Callable[[Risk], Estimate | None]) -> TypeRow:
        return TypeRow(key, label, [estimate for risk in risks if (estimate := pick(risk))])

    def type_row(name: str) -> TypeRow:
        return row(name, TYPE_LABELS.get(name, name), lambda risk: risk.by_type[name])

    common = common_types(own)
    rare = [name for name in likeliest_first(own) if name not in common]
    rarer = None
    if rare:
        rarer = TypeRow(RARER, rarer_label(len(rare)), [one.risk_of(rare, own.years) for one in people.values()])
    end_age = (assessment.age or 0) + own.years
    return RankedTypes(
        years=own.years,
        title=f"Which cancer comes next, within {wording.period(own.years)} (by age {end_age:g})",
        columns=list(people),
        common=[type_row(name) for name in common],
        rarer=rarer,
        folded=[type_row(name) for name in rare],
        any_cancer=row(None, "Any cancer", lambda risk: risk.estimate),
        death=row(None, "Death from another cause", lambda risk: risk.death) if own.death else None,
    )
