import filecmp
import shutil
import subprocess
import sys

import pytest

from mpc_core import load_model
from tests.support import DATA, mpc_json, run_mpc

WOMAN = ("risk", "--sex", "female", "--genotype", "carrier", "--age")


def test_simulate_fit_and_use_a_model(tmp_path):
    cohort, folder = tmp_path / "cohort.csv", tmp_path / "mine"
    counts = mpc_json("simulate", "--design", "lfs", "--families", 40, "--out", cohort)
    assert counts["families"] == 40 and "simulated" in counts["warnings"][0]

    fitted = mpc_json("fit", cohort, "--out", folder, "--terms", "G,S", "--degree", 3, "--max-cancers", "all")
    assert list(fitted["parameters"]) == ["G", "S", "gamma1", "gamma2", "gamma3"]
    assert set(fitted["parameters"]["G"]) == {"median", "sd", "lower", "upper", "rhat", "ess"}
    assert fitted["converged"] is True and fitted["divergences"] >= 0 and fitted["sampling_seconds"] > 0
    assert mpc_json("models", folder)["parameters"] == fitted["parameters"]

    result = mpc_json(*WOMAN, 30, "--cancer-age", 5, "--cancer-age", 20, "--model", folder)
    assert result["risks"] == [risk.to_json() for risk in load_model(folder).risk("female", "carrier", 30, [5, 20])]
    assert result["model"] == "mine" and "not for counseling" in result["warnings"][0]


def test_risk_for_a_person_and_as_json():
    assert run_mpc(*WOMAN, 30).stdout.startswith("About 14 in 100 women")
    risks = mpc_json(*WOMAN, 72)["risks"]
    assert [risk["years"] for risk in risks] == [5, 10, 15]
    assert risks[0]["lower"] < risks[0]["median"] < risks[0]["upper"]
    assert risks[1]["median"] is None and "80" in risks[1]["reason"]


def test_simulating_never_overwrites_real_families(tmp_path):
    real = shutil.copy(DATA / "families.csv", tmp_path)
    assert run_mpc("simulate", "--design", "lfs", "--out", real).returncode == 2
    assert filecmp.cmp(real, DATA / "families.csv", shallow=False)


def test_the_list_of_models():
    assert "published (default)" in run_mpc("models").stdout
    names = {model["name"] for model in mpc_json("models")["models"]}
    assert names == {"published", "by-type", "by-type-1", "synthetic", "synthetic-frailty"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*WOMAN, -3), "between 0 and 125"),
        ((*WOMAN, 30, "--cancer-age", 40), "after the current age"),
        ((*WOMAN, 30, "--model", "nothing"), "There is no model"),
        (("fit", DATA / "families.csv", "--out", "new", "--terms", "G,X"), "'X' is not a term"),
        (("fit", DATA / "families.csv", "--out", "new", "--phi-prior", "1"), "a shape and a rate"),
        (("fit", DATA / "families.csv", "--out", DATA), "already exists"),
        (("loglik", DATA / "families.csv", "--ascertainment", "all"), "ascertainment"),
        (("simulate", "--design", "other", "--out", "x.csv"), "paper, lfs or clinic"),
        (("simulate", "--design", "lfs", "--families", 0, "--out", "x.csv"), "from 1 to"),
    ],
)
def test_bad_input_exits_with_2(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run_mpc(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("age", "status"), [("30", 0), ("-3", 2)])
def test_a_process_of_its_own_prints_and_exits_in_the_same_way(age, status):
    done = subprocess.run([sys.executable, "-m", "mpc_app", *WOMAN, age], capture_output=True, text=True)
    here = run_mpc(*WOMAN, age)
    assert (done.returncode, done.stdout, done.stderr) == (status, here.stdout, here.stderr)


def test_without_its_sampler_a_fit_says_what_is_missing(tmp_path):
    run_mpc("simulate", "--design", "lfs", "--families", 25, "--out", tmp_path / "cohort.csv")
    code = "import sys, mpc_app.cli; sys.modules['nutpie'] = None; mpc_app.cli.main()"
    arguments = ["fit", "cohort.csv", "--terms", "G", "--out", "new"]
    done = subprocess.run([sys.executable, "-c", code, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and "needs the package nutpie" in done.stderr


def test_a_risk_lookup_loads_no_heavy_library():
    code = "import sys, mpc_app.cli, mpc_core; mpc_core.load_model().risk('male', 'carrier', 3); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "nutpie", "scipy", "pandas", "dash"}.intersection(loaded)
