"""The chains that the service solves: its own, and those of the SRDF's groups."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Generic, NamedTuple, TypeVar

from .._model.chain import Chain
from .._readers.srdf import group_base, group_tip
from .._readers.urdf.tree import Edge
from ..results import Configuration
from ..robot import Robot
from ..tree import Tree
from ._errors import Code, Refusal, blame
from ._preferences import Preferences
from ._robot_model import RobotModel

Solver = TypeVar("Solver", Robot, Tree)
Ranges = Mapping[str, tuple[float, float]]


class Settings(NamedTuple):
    base_link: str
    tip_link: str
    locked: dict[str, float | None]  # None holds a joint at the seed
    free_joints: list[str]
    preferences: Preferences


@dataclass(frozen=True, eq=False)
class Arm(Generic[Solver]):
    """A chain or a tree under the node's settings."""

    solver: Solver
    at_seed: list[str]  # locks without a value, and joints that the group may not move


class Arms:
    """One robot under one set of settings. `problems` says where they do not fit."""

    def __init__(self, model: RobotModel, settings: Settings) -> None:
        self.model = model
        self.settings = settings
        self._arms: dict[tuple[str, str], Arm[Robot]] = {}
        self.problems = list(self._unknown_names()) or list(self._misfits())

    def arm(self, group: str = "", link: str = "") -> Arm[Robot]:
        """Empty names stand for the node's own chain and for the chain's tip."""
        if (group, link) not in self._arms:
            self._arms[group, link] = self._arm(group, self._bare(group, link))
        return self._arms[group, link]

    def narrowed_arm(self, group: str, link: str, ranges: Ranges) -> Arm[Robot]:
        """The same, with the limits of its moving joints narrowed to the ranges."""
        arm = self.arm(group, link)
        if not ranges.keys() & arm.solver.joint_names:
            return arm
        chain = self._narrowed(group, self._bare(group, link)._chain(), ranges)
        return self._arm(group, Robot._from_chain(chain))

    def tree(self, group: str, links: Sequence[str], ranges: Ranges) -> Arm[Tree]:
        """Reaches for several links at once, from the last link that their chains share."""
        description, preferences = self.model.description, self.settings.preferences
        bases = [self._bare(group, link).base for link in links]
        lineages = [[b, *(joint.parent for joint in description.joints_above(b))] for b in bases]
        base = next((b for b in lineages[0] if all(b in other for other in lineages)), bases[0])
        with blame(Code.INVALID_LINK_NAME, "ik_link_names"):
            chains = description.chains(base, links)
            tree = Tree._from_chains([self._narrowed(group, chain, ranges) for chain in chains])
        with blame(Code.FAILURE, "the node's parameters"):
            tree = tree.with_tolerance(*preferences.tolerance)
            for tip in tree.tips if preferences.relaxes else []:
                tree = tree.relax(tip, *preferences.relaxation)
        return self._held(group, self._weighted(tree))

    def freed(self, robot: Robot) -> Robot:
        with suppress(ValueError):  # they are meant for another chain
            return self._with_free_joints(robot)
        return robot

    def _bare(self, group: str, link: str) -> Robot:
        if not group:
            base = self.settings.base_link
            if link and not base:
                with suppress(Refusal):
                    base = self._bare("", "").base
            with blame(Code.INVALID_LINK_NAME, "ik_link_name" if link else "the node's own chain"):
                return self.model.between(base, link or self.settings.tip_link)
        description, joints = self.model.description, self._members(group)
        culprit = (Code.INVALID_LINK_NAME, "ik_link_name")
        with blame(*culprit) if link else blame(Code.INVALID_GROUP_NAME, "group_name"):
            tip = link or group_tip(joints, description)
            return self.model.between(group_base(joints, description, tip), tip)

    def _members(self, group: str) -> list[Edge]:
        with blame(Code.INVALID_GROUP_NAME, "group_name"):
            return self.model.srdf.joints(group, self.model.description)

    def _movable(self, group: str) -> set[str]:
        joints = self._members(group) if group else []
        names = {name for joint in joints for name in joint.variables} or self.model.variables
        return names - self.settings.locked.keys()

    def _narrowed(self, group: str, chain: Chain, ranges: Ranges) -> Chain:
        joints, movable = [], self._movable(group)
        for joint in chain.joints:
            if joint.name in ranges and joint.name in movable and not joint.mimic:
                lower, upper = ranges[joint.name]
                ends = [min(max(end, joint.lower), joint.upper) for end in (lower, upper)]
                joint = joint._replace(lower=ends[0], upper=ends[1])
            joints.append(joint)
        return chain._replace(joints=joints)

    def _arm(self, group: str, robot: Robot) -> Arm[Robot]:
        preferences = self.settings.preferences
        arm = self._held(group, self._weighted(robot))
        with blame(Code.FAILURE, "position_tolerance or orientation_tolerance"):
            robot = arm.solver.with_tolerance(*preferences.tolerance)
        with blame(Code.FAILURE, "spin_axis, max_tilt or position_box"):
            robot = robot.relax(*preferences.relaxation) if preferences.relaxes else robot
        return Arm(self._configured(self.freed(robot)), arm.at_seed)

    def _held(self, group: str, solver: Solver) -> Arm[Solver]:
        movable, values = self._movable(group), self.settings.locked
        held = [name for name in solver.joint_names if name not in movable]
        locked = {name: value for name in held if (value := values.get(name)) is not None}
        with blame(Code.FAILURE, "locked_joints"):
            solver = solver.lock(locked) if locked else solver
        return Arm(solver, [name for name in held if name not in locked])

    def _weighted(self, solver: Solver) -> Solver:
        weights = self._weights
        if not weights.keys() & solver.joint_names:
            return solver
        with blame(Code.FAILURE, "joint_weights"):
            return solver.with_weights([weights.get(name, 1.0) for name in solver.joint_names])

    def _configured(self, robot: Robot) -> Robot:
        """With those parts of the configuration that this chain has."""
        with blame(Code.FAILURE, "configuration"):
            wanted = Configuration.parse(self.settings.preferences.configuration)
        kept: dict[str, str] = {}
        for part, word in wanted._asdict().items():
            with suppress(ValueError):
                if word:
                    robot = robot.with_configuration(**kept, **{part: word})
                    kept[part] = word
        return robot

    def _with_free_joints(self, robot: Robot) -> Robot:
        free_joints = self.settings.free_joints
        return robot.with_free_joints(free_joints) if free_joints else robot

    @cached_property
    def _weights(self) -> dict[str, float]:
        """They belong to the joints of each chain that has as many."""
        weights = self.settings.preferences.joint_weights
        by_name: dict[str, float] = {}
        for group in [*self.model.srdf.groups, ""] if weights else []:
            with suppress(Refusal):
                if (robot := self._bare(group, "")).dof == len(weights):
                    by_name.update(zip(robot.joint_names, weights))
        return by_name

    def _unknown_names(self) -> Iterator[str]:
        base, tip, locked, free_joints, _ = self.settings
        for parameter, link in (("base_link", base), ("tip_link", tip)):
            if link:
                yield from _failure(parameter, partial(self.model.description.joints_above, link))
        for parameter, names in (("locked_joints", locked), ("free_joints", free_joints)):
            for name in names:
                yield from _failure(parameter, partial(self.model.checked, {name: 0.0}))

    def _misfits(self) -> Iterator[str]:
        base, tip, locked, free_joints, preferences = self.settings
        groups, arms = self.model.srdf.groups, []
        for group in ["", *groups]:
            try:
                arms.append(self.arm(group))
            except Refusal as refusal:
                # With two arms there is no obvious chain, but their groups can be served.
                needs_own_chain = base or tip or not groups
                if refusal.code == Code.FAILURE or (not group and needs_own_chain):
                    yield str(refusal)
                    return
        robots = [arm.solver for arm in arms]
        for name in locked:
            if not any(name in robot.joint_names for robot in robots):
                yield f"locked_joints: {name!r} does not move in the node's chain or in any group"
        if preferences.joint_weights and not self._weights:
            sizes = " or ".join(map(str, sorted({robot.dof for robot in robots})))
            yield f"joint_weights: give one for each joint of a chain, which makes {sizes}"
        if preferences.configuration:
            wanted = Configuration.parse(preferences.configuration)
            yield from _fits_one("configuration", robots, lambda r: r.with_configuration(*wanted))
        if free_joints:
            arms.sort(key=lambda arm: free_joints[0] not in arm.solver.joint_names)
            held = [_held_anywhere(arm) for arm in arms]
            yield from _fits_one("free_joints", held, self._with_free_joints)


def _held_anywhere(arm: Arm[Robot]) -> Robot:
    limits = dict(zip(arm.solver.joint_names, arm.solver.limits.tolist()))
    held = {name: min(max(0.0, limits[name][0]), limits[name][1]) for name in arm.at_seed}
    with suppress(ValueError):
        return arm.solver.lock(held) if held else arm.solver
    return arm.solver


def _fits_one(parameter: str, robots: list[Robot], apply: Callable[[Robot], object]) -> list[str]:
    """The first robot's complaint, if all of them have one."""
    failures = [list(_failure(parameter, partial(apply, robot))) for robot in robots]
    return failures[0] if failures and all(failures) else []


def _failure(parameter: str, attempt: Callable[[], object]) -> Iterator[str]:
    try:
        attempt()
    except ValueError as error:
        yield f"{parameter}: {error}"
