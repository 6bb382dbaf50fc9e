"""The pedigree as rows of blocks. Every person, and every vertical line that passes a row, has a slot of its own.

So nothing in a row can overlap, and all other lines run in the clear space between two rows. Partners who are not
neighbours are joined by a line that leaves one from the side, passes over the row and reaches the other from the side.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from mpc_app.pedigree.structure import Structure, TooTangled, Union

_MOST_PASSING_LINES = 10_000
_STUB_SPACING, _HIGHEST_STUB = 8, 15


@dataclass(eq=False, slots=True)
class Slot:
    """`x` is first the slot's rank in its row, and at last its place."""

    row: int
    person: str | None = None
    x: int = 0
    up: Link | None = None
    down: Link | None = None


@dataclass(eq=False, slots=True)
class Link:
    """A line from a slot to slots in the next row. With no `top`, it only joins its `bottoms`."""

    top: Slot | None
    bottoms: list[Slot]
    double: bool = False


class Bar(NamedTuple):
    """A level line within a row, `rise` above the symbols' centres. Other lines start from it at the slots `on` it."""

    ends: tuple[Slot, Slot]
    on: tuple[Slot, ...]
    double: bool
    rise: float = 0


Block = list[Slot]


@dataclass
class Graph:
    """A block's slots stay together, in their order or its reverse. `twins` maps each apex to its twins."""

    people: dict[str, Slot]
    blocks: list[Block] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    twins: dict[Slot, list[Slot]] = field(default_factory=dict)
    detours: bool = False


class _Stub(NamedTuple):
    """The slots beside a person that one far union needs, from the person outward."""

    reach: int
    slots: tuple[Slot, ...]
    double: bool


def graph_of(structure: Structure, rows: Mapping[str, int]) -> Graph:
    return _Builder(structure, rows).graph


