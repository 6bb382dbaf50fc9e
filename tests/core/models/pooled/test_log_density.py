import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from mpc_core import read_cohort
from mpc_core.models.pooled.fit.density import LogDensity, parameters_at
from mpc_core.models.pooled.fit.target import Coordinates, Stretches, make_target
from mpc_core.models.pooled.likelihood.plan import make_plan
from mpc_core.models.pooled.specification import Priors, Specification
from tests.core.models.pooled.plain import Reference
from tests.core.models.pooled.points import SCHEMES, seeds, specifications
from tests.pedigrees import families
from tests.support import DATA

PRIORS = Priors(beta_sd=3, gamma_prior=(0.6, 4), phi_prior=(2, 0.5))


def random_density(pedigrees, spec, random, held=None, priors=PRIORS):
    """In arbitrary coordinates, as the posterior must be the same in all."""
    target = make_target(make_plan(pedigrees, spec)[0], spec, priors, held or {})
    count, cancers = len(spec.parameter_names), target.plan.histories.all_cancers
    size = count + spec.frailty * len(pedigrees)
    cells = np.tril(np.ones((len(spec.terms),) * 2))
    directions, onsets = np.linalg.inv(cells).T[:2].copy(), np.full(len(cells[:2]), -0.5)
    coordinates = Coordinates(
        centre=random.normal(0, 0.5, size),
        mixing=0.3 * np.eye(count, size) + random.normal(0, 0.03, (count, size)),
        gamma_scale=random.uniform(0.01, 0.1, spec.degree),
        coupling=random.uniform(0, 1, len(spec.terms)),
        phi_scale=3.0,
        cancers=cancers,
        hazard=random.uniform(0, 3, len(cancers)),
        stretches=Stretches(cells[:2], directions, onsets, onsets + 2),
    )
    return target, coordinates, LogDensity(target, coordinates)


def central_differences(function, position, step=1e-5):
    return np.array(
        [(function(position + h) - function(position - h)) / (2 * step) for h in step * np.eye(len(position))]
    )


@pytest.mark.parametrize("frailty", [False, True])
@pytest.mark.parametrize("scheme", SCHEMES)
@settings(max_examples=25)
@given(st.lists(families(most=12), min_size=1, max_size=3), specifications, seeds, st.booleans())
def test_the_gradient_agrees_with_finite_differences(scheme, frailty, pedigrees, spec, seed, hold_one):
    spec, random = spec.model_copy(update={"ascertainment": scheme, "frailty": frailty}), np.random.default_rng(seed)
    pedigrees = [replace(family, id=str(number)) for number, family in enumerate(pedigrees)]
    _, coordinates, density = random_density(
        pedigrees, spec, random, {"gamma1": 0.01} if hold_one else {}, PRIORS if seed % 2 else Priors()
    )
    position = random.normal(size=len(coordinates.centre))
    expected = central_differences(lambda at: density(at)[0], position)
    assert density(position)[1] == pytest.approx(expected, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("frailty", [False, True])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_density_is_likelihood_times_priors_times_jacobian(scheme, frailty):
    spec, random = Specification(ascertainment=scheme, frailty=frailty), np.random.default_rng(0)
    pedigrees = read_cohort(DATA / "families.csv").families
    target, coordinates, density = random_density(pedigrees, spec, random)

    def natural(position):
        density(position)
        frailties = np.exp(density.work.point.log_frailty) if frailty else []
        return np.concatenate([parameters_at(target, coordinates, position), frailties])

    def from_first_principles(position):
        values, count = natural(position), len(spec.parameter_names)
        point = dict(zip(spec.parameter_names, values[:count], strict=True))
        frailties = values[count:] if frailty else np.ones(len(pedigrees))
        total = sum(Reference(spec, point, xi).loglik(family) for family, xi in zip(pedigrees, frailties, strict=True))
        total += stats.norm.logpdf(values[:5], 0, 3).sum() + stats.gamma.logpdf(values[5:10], 0.6, scale=1 / 4).sum()
        if frailty:
            phi = point["phi"]
            total += stats.gamma.logpdf(phi, 2, scale=2) + stats.gamma.logpdf(frailties, phi, scale=1 / phi).sum()
        return total + math.log(abs(np.linalg.det(central_differences(natural, position))))

    positions = random.normal(size=(4, len(coordinates.centre)))
    constants = [density(position)[0] - from_first_principles(position) for position in positions]
    assert np.ptp(constants) < 1e-6
