"""`eaik lock`."""

from __future__ import annotations

import argparse
import sys
from dataclasses import asdict
from pathlib import Path

from .._show.lock_table import format_table
from .._show.progress import Progress
from .._show.tables import printable
from ..locks._choice import choose_lock
from ..robot import Robot
from ._arguments import add_json_flag, joint_and_value, plot_file
from ._output import describe_chain, print_json

SUMMARY = "rank the ways to lock a redundant arm down to six joints, and store one"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--samples", type=int, default=500, metavar="N", help="poses to try (default: %(default)s)"
    )
    add_json_flag(parser)
    parser.add_argument(
        "--plot", type=plot_file, metavar="FILE", help="draw coverage against each joint's value"
    )
    parser.add_argument("--write", type=Path, metavar="FILE", help="the kinematics.yaml to update")
    parser.add_argument("--group", metavar="NAME", help="the planning group to write")
    parser.add_argument(
        "--choose",
        nargs="+",
        default=[],
        metavar="JOINT[=VALUE]",
        help="write these joints in place of the best lock",
    )


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    if (arguments.write is None) != (arguments.group is None):
        raise ValueError("--write and --group go together")
    if arguments.choose and not arguments.write:
        raise ValueError("--choose says what to write, and needs --write and --group")
    joints, values = _choice(robot, arguments.choose)
    locks = robot.rank_locks(arguments.samples, Progress("Ranking locks"))
    # Files first: a reader that stops early, such as `head`, ends the command.
    if arguments.plot:
        from .._show.lock_plots import plot_locks

        plot_locks(robot, locks, arguments.plot, arguments.samples, Progress("Plotting"))
    if arguments.write:
        from ..locks._kinematics_yaml import write_lock

        held = choose_lock(robot, locks, joints, values)
        write_lock(arguments.write, arguments.group, held)
        choice = ", ".join(f"{name} = {value:g}" for name, value in held.items())
        note = f"Wrote {choice} for the group {arguments.group} to {arguments.write}"
        print(printable(note), file=sys.stderr)
    if arguments.json:
        rows = [
            asdict(lock) | ({"seconds_per_query": None} if lock.degenerate else {})
            for lock in locks
        ]
        print_json({**describe_chain(robot), "locks": rows})
    else:
        print(format_table(locks))
    return 0


def _choice(robot: Robot, words: list[str]) -> tuple[list[str], list[float]]:
    if all(word in robot.joint_names or "=" not in word for word in words):
        return words, []
    try:
        pairs = [joint_and_value(word) for word in words]
    except argparse.ArgumentTypeError as error:
        raise ValueError(f"--choose takes a value for every joint or for none: {error}") from None
    return [name for name, _ in pairs], [value for _, value in pairs]
