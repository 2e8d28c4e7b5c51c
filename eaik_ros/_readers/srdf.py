"""The planning groups and virtual joints of an SRDF."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from .._io.text import list_names, shorten, unknown_name
from .markup import parse_xml, xml_text
from .urdf import Description
from .urdf.tree import Edge


class VirtualJoint(NamedTuple):
    name: str
    type: str  # "fixed", "planar" or "floating"
    parent_frame: str
    child_link: str


class Srdf:
    """Empty text gives an SRDF without groups. Every refusal is a `ValueError`."""

    def __init__(self, text: str) -> None:
        robot = parse_xml(xml_text(text)) if text else Element("robot")
        if robot.tag != "robot" or robot.find("link") is not None:
            raise ValueError("this is not an SRDF, which has <group> elements inside a <robot>")
        self._groups = {group.get("name", ""): group for group in robot.findall("group")}
        self.virtual_joints = [
            VirtualJoint(
                joint.get("name", "").strip(),
                joint.get("type", "").strip().lower(),
                joint.get("parent_frame", "").strip().lstrip("/"),
                joint.get("child_link", "").strip(),
            )
            for joint in robot.findall("virtual_joint")
        ]
        # Frames outside the URDF, each with the link that coincides with it.
        self.fixed_frames = {
            joint.parent_frame: joint.child_link
            for joint in self.virtual_joints
            if joint.type == "fixed"
        }
        models = robot.findall("joint_property[@property_name='motion_model'][@value='diff_drive']")
        self._differential_drives = [model.get("joint_name", "") for model in models]

    def mount(self, description: Description) -> Description:
        """With the planar virtual joint as a joint of its own, where MoveIt would accept it."""
        for joint in self.virtual_joints:
            if joint.type == "planar" and _fits(joint, description):
                return description.on_planar_joint(joint.name, joint.parent_frame, joint.child_link)
        return description

    def warnings(self, description: Description) -> list[str]:
        """What is skipped, and what is modelled otherwise than it moves."""
        return [*self._skipped_members(description), *self._base_warnings(description)]

    @property
    def groups(self) -> list[str]:
        return list(self._groups)

    def joints(self, group: str, description: Description) -> list[Edge]:
        """Those of a group and its subgroups, fixed ones included."""
        if not self._groups:
            raise ValueError(
                f"there is no group {shorten(group)!r}; robot_description_semantic has none"
            )
        joints: dict[str, Edge] = {}
        names = [group]
        for name in names:
            if name not in self._groups:
                raise unknown_name("group", name, self._groups)
            for member in self._groups[name]:
                if member.tag != "group":
                    with contextlib.suppress(ValueError):  # `warnings` tells of it
                        joints.update((j.name, j) for j in self._joints_of(member, description))
                elif (subgroup := member.get("name", "")) in self._groups and subgroup not in names:
                    names.append(subgroup)
        if all(joint.fixed for joint in joints.values()):
            skipped = "".join(f"; {w}" for w in self._skipped_members(description, names))
            raise ValueError(f"the group {group!r} has no joint that moves{skipped}")
        return list(joints.values())

    def _joints_of(self, member: Element, description: Description) -> list[Edge]:
        name = member.get("name", "")
        if member.tag == "chain":
            ends = member.get("base_link", ""), member.get("tip_link", "")
            return description.joints_between(*ends)
        if member.tag == "joint":
            virtual = any(joint.name == name for joint in self.virtual_joints)
            return (
                [] if virtual and name not in description.joint_names else [description.joint(name)]
            )
        if member.tag == "link":
            return description.joints_above(name)[:1]
        if member.tag == "group" and name not in self._groups:
            raise unknown_name("group", name, self._groups)
        return []

    def _skipped_members(
        self, description: Description, groups: list[str] | None = None
    ) -> Iterator[str]:
        for group in groups or self._groups:
            for member in self._groups[group]:
                try:
                    self._joints_of(member, description)
                except ValueError as error:
                    yield f"a <{member.tag}> of the group {group!r} is skipped: {error}"

    def _base_warnings(self, description: Description) -> Iterator[str]:
        for joint in self.virtual_joints:
            if joint.type == "floating":
                yield (
                    f"the floating joint {joint.name!r} is not solved for: {joint.child_link!r} "
                    "stays where it is, and only the other joints move"
                )
            mounted = joint.name in description.joint_names
            if joint.type == "planar" and not mounted and not _fits(joint, description):
                yield (
                    f"the planar joint {joint.name!r} is skipped: its child_link must be the "
                    "URDF's root link, and its parent_frame a frame outside the URDF"
                )
        for name in self._differential_drives:
            yield (
                f"the base on {name!r} cannot move sideways, which is not modelled: it can drive "
                "to any x, y and theta that is found, but a near one may take it a manoeuvre"
            )


def _fits(joint: VirtualJoint, description: Description) -> bool:
    links = description.links
    is_root = joint.child_link in links and not description.joints_above(joint.child_link)
    is_new = joint.parent_frame not in links and joint.name not in description.joint_names
    return is_root and is_new and bool(joint.name and joint.parent_frame)


def group_base(joints: list[Edge], description: Description, tip: str) -> str:
    """The parent link of the group's first joint on the way to the tip."""
    names = {joint.name for joint in joints}
    above = [joint for joint in description.joints_above(tip) if joint.name in names]
    if all(joint.fixed for joint in above):
        raise ValueError(f"no joint of the group moves {tip!r}")
    return above[-1].parent


def group_tip(joints: list[Edge], description: Description) -> str:
    """The last link of a group that is a chain."""

    def depth(joint: Edge) -> tuple[int, int]:
        above = description.joints_above(joint.child)
        return sum(not edge.fixed for edge in above), len(above)

    tip = max(joints, key=depth).child
    passed = {joint.name for joint in description.joints_above(tip)}
    if aside := [j.name for j in joints if not (j.fixed or j.follows or j.name in passed)]:
        raise ValueError(
            f"the group is not one chain, as the way to {tip!r} does not pass "
            f"{list_names(aside)}; choose a branch with ik_link_name"
        )
    return tip
