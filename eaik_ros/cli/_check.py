"""`eaik check`."""

from __future__ import annotations

import argparse
import time
from typing import Any

import numpy as np

from .._model.chain import Array
from .._model.postures import moving_joints, random_postures
from .._show.progress import Progress
from .._show.tables import format_rows, format_seconds
from ..results import Solutions
from ..robot import Robot
from ._arguments import add_json_flag
from ._output import describe_chain, print_json

SUMMARY = "solve the poses of random postures; print the share solved, the error and the time"

_POSE_TOLERANCE = 1e-9  # metres and radians: what every solution is promised to meet
_SAME_POSTURE = 1e-5  # looser than the pose, because a joint is ill-determined near a singularity
_SAME_DOUBLE_ROOT = 1e-3  # two solutions this close may come as one row, flagged singular
_MOST_FAULTS = 5  # that are listed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--samples", type=int, default=1000, metavar="N", help="poses to try (default: %(default)s)"
    )
    add_json_flag(parser)


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    report = _round_trip(robot, arguments.samples)
    if arguments.json:
        print_json({**describe_chain(robot), **report})
    else:
        print(_as_table(robot, report))
    return int(bool(report["faults"]))


def _round_trip(robot: Robot, samples: int) -> dict[str, Any]:
    postures, seeds = random_postures(robot, samples), random_postures(robot, samples, seed=1)
    finds_all = robot.method in ("closed-form", "algebraic") and len(moving_joints(robot)) <= 6
    turns = np.array(robot.joint_types) == "revolute"
    lower, upper = robot.limits.T
    progress = Progress("Checking")
    solved = recovered = wrong = 0
    faults: list[dict[str, Any]] = []
    errors, seconds = np.zeros(2), np.zeros((samples, 2))
    for index, (q, seed, pose) in enumerate(zip(postures, seeds, robot.fk(postures))):
        started = time.perf_counter()
        every = robot.ik(pose)
        between = time.perf_counter()
        nearest = robot.ik_nearest(pose, seed)
        seconds[index] = between - started, time.perf_counter() - between

        answers = every.q if nearest is None else np.vstack([every.q, nearest])
        reached = np.abs(robot.fk(answers) - pose).max(axis=(1, 2)) <= _POSE_TOLERANCE
        bad = int(np.sum(~reached | ((answers < lower) | (answers > upper)).any(axis=1)))
        is_solved, is_recovered = len(every) > 0 and nearest is not None, _includes(every, q, turns)
        solved, recovered, wrong = solved + is_solved, recovered + is_recovered, wrong + bad
        errors = np.vstack([errors, robot._solver.errors(answers, pose)]).max(axis=0)
        failed = bad or not is_solved or (finds_all and not is_recovered)
        if failed and len(faults) < _MOST_FAULTS:
            fault = "wrong" if bad else "not recovered" if is_solved else "not solved"
            faults.append({"fault": fault, "q": q.tolist(), "seed": seed.tolist()})
        progress(index + 1, samples)
    ik_seconds, nearest_seconds = np.median(seconds, axis=0).tolist()
    return {
        "method": robot.method,
        "class_name": robot.class_name,
        "samples": samples,
        "solved": solved,
        "recovered": recovered if finds_all else None,
        "wrong": wrong,
        "position_error": float(errors[0]),
        "orientation_error": float(errors[1]),
        "ik_seconds": ik_seconds,
        "ik_nearest_seconds": nearest_seconds,
        "faults": faults,
    }


def _includes(solutions: Solutions, q: Array, turns: Any) -> bool:
    gap = solutions.q - q
    gap = np.abs(np.where(turns, (gap + np.pi) % (2 * np.pi) - np.pi, gap)).max(axis=1)
    return bool((gap < np.where(solutions.singular, _SAME_DOUBLE_ROOT, _SAME_POSTURE)).any())


def _as_table(robot: Robot, report: dict[str, Any]) -> str:
    def share(count: int) -> str:
        return f"{count} of {report['samples']} ({count / report['samples']:.2%})"

    rows = [
        ["chain", f"{robot.base} to {robot.tip}, {robot.dof} joints"],
        ["method", f"{robot.method} ({robot.class_name})"],
        ["solved", share(report["solved"])],
        *([["recovered", share(report["recovered"])]] if report["recovered"] is not None else []),
        ["wrong", str(report["wrong"])],
        ["worst error", "{position_error:.1e} m, {orientation_error:.1e} rad".format(**report)],
        ["ik", f"{format_seconds(report['ik_seconds'])} (median)"],
        ["ik_nearest", f"{format_seconds(report['ik_nearest_seconds'])} (median)"],
    ]
    for fault in report["faults"]:
        rows.append([fault["fault"], "at q = " + " ".join(map(repr, fault["q"]))])
        if fault["fault"] != "not recovered":
            rows.append(["", "seed = " + " ".join(map(repr, fault["seed"]))])
    return format_rows(rows, "<<")
