"""Elston-Stewart peeling: one pass up the pedigree gives the likelihood, and one pass down each carrier probability."""

import math

from mpc_core.arrays import Floats
from mpc_core.jit import inlined, routine
from mpc_core.likelihood.kernels import pairs
from mpc_core.likelihood.kernels.elimination import sum_over_loops
from mpc_core.likelihood.kernels.pairs import TINY, Genotypes, Pairs
from mpc_core.likelihood.loops import Loops
from mpc_core.likelihood.peeling_plan import Peeling
from mpc_core.likelihood.plan import Work

Inheritance = tuple[Pairs, Pairs, Pairs]

_MOST_CHILDREN_WITHOUT_LOGS = 16


@inlined
def _inheritance(peeling: Peeling) -> Inheritance:
    return pairs.load(peeling.inherit[0]), pairs.load(peeling.inherit[1]), pairs.load(peeling.inherit[2])


@inlined
def _belief(beliefs: Floats, node: int) -> Genotypes:
    return beliefs[node, 0], beliefs[node, 1], beliefs[node, 2]


@inlined
def _multiply(beliefs: Floats, node: int, by: Genotypes) -> None:
    beliefs[node, 0] *= by[0]
    beliefs[node, 1] *= by[1]
    beliefs[node, 2] *= by[2]


@inlined
def _absorb(beliefs: Floats, node: int, message: Genotypes) -> float:
    """Multiply a belief by a message, rescale it to a sum of 1, and return what the sum was."""
    a, b, c = beliefs[node, 0] * message[0], beliefs[node, 1] * message[1], beliefs[node, 2] * message[2]
    scale = 1 / (a + b + c)
    beliefs[node, 0], beliefs[node, 1], beliefs[node, 2] = a * scale, b * scale, c * scale
    return a + b + c


@inlined
def _from_child(inherit: Inheritance, child: Genotypes, floor: float) -> Pairs:
    partial = pairs.plus_scaled(pairs.plus_scaled(pairs.same(floor), child[0], inherit[0]), child[1], inherit[1])
    return pairs.plus_scaled(partial, child[2], inherit[2])


@inlined
def _from_row(inherit: Inheritance, weights: Floats, row: int) -> Pairs:
    carrier = pairs.plus_scaled(inherit[1], 1.0, inherit[2])
    return pairs.plus_scaled(pairs.times(pairs.same(weights[0, row]), inherit[0]), weights[1, row], carrier)


@inlined
def _to_child(inherit: Inheritance, parents: Pairs) -> Genotypes:
    return pairs.inner(parents, inherit[0]), pairs.inner(parents, inherit[1]), pairs.inner(parents, inherit[2])


@routine
def _large_sibship(peeling: Peeling, index: int, beliefs: Floats, weights: Floats) -> tuple[Pairs, float]:
    """The children's product in logs, scaled by its largest value among the pairs that the parents' data allow."""
    sibship, inherit = peeling.sibships[index], _inheritance(peeling)
    logs = pairs.load(peeling.log_tested_children[index])
    for row in range(sibship[3], sibship[4]):
        logs = pairs.plus_scaled(logs, 1.0, pairs.logs(_from_row(inherit, weights, row)))
    for entry in range(sibship[5], sibship[6]):
        message = _from_child(inherit, _belief(beliefs, peeling.children[entry]), 0.0)
        logs = pairs.plus_scaled(logs, 1.0, pairs.logs(message))
    allowed = pairs.couple(_belief(beliefs, sibship[0]), _belief(beliefs, sibship[1]))
    largest = -math.inf
    for pair in range(6):
        if allowed[pair] > 0:
            largest = max(largest, logs[pair])
    a, b, c, d, e, f = pairs.plus_scaled(logs, -largest, pairs.same(1.0))
    return pairs.exps((min(a, 0.0), min(b, 0.0), min(c, 0.0), min(d, 0.0), min(e, 0.0), min(f, 0.0))), largest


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
                children = pairs.load(peeling.tested_children[index])
                for row in range(sibship[3], sibship[4]):
                    children = pairs.times(children, _from_row(inherit, weights, row))
                for entry in range(sibship[5], sibship[6]):
                    children = pairs.times(
                        children, _from_child(inherit, _belief(beliefs, peeling.children[entry]), 0.0)
                    )
            if pivot == first:
                message = pairs.to_parent(children, _belief(beliefs, second))
            else:
                parents = pairs.couple(_belief(beliefs, first), _belief(beliefs, second))
                message = _to_child(inherit, pairs.times(children, parents))
            pairs.store(messages[index], children)
            messages[index, 6], messages[index, 7], messages[index, 8] = message
            factor = _absorb(beliefs, pivot, message)
            if scale * factor < 1e-200:
                log_scale, scale = log_scale + math.log(scale), 1.0
            scale *= factor
        for index in range(peeling.root_start[family], peeling.root_start[family + 1]):
            factor = _absorb(beliefs, peeling.roots[index], (1.0, 1.0, 1.0))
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
    passes_variant = pairs.plus_scaled(inherit[1], 1.0, inherit[2])
    for index in range(len(peeling.sibships) - 1, -1, -1):
        sibship, sent = peeling.sibships[index], messages[index]
        first, second, pivot = sibship[0], sibship[1], sibship[2]
        posterior = _belief(beliefs, pivot)
        outside = posterior[0] / (sent[6] + TINY), posterior[1] / (sent[7] + TINY), posterior[2] / (sent[8] + TINY)
        children, of_second = pairs.load(sent), _belief(beliefs, second)
        if pivot == first:
            of_first = outside
        else:
            of_first, children = _belief(beliefs, first), pairs.times(children, _from_child(inherit, outside, 0.0))
            _multiply(beliefs, first, pairs.to_parent(children, of_second))
        _multiply(beliefs, second, pairs.to_parent(children, of_first))
        parents = pairs.times(children, pairs.couple(of_first, of_second))
        for row in range(sibship[3], sibship[4]):
            others = pairs.over(parents, _from_row(inherit, weights, row))
            work.carrier[row] = weights[1, row] * pairs.inner(others, passes_variant)
        for entry in range(sibship[5], sibship[6]):
            child = peeling.children[entry]
            others = pairs.over(parents, _from_child(inherit, _belief(beliefs, child), TINY))
            _multiply(beliefs, child, _to_child(inherit, others))
    for index in range(len(peeling.node_rows)):
        node = peeling.node_rows[index, 0]
        work.carrier[peeling.node_rows[index, 1]] = beliefs[node, 1] + beliefs[node, 2]
