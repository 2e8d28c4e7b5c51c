"""MoveIt's joint_limits.yaml, as parameters under robot_description_planning."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

from .._readers.urdf import Description

PLANNING = "robot_description_planning"
_JOINTS = f"{PLANNING}.joint_limits."
_SCALING = f"{PLANNING}.default_velocity_scaling_factor"
_MOVEITS_SCALING = 0.1
_POSITIONS = ("min_position", "max_position")


class PlanningLimits:
    """Reads the keys that MoveIt's model loader reads. Every refusal is a `ValueError`."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self._joints: dict[str, dict[str, Any]] = {}
        for name, value in parameters.items():
            joint, _, key = name.removeprefix(_JOINTS).rpartition(".")
            if name.startswith(_JOINTS) and value is not None:
                if key in (*_POSITIONS, "max_velocity"):
                    value = _number(name, value)
                self._joints.setdefault(joint, {})[key] = value
        scaling = parameters.get(_SCALING)
        self.velocity_scaling = _MOVEITS_SCALING if scaling is None else _number(_SCALING, scaling)
        if not 0 < self.velocity_scaling <= 1:
            self.velocity_scaling = 1.0  # as MoveIt's planners take it

    def apply(self, description: Description) -> Description:
        bounded = _bounded_variables(description)
        return description.with_limits(
            {
                name: (keys.get("min_position"), keys.get("max_position"))
                for name, keys in self._joints.items()
                if name in bounded
            }
        )

    def velocity(self, variable: str, in_urdf: float) -> float:
        keys = self._joints.get(variable, {})
        if "has_velocity_limits" not in keys:
            return in_urdf
        limit = keys.get("max_velocity", in_urdf) if keys["has_velocity_limits"] else math.inf
        return abs(limit) or math.inf

    def warnings(self, description: Description) -> Iterator[str]:
        bounded = _bounded_variables(description)
        for name, keys in self._joints.items():
            if name not in bounded and keys.keys() & _POSITIONS:
                yield (
                    f"{PLANNING}: the position limits of {name!r} are skipped, since the robot has "
                    "no such joint, or it turns without end"
                )


def _bounded_variables(description: Description) -> set[str]:
    names: set[str] = set()
    for joint in map(description.joint, description.joint_names):
        if joint.type == "planar":
            names.update(joint.variables[:2])
        elif joint.type in ("revolute", "prismatic"):
            names.add(joint.name)
    return names


def _number(name: str, value: Any) -> float:
    if type(value) not in (int, float) or math.isnan(value):
        raise ValueError(f"{name} takes a number where it has {value!r:.80}")
    return float(value)
