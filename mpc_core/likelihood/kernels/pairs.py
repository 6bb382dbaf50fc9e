"""Arithmetic on six values, one for each pair of parents' genotypes. Unlike arrays, tuples stay in registers."""

import math

from mpc_core.arrays import Floats
from mpc_core.jit import inlined

Pairs = tuple[float, float, float, float, float, float]
Genotypes = tuple[float, float, float]

TINY = 1e-300  # added to a divisor that is 0 only where the dividend is too


@inlined
def load(values: Floats) -> Pairs:
    return values[0], values[1], values[2], values[3], values[4], values[5]


@inlined
def store(target: Floats, a: Pairs) -> None:
    target[0], target[1], target[2], target[3], target[4], target[5] = a


@inlined
def times(a: Pairs, b: Pairs) -> Pairs:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3], a[4] * b[4], a[5] * b[5]


@inlined
def over(a: Pairs, b: Pairs) -> Pairs:
    return a[0] / b[0], a[1] / b[1], a[2] / b[2], a[3] / b[3], a[4] / b[4], a[5] / b[5]


@inlined
def plus_scaled(a: Pairs, x: float, b: Pairs) -> Pairs:
    return a[0] + x * b[0], a[1] + x * b[1], a[2] + x * b[2], a[3] + x * b[3], a[4] + x * b[4], a[5] + x * b[5]


@inlined
def same(x: float) -> Pairs:
    return x, x, x, x, x, x


@inlined
def inner(a: Pairs, b: Pairs) -> float:
    return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + (a[3] * b[3] + a[4] * b[4] + a[5] * b[5])


@inlined
def logs(a: Pairs) -> Pairs:
    return math.log(a[0]), math.log(a[1]), math.log(a[2]), math.log(a[3]), math.log(a[4]), math.log(a[5])


@inlined
def exps(a: Pairs) -> Pairs:
    return math.exp(a[0]), math.exp(a[1]), math.exp(a[2]), math.exp(a[3]), math.exp(a[4]), math.exp(a[5])


@inlined
def couple(a: Genotypes, b: Genotypes) -> Pairs:
    """The weight of each pair, from the weights of the two parents' genotypes."""
    return (
        a[0] * b[0],
        a[0] * b[1] + a[1] * b[0],
        a[0] * b[2] + a[2] * b[0],
        a[1] * b[1],
        a[1] * b[2] + a[2] * b[1],
        a[2] * b[2],
    )


@inlined
def to_parent(pairs: Pairs, other: Genotypes) -> Genotypes:
    """Sum the other parent out."""
    return (
        pairs[0] * other[0] + pairs[1] * other[1] + pairs[2] * other[2],
        pairs[1] * other[0] + pairs[3] * other[1] + pairs[4] * other[2],
        pairs[2] * other[0] + pairs[4] * other[1] + pairs[5] * other[2],
    )
