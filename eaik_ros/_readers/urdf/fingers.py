"""Tells the joints of a hand from those of an arm."""

from __future__ import annotations

from collections import defaultdict

from . import names
from .tree import Edge, Tree, depths, heights

SHORTEST_ARM = 3  # joints
_LONGEST_FINGER = 4


def find_fingers(tree: Tree) -> set[str]:
    """The names of the joints at which a finger begins, and of all joints below them."""
    edges = tree.descend(*tree.roots)
    depth, height = depths(edges), heights(edges)
    before_flange = links_before_flange(edges)
    # Links fixed to each other form one body, known by its first link.
    body = {root: root for root in tree.roots}
    past_flange: set[str] = set()
    branches = defaultdict[str, list[Edge]](list)
    for edge in edges:
        body[edge.child] = body[edge.parent] if edge.fixed else edge.child
        if not edge.fixed:
            branches[body[edge.parent]].append(edge)
        elif edge.parent in past_flange or names.END_OF_ARM.search(edge.child):
            past_flange.add(edge.child)

    first_joints: list[Edge] = []
    for link, moving in branches.items():
        if not depth[link]:
            continue
        limbs = [edge for edge in moving if edge.child not in before_flange]
        short = [edge for edge in limbs if height[edge.child] < _LONGEST_FINGER]
        if not _named_finger(tree.above[link]):  # else the whole robot has such names
            first_joints += filter(_named_finger, short)
        first_joints += _mirrored_pairs([edge for edge in short if not height[edge.child]])
        if depth[link] >= SHORTEST_ARM:
            first_joints += [edge for edge in short if edge.parent in past_flange]
            # Two long limbs side by side are a pair of arms; three or more are a hand.
            side_by_side = sum(edge.driven for edge in limbs) >= (2 if limbs == short else 3)
            if side_by_side and limbs == moving and height[link] <= depth[link]:
                first_joints += limbs

    fingers = {edge.name for edge in first_joints}
    for edge in edges:
        if edge.parent in tree.above and tree.above[edge.parent].name in fingers:
            fingers.add(edge.name)
    return fingers


def links_before_flange(edges: list[Edge]) -> set[str]:
    """The links that are, or lead down to, a flange or tool frame. Parents must come first."""
    links: set[str] = set()
    for edge in reversed(edges):
        named = names.END_OF_ARM.search(edge.child) and not names.FINGER.search(edge.child)
        if named or edge.child in links:
            links.update((edge.child, edge.parent))
    return links


def _named_finger(edge: Edge) -> bool:
    # An arm's last link is often called a gripper, but the joint that turns it is not.
    return bool(names.FINGER.search(f"{edge.name} {edge.child}") or names.GRIPPER.search(edge.name))


def _mirrored_pairs(siblings: list[Edge]) -> list[Edge]:
    """A joint that its sibling mimics, and that sibling: the two jaws of a gripper."""
    by_name = {edge.name: edge for edge in siblings}
    return [
        jaw
        for edge in siblings
        for mimic in edge.element.findall("mimic")
        if (leader := by_name.get(mimic.get("joint", "")))
        for jaw in (edge, leader)
    ]
