"""Elston-Stewart peeling: one pass up the pedigree gives the likelihood, and one pass down each carrier probability."""

import math

from mpc_core.arrays import Floats
from mpc_core.jit import inlined, routine
from mpc_core.likelihood.kernels import pairs
from mpc_core.likelihood.kernels.elimination import sum_over_loops
from mpc_core.likelihood.kernels.lanes import load, over, plus, store, times, unpack
from mpc_core.likelihood.kernels.pairs import TINY, Genotypes, Pairs
from mpc_core.likelihood.loops import Loops
from mpc_core.likelihood.peeling_plan import Peeling
from mpc_core.likelihood.plan import Work

Inheritance = tuple[Pairs, Pairs, Pairs]

_MOST_CHILDREN_WITHOUT_LOGS = 16


@inlined
def _inheritance(peeling: Peeling) -> Inheritance:
    return load(peeling.inherit[0]), load(peeling.inherit[1]), load(peeling.inherit[2])


@inlined
def _belief(beliefs: Floats, node: int) -> Genotypes:
    return beliefs[node, 0], beliefs[node, 1], beliefs[node, 2]


@inlined
def _multiply(beliefs: Floats, node: int, by: Genotypes) -> None:
    beliefs[node, 0] *= by[0]
    beliefs[node, 1] *= by[1]
    beliefs[node, 2] *= by[2]


@inlined
def _normalise(beliefs: Floats, node: int) -> float:
    """Rescale a belief to a sum of 1, and return what the sum was."""
    whole = beliefs[node, 0] + beliefs[node, 1] + beliefs[node, 2]
    _multiply(beliefs, node, (1 / whole, 1 / whole, 1 / whole))
    return whole


@inlined
def _from_child(inherit: Inheritance, child: Genotypes, floor: float) -> Pairs:
    partial = pairs.plus_scaled(pairs.plus_scaled(pairs.same(floor), child[0], inherit[0]), child[1], inherit[1])
    return pairs.plus_scaled(partial, child[2], inherit[2])


@inlined
def _from_row(inherit: Inheritance, weights: Floats, row: int) -> Pairs:
    carrier = plus(inherit[1], inherit[2])
    return pairs.plus_scaled(times(pairs.same(weights[0, row]), inherit[0]), weights[1, row], carrier)


@inlined
def _to_child(inherit: Inheritance, parents: Pairs) -> Genotypes:
    return pairs.inner(parents, inherit[0]), pairs.inner(parents, inherit[1]), pairs.inner(parents, inherit[2])


@routine
def _large_sibship(peeling: Peeling, index: int, beliefs: Floats, weights: Floats) -> tuple[Pairs, float]:
    """The children's product in logs, scaled by its largest value among the pairs that the parents' data allow."""
    sibship, inherit = peeling.sibships[index], _inheritance(peeling)
    logs = load(peeling.log_tested_children[index])
    for row in range(sibship[3], sibship[4]):
        logs = plus(logs, pairs.logs(_from_row(inherit, weights, row)))
    for entry in range(sibship[5], sibship[6]):
        message = _from_child(inherit, _belief(beliefs, peeling.children[entry]), 0.0)
        logs = plus(logs, pairs.logs(message))
    allowed = unpack(pairs.couple(_belief(beliefs, sibship[0]), _belief(beliefs, sibship[1])))
    largest = -math.inf
    for pair in range(6):
        if allowed[pair] > 0:
            largest = max(largest, unpack(logs)[pair])
    return pairs.exps_up_to_one(plus(logs, pairs.same(-largest))), largest


