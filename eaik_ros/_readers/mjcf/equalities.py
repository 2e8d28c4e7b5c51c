"""What a model's equality constraints do to its joints."""

from __future__ import annotations

from typing import Any

import mujoco
import numpy as np

LOOP_CLOSURES = (mujoco.mjtEq.mjEQ_CONNECT, mujoco.mjtEq.mjEQ_WELD)

Mimic = tuple[int, float, float]  # leader, multiplier, offset


def read_equalities(model: Any) -> tuple[dict[int, Mimic], set[int]]:
    """The joints that are linear in another; and those held in a way that a chain cannot state."""
    mimics: dict[int, Mimic] = {}
    constrained: set[int] = set()
    for index in np.flatnonzero(model.eq_active0):
        first, second = int(model.eq_obj1id[index]), int(model.eq_obj2id[index])
        kind = mujoco.mjtEq(model.eq_type[index])
        if kind in LOOP_CLOSURES:
            on_sites = model.eq_objtype[index] == mujoco.mjtObj.mjOBJ_SITE
            bodies = model.site_bodyid[[first, second]] if on_sites else [first, second]
            if (model.body_mocapid[bodies] < 0).all():  # a mocap body is a handle, and follows
                constrained |= _joints_above(model, bodies[0]) ^ _joints_above(model, bodies[1])
        elif kind == mujoco.mjtEq.mjEQ_JOINT:
            constant, gain, *higher = model.eq_data[index, :5]
            if second < 0 or any(higher) or not gain:
                constrained.add(first)
                continue
            first_ref, second_ref = model.qpos0[model.jnt_qposadr[[first, second]]]
            offset = first_ref + constant - gain * second_ref
            # An equality has no direction, and the joint nearer the base is the natural leader.
            if first in mimics or (first < second and second not in mimics):
                mimics[second] = first, 1 / gain, -offset / gain
            else:
                mimics[first] = second, gain, offset
    return mimics, constrained


def _joints_above(model: Any, body: int) -> set[int]:
    joints: set[int] = set()
    while body:
        joints.update(np.flatnonzero(model.jnt_bodyid == body).tolist())
        body = model.body_parentid[body]
    return joints
