"""The height of each row, and the lines. Lines of different unions may cross, but never touch or run together."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from mpc_app.pedigree.ordering import Rows
from mpc_app.pedigree.placing import GRID
from mpc_app.pedigree.slots import Graph, Link, Slot
from mpc_app.pedigree.structure import TooTangled
from mpc_app.pedigree.symbols import RADIUS

_TRACK, _ABOVE_SYMBOL, _TWIN_FAN = 12, 20, 24
_MOST_CROSSINGS = 200_000


class Segment(NamedTuple):
    """A straight line. Unless upright, it runs from left to right, and hops over other lines at `hops`."""

    x1: float
    y1: float
    x2: float
    y2: float
    double: bool = False
    hops: tuple[float, ...] = ()

    def y_at(self, x: float) -> float:
        return self.y1 + (self.y2 - self.y1) * (x - self.x1) / (self.x2 - self.x1)


def route(graph: Graph, rows: Rows, depths: Mapping[str, float]) -> tuple[list[float], list[Segment]]:
    """The y of each row's symbols, and every line. `depths` says how far below that each person's label ends."""
    links: dict[int, list[Link]] = defaultdict(list)
    for link in graph.links:
        links[link.bottoms[0].row].append(link)
    rises = {slot: bar.rise for bar in graph.bars for slot in bar.on} | dict.fromkeys(graph.twins, RADIUS + _TWIN_FAN)
    heights: list[float] = []
    segments: list[Segment] = []
    floor = 0.0

    def end(slot: Slot) -> float:
        return heights[slot.row] - rises.get(slot, 0 if slot.person is None else RADIUS)

    for number, row in enumerate(rows):
        slots = [slot for block in row for slot in block]
        tracks = _tracks(links[number])
        lowest = floor + _TRACK * (1 + max(tracks.values(), default=-1))
        fan = _TWIN_FAN - _TRACK / 2 if any(slot in graph.twins for slot in slots) else 0
        heights.append(lowest + fan + _ABOVE_SYMBOL + RADIUS)
        below = {slot.x: link for link in links[number] for slot in link.bottoms}
        for link, track in tracks.items():
            y = lowest - _TRACK * track
            xs = [slot.x for slot in link.bottoms]
            segments += [Segment(slot.x, y, slot.x, end(slot), link.double) for slot in link.bottoms]
            if link.top:
                x, start = link.top.x, end(link.top)
                if below.get(x, link) is not link and tracks[below[x]] >= track:
                    # Another line comes down in this very column. The next one is always free.
                    segments += [
                        Segment(x, start, x, floor, link.double),
                        Segment(x, floor, x + GRID, floor, link.double),
                    ]
                    x, start = x + GRID, floor
                segments.append(Segment(x, start, x, y, link.double))
                xs.append(x)
            if min(xs) < max(xs):
                segments.append(Segment(min(xs), y, max(xs), y, link.double))
        floor = heights[-1] + max((depths[slot.person] for slot in slots if slot.person is not None), default=0) + 4

    for bar in graph.bars:
        left, right = sorted(slot.x for slot in bar.ends)
        y = heights[bar.ends[0].row] - bar.rise
        segments.append(Segment(left, y, right, y, bar.double))
    uprights = [segment for segment in segments if segment.x1 == segment.x2]
    for apex, twins in graph.twins.items():
        between = [slot.x for block in rows[apex.row] if apex in block for slot in block if slot is not apex]
        segments += _fan(apex.x, end(apex), sorted(twin.x for twin in twins), between)
    return heights, _with_hops(segments, uprights, heights)


def _tracks(links: list[Link]) -> dict[Link, int]:
    """A level for each link's horizontal part, from 0 at the bottom. Links that overlap or nearly meet differ."""

    def lowest_first(link: Link) -> tuple[int, int]:
        # A sideways line must pass above the one that starts behind it.
        left, right = min(slot.x for slot in link.bottoms), max(slot.x for slot in link.bottoms)
        if link.top is None:
            return 0, right - left
        if left <= link.top.x <= right:
            return 1, right - left
        return 2, link.top.x if link.top.x < left else -link.top.x

    spans = {link: [slot.x // GRID for slot in (link.top, *link.bottoms) if slot] for link in links}
    free = np.zeros(max(map(max, spans.values()), default=0) + 3, dtype=int)
    tracks = {}
    for link in sorted(links, key=lowest_first):
        taken = free[min(spans[link]) : max(spans[link]) + 3]
        tracks[link] = int(taken.max())
        taken[:] = tracks[link] + 1
    return tracks


def _fan(x: float, y: float, twins: list[int], columns: list[int]) -> Iterator[Segment]:
    """Lines from an apex to each twin, and the bar that marks them as identical, which ends clear of `columns`."""

    def ends(share: float) -> list[float]:
        return [x + share * (twin - x) for twin in (twins[0], twins[-1])]

    def clearance(share: float) -> float:
        return min(GRID, *(abs(end - column) for end in ends(share) for column in columns))

    for twin in twins:
        yield Segment(twin, y + _TWIN_FAN, x, y) if twin < x else Segment(x, y, twin, y + _TWIN_FAN)
    share = max((0.5, 0.4, 0.6, 0.3, 0.7), key=clearance)
    left, right = ends(share)
    yield Segment(left, y + share * _TWIN_FAN, right, y + share * _TWIN_FAN)


def _with_hops(segments: list[Segment], crossable: list[Segment], heights: list[float]) -> list[Segment]:
    uprights: dict[int, list[Segment]] = defaultdict(list)
    for segment in sorted(crossable):
        for band in range(bisect_left(heights, segment.y1), bisect_left(heights, segment.y2) + 1):
            uprights[band].append(segment)
    looked_at = 0
    for index, segment in enumerate(segments):
        if segment.x1 < segment.x2:
            near = uprights[bisect_left(heights, segment.y1)]
            start = bisect_right(near, segment.x1, key=lambda other: other.x1)
            stop = bisect_left(near, segment.x2, key=lambda other: other.x1)
            if (looked_at := looked_at + stop - start) > _MOST_CROSSINGS:
                raise TooTangled
            hops = tuple(other.x1 for other in near[start:stop] if other.y1 < segment.y_at(other.x1) < other.y2)
            segments[index] = segment._replace(hops=hops)
    return segments
