"""From a request's fields to the solver, the seed and the poses that they mean."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Generic

import numpy as np
from geometry_msgs.msg import Pose, PoseStamped
from rclpy.node import Node
from sensor_msgs.msg import JointState
from std_msgs.msg import Header

from .._model.chain import Array
from ..results import Solutions
from ..robot import Robot
from ..tree import TreeSolutions
from ._arms import Arm, Arms, Solver
from ._configuration import Configuration
from ._conversions import joint_positions, pose_matrix
from ._current_state import CurrentState
from ._errors import Code, Refusal, blame
from ._frames import locate
from ._locks import distant_lock, held_joints, holding, is_step
from ._preferences import Preferences
from ._robot_model import State
from ._tf import Tf
from ._waiting import Waiter

# The solver's advice names Python's arguments.
_NAMES_IN_ROS = (
    "Here, relax is spin_axis, max_tilt and position_box; position_only is a tilt of pi."
)


class Problem(Generic[Solver]):
    """One request, in the solver's terms."""

    def __init__(self, arms: Arms, arm: Arm[Solver], seed: State, locked: JointState) -> None:
        with blame(Code.INVALID_ROBOT_STATE, "locked_joints"):
            at_seed = not locked.position
            asked = dict.fromkeys(locked.name) if at_seed else joint_positions(locked)
            held = held_joints(arm, seed, asked)
            self.solver: Solver = holding(arm.solver, held)
        if held and not asked and isinstance(self.solver, Robot):
            self.solver = arms.freed(self.solver)  # a lock drops the free joints
        self.model = arms.model
        self.preferences = arms.settings.preferences
        self.seed = seed
        self.start = np.array([seed.get(name, 0.0) for name in self.solver.joint_names])
        values = {name: value for name, value in asked.items() if value is not None}
        standing = {name: value for name, value in arm.solver.locked.items() if name not in asked}
        self.distant_lock = distant_lock({**standing, **values}, seed)
        self.remarks: list[str] = []

    def posture(self, q: Array) -> State:
        """A solution by name, with its mimic joints, and the seed's for the rest of the robot."""
        solution = dict(zip(self.solver.joint_names, q.tolist()))
        return self.model.with_mimics({**self.seed, **solution})

    def message(self, *sentences: str) -> str:
        text = " ".join([*sentences, *dict.fromkeys(self.remarks)])
        return f"{text} {_NAMES_IN_ROS}" if "position_only" in text else text

    def check_found(self, found: Solutions | TreeSolutions) -> None:
        if not found:
            raise Refusal(Code.NO_IK_SOLUTION, self.message(f"{found.status}: {found.reason}"))


class Solving:
    """Its methods raise `Refusal` for what a request gets wrong."""

    def __init__(self, node: Node, configuration: Configuration, waiter: Waiter) -> None:
        self._log = node.get_logger()
        self._configuration = configuration
        self._waiter = waiter
        self._tf = Tf(node, waiter)
        self.current = CurrentState(node, self._tf)

    async def arms(self) -> Arms:
        await self._waiter.until(lambda: self._configuration.arms)
        if (arms := self._configuration.arms) is None:
            raise Refusal(Code.FAILURE, self._configuration.why_no_robot)
        if arms.problems:
            problems = "; ".join(arms.problems)
            raise Refusal(Code.FAILURE, f"the node's parameters do not fit its robot: {problems}")
        return arms

    async def problem(self, request: Any, from_current_state: bool) -> Problem[Robot]:
        """Reads the fields that ComputeAllIK and ComputeIKPath share."""
        arms = await self.arms()
        arm = arms.arm(request.group_name, request.ik_link_name)
        with blame(Code.INVALID_ROBOT_STATE, "seed"):
            seed = arms.model.checked(joint_positions(request.seed))
        if from_current_state:
            seed = await self.current.beneath(seed, arms.model)
        asked = Preferences.read(lambda name: getattr(request, name))
        with blame(Code.INVALID_GOAL_CONSTRAINTS, "tool"):
            tool = None if request.tool == Pose() else tuple(_matrix(request.tool).flat)
        if any(asked) or tool:
            with blame(Code.INVALID_GOAL_CONSTRAINTS, "the goal's settings"):
                arm = _changed(arm, asked, arms.settings.preferences, tool)
        problem = Problem(arms, arm, seed, request.locked_joints)
        problem.preferences = asked.over(problem.preferences)
        return problem

    async def frame(self, problem: Problem[Solver], header: Header) -> Array:
        """The header's frame in the solver's base."""
        with blame(Code.FRAME_TRANSFORM_FAILURE, "frame_id"):
            frame = await locate(header, problem.model, problem.solver.base, problem.seed, self._tf)
        if frame.assumption:
            problem.remarks.append(frame.assumption)
        return frame.pose

    async def goal(self, problem: Problem[Solver], stamped: PoseStamped) -> Array:
        with blame(Code.INVALID_GOAL_CONSTRAINTS, "pose_stamped"):
            pose = _matrix(stamped.pose)
        return await self.frame(problem, stamped.header) @ pose

    def refuse_jump(self, problem: Problem[Solver], goals: Sequence[Array]) -> None:
        """A small step of the tips must not send a locked joint far, as in the plugin."""
        if not problem.distant_lock:
            return
        tips = problem.solver.fk(problem.start).reshape(-1, 4, 4)
        if is_step(map(problem.preferences.gap, tips, goals)):
            why = (
                f"{problem.distant_lock}, so this small step would make the arm jump. Move the "
                "joint there first, or lock it without a value to hold it where it is."
            )
            self._log.warning(f"Refusing a request: {why}", once=True)
            raise Refusal(Code.NO_IK_SOLUTION, f"would-jump: {why}")


def _matrix(pose: Pose) -> Array:
    return pose_matrix(pose.position, pose.orientation)


@lru_cache(maxsize=64)
def _changed(
    arm: Arm[Robot], asked: Preferences, standing: Preferences, tool: tuple[float, ...] | None
) -> Arm[Robot]:
    robot = asked.changed(arm.solver, standing, np.reshape(tool, (4, 4)) if tool else None)
    return Arm(robot, arm.at_seed)
