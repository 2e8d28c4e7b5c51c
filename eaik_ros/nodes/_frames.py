"""Brings a pose from its own frame into a chain's base."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

import numpy as np
from rclpy.node import Node
from rclpy.time import Time
from std_msgs.msg import Header

from .._io.text import shorten, unknown_name
from .._model.chain import Array
from ._arms import Arms
from ._conversions import pose_matrix
from ._waiting import Waiter

try:
    import tf2_ros
except ImportError:
    tf2_ros = None


class Frames:
    """Rigid frames come from the URDF, the rest from TF. Every refusal is a `ValueError`."""

    def __init__(self, node: Node, waiter: Waiter) -> None:
        self._waiter = waiter
        if tf2_ros:
            self._buffer = tf2_ros.Buffer()
            self._listener = tf2_ros.TransformListener(self._buffer, node)

    async def locate(self, header: Header, arms: Arms, base: str, seed: dict[str, float]) -> Array:
        """The pose of the header's frame in the base, at the header's time."""
        frame = header.frame_id.removeprefix("/") or base
        fixed_to_base = _fixed_to(arms, base)
        if frame in fixed_to_base:
            return fixed_to_base[frame]
        # On a torso or a rail, the base is where the seed puts it, as in MoveIt.
        root = arms.root(base)
        if frame in (fixed_to_root := _fixed_to(arms, root)):
            with suppress(KeyError, ValueError):  # the seed lacks a joint, or the base floats
                carrier = arms.between(base, root)
                q = [seed[name] for name in carrier.joint_names]
                return carrier.fk(q) @ fixed_to_root[frame]
        try:
            return await self._from_tf(frame, header, fixed_to_base)
        except ValueError as error:
            hint = ""
            if frame not in arms.description.links:
                hint = f" In the URDF {unknown_name('link', frame, arms.description.links)}"
            raise ValueError(
                f"{shorten(frame)!r} is not fixed to {base!r}, and {error}.{hint}"
            ) from None

    async def _from_tf(self, frame: str, header: Header, anchors: dict[str, Array]) -> Array:
        """Any link fixed to the base will do, so TF need not know the robot's own joints."""
        if not tf2_ros:
            raise ValueError("TF is not to be had, since tf2_ros is not installed")
        stamp = Time.from_msg(header.stamp)

        def anchor(time: Time) -> str | None:
            return next((a for a in anchors if self._buffer.can_transform(a, frame, time)), None)

        await self._waiter.until(lambda: anchor(stamp))
        # Failing that, TF's complaint says most about a link that it joins to the frame at all.
        link = anchor(stamp) or anchor(Time()) or next(iter(anchors))
        try:
            found = self._buffer.lookup_transform(link, frame, stamp).transform
        except tf2_ros.TransformException as error:
            raise ValueError(f"TF says: {shorten(str(error), 400).rstrip('. ')}") from None
        return anchors[link] @ pose_matrix(found.translation, found.rotation)


@lru_cache(maxsize=16)
def _fixed_to(arms: Arms, base: str) -> dict[str, Array]:
    """The pose of each frame that is fixed to a link, beginning with that link itself."""
    poses = {base: np.eye(4)}
    for link in arms.description.links:
        with suppress(ValueError):
            poses[link] = arms.description.transform(base, link)
    for frame, link in arms.srdf.fixed_frames.items():
        if link in poses:
            poses.setdefault(frame, poses[link])
    return poses
