"""Planar and floating joints: a transform in ROS's messages, and variables in a joint vector."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from .._model.chain import Array
from .._model.transforms import (
    quaternion_from_rotation,
    rotation_from_quaternion,
    rotation_from_rpy,
    transform,
)

VARIABLES = {
    "planar": ("x", "y", "theta"),
    "floating": ("trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z", "rot_w"),
}


class MobileJoint(NamedTuple):
    name: str
    type: str
    parent: str
    child: str
    origin: Array

    @property
    def variables(self) -> list[str]:
        return [f"{self.name}/{variable}" for variable in VARIABLES[self.type]]

    def motion(self, state: Mapping[str, float]) -> Array:
        """The child in the joint's origin. `KeyError` if the state lacks a variable."""
        values = [state[name] for name in self.variables]
        if self.type == "floating":
            return transform(rotation_from_quaternion(values[3:]), values[:3])
        x, y, theta = values
        return transform(rotation_from_rpy([0, 0, theta]), [x, y, 0])

    def positions(self, motion: Array) -> dict[str, float]:
        position = motion[:3, 3].tolist()
        if self.type == "floating":
            values = [*position, *quaternion_from_rotation(motion[:3, :3])]
        else:
            values = [*position[:2], math.atan2(motion[1, 0], motion[0, 0])]
        return dict(zip(self.variables, values))
