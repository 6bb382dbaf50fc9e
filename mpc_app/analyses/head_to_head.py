"""Two models scored on the same people, in words and tables, for the page and the command line alike."""

from collections.abc import Iterator, Sequence

from mpc_app.analyses import landmark_text
from mpc_app.analyses.text_tables import GROUPS, NO_NUMBER, auc_text, number, ratio_text
from mpc_app.analyses.validation_text import OUTCOMES
from mpc_app.presenting.tables import TYPE_LABELS, Table
from mpc_core.validation.results import (
    MEASURES,
    Difference,
    GroupRatio,
    Outcome,
    Performance,
    Ratio,
    Validation,
    landmark_groups,
    verdict_on,
)

HOW_TO_READ_RATIOS = (
    "A ratio of 1 means that the model expected as many cancers as were observed. Above 1 its risks are too "
    "low, and below 1 too high. Each model uses its own chances to count untested people as carriers or "
    "non-carriers, so the observed counts differ between the models."
)
_RATIO = "Observed over expected (95% interval)"


def models_of(result: Validation) -> list[Performance]:
    return [result, result["against"]] if "against" in result else [result]


def name_of(model: Performance) -> str:
    return f"“{model.get('model', 'this model')}”"


def _title(title: str, result: Validation) -> str:
    return title + " (simulated families)" * result["simulated"]


def _signed(found: Difference, decimals: int) -> str:
    if found["difference"] is None:
        return NO_NUMBER
    limits = "too few families for an interval"
    if found["lower"] is not None:
        limits = f"{found['lower']:+.{decimals}f} to {found['upper']:+.{decimals}f}"
    return f"{found['difference']:+.{decimals}f} ({limits})"


def introduction(result: Validation) -> str:
    one, other = models_of(result)
    how = "Neither was refitted."
    if "refits" in one:
        how = f"Only {name_of(one)} was refitted, each time without the families that it then predicted."
    if "refits" in other:
        how = "Both were refitted in the same folds, each time without the families that they then predicted."
    return (
        f"{name_of(one)} and {name_of(other)} were scored on the same people. {how} A difference is the first model's "
        "figure minus the second's. Its 95% interval comes from resampling the same families for both."
    )


def landmark_verdict(result: Validation) -> str:
    """By the log score over everyone, as it rewards both the order of the risks and their level."""
    found, (one, other) = result["differences"]["landmark"]["all"]["log_score"], models_of(result)
    if found["lower"] is None:
        return "There are too few families to say which model gives the better five-year risks."
    if (verdict := verdict_on(found)) == "unclear":
        return "By the log score, neither model gives clearly better five-year risks."
    return f"By the log score, {name_of(one if verdict == 'lower' else other)} gives the better five-year risks."


def landmark_table(result: Validation) -> Table:
    models, decimals = models_of(result), landmark_text.DECIMALS
    rows = [
        [
            f"{landmark_text.GROUPS[name]}: {landmark_text.MEASURE_NAMES[key]}",
            *(number(landmark_groups(model["landmark"])[name][key], f".{decimals[key] + 1}f") for model in models),
            _signed(differences[key], decimals[key] + 1),
        ]
        for name, differences in result["differences"]["landmark"].items()
        for key in MEASURES
    ]
    header = ["Score", *map(name_of, models), "Difference (95% interval)"]
    return Table(_title("Head to head: five-year risks at fixed ages", result), header, rows)


def auc_verdict(result: Validation, outcome: Outcome) -> str:
    found, (one, other) = result["differences"][outcome], models_of(result)
    if found["difference"] is None:
        return result[outcome]["reason"]
    if found["lower"] is None:
        return "There are too few families to say which AUC is higher."
    if (verdict := verdict_on(found)) == "unclear":
        return "Neither AUC is clearly higher."
    return f"{name_of(one if verdict == 'higher' else other)} has the higher AUC, by {abs(found['difference']):.3f}."


def _overall(model: Performance, genotype: str) -> GroupRatio:
    return next(row for row in model["calibration"] if (row["genotype"], row["group"]) == (genotype, "all"))


