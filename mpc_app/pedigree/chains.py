"""People of one row who are tied as partners or twins, put in a line so that most ties join neighbours."""

from collections import deque
from collections.abc import Iterator, Mapping
from itertools import pairwise

from mpc_app.pedigree.structure import Structure


def chains_of(structure: Structure, rows: Mapping[str, int]) -> Iterator[list[str]]:
    """Everyone is in one chain. Twins are always neighbours."""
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
