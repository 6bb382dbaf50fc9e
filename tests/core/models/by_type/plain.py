"""The by-type model in plain Python, written as the formulas are. It shares only the registry with the fast one."""

import math
from collections import Counter
from itertools import pairwise, product

import numpy as np

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import SEXES
from mpc_core.population.registry import RATE_TYPES
from tests.core.models.by_type.plain_evidence import yearly_rates

SAME_RATE = {"anaplastic_rhabdomyosarcoma": "soft_tissue_sarcoma", "other_sarcoma": "other"}
NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)


class Plain:
    """A cancer here is (age or None, type, treatment); one that had no age is marked by a fourth entry."""

    def __init__(self, spec, point):
        self.spec, self.point = spec, point
        self.tables = {
            (carrier, sex): yearly_rates(
                point, "typical" if carrier else "noncarrier", sex, spec.population, spec.types
            )
            for carrier, sex in product((False, True), SEXES)
        }

    def rates(self, carrier, sex, age, past, surgeries):
        acting = {
            "after_cancer": carrier and len(past) > 0,
            "third": len(past) > 1,
            "recent": any(age < cancer[0] + 5 for cancer in past if len(cancer) == 3),
            "radiotherapy": any(cancer[2] in ("radiotherapy", "both") for cancer in past),
            "chemotherapy": any(cancer[2] in ("chemotherapy", "both") for cancer in past),
        }
        factor = math.exp(sum(self.point.get(name, 0) for name, acts in acting.items() if acts))
        rates = factor * self.tables[carrier, sex][:, min(int(age), 89)]
        rates[RATE_TYPES.index("breast")] *= 1 - 0.45 * sum(surgery < age for surgery in surgeries)
        return rates

    def _pieces(self, cancers, surgeries, end, start=0.0):
        cuts = {*range(90), *surgeries, *(cancer[0] + later for cancer in cancers for later in (0, 5))}
        return pairwise(sorted({start, end, *(cut for cut in cuts if start < cut < end)}))

    def dated(self, carrier, sex, cancers, surgeries, end):
        cancers, value = sorted(cancers, key=lambda cancer: cancer[0]), 1.0
        for number, (age, kind, *_) in enumerate(cancers):
            rates = self.rates(carrier, sex, age, cancers[:number], surgeries)
            value *= rates.sum() if kind is None else rates[RATE_TYPES.index(kind)]
        for first, last in self._pieces(cancers, surgeries, end):
            middle = (first + last) / 2
            past = [cancer for cancer in cancers if cancer[0] < middle]
            value *= math.exp(-(last - first) * self.rates(carrier, sex, middle, past, surgeries).sum())
        return value

    def integrated(self, carrier, sex, dated, undated, surgeries, end):
        if not undated:
            return self.dated(carrier, sex, dated, surgeries, end)
        return sum(
            weight
            * (last - first)
            / 2
            * self.integrated(
                carrier,
                sex,
                [*dated, (first + (last - first) * (node + 1) / 2, *undated[0][1:], "undated")],
                undated[1:],
                surgeries,
                end,
            )
            for first, last in self._pieces(dated, surgeries, end)
            for node, weight in zip(NODES, WEIGHTS, strict=True)
        )

    def history(self, person, sex, carrier, only_first=False):
        ages = [age for age in (person.age, *(cancer.age for cancer in person.malignancies)) if age is not None]
        end = min(max(ages, default=0.0), 90)
        cancers = [
            (cancer.age, SAME_RATE.get(cancer.type, cancer.type), cancer.treatment) for cancer in person.malignancies
        ]
        cancers = [c for c in cancers if c[1] in (None, *self.spec.types) and (end > 0 if c[0] is None else c[0] <= 90)]
        if only_first:
            cancers = [min((cancer for cancer in cancers if cancer[0] is not None), key=lambda cancer: cancer[0])]
            end = cancers[0][0]
        treated = {"radiotherapy", "chemotherapy"} & set(self.spec.terms)
        options = [dict(self.spec.treatment_shares) if treated and not c[2] else {c[2]: 1} for c in cancers]
        total, sexes = 0.0, [sex] if sex else SEXES
        for one_sex, *treatments in product(sexes, *options):
            chance = math.prod(option[treatment] for option, treatment in zip(options, treatments, strict=True))
            filled = [(*cancer[:2], treatment) for cancer, treatment in zip(cancers, treatments, strict=True)]
            dated, undated = [c for c in filled if c[0] is not None], [c for c in filled if c[0] is None]
            # Cancers that cannot be told apart are counted once, not once for each order.
            orders = math.prod(math.factorial(count) for count in Counter(undated).values())
            total += chance * self.integrated(carrier, one_sex, dated, undated, person.mastectomy_ages, end) / orders
        return total / len(sexes)

    def enumerate(self, family):
        """The family's likelihood and each person's carrier probability, summed over all assignments of genotypes."""
        q, mu, sexes = self.spec.allele_frequency, self.spec.de_novo_rate, sexes_of(family)
        people = {person.id: person for person in family.people}
        node = {name: person.twin or name for name, person in people.items()}
        nodes = list(dict.fromkeys(node.values()))
        grid = np.array(list(product(range(3), repeat=len(nodes))))
        copies = {name: grid[:, nodes.index(node[name])] for name in people}

        def empty(person):
            return person.age is None and not person.malignancies and not person.genotype

        def blank(person):
            twins = [other for other in family.people if node[other.id] == node[person.id]]
            return all(map(empty, twins)) and all(
                blank(people[name]) for name in (person.father, person.mother) if name
            )

        joint = np.ones(len(grid))
        for person in {node[name]: person for name, person in people.items()}.values():
            passes = [
                np.array([mu, 0.5, 1 - mu])[copies[name]] if name else q for name in (person.father, person.mother)
            ]
            chances = [
                (1 - passes[0]) * (1 - passes[1]),
                passes[0] + passes[1] - 2 * passes[0] * passes[1],
                passes[0] * passes[1],
            ]
            joint *= np.choose(copies[person.id], chances)
            has_child = any(
                node.get(name) == node[person.id] for one in family.people for name in (one.father, one.mother)
            )
            if has_child and blank(person):
                joint *= np.where(copies[person.id] > 0, 1 - mu / q, 1)
        for name, person in people.items():
            as_noncarrier, as_carrier = (self.history(person, sexes[name], carrier) for carrier in (False, True))
            as_noncarrier, as_carrier = (
                as_noncarrier * (person.genotype != "carrier"),
                as_carrier * (person.genotype != "noncarrier"),
            )
            joint *= np.where(copies[name] > 0, as_carrier, as_noncarrier)
        return joint.sum(), [joint[copies[name] > 0].sum() / joint.sum() for name in people]

    def loglik(self, family):
        found = 1.0
        if self.spec.ascertainment != "none":
            (proband,) = (person for person in family.people if person.proband)
            share, sex = 1 - (1 - self.spec.allele_frequency) ** 2, sexes_of(family)[proband.id]
            found = share * self.history(proband, sex, True, only_first=True)
            if self.spec.ascertainment != "carrier":
                found += (1 - share) * self.history(proband, sex, False, only_first=True)
        return math.log(self.enumerate(family)[0] / found)
