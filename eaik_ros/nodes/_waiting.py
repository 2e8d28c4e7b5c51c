"""Lets a request wait for something while the node's one thread serves the others."""

from __future__ import annotations

import time
from collections.abc import Callable

from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.task import Future

_POLL_SECONDS = 0.01


class Waiter:
    def __init__(self, node: Node, timeout: Callable[[], float]) -> None:
        self._timeout = timeout
        self._sleepers: list[Future] = []
        # A simulation's clock may stand still.
        steady = Clock(clock_type=ClockType.STEADY_TIME)
        self._timer = node.create_timer(_POLL_SECONDS, self.wake, clock=steady)

    async def until(self, ready: Callable[[], object], timeout: float | None = None) -> bool:
        """Returns whether `ready` came true before the timeout; None is the node's."""
        deadline = time.monotonic() + (self._timeout() if timeout is None else timeout)
        while not ready():
            if time.monotonic() > deadline:
                return False
            if not self._sleepers:
                self._timer.reset()
            self._sleepers.append(sleep := Future())
            await sleep
        return True

    def wake(self) -> None:
        """Has every waiting request look again."""
        self._timer.cancel()
        sleepers, self._sleepers = self._sleepers, []
        for sleep in sleepers:
            sleep.set_result(None)
