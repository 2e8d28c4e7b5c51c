"""What holding a joint does to the axes that are left."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from .._model.arm import Arm
from .._model.chain import Array
from .._model.postures import jacobian, joint_ranges, moving_joints, random_postures

_NEGLIGIBLE = 1e-7  # of a direction, or in metres: a swing this small is rounding in the file
_SAME_VALUE = 1e-6  # radians or metres: nearer values make the same lock
_DEPENDENT = 1e-3  # a joint's least part in a motion that leaves the tip still
_LOST_FREEDOM = 1e-6  # a singular value of the Jacobian, well above its differencing error


def value_range(robot: Arm, name: str) -> tuple[float, float]:
    """The values worth trying: the limits, but at most one turn, as near zero as they allow."""
    index = robot.joint_names.index(name)
    lower, upper = joint_ranges(robot)[index].tolist()
    if robot.joint_types[index] == "revolute" and upper - lower > 2 * math.pi:
        lower = min(max(lower, -math.pi), upper - 2 * math.pi)
        upper = min(upper, lower + 2 * math.pi)
    return lower, upper


def special_values(robot: Arm, name: str, others: Mapping[str, float]) -> list[float]:
    """Where the class may change, nearest zero first.

    That is at zero, at right angles, and where the axes on both sides of the joint turn parallel
    or come to meet. `others` are held too.
    """
    lower, upper = value_range(robot, name)
    values = [0.0]
    if robot.joint_types[robot.joint_names.index(name)] == "revolute":
        angles = [0.0, math.pi / 2, math.pi, -math.pi / 2, *_aligning_angles(robot, name, others)]
        turn = round((lower + upper) / (4 * math.pi))
        values = [angle + 2 * math.pi * k for angle in angles for k in (turn, turn - 1, turn + 1)]
    kept: list[float] = []
    for value in values:
        if lower <= value <= upper and all(abs(value - other) > _SAME_VALUE for other in kept):
            kept.append(value)
    return sorted(kept, key=lambda value: (abs(value), -value))


def _aligning_angles(robot: Arm, name: str, others: Mapping[str, float]) -> list[float]:
    joints = robot._chain().joints
    held = {**robot.locked, **others, name: 0.0}
    place = [joint.name for joint in joints].index(name)
    moving = [index for index, joint in enumerate(joints) if joint.name not in held]
    before, after = [i for i in moving if i < place], [i for i in moving if i > place]
    if not before or not after:
        return []

    def relation(angle: float) -> Array:
        """The cosine between the two axes, and a moment that is zero where they share a plane."""
        q = [{**held, name: angle}.get(joint, 0.0) for joint in robot.joint_names]
        frames = robot._frames(q)
        first, second = (
            frames[i][:3, :3] @ joints[i].axis / np.linalg.norm(joints[i].axis)
            for i in (before[-1], after[0])
        )
        between = frames[after[0]][:3, 3] - frames[before[-1]][:3, 3]
        return np.array([first @ second, between @ np.cross(first, second)])

    # Both have the form mean + a cos(angle) + b sin(angle), which three samples fix.
    at_zero, at_quarter, at_half = (relation(angle) for angle in (0, math.pi / 2, math.pi))
    mean = (at_zero + at_half) / 2
    amplitude = np.hypot(at_zero - mean, at_quarter - mean)
    phase = np.arctan2(at_quarter - mean, at_zero - mean)
    angles = []
    if amplitude[0] > _NEGLIGIBLE:
        angles += [phase[0], phase[0] + math.pi]
    if amplitude[1] > max(_NEGLIGIBLE, abs(mean[1])):
        spread = math.acos(-mean[1] / amplitude[1])
        angles += [phase[1] - spread, phase[1] + spread]
    return [math.remainder(angle, 2 * math.pi) for angle in angles]


def degeneracy(locked: Arm) -> str:
    """One sentence on why six joints give the tip fewer than six freedoms."""
    _, gains, motions = np.linalg.svd(jacobian(locked, random_postures(locked, 1)[0]))
    freedoms = min(5, int((gains > _LOST_FREEDOM).sum()))
    parts = np.linalg.norm(motions[freedoms:], axis=0)
    names = [n for n, part in zip(moving_joints(locked), parts, strict=True) if part > _DEPENDENT]
    if len(names) < 2:
        cause = f"{names[0]} does not move the tip"
    else:
        cause = f"{', '.join(names[:-1])} and {names[-1]} can undo each other's motion"
    return f"{cause}, which leaves {freedoms} of the 6 freedoms"
