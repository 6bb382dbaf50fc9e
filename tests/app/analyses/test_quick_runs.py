from mpc_app.analyses import ANALYSES
from mpc_core import load_model
from mpc_core.paper import alternatives
from mpc_core.support.progress import silent


def test_a_quick_prior_sensitivity_run_keeps_the_chains_that_it_needs_to_converge(monkeypatch):
    used = []

    def record_the_settings(cohort, settings, progress):
        used.append(settings)
        return {"simulated": True}

    monkeypatch.setattr(alternatives, "prior_sensitivity", record_the_settings)
    model = load_model("published")
    ANALYSES["sensitivity"].run(model, None, silent, True)
    assert used == [model.settings]
