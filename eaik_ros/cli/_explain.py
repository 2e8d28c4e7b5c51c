"""`eaik explain`."""

from __future__ import annotations

import argparse

from .._show.tables import format_number, format_rows, printable
from ..robot import Robot
from ._arguments import add_degrees_flag, joint_scale, plot_file
from ._goal_flags import add_goal_flags, with_goal

SUMMARY = "the arm's class, which axes meet or are parallel, and the steps of its solution"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_goal_flags(parser)
    add_degrees_flag(parser)
    parser.add_argument(
        "--plot", type=plot_file, metavar="FILE", help="draw the axes and the remodelled points"
    )


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    robot = with_goal(robot, arguments)
    if arguments.plot:
        from .._show.arm_plots import plot_axes

        plot_axes(robot, arguments.plot)
    limits = robot.limits * joint_scale(robot, arguments.degrees)[:, None]
    rows = [
        [name, kind, *(format_number(limit, 4) for limit in pair)]
        for name, kind, pair in zip(robot.joint_names, robot.joint_types, limits)
    ]
    print(printable(f"From {robot.base} to {robot.tip}"), end="\n\n")
    print(format_rows([["joint", "type", "lower", "upper"], *rows], "<<>>"), end="\n\n")
    print(printable(robot.explain().rstrip()))
    return 0