class _Builder:
    def __init__(self, structure: Structure, rows: Mapping[str, int]) -> None:
        self.graph = Graph({name: Slot(rows[name], name) for name in structure.people})
        self._rows = rows
        chains = list(_chains_of(structure, rows))
        self._place = {name: place for chain in chains for place, name in enumerate(chain)}
        self._unions = Counter(name for union in structure.unions for name in (union.father, union.mother))
        # A side is a person and -1 for their left or 1 for their right.
        self._stubs: dict[tuple[str, int], list[_Stub]] = defaultdict(list)
        self._partner_sides: set[tuple[str, int]] = set()
        self._twin_sides: set[tuple[str, int]] = set()
        self._after: dict[str, Slot] = {}
        self._hung_from = dict(self.graph.people)

        for twins in structure.twins:
            self._add_twins(sorted(twins, key=self._place.__getitem__))
        drops = {union: self._side_by_side(union) for union in structure.unions}
        for union, drop in drops.items():
            children = dict.fromkeys(self._hung_from[child] for child in union.children)
            self._descend(drop or self._detour(union), list(children))
        self.graph.blocks[:0] = [self._block(chain) for chain in chains]

    def _add_twins(self, twins: list[str]) -> None:
        for left, right in pairwise(twins):
            self._twin_sides |= {(left, 1), (right, -1)}
        middle = twins[(len(twins) - 1) // 2]
        apex = self.graph.people[middle]
        if len(twins) % 2 == 0:
            apex = self._after[middle] = Slot(apex.row)
        self.graph.twins[apex] = [self.graph.people[twin] for twin in twins]
        self._hung_from.update(dict.fromkeys(twins, apex))

    def _side_by_side(self, union: Union) -> Slot | None:
        """Join partners who are neighbours, and return the slot that their children hang from."""
        left, right = sorted((union.father, union.mother), key=self._place.__getitem__)
        if self._rows[left] != self._rows[right] or self._place[right] - self._place[left] != 1:
            return None
        if (left, 1) in self._twin_sides:
            return None
        drop = self._after[left] = Slot(self._rows[left])
        self._partner_sides |= {(left, 1), (right, -1)}
        self.graph.bars.append(Bar((self.graph.people[left], self.graph.people[right]), (drop,), union.related))
        return drop

    def _detour(self, union: Union) -> Slot:
        """Join any other partners. Their children hang beside the lower one, or the one with fewer partners."""
        self.graph.detours = True
        far, near = sorted((union.father, union.mother), key=lambda name: (self._rows[name], -self._unions[name]))
        far_leg, near_leg, drop = Slot(self._rows[far]), Slot(self._rows[near]), Slot(self._rows[near])
        if far_leg.row == near_leg.row:
            reach = self._place[near] - self._place[far]
            self._link(None, [far_leg, near_leg], union.related)
        else:
            reach = 0
            self._descend(far_leg, [near_leg], union.related)
        for name, toward, slots in ((far, reach, (far_leg,)), (near, -reach, (drop, near_leg))):
            side = min(
                ((name, 1), (name, -1)),
                key=lambda side: (side in self._twin_sides, side[1] * toward < 0, side in self._partner_sides),
            )
            self._stubs[side].append(_Stub(abs(reach), slots, union.related))
        return drop

    def _descend(self, top: Slot, bottoms: list[Slot], double: bool = False) -> None:
        for row in range(top.row + 1, max(slot.row for slot in bottoms)):
            passing = Slot(row)
            self.graph.blocks.append([passing])
            if len(self.graph.blocks) > _MOST_PASSING_LINES:
                raise TooTangled
            self._link(top, [slot if slot.row == row else passing for slot in bottoms], double)
            top, bottoms = passing, [slot for slot in bottoms if slot.row > row]
        self._link(top, bottoms, double)

    def _link(self, top: Slot | None, bottoms: list[Slot], double: bool) -> None:
        link = Link(top, list(dict.fromkeys(bottoms)), double)
        self.graph.links.append(link)
        if top:
            top.down = link
        for slot in bottoms:
            slot.up = link

    def _block(self, chain: list[str]) -> Block:
        block: Block = []
        for name in chain:
            block += [*reversed(self._beside(name, -1)), self.graph.people[name], *self._beside(name, 1)]
            if name in self._after:
                block.append(self._after[name])
        return block

    def _beside(self, name: str, side: int) -> list[Slot]:
        """The line that reaches furthest starts innermost and highest, so that the lines nest without crossing."""
        stubs = sorted(self._stubs.get((name, side), ()), key=lambda stub: -stub.reach)
        steps = len(stubs) - ((name, side) not in self._partner_sides)
        for index, stub in enumerate(stubs):
            rise = (steps - index) * min(_STUB_SPACING, _HIGHEST_STUB / max(steps, 1))
            self.graph.bars.append(Bar((self.graph.people[name], stub.slots[-1]), stub.slots, stub.double, rise))
        return [slot for stub in stubs for slot in stub.slots]


def _chains_of(structure: Structure, rows: Mapping[str, int]) -> Iterator[list[str]]:
    """People of one row who are tied as partners or twins, put in a line so that most ties join neighbours.

    Everyone is in one chain. Twins are always neighbours.
    """
    couples = [(union.father, union.mother) for union in structure.unions if rows[union.father] == rows[union.mother]]
    # A partner with no parents drawn goes nearest, since a line can pass over them without crossing another.
    couples.sort(key=lambda couple: sum(structure.people[name].father is not None for name in couple))
    partners: dict[str, list[str]] = {name: [] for name in structure.people}
    for father, mother in couples:
        partners[father].append(mother)
        partners[mother].append(father)
    runs = {name: deque([name]) for name in structure.people}
    for one, other in [*(pair for twins in structure.twins for pair in pairwise(twins)), *couples]:
        _join(runs, one, other)

    placed: set[str] = set()
    for start in sorted(structure.people, key=lambda name: -len(runs[name])):
        if start not in placed:
            chain = _gathered(runs, partners, start)
            placed.update(chain)
            man_last = structure.people[chain[0]].sex == "female" and structure.people[chain[-1]].sex == "male"
            yield chain[::-1] if man_last else chain


def _join(runs: dict[str, deque[str]], left: str, right: str) -> None:
    """Make neighbours of two people, if each is at an end of their own run."""
    first, second = runs[left], runs[right]
    if first is second or left not in (first[0], first[-1]) or right not in (second[0], second[-1]):
        return
    if len(first) < len(second):
        first, second, left, right = second, first, right, left
        at_end = first[0] != left
    else:
        at_end = first[-1] == left
    if second[0] != right:
        second.reverse()
    (first.extend if at_end else first.extendleft)(second)
    runs.update(dict.fromkeys(second, first))


def _gathered(runs: dict[str, deque[str]], partners: dict[str, list[str]], start: str) -> list[str]:
    """The run of `start`, with every run that is tied to it added at the nearer end."""
    places = {name: place for place, name in enumerate(runs[start])}
    low, high, waiting = 0, len(places) - 1, list(places)
    for name in waiting:
        for partner in partners[name]:
            if partner in places:
                continue
            run = list(runs[partner])
            if 2 * run.index(partner) >= len(run):
                run.reverse()
            if high - places[name] <= places[name] - low:
                places.update((member, high + step) for step, member in enumerate(run, 1))
                high += len(run)
            else:
                places.update((member, low - step) for step, member in enumerate(run, 1))
                low -= len(run)
            waiting += run
    return sorted(places, key=places.__getitem__)
