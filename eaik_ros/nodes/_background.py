"""Runs long work on a second thread, while the node's own serves the other requests."""

from __future__ import annotations

import math
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from rclpy.node import Node

from ._process import check_interrupt
from ._waiting import Waiter

_SECONDS_BETWEEN_CHECKS = 0.1

Result = TypeVar("Result")


class Background:
    def __init__(self, node: Node, waiter: Waiter) -> None:
        self._node = node
        self._waiter = waiter
        self._thread = ThreadPoolExecutor(max_workers=1)

    async def run(self, work: Callable[[], Result]) -> Result:
        """Its exceptions pass through. It must call `check_interrupt` now and then."""
        job = self._thread.submit(work)
        await self._waiter.until(job.done, math.inf)
        return job.result()

    def ask(self, question: Callable[[], Awaitable[Result]]) -> Result:
        """For the work to call: has the node's thread run a coroutine, and waits for its result."""
        answer: Future[Result] = Future()

        async def put() -> None:
            try:
                answer.set_result(await question())
            except Exception as error:
                answer.set_exception(error)

        check_interrupt()
        self._node.executor.create_task(put)
        while not wait([answer], _SECONDS_BETWEEN_CHECKS).done:
            check_interrupt()
        return answer.result()
