"""Of the simulated patients whose families meet the classic or the Chompret criteria, what share are carriers?

Families with a variant are rare, and so are young patients. So half of the families are given one variant, every
patient is given a cancer, and each family is weighted by the chance of what it was given.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypedDict, cast

import numpy as np
from numpy.typing import NDArray

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Cancer, CancerType, Family, Person
from mpc_core.counseling.criteria import testing_criteria
from mpc_core.models.interface import Model
from mpc_core.progress import Progress, silent
from mpc_core.validation.lives import Diagnoses, Lives, group_of

FAMILIES, SEED = 400_000, 2018
FIRST_CANCER_BEFORE, OLDEST_PATIENT = 46, 70
_BATCH = 20_000
_RATE_DRAWS = 200
_PARENTS_AGES = (20, 38)
# Only a sarcoma can meet the classic criteria, so other non-carrier patients are thinned, and weighted up.
_SARCOMAS, _KEPT = ("soft_tissue_sarcoma", "osteosarcoma"), 0.1


class _Member(NamedTuple):
    id: str
    father: str | None = None
    mother: str | None = None
    male: bool | None = None


_PEDIGREE = (
    _Member("father's father", male=True),
    _Member("father's mother", male=False),
    _Member("mother's father", male=True),
    _Member("mother's mother", male=False),
    _Member("father", "father's father", "father's mother", male=True),
    _Member("mother", "mother's father", "mother's mother", male=False),
    *(
        _Member(f"{side}'s sibling {n}", f"{side}'s father", f"{side}'s mother")
        for side in ("father", "mother")
        for n in "12"
    ),
    _Member("sibling 1", "father", "mother"),
    _Member("sibling 2", "father", "mother"),
    _Member("patient", "father", "mother"),
)
_PLACES = {member.id: place for place, member in enumerate(_PEDIGREE)}
PATIENT = _PLACES["patient"]


class Drawn(NamedTuple):
    """Nobody in `family` is tested. `carrier` is the truth about its patient."""

    family: Family
    carrier: bool
    weight: float


class CriterionShare(TypedDict):
    """`error` is the Monte Carlo standard error of `share`. Both are None if no family met the criteria."""

    share: float | None
    error: float | None
    families: int


class CriteriaSimulation(TypedDict):
    simulated: bool
    families: int
    seed: int
    classic: CriterionShare
    chompret: CriterionShare


def _genotypes(model: Model, size: int, random: np.random.Generator) -> tuple[NDArray[np.bool_], Floats]:
    """Who carries, [family, member], and each family's weight. Two variants in one family are too rare to matter."""
    spec = model.spec
    chances = np.array([2 * spec.de_novo_rate if member.father else spec.carrier_frequency for member in _PEDIGREE])
    has_variant = random.random(size) < 0.5
    source = np.where(has_variant, random.choice(len(_PEDIGREE), size, p=chances / chances.sum()), -1)
    carrier = source[:, None] == np.arange(len(_PEDIGREE))
    for place, member in enumerate(_PEDIGREE):
        if member.father and member.mother:
            parent_carries = carrier[:, _PLACES[member.father]] | carrier[:, _PLACES[member.mother]]
            carrier[:, place] |= parent_carries & (random.random(size) < 0.5)
    return carrier, np.where(has_variant, chances.sum(), 1 - chances.sum())


def _years_since_birth(size: int, random: np.random.Generator) -> Floats:
    """[family, member]. A couple are of one age, and each child comes at a random age of theirs."""
    years = np.empty((size, len(_PEDIGREE)))
    years[:, PATIENT] = random.uniform(0, OLDEST_PATIENT, size)
    parents = years[:, PATIENT] + random.uniform(*_PARENTS_AGES, size)
    for side in ("father", "mother"):
        years[:, _PLACES[side]] = parents
        grandparents = [_PLACES[f"{side}'s father"], _PLACES[f"{side}'s mother"]]
        years[:, grandparents] = (parents + random.uniform(*_PARENTS_AGES, size))[:, None]
    for place, member in enumerate(_PEDIGREE):
        if member.father and "sibling" in member.id:
            years[:, place] = years[:, _PLACES[member.father]] - random.uniform(*_PARENTS_AGES, size)
    return years


def _by_person(diagnoses: Diagnoses, types: tuple[str, ...]) -> dict[int, tuple[Cancer, ...]]:
    found: dict[int, tuple[Cancer, ...]] = {}
    for person, age, kind in zip(*(column.tolist() for column in diagnoses), strict=True):
        found[person] = (*found.get(person, ()), Cancer(cast(CancerType, types[kind]), age))
    return found


def draw_families(model: Model, lives: Lives, size: int, random: np.random.Generator) -> Iterator[Drawn]:
    """Weighted families of patients with a first cancer before 46. Thinning leaves fewer than `size`."""
    carrier, weights = _genotypes(model, size, random)
    male = np.column_stack([random.random(size) < 0.5 if m.male is None else np.full(size, m.male) for m in _PEDIGREE])
    groups, ages = group_of(male, carrier), lives.follow_up(male, _years_since_birth(size, random))
    first_by = np.minimum(ages[:, PATIENT], FIRST_CANCER_BEFORE)
    weights = weights * lives.chance_of_cancer(groups[:, PATIENT], first_by)
    patients = _by_person(lives.cancers(groups[:, PATIENT], ages[:, PATIENT], first_by), model.types)

    has_sarcoma = [any(cancer.type in _SARCOMAS for cancer in patients.get(row, ())) for row in range(size)]
    kept_with = np.where(carrier[:, PATIENT] | has_sarcoma, 1, _KEPT)
    kept = np.flatnonzero(random.random(size) < kept_with)
    relatives = _by_person(lives.cancers(groups[kept, :PATIENT].ravel(), ages[kept, :PATIENT].ravel()), model.types)
    for number, row in enumerate(kept.tolist()):
        cancers = [*(relatives.get(number * PATIENT + place, ()) for place in range(PATIENT)), patients.get(row, ())]
        people = (
            Person(member.id, member.father, member.mother, "male" if is_male else "female", age=age, cancers=own)
            for member, is_male, age, own in zip(_PEDIGREE, male[row], ages[row].tolist(), cancers, strict=True)
        )
        yield Drawn(Family("", tuple(people)), bool(carrier[row, PATIENT]), weights[row] / kept_with[row])


def weighted_share(weights: Floats, values: Floats) -> CriterionShare:
    """With the standard error of a ratio of two sums over independent families."""
    if not weights.sum() > 0:
        return {"share": None, "error": None, "families": 0}
    share = float(np.average(values, weights=weights))
    error = float(np.linalg.norm(weights * (values - share)) / weights.sum())
    return {"share": share, "error": error, "families": len(weights)}


def simulate_criteria(
    model: Model, families: int = FAMILIES, seed: int = SEED, progress: Progress = silent
) -> CriteriaSimulation:
    """For a model that counts every type."""
    random = np.random.default_rng(seed)
    lives, rows = Lives(model.thinned(_RATE_DRAWS), random), []
    for done in range(0, families, _BATCH):
        progress(done / families, "Simulating families")
        for family, carrier, weight in draw_families(model, lives, min(_BATCH, families - done), random):
            verdicts = testing_criteria(family)["patient"]
            rows.append((weight, carrier, verdicts.classic.status == "met", verdicts.chompret.status == "met"))
    weights, carriers, *met = np.array(rows).reshape(-1, 4).T
    classic, chompret = (weighted_share(weights[chosen > 0], carriers[chosen > 0]) for chosen in met)
    return {"simulated": True, "families": families, "seed": seed, "classic": classic, "chompret": chompret}
