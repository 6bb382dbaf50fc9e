"""Who is related to whom by blood, and on which side of a family its test results place the variant."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from mpc_core.cohort.people import Person


def reached(starts: Iterable[str], step: Callable[[str], Iterable[str]]) -> dict[str, int]:
    """Everyone whom the steps lead to, with the fewest steps that it takes."""
    steps = dict.fromkeys(starts, 0)
    waiting = list(steps)
    for name in waiting:
        for other in step(name):
            if other not in steps:
                steps[other] = steps[name] + 1
                waiting.append(other)
    return steps


class Descent:
    """People go by their IDs. Every parent must be among them, if only as a placeholder."""

    def __init__(self, people: Iterable[Person]) -> None:
        self.people = {person.id: person for person in people}
        self.carriers = [person for person in self.people.values() if person.genotype == "carrier"]
        self.children: dict[str, list[str]] = defaultdict(list)
        for name in self.people:
            for parent in self.parents(name):
                self.children[parent].append(name)

    def parents(self, name: str) -> list[str]:
        return [parent for parent in (self.people[name].father, self.people[name].mother) if parent is not None]

    def descendants(self, names: Iterable[str]) -> set[str]:
        return set(reached(names, self.children.__getitem__))

    def blood_relatives(self, names: Iterable[str]) -> set[str]:
        return self.descendants(reached(names, self.parents))

    def married_in(self, parent: str, child: str) -> bool:
        """Whether results place the child's variant on the other parent's side, and not on this one's."""
        others = [name for name in self.parents(child) if name != parent]
        if parent not in self.parents(child) or not others:
            return False
        elsewhere = {carrier.id for carrier in self.carriers} - (self.descendants([parent]) & self.descendants(others))
        return bool(elsewhere & self.blood_relatives(others)) and not elsewhere & self.blood_relatives([parent])
