"""A parsed URDF, and the chains and rigid transforms between its links."""

from __future__ import annotations

from collections.abc import Mapping
from xml.etree.ElementTree import Element

import numpy as np

from ..._io.text import unknown_name
from ..._model.chain import Array, Chain, Joint
from ..._model.transforms import inverse
from ..markup import parse_xml, xml_text
from .guess import guess_ends
from .joints import read_joint
from .source import Source, load_robot, uses_xacro
from .tree import Edge, Tree


class Description:
    """Parse once, then ask for any number of chains. Every refusal is a `ValueError`."""

    def __init__(self, robot: Element) -> None:
        self._tree = Tree(robot)

    @classmethod
    def load(cls, source: Source, xacro_args: Mapping[str, str] | None = None) -> Description:
        """From a path or from text, URDF or xacro."""
        return cls(load_robot(source, xacro_args))

    @classmethod
    def from_xml(cls, text: str) -> Description:
        """From plain URDF alone. It opens no file and runs no xacro, so it suits a topic's text."""
        robot = parse_xml(xml_text(text))
        if uses_xacro(robot, text):
            raise ValueError("the description is xacro; expand it to URDF first")
        return cls(robot)

    @property
    def links(self) -> list[str]:
        return list(self._tree.below)

    @property
    def joint_names(self) -> list[str]:
        return list(self._tree.joints)

    def joint(self, name: str) -> Edge:
        """The joint's `type`, and its `parent` and `child` links."""
        if name not in self._tree.joints:
            raise unknown_name("joint", name, self._tree.joints)
        return self._tree.joints[name]

    def joints_above(self, link: str) -> list[Edge]:
        """From the link up to its root."""
        self._tree.check_link(link)
        return self._tree.ascend(link)

    def joints_between(self, start: str, end: str) -> list[Edge]:
        """In order, fixed ones included."""
        up, down = self._tree.route(start, end)
        return up + down

    def chain(self, base: str | None = None, tip: str | None = None) -> Chain:
        """The chain between any two links; the way may lead up the tree. None is guessed."""
        base, tip = guess_ends(self._tree, base, tip)
        joints, tool = self._walk(base, tip)
        if not joints:
            raise ValueError(f"no joint moves between the links {base!r} and {tip!r}")
        names = {joint.name for joint in joints}
        return Chain([self._follow_leader(joint, names) for joint in joints], tool, base, tip)

    def transform(self, frame: str, link: str) -> Array:
        """The pose of `link` in `frame`. Refused if a joint moves between them."""
        for edge in self.joints_between(frame, link):
            if not edge.fixed:
                raise ValueError(f"{link!r} is not fixed to {frame!r}: {edge.name!r} moves between")
        return self._walk(frame, link)[1]

    def _walk(self, start: str, end: str) -> tuple[list[Joint], Array]:
        up, down = self._tree.route(start, end)
        joints, since_joint = [], np.eye(4)
        for edge in up:
            joint = read_joint(edge)
            if not edge.fixed:
                joints.append(joint._replace(origin=since_joint, axis=-joint.axis))
                since_joint = np.eye(4)
            since_joint = since_joint @ inverse(joint.origin)
        for edge in down:
            joint = read_joint(edge)
            since_joint = since_joint @ joint.origin
            if not edge.fixed:
                joints.append(joint._replace(origin=since_joint))
                since_joint = np.eye(4)
        return joints, since_joint

    def _follow_leader(self, joint: Joint, in_chain: set[str]) -> Joint:
        """Ties a mimic joint straight to the joint that drives it, past any mimics between."""
        if joint.mimic is None:
            return joint
        leader, multiplier, offset = joint.mimic
        passed = {joint.name}
        while leader not in passed:
            passed.add(leader)
            if leader not in self._tree.joints:
                problem = unknown_name("joint", leader, self._tree.joints)
                raise ValueError(f"joint {joint.name!r} is a mimic, but {problem}")
            if further := read_joint(self._tree.joints[leader]).mimic:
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
