"""What a goal leaves free, and which of its solutions are wanted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._model.chain import Array
from ..results import Configuration
from ..robot import Robot


class Preferences(NamedTuple):
    """Each is a parameter of the node, and a field of a request, under the same name."""

    spin_axis: tuple[float, ...]
    max_tilt: float
    position_box: tuple[float, ...]
    position_tolerance: float
    orientation_tolerance: float
    configuration: str
    joint_weights: tuple[float, ...]

    @classmethod
    def read(cls, value_of: Callable[[str], Any]) -> Preferences:
        values: list[Any] = [value_of(name) for name in cls._fields]
        return cls._make(v if isinstance(v, str | float) else tuple(v) for v in values)

    def over(self, others: Preferences) -> Preferences:
        """The others' values stand in for those that are empty or zero."""
        return self.read(lambda name: getattr(self, name) or getattr(others, name))

    @property
    def relaxes(self) -> bool:
        return bool(self.spin_axis or self.max_tilt or self.position_box)

    @property
    def relaxation(self) -> tuple[Sequence[float] | None, float, Sequence[float] | float | None]:
        """The arguments of `relax`."""
        box = self.position_box
        return self.spin_axis or None, self.max_tilt, box[0] if len(box) == 1 else box or None

    @property
    def tolerance(self) -> tuple[float, float]:
        return self.position_tolerance, self.orientation_tolerance

    def changed(self, robot: Robot, standing: Preferences, tool: Array | None) -> Robot:
        """A robot that has the standing preferences, with these on top."""
        merged = self.over(standing)
        if tool is not None:
            robot = robot.with_tool(tool)
        if self.relaxes:
            robot = robot.relax(*merged.relaxation)
        if any(self.tolerance):
            robot = robot.with_tolerance(*merged.tolerance)
        if self.configuration:
            robot = robot.with_configuration(*Configuration.parse(self.configuration))
        return robot.with_weights(self.joint_weights) if self.joint_weights else robot

    def gap(self, pose: Array, goal: Array) -> tuple[float, float]:
        """The metres and radians by which a pose misses a goal, beyond what is left free."""
        box = np.array(self.position_box or 0.0)
        offset = goal[:3, :3].T @ (pose[:3, 3] - goal[:3, 3])
        turn = goal[:3, :3].T @ pose[:3, :3]
        if self.spin_axis:
            axis = np.array(self.spin_axis) / np.linalg.norm(self.spin_axis)
            cosine = axis @ turn @ axis
        else:
            cosine = (np.trace(turn) - 1) / 2
        distance = np.linalg.norm(np.maximum(np.abs(offset) - box, 0))
        return float(distance), max(float(np.arccos(np.clip(cosine, -1, 1))) - self.max_tilt, 0)
