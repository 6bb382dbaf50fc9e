"""Places people by their relationships to the patient, adding those who link them."""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import Doubt, Family, Person, Sex
from mpc_core.cohort.report import quoted
from mpc_core.terms.relationships import Relationship, Step, as_start, in_words, open_sides

NOT_BY_BLOOD = "Not a blood relative, so kept without a link to the patient"
NOT_IDENTICAL = "A twin counts as identical only if that is said"
ONLY_CANDIDATE = "Their parent is not named, so it is taken to be the only one listed who could be"
NEAREST_CANDIDATE = "Their parent is not named, so MPC chose the last possible parent who is listed before them"
UNLISTED_LINK = "Linked through a relative who is not listed, added with nothing known (as a woman, if that is open)"
FULL_SIBLINGS = "Children of one person are taken to share their other parent too"
LAST_PARTNER = "Their other parent is not named, so it is taken to be the last"
_GUESSES = (NOT_IDENTICAL, ONLY_CANDIDATE, NEAREST_CANDIDATE, LAST_PARTNER)
_MOST_OPTIONS = 12
_OTHER: dict[Sex, Sex] = {"female": "male", "male": "female"}


class Remark(NamedTuple):
    """A `fault` leaves the person unplaced. A `guess` among several places them, but is better asked about.

    `options` are relationships, in words, that would settle it.
    """

    person: str
    kind: Literal["note", "guess", "fault"]
    message: str
    detail: str = ""
    options: Sequence[str] = ()

    @property
    def is_doubt(self) -> bool:
        """Whether it is among the doubts of the person who was placed."""
        return self.message in _GUESSES

    @property
    def sentence(self) -> str:
        return self.message + (f": {self.detail}" if self.detail else "")


class Built(NamedTuple):
    """`people` are those given, in their order, and then the linking relatives who need a row."""

    people: list[Person]
    couples: list[tuple[str, str]]
    remarks: list[Remark]
    same_as: dict[str, str]


@dataclass(eq=False)
class _Node:
    """`order` is the place in the list, and None for someone who only links others."""

    id: str
    sex: Sex | None
    order: int | None = None
    twin: str | None = None
    parents: dict[Sex, _Node] = field(default_factory=dict)
    children: list[_Node] = field(default_factory=list)
    partners: list[_Node] = field(default_factory=list)

    def born_to(self, parent: _Node, role: Sex) -> None:
        if role not in self.parents:
            self.parents[role] = parent
            parent.children.append(self)


def _needs_a_row(node: _Node) -> bool:
    """A founder who only links others can be a placeholder."""
    return node.order is not None or bool(node.parents) or not node.children


def _pair(one: _Node, other: _Node) -> None:
    if other not in one.partners:
        one.partners.append(other)
        other.partners.append(one)


def _is_sibling(one: _Node, other: _Node, step: Step) -> bool:
    shared = [role for role, parent in one.parents.items() if other.parents.get(role) is parent]
    if step.twin == "identical":
        return one.twin is not None and one.twin == other.twin
    return shared == [step.shared] if step.half else len(shared) == 2


def _take_over(node: _Node, stand_in: _Node, role: Sex) -> None:
    """Put someone who is listed where a linking relative stood."""
    for child in stand_in.children:
        child.parents[role] = node
        node.children.append(child)
    for sex, parent in stand_in.parents.items():
        parent.children.remove(stand_in)
        node.born_to(parent, sex)
    for partner in stand_in.partners:
        partner.partners.remove(stand_in)
        _pair(node, partner)


