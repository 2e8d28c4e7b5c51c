"""The whole robot as MoveIt models it: its frame, its joints' order and their bounds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np

from .._model.chain import Array
from .._model.transforms import inverse
from .._readers.srdf import Srdf
from .._readers.urdf import Description
from .._readers.urdf.joints import read_joint
from .._readers.urdf.tree import Edge
from ..robot import Robot
from ._mobile_joints import VARIABLES, MobileJoint
from ._planning_limits import PlanningLimits

State = dict[str, float]  # by MoveIt's names of the joints' variables


class RobotModel:
    """Every refusal is a `ValueError`."""

    def __init__(self, urdf: Description, srdf: Srdf, limits: PlanningLimits) -> None:
        self.srdf = srdf
        self.limits = limits
        self.description = description = limits.apply(srdf.mount(urdf))
        self.warnings = [*srdf.warnings(description), *limits.warnings(description)]
        joints = _depth_first(description)
        self.joint_names = [j.name for j in joints if not j.fixed and j.type not in VARIABLES]
        self.mobile_joints = [
            *_floating_root(srdf, description),
            *(_mobile(joint) for joint in joints if joint.type in VARIABLES),
        ]
        self.variables = {*self.joint_names, *(v for j in self.mobile_joints for v in j.variables)}
        self._chains: dict[tuple[str, str], Robot] = {}
        self._bodies: dict[str, dict[str, Array]] = {}

    def between(self, base: str, tip: str) -> Robot:
        """The bare chain between two links; an empty one is guessed."""
        if (base, tip) not in self._chains:
            chain = self.description.chain(base or None, tip or None)
            self._chains[base, tip] = Robot._from_chain(chain)
        return self._chains[base, tip]

    def model_frame(self, link: str) -> str:
        """The link's root, or the frame in which that root floats."""
        above = self.description.joints_above(link)
        root = above[-1].parent if above else link
        return next((joint.parent for joint in self.mobile_joints if joint.child == root), root)

    def fixed_to(self, frame: str) -> dict[str, Array]:
        """The pose of each link that is fixed to a frame, beginning with that frame itself."""
        if frame not in self._bodies:
            poses = self._bodies[frame] = {frame: np.eye(4)}
            for link in self.description.links:
                with suppress(ValueError):
                    poses[link] = self.description.transform(frame, link)
        return self._bodies[frame]

    def carriers(self, base: str, state: State) -> Iterator[tuple[str, Array]]:
        """A frame of each rigid body from the base up, in the base, as far as the state says."""
        link, pose = base, np.eye(4)
        yield link, pose
        floating = {joint.child: joint for joint in self.mobile_joints if joint.type == "floating"}
        steps = [(j.child, j.parent) for j in self.description.joints_above(base) if not j.fixed]
        if (frame := self.model_frame(base)) not in self.description.links:
            steps += [(child, frame) for child, joint in floating.items() if joint.parent == frame]
        below = link, pose
        for child, parent in steps:
            with suppress(KeyError, ValueError):  # the state lacks a joint, or a mimic its leader
                if joint := floating.get(child):
                    motion = inverse(joint.origin @ joint.motion(state))
                    link, pose = below = parent, below[1] @ self.fixed_to(below[0])[child] @ motion
                else:
                    chain = self.between(link, parent)
                    below = parent, pose @ chain.fk([state[name] for name in chain.joint_names])
                yield below

    def checked(self, positions: Mapping[str, float]) -> State:
        """Without the fixed joints. Refuses an unknown name."""
        for name in positions.keys() - self.variables:
            self.description.joint(name)
        return {name: q for name, q in positions.items() if name in self.variables}

    def turns_without_end(self, variable: str) -> bool:
        if variable in self.joint_names:
            return self.description.joint(variable).type == "continuous"
        return variable.endswith("/theta")

    def with_mimics(self, state: State) -> State:
        """With each mimic joint where its leader puts it."""
        state = dict(state)
        for name, (leader, multiplier, offset) in self._mimics.items():
            if leader in state:
                state[name] = multiplier * state[leader] + offset
        return state

    def completed(self, state: State) -> State:
        """With MoveIt's default for each variable that the state lacks."""
        return self.with_mimics({**self._defaults, **state})

    def velocity_limits(self, variables: list[str]) -> Array:
        in_urdf = self.description.velocity_limits(variables)
        return np.array([self.limits.velocity(*pair) for pair in zip(variables, in_urdf)])

    @cached_property
    def _defaults(self) -> State:
        state = dict.fromkeys(self.joint_names, 0.0)
        for edge in map(self.description.joint, self.joint_names):
            with suppress(ValueError):  # a mimic, or a joint that no served chain may pass
                (joint,) = self.description.chain(edge.parent, edge.child).joints
                if not joint.lower <= 0 <= joint.upper:
                    state[joint.name] = (joint.lower + joint.upper) / 2
        for mobile in self.mobile_joints:
            state.update(mobile.positions(np.eye(4)))
        return state

    @cached_property
    def _mimics(self) -> dict[str, tuple[str, float, float]]:
        """A mimic of a mimic comes after its leader."""
        waiting = {}
        for edge in map(self.description.joint, self.joint_names):
            with suppress(ValueError):
                if edge.follows and (mimic := read_joint(edge).mimic):
                    waiting[edge.name] = mimic
        ordered = {}
        while ready := [name for name, (leader, *_) in waiting.items() if leader not in waiting]:
            ordered.update({name: waiting.pop(name) for name in ready})
        return ordered


def _depth_first(description: Description) -> list[Edge]:
    """MoveIt's order, in which the joints of one link go by name."""
    below = defaultdict(list)
    for joint in map(description.joint, sorted(description.joint_names, reverse=True)):
        below[joint.parent].append(joint)
    children = {joint.child for joints in below.values() for joint in joints}
    stack = [joint for link in below if link not in children for joint in below[link]]
    ordered = []
    while stack:
        ordered.append(stack.pop())
        stack += below.get(ordered[-1].child, [])
    return ordered


def _mobile(joint: Edge) -> MobileJoint:
    origin = read_joint(joint._replace(type="fixed")).origin
    return MobileJoint(joint.name, joint.type, joint.parent, joint.child, origin)


def _floating_root(srdf: Srdf, description: Description) -> list[MobileJoint]:
    links = description.links
    return [
        MobileJoint(name, kind, frame, link, np.eye(4))
        for name, kind, frame, link in srdf.virtual_joints
        if kind == "floating" and frame and frame not in links
        if link in links and not description.joints_above(link)
    ][:1]
