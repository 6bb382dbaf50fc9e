"""The views of exploration, model comparison, prior sensitivity and the simulation study."""

from dash import html

from mpc_app.analyses import charts, published
from mpc_app.analyses import paper_text as text
from mpc_app.analyses.card_parts import cautions, titled
from mpc_app.analyses.text_tables import cohort_size
from mpc_app.components.blocks import card, chart, chart_with_numbers, hint, plain_table, two_columns
from mpc_core.paper.results import Comparison, Exploration, Sensitivity, Study, most_sensitive


def explore_view(result: Exploration) -> list[html.Section]:
    pictures = [
        chart_with_numbers(title, charts.survival_figure(curves, result["simulated"]), text.survival_table(result, gap))
        for gap, title in text.GAPS.items()
        if (curves := [curve for curve in result["curves"] if curve["gap"] == gap])
    ]
    counts = [titled(text.count_table(result["counts"])), titled(published.COHORT)]
    tau = html.Div([titled(text.tau_table(result)), hint(published.TAU)])
    return [
        card("Exploration: counts", *cautions(result), html.P(f"{cohort_size(result)}."), two_columns(counts)),
        card(
            "Exploration: gap times",
            hint(
                "These are Kaplan-Meier curves with 95% bands, without the probands. As in Shin 2018, the bands and "
                "tests treat people as independent, although they are related and a survivor is in both curves."
            ),
            two_columns([*pictures, titled(text.log_rank_table(result)), tau]),
        ),
    ]


def _overlays(result: Comparison | Sensitivity, title: str) -> html.Section:
    names = result["panels"][0].get("names") or [row["name"] for row in result["models"]]
    pictures = [
        chart_with_numbers(
            text.curve_title(panel),
            charts.overlay_figure(panel, names, result["simulated"]),
            text.curves_table(panel, names),
        )
        for panel in result["panels"]
    ]
    return card(
        title,
        hint(f"Each curve is a median. They are drawn over the 95% band of “{names[0]}”."),
        html.Div(two_columns(pictures), className="overlays"),
        titled(text.differences_table(result)),
    )


def comparison_view(result: Comparison) -> list[html.Section]:
    ranking = card(
        "Model comparison",
        *cautions(result),
        html.P(f"The models were fitted to {cohort_size(result)}. {text.comparison_verdict(result)}"),
        plain_table(text.comparison_table(result)),
        hint(
            "A lower DIC and a higher PSIS-LOO are better. PSIS-LOO leaves out one family at a time, and is only "
            f"approximate for families with a high Pareto k. {published.DIC}"
        ),
    )
    return [ranking, _overlays(result, "Penetrance under each model")]


def sensitivity_view(result: Sensitivity) -> list[html.Section]:
    summary = card(
        "Prior sensitivity",
        *cautions(result),
        html.P(f"The model was fitted to {cohort_size(result)}. {text.largest_difference(result)}"),
        plain_table(text.priors_table(result)),
        hint("Beta stands for the coefficients, and gamma for the weights of the baseline."),
    )
    return [summary, *([_overlays(result, "Penetrance under each prior")] if most_sensitive(result) else [])]


def study_view(result: Study) -> list[html.Section]:
    pictures = [
        html.Div([html.H3(title), chart(charts.study_figure(result, name), f"{title}. The table has the numbers.")])
        for name, title in text.PARAMETERS.items()
        if any(name in variant["parameters"] for variant in result["variants"])
    ]
    corrections = (
        "“Affected” and “paper” are two corrections for how families were found. They differ only with frailty: "
        "“paper”, which Shin 2018 used, leaves out that a family with a high frailty is more likely to be found."
    )
    return [
        card(
            "Simulation study",
            *cautions(result),
            html.P(text.study_method(result)),
            hint(f"{corrections} The dashed lines mark the truth."),
            two_columns(pictures),
            titled(text.study_table(result)),
            titled(published.STUDY),
        )
    ]
