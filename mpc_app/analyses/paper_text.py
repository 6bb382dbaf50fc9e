"""Exploration, comparison, sensitivity and the simulation study as tables, for the page and the command line alike."""

from collections.abc import Sequence

from mpc_app.analyses.text_tables import GROUPS, NO_NUMBER, number, share
from mpc_app.analyses.validation_text import panel_title
from mpc_app.presenting.tables import Table
from mpc_core.paper.results import (
    TEST_RESULTS,
    Comparison,
    Exploration,
    FitHealth,
    Overlay,
    Overlays,
    PeopleCount,
    Recovery,
    Sensitivity,
    Study,
    Survival,
    Variant,
    best_by_dic,
    close_to_best,
    most_sensitive,
    people_with,
    ranked_fits,
)

GAPS = {"first": "Birth to the first cancer", "second": "First to second cancer"}
PARAMETERS = {
    "G": "G, the carrier's log rate ratio",
    "D": "D, the log rate ratio after a cancer",
    "baseline": "Baseline rate",
    "phi": "Phi, the frailty's precision",
}


def count_table(counts: Sequence[PeopleCount]) -> Table:
    people = {
        f"{row['cancers']}, {row['sex'].replace('unknown', 'sex unknown')}": people_with([row], 0) for row in counts
    }
    for fewest_cancers, label in enumerate(("Everyone", "With a cancer", "With two or more")):
        people[label] = people_with(counts, fewest_cancers)
    rows = [[label, *(f"{count:,}" for count in by_result)] for label, by_result in people.items()]
    return Table("People by number of primary cancers", ["Cancers", *(GROUPS[key] for key in TEST_RESULTS)], rows)


def survival_table(result: Exploration, gap: str) -> Table:
    curves = [curve for curve in result["curves"] if curve["gap"] == gap]
    years: list[float] = max((curve["years"] for curve in curves), key=len, default=[])
    step = 10 if len(years) > 45 else 5 if len(years) > 12 else 1

    def free(curve: Survival, place: int) -> str:
        if place >= len(curve["free"]):
            return NO_NUMBER
        return f"{share(curve['free'][place])} ({share(curve['lower'][place])} to {share(curve['upper'][place])})"

    rows = [
        ["People", *(f"{curve['people']:,}" for curve in curves)],
        ["Cancers", *(f"{curve['cancers']:,}" for curve in curves)],
    ]
    rows += [[f"{years[at]:g}", *(free(curve, at) for curve in curves)] for at in range(step, len(years), step)]
    title = f"{GAPS[gap]}: the share without that cancer (95% band)"
    return Table(title, ["Years", *(GROUPS[curve["group"]] for curve in curves)], rows)


def log_rank_table(result: Exploration) -> Table:
    rows = []
    for test in result["log_rank"]:
        (group, gap), (other, other_gap) = test["between"]
        against = f"{other_gap} gap" if group == other else GROUPS[other].lower()
        p = "<0.0001" if test["p"] is not None and test["p"] < 1e-4 else number(test["p"], ".2g")
        rows.append([f"{GROUPS[group]}, {gap} gap, against {against}", number(test["chi_square"], ",.1f"), p])
    return Table("Log-rank tests", ["Comparison", "Chi-square", "p"], rows)


def tau_table(result: Exploration) -> Table:
    rows = [
        [
            GROUPS[row["group"]],
            f"{row['first_cancers']:,}",
            f"{row['second_cancers']:,}",
            row.get("reason") or number(row["tau"], ".3f"),
            number(row["error"], ".3f"),
        ]
        for row in result["tau"]
    ]
    header = ["Group", "First cancers", "Second cancers", "Tau", "Jackknife error"]
    return Table("Kendall's tau between the two gaps, weighted for censoring", header, rows)


def _yes_or_no(is_so: bool) -> str:
    return "yes" if is_so else "no"


