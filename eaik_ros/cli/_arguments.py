"""The arguments that the commands share, and the units of joint values."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._io.text import list_names, parse_number, unknown_name
from .._model.chain import Array
from .._model.poses import pose
from ..robot import Robot

_ROUNDING = 1e-12  # radians: a limit typed in degrees may pass itself by this


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)
        # By itself argparse takes "-1e-3" for an option.
        self._negative_number_matcher = re.compile(r"-\.?\d")


def number(word: str) -> float:
    try:
        return parse_number(word)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def plot_file(word: str) -> Path:
    from .._show.figures import plot_format  # matplotlib takes long to import

    try:
        plot_format(word)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return Path(word)


def joint_and_value(word: str) -> tuple[str, float]:
    name, _, value = word.rpartition("=")
    if not name:
        raise argparse.ArgumentTypeError(f"{word!r} is not of the form JOINT=VALUE")
    return name, number(value)


def _xacro_argument(word: str) -> tuple[str, str]:
    if not (parts := re.fullmatch(r"([^=]+?):?=(.*)", word, re.DOTALL)):
        raise argparse.ArgumentTypeError(f"{word!r} is not of the form NAME:=VALUE")
    return parts[1], parts[2]


def add_robot_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the arm")
    group.add_argument("robot", type=Path, metavar="ROBOT", help="a URDF, xacro or MJCF file")
    group.add_argument("--base", metavar="LINK", help="default: the root link")
    group.add_argument("--tip", metavar="LINK", help="default: the arm's tool frame or flange")
    group.add_argument(
        "--xacro-arg",
        type=_xacro_argument,
        action="append",
        default=[],
        metavar="NAME:=VALUE",
        help="may be repeated",
    )
    group.add_argument(
        "--lock",
        type=joint_and_value,
        action="append",
        default=[],
        metavar="JOINT=VALUE",
        help="hold a joint; may be repeated",
    )
    group.add_argument(
        "--tool",
        type=number,
        nargs="+",
        metavar="N",
        help="move the tip, in its own frame: X Y Z, then ROLL PITCH YAW or a quaternion if turned",
    )
    group.add_argument(
        "--soft-limits", action="store_true", help="obey <safety_controller>, as MoveIt does"
    )
    parser.set_defaults(degrees=False)


def add_degrees_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--degrees", action="store_true", help="read and print angles in degrees")


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")


def load_robot(arguments: argparse.Namespace) -> Robot:
    """Also leaves the file as it was read in `arguments.description`."""
    from .._readers import load_description  # its parsers take long to import

    arguments.description = load_description(
        arguments.robot, dict(arguments.xacro_arg), arguments.soft_limits
    )
    robot = Robot._from_chain(arguments.description.chain(arguments.base, arguments.tip))
    if arguments.tool:
        robot = robot.with_tool(_tool(arguments.tool, arguments.degrees))
    held, scale = {}, joint_scale(robot, arguments.degrees)
    for name, value in arguments.lock:
        if name not in robot.joint_names:
            raise unknown_name("joint", name, robot.joint_names)
        if name in held:
            raise ValueError(f"--lock names {name!r} twice")
        index = robot.joint_names.index(name)
        value /= scale[index]
        inside = float(np.clip(value, *robot.limits[index]))
        held[name] = inside if abs(inside - value) < _ROUNDING else float(value)
    return robot.lock(held) if held else robot


def _tool(values: list[float], degrees: bool) -> ArrayLike:
    position, rest = values[:3], values[3:]
    if len(values) not in (3, 6, 7):
        raise ValueError(
            f"--tool takes X Y Z, then ROLL PITCH YAW or a quaternion, not {len(values)} numbers"
        )
    if len(rest) == 3:
        return pose(position, rpy=[radians(angle, degrees) for angle in rest])
    return pose(position, quaternion=rest or None)


def name_tip(robot: Robot, arguments: argparse.Namespace) -> str:
    return f"{'the tool on ' if arguments.tool else ''}{robot.tip} in {robot.base}"


def radians(angle: float, degrees: bool) -> float:
    return math.radians(angle) if degrees else angle


def joint_scale(robot: Robot, degrees: bool) -> Array:
    """From the solver's units to the user's. A sliding joint stays in metres."""
    return np.where(degrees & (np.array(robot.joint_types) == "revolute"), 180 / np.pi, 1.0)


def joint_vector(robot: Robot, values: Sequence[float], degrees: bool) -> Array:
    if len(values) != robot.dof:
        raise ValueError(
            f"{len(values)} joint values were given, but the arm has {robot.dof} joints: "
            f"{list_names(robot.joint_names)}"
        )
    return np.array(values) / joint_scale(robot, degrees)
