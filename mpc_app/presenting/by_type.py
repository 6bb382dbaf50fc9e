"""A person's risk by cancer type, as bars: which comes first within ten years, and which ever comes after that."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.headline import as_condition, risk_within, shown
from mpc_app.presenting.marks import RARER
from mpc_app.presenting.tables import LONGEST_FOR_COMES_FIRST, TYPE_LABELS, Table
from mpc_core.counseling.assessment import Assessment
from mpc_core.estimates import Estimate
from mpc_core.models.risks import Risk

COMES_FIRST = (
    "Each figure is the chance of developing that type of cancer in this period, before any other type. The figures "
    "are adjusted slightly so that they add up to the chance of any cancer."
)
EVER = (
    "Each figure is the chance of having that type at least once, for someone who survives any other cancer, so it is "
    "an upper limit. One person can have several types, so the figures do not add up."
)
_TENTHS_BELOW = 0.095


class TypeBar(NamedTuple):
    """`figure` and `interval` are as shown. `key` is that of the type's mark, and None for any cancer.

    `noncarrier` and `typical` are the same risk for a non-carrier and with a typical variant, where they are compared.
    `compared` has those that there are as shown, the typical variant's first.
    """

    key: str | None
    label: str
    estimate: Estimate
    figure: str
    interval: str
    noncarrier: float | None
    typical: float | None
    compared: tuple[str, ...]

    @property
    def with_interval(self) -> str:
        return f"{self.figure} ({self.interval})" if self.interval else self.figure


class TypeBars(NamedTuple):
    """`whose` is the label of the first of `shown`, whose risks these are."""

    years: float
    is_ever: bool
    whose: str
    title: str
    note: str
    rows: list[TypeBar]
    total: TypeBar


def _likeliest_first(by_type: Mapping[str, Estimate]) -> list[str]:
    """The types that the person can have. The other cancers come last, so that they join any remainder."""
    possible = [name for name, estimate in by_type.items() if estimate.upper > 0]
    return sorted(possible, key=lambda name: (name == "other", -by_type[name].median))


def apportioned(parts: Sequence[float], whole: int) -> list[int]:
    """Whole numbers in proportion to `parts` that add up to `whole`. The largest remainders are rounded up."""
    exact = [whole * part / (sum(parts) or 1) for part in parts]
    counts = [int(share) for share in exact]
    by_remainder = sorted(range(len(parts)), key=lambda place: counts[place] - exact[place])
    for place in by_remainder[: whole - sum(counts)]:
        counts[place] += 1
    return counts


class _Cell(NamedTuple):
    estimate: Estimate
    figure: str
    interval: str


def _as_it_is(estimate: Estimate) -> _Cell:
    lower, upper = wording.percent(estimate.lower), wording.percent(estimate.upper)
    return _Cell(estimate, wording.percent(estimate.median), "" if lower == upper else f"{lower} to {upper}")


def _adding_up(risk: Risk, groups: Sequence[Sequence[str]], estimates: Sequence[Estimate]) -> list[_Cell]:
    """Each group and then the total, all to one precision.

    The medians of parts fall short of the median of their sum, so the total is shared out in proportion to them.
    """
    total = estimates[-1]
    step, decimals = (0.1, 1) if total.median < _TENTHS_BELOW else (1, 0)

    def steps(probability: float) -> int:
        return min(round(100 * probability / step), round(99 / step))

    def written(count: int) -> str:
        return f"{count * step:.{decimals}f}%" if count else f"<{step:g}%"

    def with_interval(count: int, estimate: Estimate) -> _Cell:
        lower, upper = steps(estimate.lower), steps(estimate.upper)
        interval = f"{written(min(lower, count))} to {written(max(upper, count))}"
        has_width = lower < upper and (count > 0 or upper > 1)
        return _Cell(estimate, written(count), interval if has_width else "")

    names = [name for group in groups for name in group]
    shares = apportioned([risk.by_type[name].median for name in names], steps(total.median))
    counts = [sum(shares[names.index(name)] for name in group) for group in groups]
    parts = [with_interval(count, estimate) for count, estimate in zip(counts, estimates, strict=False)]
    return [*parts, _as_it_is(total) if total.upper > 0.99 else with_interval(sum(counts), total)]


def _column(person: Assessment, groups: Sequence[Sequence[str]], years: float, is_ever: bool) -> list[_Cell]:
    """A cell for each group of types, and then one for any cancer."""
    risk = risk_within(person, years)
    by_name, of_group = (risk.ever, person.ever_of) if is_ever else (risk.by_type, person.risk_of)
    assert risk.estimate
    estimates = [by_name[group[0]] if len(group) == 1 else of_group(group, years) for group in groups]
    estimates.append(risk.estimate)
    return [_as_it_is(one) for one in estimates] if is_ever else _adding_up(risk, groups, estimates)


def _title(assessment: Assessment, whose: str, years: float, is_ever: bool) -> str:
    span = wording.span(assessment.age or 0, years)
    title = f"The chance of ever having each cancer {span}" if is_ever else f"Which cancer comes first {span}"
    return title + as_condition(whose)


def type_bars(assessment: Assessment, years: float | None = None, most: int | None = None) -> TypeBars | None:
    """Over `years`, or the shortest period. Types after the `most` likeliest share one bar.

    None where there is no risk, or where the model counts all cancers alike.
    """
    people = shown(assessment)
    if not people or not assessment.model.types:
        return None
    whose, own = next(iter(people.items()))
    risk = risk_within(own, years)
    is_ever = risk.years > LONGEST_FOR_COMES_FIRST
    ranked = _likeliest_first(risk.ever if is_ever else risk.by_type)
    named = ranked if most is None or len(ranked) <= most + 1 else ranked[:most]
    groups = [[name] for name in named] + ([ranked[len(named) :]] if named != ranked else [])

    names: list[tuple[str | None, str]] = [(name, TYPE_LABELS.get(name, name)) for name in named]
    names += [(RARER, "All other cancers")] * (named != ranked) + [(None, "Any cancer")]
    column, typical, noncarrier = (
        _column(one, groups, risk.years, is_ever) if one else [] for one in (own, own.as_typical, assessment.if_not)
    )
    *rows, total = (
        TypeBar(
            key=key,
            label=label,
            estimate=column[place].estimate,
            figure=column[place].figure,
            interval=column[place].interval,
            noncarrier=noncarrier[place].estimate.median if noncarrier else None,
            typical=typical[place].estimate.median if typical else None,
            compared=tuple(other[place].figure for other in (typical, noncarrier) if other),
        )
        for place, (key, label) in enumerate(names)
    )
    title = _title(assessment, whose, risk.years, is_ever)
    return TypeBars(risk.years, is_ever, whose, title, EVER if is_ever else COMES_FIRST, rows, total)


def types_by_period(assessment: Assessment) -> tuple[Table, list[str]] | None:
    """The figures of `type_bars` with a column for each period, and the notes on them. None where it has none."""
    people = shown(assessment)
    periods = next(iter(people.values())).periods if people else []
    columns = [bars for risk in periods if (bars := type_bars(assessment, risk.years))]
    if not columns:
        return None
    titles = [f"{wording.period(bars.years)}, {'ever' if bars.is_ever else 'comes first'}" for bars in columns]
    figures = [{bar.label: bar.with_interval for bar in [*bars.rows, bars.total]} for bars in columns]
    # A type can be impossible in a short period and possible in a longer one.
    labels = dict.fromkeys(bar.label for bars in columns for bar in bars.rows)
    rows = [[label, *(column.get(label, "–") for column in figures)] for label in [*labels, columns[0].total.label]]
    if deaths := [wording.percent_with_range(risk.death) for risk in periods if risk.death]:
        rows.append(["Death from another cause, before any cancer", *deaths])
    notes = dict.fromkeys(f"{'Ever' if bars.is_ever else 'Comes first'}: {bars.note}" for bars in columns)
    return Table(f"Risks by cancer type{as_condition(columns[0].whose)}", ["Type", *titles], rows), list(notes)
