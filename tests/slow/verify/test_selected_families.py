"""Under `phenotypes`, a refit stays right when families were kept for their cancers.

Each cohort gets a real refit by the sampler, with one short chain. The other schemes are run on a few cohorts only,
which is enough to show a bias.
"""

import math

import numpy as np
import pytest

from mpc_core import fit, load_model, read_cohort, simulate
from mpc_core.cohort.people import Person
from mpc_core.estimates import Estimate
from mpc_core.models.by_type.settings import ByTypeSettings
from mpc_core.models.by_type.simulation import at_one_point
from tests.support import outside

COHORTS, COHORTS_OF_OTHER_SCHEMES, FAMILIES = 60, 6, 60
A_THIRD = {"cohort": -math.log(3)}
PEOPLE = {"a woman of 30": ("female", 30), "a girl of 2": ("female", 2), "a man of 45": ("male", 45)}


def five_year_risks(model):
    return {name: model.risk(sex, "carrier", age, years=[5])[0] for name, (sex, age) in PEOPLE.items()}


def refitted_risks(cohort, scheme, seed):
    settings = ByTypeSettings().replace(ascertainment=scheme, chains=1, warmup=100, draws=250, seed=seed)
    return five_year_risks(settings.refit(cohort))


@pytest.mark.parametrize("select", ["classic", "chompret"])
def test_phenotypes_covers_the_true_risk_in_selected_families(select):
    truth = {name: risk.median for name, risk in five_year_risks(at_one_point(load_model("by-type"), A_THIRD)).items()}
    found = {"phenotypes": [], "carrier": [], "affected": [], "prospective": []}
    for seed in range(COHORTS):
        cohort = simulate("clinic", FAMILIES, seed, effects=A_THIRD, select=select)
        found["phenotypes"].append(refitted_risks(cohort, "phenotypes", seed))
        if seed < COHORTS_OF_OTHER_SCHEMES:
            for scheme in ("carrier", "affected"):
                found[scheme].append(refitted_risks(cohort, scheme, seed))
            followed = simulate("clinic", FAMILIES, seed, effects=A_THIRD, select=select, follow_up=10)
            found["prospective"].append(refitted_risks(followed, "prospective", seed))
    covered = {}
    for scheme, fits in found.items():
        for name, true_risk in truth.items():
            risks = [one[name] for one in fits]
            covered[scheme, name] = sum(risk.lower <= true_risk <= risk.upper for risk in risks)
            median, lower, upper = np.mean([(risk.median, risk.lower, risk.upper) for risk in risks], axis=0)
            print(
                f"Simulated, {select}, {scheme}, {name}: truth {true_risk:.1%}, mean estimate {median:.1%} "
                f"({lower:.1%} to {upper:.1%}), covered in {covered[scheme, name]} of {len(risks)}"
            )
    assert all(covered["phenotypes", name] >= 0.88 * COHORTS for name in PEOPLE)


def test_the_lynch_families_under_each_scheme():
    """Real families, so there is no truth to cover. Taking the cancers as given must cost precision."""
    cohort, widths = read_cohort(outside("lynch_families.csv")), {}
    for scheme in ("carrier", "phenotypes"):
        options = {"evidence": "none", "types": "colorectal", "allele_frequency": 0.001, "ascertainment": scheme}
        model = fit(cohort, kind="by-type", **options)
        for sex in ("female", "male"):
            by_70 = model.next_event(Person("", sex=sex, age=0.0), "typical", np.array([70.0]), with_death=False)
            risk = Estimate.of(by_70[0, 0])
            widths[scheme, sex] = risk.upper - risk.lower
            print(f"Lynch, {scheme}, {sex}: {risk.median:.0%} ({risk.lower:.0%} to {risk.upper:.0%}) by 70")
        assert model.info.diagnostics.converged
    assert all(widths["phenotypes", sex] > widths["carrier", sex] for sex in ("female", "male"))
