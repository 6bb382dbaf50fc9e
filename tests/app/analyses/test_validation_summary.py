"""What the Validation page says first, and how it scores an upload."""

import pytest

from mpc_app import catalog, costly, settings
from mpc_app.analyses import ANALYSES, own_families
from mpc_app.analyses.checks_text import agreement
from mpc_app.analyses.checks_view import position
from mpc_app.analyses.trust import trust_summary
from mpc_app.components.upload import packed_upload, uploaded_cohort
from mpc_core.errors import MPCError
from mpc_core.models.loading import load_model
from mpc_core.paper.simulate import simulate
from mpc_core.validation.scoring import scoring_seconds
from mpc_core.validation.stored import load_analysis, save_analysis
from tests.support import ROOT


@pytest.fixture(scope="module")
def upload():
    return packed_upload("families.csv", simulate("lfs", 2))


def test_fitted_figures_are_counted_apart_and_unanswered_ones_not_at_all():
    uses = {"check": ["agrees", "lower", "higher", None], "partly fitted": ["lower"], "fitted": ["agrees"]}
    said = agreement([{"use": use, "side": side} for use, sides in uses.items() for side in sides])
    assert "1 of the 3 figures that were not used" in said and "1 of the 2 figures that were used" in said


def test_the_pictures_scale_is_symmetric_and_shows_a_narrow_miss():
    assert [position(ratio) for ratio in (0, 1, 1e9)] == [0, 50, 100]
    assert position(0.5) == pytest.approx(100 - position(2))
    assert position(1.01) > 52


def test_a_result_on_real_families_comes_before_a_simulated_one():
    model = catalog.public_model("published")
    assert "say nothing about real patients" in str(trust_summary(model))
    real = {**catalog.public_analysis("synthetic", "validation"), "simulated": False}
    del real["folds"]
    save_analysis(catalog.results_folder("published"), "external", real)
    opening = str(trust_summary(model))
    assert "scored as it stands on 189 families" in opening and "imulated" not in opening


def test_a_lost_default_model_and_a_damaged_analysis_are_said_above_the_summary():
    (settings.data_dir() / "models").mkdir(parents=True)
    damaged = catalog.results_folder("by-type") / "analyses" / "external.json"
    damaged.parent.mkdir(parents=True)
    damaged.write_text("{")
    lost, broken, summary = map(str, trust_summary(catalog.public_model("by-type")))
    assert "The default model could not be used" in lost
    assert "external.json is damaged" in broken
    assert "finding the carriers" in summary


@pytest.mark.parametrize("release", ["f69fe51", "805f3c8"])
def test_an_analysis_stored_by_an_earlier_release_is_drawn(release):
    files = list((ROOT / "tests" / "release" / release / "data").glob("models/*/analyses/*.json"))
    assert files
    for file in files:
        result = load_analysis(file.parent.parent, file.stem)
        assert "Graph(" in str(ANALYSES[file.stem].view(result))
        if "first" in result:
            save_analysis(catalog.results_folder("by-type"), "validation", result)
            assert "stored by an earlier release" in str(trust_summary(catalog.public_model("by-type")))


def test_scoring_waits_for_a_turn(upload, monkeypatch):
    monkeypatch.setattr(costly.BRIEF, "places", 0)
    with pytest.raises(costly.Busy):
        own_families.score_upload(upload, load_model())


def test_scoring_stops_at_the_deadline(upload, monkeypatch):
    def run_out(turn, _seconds):
        turn._deadline = 0

    monkeypatch.setattr(costly.Turn, "expect", run_out)
    with pytest.raises(costly.OutOfTime):
        own_families.score_upload(upload, load_model())


def test_the_limit_counts_both_models(upload, monkeypatch):
    model = load_model()
    monkeypatch.setattr(own_families, "MOST_SECONDS", 1.01 * scoring_seconds(uploaded_cohort(upload), [model]))
    assert own_families.score_upload(upload, model)["model"] == "published"
    with pytest.raises(MPCError, match="mpc validate FILE"):
        own_families.score_upload(upload, model, against=load_model("by-type"))
