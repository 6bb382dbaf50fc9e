"""Two models on the same people, and what validation makes of types, treatments and mastectomies."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

from mpc_app.analyses import ANALYSES, head_to_head
from mpc_app.cli import app
from mpc_core.cohort.people import Cancer, Cohort, Family, Person
from mpc_core.errors import MPCError
from mpc_core.io.writing import cohort_csv
from mpc_core.models.by_type.model import ByTypeModel
from mpc_core.models.by_type.simulation import at_one_point
from mpc_core.models.interface import described_as
from mpc_core.models.loading import load_model
from mpc_core.paper.simulate import simulate
from mpc_core.validation import held_out
from mpc_core.validation.accuracy import resample_families
from mpc_core.validation.held_out import cross_validate, validate_externally
from mpc_core.validation.refits import Health
from mpc_core.validation.scope import Scope
from mpc_core.validation.scoring import Predictor, score_family

EFFECTS = {"third": 0.3, "recent": -0.3, "radiotherapy": 0.5, "chemotherapy": 0.2}
PROBAND = Person("p", sex="female", genotype="carrier", age=30, proband=True, cancers=(Cancer("breast", 30),))


@pytest.fixture(scope="module")
def truth():
    return at_one_point(load_model("by-type"), EFFECTS)


@pytest.fixture(scope="module")
def pooled():
    return load_model("published").thinned(5)


@pytest.fixture(scope="module")
def cohort():
    return simulate("clinic", 20, effects=EFFECTS)


@pytest.fixture(scope="module")
def result(truth, pooled, cohort):
    return validate_externally(truth, cohort, against=pooled, cores=1)


def only(model, *types):
    spec = model.settings.replace(types=types, evidence="none").specification
    own = [model.spec.parameter_names.index(name) for name in spec.parameter_names]
    return ByTypeModel(model.info.changed(specification=spec), model.chains[..., own])


def carrier(name, age, *cancers, **more):
    return Person(name, sex="female", genotype="carrier", age=age, cancers=cancers, **more)


def auc(predictions):
    cases, controls = ([one.by_split[0] for one in predictions if one.is_case == side] for side in (True, False))
    return (1 + np.sign(np.subtract.outer(cases, controls)).mean()) / 2


def test_a_difference_and_its_interval_are_those_of_a_plain_paired_bootstrap(truth, pooled, cohort, result):
    by_model = [
        [
            [
                one
                for one in score_family(family, predictor, Scope.of(truth, pooled)).predictions
                if one.outcome == "first"
            ]
            for family in cohort.families
        ]
        for predictor in (Predictor.of(truth), Predictor.of(pooled))
    ]

    def difference(times):
        drawn = np.repeat(np.arange(len(times)), times.astype(int))
        one, other = (auc([each for family in drawn for each in families[family]]) for families in by_model)
        return one - other

    resampled = [difference(times) for times in resample_families(20, seed=1)]
    found = result["differences"]["first"]
    assert found["difference"] == pytest.approx(difference(np.ones(20)))
    assert [found["lower"], found["upper"]] == pytest.approx(np.quantile(resampled, [0.025, 0.975]))
    assert found["upper"] - found["lower"] < (result["first"]["upper"] - result["first"]["lower"]) / 2


def test_both_are_scored_on_the_same_cancers_and_the_narrower_model_as_if_alone(pooled, cohort, result):
    relatives = [person for family in cohort.families for person in family.people if not person.proband]
    cancers = sum(min(2, sum(cancer.age <= 80 for cancer in person.cancers)) for person in relatives)
    assert cancers < sum(len(person.cancers) for person in relatives)
    assert [one["calibration"][0]["observed"] for one in (result, result["against"])] == pytest.approx([cancers] * 2)
    alone = validate_externally(pooled, cohort, cores=1)
    assert result["against"] == {key: alone[key] for key in result["against"]}
    assert "to age 80 and to a person's first 2 cancers" in str(result["warnings"])


def test_the_wider_models_expected_cancers_stop_where_the_narrower_model_does(truth, pooled):
    def expected(*people, **against):
        found = validate_externally(truth, Cohort((Family("1", (PROBAND, *people)),)), cores=1, **against)
        return [row["expected"] for row in found["by_type"]]

    cancers = tuple(Cancer("brain", age, treatment="neither") for age in (20, 33, 47))
    whole = expected(carrier("a", 60, *cancers), carrier("b", 88), against=pooled)
    assert whole == pytest.approx(expected(carrier("a", 33, *cancers[:2]), carrier("b", 80)))


def test_a_model_does_not_differ_from_itself(truth, cohort):
    twice = validate_externally(truth, replace(cohort, families=cohort.families[:10]), against=truth, cores=1)
    differences = twice["differences"]
    rows = [differences["first"], differences["carrier"], *differences["calibration"], *differences["by_type"]]
    rows += [row for group in differences["landmark"].values() for row in group.values()]
    assert {row[key] for row in rows for key in ("difference", "lower", "upper")} == {0, None}
    assert head_to_head.auc_verdict(twice, "first") == "Neither AUC is clearly higher."
    assert head_to_head.type_table(twice, "carrier").rows[0][-1].startswith("+0.00")


def assert_expects_the_cancers_of_each_type(truth, families):
    """Observed less expected is a martingale, whose variance is at most the expected count."""
    cohort = simulate("clinic", families, effects=EFFECTS)
    rows = validate_externally(truth, cohort, cores=1)["by_type"]
    counted = Counter(
        cancer.type for family in cohort.families for one in family.people if not one.proband for cancer in one.cancers
    )
    for name in truth.types:
        assert sum(row["observed"] for row in rows if row["group"] == name) == pytest.approx(counted[name])
    large = [row for row in rows if row["expected"] > 10]
    assert len(large) >= 8
    large.append({key: sum(row[key] for row in rows) for key in ("observed", "expected")})
    for row in large:
        assert abs(row["observed"] - row["expected"]) < 3.5 * np.sqrt(row["expected"]), row


def test_the_true_model_expects_the_cancers_of_each_type(truth):
    assert_expects_the_cancers_of_each_type(truth, families=40)


def test_a_model_of_some_types_is_scored_on_those_alone(truth, pooled):
    def scored(*cancers, age):
        cohort = Cohort((Family("1", (PROBAND, carrier("a", age, *cancers))),))
        return validate_externally(only(truth, "breast"), cohort, cores=1)

    brain, breast = Cancer("brain", 20, treatment="neither"), Cancer("breast", 40, treatment="neither")
    found = scored(brain, breast, replace(brain, age=50), age=None)
    assert (found["calibration"][0]["observed"], found["second"]["controls"]) == (1, 1)
    assert found["calibration"] == scored(breast, age=50)["calibration"]
    assert scored(brain, age=50)["first"]["cases"] == 0
    with pytest.raises(MPCError, match="different types"):
        validate_externally(only(truth, "breast"), Cohort((Family("1", (PROBAND,)),)), against=pooled)


def test_the_roll_back_knows_the_past_and_nothing_later(truth):
    def risks(first, mastectomy_ages=(), second=("lung", "neither")):
        later = Cancer(second[0], 50, treatment=second[1])
        family = Family("1", (PROBAND, carrier("a", 60, first, later, mastectomy_ages=mastectomy_ages)))
        scores = score_family(family, Predictor.of(truth), Scope.of(truth))
        return [one.by_split[0] for one in scores.predictions if one.outcome != "carrier"]

    def chance(start, *cancers, **more):
        return truth.scope.any_cancer(
            truth.next_event(carrier("", start, *cancers, **more), "typical", np.array([start + 5.0]))
        )[0, 0]

    untreated, irradiated = (Cancer("breast", 30, treatment=one) for one in ("neither", "radiotherapy"))
    plain = risks(untreated)
    assert plain == pytest.approx([chance(25), chance(45, untreated)])
    assert risks(untreated, (46, 50), ("breast", "both")) == plain
    assert risks(untreated, (30, 30)) == pytest.approx([plain[0], chance(45, untreated, mastectomy_ages=(30, 30))])
    assert risks(untreated, (30, 30))[1] < plain[1]
    # Death takes a little of each, so the ratio of the rates is not met exactly.
    assert np.log1p(-risks(irradiated)[1]) / np.log1p(-plain[1]) == pytest.approx(np.exp(0.5), rel=0.02)


@pytest.mark.parametrize("refit_against", [False, True])
def test_a_second_model_is_refitted_in_the_same_folds_only_if_asked(monkeypatch, truth, pooled, cohort, refit_against):
    fits = []

    def recorded_refit(training, settings):
        fits.append((type(settings), settings.specification.ascertainment, [one.id for one in training.families]))
        return (truth if isinstance(settings, type(truth.settings)) else pooled), Health(100, 0, 1)

    monkeypatch.setattr(held_out, "refit", recorded_refit)
    few = replace(cohort, families=cohort.families[:8])
    options = {"kind": "by-type", "ascertainment": "carrier", "folds": 2, "repeats": 1, "cores": 1}
    found = cross_validate(few, against=pooled, refit_against=refit_against, **options)
    assert fits[2:] == [(type(pooled.settings), *own[1:]) for own in fits[:2] if refit_against]
    assert found["against"]["model"] == "published" + ", refitted" * refit_against
    assert ("Both were refitted" in head_to_head.introduction(found)) == refit_against


@pytest.mark.parametrize(
    ("found", "sentence"),
    [
        ((0.02, 0.01, 0.03), "“by-type” has the higher AUC, by 0.020."),
        ((-0.02, -0.03, -0.01), "“published” has the higher AUC, by 0.020."),
        ((0.02, -0.01, 0.05), "Neither AUC is clearly higher."),
        ((0.02, None, None), "There are too few families to say which AUC is higher."),
    ],
)
def test_a_model_is_called_ahead_only_if_the_interval_says_so(result, found, sentence):
    differences = {"first": dict(zip(("difference", "lower", "upper"), found, strict=True))}
    assert head_to_head.auc_verdict(result | {"differences": differences}, "first") == sentence


@pytest.mark.parametrize(
    ("found", "words"),
    [
        ((-0.02, -0.03, -0.01), "“by-type” gives"),
        ((0.02, 0.01, 0.03), "“published” gives"),
        ((0.02, -0.01, 0.05), "neither"),
    ],
)
def test_the_model_with_the_lower_log_score_is_called_better(result, found, words):
    log_score = dict(zip(("difference", "lower", "upper"), found, strict=True))
    assert words in head_to_head.landmark_verdict(
        result | {"differences": {"landmark": {"all": {"log_score": log_score}}}}
    )


def test_the_page_draws_both_curves_and_labels_them_simulated(result):
    comparison = str(ANALYSES["external"].view(json.loads(json.dumps(result, allow_nan=False)))[0])
    charts = sum(result["landmark"]["groups"][cancer]["auc"] is not None for cancer in ("first", "later"))
    marks = ("'name': '1. by-type, AUC", "'name': '2. published, AUC", "'text': 'Simulated families'")
    assert [comparison.count(mark) for mark in marks] == [charts] * 3
    assert charts >= 2


def test_the_command_compares_two_models(tmp_path, truth, pooled, cohort):
    def validate(*options):
        arguments = ["validate", tmp_path / "cohort.csv", "--against", tmp_path / "pooled", *options]
        return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout

    (tmp_path / "cohort.csv").write_bytes(cohort_csv(replace(cohort, families=cohort.families[:8])))
    described_as(pooled, name="pooled", diagnostics=None).save(tmp_path / "pooled")
    printed = validate("--model", "by-type")
    assert "“by-type” and “pooled” were scored on the same people. Neither was refitted." in printed
    assert "Carriers: cancers by type (simulated families)" in printed
    short = ("--folds", 2, "--repeats", 1, "--terms", "G,D", "--degree", 1, "--chains", 1, "--draws", 50)
    found = json.loads(validate(*short, "--json"))
    assert found["differences"]["first"]["difference"] == found["first"]["auc"] - found["against"]["first"]["auc"]
    with pytest.raises(MPCError, match="leave out --refit-against"):
        validate("--model", "by-type", "--refit-against")
