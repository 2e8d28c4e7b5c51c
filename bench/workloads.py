"""The kinds of pose that people ask for."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from eaik_ros import pose
from eaik_ros._model.chain import Array
from eaik_ros._model.postures import joint_ranges

from .arms import Arm

UNSOLVABLE = "No solution"
_TYPED_SHARE = 0.75  # of the joints
_MOST_ROUNDS = 100


def _random(arm: Arm, count: int, rng: np.random.Generator) -> Array:
    return arm.fk(_postures(arm, count, rng))


def _postures(arm: Arm, count: int, rng: np.random.Generator) -> Array:
    lower, upper = joint_ranges(arm.robot).T
    return rng.uniform(lower, upper, (count, arm.robot.dof))


def _typed(arm: Arm, count: int, rng: np.random.Generator) -> Array:
    q, (lower, upper) = _postures(arm, count, rng), arm.robot.limits.T
    rounded = np.pi / 2 * np.round(q / (np.pi / 2))
    typed = (rng.random(q.shape) < _TYPED_SHARE) & (lower < rounded) & (rounded < upper)
    return arm.fk(np.where(typed, rounded, q))


def _turned(
    arm: Arm, count: int, rng: np.random.Generator, rotations: Callable[[], Array], solvable: bool
) -> Array:
    """Reachable positions with other rotations, kept if they are solvable or if they are not."""
    kept = np.empty((0, 4, 4))
    for _ in range(_MOST_ROUNDS):
        poses = _random(arm, count, rng)
        poses[:, :3, :3] = rotations()
        solved = ~np.isnan(arm.robot.ik_nearest_batch(poses, np.zeros(arm.robot.dof))[:, 0])
        kept = np.concatenate([kept, poses[solved == solvable]])
        if len(kept) >= count:
            return kept[:count]
    raise ValueError(f"{arm.name} has too few poses of this kind")


def _top_down(arm: Arm, count: int, rng: np.random.Generator) -> Array:
    axes, offsets, tool = arm.geometry
    last = tool.T @ axes[-1] * (-1 if axes[-1] @ offsets[-1] < 0 else 1)
    across = np.linalg.svd(last[None])[2][1]
    down = np.array([across, np.cross(across, last), -last])

    def rotations() -> Array:
        yaws = np.outer(rng.uniform(-np.pi, np.pi, count), [0, 0, 1])
        return pose(np.zeros(3), rpy=yaws)[:, :3, :3] @ down

    return _turned(arm, count, rng, rotations, True)


def _unsolvable(arm: Arm, count: int, rng: np.random.Generator) -> Array:
    def rotations() -> Array:
        quaternions = rng.normal(size=(count, 4))
        quaternions /= np.linalg.norm(quaternions, axis=1, keepdims=True)
        return pose(np.zeros(3), quaternions)[:, :3, :3]

    return _turned(arm, count, rng, rotations, False)


KINDS = {"Random": _random, "Top-down": _top_down, "Typed": _typed, UNSOLVABLE: _unsolvable}


def poses_of(kind: str, arm: Arm, count: int) -> Array:
    return KINDS[kind](arm, count, np.random.default_rng(0))
