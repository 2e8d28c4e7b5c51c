"""Every chain of a folder of URDFs."""

from __future__ import annotations

import time
from collections import Counter

import numpy as np

from eaik_ros import Robot
from eaik_ros._model.postures import random_postures

from ..manual import microseconds, share, table
from ..race import PROMISED
from ..run import Blocks, Run

HEADER = ["Arm", "Joints", "Class", "Method", "Solved", "µs", "Largest error"]


def _row(name: str, robot: Robot, count: int) -> tuple[list[str], int]:
    """The table's row, and how many poses were solved."""
    poses = robot.fk(random_postures(robot, count))
    calls = list(zip(poses, random_postures(robot, count, seed=1)))
    start = time.perf_counter()
    answers = [robot.ik_nearest(*call) for call in calls]
    seconds = (time.perf_counter() - start) / count
    given = np.array([q is not None for q in answers])
    q = np.reshape([q for q in answers if q is not None], (-1, robot.dof))
    errors = np.abs(robot.fk(q) - poses[given]).max(axis=(1, 2))
    inside = ((robot.limits[:, 0] <= q) & (q <= robot.limits[:, 1])).all(axis=1)
    solved = int(np.sum(inside & (errors <= PROMISED)))
    joints = "".join("P" if kind == "prismatic" else "R" for kind in robot.joint_types)
    cells = [share(solved / count), microseconds(seconds), f"{errors.max(initial=0):.0e}"]
    return [f"`{name}`", joints, robot.class_name, robot.method, *cells], solved


def _summary(measured: list[tuple[list[str], int]], count: int) -> str:
    rows, solved = zip(*measured)
    methods = ", ".join(f"{n} {m}" for m, n in Counter(row[3] for row in rows).most_common())
    return (
        f"{len(rows)} chains ({methods}), {count:,} poses each: {sum(solved):,} of "
        f"{count * len(rows):,} are solved.\n\n{table(HEADER, rows, words=4)}"
    )


def every_arm(run: Run) -> Blocks:
    count = run.samples(1000)
    yield "arms", _summary([_row(*chain, count) for chain in run.chains()], count)


def redundant_arms(run: Run) -> Blocks:
    count = run.samples(10_000)
    chains = [(name, robot) for name, robot in run.chains() if robot.dof >= 7]
    yield "redundant", _summary([_row(*chain, count) for chain in chains], count)
