"""Rigid transforms as 4x4 arrays, and the ways in which people write rotations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .chain import Array

_ROUNDING = 1e-14  # of a matrix entry: a rotation this good is left as it is, bit for bit
_TYPED = 2e-3  # covers entries typed to three decimals
_NO_QUATERNION = 1e-9  # a shorter one is rounded zeros, with no direction to normalise


class HasMatrix(Protocol):
    """Such as SciPy's `RigidTransform`."""

    def as_matrix(self) -> Any: ...


PoseLike: TypeAlias = ArrayLike | HasMatrix | Sequence[HasMatrix]


def transform(rotation: ArrayLike, position: ArrayLike) -> Array:
    frame = np.eye(4)
    frame[:3, :3] = rotation
    frame[:3, 3] = position
    return frame


def inverse(frame: Array) -> Array:
    back = frame[:3, :3].T
    return transform(back, -back @ frame[:3, 3])


def nearest_rigid(frame: Array, what: str) -> Array:
    """Mend the rounding of a typed or single-precision frame; refuse anything worse."""
    if np.abs(frame[3] - [0, 0, 0, 1]).max() > _ROUNDING:
        raise ValueError(f"the last row of {what} must be 0 0 0 1; is it transposed?")
    rotation = frame[:3, :3]
    if np.abs(rotation).max() > 2 or (error := _orthonormality_error(rotation)) > _TYPED:
        raise ValueError(f"{what} is scaled or sheared: its columns must be orthonormal")
    if np.linalg.det(rotation) < 0:
        raise ValueError(f"{what} is mirrored: its determinant is -1")
    if error > _ROUNDING:
        left, _, right = np.linalg.svd(rotation)
        rotation = left @ right
    return transform(rotation, frame[:3, 3])


def _orthonormality_error(rotation: Array) -> float:
    return float(np.abs(rotation.T @ rotation - np.eye(3)).max())


def rotation_from_rpy(rpy: ArrayLike) -> Array:
    """Roll, pitch and yaw about the fixed x, y and z, as in URDF. (..., 3) to (..., 3, 3)."""
    angles = np.asarray(rpy, float).T
    (cr, cp, cy), (sr, sp, sy) = np.cos(angles), np.sin(angles)
    columns = [
        [cy * cp, sy * cp, -sp],
        [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
        [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
    ]
    return np.ascontiguousarray(np.array(columns).T)


def rpy_from_rotation(rotation: Array) -> list[float]:
    yaw = math.atan2(rotation[1, 0], rotation[0, 0])
    # Roll is read with the yaw taken out, so the three agree even at a pitch of 90 degrees.
    rest = rotation_from_rpy([0, 0, -yaw]) @ rotation
    return [math.atan2(-rest[1, 2], rest[1, 1]), math.atan2(-rest[2, 0], rest[0, 0]), yaw]


def rotation_from_quaternion(xyzw: ArrayLike) -> Array:
    """(..., 4) of any length but zero, to (..., 3, 3)."""
    parts = np.asarray(xyzw, float).T
    length = np.hypot.reduce(parts)
    if not np.all((length > _NO_QUATERNION) & (length < math.inf)):
        raise ValueError("the quaternion is zero or not finite; no rotation is x y z w = 0 0 0 1")
    x, y, z, w = parts / length
    columns = [
        [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
        [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
        [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
    ]
    return np.ascontiguousarray(np.array(columns).T)


def quaternion_from_rotation(rotation: Array) -> list[float]:
    """x, y, z, w, with w not negative."""
    trace = np.trace(rotation)
    spin = (rotation - rotation.T)[[2, 0, 1], [1, 2, 0]]
    products = np.empty((4, 4))  # 4 q q', whose largest row is the best-conditioned multiple of q
    products[:3, :3] = rotation + rotation.T + (1 - trace) * np.eye(3)
    products[3] = products[:, 3] = [*spin, 1 + trace]
    row = products[products.diagonal().argmax()]
    return [float(value) for value in row / math.copysign(np.linalg.norm(row), row[3])]
