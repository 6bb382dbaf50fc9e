"""The `carrier` scheme recovers known parameters from families chosen through an affected carrier."""

from dataclasses import replace

import numpy as np
from scipy.stats import binom

from mpc_core import Cohort
from mpc_core.cohort.people import Cancer, Family, Person
from mpc_core.models.pooled.specification import FitSettings

RATE, LOG_RATIO, COHORTS = 0.002, 2.5, 400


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


def fitted(seed, ascertainment):
    """A cohort, and the draws of G and of the carriers' yearly rate."""
    random = np.random.default_rng(seed)
    cohort = Cohort(tuple(family(str(number), random) for number in range(150)), simulated=True)
    settings = FitSettings().replace(
        terms="G", degree=1, max_cancers=1, allele_frequency=1e-6, de_novo_rate=0, ascertainment=ascertainment
    )
    log_ratio, gamma = settings.replace(chains=1, warmup=150, draws=600).refit(cohort).values.T
    return cohort, np.array([log_ratio, np.exp(log_ratio) * gamma / 80])


def covered(ascertainment, cohorts):
    counts, truth = np.zeros(2, dtype=int), np.array([LOG_RATIO, RATE * np.exp(LOG_RATIO)])
    for seed in range(cohorts):
        lower, upper = np.quantile(fitted(seed, ascertainment)[1], [0.025, 0.975], axis=1)
        counts += (lower <= truth) & (truth <= upper)
    print(f"{ascertainment}: of {cohorts} intervals, {counts[0]} cover G and {counts[1]} the carriers' rate")
    return counts


def exact_log_rate(cohort):
    """The posterior mean and sd of the carriers' log rate, on a grid. The proband tells only that a parent carries."""
    rates = {True: np.geomspace(0.016, 0.036, 81)[:, None], False: np.geomspace(0.0008, 0.004, 61)}

    def chance(person, carrier):
        if person.genotype and (person.genotype == "carrier") != carrier:
            return 0.0
        rate = rates[carrier]
        return rate * np.exp(-rate * person.cancers[0].age) if person.cancers else np.exp(-rate * person.age)

    log_posterior = np.log(rates[False])  # flat in the non-carriers' rate and in G
    for _, father, mother, *siblings in (one.people for one in cohort.families):
        parents = chance(father, True) * chance(mother, False) + chance(father, False) * chance(mother, True)
        children = sum(np.log(chance(one, True) + chance(one, False)) for one in siblings)
        log_posterior = log_posterior + np.log(parents) + children
    weights, log_rates = np.exp(log_posterior - log_posterior.max()).sum(axis=1), np.log(rates[True][:, 0])
    mean = np.average(log_rates, weights=weights)
    return mean, np.sqrt(np.average((log_rates - mean) ** 2, weights=weights))


def test_the_carrier_scheme_gives_the_exact_posterior():
    shifts, widths = [], []
    for seed in range(40):
        cohort, (_, rates) = fitted(seed, "carrier")
        mean, sd = exact_log_rate(cohort)
        shifts.append((np.log(rates).mean() - mean) / sd)
        widths.append(np.log(rates).std() / sd)
    print(f"against the grid: shift {np.mean(shifts):.3f} sd, width {np.mean(widths):.3f}")
    assert abs(np.mean(shifts)) < 0.03 and abs(np.mean(widths) - 1) < 0.03  # four standard errors of the sampler


def test_the_carrier_scheme_covers_the_truth():
    assert covered("carrier", COHORTS).min() >= binom.ppf(0.003, COHORTS, 0.95)


def test_without_the_correction_the_carriers_rate_is_missed():
    assert covered("none", 40)[1] < 10
