"""What a program could ask of the by-type model, and what a clinic could store, from release 805f3c8 on.

`python -m tests.release.by_type_questions FOLDER`, run with that release first on the path, records its answers.
"""

import sys
from dataclasses import asdict
from pathlib import Path

import mpc_core as mpc
from tests.release.questions import FAMILIES, HERE, command, record, route

RELEASE = HERE / "805f3c8"
SAVED_FAMILY, RATE_TABLES = RELEASE / "saved-family.csv", HERE.parent / "data" / "by_type" / "point.json"
REFIT = "Our refit"
PEOPLE = {
    "carrier": {"sex": "female", "genotype": "carrier", "age": 30},
    "survivor": {"sex": "female", "genotype": "noncarrier", "age": 45, "cancers": [("breast", 33)]},
    "operated": {"sex": "female", "genotype": "carrier", "age": 25, "years": [45], "mastectomy_ages": [30, 30]},
    "child": {"sex": "male", "genotype": "unknown", "age": 3, "cancers": [("adrenocortical", 2)]},
    "relative": {"sex": "male", "genotype": "unknown", "age": 82, "cancer_ages": [40], "carrier_prior": 0.5},
}
_FLAGS = {"cancer_ages": "--cancer-age", "cancers": "--cancer", "mastectomy_ages": "--mastectomy-age"}


def _flags(person):
    for key, value in person.items():
        for one in value if isinstance(value, list) else [value]:
            yield _FLAGS.get(key, "--" + key.replace("_", "-"))
            yield "{}:{}".format(*one) if key == "cancers" else one


def _body(person, model):
    return {
        **person,
        "model": model,
        "cancers": [{"type": kind, "age": age} for kind, age in person.get("cancers", ())],
    }


def _library(name):
    model = mpc.load_model(name, population="england")
    counsel = mpc.counsel_family(mpc.read_cohort(SAVED_FAMILY).families[0], model, [10], what_if={"son": "carrier"})
    return {
        "risks": {who: [risk.to_json() for risk in model.risk(**person)] for who, person in PEOPLE.items()},
        "after_cancer": model.parameters()["after_cancer"],
        "chances": {one.person.id: asdict(one.carrier_probability) for one in counsel.people},
        "curve": {part: values[::9].tolist() for part, values in counsel.curve("son")._asdict().items()},
    }


def _saved_people():
    fields = ("id", "father", "mother", "sex", "genotype", "age", "vital", "proband", "twin", "mastectomy_ages")
    return [
        {name: getattr(person, name) for name in fields}
        | {"cancers": [(one.type, one.age, one.name, one.treatment) for one in person.cancers]}
        for person in mpc.read_cohort(SAVED_FAMILY).people()
    ]


def of_first_edition(name):
    """`name` is what the release that is asked calls the first edition."""
    return {
        "risk": lambda: {who: command("risk", *_flags(one), "--model", name) for who, one in PEOPLE.items()},
        "route risk": lambda: [route("POST", "/api/v1/risk", json=_body(one, name)) for one in PEOPLE.values()],
        "family": lambda: command("family", FAMILIES, "--model", name, "--years", 10),
        "route family": lambda: route("POST", f"/api/v1/family?model={name}&years=5", data=SAVED_FAMILY.read_bytes()),
        "loglik": lambda: command("loglik", FAMILIES, "--model", name, "--ascertainment", "none"),
        "own rate tables": lambda: command("family", SAVED_FAMILY, "--model", RATE_TABLES, "--years", 10),
        "library": lambda: _library(name),
        "saved family": _saved_people,
    }


WITH_DATA_FOLDER = {
    "risk": lambda: command("risk", *_flags(PEOPLE["survivor"])),
    "family": lambda: command("family", SAVED_FAMILY, "--years", 10),
    "parameters": lambda: command("models", REFIT),
    "route risk": lambda: route("POST", "/api/v1/risk", json=PEOPLE["carrier"]),
}


if __name__ == "__main__":
    record(Path(sys.argv[1]), {"first edition": of_first_edition("by-type")}, WITH_DATA_FOLDER)
