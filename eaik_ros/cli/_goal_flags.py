"""The flags that say what a goal leaves free, how precise it is, and which solution is wanted."""

from __future__ import annotations

import argparse

from ..results import Configuration
from ..robot import Robot
from ._arguments import joint_and_value, number, radians

# MoveIt's default goal tolerances, in metres and radians. They cover a pose typed to four decimals.
POSITION_TOLERANCE = 1e-4
ORIENTATION_TOLERANCE = 1e-3


def add_goal_flags(parser: argparse.ArgumentParser) -> None:
    goal = parser.add_argument_group("the goal")
    goal.add_argument(
        "--spin-axis",
        nargs="+",
        metavar="AXIS",
        help="any turn about this axis of the tip will do: x, y, z or three numbers",
    )
    goal.add_argument(
        "--max-tilt", type=number, default=0.0, metavar="ANGLE", help="how far that axis may lean"
    )
    goal.add_argument(
        "--position-box",
        type=number,
        nargs="+",
        metavar="METRES",
        help="half-widths along the goal's axes: one number or three",
    )
    goal.add_argument(
        "--position-tolerance",
        type=number,
        default=POSITION_TOLERANCE,
        metavar="METRES",
        help="how precise the position is (default: %(default)s)",
    )
    goal.add_argument(
        "--orientation-tolerance",
        type=number,
        metavar="ANGLE",
        help=f"how precise the orientation is (default: {ORIENTATION_TOLERANCE} rad)",
    )
    choice = parser.add_argument_group("the choice among solutions")
    choice.add_argument(
        "--configuration",
        nargs="+",
        metavar="WORD",
        help="keep only these: front or back, up or down, noflip or flip",
    )
    choice.add_argument(
        "--joint-weights",
        nargs="+",
        metavar="WEIGHT",
        help="what each joint's motion counts: one for each, or some as JOINT=WEIGHT",
    )


def with_goal(robot: Robot, arguments: argparse.Namespace) -> Robot:
    """The robot with the flags of `add_goal_flags` applied."""
    if arguments.max_tilt and not arguments.spin_axis:
        raise ValueError("--max-tilt needs --spin-axis, to say which axis of the tip may lean")
    if arguments.position_box and len(arguments.position_box) not in (1, 3):
        raise ValueError("--position-box takes one half-width, or three")
    if arguments.spin_axis or arguments.position_box:
        tilt = radians(arguments.max_tilt, arguments.degrees)
        robot = robot.relax(_axis(arguments.spin_axis), tilt, arguments.position_box)
    if arguments.configuration:
        robot = robot.with_configuration(*Configuration.parse(" ".join(arguments.configuration)))
    if arguments.joint_weights:
        robot = robot.with_weights(_weights(arguments.joint_weights))
    given = arguments.orientation_tolerance
    angle = ORIENTATION_TOLERANCE if given is None else radians(given, arguments.degrees)
    return robot.with_tolerance(arguments.position_tolerance, angle)


def _axis(words: list[str] | None) -> str | list[float] | None:
    if words is None or len(words) == 1:
        return words[0] if words else None
    if len(words) != 3:
        raise ValueError("--spin-axis takes x, y, z or three numbers")
    try:
        return [number(word) for word in words]
    except argparse.ArgumentTypeError as error:
        raise ValueError(f"--spin-axis: {error}") from None


def _weights(words: list[str]) -> list[float] | dict[str, float]:
    try:
        if any("=" in word for word in words):
            return dict(joint_and_value(word) for word in words)
        return [number(word) for word in words]
    except argparse.ArgumentTypeError as error:
        raise ValueError(f"--joint-weights: {error}") from None