@routine
def peel_up(peeling: Peeling, loops: Loops, work: Work, with_posterior: bool) -> None:
    """Add each family's sum over genotypes to its log-likelihood. Roots and looped nodes end with their posteriors."""
    beliefs, weights, messages = work.scratch.beliefs, work.scratch.row_weights, work.scratch.messages
    inherit, sibships = _inheritance(peeling), peeling.sibships
    for node in range(len(beliefs)):
        beliefs[node, 0], beliefs[node, 1], beliefs[node, 2] = _belief(peeling.node_prior, node)
    for index in range(len(peeling.node_rows)):
        node, row = peeling.node_rows[index, 0], peeling.node_rows[index, 1]
        _multiply(beliefs, node, (weights[0, row], weights[1, row], weights[1, row]))

    for family in range(len(work.logliks)):
        log_scale, scale = peeling.log_scale[family], 1.0
        for index in range(peeling.sibship_start[family], peeling.sibship_start[family + 1]):
            sibship = sibships[index]
            first, second, pivot = sibship[0], sibship[1], sibship[2]
            if sibship[4] - sibship[3] + sibship[6] - sibship[5] + sibship[7] > _MOST_CHILDREN_WITHOUT_LOGS:
                children, largest = _large_sibship(peeling, index, beliefs, weights)
                log_scale += largest
            else:
                children = load(peeling.tested_children[index])
                for row in range(sibship[3], sibship[4]):
                    children = times(children, _from_row(inherit, weights, row))
                for entry in range(sibship[5], sibship[6]):
                    children = times(children, _from_child(inherit, _belief(beliefs, peeling.children[entry]), 0.0))
            if pivot == first:
                message = pairs.to_parent(children, _belief(beliefs, second))
            else:
                parents = pairs.couple(_belief(beliefs, first), _belief(beliefs, second))
                message = _to_child(inherit, times(children, parents))
            store(messages[index], children)
            messages[index, 6], messages[index, 7], messages[index, 8] = message
            _multiply(beliefs, pivot, message)
            if not 1e-6 < beliefs[pivot, 0] + beliefs[pivot, 1] + beliefs[pivot, 2] < 1e6:
                log_scale += math.log(_normalise(beliefs, pivot))
        for index in range(peeling.root_start[family], peeling.root_start[family + 1]):
            factor = _normalise(beliefs, peeling.roots[index])
            if scale * factor < 1e-200:
                log_scale, scale = log_scale + math.log(scale), 1.0
            scale *= factor
        if loops.step_start[family] < loops.step_start[family + 1]:
            log_scale += sum_over_loops(loops, family, work.scratch, with_posterior)
        work.logliks[family] += log_scale + math.log(scale)


@routine
def peel_down(peeling: Peeling, work: Work) -> None:
    """Turn every belief into a posterior, and set each row's carrier probability."""
    beliefs, weights, messages = work.scratch.beliefs, work.scratch.row_weights, work.scratch.messages
    inherit = _inheritance(peeling)
    passes_variant = plus(inherit[1], inherit[2])
    for index in range(len(peeling.sibships) - 1, -1, -1):
        sibship, sent = peeling.sibships[index], messages[index]
        first, second, pivot = sibship[0], sibship[1], sibship[2]
        posterior = _belief(beliefs, pivot)
        outside = posterior[0] / (sent[6] + TINY), posterior[1] / (sent[7] + TINY), posterior[2] / (sent[8] + TINY)
        children, of_second = load(sent), _belief(beliefs, second)
        if pivot == first:
            of_first = outside
        else:
            of_first, children = _belief(beliefs, first), times(children, _from_child(inherit, outside, 0.0))
            _multiply(beliefs, first, pairs.to_parent(children, of_second))
        _multiply(beliefs, second, pairs.to_parent(children, of_first))
        parents = times(children, pairs.couple(of_first, of_second))
        for row in range(sibship[3], sibship[4]):
            others = over(parents, _from_row(inherit, weights, row))
            work.carrier[row] = weights[1, row] * pairs.inner(others, passes_variant)
        for entry in range(sibship[5], sibship[6]):
            child = peeling.children[entry]
            others = over(parents, _from_child(inherit, _belief(beliefs, child), TINY))
            _multiply(beliefs, child, _to_child(inherit, others))
    for index in range(len(peeling.node_rows)):
        node = peeling.node_rows[index, 0]
        work.carrier[peeling.node_rows[index, 1]] = beliefs[node, 1] + beliefs[node, 2]
