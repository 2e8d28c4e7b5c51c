"""Arms for goals that are not one exact pose, and the errors by which a tip misses one."""

import numpy as np
from known_arms import QUARTER, from_table, known_arm
from random_arms import random_arm
from reference_arm import frame, unit

SLACK = 2e-9  # the pose tolerance, and the reference's own rounding


def _five_joints(quarter, beside):
    return {
        "alpha": [-quarter, 0, 0, -quarter, 0],
        "a": [0.03, 0.116, 0.135, 0, beside],
        "d": [0.117, 0, 0, 0, 0.16],
        "theta": [0, -1.3, 1.3, -quarter, 0],
        "limits": [[-1.92, 1.92], [-1.75, 1.75], [-1.69, 1.69], [-1.66, 1.66], [-2.74, 2.84]],
    }


def goal_arm(name):
    """A known arm, a layout, or one of five joints with the SO-101's lengths and limits.

    "desk" has that arm's rounded right angles, and its tip beside the last axis.
    """
    if name == "desk":
        return from_table(_five_joints(1.5708, 0.0079), name)[0]
    if name == "five":
        return from_table(_five_joints(QUARTER, 0), name)[0]
    return random_arm(name, 1) if name[0] in "RP" else known_arm(name)[0]


def last_axis(arm):
    return arm.home[:3, :3].T @ arm.axes[-1]


def turned(pose, axis, angle):
    return pose @ frame(axis=axis, angle=angle)


def excess(arm, q, pose, spin=None, tilt=0.0, box=0.0):
    """Metres and radians by which the tip lies outside what `relax` allows."""
    tip = np.linalg.inv(pose) @ arm.fk(q)
    distance = np.linalg.norm(np.maximum(np.abs(tip[..., :3, 3]) - box, 0), axis=-1)
    if spin is None:
        chord = np.linalg.norm(tip[..., :3, :3] - np.eye(3), axis=(-1, -2)) / np.sqrt(2)
    else:
        chord = np.linalg.norm((tip[..., :3, :3] - np.eye(3)) @ unit(np.array(spin)), axis=-1)
    return distance, np.maximum(2 * np.arcsin(np.minimum(chord / 2, 1)) - tilt, 0)


def meets(arm, q, pose, tolerance=(0, 0), **relaxation):
    """Whether every row is inside the limits and meets the goal."""
    left, _, right = np.linalg.svd(pose[:3, :3].astype(float))
    rigid = frame(pose[:3, 3])
    rigid[:3, :3] = left @ right
    distance, angle = excess(arm, q, rigid, **relaxation)
    near = (distance <= tolerance[0] + SLACK) & (angle <= tolerance[1] + SLACK)
    return bool(np.size(q) and np.all(near & arm.inside(q)))
