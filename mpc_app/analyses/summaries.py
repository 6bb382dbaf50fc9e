"""What the command line prints of each analysis: sentences and tables, in order."""

from collections.abc import Callable, Iterator
from typing import Any

from mpc_app.analyses import checks_text, paper_text, published, validation_text
from mpc_app.analyses.head_to_head import head_to_head_summary
from mpc_app.analyses.landmark_text import landmark_summary
from mpc_app.analyses.real_families_text import real_families_summary
from mpc_app.analyses.text_tables import cohort_size
from mpc_app.presenting.tables import Table
from mpc_core.paper.results import Comparison, Exploration, Sensitivity, Study, most_sensitive
from mpc_core.validation.outside import CheckedModel, OutsideComparison
from mpc_core.validation.results import Validation

Summary = Iterator[str | Table]


def _validation(result: Validation) -> Summary:
    yield (f"Model {result['model']}. " if "model" in result else "") + validation_text.method(result)
    yield from landmark_summary(result["landmark"])
    yield validation_text.auc_table(result)
    yield validation_text.ROLL_BACK
    for outcome, title in validation_text.OUTCOMES.items():
        if result[outcome]["auc"] is None:
            yield f"{title}: {result[outcome]['reason']}"
    yield from validation_text.left_out(result)
    yield validation_text.observed_and_expected(result["carrier"]["calibration"], "Carriers among tested relatives")
    yield validation_text.calibration_table(result)
    yield from head_to_head_summary(result)


def _outside(result: OutsideComparison) -> Summary:
    yield f"Model {result['model']}: the risk of a first cancer."
    for panel in result["panels"]:
        yield validation_text.outside_table(panel)
        yield validation_text.disagreement(panel)
    yield validation_text.outside_sources(result["panels"])
    models: list[CheckedModel] = [result, *result["beside"]]
    yield from (checks_text.checks_table(models, group) for group in checks_text.GROUP_TITLES)
    yield f"{checks_text.FITTED_OR_CHECK} {checks_text.WHAT_IS_A_MISS}"
    yield from (checks_text.assumptions_table(checks_text.model_name(one), one["assumptions"]) for one in models)
    yield checks_text.ASSUMPTIONS


def _explore(result: Exploration) -> Summary:
    yield f"{cohort_size(result)}. Probands are counted in the first table only."
    yield paper_text.count_table(result["counts"])
    yield from (paper_text.survival_table(result, gap) for gap in paper_text.GAPS)
    yield paper_text.log_rank_table(result)
    yield paper_text.tau_table(result)


def _compare(result: Comparison) -> Summary:
    yield paper_text.comparison_verdict(result)
    yield paper_text.comparison_table(result)
    yield paper_text.differences_table(result)


def _sensitivity(result: Sensitivity) -> Summary:
    yield paper_text.largest_difference(result)
    yield paper_text.priors_table(result)
    if most_sensitive(result):
        yield paper_text.differences_table(result)


def _study(result: Study) -> Summary:
    yield paper_text.study_method(result)
    yield paper_text.study_table(result)
    yield published.STUDY


SUMMARIES: dict[str, Callable[[Any], Summary]] = {
    "validation": _validation,
    "outside": _outside,
    "real families": real_families_summary,
    "explore": _explore,
    "compare": _compare,
    "sensitivity": _sensitivity,
    "study": _study,
}
