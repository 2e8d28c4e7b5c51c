"""Poses from the positions, quaternions and angles that people have, one or many at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .chain import Array
from .transforms import rotation_from_quaternion, rotation_from_rpy


def pose(
    position: ArrayLike, quaternion: ArrayLike | None = None, rpy: ArrayLike | None = None
) -> NDArray[Any]:
    """The 4x4 pose at `position`, or (n, 4, 4) if any argument has n rows.

    The orientation is a `quaternion` (x, y, z, w), or `rpy` about the fixed x, y and z as in URDF,
    or else the base's own. Any float32 argument makes the pose float32: it is no more precise.
    """
    if quaternion is not None and rpy is not None:
        raise ValueError("give the orientation as a quaternion or as rpy, not both")
    place = _rows(position, "position", 3)
    if quaternion is not None:
        turn = _rows(quaternion, "quaternion", 4)
        rotation = rotation_from_quaternion(turn)
    else:
        turn = _rows([0, 0, 0] if rpy is None else rpy, "rpy", 3)
        rotation = rotation_from_rpy(turn)
    try:
        leading = np.broadcast_shapes(place.shape[:-1], turn.shape[:-1])
    except ValueError:
        raise ValueError(
            f"positions of shape {place.shape} do not pair with orientations of shape {turn.shape}"
        ) from None
    single = np.float32 in (place.dtype, turn.dtype)
    poses = np.zeros((*leading, 4, 4), np.float32 if single else np.float64)
    poses[..., :3, :3], poses[..., :3, 3], poses[..., 3, 3] = rotation, place, 1
    return poses


def _rows(values: ArrayLike, what: str, width: int) -> Array:
    try:
        rows = np.asarray(values)
    except ValueError:  # ragged
        rows = np.asarray(None)
    if rows.dtype.kind not in "fiu":
        raise ValueError(f"{what} must be an array of real numbers")
    if rows.shape[-1:] != (width,):
        raise ValueError(f"{what} must have shape ({width},) or (n, {width}), not {rows.shape}")
    if not np.isfinite(rows).all():
        raise ValueError(f"{what} holds NaN or infinity")
    return rows
