"""Tries locks on one fixed sample of an arm's poses."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .._model.arm import Arm
from .._model.postures import random_postures
from ._geometry import special_values, value_range

CLOSED_FORM, ALGEBRAIC, NUMERICAL, DEGENERATE = range(4)
SWEEP_STEPS = 24  # over the range of one joint

_NUMERICAL_POSES = 32  # a numerical query is slow, and slowest when it fails
_TIMED_QUERIES = 20


class Trial(NamedTuple):
    held: dict[str, float]
    grade: int
    coverage: float


def grade(locked: Arm) -> int:
    if locked.degenerate:
        return DEGENERATE
    return {"closed-form": CLOSED_FORM, "algebraic": ALGEBRAIC}.get(locked.method, NUMERICAL)


class Survey:
    """The poses are those of uniform random postures, the same on every run."""

    def __init__(self, robot: Arm, samples: int) -> None:
        self.robot = robot
        self._postures = random_postures(robot, samples)
        self._poses = robot.fk(self._postures)

    def generic_values(self, joints: tuple[str, ...]) -> dict[str, float]:
        """Values with nothing special about them: the class there holds almost everywhere."""
        posture = self._postures[0].round(4).clip(*self.robot.limits.T)
        return {name: float(posture[self.robot.joint_names.index(name)]) for name in joints}

    def values_to_try(self, name: str, held: Mapping[str, float], steps: int) -> list[float]:
        """The special values, then an even spread of round ones."""
        lower, upper = value_range(self.robot, name)
        spread = lower + (upper - lower) * (np.arange(steps) + 0.5) / steps
        rounded = np.clip(spread.round(2 if upper - lower > 1 else 4) + 0.0, lower, upper)
        return list(dict.fromkeys([*special_values(self.robot, name, held), *rounded.tolist()]))

    def trial(self, held: Mapping[str, float], algebraic_poses: int | None = None) -> Trial:
        """A closed form is tried on every pose; slower methods on the first few."""
        locked = self.robot.lock(held)
        found = grade(locked)
        if found == DEGENERATE and not self.robot.degenerate:
            # What it reaches has fewer dimensions than what the arm reaches.
            return Trial(dict(held), found, 0.0)
        most = {CLOSED_FORM: None, ALGEBRAIC: algebraic_poses}.get(found, _NUMERICAL_POSES)
        return Trial(
            dict(held), found, float(np.mean(locked.ik_batch(self._poses[:most]).count > 0))
        )

    def seconds_per_query(self, locked: Arm) -> float:
        """The median time of one `ik` call, on poses that the locked arm reaches."""
        seconds = []
        for pose in locked.fk(random_postures(locked, _TIMED_QUERIES)):
            started = time.perf_counter()
            locked.ik(pose)
            seconds.append(time.perf_counter() - started)
        return float(np.median(seconds))
