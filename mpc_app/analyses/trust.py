"""How far to trust a model, on one screen: a picture of its checks, and three sentences."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import cast

from dash import html

from mpc_app import catalog
from mpc_app.analyses import checks_text, published
from mpc_app.analyses.text_tables import cohort_size
from mpc_app.components.blocks import chart, hint, notice
from mpc_app.components.model_choice import model_warnings
from mpc_app.figures import theme
from mpc_app.figures.theme import COLORS, GREY, INK, Figure, Trace
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.models.loading import PAPERS_MODEL
from mpc_core.validation.outside import check_model
from mpc_core.validation.patient_checks import Check, Group
from mpc_core.validation.results import OUTCOMES, Validation
from mpc_core.validation.tally import tally, widest_misses

ON_FAMILIES = ("external", "validation")
checked = lru_cache(maxsize=16)(check_model)
_ANSWERS: dict[Group, str] = {
    "case_series": "finds {share} to be carriers among patients with {label}",
    "criteria": "finds {share} to be carriers among families that meet the {label}",
    "first_cancer": "puts carriers' risk at {share} ({label})",
    "by_type": "puts carriers' risk at {share} ({label})",
    "second_cancer": "puts carriers' risk of {label} at {share}",
    "noncarriers": "puts non-carriers' risk at {share} ({label})",
}
_PREDICTED = {"first": "a first cancer", "second": "a second cancer", "carrier": "being a carrier"}
_MISSES_NAMED = 2
_FURTHEST = 32  # a ratio beyond this is drawn at the edge
_TICKS = {1 / 16: "1/16", 1 / 4: "1/4", 1: "same", 4: "4×", 16: "16×"}
_ROW_SPREAD = 0.12


def _agreement(model: Model, checks: Sequence[Check]) -> str:
    free, fitted = tally(checks, fitted=False), tally(checks, fitted=True)
    if not free.answered + fitted.answered:
        return "It answers none of the published figures that MPC holds."
    sentence = f"It agrees with {free.agreed} of {free.answered} published figures that it was not fitted to"
    if model.types:
        sentence += " (though the by-type prevalence was chosen after seeing them)"
    if fitted.answered:
        sentence += f", and with {fitted.agreed} of {fitted.answered} that it was fitted to, wholly or in part"
    return f"{sentence}."


def _miss(check: Check) -> str:
    label = check["label"] if check["group"] == "criteria" else check["label"].lower()
    answer = _ANSWERS[check["group"]].format(share=checks_text.percent(check["median"]), label=label)
    reporter = "studies report" if check["theirs_up_to"] else "one study reports" if check["patients"] else None
    return f"{answer}, where {reporter or check['source'] + ' reports'} {checks_text.published_share(check)}"


def _misses(checks: Sequence[Check]) -> str:
    widest = widest_misses(checks)[:_MISSES_NAMED]
    return f"It {'; and it '.join(map(_miss, widest))}." if widest else "It misses no figure that it answers."


def _on_families(model: Model, results: Sequence[Validation]) -> str:
    real = next((result for result in results if not result["simulated"]), None)
    if real is None:
        tested = "has tested it only on simulated families" if results else "has not tested it on whole families"
        by_others = f"; {published.IN_BRIEF}" if model.name == PAPERS_MODEL else ""
        return f"MPC {tested}, so try it on your own before you rely on it{by_others}."
    how = f"{'Cross-validated' if 'folds' in real else 'Scored'} on {cohort_size(real)}"
    aucs = [f"{auc:.2f} for {_PREDICTED[key]}" for key in OUTCOMES if (auc := real[key]["auc"]) is not None]
    if not aucs:
        return f"{how}, it had too few cases to be judged."
    caution = ", but read that result's warnings" * bool(real["warnings"])
    return f"{how}, its AUC was {', '.join(aucs)} (0.5 is a coin toss, and 1 is perfect){caution}."


def trust_sentences(model: Model, checks: Sequence[Check], results: Sequence[Validation]) -> dict[str, str]:
    """By their headings. Of `results`, the first on real families is told."""
    return {
        "Against real patients": _agreement(model, checks),
        "Where it misses most": _misses(checks),
        "On families": _on_families(model, results),
    }


def _marks(placed: Sequence[tuple[Check, float]], agrees: bool, fitted: bool) -> Trace:
    own = [(one, y) for one, y in placed if (one["side"] == "agrees") == agrees and (one["use"] != "check") == fitted]
    ratios = [min(max(check["ratio"] or 0, 1 / _FURTHEST), _FURTHEST) for check, _ in own]
    symbol = ("circle" if agrees else "diamond") + "-open" * fitted
    color = COLORS[0] if agrees else COLORS[1]
    readings = [
        f"{check['label']}<br>Model {checks_text.estimate(check)}<br>Reported {checks_text.published_share(check)}"
        for check, _ in own
    ]
    return theme.line(
        ratios,
        [y for _, y in own],
        ("Agrees" if agrees else "Miss") + ", fitted" * fitted,
        mode="markers",
        marker={"symbol": symbol, "color": color, "size": 10, "line": {"width": 2 if fitted else 0.5}},
        hovertext=readings,
        hoverinfo="text",
    )


def _bands_and_rule(rows: int) -> list[Trace]:
    """Every other row is shaded, so that its marks are seen to belong to its title."""
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "fillcolor": "#f0f4f6", "line": {"width": 0}}
    bands = [band | {"y0": row - 0.65, "y1": row + 0.35} for row in range(0, rows, 2)]
    rule = {"type": "line", "x0": 1, "x1": 1, "yref": "paper", "y0": 0, "y1": 1, "line": {"color": GREY, "width": 1}}
    return [shape | {"layer": "below"} for shape in (*bands, rule)]


def checks_figure(checks: Sequence[Check], simulated: bool) -> Figure:
    """A row for each group of figures, and a mark for each figure: the model's answer over the reported one."""
    placed: list[tuple[Check, float]] = []
    titles = []
    for row, (group, title) in enumerate(checks_text.GROUP_TITLES.items()):
        answered = [check for check in checks if check["group"] == group and check["side"]]
        placed += [(check, row + _ROW_SPREAD * (0, 1, -1)[place % 3]) for place, check in enumerate(answered)]
        if group == "criteria":
            title = "Carriers by testing criteria (simulated)"
        place = {"xref": "paper", "x": 0, "xanchor": "left", "y": row - 0.42, "showarrow": False}
        style = {"font": {"size": 12, "color": INK if answered else GREY}}
        titles.append({"text": title if answered else f"{title}: no answer", **place, **style})
    traces = [_marks(placed, agrees, fitted) for fitted in (False, True) for agrees in (True, False)]
    edge = math.log10(_FURTHEST * 1.2)
    ticks = {"tickvals": list(_TICKS), "ticktext": list(_TICKS.values()), "tickangle": 0, "showgrid": False}
    figure = theme.figure(
        [trace for trace in traces if trace["x"]],
        "The model's figure over the reported one",
        "",
        simulated=simulated,
        xaxis={"type": "log", "range": [-edge, edge], **ticks},
        yaxis={"visible": False, "range": [len(titles) - 0.65, -0.65]},
        shapes=_bands_and_rule(len(titles)),
    )
    labels = [label | {"x": 0.99, "xanchor": "right"} for label in figure["layout"].get("annotations", ())]
    figure["layout"]["annotations"] = [*titles, *labels]
    return figure


def _words_and_picture(model: Model, checks: Sequence[Check], results: Sequence[Validation]) -> html.Div:
    sentences = trust_sentences(model, checks, results)
    words = [html.P([html.Strong(f"{heading}. "), sentence]) for heading, sentence in sentences.items()]
    description = "The model's answer over each published figure. “Real patients” below has the numbers."
    picture = chart(checks_figure(checks, model.info.simulated), description)
    reading = hint("Each mark is a published figure. Left of the line, the model is lower than it.")
    return html.Div([html.Div(words), html.Div([picture, reading])], className="two-columns trust")


def trust_summary(model: Model) -> list[html.Div]:
    """Of a model that counselors can choose, under its warnings."""
    results, problems = [], []
    for key in ON_FAMILIES:
        try:
            if result := catalog.public_analysis(model.name, key):
                results.append(cast(Validation, result))
        except MPCError as error:
            problems.append(notice(str(error), "error"))
    return [*model_warnings(model), *problems, _words_and_picture(model, checked(model)["checks"], results)]