def comparison_table(result: Comparison) -> Table:
    rows = [
        [
            fit.name,
            ", ".join(fit.terms),
            f"{fit.dic:,.1f}",
            f"{fit.elpd_loo:,.1f}",
            f"{fit.behind_best:.1f} ({fit.behind_best_se:.1f})",
            str(fit.loo_unreliable),
            _yes_or_no(fit.converged),
        ]
        for fit in ranked_fits(result)
    ]
    header = ["Model", "Terms", "DIC", "PSIS-LOO", "Behind the best (SE)", "Families with high k", "Converged"]
    return Table("Models, best first by PSIS-LOO", header, rows)


def comparison_verdict(result: Comparison) -> str:
    close = [fit.name for fit in close_to_best(result)]
    return (
        f"{result['models'][0]['name']} is best by PSIS-LOO, and {best_by_dic(result).name} by DIC. "
        f"The models within two standard errors of the best by PSIS-LOO are: {', '.join(close) or 'none'}."
    )


def priors_table(result: Sensitivity) -> Table:
    rows = [
        [fit.name, f"{fit.smallest_ess:,.0f}", f"{fit.divergences:,}", _yes_or_no(fit.converged)]
        for fit in map(FitHealth.model_validate, result["models"])
    ]
    return Table("The priors", ["Prior", "Smallest ESS", "Divergences", "Converged"], rows)


def curve_title(panel: Overlay) -> str:
    start = panel["first_cancer_age"]
    return f"{panel_title(panel)}: " + (
        "first cancer" if start is None else f"second cancer after a first at {start:g}"
    )


def differences_table(result: Overlays) -> Table:
    rows = [
        [
            curve_title(panel),
            f"{100 * panel['largest_difference']:.2f}",
            f"{panel['at_age']:g}",
            f"{100 * panel['band_width']:.1f}",
        ]
        for panel in result["panels"]
    ]
    header = ["Curve", "Largest difference", "At age", "Width of the 95% band there"]
    return Table("Differences between the median curves, in percentage points", header, rows)


def largest_difference(result: Sensitivity) -> str:
    panel = most_sensitive(result)
    if panel is None:
        return "Fewer than two of the fits converged, so this run says nothing about the priors. Take more draws."
    return (
        f"The largest difference between any two median curves is {100 * panel['largest_difference']:.1f} percentage "
        f"points ({curve_title(panel).lower()}, by age {panel['at_age']:g}). "
        f"The 95% band there is {100 * panel['band_width']:.1f} points wide."
    )


def curves_table(panel: Overlay, names: Sequence[str]) -> Table:
    ages = panel["ages"]
    places = [at for at, age in enumerate(ages) if at and (age % 10 == 0 or age == ages[-1])]
    rows = [[name, *(share(risks[at]) for at in places)] for name, risks in zip(names, panel["medians"], strict=True)]
    return Table(curve_title(panel), ["By age", *(f"{ages[at]:g}" for at in places)], rows)


def variant_name(variant: Variant) -> str:
    correction = "no correction" if variant["ascertainment"] == "none" else variant["ascertainment"]
    return f"{'Frailty' if variant['frailty'] else 'No frailty'}, {correction}"


def study_method(result: Study) -> str:
    return (
        f"{result['repetitions']} cohorts of {result['families']} families were simulated as in section 6 of Shin "
        f"2018. Each was fitted in every way below, with {result['draws']:,} draws. The estimate is the posterior "
        "median."
    )


def _recovery_cells(parameter: str, found: Recovery) -> list[str]:
    digits = ".5f" if parameter == "baseline" else ".2f"
    return [
        f"{found['truth']:g}",
        f"{found['median']:{digits}}",
        f"{found['bias']:+{digits}}",
        f"{found['rmse']:{digits}}",
    ]


def study_table(result: Study) -> Table:
    rows = [
        [variant_name(variant), name, *_recovery_cells(name, found), f"{found['covered']} of {result['repetitions']}"]
        for variant in result["variants"]
        for name, found in variant["parameters"].items()
    ]
    header = ["Fit", "Parameter", "Truth", "Median estimate", "Bias", "RMSE", "95% interval covers"]
    return Table("Recovery of the true parameters", header, rows)