class _Unplaced(Exception):
    def __init__(self, message: str, options: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.options = options


def build(
    people: Sequence[Person],
    relationships: Mapping[str, Relationship],
    patient: str,
    couples: Iterable[tuple[str, str]] = (),
) -> Built:
    """Give parents to those who have a relationship. Links that `people` have, and `couples`, are kept.

    A "mother" who is already among those without a relationship is not placed: `same_as` names her.
    """
    builder = _Builder(people, relationships, patient)
    builder.join(couples)
    for name, relationship in sorted(relationships.items(), key=lambda item: _turn(item[1])):
        builder.place(name, relationship)
    return builder.built(people)


def _turn(relationship: Relationship) -> tuple[bool, int, int]:
    """Nearer relatives go first, so that the others can be linked through them."""
    last = relationship.steps[-1].link if relationship.steps else "parent"
    by_link = ("parent", "partner", "sibling", "child").index(last)
    return relationship.start is not None, len(relationship.steps), by_link


class _Builder:
    def __init__(self, people: Sequence[Person], relationships: Mapping[str, Relationship], patient: str) -> None:
        sexes = sexes_of(Family("", tuple(people)))
        self._nodes = {one.id: _Node(one.id, sexes[one.id], order, one.twin) for order, one in enumerate(people)}
        self._by_name = {as_start(name): node for name, node in self._nodes.items()}
        self._patient, self._to_place = self._nodes[patient], relationships
        self._uses: Counter[str] = Counter()
        self._found: dict[tuple[_Node | frozenset[_Node], Step], list[_Node]] = {}
        self._remarks: list[Remark] = []
        self._doubts: dict[str, list[Doubt]] = {}
        self._same_as: dict[str, str] = {}
        self._who = self._patient  # the one being placed
        for person in people:
            self._link_as_given(person)

    def _link_as_given(self, person: Person) -> None:
        node = self._nodes[person.id]
        given: dict[Sex, str | None] = {"male": person.father, "female": person.mother}
        for role, name in given.items():
            if name is not None:
                node.born_to(self._nodes.setdefault(name, _Node(name, role)), role)
        if len(node.parents) == 2:
            _pair(*node.parents.values())

    def join(self, couples: Iterable[tuple[str, str]]) -> None:
        for man, woman in couples:
            _pair(self._nodes[man], self._nodes[woman])

    def place(self, name: str, relationship: Relationship) -> None:
        self._who = node = self._nodes[name]
        node.sex = node.sex or relationship.sex
        try:
            if not relationship.by_blood:
                self._remark("note", NOT_BY_BLOOD)
            elif sides := open_sides(relationship):
                raise _Unplaced("it does not say which side of the family", sides)
            elif relationship.steps:
                self._follow(relationship)
        except _Unplaced as fault:
            self._remark("fault", str(fault), options=fault.options)

    def _remark(
        self, kind: Literal["note", "guess", "fault"], message: str, detail: str = "", options: Sequence[str] = ()
    ) -> None:
        self._remarks.append(remark := Remark(self._who.id, kind, message, detail, options))
        if remark.is_doubt:
            doubt = Doubt("parents", in_words(self._to_place[remark.person]), f"{remark.sentence}.")
            self._doubts.setdefault(remark.person, []).append(doubt)

    def _follow(self, relationship: Relationship) -> None:
        here = self._patient if relationship.start is None else self._by_name.get(relationship.start)
        if here is None or here is self._who:
            raise _Unplaced(f"nobody else is called {quoted(relationship.start or '')}")
        steps, before = relationship.steps, None
        for taken, step in enumerate(steps[:-1], 1):
            so_far = replace(relationship, steps=steps[:taken])
            before, here = here, self._through(here, step, so_far, steps[taken:])
        partner = before if len(steps) > 1 and steps[-2].link == "partner" else None
        self._attach(self._who, here, steps[-1], partner)

    def _through(self, here: _Node, step: Step, so_far: Relationship, rest: tuple[Step, ...]) -> _Node:
        """The relative of `here` whom a path passes through."""
        if step.link == "parent" and step.sex:
            return self._parent(here, step.sex)
        candidates = self._candidates(here, step)
        if step.number and step.number <= len(candidates):
            return candidates[step.number - 1]
        if step.number:
            raise _Unplaced(f"there is no {in_words(so_far)} {step.number}")
        if not candidates:
            # Without an age their sex changes no number, but a parent needs one.
            node = self._new(in_words(so_far).capitalize(), step.sex or "female")
            self._attach(node, here, step, None)
            self._remark("note", UNLISTED_LINK)
            return node
        above = bisect(candidates, self._who.order or 0, key=lambda one: one.order or 0)
        nearest = candidates[max(above - 1, 0)]
        if len(candidates) > 1:
            options = [in_words(Relationship(rest, one.id)) for one in candidates[:_MOST_OPTIONS]]
            self._remark("guess", NEAREST_CANDIDATE, nearest.id, options)
        elif step.sex is None:
            self._remark("note", ONLY_CANDIDATE, nearest.id)
        return nearest

    def _candidates(self, here: _Node, step: Step) -> list[_Node]:
        """Those listed, in their order. Nearer relatives are all placed by now, so the list is made once."""
        is_across = step.link == "sibling"
        key = frozenset(here.parents.values()) if is_across and not step.twin else here, step
        if key not in self._found:
            if is_across:
                of_parents = dict.fromkeys(child for parent in here.parents.values() for child in parent.children)
                near = [one for one in of_parents if _is_sibling(one, here, step)]
            else:
                near = here.children if step.link == "child" else here.partners
            fitting = [one for one in near if one.order is not None and step.sex in (None, one.sex)]
            self._found[key] = sorted(fitting, key=lambda one: one.order or 0)
        return [one for one in self._found[key] if one is not here]

    def _attach(self, node: _Node, anchor: _Node, step: Step, partner: _Node | None) -> None:
        if step.link == "parent" and step.sex:
            self._as_parent(node, anchor, step.sex)
        elif step.link == "partner":
            _pair(node, anchor)
        elif step.link == "child":
            self._as_child(node, anchor, partner)
        else:
            for role in [step.shared] if step.shared else _OTHER:
                node.born_to(self._parent(anchor, role), role)
            if step.twin == "identical":
                node.twin = anchor.twin = anchor.twin or f"twins of {anchor.id}"
                node.sex = node.sex or anchor.sex
            elif step.twin == "unsaid":
                self._remark("note", NOT_IDENTICAL)

    def _as_parent(self, node: _Node, child: _Node, role: Sex) -> None:
        present = child.parents.get(role)
        if present is None:
            child.born_to(node, role)
        elif present.order is None:
            _take_over(node, present, role)
            del self._nodes[present.id]
        elif present.id not in self._to_place:
            self._same_as[node.id], self._by_name[as_start(node.id)] = present.id, present
        elif present is not node:
            raise _Unplaced(f"{quoted(present.id)} already has that place")
        if len(child.parents) == 2:
            _pair(*child.parents.values())

    def _as_child(self, node: _Node, parent: _Node, other: _Node | None) -> None:
        known = [one for one in ([other] if other else parent.partners[:_MOST_OPTIONS]) if one.sex != parent.sex]
        role = parent.sex or (_OTHER[known[0].sex] if known and known[0].sex else None)
        if role is None:
            raise _Unplaced(f"the sex of their parent, {quoted(parent.id)}, is needed first")
        if not known:
            known = [self._new(f"Partner of {parent.id}", _OTHER[role])]
            _pair(known[0], parent)
        elif len(known) > 1:
            options = [in_words(Relationship((Step("child", node.sex),), one.id)) for one in known]
            self._remark("guess", LAST_PARTNER, known[-1].id, options)
        elif known[0].order is None and known[0].children:
            self._remark("note", FULL_SIBLINGS)
        node.born_to(parent, role)
        node.born_to(known[-1], _OTHER[role])

    def _parent(self, child: _Node, role: Sex) -> _Node:
        if role not in child.parents:
            child.born_to(self._new(self._name_of_parent(child, role), role), role)
            if len(child.parents) == 2:
                _pair(*child.parents.values())
        return child.parents[role]

    def _name_of_parent(self, child: _Node, role: Sex) -> str:
        step = Step("parent", role)
        side = next((sex for sex, parent in self._patient.parents.items() if parent is child), None)
        if child is self._patient or side:
            return in_words(Relationship((Step("parent", side), step) if side else (step,))).capitalize()
        return f"{in_words(Relationship((step,))).capitalize()} of {child.id}"

    def _new(self, name: str, sex: Sex) -> _Node:
        free = name
        while free in self._nodes:
            self._uses[name] += 1
            free = f"{name} {self._uses[name] + 1}"
        self._nodes[free] = _Node(free, sex)
        return self._nodes[free]

    def built(self, given: Sequence[Person]) -> Built:
        added = [Person(node.id) for node in self._nodes.values() if node.order is None and _needs_a_row(node)]
        people = []
        for person in (*given, *added):
            node = self._nodes[person.id]
            if doubts := self._doubts.get(person.id):
                person = replace(person, doubts=tuple(dict.fromkeys((*person.doubts, *doubts))))
            father, mother = (node.parents[role].id if role in node.parents else None for role in ("male", "female"))
            sex = node.sex if person.id in self._to_place or node.order is None else person.sex
            people.append(replace(person, father=father, mother=mother, sex=sex, twin=node.twin))
        couples = [
            (node.id, partner.id)
            for node in self._nodes.values()
            for partner in node.partners
            if node.sex != partner.sex and (node.sex == "male" or partner.sex == "female")
            if _needs_a_row(node) and _needs_a_row(partner)
        ]
        return Built(people, couples, self._remarks, self._same_as)
