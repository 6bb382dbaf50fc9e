"""Undo and redo. A step holds only the rows that differ, so a long history of a large family stays small."""

from dataclasses import dataclass
from itertools import takewhile
from typing import Self

from mpc_core.cohort.people import Person

MOST_STEPS = 100


@dataclass(frozen=True)
class Step:
    """Put `rows` in place of all but the first `head` and the last `tail` people."""

    head: int
    tail: int
    rows: tuple[Person, ...]

    @classmethod
    def between(cls, start: tuple[Person, ...], goal: tuple[Person, ...]) -> Self:
        head = _shared(start, goal)
        tail = _shared(start[head:][::-1], goal[head:][::-1])
        return cls(head, tail, goal[head : len(goal) - tail])

    def applied(self, people: tuple[Person, ...]) -> tuple[Person, ...]:
        return (*people[: self.head], *self.rows, *people[len(people) - self.tail :])


def _shared(first: tuple[Person, ...], second: tuple[Person, ...]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


@dataclass(frozen=True)
class Draft:
    """The people as they are now, with the way back and the way forward again."""

    people: tuple[Person, ...] = ()
    past: tuple[Step, ...] = ()
    future: tuple[Step, ...] = ()

    def edited(self, people: tuple[Person, ...]) -> "Draft":
        if people == self.people:
            return self
        return Draft(people, (*self.past, Step.between(people, self.people))[-MOST_STEPS:])

    def undone(self) -> "Draft":
        if not self.past:
            return self
        people = self.past[-1].applied(self.people)
        return Draft(people, self.past[:-1], (*self.future, Step.between(people, self.people)))

    def redone(self) -> "Draft":
        if not self.future:
            return self
        people = self.future[-1].applied(self.people)
        return Draft(people, (*self.past, Step.between(people, self.people)), self.future[:-1])
