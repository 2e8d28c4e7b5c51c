"""Joints that follow another."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..._io.text import unknown_name
from ..._model.chain import Joint
from .joints import read_joint
from .tree import Tree

_NO_RANGE = 1e-9  # radians or metres: ranges that only touch overlap by rounding


def follow_leader(joint: Joint, tree: Tree, in_chain: Collection[str]) -> Joint:
    """Ties a mimic joint straight to the joint that drives it, past any mimics between."""
    if joint.mimic is None:
        return joint
    leader, multiplier, offset = joint.mimic
    passed = {joint.name}
    while leader not in passed:
        passed.add(leader)
        if leader not in tree.joints:
            problem = unknown_name("joint", leader, tree.joints)
            raise ValueError(f"joint {joint.name!r} is a mimic, but {problem}")
        if further := read_joint(tree.joints[leader]).mimic:
            leader, gain, shift = further
            multiplier, offset = multiplier * gain, multiplier * shift + offset
        elif leader in in_chain:
            return joint._replace(mimic=(leader, multiplier, offset))
        else:
            raise ValueError(
                f"joint {joint.name!r} mimics {leader!r}, which does not move in this chain; "
                "choose a base and tip with both joints between them, or neither"
            )
    raise ValueError(f"joint {joint.name!r} mimics a cycle of joints that mimic each other")


def narrow_leader(leader: Joint, joints: Iterable[Joint]) -> Joint:
    """To where its mimics are inside their own limits.

    Limits that would leave it no range are placeholders, such as 0 to 0, and are passed over.
    """
    for joint in joints:
        if joint.mimic and joint.mimic[0] == leader.name and joint.mimic[1]:
            _, multiplier, offset = joint.mimic
            low, high = sorted((end - offset) / multiplier for end in (joint.lower, joint.upper))
            lower, upper = max(leader.lower, low), min(leader.upper, high)
            if upper - lower > _NO_RANGE:
                leader = leader._replace(lower=lower + 0.0, upper=upper + 0.0)
    return leader
