"""Postures along the continuum that leaves a goal met, for a slider to run through."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..._model.chain import Array
from ..._model.postures import jacobian, moving_joints
from ...robot import Robot

_STEP = 0.03  # radians or metres, over all joints
_MOST_STEPS = 250  # to each side
_NULL = 1e-6  # a smaller singular value, relative to the largest, is the differences' own error


def trace(
    robot: Robot, start: Array, fixed: Array, nearest: Callable[[Array], Array | None]
) -> tuple[Array, Array]:
    """The postures from `start` on to either side, as far as the limits allow.

    The goal fixes `pose[:3] @ fixed`, and `nearest(seed)` gives the posture nearest a seed that
    meets it. Each step is a guess along the tangent, which `nearest` makes exact.
    """
    moving = np.isin(robot.joint_names, moving_joints(robot))

    def null_space(q: Array) -> Array:
        rates = jacobian(robot, q).T.reshape(-1, 3, 4) @ fixed
        _, sizes, directions = np.linalg.svd(rates.reshape(len(rates), -1).T)
        null = np.zeros((len(directions), robot.dof))
        null[:, moving] = directions
        return null[np.sum(sizes > _NULL * sizes[0]) :]

    def walk(heading: Array) -> Array:
        postures = [start]
        while len(postures) <= _MOST_STEPS:
            here, null = postures[-1], null_space(postures[-1])
            heading = null.T @ (null @ heading)
            if (length := np.linalg.norm(heading)) < 0.5:  # the continuum ends, or turns a corner
                break
            heading = heading / length
            there = nearest(here + _STEP * heading)
            if there is None or np.linalg.norm(there - here - _STEP * heading) > _STEP / 2:
                break
            postures.append(there)
        return np.array(postures)

    null = null_space(start)
    if not len(null):
        return start[None], start[None]
    # The first joint that takes part sets the direction, so that the slider's sense is steady.
    shares = np.linalg.norm(null, axis=0)
    heading = null.T @ null[:, np.argmax(shares > shares.max() / 4)]
    heading /= np.linalg.norm(heading)
    return walk(-heading), walk(heading)
