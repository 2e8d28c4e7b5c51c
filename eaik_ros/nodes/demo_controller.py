"""The demo's simulated arm: it publishes joint states and plays the trajectories it is sent."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from control_msgs.action import FollowJointTrajectory
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.task import Future
from rclpy.time import Time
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
    times: list[float]  # on the monotonic clock
    positions: dict[str, Array]


class _Action(NamedTuple):
    goal: Any
    ended: Future


class _DemoController(Node):
    def __init__(self) -> None:
        super().__init__("demo_controller")
        values = declare(self, _PARAMETERS)
        if len(values["joint_names"]) != len(values["start_positions"]):
            raise ValueError("start_positions needs one value for each of joint_names")
        self._positions = dict(zip(values["joint_names"], values["start_positions"]))
        self._motion: _Motion | None = None
        self._action: _Action | None = None  # that waits for the motion's end
        self.create_subscription(JointTrajectory, "~/joint_trajectory", self._stream, 1)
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
        return GoalResponse.ACCEPT if self._is_sound(goal.trajectory) else GoalResponse.REJECT

    def _is_sound(self, trajectory: JointTrajectory) -> bool:
        if fault := self._fault(trajectory):
            self.get_logger().error(f"The trajectory is refused: {fault}.")
        return not fault

    def _fault(self, trajectory: JointTrajectory) -> str:
        names, points = trajectory.joint_names, trajectory.points
        if unknown := set(names) - set(self._positions):
            return f"the arm has no joint {unknown.pop()!r}"
        if not points or any(len(point.positions) != len(names) for point in points):
            return "it needs points, each with one position for each joint"
        if not np.isfinite([point.positions for point in points]).all():
            return "a position is not finite"
        return ""

    def _stream(self, trajectory: JointTrajectory) -> None:
        """Servo's trajectories, each of which replaces the last."""
        if self._is_sound(trajectory):
            self._play(trajectory)

    async def _execute(self, goal: Any) -> FollowJointTrajectory.Result:
        self._play(goal.request.trajectory)
        self._action = action = _Action(goal, Future(executor=self.executor))
        await action.ended
        return FollowJointTrajectory.Result()

    def _play(self, trajectory: JointTrajectory) -> None:
        if self._action:
            self._end_action(self._action, self._action.goal.abort)
        start = time.monotonic()
        if stamp := Time.from_msg(trajectory.header.stamp).nanoseconds:  # zero means now
            start += (stamp - self.get_clock().now().nanoseconds) / 1e9
        delays = [Duration.from_msg(point.time_from_start) for point in trajectory.points]
        columns = np.transpose([point.positions for point in trajectory.points])
        self._motion = _Motion(
            [start + delay.nanoseconds / 1e9 for delay in delays],
            dict(zip(trajectory.joint_names, columns)),
        )

    def _end_action(self, action: _Action, verdict: Callable[[], None]) -> None:
        verdict()
        action.ended.set_result(None)
        self._motion = self._action = None

    def _step(self) -> None:
        now, motion = time.monotonic(), self._motion
        if motion:
            for name, positions in motion.positions.items():
                self._positions[name] = float(np.interp(now, motion.times, positions))
        state = joint_state(self._positions)
        state.header.stamp = self.get_clock().now().to_msg()
        self._states.publish(state)
        if motion and (action := self._action):
            if action.goal.is_cancel_requested:
                self._end_action(action, action.goal.canceled)
            elif now >= motion.times[-1]:
                self._end_action(action, action.goal.succeed)


def main() -> int:
    return run(_DemoController)


if __name__ == "__main__":
    sys.exit(main())
