"""Over simulated clinics, a by-type refit's 95% intervals hold the truth about 95% of the time."""

from collections import Counter

import numpy as np

from mpc_core import load_model, simulate
from mpc_core.cohort.people import Cancer, Person
from mpc_core.estimates import Estimate
from mpc_core.models.by_type.settings import ByTypeSettings
from mpc_core.models.by_type.simulation import at_one_point
from mpc_core.models.by_type.target import COHORT_SD

COHORTS, FAMILIES = 200, 30
EFFECTS = {"third": 0.3, "recent": -0.3, "radiotherapy": 0.5, "chemotherapy": 0.2}
PEOPLE = {
    "a girl of 2": Person("", sex="female", age=2.0),
    "a woman of 30": Person("", sex="female", age=30.0),
    "a man of 45": Person("", sex="male", age=45.0),
    "a woman of 36 after radiotherapy": Person(
        "", sex="female", age=36.0, cancers=(Cancer("breast", 33, treatment="radiotherapy"),)
    ),
    "a man of 40 after two cancers": Person(
        "",
        sex="male",
        age=40.0,
        cancers=(Cancer("osteosarcoma", 14, treatment="chemotherapy"), Cancer("brain", 30, treatment="neither")),
    ),
}


def quantities(model):
    effects = {term: model.values[:, model.spec.parameter_names.index(term)] for term in (*EFFECTS, "cohort")}
    events = {name: model.next_event(person, "typical", np.array([person.age + 5])) for name, person in PEOPLE.items()}
    return effects | {
        f"five-year risk of {name}": model.scope.any_cancer(chances)[0] for name, chances in events.items()
    }


def test_the_intervals_cover_the_true_effects_and_risks():
    """Each clinic's true rates are another draw of `by-type`, and its level a draw from the prior of `cohort`.

    At their centre, the evidence alone would always cover.
    """
    published, covered = load_model("by-type").thinned(COHORTS), Counter()
    settings = ByTypeSettings().replace(terms=tuple(EFFECTS), ascertainment="carrier", chains=1, warmup=100, draws=250)
    levels = np.random.default_rng(COHORTS).normal(0, COHORT_SD, COHORTS)
    for seed, values in enumerate(published.values):
        truth = at_one_point(published.with_values(values[None]), EFFECTS | {"cohort": levels[seed]})
        cohort = simulate("clinic", FAMILIES, seed, model=truth)
        found = quantities(settings.replace(seed=seed).refit(cohort))
        for name, (true_value,) in quantities(truth).items():
            estimate = Estimate.of(found[name])
            covered[name] += estimate.lower <= true_value <= estimate.upper
    print(*(f"{name}: {count} of {COHORTS}" for name, count in covered.items()), sep="\n")
    assert all(0.90 * COHORTS <= count <= 0.99 * COHORTS for count in covered.values()), covered
