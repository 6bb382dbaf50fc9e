"""The results in docs/validation.md are the stored ones. A failure prints what the page should say."""

import pytest

from mpc_app import catalog
from mpc_app.analyses import checks_text, landmark_text, paper_text, real_families_text
from mpc_app.analyses.text_tables import auc_text, ratio_text
from mpc_app.analyses.trust import how_it_was_tested
from mpc_core import load_model
from mpc_core.validation.assumptions import vary_assumptions
from mpc_core.validation.outside import COUNSELING_MODELS, check_model
from mpc_core.validation.real_families import found_within, stored_real_families
from mpc_core.validation.results import MEASURES, landmark_groups
from tests.support import ROOT


def stored(key):
    return catalog.public_analysis("published", key)


def markdown(rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def answer(check):
    return f"{checks_text.verdict(check)}: {checks_text.estimate(check)}" if check["side"] else "No answer"


def checks():
    models = [check_model(load_model(name)) for name in COUNSELING_MODELS]
    used, rows = {"fitted": "Yes", "partly fitted": "Related data", "check": "No"}, []
    for group, title in checks_text.GROUP_TITLES.items():
        rows.append([f"**{title}**", "", "", "", ""])
        for own, other in checks_text.rows_of(models, group):
            reported = f"{checks_text.published_share(own)} ({checks_text.published_source(own)})"
            rows.append([own["label"], reported, used[own["use"]], answer(own), answer(other)])
    said = (checks_text.agreement(one["checks"]).replace("The model", f"`{one['model']}`", 1) for one in models)
    return [markdown(rows), *said]


def assumptions():
    tables = (checks_text.assumptions_table(name, vary_assumptions(load_model(name))) for name in COUNSELING_MODELS)
    return [markdown([table.header, ["---"] * len(table.header), *table.rows]) for table in tables]


def real_families():
    result = stored_real_families()
    rows = real_families_text.criteria_table(result).rows
    for curve in result["models"]:
        cuts = real_families_text.cuts_table(result, curve).rows
        rows += [[f"`{curve['model']}`, threshold {cut}", *counts] for cut, *counts in cuts if cut in ("1%", "10%")]
    alarms = result["criteria"][0]["false_alarms"]
    matched = [
        [f"`{curve['model']}`", f"{curve['auc']:.3f}", f"{found_within(curve, alarms) / result['carriers']:.0%}"]
        for curve in result["models"]
    ]
    return [markdown(rows), markdown(matched)]


def cross_validation():
    results = [catalog.public_analysis(name, "validation") for name in COUNSELING_MODELS]
    rows = [
        [f"`{name}`", title, *(landmark_text.score_text(groups[group], measure) for measure in MEASURES)]
        for name, groups in zip(COUNSELING_MODELS, (landmark_groups(one["landmark"]) for one in results), strict=True)
        for group, title in landmark_text.GROUPS.items()
        if group.endswith(("first", "later"))
    ]
    pooled = results[1]
    beside_others = [
        ["First cancer, roll-back AUC", auc_text(pooled["first"])],
        ["Second cancer, roll-back AUC", auc_text(pooled["second"])],
        ["Carrier probability, AUC", auc_text(pooled["carrier"])],
        ["Carriers, observed over expected", ratio_text(pooled["carrier"]["calibration"])],
    ]
    sizes = [how_it_was_tested(one).removeprefix("These curves are ").split(". ")[0] for one in results]
    return [markdown(rows), *(markdown([row]) for row in beside_others), *sizes]


def comparison_and_sensitivity():
    worst = stored("compare")["models"][-1]["behind_best"]
    return [
        f"{paper_text.comparison_verdict(stored('compare'))} The worst of the ten is only {worst:.1f} behind.",
        paper_text.largest_difference(stored("sensitivity")),
    ]


def study():
    rows = paper_text.study_table(stored("study")).rows
    # Without frailty the two corrections are the same, so the page gives one.
    return [markdown([[fit, name, *cells]]) for fit, name, _truth, *cells in rows if fit != "No frailty, affected"]


@pytest.mark.parametrize(
    "passages", [checks, assumptions, real_families, cross_validation, comparison_and_sensitivity, study]
)
def test_the_page_says_what_the_results_do(passages):
    page = " ".join((ROOT / "docs" / "validation.md").read_text(encoding="utf-8").split())
    missing = [passage for passage in passages() if " ".join(passage.split()) not in page]
    assert not missing, "docs/validation.md should say:\n" + "\n".join(missing)
