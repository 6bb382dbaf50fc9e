"""A model on one screen, and everything by which it is judged. It names no person."""

from typing import Any

from dash import dcc, html

from mpc_app.components.blocks import bullets, card, chart, disclosure, hint, notice, table, two_columns
from mpc_app.components.model_choice import model_warnings
from mpc_app.components.model_curves import baseline_card, by_type_card, penetrance_card
from mpc_app.figures.diagnostics import chains_figure, overlay_figure, varying_parameters
from mpc_app.presenting import wording
from mpc_app.urls import url
from mpc_core.cohort.people import Family
from mpc_core.estimates import Curve
from mpc_core.models.causes import Cause
from mpc_core.models.info import ASCERTAINMENTS, ModelInfo
from mpc_core.models.interface import Model
from mpc_core.sampling.summary import SAMPLERS, Diagnostics

_AGE = 40
_MAIN_LIMITS = 3
_COUNTED = {"carriers": "tested carriers", "noncarriers": "tested non-carriers"}
_CAUSES = {
    "typical": "Typical variants have",
    "reduced": "Reduced variants have",
    "r337h": "Outside southern Brazil, p.Arg337His has",
    "undetected": "Variants that the test misses have",
}
_PIXELS_PER_PARAMETER = 105
_RECONSTRUCTED = (
    "The patients and the posterior draws of Shin 2018 are not public. The counts, convergence and traces on this page "
    "belong to the simulated families from which we reconstructed the intervals."
)


def _how_sure(model: Model, women: Curve) -> str:
    diagnostics = model.info.diagnostics
    if diagnostics is None or not diagnostics.converged:
        return "Its intervals cannot be trusted, as it has no record of a fit that converged."
    if terms := model.description.uninformed_terms:
        return f"Its data barely inform {', '.join(terms)}, so some of its risks are close to a guess."
    at = int(abs(women.ages - _AGE).argmin())
    risk = wording.percent_with_range(women.at(at))
    return (
        f"A woman who carries a {'typical ' * bool(model.scope.classes)}variant has a chance of {risk} of a first "
        f"cancer by age {women.ages[at]:g}. The range is a 95% interval, and it holds only if the model is right."
    )


def model_summary(model: Model) -> list[Any]:
    women, men = (model.penetrance(sex, "carrier") for sex in ("female", "male"))
    figure = overlay_figure([{"Women": women}, {"Men": men}], "Carriers with a first cancer", model.info.simulated)
    sentences = {
        "Which model it is": f"{model.description.edition}.",
        "What it rests on": model.info.provenance,
        "How sure it is": _how_sure(model, women),
    }
    words: list[Any] = [html.P([html.Strong(f"{label}. "), sentence]) for label, sentence in sentences.items()]
    words += [html.Strong("Its main limits."), bullets(model.limits[:_MAIN_LIMITS])]
    checks = html.P(dcc.Link("See how it compares with real patients", href=url("/validation")))
    picture = chart(figure, "Carriers' risk of a first cancer by age, with 95% bands. The details have the numbers.")
    return [*model_warnings(model), two_columns([html.Div([*words, checks]), picture])]


