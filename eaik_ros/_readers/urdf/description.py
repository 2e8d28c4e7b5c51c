"""A parsed URDF, and the chains and rigid transforms between its links."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from ..._io.text import list_names, unknown_name
from ..._model.chain import Array, Chain, Joint
from ..._model.transforms import inverse
from ..assumptions import warn
from ..markup import parse_xml, xml_text
from ..source import Source
from ..xacro import uses_xacro
from .guess import guess_common_base, guess_ends
from .joints import read_joint, read_motions, read_soft_limits, read_velocity_limit
from .mimics import follow_leader, narrow_leader
from .source import load_robot
from .tree import Edge, Tree

Limits = Mapping[str, tuple[float | None, float | None]]


class Description:
    """Parse once, then ask for any number of chains. Every refusal is a `ValueError`."""

    def __init__(self, robot: Element, soft_limits: bool = False) -> None:
        self.robot = robot
        self._tree = Tree(robot)
        self._soft_limits = soft_limits
        self._limits: Limits = {}
        _drop_early_quaternions(robot)

    @classmethod
    def load(
        cls, source: Source, xacro_args: Mapping[str, str] | None = None, soft_limits: bool = False
    ) -> Description:
        """From a path or from text, URDF or xacro."""
        return cls(load_robot(source, xacro_args), soft_limits)

    @classmethod
    def from_xml(cls, text: str, soft_limits: bool = False) -> Description:
        """From plain URDF alone. It opens no file and runs no xacro, so it suits a topic's text."""
        robot = parse_xml(xml_text(text))
        if uses_xacro(robot, text):
            raise ValueError("the description is xacro; expand it to URDF first")
        return cls(robot, soft_limits)

    def with_limits(self, limits: Limits) -> Description:
        """With these in place of the file's, hard or soft. None keeps that end."""
        changed = copy.copy(self)
        changed._limits = {**self._limits, **limits}
        return changed

    def on_planar_joint(self, name: str, frame: str, link: str) -> Description:
        """With the root `link` driving in the xy plane of a new root, `frame`."""
        changed = copy.copy(self)
        changed.robot = robot = Element(self.robot.tag, self.robot.attrib)
        robot.extend(self.robot)
        SubElement(robot, "link", name=frame)
        joint = SubElement(robot, "joint", name=name, type="planar")
        SubElement(joint, "parent", link=frame)
        SubElement(joint, "child", link=link)
        changed._tree = Tree(robot)
        return changed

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
        return self.chains(base, [tip])[0]

    def chains(self, base: str | None, tips: Sequence[str]) -> list[Chain]:
        """One for each tip. A joint that several pass has one direction and one range in all."""
        if isinstance(tips, str) or not np.iterable(tips) or not (tips := list(tips)):
            raise ValueError("tips must be a list of one link or more, as in ['left', 'right']")
        base = guess_common_base(self._tree, tips) if base is None else base
        chains = [self._chain(base, tip) for tip in tips]
        mimics = [joint for chain in chains for joint in chain.joints if joint.mimic]
        return [
            chain._replace(joints=[narrow_leader(joint, mimics) for joint in chain.joints])
            for chain in chains
        ]

    def velocity_limits(self, joint_names: Iterable[str]) -> Array:
        """In radians or metres a second; infinite where the file gives none."""
        joints = self._tree.joints
        return np.array(
            [read_velocity_limit(joints[n]) if n in joints else math.inf for n in joint_names]
        )

    def transform(self, frame: str, link: str) -> Array:
        """The pose of `link` in `frame`. Refused if a joint moves between them."""
        for edge in self.joints_between(frame, link):
            if not edge.fixed:
                raise ValueError(f"{link!r} is not fixed to {frame!r}: {edge.name!r} moves between")
        return self._walk(frame, link)[1]

    def _chain(self, base: str, tip: str) -> Chain:
        joints, tool = self._walk(base, tip)
        if not joints:
            raise ValueError(f"no joint moves between the links {base!r} and {tip!r}")
        route = self.joints_between(base, tip)
        if held := [edge.name for edge in route if edge.element.get("constrained")]:
            warn(
                f"an <equality> holds {list_names(held)} in a way that is not modelled, such as a "
                "closed loop; they are solved as if they were free"
            )
        names = {joint.name for joint in joints}
        return Chain([follow_leader(joint, self._tree, names) for joint in joints], tool, base, tip)

    def _walk(self, start: str, end: str) -> tuple[list[Joint], Array]:
        up, down = self._tree.route(start, end)
        joints, since_joint = [], np.eye(4)
        for edge in up:
            for joint in reversed(self._motions(edge)):
                joints.append(joint._replace(origin=since_joint, axis=-joint.axis))
                since_joint = np.eye(4)
            since_joint = since_joint @ inverse(read_joint(edge).origin)
        for edge in down:
            since_joint = since_joint @ read_joint(edge).origin
            for joint in self._motions(edge):
                joints.append(joint._replace(origin=since_joint))
                since_joint = np.eye(4)
        return joints, since_joint

    def _motions(self, edge: Edge) -> list[Joint]:
        return [self._limited(joint, edge) for joint in read_motions(edge)]

    def _limited(self, joint: Joint, edge: Edge) -> Joint:
        lower, upper = joint.lower, joint.upper
        if self._soft_limits:
            soft_lower, soft_upper = read_soft_limits(edge)
            lower, upper = max(lower, soft_lower), min(upper, soft_upper)
            if lower > upper and joint.lower <= joint.upper and not joint.mimic:
                raise ValueError(
                    f"joint {joint.name!r}: the soft limits of its <safety_controller>, "
                    f"{soft_lower} to {soft_upper}, leave nothing of its <limit>"
                )
        given_lower, given_upper = self._limits.get(joint.name, (None, None))
        return joint._replace(
            lower=lower if given_lower is None else given_lower,
            upper=upper if given_upper is None else given_upper,
        )


def _drop_early_quaternions(robot: Element) -> None:
    """`quat_xyzw` came with URDF 1.1, and ROS ignores it in a file that does not claim that."""
    if robot.get("version", "1.0").strip() != "1.0":
        return
    names = []
    for joint in robot.findall("joint"):
        for origin in joint.findall("origin[@quat_xyzw]"):
            del origin.attrib["quat_xyzw"]
            names.append(joint.get("name", ""))
    if names:
        warn(
            f"quat_xyzw is ignored in the <origin> of {list_names(names)}, as ROS ignores it; "
            'write <robot version="1.1"> to have it read'
        )
