"""`eaik path`."""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from pathlib import Path

import numpy as np

from .._io.files import write_atomically
from .._io.text import list_names
from .._model.chain import Array
from .._model.poses import pose
from .._show.progress import Progress
from .._show.remedies import in_flags
from .._show.tables import printable
from ..robot import Robot
from ._arguments import (
    add_degrees_flag,
    add_json_flag,
    joint_scale,
    joint_vector,
    number,
    plot_file,
)
from ._goal_flags import add_goal_flags, with_goal
from ._output import csv_text, describe_chain, joint_headings, print_json
from ._pose_table import PoseTable, read_table

SUMMARY = "the joint values that follow the poses of a CSV file with the least motion"

_STILL = 1e-9  # radians: what a joint may move between two poses of the same time
_MOST_LISTED = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("poses", type=Path, metavar="POSES", help="a CSV file, one pose a row")
    parser.add_argument("--seed", type=number, nargs="+", metavar="Q", help="where the arm is")
    parser.add_argument(
        "--max-step",
        type=number,
        nargs="+",
        metavar="STEP",
        help="the most that a joint moves between two poses: one number, or one for each joint",
    )
    parser.add_argument(
        "--ignore-time", action="store_true", help="take no velocity limits from a time column"
    )
    parser.add_argument(
        "--segments", action="store_true", help="succeed even if the arm must stop and reconfigure"
    )
    add_goal_flags(parser)
    add_degrees_flag(parser)
    add_json_flag(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the CSV here")
    parser.add_argument(
        "--plot", type=plot_file, metavar="FILE", help="draw the joints against their limits"
    )


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    table = read_table(arguments.poses, arguments.degrees, timed=not arguments.ignore_time)
    robot, poses = _goals(robot, table, arguments)
    seed = arguments.seed and joint_vector(robot, arguments.seed, arguments.degrees)
    max_step = np.minimum(_given_steps(robot, arguments), _timed_steps(robot, table, arguments))
    try:
        pieces = robot.ik_segments(poses, seed, max_step, progress=Progress("Planning"))
    except ValueError as error:
        if not (fault := re.match(r"pose (\d+) (has no solution.*)", str(error), re.DOTALL)):
            raise
        _say(f"{_name_pose(table, int(fault[1]))} {in_flags(fault[2], arguments.degrees)}")
        return 1

    if arguments.plot:
        from .._show.path_plot import plot_path

        plot_path(robot, pieces, table.times, max_step, arguments.degrees, arguments.plot)
    _write(robot, table, pieces, arguments)
    _say(_summary(robot, table, pieces, arguments.degrees))
    if len(pieces) > 1:
        _say(_reconfigurations(table, pieces, arguments.segments))
    return int(len(pieces) > 1 and not arguments.segments)


def _goals(robot: Robot, table: PoseTable, arguments: argparse.Namespace) -> tuple[Robot, Array]:
    robot, poses = with_goal(robot, arguments), np.array(table.poses)
    if poses.ndim == 3:
        return robot, poses
    if arguments.spin_axis:
        raise ValueError("--spin-axis needs an orientation, to say where that axis should point")
    return robot.relax("z", np.pi, arguments.position_box), pose(poses)


def _given_steps(robot: Robot, arguments: argparse.Namespace) -> Array:
    steps = arguments.max_step or [np.inf]
    if len(steps) not in (1, robot.dof) or min(steps) <= 0:
        raise ValueError(
            f"--max-step takes one number above zero, or one for each of the {robot.dof} joints"
        )
    return np.array(steps) / joint_scale(robot, arguments.degrees)


def _timed_steps(robot: Robot, table: PoseTable, arguments: argparse.Namespace) -> Array:
    """How far the velocity limits let each joint move in each step."""
    if table.times is None:
        return np.full(robot.dof, np.inf)
    durations = np.diff(table.times)
    if (durations < 0).any():
        raise ValueError(
            f"{arguments.poses}: line {table.lines[int(np.argmax(durations < 0)) + 1]}: the time "
            "goes backwards; sort the rows, or pass --ignore-time"
        )
    speeds = arguments.description.velocity_limits(robot.joint_names)
    unlimited = np.isinf(speeds)
    names = [n for n, free in zip(robot.joint_names, unlimited) if free and n not in robot.locked]
    if names and not arguments.max_step:
        warnings.warn(
            f"no velocity limit is given for {list_names(names)}; --max-step can stand for one",
            stacklevel=1,
        )
    steps = np.maximum(np.outer(durations, np.where(unlimited, 0, speeds)), _STILL)
    return np.where(unlimited, np.inf, steps)


def _write(
    robot: Robot, table: PoseTable, pieces: list[Array], arguments: argparse.Namespace
) -> None:
    rows = [(piece * joint_scale(robot, arguments.degrees)).tolist() for piece in pieces]
    if arguments.output or not arguments.json:
        timed = table.times is not None
        numbered = [(segment, q) for segment, piece in enumerate(rows, 1) for q in piece]
        text = csv_text(
            ["pose", "segment", *["time"] * timed, *joint_headings(robot)],
            (
                [index + 1, segment, *(table.times or [])[index : index + 1], *q]
                for index, (segment, q) in enumerate(numbered)
            ),
        )
        if arguments.output:
            write_atomically(arguments.output, text.encode())
        else:
            sys.stdout.write(text)
    if arguments.json:
        print_json({**describe_chain(robot), "times": table.times, "segments": rows})


def _summary(robot: Robot, table: PoseTable, pieces: list[Array], degrees: bool) -> str:
    steps = np.vstack([np.abs(np.diff(piece, axis=0, prepend=piece[:1])) for piece in pieces])
    steps *= joint_scale(robot, degrees)
    index, joint = np.unravel_index(np.argmax(steps), steps.shape)
    text = f"{len(steps)} pose{'s' * (len(steps) > 1)}, joint travel {steps.sum():.4g}"
    if not steps.any():
        return text
    return (
        f"{text}; the longest step is {steps[index, joint]:.3g}, "
        f"of {robot.joint_names[joint]} to {_name_pose(table, int(index))}"
    )


def _reconfigurations(table: PoseTable, pieces: list[Array], wanted: bool) -> str:
    starts = np.cumsum([len(piece) for piece in pieces[:-1]]).tolist()
    places = ", ".join(_name_pose(table, start) for start in starts[:_MOST_LISTED])
    places += f" and {len(starts) - _MOST_LISTED} more" * (len(starts) > _MOST_LISTED)
    text = f"{len(pieces)} segments: the arm must stop and reconfigure before {places}"
    return text if wanted else f"no single motion will do. {text}. --segments accepts that"


def _name_pose(table: PoseTable, index: int) -> str:
    return f"pose {index + 1} (line {table.lines[index]})"


def _say(text: str) -> None:
    print(f"eaik: {printable(text)}", file=sys.stderr)
