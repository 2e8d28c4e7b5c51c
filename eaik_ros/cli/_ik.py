"""`eaik ik`."""

from __future__ import annotations

import argparse
import contextlib
import math
import sys
from pathlib import Path
from typing import Any

from .._io.files import write_atomically
from .._model.chain import Array
from .._model.postures import moving_joints
from .._show.progress import Progress
from .._show.remedies import in_flags
from .._show.tables import format_number, format_rows, printable
from ..robot import Robot
from ._arguments import (
    add_degrees_flag,
    add_json_flag,
    joint_scale,
    joint_vector,
    name_tip,
    number,
    plot_file,
    radians,
)
from ._goal_flags import add_goal_flags, with_goal
from ._output import csv_text, describe_chain, joint_headings, print_json
from ._pose_table import make_pose, read_poses

SUMMARY = "every solution of a pose, or of each pose in a CSV file"

_EXACT = 1e-8  # metres and radians: a row whose errors are below this is not remarked on
_DETAILS = ("singular", "position_error", "orientation_error")

Answer = dict[str, Any]  # as in the JSON output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument(
        "--position",
        type=number,
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="in metres; without an orientation, the position alone is solved for",
    )
    target.add_argument("--csv", type=Path, metavar="FILE", help="solve each row, and print CSV")
    turn = parser.add_mutually_exclusive_group()
    turn.add_argument("--quaternion", type=number, nargs=4, metavar=("X", "Y", "Z", "W"))
    turn.add_argument("--rpy", type=number, nargs=3, metavar=("ROLL", "PITCH", "YAW"))
    parser.add_argument("--seed", type=number, nargs="+", metavar="Q", help="nearest to this first")
    how_many = parser.add_mutually_exclusive_group()
    how_many.add_argument("--nearest", action="store_true", help="only the nearest solution")
    how_many.add_argument("--all-turns", action="store_true", help="every whole-turn variant")
    parser.add_argument("--ignore-limits", action="store_true", help="allow any joint value")
    parser.add_argument(
        "--approximate", action="store_true", help="least squares where there is no solution"
    )
    parser.add_argument(
        "--arm-angle", type=number, metavar="ANGLE", help="the elbow's swivel, on a seven-joint arm"
    )
    add_goal_flags(parser)
    add_degrees_flag(parser)
    add_json_flag(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the solutions as CSV")
    parser.add_argument("--plot", type=plot_file, metavar="FILE", help="draw every solution")


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    robot = with_goal(robot, arguments)
    seed = arguments.seed and joint_vector(robot, arguments.seed, arguments.degrees)
    poses, answers, progress = _poses(arguments), [], Progress("Solving")
    _check_flags(arguments, position_only=poses[0].ndim == 1)
    for pose in poses:
        answers.append(_solve(robot, pose, seed, arguments))
        progress(len(answers), len(poses))
    if arguments.plot:
        _plot(robot, answers[0], arguments)
    if arguments.output:
        write_atomically(arguments.output, _as_csv(robot, answers).encode())
    if arguments.json:
        print_json(
            {**describe_chain(robot), **({"poses": answers} if arguments.csv else answers[0])}
        )
    elif not arguments.csv:
        print(_as_table(robot, answers[0], arguments))
    elif not arguments.output:
        sys.stdout.write(_as_csv(robot, answers))
    unsolved = [index for index, answer in enumerate(answers) if not answer["solutions"]]
    if unsolved and arguments.csv:
        print(f"eaik: {len(unsolved)} of {len(answers)} poses have no solution", file=sys.stderr)
        reason = printable(answers[unsolved[0]]["reason"])  # the table has no column for it
        print(f"eaik: pose {unsolved[0] + 1}: {reason}", file=sys.stderr)
    return int(bool(unsolved))


def _check_flags(arguments: argparse.Namespace, position_only: bool) -> None:
    if arguments.spin_axis and position_only:
        raise ValueError("--spin-axis needs an orientation, to say where that axis should point")
    loose = position_only or arguments.spin_axis or arguments.position_box
    if arguments.arm_angle is not None and (loose or arguments.approximate):
        raise ValueError(
            "--arm-angle needs a whole and exact pose: an orientation, and none of --spin-axis, "
            "--position-box and --approximate"
        )


def _poses(arguments: argparse.Namespace) -> list[Array]:
    if arguments.csv:
        if arguments.quaternion or arguments.rpy or arguments.plot:
            raise ValueError("--quaternion, --rpy and --plot go with --position, not with --csv")
        return read_poses(arguments.csv, arguments.degrees)
    rpy = [radians(angle, arguments.degrees) for angle in arguments.rpy or []]
    return [make_pose([*arguments.position, *(arguments.quaternion or rpy)])]


def _solve(robot: Robot, pose: Array, seed: Array | None, arguments: argparse.Namespace) -> Answer:
    swivel = arguments.arm_angle
    found = robot.ik(
        pose,
        seed,
        limits=not arguments.ignore_limits,
        all_turns=arguments.all_turns,
        position_only=pose.ndim == 1,
        approximate=arguments.approximate,
        arm_angle=None if swivel is None else radians(swivel, arguments.degrees),
        **({"resolution": 0.0} if arguments.nearest else {}),
    )
    postures = found.q[: 1 if arguments.nearest else None]
    columns = {"q": (postures * joint_scale(robot, arguments.degrees)).tolist()}
    columns |= {name: getattr(found, name).tolist() for name in _DETAILS}
    if pose.ndim == 1:
        columns["orientation_error"] = [None] * len(postures)
    columns["configuration"] = [str(robot.configuration(q)) for q in postures]
    with contextlib.suppress(ValueError):  # the arm has no arm angle
        angles = robot.arm_angle(postures) * (math.degrees(1) if arguments.degrees else 1)
        columns["arm_angle"] = [None if math.isnan(angle) else angle for angle in angles.tolist()]
    solutions = [dict(zip(columns, row)) for row in zip(*columns.values())]
    reason = in_flags(found.reason, arguments.degrees)
    return {"status": found.status, "reason": reason, "solutions": solutions}


def _as_table(robot: Robot, answer: Answer, arguments: argparse.Namespace) -> str:
    solutions = answer["solutions"]
    if not solutions:
        return printable(f"{answer['status']}: {answer['reason']}")
    position_only = solutions[0]["orientation_error"] is None
    # With joints to spare every row is part of a continuum, which is said once.
    endless = len(moving_joints(robot)) > _freedoms_fixed(position_only, arguments)
    rows = [["", *robot.joint_names, ""]]
    for index, solution in enumerate(solutions, 1):
        remarks = _remarks(solution, endless)
        rows.append([str(index), *map(format_number, solution["q"]), ", ".join(remarks)])
    count = f"{len(solutions)} solution{'s' * (len(solutions) > 1)}"
    title = f"{answer['status']}: {count} for {name_tip(robot, arguments)}"
    if position_only:
        title += ", position only"
    if endless and answer["status"] == "solved":
        title += ", out of infinitely many"
    return f"{printable(title)}\n{format_rows(rows, '>' * (robot.dof + 1) + '<')}"


def _freedoms_fixed(position_only: bool, arguments: argparse.Namespace) -> int:
    if arguments.position_box and any(arguments.position_box):
        return 0
    orientation = 0 if position_only or arguments.max_tilt else 2 if arguments.spin_axis else 3
    return 3 + orientation + (arguments.arm_angle is not None)


def _remarks(solution: dict[str, Any], endless: bool) -> list[str]:
    remarks = [solution["configuration"]] if solution["configuration"] else []
    if solution.get("arm_angle") is not None:
        remarks.append(f"arm angle {format_number(solution['arm_angle'], 3)}")
    if solution["singular"] and not endless:
        remarks.append("singular")
    position, orientation = solution["position_error"], solution["orientation_error"]
    if max(position, orientation or 0) > _EXACT:
        remarks.append(f"off by {position:.3g} m")
        if orientation is not None:
            remarks.append(f"{orientation:.3g} rad")
    return remarks


def _as_csv(robot: Robot, answers: list[Answer]) -> str:
    details = [*_DETAILS, "configuration"]
    header = ["pose", "status", *joint_headings(robot), *details]
    rows = []
    for index, answer in enumerate(answers, 1):
        found = [[*each["q"], *(each[name] for name in details)] for each in answer["solutions"]]
        rows += [[index, answer["status"], *row] for row in found or [[None] * (len(header) - 2)]]
    return csv_text(header, rows)


def _plot(robot: Robot, answer: Answer, arguments: argparse.Namespace) -> None:
    from .._show.arm_plots import plot_solutions

    if not answer["solutions"]:
        print("eaik: there is no solution to plot", file=sys.stderr)
        return
    rows = [solution["q"] for solution in answer["solutions"]]
    plot_solutions(robot, rows / joint_scale(robot, arguments.degrees), arguments.plot)
