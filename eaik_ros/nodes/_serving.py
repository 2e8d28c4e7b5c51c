"""Offers a service that answers every request, whatever goes wrong."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node
from rclpy.qos import QoSProfile

from ._errors import Code, Refusal

# With ROS's default of 10, a burst of requests would lose some without a word.
_QUEUE = QoSProfile(depth=1000)
_SEND_ATTEMPTS = 50  # each waits 0.1 s for the client, and discovery repeats itself after 3 s


def _report(response: Any, code: int, message: str) -> None:
    response.error_code, response.message = code, message


def serve(
    node: Node,
    service_type: type,
    name: str,
    answer: Callable[[Any, Any], Awaitable[str]],
    report: Callable[[Any, int, str], None] = _report,
) -> None:
    """`answer` fills a response and returns its message; `report` stores code and message."""

    async def respond(request: Any, response: Any) -> Any:
        try:
            code, message = Code.SUCCESS, await answer(request, response)
        except Refusal as refusal:
            code, message = refusal.code, str(refusal)
        except Exception as error:  # a fault of ours must not take the other clients down
            node.get_logger().error(traceback.format_exc())
            code, message = Code.FAILURE, f"internal error: {error!r}"
        report(response, int(code), message)
        return response

    node.create_service(
        service_type, name, respond, qos_profile=_QUEUE, callback_group=ReentrantCallbackGroup()
    )


def resend_dropped_responses(node: Node) -> None:
    """Guards the services that the node has by now, those for its parameters included.

    A new client's request can arrive before Fast DDS has discovered where its response goes.
    rclpy then drops the response with a warning, and the client would wait for ever.
    """

    def send(send_once: Callable[..., None], attempts: int, *response: Any) -> None:
        with warnings.catch_warnings(record=True) as failures:
            warnings.simplefilter("always", RuntimeWarning)
            send_once(*response)
        if failures and attempts > 1:  # as a task, so that other clients have their turn
            node.executor.create_task(send, send_once, attempts - 1, *response)
        elif failures:
            node.get_logger().warning(f"Giving up on a client: {failures[0].message}")

    for service in node.services:
        service.send_response = partial(send, service.send_response, _SEND_ATTEMPTS)
