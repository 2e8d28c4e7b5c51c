"""From ROS messages to plain values."""

from __future__ import annotations

import math

from geometry_msgs.msg import Point, Quaternion, Transform, Vector3
from sensor_msgs.msg import JointState

from .._model.chain import Array
from .._model.transforms import quaternion_from_rotation, rotation_from_quaternion, transform


def pose_matrix(position: Point | Vector3, orientation: Quaternion) -> Array:
    xyz = [position.x, position.y, position.z]
    if not all(map(math.isfinite, xyz)):
        raise ValueError(f"the position {xyz} is not finite")
    xyzw = [orientation.x, orientation.y, orientation.z, orientation.w]
    return transform(rotation_from_quaternion(xyzw), xyz)


def transform_message(matrix: Array) -> Transform:
    return Transform(
        translation=Vector3(**dict(zip("xyz", matrix[:3, 3].tolist()))),
        rotation=Quaternion(**dict(zip("xyzw", quaternion_from_rotation(matrix[:3, :3])))),
    )


def joint_positions(state: JointState) -> dict[str, float]:
    if len(state.name) != len(state.position):
        raise ValueError(
            f"there are {len(state.name)} names but {len(state.position)} positions; "
            "give one position for each name"
        )
    positions: dict[str, float] = {}
    for name, position in zip(state.name, state.position):
        if name in positions:
            raise ValueError(f"{name!r} is named twice")
        if not math.isfinite(position):
            raise ValueError(f"the position of {name!r} is {position}")
        positions[name] = position
    return positions


def joint_state(positions: dict[str, float]) -> JointState:
    return JointState(name=list(positions), position=list(positions.values()))
