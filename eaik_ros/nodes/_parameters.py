"""The nodes' parameters, and how their values are read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from rcl_interfaces.msg import ParameterDescriptor
from rclpy.node import Node

from .._readers.urdf import Description
from ._planning_limits import PLANNING

# Of each parameter: its default, which also gives its type, and its description.
Parameters = Mapping[str, tuple[Any, str]]


class _Axis(list[float]):
    """The default of a parameter that takes "x", "y" or "z" for three numbers."""


_CHAIN: Parameters = {
    "robot_description": ("", "The URDF. Empty: taken from the latched topic of this name."),
    "base_link": ("", "The chain's first link. Empty: guessed."),
    "tip_link": ("", "The chain's last link. Empty: guessed."),
    "locked_joints": ([""], "The joints to hold."),
    "locked_values": ([0.0], "Where to hold each of locked_joints, in radians or metres."),
}
IK_SERVICE: Parameters = {
    **_CHAIN,
    "robot_description_semantic": ("", "The SRDF. Empty: taken from the topic of this name."),
    "free_joints": ([""], "The joints that a redundant arm searches. Empty: chosen for it."),
    "locked_values": ([0.0], "Where to hold each of locked_joints. Empty: where the seed has it."),
    "spin_axis": (
        _Axis([0.0]),
        "x, y, z or a vector in the tip's frame; any turn about it will do.",
    ),
    "max_tilt": (0.0, "Radians by which that axis may lean. Pi leaves only the position."),
    "position_box": ([0.0], "How far the tip may be along the goal's axes: one number or three."),
    "position_tolerance": (1e-4, "How precise a pose is, in metres."),
    "orientation_tolerance": (1e-3, "How precise a pose is, in radians."),
    "configuration": ("", "Keeps only such solutions, as 'up' or 'front up noflip'."),
    "joint_weights": ([0.0], "What each joint's motion costs, from base to tip. Empty: equal."),
    "timeout": (2.0, "Seconds that a request waits for the robot, for TF or for move_group."),
}
JOINT_LOCK_TOOL: Parameters = {
    **_CHAIN,
    "samples": (500, "The number of poses on which coverage is measured."),
    "plot": ("", "An image file in which to draw coverage against the locked value."),
    "write": ("", "A kinematics.yaml in which to store the choice."),
    "group": ("", "The planning group for which to store it."),
    "apply_to": ("", "The name of a running ik_service that is to take the choice."),
}
_KINDS: dict[type, str] = {str: "string", float: "number", int: "whole number"}


def declare(node: Node, parameters: Parameters) -> dict[str, Any]:
    """Returns their values. A list's default is a sample of its items; the list starts empty."""
    values = {}
    for name, (default, meaning) in parameters.items():
        # ROS would refuse 1 for 1.0, and an empty list has no type.
        descriptor = ParameterDescriptor(description=meaning, dynamic_typing=True)
        start = [] if isinstance(default, list) else default
        values[name] = checked(name, node.declare_parameter(name, start, descriptor).value, default)
    return values


def declare_planning(node: Node) -> dict[str, Any]:
    """Declares whatever the node is given under robot_description_planning; returns the values."""
    descriptor = ParameterDescriptor(description="As for move_group.", dynamic_typing=True)
    names = [name for name in node._parameter_overrides if name.startswith(f"{PLANNING}.")]
    return {name: node.declare_parameter(name, None, copy(descriptor)).value for name in names}


def checked(name: str, value: Any, default: Any) -> Any:
    """The value in the type of its default. One item stands for a list of one."""
    if not isinstance(default, list):
        return default if value is None else _converted(name, value, type(default))
    if isinstance(default, _Axis) and value and isinstance(value, str | bool):
        letter = "y" if value is True else value  # ROS's YAML reads a bare y as true
        if letter not in ("x", "y", "z"):
            raise ValueError(f"{name} takes x, y, z or three numbers where it has {value!r:.80}")
        return [float(letter == axis) for axis in "xyz"]
    if isinstance(value, str) or not isinstance(value, Sequence):
        value = [value]
    # A launch file cannot pass an empty list, so "" and [""] stand for one.
    return [_converted(name, item, type(default[0])) for item in value if item not in (None, "")]


def read_description(urdf: str) -> Description:
    """Parses the value of robot_description. As in MoveIt, its soft limits hold."""
    if "<" not in urdf:
        raise ValueError(f"robot_description must hold the URDF itself, not {urdf!r:.80}")
    try:
        return Description.from_xml(urdf, soft_limits=True)
    except ValueError as error:
        raise ValueError(f"robot_description: {error}") from None


def _converted(name: str, value: Any, kind: type) -> Any:
    if type(value) is not kind and (type(value), kind) != (int, float):
        raise ValueError(f"{name} takes a {_KINDS[kind]} where it has {value!r:.80}")
    return kind(value)
