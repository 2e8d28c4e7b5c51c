"""The numbers of one `<joint>`."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from urdf_parser_py import urdf

from ..._io.text import near_miss, parse_number, unknown_name
from ..._model.chain import Array, Joint
from ..._model.transforms import rotation_from_quaternion, rotation_from_rpy, transform
from ..assumptions import warn
from .tree import Edge

_TYPES = ("revolute", "continuous", "prismatic", "planar", "fixed")
_ENDLESS_SLIDE = "slide"  # MJCF has it; URDF's sliding joints all have limits
# What kinematics needs of a joint: for each tag, its attributes and their defaults.
_NUMBERS = {
    "origin": {"xyz": "0 0 0", "rpy": "0 0 0"},
    "axis": {"xyz": "1 0 0"},
    "limit": {"lower": "0", "upper": "0"},
    "mimic": {"multiplier": "1", "offset": "0"},
}
_TAGS_READ = {
    "fixed": ("origin",),
    "planar": ("origin", "axis"),
    "continuous": ("origin", "axis", "mimic"),
}


def read_joint(edge: Edge) -> Joint:
    """The joint as written, in its parent link's frame. Of a fixed one only the origin counts."""
    with _blame(edge):
        return _read(edge)


def read_motions(edge: Edge) -> list[Joint]:
    """What moves between parent and child, each in the frame of the one before."""
    joint = read_joint(edge)
    if edge.type != "planar":
        return [] if edge.fixed else [joint]
    along, across, normal = _plane(edge, joint.axis)
    x, y, theta = edge.variables
    return [
        Joint(x, True, np.eye(4), along, -math.inf, math.inf),
        Joint(y, True, np.eye(4), across, -math.inf, math.inf),
        Joint(theta, False, np.eye(4), normal, -math.inf, math.inf),
    ]


def read_soft_limits(edge: Edge) -> tuple[float, float]:
    """Those of `<safety_controller>`; infinite where there are none."""
    if edge.type not in ("revolute", "prismatic"):
        return -math.inf, math.inf
    return (
        _optional(edge, "safety_controller", "soft_lower_limit", -math.inf),
        _optional(edge, "safety_controller", "soft_upper_limit", math.inf),
    )


def read_velocity_limit(edge: Edge) -> float:
    """Exporters write zero for a limit that nobody filled in."""
    return abs(_optional(edge, "limit", "velocity", 0.0)) or math.inf


@contextlib.contextmanager
def _blame(edge: Edge) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"joint {edge.name!r}: {error}") from None


def _optional(edge: Edge, tag: str, key: str, default: float) -> float:
    element = edge.element.find(f"{tag}[@{key}]")
    with _blame(edge):
        return default if element is None else _numbers(element, key, "0")[0]


def _plane(edge: Edge, axis: Array) -> Array:
    """Rows x, y and the normal. MoveIt takes the xy plane, whatever the axis."""
    if edge.element.find("axis") is None or not axis[:2].any():
        return np.eye(3)
    warn(
        f"the planar joint {edge.name!r} moves in the plane normal to its <axis>, as URDF has it; "
        "MoveIt ignores that axis, and takes the xy plane"
    )
    normal = axis / np.abs(axis).max()
    normal /= np.linalg.norm(normal)
    along = np.eye(3)[(np.abs(normal).argmax() + 1) % 3]
    along -= (along @ normal) * normal
    along /= np.linalg.norm(along)
    return np.array([along, np.cross(normal, along), normal])


def _read(edge: Edge) -> Joint:
    if edge.type == "floating":
        raise ValueError(
            "a floating joint is not modelled, since it would reach any pose by itself; take "
            f"{edge.child!r} as the base and give goals in its frame, or make the joint planar if "
            "the robot drives on a floor"
        )
    if edge.type == "ball":
        raise ValueError(
            "a ball joint is not modelled, since its value is a quaternion; write it as three "
            "hinges, or choose a base and tip that leave it out"
        )
    if edge.type not in (*_TYPES, _ENDLESS_SLIDE):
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
    return Joint(
        edge.name, edge.type in ("prismatic", _ENDLESS_SLIDE), origin, axis, lower, upper, mimic
    )


def _essentials(edge: Edge) -> Element:
    """The joint without what urdf_parser_py would print warnings about, or needlessly refuse."""
    _refuse_misspelling([child.tag for child in edge.element], list(_NUMBERS))
    joint = Element("joint", name="joint", type="unknown")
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
