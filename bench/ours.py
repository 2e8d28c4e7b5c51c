"""The public calls of eaik_ros, as entrants."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from eaik_ros import Robot, Solutions
from eaik_ros._model.chain import Array

from .race import OURS, PROMISED, Entrant


def one_call(robot: Robot, poses: Array, limits: bool = False, label: str = OURS) -> Entrant:
    calls = [(pose, None, limits) for pose in poses]
    return Entrant(label, robot.ik, calls, attrgetter("q"), PROMISED)


def batch(robot: Robot, poses: Array, limits: bool = False, label: str = OURS) -> Entrant:
    calls = [(poses, limits, 1)]
    return Entrant(label, robot.ik_batch, calls, attrgetter("q"), PROMISED, batch=True)


def nearest(robot: Robot, poses: Array, seeds: Array) -> Entrant:
    calls = list(zip(poses, seeds))
    return Entrant(OURS, robot.ik_nearest, calls, lambda q: [] if q is None else q, PROMISED)


def derive_and_solve(problems: Iterable[tuple[Any, ...]]) -> Entrant:
    """Each problem is alpha, a, d and a pose."""

    def solve(alpha: Array, a: Array, d: Array, pose: Array) -> Solutions:
        return Robot.from_dh(alpha, a, d).ik(pose)

    return Entrant(OURS, solve, list(problems), attrgetter("q"), PROMISED)
