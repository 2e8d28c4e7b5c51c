"""A client of the running demo's MoveIt Servo."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import moveit_msgs.srv
import numpy as np
import pytest
from ament_index_python import has_resource
from geometry_msgs.msg import TwistStamped, Vector3
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter
from running_demo import Demo
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

# Humble's Servo has another interface, which the demo does not configure.
WITH_SERVO = has_resource("packages", "moveit_servo") and hasattr(
    moveit_msgs.srv, "ServoCommandType"
)
COMMANDS = "demo_controller/joint_trajectory"


class Servo:
    def __init__(self, demo: Demo) -> None:
        if not WITH_SERVO:
            pytest.skip("moveit_servo, of Jazzy or later, is not installed")
        self._demo, self._node = demo, demo.world.node
        switch = moveit_msgs.srv.ServoCommandType
        request = switch.Request(command_type=switch.Request.TWIST)
        assert demo.call(switch, "servo_node/switch_command_type", request).success
        # Servo would stop short of a singularity, and the plugin is to meet it.
        thresholds = {"lower": 1e30, "hard_stop": 2e30}
        request = SetParametersAtomically.Request()
        request.parameters = [
            Parameter(f"moveit_servo.{name}_singularity_threshold", value=value).to_parameter_msg()
            for name, value in thresholds.items()
        ]
        assert demo.call(
            SetParametersAtomically, "servo_node/set_parameters_atomically", request
        ).result.successful
        self._twists = self._node.create_publisher(TwistStamped, "servo_node/delta_twist_cmds", 1)

    def jog(
        self, start: np.ndarray, direction: Sequence[float], until: Callable[[list], bool]
    ) -> np.ndarray:
        """The postures that Servo commands."""
        self.place(start)
        path = [start]

        def is_over(command: JointTrajectory) -> bool:
            if command.points:
                path.append(np.array(command.points[-1].positions))
            return until(path)

        with self.pushing(direction):
            self._demo.receive(JointTrajectory, COMMANDS, is_over)
        return np.array(path)

    @contextmanager
    def pushing(self, direction: Sequence[float]) -> Iterator[None]:
        """Asks for 0.1 m/s along `direction`, for as long as the node is spun."""
        twist = TwistStamped()
        twist.header.frame_id = self._demo.robot.base
        x, y, z = (0.1 * np.divide(direction, np.linalg.norm(direction))).tolist()
        twist.twist.linear = Vector3(x=x, y=y, z=z)

        def push() -> None:
            twist.header.stamp = self._node.get_clock().now().to_msg()
            self._twists.publish(twist)

        timer = self._node.create_timer(0.02, push)
        try:
            yield
        finally:
            self._node.destroy_timer(timer)

    def place(self, q: np.ndarray) -> None:
        """Puts the arm at `q`, and keeps at it until Servo has let go."""
        publisher = self._node.create_publisher(JointTrajectory, COMMANDS, 1)
        point = JointTrajectoryPoint(positions=q.tolist())
        command = JointTrajectory(joint_names=self._demo.robot.joint_names, points=[point])
        timer = self._node.create_timer(0.05, lambda: publisher.publish(command))
        there = []

        def has_rested(state: JointState) -> bool:
            there.append(np.array_equal(self._demo.posture(state), q))
            return there[-15:] == [True] * 15

        try:
            self._demo.receive(JointState, "joint_states", has_rested)
        finally:
            self._node.destroy_timer(timer)
            self._node.destroy_publisher(publisher)
