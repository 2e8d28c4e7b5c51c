"""What the viewer shows: a target, what it leaves free, its solutions, and the chosen one."""

from __future__ import annotations

import numpy as np

from ..._model.chain import Array
from ..._model.poses import pose
from ..._model.postures import jacobian, joint_ranges, moving_joints, random_postures
from ...robot import Robot
from .self_motion import trace

MOST_SHOWN = 16  # all that a six-joint arm can have

_CANDIDATES = 64  # postures, among which the first one shown is picked
_IN_FRONT = np.array([0.5, 0.2, 0.25])  # of the arm's reach: where the first target is tried
_DOWN = {"x": [0, np.pi / 2, 0], "y": [-np.pi / 2, 0, 0], "z": [np.pi, 0, np.pi]}  # that axis down


class Session:
    """Set `target` or a switch, then call `solve`."""

    def __init__(self, robot: Robot, start: Array | None = None) -> None:
        self.robot = robot
        self.q = _first_posture(robot) if start is None else start
        self.target = robot.fk(self.q)
        joints = len(moving_joints(robot))
        # A short arm would lose every solution at the first drag.
        self.free_roll = joints == 5
        self.free_orientation = joints < 4
        self.roll_axis = _tool_axis(robot)
        self.limits = True
        self._relaxed: dict[tuple[str | None, float], Robot] = {}
        self.solve()

    def solve(self) -> None:
        """The arm follows the target, by the nearest solution. Without one it stays."""
        found = self._goal().ik(self.target, self.q, self.limits, resolution=0)
        self.status, self.reason = found.status, found.reason
        rows = found.q[:MOST_SHOWN]
        labels = [str(self.robot.configuration(q)) for q in rows]
        # By label and not by distance, so that a solution keeps its place while it is dragged.
        order = sorted(range(len(rows)), key=lambda row: (_rank(labels[row]), rows[row].tolist()))
        self.solutions, self._singular = rows[order], found.singular[order]
        self.labels = [labels[row] for row in order]
        self.chosen = 0
        self._sides: tuple[Array, Array] | None = None
        if order:
            self.choose(order.index(0))

    def choose(self, index: int) -> None:
        self.chosen, self.q, self._sides = index, self.solutions[index].copy(), None

    @property
    def on_continuum(self) -> bool:
        return len(self.solutions) > 0 and bool(self._singular[self.chosen])

    def slide(self, share: float) -> None:
        """Moves the chosen solution along its self-motion: -1 and 1 are the ends."""
        if not self.on_continuum:
            return
        if self._sides is None:
            goal = self._goal()
            self._sides = trace(
                self.robot,
                self.q,
                self._fixed(),
                lambda seed: goal.ik_nearest(self.target, seed, self.limits),
            )
        side = self._sides[int(share > 0)]
        self.q = self.solutions[self.chosen] = side[round(min(abs(share), 1) * (len(side) - 1))]
        self.labels[self.chosen] = str(self.robot.configuration(self.q))

    def _goal(self) -> Robot:
        axis = self.roll_axis if self.free_roll or self.free_orientation else None
        freedom = (axis, np.pi if self.free_orientation else 0.0)
        if freedom not in self._relaxed:
            self._relaxed[freedom] = self.robot.relax(*freedom)
        return self._relaxed[freedom]

    def _fixed(self) -> Array:
        """The columns of the pose that the goal holds."""
        if self.free_orientation:
            return np.eye(4)[:, 3:]
        return np.eye(4)[:, ["xyz".index(self.roll_axis), 3]] if self.free_roll else np.eye(4)


def reach(robot: Robot) -> float:
    """Roughly how far the arm gets from its base, in metres."""
    points = robot._frames(random_postures(robot, _CANDIDATES))[..., :3, 3]
    return float(np.linalg.norm(points, axis=-1).max()) or 1.0


def _rank(label: str) -> list[bool]:
    return [word in label.split() for word in ("back", "down", "flip")]


def _tool_axis(robot: Robot) -> str:
    """The tip's axis nearest the last joint's, if the tool sticks out along that. Otherwise z."""
    chain = robot._chain()
    axis, offset = chain.joints[-1].axis, chain.tool[:3, 3]
    if np.linalg.norm(np.cross(axis, offset)) > abs(axis @ offset):
        return "z"
    return "xyz"[np.abs(axis @ chain.tool[:3, :3]).argmax()]


def _first_posture(robot: Robot) -> Array:
    """A working posture: the tool down in front of the base, or else far from a singularity."""
    middle = joint_ranges(robot).mean(axis=1)
    in_front = pose(reach(robot) * _IN_FRONT, rpy=_DOWN[_tool_axis(robot)])
    down = robot.ik(in_front, middle, resolution=0).q
    if len(down):
        return min(down, key=lambda q: _rank(str(robot.configuration(q))))
    candidates = random_postures(robot, _CANDIDATES)
    moving = np.isin(robot.joint_names, moving_joints(robot))
    candidates[:, moving] = (candidates + middle)[:, moving] / 2
    return max(candidates, key=lambda q: np.linalg.svd(jacobian(robot, q))[1][:6].prod())
