"""The compiled log posterior, against plain versions, enumeration and finite differences."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from mpc_core import Cohort
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import SEXES, Cancer, Family, Person
from mpc_core.models.by_type.evidence import all_names
from mpc_core.models.by_type.likelihood import reference_point
from mpc_core.models.by_type.model import ByTypeModel
from mpc_core.models.by_type.posterior import LogDensity, find_coordinates, plain_coordinates
from mpc_core.models.by_type.settings import ByTypeSettings, ByTypeSpecification
from mpc_core.models.by_type.target import make_target, sampled_names
from mpc_core.population.registry import RATE_TYPES
from tests.core.models.by_type.examples import EFFECTS, awkward_families, bundled
from tests.core.models.by_type.plain_evidence import STATES, PlainEvidence, log_prior, yearly_rates
from tests.core.models.by_type.plain_families import PlainFamilies
from tests.support import DATA

SHARES = {"neither": 0.5, "radiotherapy": 0.3, "chemotherapy": 0.2, "both": 0.0}
TERMS = {"terms": tuple(EFFECTS), "treatment_shares": SHARES}
ONE_GENE = {"evidence": "none", "types": "breast,osteosarcoma,brain"}
OF_THE_PROBAND = {
    "affected": TERMS,
    "carrier": {"terms": "recent,radiotherapy", "ascertainment": "carrier", "population": "england"},
    "some types": {**ONE_GENE, "ascertainment": "none"},
}
FORMS = OF_THE_PROBAND | {
    "phenotypes": {**TERMS, "ascertainment": "phenotypes"},
    "prospective": {**TERMS, "ascertainment": "prospective"},
    "phenotypes of another gene": {**ONE_GENE, "ascertainment": "phenotypes", "allele_frequency": 0.001},
}


def with_test(person, call, test_age=None, variant_class=None):
    return person.with_result(LabResult(call, chosen_class=variant_class, test_age=test_age))


def clinic_families():
    """A family of each class, one whose proband is negative, and one with only negative results."""
    breasts = (Cancer("breast", 29, treatment="radiotherapy"), Cancer("breast", 36.5), Cancer("lung", 44))
    child = Person("c", "f", "m", "male", age=16.0, proband=True, cancers=(Cancer("osteosarcoma", 9.5),))
    mother = Person("m", sex="female", age=47.0, cancers=breasts, mastectomy_ages=(29.0,))
    father, sister = Person("f", sex="male", age=50.0), Person("s", "f", "m", "female", age=21.5)
    families = [
        (
            with_test(child, "carrier", 9.5),
            with_test(mother, "carrier", 30, "reduced"),
            father,
            with_test(sister, "noncarrier"),
        ),
        (
            with_test(child, "carrier", 3, "r337h"),
            with_test(mother, "noncarrier", 29),
            replace(father, ancestry="south_brazil"),
        ),
        (with_test(child, "noncarrier", 10), mother, father, with_test(sister, "carrier", 11.25)),
        (
            with_test(child, "noncarrier"),
            with_test(mother, "noncarrier", 20),
            replace(father, ancestry="south_brazil"),
            sister,
        ),
    ]
    return tuple(Family(f"clinic {number}", people) for number, people in enumerate(families))


FAMILIES = (*awkward_families(), *clinic_families())


def density_and_point(families, seed=1, **options):
    spec = ByTypeSettings().replace(**options).specification.in_a_refit()
    centre = dict(zip(bundled().spec.parameter_names, np.median(bundled().values, axis=0), strict=True)) | EFFECTS
    random = np.random.default_rng(seed)
    point = {name: centre.get(name, 0) + random.normal(0, 0.3) for name in sampled_names(spec)}
    return spec, LogDensity(make_target(families, spec), plain_coordinates(spec)), point


def position(point):
    return np.array(list(point.values()))


def logliks(density, point):
    density(position(point))
    return density.work.logliks.copy()


def test_the_evidence_and_the_priors_are_the_plain_ones():
    gaps = []
    for seed in (1, 2, 3):
        _, density, point = density_and_point((), seed)
        gaps.append(density(position(point))[0] - log_prior(point) - PlainEvidence(point).loglik())
    assert np.ptp(gaps) < 1e-8


def test_the_mode_is_near_that_of_the_prototype():
    """The prototype had no series of subtypes. That of medulloblastoma raises the rate of brain tumours a little."""
    spec, prototype = ByTypeSpecification(edition=2), json.loads((DATA / "variants" / "point.json").read_text())
    mode = dict(zip(all_names(), find_coordinates(make_target((), spec), spec).centre, strict=True))
    for state, sex in product(STATES, SEXES):
        theirs = [sum(prototype["rates"][state][sex][cancer][:60]) for cancer in RATE_TYPES]
        assert yearly_rates(mode, state, sex)[:, :60].sum(axis=1) == pytest.approx(theirs, rel=0.05)
    for name in ("typical", "reduced"):
        assert math.exp(mode[f"births_{name}"]) == pytest.approx(prototype["classes"][name]["births"], rel=0.05)
    for name in ("after_cancer", "after_breast"):
        assert math.exp(mode[name]) == pytest.approx(prototype[name]["carrier"], rel=0.01)


@pytest.mark.parametrize("form", FORMS)
def test_the_likelihood_is_that_of_enumeration(form):
    spec, density, point = density_and_point(FAMILIES, **FORMS[form])
    plain = PlainFamilies(spec, point, reference_point(spec))
    assert logliks(density, point) == pytest.approx([plain.loglik(family) for family in FAMILIES], abs=1e-8)


@pytest.mark.parametrize("form", OF_THE_PROBAND)
def test_the_likelihood_is_the_one_that_the_model_answers_with(form):
    """The model peels at its median births, so its other two draws put that median where the fit peels."""
    spec, density, point = density_and_point(FAMILIES, **FORMS[form])
    reference = reference_point(spec)
    subtypes = {name: value for name, value in reference.items() if name.startswith("subtype_")}
    draws = [[(point | held)[name] for name in spec.parameter_names] for held in (subtypes, reference, reference)]
    model = ByTypeModel(bundled().info.changed(specification=spec), np.array([draws]))
    expected = model.family_logliks(Cohort(FAMILIES), spec.ascertainment)[0]
    assert logliks(density, point) == pytest.approx(expected, abs=1e-8)


def test_under_phenotypes_the_chances_of_the_relatives_results_add_up_to_one():
    proband, *relatives = clinic_families()[0].people
    proband = with_test(proband, "carrier", variant_class="reduced")
    families = [
        Family(str(calls), (proband, *map(with_test, relatives, calls)))
        for calls in product(("carrier", "noncarrier"), repeat=len(relatives))
    ]
    _, density, point = density_and_point(families, **FORMS["phenotypes"])
    assert np.exp(logliks(density, point)).sum() == pytest.approx(1, abs=1e-10)


def test_a_refit_multiplies_the_evidence_by_the_families():
    _, alone, point = density_and_point((), population="england")
    _, both, _ = density_and_point(FAMILIES, population="england")
    gain = both(position(point))[0] - alone(position(point))[0]
    assert gain == pytest.approx(both.work.logliks.sum(), abs=1e-8)


@pytest.mark.parametrize("form", FORMS)
def test_the_gradient_is_that_of_finite_differences(form):
    _, density, point = density_and_point(FAMILIES, **FORMS[form])
    at, step = position(point), 1e-5
    differences = [(density(at + unit)[0] - density(at - unit)[0]) / (2 * step) for unit in step * np.eye(len(at))]
    assert density(at)[1] == pytest.approx(differences, abs=2e-6)


def test_rates_beyond_belief_have_no_density():
    _, density, point = density_and_point(FAMILIES, **FORMS["affected"])
    assert density(position(point) + 800)[0] == -np.inf
    assert np.isfinite(density(position(point))[0])