def _reading(ratio: Ratio) -> str:
    if ratio["lower"] is None or ratio["upper"] is None:
        return "cannot be judged on so few families"
    if ratio["lower"] <= 1 <= ratio["upper"]:
        return f"is not clearly off (ratio {ratio['ratio']:.2f})"
    return f"expects too {'few' if ratio['lower'] > 1 else 'many'} (ratio {ratio['ratio']:.2f})"


def ratio_verdicts(result: Validation) -> list[str]:
    models = models_of(result)
    ratios: dict[str, Sequence[Ratio]] = {
        "Cancers in carriers": [_overall(model, "carrier") for model in models],
        "Cancers in non-carriers": [_overall(model, "noncarrier") for model in models],
        "Carriers among tested relatives": [model["carrier"]["calibration"] for model in models],
    }
    return [
        f"{what}: {name_of(models[0])} {_reading(one)}; {name_of(models[1])} {_reading(other)}."
        for what, (one, other) in ratios.items()
    ]


def auc_table(result: Validation) -> Table:
    models = models_of(result)
    rows = [
        [
            OUTCOMES[outcome],
            *(auc_text(model[outcome]) for model in models),
            _signed(result["differences"][outcome], 3),
        ]
        for outcome in OUTCOMES
    ]
    header = ["AUC (95% interval)", *map(name_of, models), "Difference"]
    return Table(_title("Head to head: the roll-back AUCs, and the carrier probability", result), header, rows)


def _counted(ratio: Ratio) -> str:
    counts = f"{ratio['observed']:,.1f} / {ratio['expected']:,.1f}"
    return counts if ratio["ratio"] is None else f"{counts} = {ratio_text(ratio)}"


def ratio_table(result: Validation) -> Table:
    (one, other), differences = models_of(result), result["differences"]
    found = (_counted(model["carrier"]["calibration"]) for model in (one, other))
    rows = [["Carriers among tested relatives", *found, _signed(differences["carriers_found"], 2)]]
    for own, theirs, apart in zip(one["calibration"], other["calibration"], differences["calibration"], strict=True):
        group = GROUPS[own["genotype"]].lower() + ("" if own["group"] == "all" else f", {own['group']}")
        rows.append([f"Cancers in {group}", _counted(own), _counted(theirs), _signed(apart, 2)])
    header = [_RATIO, name_of(one), name_of(other), "Difference"]
    return Table(_title("Head to head: observed against expected", result), header, rows)


def typed_models(result: Validation) -> list[Performance]:
    return [model for model in models_of(result) if model.get("by_type")]


def type_rows(model: Performance, genotype: str) -> dict[str, GroupRatio]:
    """By the type's label."""
    own = (row for row in model["by_type"] if row["genotype"] == genotype)
    return {TYPE_LABELS.get(row["group"], row["group"]): row for row in own}


def type_table(result: Validation, genotype: str) -> Table:
    """For a result with `typed_models`. If there are two, they have the same types."""
    models = typed_models(result)
    columns = [type_rows(model, genotype) for model in models]
    rows = [[label, *(_counted(column[label]) for column in columns)] for label in columns[0]]
    header = [_RATIO, *map(name_of, models)]
    if len(models) == 2:
        header.append("Difference")
        differences = (row for row in result["differences"]["by_type"] if row["genotype"] == genotype)
        rows = [[*row, _signed(apart, 2)] for row, apart in zip(rows, differences, strict=True)]
    return Table(_title(f"{GROUPS[genotype]}: cancers by type", result), header, rows)


def without_types(result: Validation) -> list[str]:
    pooled = (model for model in models_of(result) if not model.get("by_type"))
    return [f"{name_of(model)} counts all cancers alike, so it has no figures by type." for model in pooled]


def head_to_head_summary(result: Validation) -> Iterator[str | Table]:
    """The comparison, if the result has two models; then the cancers by type, if a model has types."""
    if "against" in result:
        yield introduction(result)
        yield landmark_verdict(result)
        yield landmark_table(result)
        yield auc_table(result)
        yield "\n".join(f"{OUTCOMES[outcome]}: {auc_verdict(result, outcome)}" for outcome in OUTCOMES)
        yield ratio_table(result)
        yield "\n".join(ratio_verdicts(result))
        yield HOW_TO_READ_RATIOS
    if typed_models(result):
        yield from (type_table(result, genotype) for genotype in ("carrier", "noncarrier"))
        yield from without_types(result)
