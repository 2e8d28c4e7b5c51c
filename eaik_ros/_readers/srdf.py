"""The planning groups and virtual joints of an SRDF."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from .._io.text import list_names, shorten, unknown_name
from .markup import parse_xml, xml_text
from .urdf import Description
from .urdf.tree import Edge


class Srdf:
    """Empty text gives an SRDF without groups. Every refusal is a `ValueError`."""

    def __init__(self, text: str) -> None:
        robot = parse_xml(xml_text(text)) if text else Element("robot")
        if robot.tag != "robot" or robot.find("link") is not None:
            raise ValueError("this is not an SRDF, which has <group> elements inside a <robot>")
        self._groups = {group.get("name", ""): group for group in robot.findall("group")}
        virtual_joints = robot.findall("virtual_joint")
        self._virtual_names = {joint.get("name") for joint in virtual_joints}
        # Frames outside the URDF, each with the link that coincides with it.
        self.fixed_frames = {
            joint.get("parent_frame", ""): joint.get("child_link", "")
            for joint in virtual_joints
            if joint.get("type") == "fixed"
        }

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
                    joints.update((j.name, j) for j in self._joints_of(member, description))
                elif member.get("name", "") not in names:
                    names.append(member.get("name", ""))
        if all(joint.fixed for joint in joints.values()):
            raise ValueError(f"the group {group!r} has no joint that moves")
        return list(joints.values())

    def _joints_of(self, member: Element, description: Description) -> list[Edge]:
        name = member.get("name", "")
        if member.tag == "chain":
            ends = member.get("base_link", ""), member.get("tip_link", "")
            return description.joints_between(*ends)
        if member.tag == "joint" and name not in self._virtual_names:
            return [description.joint(name)]
        if member.tag == "link":
            return description.joints_above(name)[:1]
        return []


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
