"""The service that gives every solution of a pose."""

from __future__ import annotations

from rclpy.node import Node

from ..msg import IKSolution
from ..results import Solutions
from ..robot import Robot
from ..srv import ComputeAllIK
from ._errors import Code, Refusal, blame
from ._serving import serve
from ._solving import Solving
from ._validity import Validity

MAX_SOLUTIONS = 100_000  # in one response; building it keeps other clients waiting


class ComputeAllIk:
    def __init__(self, node: Node, solving: Solving, validity: Validity) -> None:
        self._solving = solving
        self._validity = validity
        serve(node, ComputeAllIK, "compute_all_ik", self._answer)

    async def _answer(self, request: ComputeAllIK.Request, response: ComputeAllIK.Response) -> str:
        problem = await self._solving.problem(request, from_current_state=False)
        goal = await self._solving.goal(problem, request.pose_stamped)
        code = Code.INVALID_GOAL_CONSTRAINTS if request.arm_angle else Code.FAILURE
        with blame(code, "the solver refuses the request"):
            found = problem.solver.ik(
                goal,
                problem.start,
                limits=not request.ignore_limits,
                all_turns=request.all_turns,
                approximate=request.approximate,
                arm_angle=next(iter(request.arm_angle), None),
            )
        problem.check_found(found)
        if len(found) > MAX_SOLUTIONS:
            raise Refusal(
                Code.FAILURE,
                f"{len(found)} solutions pass the limit of {MAX_SOLUTIONS} for one response; "
                "lock a joint, or leave all_turns off",
            )
        response.joint_names = problem.solver.joint_names
        solutions = _solution_messages(problem.solver, found)
        if problem.distant_lock:
            problem.remarks.append(f"In the seed {problem.distant_lock}.")
        if request.avoid_collisions:
            solutions = [
                solution
                for q, solution in zip(found.q, solutions)
                if (await self._validity.check(request.group_name, problem.posture(q))).valid
            ]
            colliding = len(found) - len(solutions)
            problem.remarks.insert(0, f"{colliding} of {len(found)} solutions are in collision.")
            if not solutions:
                raise Refusal(Code.NO_IK_SOLUTION, problem.message("in-collision:"))
        response.solutions = solutions
        return problem.message(f"{found.status}: {found.reason}")


def _solution_messages(robot: Robot, found: Solutions) -> list[IKSolution]:
    columns = (found.q, found.singular, found.position_error, found.orientation_error)
    return [
        IKSolution(
            positions=q,
            singular=singular,
            position_error=metres,
            orientation_error=radians,
            configuration=str(robot.configuration(q)),
        )
        for q, singular, metres, radians in zip(*(column.tolist() for column in columns))
    ]
