"""The numbers of one `<joint>`."""

from __future__ import annotations

import math
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from urdf_parser_py import urdf

from ..._io.text import near_miss, parse_number, unknown_name
from ..._model.chain import Joint
from ..._model.transforms import rotation_from_quaternion, rotation_from_rpy, transform
from .tree import Edge

_TYPES = ("revolute", "continuous", "prismatic", "fixed")
# What kinematics needs of a joint: for each tag, its attributes and their defaults.
_NUMBERS = {
    "origin": {"xyz": "0 0 0", "rpy": "0 0 0"},
    "axis": {"xyz": "1 0 0"},
    "limit": {"lower": "0", "upper": "0"},
    "mimic": {"multiplier": "1", "offset": "0"},
}
_TAGS_READ = {"fixed": ("origin",), "continuous": ("origin", "axis", "mimic")}


def read_joint(edge: Edge) -> Joint:
    """The joint as written, in its parent link's frame. Of a fixed one only the origin counts."""
    try:
        return _read(edge)
    except ValueError as error:
        raise ValueError(f"joint {edge.name!r}: {error}") from None


def _read(edge: Edge) -> Joint:
    if edge.type in ("floating", "planar"):
        raise ValueError(
            f"a {edge.type} joint cannot be part of the chain; take {edge.child!r} as the base, or "
            "model it as prismatic and continuous joints"
        )
    if edge.type not in _TYPES:
        raise unknown_name("joint type", edge.type, _TYPES)
    joint = urdf.Joint.from_xml_string(tostring(_essentials(edge)))
    origin = transform(rotation_from_rpy(joint.origin.rpy), joint.origin.xyz)
    quaternion = edge.element.find("origin[@quat_xyzw]")  # URDF 1.1, unknown to urdf_parser_py
    if quaternion is not None:
        if "rpy" in quaternion.attrib:
            raise ValueError("<origin> has both rpy and quat_xyzw; keep one")
        origin[:3, :3] = rotation_from_quaternion(_numbers(quaternion, "quat_xyzw", "0 0 0 1"))
    if edge.type in ("revolute", "prismatic") and not (joint.limit or joint.mimic):
        raise ValueError(f"a {edge.type} joint needs a <limit> with lower and upper")
    lower, upper = (joint.limit.lower, joint.limit.upper) if joint.limit else (-math.inf, math.inf)
    mimic = joint.mimic and (joint.mimic.joint, joint.mimic.multiplier, joint.mimic.offset)
    axis = np.array(joint.axis or [1.0, 0.0, 0.0])
    return Joint(edge.name, edge.type == "prismatic", origin, axis, lower, upper, mimic)


def _essentials(edge: Edge) -> Element:
    """The joint without what urdf_parser_py would print warnings about, or needlessly refuse."""
    _refuse_misspelling([child.tag for child in edge.element], list(_NUMBERS))
    joint = Element("joint", name="joint", type=edge.type)
    SubElement(joint, "parent", link="parent")
    SubElement(joint, "child", link="child")
    for tag in _TAGS_READ.get(edge.type, _NUMBERS):
        given = edge.element.find(tag)
        if given is None and tag != "origin":
            continue
        given = Element(tag) if given is None else given
        _refuse_misspelling(list(given.attrib), list(_NUMBERS[tag]))
        kept = SubElement(joint, tag)
        for key, default in _NUMBERS[tag].items():
            kept.set(key, " ".join(map(repr, _numbers(given, key, default))))
        if tag == "limit":
            kept.attrib.update(effort="0", velocity="0")
        if tag == "mimic":
            kept.set("joint", given.get("joint", "").strip())
    return joint


def _numbers(element: Element, key: str, default: str) -> list[float]:
    words, count = element.get(key, default).split(), len(default.split())
    try:
        numbers = [parse_number(word) for word in words]
    except ValueError as error:
        raise ValueError(f"in <{element.tag} {key}>, {error}") from None
    if len(numbers) != count:
        raise ValueError(f"<{element.tag} {key}> has {len(numbers)} numbers, but needs {count}")
    return numbers


def _refuse_misspelling(given: list[str], known: list[str]) -> None:
    """ROS skips an `<orign>` or an `xzy`, and the default it then takes is a different robot."""
    if near := near_miss(given, known, 0.65):
        raise ValueError("{!r} is not part of URDF; did you mean {!r}?".format(*near))