def _counts_label(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {_COUNTED.get(what, what.replace('_', ' '))}" for what, count in counts.items())


def _rests_on_simulation(model: Model) -> bool:
    """`published` is for counseling, yet its cohort, sampling and diagnostics are those of simulated families."""
    return model.info.simulated or model.info.reconstructed


def convergence_in_words(diagnostics: Diagnostics) -> str:
    rhats = [mixing.rhat for mixing in diagnostics.mixing.values() if mixing.rhat]
    sizes = [size for mixing in diagnostics.mixing.values() for size in (mixing.ess, mixing.ess_tail) if size]
    return (
        f"The largest R-hat was {max(rhats, default=1):.3f}, the smallest effective sample size was "
        f"{min(sizes, default=0):,.0f}, and {diagnostics.divergences:,} of the steps diverged."
    )


def _verdict(model: Model) -> html.Div:
    diagnostics = model.info.diagnostics
    if diagnostics is None:
        return notice("This model has no record of sampling, so its convergence cannot be judged.", "warning")
    if not diagnostics.converged:
        advice = "If a parameter's trace wanders far off, a group has too few cancers: leave that term out."
        problems = bullets(diagnostics.problems, className="mb-1")
        return notice([html.Strong("Not converged."), problems, advice], "error")
    evidence = (
        f"{convergence_in_words(diagnostics)} This shows that the sampler worked, and not that the model suits the "
        "families."
    )
    if terms := model.description.uninformed_terms:
        verdict = f"The sampler converged, but the data barely inform {', '.join(terms)}. "
        return notice(
            [html.Strong(verdict), "Add families, or leave out what they cannot inform. ", evidence], "warning"
        )
    return notice([html.Strong("Converged. "), evidence], "success")


def _genetics(cause: Cause) -> str:
    frequency, de_novo_rate = cause.genetics
    return f"{_CAUSES[cause.name]} an allele frequency of {frequency:.3g} and a de novo rate of {de_novo_rate:.3g}."


def _facts(model: Model) -> html.Dl:
    info, spec = model.info, model.spec
    chains, draws, _ = model.chains.shape
    facts = {
        "Simulated cohort" if _rests_on_simulation(model) else "Cohort": info.cohort
        and _counts_label(info.cohort.counts),
        "Cohort's SHA-256": info.cohort and html.Code(info.cohort.sha256),
        "Edition": model.description.edition,
        **model.description.facts,
        "How families were found": info.cohort and ASCERTAINMENTS[spec.ascertainment],
        "Cancers counted": f"Up to {spec.max_cancers} a person" if spec.max_cancers else "All",
        "Genetics": " ".join(map(_genetics, model.causes(Family("", ())).tp53)),
        "Sampling": info.sampling
        and f"{SAMPLERS[info.sampling.sampler]}, {chains} × {draws:,} draws, seed {info.sampling.seed}",
        "Software": f"MPC {info.software_version}",
    }
    pairs = [(html.Dt(label), html.Dd(value)) for label, value in facts.items() if value]
    return html.Dl([part for pair in pairs for part in pair], className="model-facts")


def _parameters(model: Model) -> html.Section:
    def shown(value: float | None, pattern: str = "#.3g") -> str:
        return "–" if value is None else format(value, pattern).rstrip(".")

    meanings = model.description.main_parameters
    rows = [
        [
            name,
            meanings.get(name, ""),
            shown(row["median"]),
            shown(row["sd"]),
            f"{shown(row['lower'])} to {shown(row['upper'])}",
            shown(row["rhat"], ".3f"),
            shown(row["ess"], ",.0f"),
        ]
        for name, row in model.parameters().items()
    ]
    header = ["Parameter", "Meaning", "Median", "SD", "95% interval", "R-hat", "Bulk ESS"]
    main, others = ([row for row in rows if (row[0] in meanings) == is_main] for is_main in (True, False))
    tables: list[Any] = [table(header, main, "Posterior summary of each parameter")]
    if others:
        tables.append(disclosure(f"The other {len(others)} parameters", table(header, others, "The other parameters")))
    return card("Parameters", html.Div(tables, className="text-nowrap"))


def _criteria(info: ModelInfo) -> html.Section:
    title, criteria = "Fit to the cohort", info.criteria
    if criteria is None:
        return card(title, hint("No information criteria are stored with this model."))
    rows = [
        ["DIC (lower is better)", f"{criteria.dic:,.1f}", f"{criteria.dic_parameters:.1f}"],
        [
            "PSIS-LOO log predictive density (higher is better)",
            f"{criteria.elpd_loo:,.1f} (SE\u00a0{criteria.elpd_loo_se:.1f})",
            f"{criteria.loo_parameters:.1f}",
        ],
    ]
    return card(
        title,
        table(["Criterion", "Value", "Effective parameters"], rows, "Information criteria"),
        *(notice(doubt, "warning") for doubt in criteria.doubts),
        hint(
            "PSIS-LOO leaves out one family at a time. Compare either figure only between fits to the same cohort "
            "that use the same correction for how families were found, and count the same ages and cancers."
        ),
    )


def _chains(model: Model) -> html.Section | None:
    if not (names := varying_parameters(model)):
        return None
    description = "Each chain's trace and density for each parameter. The parameter table has the numbers."
    height: dict[str, Any] = {"--height": f"{70 + _PIXELS_PER_PARAMETER * len(names)}px"}
    return card(
        "Traces and densities",
        hint("Chains that have converged look like one even band on the left, and lie on each other on the right."),
        html.Div(
            chart(chains_figure(model, _rests_on_simulation(model)), description),
            className="model-chains",
            style=height,
        ),
    )


def model_details(model: Model, beside: Model | None = None) -> list[Any]:
    """The cards that describe `model`, with the penetrance curves of `beside` over its own."""
    provenance = html.P(model.info.provenance, className="text-break")
    reconstructed = notice(_RECONSTRUCTED) if _rests_on_simulation(model) and not model.info.simulated else None
    about = [provenance, *model_warnings(model), reconstructed, _verdict(model), _facts(model)]
    return [
        card(f"About “{model.name}”", *about),
        card("Limits", bullets(model.limits, className="mb-0")),
        by_type_card(model) if model.types else None,
        penetrance_card(model, beside),
        _parameters(model),
        two_columns([baseline_card(model), _criteria(model.info)]),
        _chains(model),
    ]
