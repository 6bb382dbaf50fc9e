"""The likelihood in plain Python, written as the formulas are. The tests hold the fast one against it."""

import math
from collections.abc import Mapping
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy import integrate, special

from mpc_core.cohort.history import History, history_of, sexes_of
from mpc_core.cohort.people import Family, Person, Sex
from mpc_core.models.pooled.specification import Specification
from mpc_core.pedigree.genetics import ALLOWED_BY_RESULT, founder_frequencies, transmission
from mpc_core.support.arrays import Floats

Factor = tuple[tuple[str, ...], Floats]


class Reference:
    """At one value of each of `spec.parameter_names`, and one frailty."""

    def __init__(self, spec: Specification, point: Mapping[str, float], frailty: float = 1.0) -> None:
        self.spec, self.point, self.frailty = spec, point, frailty
        self.gamma = np.array([point[name] for name in spec.gamma_names])
        self.a = np.arange(1, spec.degree + 1)
        self.b = spec.degree - self.a + 1

    def cumulative_baseline(self, age: float) -> float:
        return float(self.gamma @ special.betainc(self.a, self.b, age / self.spec.max_age))

    def baseline(self, age: float) -> float:
        share = age / self.spec.max_age
        beta_density = share ** (self.a - 1) * (1 - share) ** (self.b - 1) / special.beta(self.a, self.b)
        return float(self.gamma @ beta_density) / self.spec.max_age

    def relative_rate(self, g: int, s: int, d: int) -> float:
        x = {"G": g, "S": s, "D": d, "GxS": g * s, "GxD": g * d, "SxD": s * d}
        return math.exp(sum(self.point[term] * x[term] for term in self.spec.terms))

    def _dated(self, g: int, s: int, cancers: list[float], end: float) -> float:
        """The rate at each cancer, times exp(-H) over the follow-up."""
        first_rate, later_rate = (self.frailty * self.relative_rate(g, s, d) for d in (0, 1))
        until_first = self.cumulative_baseline(min(cancers, default=end))
        hazard = first_rate * until_first + later_rate * (self.cumulative_baseline(end) - until_first)
        rates = [self.baseline(age) * (later_rate if n else first_rate) for n, age in enumerate(sorted(cancers))]
        return math.prod(rates) * math.exp(-hazard)

    def history(self, g: int, s: int, history: History) -> float:
        """Undated cancers are integrated, in their order, over the follow-up."""

        def integral(cancers: list[float], earliest: float, left: int) -> float:
            if left == 0:
                return self._dated(g, s, cancers, max(cancers) if history.stopped else history.end)
            cuts = [earliest, *(age for age in history.dated if earliest < age < history.end), history.end]
            return sum(
                integrate.fixed_quad(
                    lambda ages: np.array([integral([*cancers, age], age, left - 1) for age in ages]), *piece, n=16
                )[0]
                for piece in pairwise(cuts)
            )

        return integral(list(history.dated), 0.0, history.undated)

    def person(self, person: Person, sex: Sex | None) -> Floats:
        """The probability of the person's history and test result, for 0, 1 and 2 copies of the variant."""
        history = history_of(person, self.spec.max_age, self.spec.max_cancers)
        noncarrier, carrier = (np.mean([self.history(g, s, history) for s in _sexes(sex)]) for g in (0, 1))
        return np.array([noncarrier, carrier, carrier]) * ALLOWED_BY_RESULT[person.genotype]

    def factors(self, family: Family) -> list[Factor]:
        """Their product is the joint probability of the genotypes and the data. Identical twins share a genotype."""
        sexes, founder = sexes_of(family), founder_frequencies(self.spec.allele_frequency)
        node = {person.id: f"twins {person.twin}" if person.twin else f"person {person.id}" for person in family.people}
        factors: list[Factor] = [
            ((node[person.id],), self.person(person, sexes[person.id])) for person in family.people
        ]
        for name, person in {node[person.id]: person for person in family.people}.items():
            if person.father is None and person.mother is None:
                factors.append(((name,), founder))
                continue
            parents = (
                node.get(person.father or "", f"father of {name}"),
                node.get(person.mother or "", f"mother of {name}"),
            )
            factors += [((parent,), founder) for parent in parents if parent.endswith(f" of {name}")]
            factors.append(((*parents, name), transmission(self.spec.de_novo_rate)))
        return factors

    def ascertainment(self, family: Family) -> float:
        """The density of the proband's first cancer, under the scheme."""
        if self.spec.ascertainment == "none":
            return 1.0
        (proband,) = (person for person in family.people if person.proband)
        age, share = history_of(proband).dated[0], self.spec.carrier_frequency

        def term(g: int, s: int) -> float:
            rate = self.relative_rate(g, s, 0)
            start, hazard = (
                (share if g else 1 - share) * self.baseline(age) * rate,
                self.cumulative_baseline(age) * rate,
            )
            if self.spec.ascertainment == "paper" or not self.spec.frailty:
                return start * self.frailty * math.exp(-self.frailty * hazard)
            phi = self.point["phi"]
            return float(start * (phi / (phi + hazard)) ** (phi + 1))

        genotypes, sexes = (
            (1,) if self.spec.ascertainment == "carrier" else (0, 1),
            _sexes(sexes_of(family)[proband.id]),
        )
        return sum(term(g, s) for g, s in product(genotypes, sexes)) / len(sexes)

    def loglik(self, family: Family) -> float:
        return log_sum_over_genotypes(self.factors(family)) - math.log(self.ascertainment(family))


def _sexes(sex: Sex | None) -> tuple[int, ...]:
    return (0, 1) if sex is None else (int(sex == "male"),)


def log_sum_over_genotypes(factors: list[Factor]) -> float:
    """Peeling: sum out one genotype at a time, always the one that is tied to the fewest others."""
    tables = dict(enumerate(factors))
    tables_with: dict[str, set[int]] = {}
    for index, (names, _) in tables.items():
        for name in names:
            tables_with.setdefault(name, set()).add(index)

    def neighbours(name: str) -> set[str]:
        return {other for index in tables_with[name] for other in tables[index][0]}

    log_total, ties = 0.0, {name: len(neighbours(name)) for name in tables_with}
    while ties:
        name = min(ties, key=ties.__getitem__)
        scope, used = [name, *sorted(neighbours(name) - {name})], tables_with.pop(name)
        axes, joint = list(range(len(scope))), np.ones((3,) * len(scope))
        for index in sorted(used):
            names, table = tables.pop(index)
            operands: list[Any] = [joint, axes, table, [scope.index(other) for other in names], axes]
            joint = np.einsum(*operands)
        summed = joint.sum(axis=0)
        if summed.max() == 0:
            return -math.inf
        log_total += math.log(summed.max())
        tables[min(used)] = (tuple(scope[1:]), summed / summed.max())
        del ties[name]
        for other in scope[1:]:
            tables_with[other] = tables_with[other] - used | {min(used)}
            ties[other] = len(neighbours(other))
    return log_total
