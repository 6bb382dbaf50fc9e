"""How far to trust a model, on one screen: its ROC curves on real families, and in cross-validation."""

from collections.abc import Sequence
from typing import cast

from dash import html

from mpc_app import catalog
from mpc_app.analyses import charts, published, real_families_text
from mpc_app.analyses.card_parts import titled
from mpc_app.analyses.text_tables import cohort_size
from mpc_app.analyses.validation_view import CANCERS, roc_chart
from mpc_app.components.blocks import bullets, card, chart, hint, notice, two_columns
from mpc_app.components.model_choice import model_warnings
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.loading import PAPERS_MODEL
from mpc_core.validation.real_families import RealFamilies, stored_real_families
from mpc_core.validation.results import Outcome, Validation

ON_FAMILIES = ("external", "validation")
_SHORT_NAMES = {"by-type": "By type", "by-type-1": "By type, first edition", PAPERS_MODEL: "Shin 2018"}
_ROLL_BACK_OUTCOMES: dict[str, Outcome] = dict(zip(CANCERS, ("first", "second"), strict=True))
_FLATTERED = (
    "Use this to compare the models and the criteria, and not as the accuracy to expect in a clinic. Every "
    "model looks better on these records than it would there, and the by-type models were partly built from "
    "these carriers' cancers."
)


def _on_real_families(model: Model, result: RealFamilies) -> html.Div:
    own = next((curve for curve in result["models"] if curve["model"] == model.name), None)
    finding = real_families_text.against_chompret(result, own, "this model") if own else "This model was not tested."
    description = f"ROC curves for finding {result['carriers']:,} real carriers. The numbers are under Real families."
    return html.Div(
        [
            html.H2("Real families: finding the carriers"),
            chart(charts.probands_figure(result, _SHORT_NAMES), description),
            html.P(finding),
            notice(_FLATTERED, "warning"),
        ],
        id="validation-real",
    )


def how_it_was_tested(result: Validation) -> str:
    how = f"The model was scored as it stands on {cohort_size(result)}."
    if "folds" in result:
        splits = "one random split" if result["repeats"] == 1 else f"{result['repeats']} random splits"
        how = f"These curves are cross-validated on {cohort_size(result)}, with {result['folds']} folds and {splits}."
    scored = "Each curve tests the five-year risk, which was predicted for each person at ages five years apart."
    if "landmark" not in result:
        scored = "They are the roll-back curves of Shin 2018, as this result was stored by an earlier release."
    return f"{how} {scored} An AUC of 0.5 is a coin toss, and 1 is perfect."


def _caveat(model: Model, result: Validation) -> html.Div | None:
    if not result["simulated"]:
        warnings = "This result has warnings. Read them under “Tests on families” below."
        return notice(warnings, "warning") if result["warnings"] else None
    by_others = f" {published.IN_BRIEF}" if model.name == PAPERS_MODEL else ""
    return notice(
        "These families are simulated, so the curves test the method and say nothing about real patients. MPC has not "
        f"tested this model's cancer risks on real families: try it on your own before you rely on it.{by_others}",
        "warning",
    )


def _cancer_curves(result: Validation, cancer: str) -> html.Div:
    simulated = result["simulated"]
    heading = html.H2(f"{'Simulated' if simulated else 'Real'} families: {cancer.lower()}")
    if "landmark" in result:
        return html.Div([heading, roc_chart(result["landmark"], cancer, simulated)])
    found = result[_ROLL_BACK_OUTCOMES[cancer]]
    if found["auc"] is None:
        return html.Div([heading, notice(found["reason"])])
    figure = charts.curves_figure({"Everyone tested": found}, simulated)
    return html.Div([heading, chart(figure, f"{cancer}: a ROC curve with an AUC of {found['auc']:.2f}.")])


def _on_cancers(model: Model, results: Sequence[Validation]) -> html.Div:
    """A result on real families comes before one on simulated families."""
    if not results:
        untested = "This model has no stored test of its cancer risks. Try it on your own families, below."
        return html.Div([html.H2("A first and a second cancer"), notice(untested)], id="validation-cancers")
    result = min(results, key=lambda result: result["simulated"])
    curves = two_columns([_cancer_curves(result, cancer) for cancer in CANCERS])
    return html.Div([curves, html.P(how_it_was_tested(result)), _caveat(model, result)], id="validation-cancers")


def trust_summary(model: Model) -> list[html.Div]:
    """Of a model that counselors can choose, under its warnings."""
    results, problems = [], []
    for key in ON_FAMILIES:
        try:
            if result := catalog.public_analysis(model.name, key):
                results.append(cast(Validation, result))
        except MPCError as error:
            problems.append(notice(str(error), "error"))
    curves = [_on_real_families(model, stored_real_families()), _on_cancers(model, results)]
    return [*model_warnings(model), *problems, html.Div(curves, className="trust")]


def real_families_view(result: RealFamilies) -> html.Section:
    figure = charts.probands_figure(result, _SHORT_NAMES, up_to=1)
    tables = [real_families_text.cuts_table(result, curve) for curve in result["models"]]
    tables.append(real_families_text.criteria_table(result))
    biases = [html.H3("Why these figures are too good"), bullets(result["biases"])]
    return card(
        "Finding the carriers among real probands",
        html.P(real_families_text.method(result)),
        two_columns([chart(figure, "The whole ROC curves. The numbers follow."), html.Div(biases)]),
        two_columns([titled(table) for table in tables]),
        hint(f"Sources: {' '.join(result['sources'])}"),
    )
