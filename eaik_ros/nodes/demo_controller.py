"""The demo's simulated arm: it publishes joint states and plays the trajectories it is sent."""

from __future__ import annotations

import sys
import time
from typing import Any, NamedTuple

import numpy as np
from control_msgs.action import FollowJointTrajectory
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.task import Future
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory

from .._model.chain import Array
from ._conversions import joint_state
from ._parameters import Parameters, declare
from ._process import run

_PARAMETERS: Parameters = {
    "joint_names": ([""], "The joints of the arm."),
    "start_positions": ([0.0], "Where each joint starts."),
}
_SECONDS_BETWEEN_STATES = 0.04


class _Motion(NamedTuple):
    goal: Any
    times: list[float]  # on the monotonic clock
    positions: dict[str, Array]
    ended: Future


class _DemoController(Node):
    def __init__(self) -> None:
        super().__init__("demo_controller")
        values = declare(self, _PARAMETERS)
        if len(values["joint_names"]) != len(values["start_positions"]):
            raise ValueError("start_positions needs one value for each of joint_names")
        self._positions = dict(zip(values["joint_names"], values["start_positions"]))
        self._motion: _Motion | None = None
        self._states = self.create_publisher(JointState, "joint_states", 10)
        self.create_timer(_SECONDS_BETWEEN_STATES, self._step)
        self._server = ActionServer(
            self,
            FollowJointTrajectory,
            "~/follow_joint_trajectory",
            self._execute,
            goal_callback=self._judge,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )

    def _judge(self, goal: FollowJointTrajectory.Goal) -> GoalResponse:
        if fault := self._fault(goal.trajectory):
            self.get_logger().error(f"The trajectory is refused: {fault}.")
            return GoalResponse.REJECT
        return GoalResponse.ACCEPT

    def _fault(self, trajectory: JointTrajectory) -> str:
        names, points = trajectory.joint_names, trajectory.points
        if unknown := set(names) - set(self._positions):
            return f"the arm has no joint {unknown.pop()!r}"
        if not points or any(len(point.positions) != len(names) for point in points):
            return "it needs points, each with one position for each joint"
        if not np.isfinite([point.positions for point in points]).all():
            return "a position is not finite"
        return ""

    async def _execute(self, goal: Any) -> FollowJointTrajectory.Result:
        if self._motion:
            self._motion.goal.abort()
            self._motion.ended.set_result(None)
        trajectory, start = goal.request.trajectory, time.monotonic()
        delays = [Duration.from_msg(point.time_from_start) for point in trajectory.points]
        columns = np.transpose([point.positions for point in trajectory.points])
        self._motion = motion = _Motion(
            goal,
            [start + delay.nanoseconds / 1e9 for delay in delays],
            dict(zip(trajectory.joint_names, columns)),
            Future(executor=self.executor),
        )
        await motion.ended
        return FollowJointTrajectory.Result()

    def _step(self) -> None:
        now, motion = time.monotonic(), self._motion
        if motion:
            for name, positions in motion.positions.items():
                self._positions[name] = float(np.interp(now, motion.times, positions))
        state = joint_state(self._positions)
        state.header.stamp = self.get_clock().now().to_msg()
        self._states.publish(state)
        if motion and (motion.goal.is_cancel_requested or now >= motion.times[-1]):
            (motion.goal.canceled if motion.goal.is_cancel_requested else motion.goal.succeed)()
            motion.ended.set_result(None)
            self._motion = None


def main() -> int:
    return run(_DemoController)


if __name__ == "__main__":
    sys.exit(main())
