"""Asks TF, where tf2_ros is installed."""

from __future__ import annotations

from rclpy.node import Node
from rclpy.time import Time

from .._io.text import shorten
from .._model.chain import Array
from ._conversions import pose_matrix
from ._waiting import Waiter

try:
    import tf2_ros
except ImportError:
    tf2_ros = None


class Tf:
    def __init__(self, node: Node, waiter: Waiter) -> None:
        self._waiter = waiter
        self._awaited: set[str] = set()
        if tf2_ros:
            self._buffer = tf2_ros.Buffer()
            self._listener = tf2_ros.TransformListener(self._buffer, node)

    async def knows(self, frame: str) -> bool:
        """Its publisher may be yet to be discovered, so the first asking waits for it."""
        if not tf2_ros:
            return False
        if frame not in self._awaited:
            await self._waiter.until(lambda: self._buffer._frameExists(frame))
            self._awaited.add(frame)
        return self._buffer._frameExists(frame)

    def latest(self, parent: str, child: str) -> Array | None:
        """The child in the parent, if TF has it now."""
        if tf2_ros and self._buffer.can_transform(parent, child, Time()):
            return self._look_up(parent, child, Time())
        return None

    async def find(self, frame: str, anchors: list[str], stamp: Time) -> tuple[str, Array]:
        """The first anchor that TF joins to the frame, and the frame in it; or a `ValueError`."""
        if not tf2_ros:
            raise ValueError("TF is not to be had, since tf2_ros is not installed")

        def anchor(time: Time) -> str | None:
            return next((a for a in anchors if self._buffer.can_transform(a, frame, time)), None)

        await self._waiter.until(lambda: anchor(stamp))
        # Failing that, TF's complaint says most about a link that it joins to the frame at all.
        link = anchor(stamp) or anchor(Time()) or anchors[0]
        return link, self._look_up(link, frame, stamp)

    def _look_up(self, parent: str, child: str, stamp: Time) -> Array:
        try:
            found = self._buffer.lookup_transform(parent, child, stamp).transform
        except tf2_ros.TransformException as error:
            raise ValueError(f"TF says: {shorten(str(error), 400).rstrip('. ')}") from None
        return pose_matrix(found.translation, found.rotation)
