"""The `carrier` scheme recovers known parameters from families chosen through an affected carrier."""

from dataclasses import replace

import numpy as np
import pytest

from mpc_core import Cohort
from mpc_core.cohort.people import Cancer, Family, Person
from mpc_core.models.pooled.specification import FitSettings

pytestmark = pytest.mark.verify
RATE, LOG_RATIO, COHORTS = 0.002, 2.5, 200


def life(person, carrier, random, longest=70):
    end, onset = random.uniform(15, longest), random.exponential(1 / (RATE * np.exp(LOG_RATIO * carrier)))
    result = ("carrier" if carrier else "noncarrier") if random.random() < 0.5 else None
    return replace(person, age=end, genotype=result, cancers=(Cancer("other", onset),) if onset < end else ())


def family(name, random):
    """Two parents and five children. The proband is a carrier, drawn again and again until they have a cancer."""
    proband = Person("p", "f", "m", "female", proband=True)
    while not proband.cancers:
        proband = replace(life(proband, True, random), genotype="carrier")
    from_father = random.random() < 0.5
    parents = (
        life(Person("f", sex="male"), from_father, random),
        life(Person("m", sex="female"), not from_father, random),
    )
    siblings = (life(Person(f"s{number}", "f", "m", "male"), random.random() < 0.5, random) for number in range(4))
    return Family(name, (proband, *parents, *siblings))


def covered(ascertainment):
    settings = FitSettings().replace(
        terms="G", degree=1, max_cancers=1, allele_frequency=1e-6, de_novo_rate=0, ascertainment=ascertainment
    )
    counts = np.zeros(2, dtype=int)
    for seed in range(COHORTS):
        random = np.random.default_rng(seed)
        cohort = Cohort(tuple(family(str(number), random) for number in range(150)), simulated=True)
        draws = settings.replace(chains=1, warmup=150, draws=600).refit(cohort).values
        lower, upper = np.quantile([draws[:, 0], np.exp(draws[:, 0]) * draws[:, 1] / 80], [0.025, 0.975], axis=1)
        truth = np.array([LOG_RATIO, RATE * np.exp(LOG_RATIO)])
        counts += (lower <= truth) & (truth <= upper)
    print(f"{ascertainment}: of {COHORTS} intervals, {counts[0]} cover G and {counts[1]} the carriers' rate")
    return counts


def test_the_carrier_scheme_covers_the_truth():
    assert covered("carrier").min() >= 181  # fewer has a chance of 0.3% at true coverage of 95%


def test_without_the_correction_the_carriers_rate_is_missed():
    assert covered("none")[1] < COHORTS / 4
