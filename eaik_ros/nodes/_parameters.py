"""The nodes' parameters, and how their values are read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from rcl_interfaces.msg import ParameterDescriptor
from rclpy.node import Node

from .._readers.urdf import Description

# Of each parameter: its default, which also gives its type, and its description.
Parameters = Mapping[str, tuple[Any, str]]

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


def checked(name: str, value: Any, default: Any) -> Any:
    """The value in the type of its default. One item stands for a list of one."""
    if not isinstance(default, list):
        return default if value is None else _converted(name, value, type(default))
    if isinstance(value, str) or not isinstance(value, Sequence):
        value = [value]
    # A launch file cannot pass an empty list, so "" and [""] stand for one.
    return [_converted(name, item, type(default[0])) for item in value if item not in (None, "")]


def read_description(urdf: str) -> Description:
    """Parses the value of robot_description."""
    if "<" not in urdf:
        raise ValueError(f"robot_description must hold the URDF itself, not {urdf!r:.80}")
    try:
        return Description.from_xml(urdf)
    except ValueError as error:
        raise ValueError(f"robot_description: {error}") from None


def _converted(name: str, value: Any, kind: type) -> Any:
    if type(value) is not kind and (type(value), kind) != (int, float):
        raise ValueError(f"{name} takes a {_KINDS[kind]} where it has {value!r:.80}")
    return kind(value)
