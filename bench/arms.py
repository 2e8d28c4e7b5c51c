"""The arms of the benchmarks, in a form that every peer can be built from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eaik_ros import Robot
from eaik_ros._model.chain import Array
from eaik_ros._model.postures import random_postures

from . import ROOT


def _dh(quarter_turns: list[int], a: list[float], d: list[float]) -> tuple[Array, Array, Array]:
    return np.pi / 2 * np.array(quarter_turns), np.array(a, float), np.array(d, float)


# Classic parameters (alpha, a, d). Spherical and 3-Parallel are IK-Geo's fictitious arms.
DH = {
    "UR5": _dh(
        [1, 0, 0, 1, -1, 0],
        [0, -0.425, -0.39225, 0, 0, 0],
        [0.089159, 0, 0, 0.10915, 0.09465, 0.0823],
    ),
    "Puma": _dh(
        [1, 0, -1, 1, -1, 0], [0, 0.4318, 0.0203, 0, 0, 0], [0.67183, 0, 0.15005, 0.4318, 0, 0]
    ),
    "IRB 6640": _dh(
        [-1, 0, -1, 1, -1, 0], [0.32, 1.075, 0.2, 0, 0, 0], [0.78, 0, 0, 1.1425, 0, 0.2]
    ),
    "Spherical": _dh([1, -1, 1, -1, 1, 0], [1, 1, 1, 0, 0, 0], [0, 2, 0, 1, 0, 1]),
    "3-Parallel": _dh([1, 0, 0, -1, 1, 0], [1, 1, 1, 1, 1, 0], [1, 0, 0, 0, 0, 2]),
    "Panda": _dh(
        [-1, 1, 1, -1, 1, 1, 0],
        [0, 0, 0.0825, -0.0825, 0, 0.088, 0],
        [0.333, 0, 0.316, 0, 0.384, 0, 0.107],
    ),
}
PANDA_JOINT_7 = 0.3


@dataclass(frozen=True)
class Arm:
    """A chain of revolute joints, some of which may be locked."""

    name: str
    robot: Robot

    @cached_property
    def geometry(self) -> tuple[Array, Array, Array]:
        """Axes (n, 3), offsets (n + 1, 3) and the tool's rotation, in the base frame at zero."""
        chain, frame = self.robot._chain(), np.eye(4)
        axes = []
        points: list[Array] = [np.zeros(3)]
        for joint in chain.joints:
            frame = frame @ joint.origin
            axes.append(frame[:3, :3] @ joint.axis / np.linalg.norm(joint.axis))
            points.append(frame[:3, 3])
        frame = frame @ chain.tool
        return np.array(axes), np.diff([*points, frame[:3, 3]], axis=0), frame[:3, :3]

    def fk(self, q: Array) -> Array:
        """(n, dof) to (n, 4, 4), by numpy alone, so that no solver is its own judge."""
        axes, offsets, tool = self.geometry
        poses = np.tile(np.eye(4), (len(q), 1, 1))
        rotation, position = poses[:, :3, :3], poses[:, :3, 3]
        for axis, offset, angle in zip(axes, offsets, q.T[:, :, None, None]):
            position += rotation @ offset
            along, across = np.outer(axis, axis), np.cross(np.eye(3), axis)
            turn = along + np.cos(angle) * (np.eye(3) - along) + np.sin(angle) * across
            rotation[:] = rotation @ turn
        position += rotation @ offsets[-1]
        rotation[:] = rotation @ tool
        return poses

    def sample(self, count: int) -> tuple[Array, Array]:
        """Random postures inside the limits, and their poses."""
        postures = random_postures(self.robot, count)
        return postures, self.fk(postures)

    def urdf(self) -> str:
        """From the link "base" to the link "tip", whose frame is parallel to the base's at zero."""
        axes, offsets, _ = self.geometry
        limits = np.where(np.isfinite(self.robot.limits), self.robot.limits, [-np.pi, np.pi])
        links = ["base", *(f"link{i + 1}" for i in range(len(axes))), "tip"]
        parts = [f'<link name="{link}"/>' for link in links]
        for i, offset in enumerate(offsets):
            kind, motion = "fixed", ""
            if i < len(axes):
                kind = "revolute"
                motion = (
                    f'<axis xyz="{words(axes[i])}"/><limit lower="{limits[i, 0]}" '
                    f'upper="{limits[i, 1]}" effort="1" velocity="1"/>'
                )
            parts.append(
                f'<joint name="joint{i + 1}" type="{kind}"><parent link="{links[i]}"/>'
                f'<child link="{links[i + 1]}"/><origin xyz="{words(offset)}"/>{motion}</joint>'
            )
        return f'<robot name="arm">{"".join(parts)}</robot>'

    def without_tool_rotation(self, poses: Array) -> Array:
        """The poses of the tip of `urdf`."""
        turned = poses.copy()
        turned[:, :3, :3] = poses[:, :3, :3] @ self.geometry[2].T
        return turned

    def with_joint_7_locked(self) -> Arm:
        return Arm(self.name, self.robot.lock({self.robot.joint_names[6]: PANDA_JOINT_7}))


def words(values: Array) -> str:
    return " ".join(map(repr, values.ravel().tolist()))


def configured(name: str) -> Arm:
    """UR5, IRB 6640 or Panda, from config/."""
    stem = name.lower().replace(" ", "")
    return Arm(name, Robot.from_urdf(ROOT / "config" / stem / f"{stem}.urdf"))


def kr6() -> Arm:
    """The KUKA KR 6 R900 sixx, from its data sheet."""
    x, y, z = np.eye(3)
    offsets = [0.4 * z, 0.025 * x, 0.455 * x, 0.035 * z, 0.42 * x, 0.08 * x, 0 * x]
    degrees = [[-170, 170], [-190, 45], [-120, 156], [-185, 185], [-120, 120], [-350, 350]]
    return Arm("KR 6", Robot.from_axes([-z, y, y, -x, y, -x], offsets, limits=np.radians(degrees)))
