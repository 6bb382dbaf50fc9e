"""A clinic's families, drawn from a by-type model: each is found through a carrier who has had a cancer.

Treatment, death, surgery and testing depend only on what the file records, so they hide no evidence from a fit. Their
rates are plausible inventions, and no clinic's.
"""

import math
from dataclasses import replace

import numpy as np

from mpc_core.cohort.people import CancerType, Family, Genotype, Person, Sex, Treatment
from mpc_core.models.by_type.model import ByTypeModel
from mpc_core.models.by_type.simulation import Care, Process
from mpc_core.paper.designs.growing import Member, grow_pedigree

FAMILIES = 100
_SMALLEST, _MEAN_SIZE = 5, 20
_PROBANDS_BORN = (-60, -10)  # years count from the clinic's last
_PARENTS_LIVE_TO, _PROBANDS_LIVE_TO = 30, 10
_TREATMENTS: dict[Treatment, float] = {"neither": 0.3, "radiotherapy": 0.2, "chemotherapy": 0.3, "both": 0.2}
_FATAL, _MEAN_SURVIVAL = 0.35, 2.0
_MASTECTOMIES = (0.4, 0.35, 0.25)  # the chance of none, one and two after a breast cancer
_TESTED, _TESTED_IF_AT_RISK = 0.25, 0.6


def _care(cancer: CancerType, age: float, random: np.random.Generator) -> Care:
    return Care(
        treatment=list(_TREATMENTS)[random.choice(len(_TREATMENTS), p=list(_TREATMENTS.values()))],
        survival=random.exponential(_MEAN_SURVIVAL) if random.random() < _FATAL else math.inf,
        mastectomies=int(random.choice(len(_MASTECTOMIES), p=_MASTECTOMIES)) if cancer == "breast" else 0,
    )


def _recorded(age: float) -> float:
    """Rounded down, so that it stays in its year of age."""
    return math.floor(100 * age) / 100


def _family(name: str, model: ByTypeModel, process: Process, random: np.random.Generator) -> Family:
    proband = Member(random.random() < 0.4, random.uniform(*_PROBANDS_BORN), traced=True)
    size = _SMALLEST + int(random.negative_binomial(4, 4 / (4 + _MEAN_SIZE - _SMALLEST)))
    members = grow_pedigree(proband, True, size, 0, model.spec, random)
    ids = {member: str(number) for number, member in enumerate(members, 1)}
    known_carriers = {member for member in members if member.traced and member.copies}
    people = []
    for member in members:
        sex: Sex = "male" if member.male else "female"
        lives_to = _PARENTS_LIVE_TO if member.children else _PROBANDS_LIVE_TO * (member is proband)
        life = process.life(
            sex, member.copies > 0, -member.born, random, care=_care, lives_to=lives_to, affected=member is proband
        )
        at_risk = life.cancers or known_carriers.intersection(member.parents or ())
        result: Genotype | None = None
        if member.traced or random.random() < (_TESTED_IF_AT_RISK if at_risk else _TESTED):
            result = "carrier" if member.copies else "noncarrier"
            known_carriers.update([member] if member.copies else [])
        father, mother = (ids[parent] for parent in member.parents) if member.parents else (None, None)
        people.append(
            Person(
                ids[member],
                father,
                mother,
                sex=sex,
                genotype=result,
                age=_recorded(life.end),
                vital="dead" if life.died else "alive",
                proband=member is proband,
                cancers=tuple(replace(cancer, age=_recorded(cancer.age or 0.0)) for cancer in life.cancers),
                mastectomy_ages=tuple(_recorded(age) for age in life.mastectomy_ages),
            )
        )
    return Family(name, tuple(people))


def draw_families(count: int, model: ByTypeModel, random: np.random.Generator) -> tuple[Family, ...]:
    """From the model's first draw. The ascertainment that recovers it is `carrier`."""
    process = Process(model)
    return tuple(_family(str(number), model, process, random) for number in range(1, count + 1))
