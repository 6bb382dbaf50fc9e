"""The flat arrays that tell the kernels how to peel a cohort.

Each untested person has a *row*, which holds how much better their history fits a carrier than a non-carrier. Childless
children need no message of their own: a tested one is folded into a constant, and an untested one is only a row.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mpc_core.arrays import Floats, Indices, as_indices
from mpc_core.cohort.people import Family, Person
from mpc_core.likelihood.genetics import ALLOWED_BY_RESULT, PARENT_PAIRS, founder_frequencies, transmission
from mpc_core.likelihood.graph import Graph, graph_of
from mpc_core.likelihood.loops import Loops, eliminate, plan_loops
from mpc_core.model.settings import Specification


class Peeling(NamedTuple):
    """Arrays named `*_start` give each family's range. A sibship's message goes to its first parent, or to a child."""

    inherit: Floats  # [child's genotype, parents' pair]
    node_prior: Floats  # [node, genotype]: founder frequencies, and what a test result rules out
    row_start: Indices
    node_rows: Indices  # node, row
    sibship_start: Indices
    sibships: (
        Indices  # first parent, second parent, pivot, first and end row, first and end of `children`, tested count
    )
    children: Indices
    tested_children: Floats  # [sibship, parents' pair], scaled to a largest value of 1
    log_tested_children: Floats
    log_scale: Floats  # by family: what that scaling took out
    root_start: Indices
    roots: Indices


class _Builder:
    def __init__(self, spec: Specification) -> None:
        self.founder = founder_frequencies(spec.allele_frequency).tolist()
        self.row_people: list[Person] = []
        self.node_prior: list[list[float]] = []
        self.node_rows: list[tuple[int, int]] = []
        self.sibships: list[tuple[int, ...]] = []
        self.children: list[int] = []
        self.tested_counts: list[tuple[int, int]] = []
        self.roots: list[int] = []

    def add(self, family: Family, graph: Graph) -> dict[int, int]:
        """Returns the number in the cohort of each node that needs one."""
        people_at: list[list[Person]] = [[] for _ in range(graph.size)]
        for person in family.people:
            people_at[graph.node_of[person.id]].append(person)
        sibships = [*(sibship for sibship, _ in graph.peeled), *graph.looped]
        born = {child for sibship in sibships for child in sibship.children}
        parents = {parent for sibship in sibships for parent in sibship[:2]}
        leaves = {
            child for sibship, _ in graph.peeled for child in sibship.children if len(people_at[child]) == 1
        } - parents
        inner = [node for node in range(graph.size) if node not in leaves]
        number = {node: len(self.node_prior) + index for index, node in enumerate(inner)}

        for (father, mother, children), pivot in graph.peeled:
            first_row, first_child = len(self.row_people), len(self.children)
            childless = [people_at[child][0] for child in children if child in leaves]
            self.row_people += [person for person in childless if person.genotype is None]
            self.children += [number[child] for child in children if child not in leaves and child != pivot]
            results = Counter(person.genotype for person in childless)
            self.tested_counts.append((results["noncarrier"], results["carrier"]))
            couple = (number[mother], number[father]) if pivot == mother else (number[father], number[mother])
            ranges = first_row, len(self.row_people), first_child, len(self.children)
            self.sibships.append((*couple, number[pivot], *ranges, sum(self.tested_counts[-1])))
        for node in inner:
            prior = [1.0, 1.0, 1.0] if node in born else self.founder
            for person in people_at[node]:
                if person.genotype is None:
                    self.node_rows.append((number[node], len(self.row_people)))
                    self.row_people.append(person)
                else:
                    prior = [a * b for a, b in zip(prior, ALLOWED_BY_RESULT[person.genotype], strict=True)]
            self.node_prior.append(prior)
        self.roots += [number[root] for root in graph.roots]
        return number


def _tested_children(counts: Sequence[tuple[int, int]], inherit: Floats) -> tuple[Floats, Floats]:
    count = np.array(counts, dtype=float).reshape(-1, 2, 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.where(count > 0, count * np.log([inherit[0], inherit[1] + inherit[2]]), 0).sum(axis=1)
    largest = logs.max(axis=1)
    return logs - largest[:, None], largest


def plan_peeling(families: Sequence[Family], spec: Specification) -> tuple[Peeling, Loops, list[Person]]:
    """The plan for the sibships, the plan for the loops, and the person behind each row."""
    builder = _Builder(spec)
    starts, eliminations = [(0, 0, 0)], []
    for family in families:
        graph = graph_of(family)
        number = builder.add(family, graph)
        elimination = eliminate(family.id, graph.looped)
        eliminations.append(elimination._replace(places={number[node]: at for node, at in elimination.places.items()}))
        starts.append((len(builder.row_people), len(builder.sibships), len(builder.roots)))
    row_start, sibship_start, root_start = as_indices(starts, 3).T.copy()
    inheritance = transmission(spec.de_novo_rate)
    inherit = np.array([inheritance[pair] for pair in PARENT_PAIRS]).T.copy()
    log_tested, log_scales = _tested_children(builder.tested_counts, inherit)
    family_of_sibship = np.repeat(np.arange(len(families)), np.diff(sibship_start))
    peeling = Peeling(
        inherit=inherit,
        node_prior=np.array(builder.node_prior).reshape(-1, 3),
        row_start=row_start,
        node_rows=as_indices(builder.node_rows, 2),
        sibship_start=sibship_start,
        sibships=as_indices(builder.sibships, 8),
        children=as_indices(builder.children),
        tested_children=np.exp(log_tested),
        log_tested_children=log_tested,
        log_scale=np.bincount(family_of_sibship, log_scales, len(families)).astype(float),
        root_start=root_start,
        roots=as_indices(builder.roots),
    )
    return peeling, plan_loops(eliminations, inheritance), builder.row_people
