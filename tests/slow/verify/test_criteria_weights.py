"""The weighted simulation of the testing criteria against a plain one, which waits for its families.

The plain one draws each life from the by-type model's own simulator, in a world where waiting is short: the variant is
common, and so are young patients who are not carriers.
"""

import json

import numpy as np
import pytest

from mpc_core import load_model
from mpc_core.cohort.people import Family, Person
from mpc_core.models.by_type.simulation import Process
from mpc_core.pedigree import criteria
from mpc_core.validation.criteria_simulation import PARENTS_AGES, PATIENT, PEDIGREE, draw_families
from mpc_core.validation.lives import Lives
from mpc_core.validation.real_families import criteria_met
from tests.support import DATA

FREQUENCY, DE_NOVO, PLAIN, WEIGHTED = 0.01, 0.002, 150_000, 400_000


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    point = json.loads((DATA / "by_type" / "point.json").read_bytes())
    for rates in point["rates"]["noncarrier"].values():
        for kind, factor in (("soft_tissue_sarcoma", 40), ("brain", 20), ("leukemia", 20)):
            rates[kind] = [factor * rate for rate in rates[kind]]
    file = tmp_path_factory.mktemp("model") / "common.json"
    file.write_text(json.dumps(point | {"allele_frequency": FREQUENCY, "de_novo_rate": DE_NOVO}))
    return load_model(file)


def copies_of_the_variant(random):
    copies = {}
    for member in PEDIGREE:
        chances = [FREQUENCY] * 2
        if member.father:
            chances = [copies[one] / 2 + (1 - copies[one] / 2) * DE_NOVO for one in (member.father, member.mother)]
        copies[member.id] = sum(random.random() < chance for chance in chances)
    return copies


def years_since_birth(random):
    years = {"patient": random.uniform(0, 70)}
    years["father"] = years["mother"] = years["patient"] + random.uniform(*PARENTS_AGES)
    for side in ("father", "mother"):
        years[f"{side}'s father"] = years[f"{side}'s mother"] = years[side] + random.uniform(*PARENTS_AGES)
    for member in PEDIGREE:
        if member.id not in years:
            years[member.id] = max(0, years[member.father] - random.uniform(*PARENTS_AGES))
    return years


def plain_rows(model, random):
    process = Process(model)

    def lived(member, copies, years):
        sex = "male" if (random.random() < 0.5 if member.male is None else member.male) else "female"
        life = process.life(sex, "typical" if copies[member.id] else "noncarrier", years[member.id], random)
        return Person(member.id, member.father, member.mother, sex, age=life.end, cancers=life.cancers)

    for _ in range(PLAIN):
        drawn = copies_of_the_variant(random), years_since_birth(random)
        patient = lived(PEDIGREE[-1], *drawn)
        if patient.cancers and patient.cancers[0].age < 46:
            family = Family("", (*(lived(member, *drawn) for member in PEDIGREE[:-1]), patient))
            verdicts = criteria.testing_criteria(family)["patient"]
            yield 1, drawn[0]["patient"] > 0, verdicts.chompret.status == "met", verdicts.classic.status == "met"


def frequencies(rows, people):
    """Of each kind of patient in the population, with its standard error."""
    weight, carrier, chompret, classic = np.array(list(rows), dtype=float).T
    kinds = {
        (name, genotype): weight * met * who
        for name, met in (("any", 1), ("classic", classic), ("Chompret", chompret))
        for genotype, who in (("carriers", carrier), ("non-carriers", 1 - carrier))
    }
    return {kind: (found.sum() / people, np.linalg.norm(found) / people) for kind, found in kinds.items()}


def test_each_kind_of_family_is_as_frequent_as_in_a_plain_simulation(model):
    random = np.random.default_rng(1)
    drawn = draw_families(model, Lives(model, random), WEIGHTED, random)
    weighted = frequencies(
        ((one.weight, one.carrier, *criteria_met(one.family, PATIENT)[::2]) for one in drawn), WEIGHTED
    )
    for kind, (plain, error) in frequencies(plain_rows(model, random), PLAIN).items():
        print(kind, f"plain {plain:.5f} ± {error:.5f}; weighted {weighted[kind][0]:.5f} ± {weighted[kind][1]:.5f}")
        margin = 3 * np.hypot(error, weighted[kind][1])
        assert abs(weighted[kind][0] - plain) < margin < 0.3 * plain, kind
