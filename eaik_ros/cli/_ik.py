"""`eaik ik`."""

from __future__ import annotations

import argparse
import csv
import io
import math
import sys
from pathlib import Path
from typing import Any

from .._io.files import write_atomically
from .._model.chain import Array
from .._model.postures import moving_joints
from .._show.tables import format_number, format_rows, printable
from ..robot import Robot
from ._arguments import (
    add_degrees_flag,
    add_json_flag,
    describe_chain,
    joint_scale,
    joint_vector,
    number,
    plot_file,
    print_json,
)
from ._pose_table import make_pose, read_poses

SUMMARY = "every solution of a pose, or of each pose in a CSV file"

_FORMULA_START = ("=", "+", "-", "@")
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
    add_degrees_flag(parser)
    add_json_flag(parser)
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the solutions as CSV")
    parser.add_argument("--plot", type=plot_file, metavar="FILE", help="draw every solution")


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    seed = arguments.seed and joint_vector(robot, arguments.seed, arguments.degrees)
    answers = [_solve(robot, pose, seed, arguments) for pose in _poses(arguments)]
    if arguments.plot:
        _plot(robot, answers[0], arguments)
    if arguments.output:
        write_atomically(arguments.output, _as_csv(robot, answers).encode())
    if arguments.json:
        print_json(
            {**describe_chain(robot), **({"poses": answers} if arguments.csv else answers[0])}
        )
    elif not arguments.csv:
        print(_as_table(robot, answers[0]))
    elif not arguments.output:
        sys.stdout.write(_as_csv(robot, answers))
    unsolved = sum(not answer["solutions"] for answer in answers)
    if unsolved and arguments.csv:
        print(f"eaik: {unsolved} of {len(answers)} poses have no solution", file=sys.stderr)
    return int(unsolved > 0)


def _poses(arguments: argparse.Namespace) -> list[Array]:
    if arguments.csv:
        if arguments.quaternion or arguments.rpy or arguments.plot:
            raise ValueError("--quaternion, --rpy and --plot go with --position, not with --csv")
        return read_poses(arguments.csv, arguments.degrees)
    rpy = [math.radians(angle) if arguments.degrees else angle for angle in arguments.rpy or []]
    return [make_pose([*arguments.position, *(arguments.quaternion or rpy)])]


def _solve(robot: Robot, pose: Array, seed: Array | None, arguments: argparse.Namespace) -> Answer:
    found = robot.ik(
        pose,
        seed,
        limits=not arguments.ignore_limits,
        all_turns=arguments.all_turns,
        position_only=pose.ndim == 1,
        approximate=arguments.approximate,
        **({"resolution": 0.0} if arguments.nearest else {}),
    )
    columns = {"q": found.q * joint_scale(robot, arguments.degrees)}
    columns |= {name: getattr(found, name) for name in _DETAILS}
    rows = zip(
        *(column[: 1 if arguments.nearest else None].tolist() for column in columns.values())
    )
    solutions = [dict(zip(columns, row)) for row in rows]
    if pose.ndim == 1:
        solutions = [{**solution, "orientation_error": None} for solution in solutions]
    return {"status": found.status, "reason": found.reason, "solutions": solutions}


def _as_table(robot: Robot, answer: Answer) -> str:
    solutions = answer["solutions"]
    if not solutions:
        return printable(f"{answer['status']}: {answer['reason']}")
    position_only = solutions[0]["orientation_error"] is None
    # With joints to spare every row is part of a continuum, which is said once.
    spare_joints = len(moving_joints(robot)) > (3 if position_only else 6)
    rows = [["", *robot.joint_names, ""]]
    for index, solution in enumerate(solutions, 1):
        remarks = ["singular"] if solution["singular"] and not spare_joints else []
        if answer["status"] == "approximate":
            remarks.append(f"off by {solution['position_error']:.3g} m")
            if not position_only:
                remarks.append(f"{solution['orientation_error']:.3g} rad")
        rows.append([str(index), *map(format_number, solution["q"]), ", ".join(remarks)])
    count = f"{len(solutions)} solution{'s' * (len(solutions) > 1)}"
    title = f"{answer['status']}: {count} for {robot.tip} in {robot.base}"
    if position_only:
        title += ", position only"
    if spare_joints and answer["status"] == "solved":
        title += ", out of infinitely many"
    return f"{printable(title)}\n{format_rows(rows, '>' * (robot.dof + 1) + '<')}"


def _as_csv(robot: Robot, answers: list[Answer]) -> str:
    text = io.StringIO()
    # A spreadsheet would run a name that begins like a formula; quotes keep ";" from splitting it.
    names = [printable(name) for name in robot.joint_names]
    names = ["'" + name if name.startswith(_FORMULA_START) else name for name in names]
    plain = all(name.isidentifier() for name in names)
    header = ["pose", "status", *names, *_DETAILS]
    writer = csv.writer(text, lineterminator="\n")
    quoting_writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    (writer if plain else quoting_writer).writerow(header)
    for index, answer in enumerate(answers, 1):
        rows = [[*each["q"], *(each[name] for name in _DETAILS)] for each in answer["solutions"]]
        for row in rows or [[None] * (len(header) - 2)]:
            writer.writerow([index, answer["status"], *row])
    return text.getvalue()


def _plot(robot: Robot, answer: Answer, arguments: argparse.Namespace) -> None:
    from .._show.arm_plots import plot_solutions

    if not answer["solutions"]:
        print("eaik: there is no solution to plot", file=sys.stderr)
        return
    rows = [solution["q"] for solution in answer["solutions"]]
    plot_solutions(robot, rows / joint_scale(robot, arguments.degrees), arguments.plot)
