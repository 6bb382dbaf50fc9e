"""The people of a family that is being built, and the links between them."""

from __future__ import annotations

from dataclasses import dataclass, field

from mpc_core.cohort.people import Sex
from mpc_core.terms.relationships import Step


@dataclass(eq=False)
class Node:
    """`order` is the place in the list, and None for someone who only links others."""

    id: str
    sex: Sex | None
    order: int | None = None
    twin: str | None = None
    parents: dict[Sex, Node] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)
    partners: list[Node] = field(default_factory=list)

    def born_to(self, parent: Node, role: Sex) -> None:
        if role not in self.parents:
            self.parents[role] = parent
            parent.children.append(self)


def needs_a_row(node: Node) -> bool:
    """A founder who only links others can be a placeholder."""
    return node.order is not None or bool(node.parents) or not node.children


def pair(one: Node, other: Node) -> None:
    if other not in one.partners:
        one.partners.append(other)
        other.partners.append(one)


def is_sibling(one: Node, other: Node, step: Step) -> bool:
    shared = [role for role, parent in one.parents.items() if other.parents.get(role) is parent]
    if step.twin == "identical":
        return one.twin is not None and one.twin == other.twin
    return shared == [step.shared] if step.half else len(shared) == 2


def take_over(node: Node, stand_in: Node, role: Sex) -> None:
    """Put someone who is listed where a linking relative stood."""
    for child in stand_in.children:
        child.parents[role] = node
        node.children.append(child)
    for sex, parent in stand_in.parents.items():
        parent.children.remove(stand_in)
        node.born_to(parent, sex)
    for partner in stand_in.partners:
        partner.partners.remove(stand_in)
        pair(node, partner)
