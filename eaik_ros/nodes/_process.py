"""A node's process, from start to a clean exit."""

from __future__ import annotations

import math
import signal
import sys
import time
import warnings
from collections.abc import Callable
from functools import cache
from typing import TypeVar

import rclpy
import rclpy.logging
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

_SECONDS_BETWEEN_CHECKS = 0.1
_signals_received: list[int] = []

NodeType = TypeVar("NodeType", bound=Node)


def check_interrupt() -> None:
    """Long work calls this now and then, so that Ctrl-C can stop it."""
    if _signals_received:
        raise KeyboardInterrupt


@cache
def _executor() -> SingleThreadedExecutor:
    """Not the global one: shutting that down, Humble waits for ever for a request that waits."""
    return SingleThreadedExecutor()


def spin_until(
    node: Node, done: Callable[[], bool] = lambda: False, timeout: float = math.inf
) -> bool:
    """Runs the node's callbacks. Returns whether `done` came true in time."""
    executor = _executor()
    executor.add_node(node)
    deadline = time.monotonic() + timeout
    while not done():
        check_interrupt()
        if time.monotonic() > deadline:
            return False
        executor.spin_once(_SECONDS_BETWEEN_CHECKS)
    return True


def run(create: Callable[[], NodeType], work: Callable[[NodeType], object] = spin_until) -> int:
    """Creates a node and runs it. Returns the exit status; a `ValueError` is printed, and is 1."""
    # rclpy's own handlers shut the context down under a running callback, which then fails.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: _signals_received.append(received))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    log = rclpy.logging.get_logger("eaik_ros")
    warnings.showwarning = lambda message, *_, **__: log.warning(str(message))
    try:
        node = create()
        try:
            work(node)
        finally:
            node.destroy_node()
    except KeyboardInterrupt:
        pass
    except ValueError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    finally:
        rclpy.shutdown()
        _executor.cache_clear()
        # Launch passes on a Ctrl-C that the terminal has already delivered.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    return 0
