"""A compiled MuJoCo model as the URDF with the same kinematics.

Bodies and sites become links, and joint values are those of `qpos`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import mujoco
import numpy as np

from ..._model.chain import Array
from ..._model.transforms import quaternion_from_rotation, rotation_from_quaternion, transform
from .equalities import read_equalities

_TYPES = {
    int(mujoco.mjtJoint.mjJNT_FREE): "floating",
    int(mujoco.mjtJoint.mjJNT_BALL): "ball",
    int(mujoco.mjtJoint.mjJNT_SLIDE): "prismatic",
    int(mujoco.mjtJoint.mjJNT_HINGE): "revolute",
}
_WITHOUT_LIMITS = {"revolute": "continuous", "prismatic": "slide"}


def as_urdf(model: Any) -> Element:
    robot = Element("robot", name="mjcf", version="1.1")
    bodies, sites = _link_names(model)
    joints = [model.joint(index).name or f"joint#{index}" for index in range(model.njnt)]
    mimics, constrained = read_equalities(model)
    SubElement(robot, "link", name=bodies[0])
    for body in range(1, model.nbody):
        parent = bodies[model.body_parentid[body]]
        offset = _frame(model.body_pos[body], model.body_quat[body])
        own = range(model.body_jntadr[body], model.body_jntadr[body] + model.body_jntnum[body])
        for index in own:
            # A URDF joint moves about its child's origin, so an anchor elsewhere needs a link.
            anchor = model.jnt_pos[index]
            ends_here = index == own[-1] and not anchor.any()
            child = bodies[body] if ends_here else f"{bodies[body]}#{joints[index]}"
            joint = _attach(robot, joints[index], parent, child, offset @ _at_zero(model, index))
            _describe_motion(joint, model, index)
            if index in mimics:
                leader, gain, shift = mimics[index]
                numbers = {"multiplier": _text([gain]), "offset": _text([shift])}
                SubElement(joint, "mimic", numbers, joint=joints[leader])
            if index in constrained:
                joint.set("constrained", "true")
            parent, offset = child, transform(np.eye(3), -anchor)
        if parent != bodies[body]:
            _attach(robot, f"{bodies[body]}#fixed", parent, bodies[body], offset)
    for site, name in sites.items():
        frame = _frame(model.site_pos[site], model.site_quat[site])
        body_name = bodies[model.site_bodyid[site]]
        _attach(robot, f"{name}#site", body_name, name, frame).set("site", "true")
    return robot


def _link_names(model: Any) -> tuple[list[str], dict[int, str]]:
    """A name that a body and a site share is qualified, unless they are the same frame."""
    bodies = [model.body(index).name or f"body#{index}" for index in range(model.nbody)]
    by_name = {name: index for index, name in enumerate(bodies)}
    sites = {}
    for site in range(model.nsite):
        name = model.site(site).name
        if name in by_name:
            frame = _frame(model.site_pos[site], model.site_quat[site])
            if model.site_bodyid[site] != by_name[name] or (frame != np.eye(4)).any():
                bodies[by_name[name]], sites[site] = f"body:{name}", f"site:{name}"
        elif name:
            sites[site] = name
    return bodies, sites


def _at_zero(model: Any, joint: int) -> Array:
    """The joint's frame where `qpos` is zero. The file shows it at `ref`."""
    kind, anchor, axis = _TYPES[model.jnt_type[joint]], model.jnt_pos[joint], model.jnt_axis[joint]
    back = -model.qpos0[model.jnt_qposadr[joint]]
    if kind == "revolute":
        return _frame(anchor, [np.cos(back / 2), *np.sin(back / 2) * axis])
    return transform(np.eye(3), anchor + back * axis if kind == "prismatic" else anchor)


def _describe_motion(joint: Element, model: Any, index: int) -> None:
    kind, limited = _TYPES[model.jnt_type[index]], model.jnt_limited[index]
    joint.set("type", kind if limited else _WITHOUT_LIMITS.get(kind, kind))
    SubElement(joint, "axis", xyz=_text(model.jnt_axis[index]))
    if limited:
        lower, upper = model.jnt_range[index]
        SubElement(joint, "limit", lower=_text([lower]), upper=_text([upper]))


def _attach(robot: Element, name: str, parent: str, child: str, origin: Array) -> Element:
    """Adds the child link, and a joint to it that is fixed so far."""
    SubElement(robot, "link", name=child)
    joint = SubElement(robot, "joint", name=name, type="fixed")
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    quaternion = quaternion_from_rotation(origin[:3, :3])
    SubElement(joint, "origin", xyz=_text(origin[:3, 3]), quat_xyzw=_text(quaternion))
    return joint


def _frame(position: Array, wxyz: Iterable[float]) -> Array:
    w, x, y, z = wxyz
    return transform(rotation_from_quaternion([x, y, z, w]), position)


def _text(numbers: Iterable[float]) -> str:
    return " ".join(repr(float(number)) for number in numbers)
