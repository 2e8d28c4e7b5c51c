"""Chains from axes and offsets, or from frames. The core checks what is built here."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .chain import Array, Chain, Joint
from .transforms import PoseLike, inverse, nearest_rigid, transform

_SLIDES = {"r": False, "revolute": False, "continuous": False, "p": True, "prismatic": True}


def plain_joints(
    count: int,
    joint_types: Sequence[str] | None,
    limits: ArrayLike | None,
    joint_names: Sequence[str] | None,
    degrees: bool = False,
) -> list[Joint]:
    """Joints with their names, types and limits, all at the origin and about z."""
    default_names = [f"joint{number}" for number in range(1, count + 1)]
    if isinstance(joint_names, str):
        raise ValueError("joint_names must be a list of names, not one string")
    names = _words(default_names if joint_names is None else joint_names, "joint_names", count)
    types = _words("R" * count if joint_types is None else joint_types, "joint_types", count)
    for kind in types:
        if kind.lower() not in _SLIDES:
            raise ValueError(f"joint_types has {kind!r}; use 'R', 'P', 'revolute' or 'prismatic'")
    if limits is None:
        limits = np.tile([-np.inf, np.inf], (count, 1))
    slides = [_SLIDES[kind.lower()] for kind in types]
    bounds = _array(limits, "limits", (count, 2), finite=False)
    if degrees:
        bounds = np.where(np.reshape(slides, (-1, 1)), bounds, np.radians(bounds))
    return [
        Joint(name, sliding, np.eye(4), np.array([0.0, 0.0, 1.0]), lower, upper)
        for name, sliding, (lower, upper) in zip(names, slides, bounds.tolist(), strict=True)
    ]


def as_dh_row(tool: PoseLike) -> Array | None:
    """None if the tool is given as a pose."""
    if hasattr(tool, "as_matrix"):
        return None
    values = _numbers(tool, "tool")
    return values if values.ndim < 2 else None


def from_axes(
    axes: ArrayLike,
    offsets: ArrayLike,
    tool_rotation: ArrayLike | None,
    joint_types: Sequence[str] | None,
    limits: ArrayLike | None,
    joint_names: Sequence[str] | None,
) -> Chain:
    directions = _array(axes, "axes", (None, 3))
    count = len(directions)
    *steps, last = _array(offsets, "offsets", (count + 1, 3))
    rotation = np.eye(3) if tool_rotation is None else tool_rotation
    tool = transform(_array(rotation, "tool_rotation", (3, 3)), last)
    plain = plain_joints(count, joint_types, limits, joint_names)
    joints = [
        joint._replace(origin=transform(np.eye(3), step), axis=axis)
        for joint, step, axis in zip(plain, steps, directions, strict=True)
    ]
    return Chain(joints, nearest_rigid(tool, "tool_rotation"))


def from_frames(
    frames: PoseLike,
    axes: ArrayLike | None,
    joint_types: Sequence[str] | None,
    limits: ArrayLike | None,
    joint_names: Sequence[str] | None,
) -> Chain:
    given = _array(_matrices(frames), "frames", (None, 4, 4))
    count = len(given) - 1
    if count < 1:
        raise ValueError("frames needs one frame for each joint, and then the tool's")
    rigid = [nearest_rigid(frame, f"frames[{index}]") for index, frame in enumerate(given)]
    *origins, tool = (
        inverse(before) @ frame for before, frame in zip([np.eye(4), *rigid], rigid, strict=False)
    )
    directions = _numbers([0, 0, 1] if axes is None else axes, "axes")
    if directions.ndim == 1:
        directions = np.tile(directions, (count, 1))
    directions = _array(directions, "axes", (count, 3))
    plain = plain_joints(count, joint_types, limits, joint_names)
    joints = [
        joint._replace(origin=origin, axis=axis)
        for joint, origin, axis in zip(plain, origins, directions, strict=True)
    ]
    return Chain(joints, tool)


def as_chain(joints: Sequence[tuple[Any, ...]], tool: Array, base: str, tip: str) -> Chain:
    """The chain that the core hands back as plain tuples."""
    return Chain([Joint(*fields) for fields in joints], tool, base, tip)


def _matrices(frames: PoseLike) -> Array:
    """4x4 matrices from any of the forms that a pose may have."""
    given: Any = frames.as_matrix() if hasattr(frames, "as_matrix") else frames
    if isinstance(given, list | tuple):
        given = [frame.as_matrix() if hasattr(frame, "as_matrix") else frame for frame in given]
    matrices = _numbers(given, "frames")
    if matrices.shape[1:] == (3, 4):
        return np.insert(matrices, 3, [0, 0, 0, 1], axis=1)
    return matrices


def _words(values: Sequence[str], what: str, count: int) -> list[str]:
    words = list(values) if np.iterable(values) else [values]
    if not all(isinstance(word, str) for word in words):
        raise ValueError(f"{what} must hold strings")
    if len(words) != count:
        raise ValueError(f"{what} has {len(words)} entries, but there are {count} joints")
    return [str(word) for word in words]


def _numbers(values: object, what: str) -> Array:
    try:
        return np.asarray(values).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise ValueError(f"{what} must be an array of real numbers") from None


def _array(
    values: ArrayLike, what: str, shape: tuple[int | None, ...], finite: bool = True
) -> Array:
    array = _numbers(values, what)
    if array.ndim != len(shape) or any(
        size not in (None, actual) for size, actual in zip(shape, array.shape, strict=True)
    ):
        wanted = str(shape).replace("None", "n")
        raise ValueError(f"{what} must have shape {wanted}, not {array.shape}")
    if finite and not np.isfinite(array).all():
        raise ValueError(f"{what} holds NaN or infinity")
    return array
