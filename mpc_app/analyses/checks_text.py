"""The checks against published figures as tables, for the page and the command line alike."""

from collections.abc import Sequence

from mpc_app.analyses.tables import Result, Table
from mpc_core.validation.patient_checks import Check

HOW_TO_READ = (
    "A fitted figure was used to build the model, so agreement with it proves little. A model misses where the figure "
    "lies outside its 95% interval, or a count outside the 95% range that it predicts. A model without types takes "
    "any cancer at a series' ages. A simulated row's interval is its Monte Carlo error alone. The by-type model's "
    "prevalence was chosen after seeing the checks."
)
_GROUPS = {"case_series": "Carriers among", "criteria": "Carriers among", "noncarriers": "Non-carriers"}
_SIDES = {"agrees": "agrees", "lower": "MISS, too low", "higher": "MISS, too high"}


def _share(value: float | None) -> str:
    return "–" if value is None else f"{value:.{2 if value < 0.03 else 1}%}"


def _published(check: Check) -> str:
    count = f"{check['carriers']} of {check['patients']:,}; " if check["patients"] else ""
    up_to = f" to {_share(check['theirs_up_to'])}" if check["theirs_up_to"] else ""
    return f"{_share(check['theirs'])}{up_to} ({count}{check['source']})"


def _answer(check: Check) -> str:
    median, lower, upper, side = check["median"], check["lower"], check["upper"], check["side"]
    if median is None or lower is None or upper is None or side is None:
        return check["reason"] or ""
    return f"{_share(median)} ({_share(lower)} to {_share(upper)}): {_SIDES[side]}; {check['use']}"


def checks_table(models: Sequence[Result]) -> Table:
    rows = [
        [f"{_GROUPS.get(same[0]['group'], 'Carriers')}: {same[0]['label']}", _published(same[0]), *map(_answer, same)]
        for same in zip(*(model["checks"] for model in models), strict=True)
    ]
    names = [model["model"] + " (simulated)" * model["simulated"] for model in models]
    return Table("Published figures beside each model (95% interval)", ["Figure", "Published", *names], rows)


def assumptions_table(model: Result) -> Table:
    found = model["assumptions"]
    rows = [[family["proband"], *map(_share, family["carrier_probability"])] for family in found["families"]]
    return Table(f"{model['model']}: carrier probability by assumption", ["Proband", *found["variants"]], rows)
