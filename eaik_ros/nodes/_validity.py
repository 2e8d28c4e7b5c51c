"""Asks move_group whether postures are free of collisions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from rclpy.node import Node

from ._conversions import joint_state
from ._errors import Code, Refusal
from ._waiting import Waiter

try:
    from moveit_msgs.srv import GetStateValidity
except ImportError:
    GetStateValidity = None


class Validity:
    def __init__(self, node: Node, waiter: Waiter) -> None:
        self._waiter = waiter
        self._client = None
        if GetStateValidity:
            self._client = node.create_client(GetStateValidity, "check_state_validity")

    async def check(
        self,
        group: str,
        posture: dict[str, float],
        constraints: Any = None,
        attached_objects: Sequence[Any] = (),
    ) -> GetStateValidity.Response:
        """Joints left out stay as in move_group's scene."""
        if not self._client:
            raise _unavailable("moveit_msgs is not installed")
        client = self._client
        if not await self._waiter.until(client.service_is_ready):
            raise _unavailable("nothing serves check_state_validity")
        request = GetStateValidity.Request(group_name=group)
        request.robot_state.is_diff = True
        request.robot_state.joint_state = joint_state(posture)
        request.robot_state.attached_collision_objects = list(attached_objects)
        if constraints:
            request.constraints = constraints
        future = client.call_async(request)
        future.add_done_callback(lambda _: self._waiter.wake())
        if not await self._waiter.until(future.done):
            client.remove_pending_request(future)
            raise _unavailable("check_state_validity did not answer within the timeout")
        return future.result()


def _unavailable(cause: str) -> Refusal:
    return Refusal(
        Code.COLLISION_CHECKING_UNAVAILABLE,
        f"checking collisions needs a running move_group, but {cause}",
    )
