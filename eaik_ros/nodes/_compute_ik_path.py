"""The service that turns a list of poses into joint trajectories."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

import numpy as np
from builtin_interfaces.msg import Duration
from rclpy.node import Node
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from .._io.text import shorten
from .._model.chain import Array
from ..robot import Robot
from ..srv import ComputeIKPath
from ._background import Background
from ._conversions import pose_matrix
from ._errors import Code, Refusal, blame
from ._process import check_interrupt
from ._serving import serve
from ._solving import Problem, Solving
from ._timing import Timing
from ._validity import Validity

MAX_POSES = 100_000  # in one request; sending the response keeps other clients waiting
_START_TOLERANCE = 0.01  # radians or metres; MoveIt's allowed_start_tolerance


class ComputeIkPath:
    def __init__(
        self, node: Node, solving: Solving, validity: Validity, background: Background
    ) -> None:
        self._solving = solving
        self._validity = validity
        self._background = background
        serve(node, ComputeIKPath, "compute_ik_path", self._answer)

    async def _answer(
        self, request: ComputeIKPath.Request, response: ComputeIKPath.Response
    ) -> str:
        if not 0 < (count := len(request.poses)) <= MAX_POSES:
            raise Refusal(
                Code.INVALID_GOAL_CONSTRAINTS, f"poses: give from 1 to {MAX_POSES}, not {count}"
            )
        problem = await self._solving.problem(request, from_current_state=True)
        with blame(Code.INVALID_GOAL_CONSTRAINTS, "the path's settings"):
            timing = Timing(request, problem.model, problem.solver.joint_names)
        frame = await self._solving.frame(problem, request.header)
        goals = frame @ await self._background.run(partial(_read_poses, request, response))
        self._solving.refuse_jump(problem, [goals[0]])

        def is_free(q: Array) -> bool:
            check = partial(self._validity.check, request.group_name, problem.posture(q))
            return self._background.ask(check).valid

        accept = is_free if request.avoid_collisions else None
        return await self._background.run(partial(_plan, problem, goals, timing, accept, response))


def _read_poses(request: ComputeIKPath.Request, response: ComputeIKPath.Response) -> Array:
    poses = np.empty((len(request.poses), 4, 4))
    for index, pose in enumerate(request.poses):
        check_interrupt()
        try:
            poses[index] = pose_matrix(pose.position, pose.orientation)
        except ValueError as error:
            response.failed_pose = index
            raise Refusal(Code.INVALID_GOAL_CONSTRAINTS, f"pose {index}: {error}") from None
    return poses


def _plan(
    problem: Problem[Robot],
    goals: Array,
    timing: Timing,
    accept: Callable[[Array], bool] | None,
    response: ComputeIKPath.Response,
) -> str:
    """Fills the response, and returns its message."""
    robot, start = problem.solver, problem.start
    try:
        pieces = robot.ik_segments(
            goals, start, timing.max_step, accept, lambda *_: check_interrupt()
        )
    except ValueError as error:
        if not (fault := re.match(r"pose (\d+) ", str(error))):
            raise Refusal(Code.INVALID_GOAL_CONSTRAINTS, str(error)) from None
        response.failed_pose = index = int(fault[1])
        why = f"{error}".rstrip(".") + "."
        found = robot.ik(goals[index], start)
        if found and accept:
            why = f"in-collision: every solution of pose {index} is in collision."
        elif not found:
            why = f"{found.status}: {why}"
        raise Refusal(Code.NO_IK_SOLUTION, problem.message(why)) from None

    firsts = np.cumsum([0, *map(len, pieces[:-1])]).tolist()
    starts = [start, *(rows[-1] for rows in pieces)]
    with blame(Code.INVALID_GOAL_CONSTRAINTS, "the path's settings"):
        response.trajectories = [
            _trajectory(robot.joint_names, rows, timing.times(before, rows, first, goals))
            for before, rows, first in zip(starts, pieces, firsts)
        ]
    return problem.message(_summary(firsts), *_approach(robot.joint_names, pieces[0][0] - start))


def _trajectory(joint_names: list[str], rows: Array, seconds: Array) -> JointTrajectory:
    # Rounded up step by step, so that no step gets faster than its limit.
    nanoseconds = np.cumsum(np.ceil(np.diff(seconds, prepend=0) * 1e9 - 0.01).astype(np.int64))
    points = []
    for q, time in zip(rows.tolist(), nanoseconds.tolist()):
        check_interrupt()
        delay = Duration(sec=time // 10**9, nanosec=time % 10**9)
        points.append(JointTrajectoryPoint(positions=q, time_from_start=delay))
    return JointTrajectory(joint_names=joint_names, points=points)


def _summary(firsts: list[int]) -> str:
    if len(firsts) == 1:
        return "solved: One motion passes every pose."
    cuts = shorten(", ".join(map(str, firsts[1:])))
    return (
        f"segmented: The path takes {len(firsts)} motions; the arm must leave it before pose "
        f"{cuts}. Closer poses, a larger max_step or more time may join them."
    )


def _approach(joint_names: list[str], way: Array) -> list[str]:
    furthest = int(np.abs(way).argmax())
    if abs(way[furthest]) <= _START_TOLERANCE:
        return []
    return [
        f"The first point is {abs(way[furthest]):.3g} from the seed in {joint_names[furthest]!r}; "
        "the way there is not checked."
    ]
