"""How far along its row each slot goes: a linear program that keeps lines short and parents over their children."""

import math
from collections.abc import Mapping
from itertools import chain, pairwise

import numpy as np

from mpc_app.pedigree.ordering import Rows
from mpc_app.pedigree.slots import Graph, Slot
from mpc_app.pedigree.structure import TooTangled

GRID = 8
_BETWEEN_BLOCKS, _BESIDE_A_LINE = 14, 5
# What one step costs: of a row's width, a sibship's, a block's, a parent off centre, and a line off a couple's middle.
_ROW, _SIBSHIP, _BLOCK, _OFF_CENTRE, _LOPSIDED = 0.02, 1.0, 1.6, 3.5, 8.0
_MOST_ITERATIONS = 60_000


def place(graph: Graph, rows: Rows, widths: Mapping[str, float]) -> None:
    """Set each slot's `x`, a multiple of GRID. Two slots of a row are at least two steps apart."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    column = {slot: index for index, slot in enumerate(slot for row in rows for block in row for slot in block)}
    costs = [0.0] * len(column)
    entries: list[tuple[int, int, float]] = []
    limits: list[float] = []

    def at_most(limit: float, *terms: tuple[int, float]) -> None:
        entries.extend((len(limits), *term) for term in terms)
        limits.append(limit)

    def shorten(left: Slot, right: Slot, cost: float) -> None:
        costs[column[left]] -= cost
        costs[column[right]] += cost

    def centre(slot: Slot, one: Slot, other: Slot, cost: float) -> None:
        for sign in (1, -1):
            at_most(0, (column[slot], sign), (column[one], -sign / 2), (column[other], -sign / 2), (len(costs), -1))
        costs.append(cost)

    for row in rows:
        shorten(row[0][0], row[-1][-1], _ROW)
        costs[column[row[0][0]]] += _ROW / len(rows)
        for block in row:
            shorten(block[0], block[-1], _BLOCK)
        for left, right in pairwise(chain.from_iterable(row)):
            at_most(-_steps_apart(left, right, widths), (column[left], 1), (column[right], -1))
    for link in graph.links:
        ends = sorted(link.bottoms, key=lambda slot: slot.x)
        shorten(ends[0], ends[-1], _SIBSHIP)
        if link.top:
            centre(link.top, ends[(len(ends) - 1) // 2], ends[len(ends) // 2], _OFF_CENTRE)
    for bar in graph.bars:
        if bar.ends[1].person is not None:
            centre(bar.on[0], *bar.ends, _LOPSIDED)
    for apex, twins in graph.twins.items():
        centre(apex, twins[0], twins[-1], _LOPSIDED)

    at_most(0, (0, -1))  # The solver wants a constraint even for one person.
    where_row, where_column, values = zip(*entries, strict=True)
    matrix = coo_array((values, (where_row, where_column)), shape=(len(limits), len(costs)))
    solution = linprog(costs, matrix, limits, method="highs-ds", options={"maxiter": _MOST_ITERATIONS})
    if not solution.success:
        raise TooTangled
    # Whole-step distances survive rounding, provided that no place sits on the point where rounding turns.
    for slot, steps in zip(column, np.floor(solution.x + 0.4871).astype(int).tolist(), strict=False):
        slot.x = GRID * steps


def _steps_apart(left: Slot, right: Slot, widths: Mapping[str, float]) -> int:
    people = [widths[slot.person] for slot in (left, right) if slot.person is not None]
    gap = _BETWEEN_BLOCKS if len(people) == 2 else _BESIDE_A_LINE
    return max(2, math.ceil((sum(people) / 2 + gap) / GRID))
