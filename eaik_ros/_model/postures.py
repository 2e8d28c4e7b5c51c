"""Random joint vectors, and how the tip moves with the joints."""

from __future__ import annotations

import numpy as np

from .arm import Arm
from .chain import Array

MAX_SAMPLES = 1_000_000

_NO_LIMIT = 1000.0  # radians or metres; files write 1e16 and the like for "none"
_OPEN_SLIDE = 2.0  # metres sampled of a sliding joint that has no limits
_STEP = 1e-5  # radians or metres; balances truncation against rounding in a central difference


def joint_ranges(robot: Arm) -> Array:
    """(dof, 2): the limits, with an open end closed one turn (or a stretch) from the other."""
    span = np.where(np.array(robot.joint_types) == "prismatic", _OPEN_SLIDE, 2 * np.pi)
    lower, upper = np.where(np.abs(robot.limits) < _NO_LIMIT, robot.limits, [-np.inf, np.inf]).T
    lower = np.where(np.isfinite(lower), lower, np.where(upper < np.inf, upper - span, -span / 2))
    return np.column_stack([lower, np.where(np.isfinite(upper), upper, lower + span)])


def random_postures(robot: Arm, count: int, seed: int = 0) -> Array:
    """(count, dof), uniform inside the limits, with locked joints at their values."""
    if not isinstance(count, int | np.integer) or not 1 <= count <= MAX_SAMPLES:
        raise ValueError(f"samples must be a whole number from 1 to {MAX_SAMPLES}, not {count!r}")
    lower, upper = joint_ranges(robot).T
    postures = np.random.default_rng(seed).uniform(lower, upper, (count, robot.dof))
    for name, value in robot.locked.items():
        postures[:, robot.joint_names.index(name)] = value
    return postures


def moving_joints(robot: Arm) -> list[str]:
    locked = robot.locked
    return [name for name in robot.joint_names if name not in locked]


def jacobian(robot: Arm, q: Array) -> Array:
    """(12, joints that move): the rate of the pose's upper three rows with each."""
    nudges = _STEP * np.eye(robot.dof)[np.isin(robot.joint_names, moving_joints(robot))]
    change = robot.fk(q + nudges) - robot.fk(q - nudges)
    return change[:, :3].reshape(-1, 12).T / (2 * _STEP)
