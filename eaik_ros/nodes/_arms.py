"""The chains that the service solves: its own, and those of the SRDF's groups."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from .._readers.srdf import Srdf, group_base, group_tip
from .._readers.urdf import Description
from ..robot import Robot
from ._errors import Code, Refusal, blame


class Settings(NamedTuple):
    base_link: str
    tip_link: str
    locked: dict[str, float]
    free_joints: list[str]


class Arm(NamedTuple):
    robot: Robot
    outside_group: list[str]  # joints on the way to the tip that the group may not move


class Arms:
    """One description under one set of settings. `problems` says where they do not fit."""

    def __init__(self, description: Description, srdf: Srdf, settings: Settings) -> None:
        self.description = description
        self.srdf = srdf
        self._settings = settings
        self._arms: dict[tuple[str, str], Arm] = {}
        self._chains: dict[tuple[str, str], Robot] = {}
        self.problems = list(self._unknown_names()) or list(self._misfits())

    def arm(self, group: str = "", link: str = "") -> Arm:
        """Empty names stand for the node's own chain and for the chain's tip."""
        if (group, link) not in self._arms:
            robot, outside_group = self._in_group(group, link) if group else self._own(link)
            with blame(Code.FAILURE, "locked_joints"):
                robot = self._locked(robot)
            with suppress(ValueError):  # they are meant for another chain
                robot = self._freed(robot)
            self._arms[group, link] = Arm(robot, outside_group)
        return self._arms[group, link]

    def between(self, base: str, tip: str) -> Robot:
        """The bare chain between two links; an empty one is guessed."""
        if (base, tip) not in self._chains:
            chain = self.description.chain(base or None, tip or None)
            self._chains[base, tip] = Robot._from_chain(chain)
        return self._chains[base, tip]

    def root(self, link: str) -> str:
        above = self.description.joints_above(link)
        return above[-1].parent if above else link

    def _own(self, link: str) -> Arm:
        base = self._settings.base_link
        if link and not base:
            with suppress(Refusal):
                base = self.arm().robot.base
        with blame(Code.INVALID_LINK_NAME, "ik_link_name" if link else "the node's own chain"):
            return Arm(self.between(base, link or self._settings.tip_link), [])

    def _in_group(self, group: str, link: str) -> Arm:
        with blame(Code.INVALID_GROUP_NAME, "group_name"):
            joints = self.srdf.joints(group, self.description)
            tip = link or group_tip(joints, self.description)
        culprit = (Code.INVALID_LINK_NAME, "ik_link_name")
        with blame(*culprit) if link else blame(Code.INVALID_GROUP_NAME, "group_name"):
            robot = self.between(group_base(joints, self.description, tip), tip)
        members = {joint.name for joint in joints}
        return Arm(robot, [name for name in robot.joint_names if name not in members])

    def _locked(self, robot: Robot) -> Robot:
        names = robot.joint_names
        held = {name: value for name, value in self._settings.locked.items() if name in names}
        return robot.lock(held) if held else robot

    def _freed(self, robot: Robot) -> Robot:
        free_joints = self._settings.free_joints
        return robot.with_free_joints(free_joints) if free_joints else robot

    def _unknown_names(self) -> Iterator[str]:
        base, tip, locked, free_joints = self._settings
        for parameter, link in (("base_link", base), ("tip_link", tip)):
            if link:
                yield from _failure(parameter, partial(self.description.joints_above, link))
        for parameter, names in (("locked_joints", locked), ("free_joints", free_joints)):
            for name in names:
                yield from _failure(parameter, partial(self.description.joint, name))

    def _misfits(self) -> Iterator[str]:
        base, tip, locked, free_joints = self._settings
        robots = []
        for group in ["", *self.srdf.groups]:
            try:
                robots.append(self.arm(group).robot)
            except Refusal as refusal:
                # With two arms there is no obvious chain, but their groups can be served.
                needs_own_chain = base or tip or not self.srdf.groups
                if refusal.code == Code.FAILURE or (not group and needs_own_chain):
                    yield str(refusal)
                    return
        for name in locked:
            if not any(name in robot.joint_names for robot in robots):
                yield f"locked_joints: {name!r} does not move in the node's chain or in any group"
        if free_joints and not any(set(r.free_joints) == set(free_joints) for r in robots):
            for robot in sorted(robots, key=lambda r: free_joints[0] not in r.joint_names)[:1]:
                yield from _failure("free_joints", partial(self._freed, robot))


def _failure(parameter: str, attempt: Callable[[], object]) -> Iterator[str]:
    try:
        attempt()
    except ValueError as error:
        yield f"{parameter}: {error}"
