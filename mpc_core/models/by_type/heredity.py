"""How common each cause is, and which of them a family's results leave open."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mpc_core.cohort.lab import VariantClass
from mpc_core.cohort.people import Family, Person
from mpc_core.models.by_type.clustering import FamilialFactors, registry_factors
from mpc_core.models.by_type.constants import DE_NOVO_SHARE, R337H_BIRTHS, SOUTH_BRAZIL_BIRTHS, UNDETECTED_SHARE
from mpc_core.models.by_type.rates import Parameters
from mpc_core.models.by_type.settings import ByTypeSpecification
from mpc_core.models.causes import Cause, Causes, as_seen_by
from mpc_core.models.states import CauseName, family_class
from mpc_core.pedigree.descent import Descent
from mpc_core.pedigree.genetics import Genetics
from mpc_core.support.arrays import Floats


def _is_empty(person: Person) -> bool:
    return person.age is None and person.genotype is None and not person.malignancies


def blank_ancestors(family: Family) -> set[str]:
    """The IDs of the parents of whom nothing is known, and whose own ancestors are blank too.

    Each generation adds new variants, so drawing empty generations would raise everyone's chance of being a carrier.
    The weight `1 - de_novo_rate / allele_frequency` on a blank ancestor who is a carrier takes away just as much.
    Identical twins share a genotype, so they are blank only together, and one stands for them all.
    """
    descent = Descent(family.people)
    parents = set(descent.children)
    empty = {person.id for person in family.people if _is_empty(person)}
    if not empty & parents:
        return set()
    known_twins = {person.twin for person in family.people if person.twin and person.id not in empty}
    recorded = [person.id for person in family.people if person.id not in empty or person.twin in known_twins]
    blank_ids = parents - descent.descendants(recorded)
    blank = [person for person in family.people if person.id in blank_ids]
    one_a_genotype = {(person.twin, None if person.twin else person.id): person.id for person in blank}
    return set(one_a_genotype.values())


class Heredity(NamedTuple):
    """`births` are twice the allele frequencies, by draw. The first edition has one class and nothing else."""

    births: Mapping[VariantClass, Floats]
    de_novo_shares: Mapping[VariantClass, float]
    undetected_share: float = 0.0
    factors: FamilialFactors | None = None

    def causes(self, family: Family, spec: ByTypeSpecification) -> Causes:
        """A positive result leaves only its class."""
        births = dict(self.births)
        if "r337h" in births and family.is_from_south_brazil:
            births["r337h"] = np.full_like(births["r337h"], SOUTH_BRAZIL_BIRTHS)

        def cause(name: CauseName, variant_class: VariantClass, share: float = 1.0) -> Cause:
            frequency = share * float(np.median(births[variant_class])) / 2
            genetics = Genetics(frequency, self.de_novo_shares[variant_class] * frequency)
            return Cause(name, genetics, share * births[variant_class], blank_ancestors(as_seen_by(name, family)))

        if len(births) == 1:
            tp53 = [cause("typical", "typical")]
        elif found := family_class(family):
            tp53 = [cause(found, found)]
        else:
            tp53 = [cause(name, name) for name in births]
            tp53 += [cause("undetected", "typical", self.undetected_share)] if self.undetected_share else []
        if self.factors is None:
            return Causes(tuple(tp53))
        familial: dict[str, Floats] = dict(zip(self.factors.types, self.factors.multipliers, strict=True))
        return Causes(tuple(tp53), self.factors.log_clustering(family, spec), familial)


def first_edition_heredity(spec: ByTypeSpecification, draws: int) -> Heredity:
    births = np.full(draws, 2 * spec.allele_frequency)
    return Heredity({"typical": births}, {"typical": spec.de_novo_rate / spec.allele_frequency})


def fitted_heredity(logs: Parameters, spec: ByTypeSpecification) -> Heredity:
    births: dict[VariantClass, Floats] = {
        "typical": np.exp(logs["births_typical"]),
        "reduced": np.exp(logs["births_reduced"]),
        "r337h": np.full(logs.draws, R337H_BIRTHS),
    }
    shares = dict(DE_NOVO_SHARE)
    shares["typical"] = spec.de_novo_rate / spec.allele_frequency
    return Heredity(births, shares, UNDETECTED_SHARE, registry_factors(spec.population or "us"))
