"""What a program could ask of a release: through the command, the routes and the library.

`python -m tests.release.questions FOLDER`, run with a release first on the path, records that release's answers.
"""

import json
import os
import shutil
import sys
import tempfile
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np
from typer.testing import CliRunner

import mpc_core as mpc

HERE = Path(__file__).parent
FAMILIES, COHORT = HERE / "families.csv", HERE / "cohort.csv"
POINT = HERE / "point.json"
MODELS = ("published", "synthetic", "synthetic-frailty")
PEOPLE = {
    "carrier": {"sex": "female", "genotype": "carrier", "age": 30},
    "one cancer": {"sex": "male", "genotype": "carrier", "age": 41.5, "cancer_ages": [9], "years": [0.5, 10]},
    "two cancers": {"sex": "female", "genotype": "carrier", "age": 50, "cancer_ages": [20, 40]},
    "old": {"sex": "male", "genotype": "noncarrier", "age": 72},
    "too old": {"sex": "male", "genotype": "unknown", "age": 84},
    "untested": {"sex": "female", "genotype": "unknown", "age": 3, "cancer_ages": [2]},
    "relative": {"sex": "male", "genotype": "unknown", "age": 60, "carrier_prior": 0.5},
}
SHORT = ("--chains", 1, "--draws", 100)


def command(*arguments):
    from mpc_app.cli import app

    done = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


@cache
def _client():
    from mpc_app.factory import create_app

    return create_app().server.test_client()


def route(method, path, **options):
    response = _client().open(path, method=method, **options)
    return {"status": response.status_code, "body": response.get_json()}


def _flags(person):
    for key, value in person.items():
        for one in value if isinstance(value, list) else [value]:
            yield from ("--cancer-age" if key == "cancer_ages" else "--" + key.replace("_", "-"), one)


def _counsel(model, family):
    first = next(person for person in family.people if person.genotype is None and not person.placeholder)
    counsel = mpc.counsel_family(family, model, [5, 60], what_if={first.id: "carrier"})
    curves = [counsel.curve(counsel.people[-1].person.id, given) for given in (None, "noncarrier")]
    return {
        "assumptions": counsel.assumptions,
        "what_if": dict(counsel.what_if),
        "curves": [curve and {name: part[::9].tolist() for name, part in curve._asdict().items()} for curve in curves],
        "people": [
            {
                "id": counsel.of(one.person.id).person.id,
                "genotype": one.person.genotype,
                "carrier_probability": asdict(one.carrier_probability),
                "risks": [risk.to_json() for risk in one.risks],
                "criteria": {name: asdict(getattr(one.criteria, name)) for name in ("classic", "chompret")},
            }
            for one in counsel.people
        ],
    }


def _library(name):
    model = mpc.load_model(name)
    again = mpc.Model(model.info, model.chains)
    return {
        "name": model.name,
        "is_model": isinstance(model, mpc.Model),
        "spec": model.spec.model_dump(mode="json"),
        "settings": model.info.settings.model_dump(mode="json"),
        "shapes": [list(model.chains.shape), list(model.draws.values.shape)],
        "warnings": model.warnings,
        "summary": model.summary().replace(np.nan, None).to_dict(),
        "risks": {who: [risk.to_json() for risk in again.risk(**person)] for who, person in PEOPLE.items()},
        "counsel": [_counsel(model, family) for family in mpc.read_cohort(FAMILIES).families[-2:]],
    }


def _in_scratch(ask):
    with tempfile.TemporaryDirectory() as folder:
        return ask(Path(folder))


def _each_model(name):
    risk, family = "/api/v1/risk", f"/api/v1/family?model={name}&years=7"
    return {
        f"risk {name}": lambda: {who: command("risk", *_flags(one), "--model", name) for who, one in PEOPLE.items()},
        f"family {name}": lambda: command("family", FAMILIES, "--model", name),
        f"models {name}": lambda: command("models", name),
        f"loglik {name}": lambda: command("loglik", FAMILIES, "--model", name, "--ascertainment", "none"),
        f"outside {name}": lambda: command("outside", "--model", name),
        f"route risk {name}": lambda: [route("POST", risk, json={**one, "model": name}) for one in PEOPLE.values()],
        f"route family {name}": lambda: route("POST", family, data=FAMILIES.read_bytes()),
        f"library {name}": lambda: _library(name),
    }


EXACT = {
    **{key: ask for name in MODELS for key, ask in _each_model(name).items()},
    "risk, no model named": lambda: command("risk", *_flags(PEOPLE["carrier"])),
    "family, point estimates": lambda: command("family", FAMILIES, "--model", POINT),
    "check": lambda: command("check", FAMILIES),
    "explore": lambda: command("explore", COHORT),
    "validate --model": lambda: command("validate", COHORT, "--model", "published"),
    "validate --model, frailty": lambda: command("validate", COHORT, "--model", "synthetic-frailty"),
    "simulate": lambda: _in_scratch(
        lambda folder: command("simulate", "--design", "lfs", "--families", 12, "--out", folder / "a.csv")
    ),
    "healthz": lambda: route("GET", "/healthz"),
    "route risk, no model named": lambda: route("POST", "/api/v1/risk", json=PEOPLE["carrier"]),
    "route risk, bad age": lambda: route("POST", "/api/v1/risk", json={**PEOPLE["carrier"], "age": -1}),
}
"""The same on every machine."""

SAMPLED = {
    "fit": lambda: _in_scratch(lambda folder: command("fit", COHORT, "--terms", "G,D", "--out", folder / "fit")),
    "validate": lambda: command("validate", COHORT, "--terms", "G,D", "--folds", 2, "--repeats", 1, *SHORT),
    "compare": lambda: command("compare", COHORT, "--degree", 1, "--sampler", "gibbs", *SHORT),
    "sensitivity": lambda: command(
        "sensitivity", COHORT, "--terms", "G,D", "--degree", 1, "--chains", 2, "--draws", 1500
    ),
    "study": lambda: _in_scratch(
        lambda folder: command(
            "study", "--repetitions", 1, "--variant", "plain-affected", "--draws", 100, "--checkpoints", folder
        )
    ),
}
"""A sampler's draws differ between processors."""

WITH_DATA_FOLDER = {
    "models": lambda: command("models"),
    "risk": lambda: command("risk", *_flags(PEOPLE["one cancer"])),
    "family": lambda: command("family", FAMILIES),
    "parameters": lambda: command("models", "Our clinic"),
    "route models": lambda: route("GET", "/api/v1/models"),
    "route risk": lambda: route("POST", "/api/v1/risk", json=PEOPLE["relative"]),
}


def record(folder, groups, with_data_folder):
    """`groups` of questions are asked with an empty data folder, and the others with a copy of the release's."""
    os.environ["MPC_ADMIN_PASSWORD"] = "only for recording"
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["MPC_DATA_DIR"] = f"{scratch}/empty"
        answers = {name: {key: ask() for key, ask in group.items()} for name, group in groups.items()}
        os.environ["MPC_DATA_DIR"] = shutil.copytree(folder / "data", f"{scratch}/data")
        answers["data folder"] = {key: ask() for key, ask in with_data_folder.items()}
    answers["public names"] = mpc.__all__
    (folder / "answers.json").write_text(json.dumps(answers, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]), {"exact": EXACT, "sampled": SAMPLED}, WITH_DATA_FOLDER)
