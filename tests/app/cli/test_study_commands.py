"""Each command once, in this process, on small cohorts; and the view of what it returns."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

from mpc_app.analyses import ANALYSES
from mpc_app.analyses.summaries import SUMMARIES
from mpc_app.cli import app
from mpc_core.errors import MPCError
from mpc_core.io.writing import cohort_csv
from mpc_core.paper.simulate import simulate
from tests.support import DATA

SHORT_FITS = ("--degree", 1, "--max-age", 50, "--chains", 1, "--draws", 100)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("cohort") / "cohort.csv"
    path.write_bytes(cohort_csv(simulate("paper", 16)))
    return path


def mpc(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def result_of(key, *arguments):
    result = json.loads(mpc(*arguments, "--json"))
    assert "simulated" in str(list(SUMMARIES[key](result)) + result["warnings"])
    view = str(ANALYSES[key].view(result))
    assert view.count("'text': 'Simulated families'") == view.count("Graph(") > 0
    return result


def test_validate(tmp_path):
    file = tmp_path / "cohort.csv"
    file.write_bytes(cohort_csv(simulate("lfs", 45)))
    result = result_of("validation", "validate", file, "--folds", 2, "--repeats", 1, "--terms", "G,D", *SHORT_FITS)
    assert 0.5 < result["first"]["auc"] < 1
    assert result["first"]["cases"] < result["first"]["controls"]
    assert result["refits"]["draws"] == 100


def test_validating_a_model_on_too_few_cases_gives_a_message():
    printed = mpc("validate", DATA / "families.csv", "--model", "published")
    assert "with no refit" in printed
    assert "First cancer: Too few people for an AUC" in printed
    assert "simulated" not in printed


def test_explore(file):
    assert result_of("explore", "explore", file)["cohort"]["people"] == 16 * 30
    assert "Log-rank tests" in mpc("explore", file)


def test_compare(file):
    rows = result_of("compare", "compare", file, *SHORT_FITS)["models"]
    assert {row["name"] for row in rows} == {f"M{n}{frailty}" for n in range(1, 6) for frailty in ("", " with frailty")}
    scores = [row["elpd_loo"] for row in rows]
    assert scores == sorted(scores, reverse=True)
    assert [row["behind_best"] for row in rows] == pytest.approx(scores[0] - np.array(scores))


def test_sensitivity(file):
    result = result_of("sensitivity", "sensitivity", file, "--terms", "G,D", *SHORT_FITS[:-1], 1500)
    assert len({row["name"] for row in result["models"]}) == 6
    drawn = max(np.ptp(panel["medians"], axis=0).max() for panel in result["panels"])
    assert 0 < drawn <= result["largest_difference"] + 1e-4


def test_study():
    options = ("--repetitions", 2, "--families", 30, "--draws", 50, "--variant", "plain-affected")
    affected, paper = result_of("study", "study", *options, "--variant", "plain-paper")["variants"]
    assert affected["parameters"] == paper["parameters"], "without frailty they are one correction"
    assert "The authors' own simulation" in mpc("study", *options)


def test_outside():
    assert "lower than Mai 2016" in mpc("outside")


@pytest.mark.parametrize(
    "arguments",
    [("validate", "--model", "published", "--folds", 5), ("compare", "--frailty"), ("sensitivity", "--beta-sd", 3)],
)
def test_an_option_that_would_be_ignored_is_refused(file, arguments):
    with pytest.raises(MPCError, match="leave out"):
        mpc(*arguments, file)
