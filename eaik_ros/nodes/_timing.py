"""How far a path's joints may move between two poses, and when they are at each."""

from __future__ import annotations

import math

import numpy as np

from .._model.chain import Array
from ..srv import ComputeIKPath
from ._robot_model import RobotModel

# Radians or metres. A change of branch is longer, and would take the tool off the path.
_DEFAULT_MAX_STEP = 0.5
_ASSUMED_SPEED = 1.0  # a second, in radians or metres: for a joint that has no velocity limit
_SHORTEST_STEP = 1e-3  # seconds; controllers refuse two points at one time
_LONGEST_MOTION = 2**31 - 1  # seconds; what a Duration holds


class Timing:
    """Every refusal is a `ValueError` that names the request's field."""

    def __init__(
        self, request: ComputeIKPath.Request, model: RobotModel, joints: list[str]
    ) -> None:
        max_step = np.array(request.max_step or [_DEFAULT_MAX_STEP])
        if len(max_step) not in (1, len(joints)) or not (max_step > 0).all():
            raise ValueError(f"max_step takes one number or {len(joints)}, all above zero")
        scaling, self._tool_speed = request.max_velocity_scaling_factor, request.max_cartesian_speed
        if not 0 <= scaling <= 1:
            raise ValueError(f"max_velocity_scaling_factor is {scaling}, but must be from 0 to 1")
        if not self._tool_speed >= 0 or (self._tool_speed and request.times):
            raise ValueError("max_cartesian_speed must not be negative, nor be given with times")

        limits = model.velocity_limits(joints)
        known = np.where(np.isfinite(limits), limits, _ASSUMED_SPEED)
        self._speeds = known * (scaling or model.limits.velocity_scaling)
        self._durations = _durations(request)
        self.max_step = np.broadcast_to(max_step, len(joints))
        if self._durations is not None and len(self._durations):
            reach = np.outer(self._durations, limits * (scaling or 1.0))
            self.max_step = np.minimum(self.max_step, reach)

    def times(self, start: Array, rows: Array, first: int, goals: Array) -> Array:
        """When a motion from `start` is at each row. The rows begin at the pose `first`."""
        durations = (np.abs(np.diff(rows, axis=0, prepend=[start])) / self._speeds).max(axis=1)
        steps = slice(first, first + len(rows) - 1)
        if self._durations is not None:
            durations[1:] = self._durations[steps]
        else:
            places = goals[first : first + len(rows), :3, 3]
            lengths = np.linalg.norm(np.diff(places, axis=0), axis=1)
            least = np.maximum(lengths / (self._tool_speed or math.inf), _SHORTEST_STEP)
            durations[1:] = np.maximum(durations[1:], least)
        if not durations.sum() < _LONGEST_MOTION:
            raise ValueError("the motion would take decades; check the seed, times and speeds")
        return np.cumsum(durations)


def _durations(request: ComputeIKPath.Request) -> Array | None:
    times = np.array(request.times)
    if not len(times):
        return None
    if len(times) != len(request.poses):
        raise ValueError(f"there are {len(request.poses)} poses but {len(times)} times")
    if not np.isfinite(times).all() or not (np.diff(times) > 0).all():
        raise ValueError("times must be finite, and each later than the one before")
    return np.diff(times)
