"""MoveIt's GetPositionIK, read as move_group reads it and answered with the nearest solution."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from geometry_msgs.msg import PoseStamped
from moveit_msgs.msg import Constraints, PositionIKRequest, RobotState
from moveit_msgs.srv import GetPositionIK
from rclpy.node import Node
from sensor_msgs.msg import JointState
from std_msgs.msg import Header

from .._model.chain import Array
from ..results import Solutions
from ._arms import Arm, Arms
from ._conversions import joint_positions, joint_state, pose_matrix, transform_message
from ._errors import Code, Refusal, blame
from ._joint_constraints import JointConstraints
from ._robot_model import RobotModel, State
from ._serving import serve
from ._solving import Problem, Solving
from ._validity import Validity

_COLLIDES = "in-collision: Every solution collides or breaks a constraint."
_BREAKS = "breaks-constraint: Every solution breaks a constraint."


class ComputeIk:
    def __init__(self, node: Node, solving: Solving, validity: Validity) -> None:
        self._solving = solving
        self._validity = validity
        serve(node, GetPositionIK, "~/compute_ik", self._answer, _report)

    async def _answer(
        self, request: GetPositionIK.Request, response: GetPositionIK.Response
    ) -> str:
        wanted = request.ik_request
        arms = await self._solving.arms()
        model = arms.model
        with blame(Code.INVALID_ROBOT_STATE, "robot_state"):
            given = _read_state(wanted.robot_state, model)
        seed = await self._solving.current.beneath(given, model)
        with blame(Code.INVALID_GOAL_CONSTRAINTS, "joint_constraints"):
            constraints = JointConstraints(wanted.constraints.joint_constraints, model, seed)
        problem, found = await self._solve(wanted, arms, seed, constraints)
        fault = ""
        for q in found.q:
            posture = problem.posture(q)
            if joint := constraints.broken(posture):
                fault = fault or f"breaks-constraint: No solution has {joint!r} where it must be."
            elif await self._allowed(posture, wanted):
                frame = model.model_frame(problem.solver.base)
                response.solution = _state_message(model.completed(posture), model, frame)
                attached = wanted.robot_state.attached_collision_objects
                response.solution.attached_collision_objects = attached
                return problem.message(f"{found.status}: {found.reason}")
            else:
                fault = _COLLIDES if wanted.avoid_collisions else _BREAKS
        raise Refusal(Code.NO_IK_SOLUTION, problem.message(fault))

    async def _solve(
        self, wanted: PositionIKRequest, arms: Arms, seed: State, constraints: JointConstraints
    ) -> tuple[Problem[Any], Solutions]:
        links, poses = _goals(wanted)
        several = len(links) > 1
        arm = _arm(arms, wanted.group_name, tuple(links), tuple(constraints.ranges.items()))
        problem = Problem(arms, arm, seed, JointState())
        if constraints.ranges:
            problem.remarks.append("The joint constraints count as limits.")
        if several and arms.settings.preferences.configuration:
            problem.remarks.append("The node's configuration does not hold for several tips.")
        moves_base = bool(wanted.robot_state.multi_dof_joint_state.joint_names)
        goals = [await self._goal(problem, pose, moves_base) for pose in poses]
        self._solving.refuse_jump(problem, goals)
        with blame(Code.FAILURE, "the solver refuses the request"):
            found = problem.solver.ik(goals if several else goals[0], problem.start)
        problem.check_found(found)
        return problem, found

    async def _goal(self, problem: Problem[Any], pose: PoseStamped, moves_base: bool) -> Array:
        model_frame = problem.model.model_frame(problem.solver.base)
        frame = pose.header.frame_id or model_frame
        # move_group leaves a goal where TF has it, even in a frame on the base that is moved.
        if moves_base and (offset := self._solving.current.frame(frame, model_frame)) is not None:
            with blame(Code.INVALID_GOAL_CONSTRAINTS, "pose_stamped"):
                goal = offset @ pose_matrix(pose.pose.position, pose.pose.orientation)
            return await self._solving.frame(problem, Header(frame_id=model_frame)) @ goal
        pose.header = Header(frame_id=frame)  # move_group takes TF's latest, whatever the stamp
        return await self._solving.goal(problem, pose)

    async def _allowed(self, posture: State, wanted: PositionIKRequest) -> bool:
        kinds = [f"{kind}_constraints" for kind in ("position", "orientation", "visibility")]
        constraints = {kind: getattr(wanted.constraints, kind) for kind in kinds}
        if not wanted.avoid_collisions and not any(constraints.values()):
            return True
        attached = wanted.robot_state.attached_collision_objects
        verdict = await self._validity.check(
            wanted.group_name, posture, Constraints(**constraints), attached
        )
        if wanted.avoid_collisions:
            return verdict.valid
        return all(constraint.result for constraint in verdict.constraint_result)


@lru_cache(maxsize=16)
def _arm(
    arms: Arms,
    group: str,
    links: tuple[str, ...],
    ranges: tuple[tuple[str, tuple[float, float]], ...],
) -> Arm[Any]:
    if len(links) > 1:
        return arms.tree(group, links, dict(ranges))
    return arms.narrowed_arm(group, links[0], dict(ranges))


def _goals(wanted: PositionIKRequest) -> tuple[list[str], list[PoseStamped]]:
    poses = list(wanted.pose_stamped_vector)
    links = list(wanted.ik_link_names) if poses else [wanted.ik_link_name]
    if len(poses) <= 1:
        links, poses = links[:1] or [""], poses or [wanted.pose_stamped]
    elif len(links) != len(poses) or not all(links):
        raise Refusal(Code.INVALID_LINK_NAME, f"ik_link_names: name {len(poses)}, one a pose")
    return [link.removeprefix("/") for link in links], poses


def _read_state(message: RobotState, model: RobotModel) -> State:
    state = model.checked(joint_positions(message.joint_state))
    names, transforms = (
        message.multi_dof_joint_state.joint_names,
        message.multi_dof_joint_state.transforms,
    )
    if len(names) != len(transforms):
        raise ValueError(f"there are {len(names)} joint_names but {len(transforms)} transforms")
    motions = dict(zip(names, transforms))
    for joint in model.mobile_joints:
        if motion := motions.get(joint.name):
            state.update(joint.positions(pose_matrix(motion.translation, motion.rotation)))
    return state


def _state_message(state: State, model: RobotModel, frame: str) -> RobotState:
    message = RobotState(joint_state=joint_state({name: state[name] for name in model.joint_names}))
    mobile = message.multi_dof_joint_state
    mobile.joint_names = [joint.name for joint in model.mobile_joints]
    mobile.transforms = [transform_message(joint.motion(state)) for joint in model.mobile_joints]
    message.joint_state.header.frame_id = mobile.header.frame_id = frame
    return message


def _report(response: GetPositionIK.Response, code: int, message: str) -> None:
    response.error_code.val = code
    if hasattr(response.error_code, "message"):  # not on Humble
        response.error_code.message = message
