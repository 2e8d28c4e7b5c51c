"""Robots with several tips, each with forward kinematics that shares no code with the solver."""

from functools import cached_property

import numpy as np
from known_arms import known_arm
from reference_arm import Arm, X, Y, Z, frame

from eaik_ros import Tree


class Body:
    """Joints by their axis and a point on it in the base frame. A link has its joint's name."""

    def __init__(self):
        self.joints, self.tips = {}, {}

    def joint(self, name, parent, axis, point, limits=(-2, 2), kind="R"):
        self.joints[name] = (parent, np.array(axis, float), np.array(point, float), limits, kind)
        return name

    def limb(self, tip, parent, arm, mount):
        for i, (axis, point, limits) in enumerate(zip(arm.axes, arm.points, arm.bounds.T)):
            at = (mount @ [*point, 1])[:3]
            parent = self.joint(
                f"{tip}{i + 1}", parent, mount[:3, :3] @ axis, at, limits, arm.types[i]
            )
        self.tips[tip] = (parent, (mount @ arm.home)[:3, 3])
        return self

    def _path(self, link):
        return [] if link == "base" else [*self._path(self.joints[link][0]), link]

    def fk(self, q):
        """(..., tips, 4, 4), for joint vectors in the order of the tree's."""
        poses = []
        for link, point in self.tips.values():
            path = self._path(link)
            _, axes, points, _, kinds = zip(*(self.joints[name] for name in path))
            arm = Arm(np.array(axes), np.array(points), frame(point), "".join(kinds))
            poses.append(arm.fk(q[..., [self.tree.joint_names.index(name) for name in path]]))
        return np.stack(poses, -3)

    @cached_property
    def bounds(self):
        return np.array([self.joints[name][3] for name in self.tree.joint_names], float).T

    def sample(self, rng, count):
        return rng.uniform(*self.bounds, (count, self.tree.dof))

    def inside(self, q):
        return np.all((q >= self.bounds[0]) & (q <= self.bounds[1]))

    @cached_property
    def urdf(self):
        def text(values):
            return " ".join(repr(float(value)) for value in values)

        def joint(name, parent, point, kind, rest=""):
            offset = point - (0 if parent == "base" else self.joints[parent][2])
            return (
                f'<link name="{name}"/><joint name="{name}" type="{kind}"><parent link="{parent}"/>'
                f'<child link="{name}"/><origin xyz="{text(offset)}"/>{rest}</joint>'
            )

        parts = [joint(tip, link, point, "fixed") for tip, (link, point) in self.tips.items()]
        for name, (parent, axis, point, (lower, upper), kind) in self.joints.items():
            rest = f'<axis xyz="{text(axis)}"/>'
            rest += f'<limit lower="{lower}" upper="{upper}" effort="1" velocity="1"/>'
            parts.append(
                joint(name, parent, point, "prismatic" if kind == "P" else "revolute", rest)
            )
        return f'<robot name="body"><link name="base"/>{"".join(parts)}</robot>'

    @cached_property
    def tree(self):
        return Tree.from_urdf(self.urdf, list(self.tips), "base")


def two_arms(name, trunk=""):
    """On a trunk of joints that turn about x, y or z, or that lift (P)."""
    body, parent = Body(), "base"
    for i, letter in enumerate(trunk):
        axis, kind = {"x": X, "y": Y}.get(letter, Z), "P" if letter == "P" else "R"
        limits = (0, 0.5) if kind == "P" else (-2.5, 2.5) if letter == "z" else (-0.6, 0.6)
        parent = body.joint(f"waist{i + 1}", parent, axis, [0, 0, 0.3 + 0.1 * i], limits, kind)
    arm = known_arm(name)[0]
    body.limb("left", parent, arm, frame([0.1, 0.2, 0.8], X, -1.2))
    return body.limb("right", parent, arm, frame([0.1, -0.2, 0.8], X, 1.2))


def with_head(body, parent):
    """Two joints, which are too few to meet a pose from anywhere."""
    body.joint("pan", parent, Z, [0, 0, 1.1], (-1.5, 1.5))
    body.joint("tilt", "pan", Y, [0.05, 0, 1.2], (-1, 1))
    body.tips["head"] = ("tilt", np.array([0.15, 0, 1.25]))
    return body


def humanoid():
    """It stands on one leg, whose joints carry the other leg and the waist."""
    body, leg = Body(), known_arm("puma560")[0]
    body.limb("hip", "base", leg, frame()).tips.clear()
    body.limb("foot", "hip6", leg, frame([0.4, 0.1, 1.5], X, np.pi))
    body.joint("waist", "hip6", Z, [0.45, -0.15, 1.6])
    arm = known_arm("panda")[0]
    body.limb("left", "waist", arm, frame([0.45, 0, 1.9], X, -1.2))
    return body.limb("right", "waist", arm, frame([0.45, -0.3, 1.9], X, 1.2))
