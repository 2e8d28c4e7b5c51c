"""MoveIt's joint constraints as narrower limits, so that the solver finds the turn that fits."""

from __future__ import annotations

import math
from collections.abc import Iterable

from moveit_msgs.msg import JointConstraint

from ._robot_model import RobotModel, State

_ROUNDING = 1e-12  # radians or metres: an answer on a range's end must pass MoveIt's own check


class JointConstraints:
    """Every refusal is a `ValueError`."""

    def __init__(self, given: Iterable[JointConstraint], model: RobotModel, seed: State) -> None:
        self._model = model
        self.ranges: dict[str, tuple[float, float]] = {}
        for constraint in given:
            name, position = constraint.joint_name, constraint.position
            below, above = constraint.tolerance_below, constraint.tolerance_above
            if not (math.isfinite(position) and below >= 0 and above >= 0):
                raise ValueError(f"{name!r} needs a finite position, and no negative tolerance")
            if not model.checked({name: position}):
                raise ValueError(f"{name!r} is not a joint with one position")
            lower, upper = position - below, position + above
            if model.turns_without_end(name):
                if upper - lower >= math.tau:
                    continue
                near = sum(self.ranges[name]) / 2 if name in self.ranges else seed.get(name, 0.0)
                shift = math.tau * round((near - (lower + upper) / 2) / math.tau)
                lower, upper = lower + shift, upper + shift
            if upper - lower > 2 * _ROUNDING:
                lower, upper = lower + _ROUNDING, upper - _ROUNDING
            earlier_lower, earlier_upper = self.ranges.get(name, (lower, upper))
            self.ranges[name] = lower, upper = max(lower, earlier_lower), min(upper, earlier_upper)
            if lower > upper:
                raise ValueError(f"those on {name!r} have no position in common")

    def broken(self, posture: State) -> str:
        """The name of a joint that is out of its range, such as one that the group cannot move."""
        state = self._model.completed(posture) if self.ranges else posture
        for name, (lower, upper) in self.ranges.items():
            if not lower - _ROUNDING <= state[name] <= upper + _ROUNDING:
                return name
        return ""
