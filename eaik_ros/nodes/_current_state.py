"""Where the robot is, learnt as move_group learns it."""

from __future__ import annotations

import math

from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import JointState

from .._model.chain import Array
from .._model.transforms import inverse
from ._robot_model import RobotModel, State
from ._tf import Tf


class CurrentState:
    def __init__(self, node: Node, tf: Tf) -> None:
        self._tf = tf
        self._seen: State = {}
        node.create_subscription(JointState, "joint_states", self._track, qos_profile_sensor_data)

    def _track(self, state: JointState) -> None:
        positions = zip(state.name, state.position)
        self._seen.update((name, q) for name, q in positions if math.isfinite(q))

    async def beneath(self, given: State, model: RobotModel) -> State:
        """What `given` leaves out comes from joint_states, and a mobile base from TF."""
        state = {name: q for name, q in self._seen.items() if name in model.variables}
        for joint in model.mobile_joints:
            if given.keys() >= set(joint.variables) or not await self._tf.knows(joint.parent):
                continue
            if (pose := self._tf.latest(joint.parent, joint.child)) is not None:
                state.update(joint.positions(inverse(joint.origin) @ pose))
        return {**state, **given}

    def frame(self, name: str, model_frame: str) -> Array | None:
        """Where TF has a frame now, whatever a request says of the robot."""
        return self._tf.latest(model_frame, name.removeprefix("/"))
