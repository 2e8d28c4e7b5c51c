"""`eaik fk`."""

from __future__ import annotations

import argparse
import math
import warnings

import numpy as np

from .._io.text import list_names
from .._model.transforms import quaternion_from_rotation, rpy_from_rotation
from .._show.tables import format_number, format_rows, printable
from ..robot import Robot
from ._arguments import add_degrees_flag, add_json_flag, joint_vector, name_tip, number
from ._output import describe_chain, print_json

SUMMARY = "the tip's pose for given joint values"

_TYPED_VALUE = 1e-6  # radians or metres: the commands print six decimals


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("q", type=number, nargs="+", metavar="Q", help="one for each joint")
    add_degrees_flag(parser)
    add_json_flag(parser)


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    q = joint_vector(robot, arguments.q, arguments.degrees)
    for name, value in robot.locked.items():
        if not math.isclose(q[robot.joint_names.index(name)], value, abs_tol=_TYPED_VALUE):
            raise ValueError(f"the value given for {name!r} is not the one it is locked at")
    outside = ~np.isclose(q, np.clip(q, *robot.limits.T))
    if names := [name for name, passes in zip(robot.joint_names, outside) if passes]:
        warnings.warn(f"outside the limits: {list_names(names)}", stacklevel=1)
    pose = robot.fk(q)
    rpy = rpy_from_rotation(pose[:3, :3])
    parts = {
        "position": pose[:3, 3].tolist(),
        "quaternion": quaternion_from_rotation(pose[:3, :3]),
        "rpy": [math.degrees(angle) for angle in rpy] if arguments.degrees else rpy,
    }
    if arguments.json:
        print_json({**describe_chain(robot), **parts, "matrix": pose.tolist()})
        return 0
    units = ["x y z, metres", "x y z w", "degrees" if arguments.degrees else "radians"]
    # Enough decimals that `eaik ik` reaches the printed pose, even with fewer than six joints.
    rows = [
        [name, " ".join(format_number(value, 10) for value in values), f"({unit})"]
        for (name, values), unit in zip(parts.items(), units)
    ]
    print(printable(name_tip(robot, arguments)))
    print(format_rows(rows, "<<<"))
    return 0
