"""Brings a pose from its own frame into a chain's base."""

from __future__ import annotations

from typing import NamedTuple

from rclpy.time import Time
from std_msgs.msg import Header

from .._io.text import shorten, unknown_name
from .._model.chain import Array
from ._robot_model import RobotModel, State
from ._tf import Tf


class Frame(NamedTuple):
    pose: Array
    assumption: str = ""  # a sentence for the response


async def locate(header: Header, model: RobotModel, base: str, seed: State, tf: Tf) -> Frame:
    """The header's frame in the base, at the header's time. Every refusal is a `ValueError`."""
    frame = header.frame_id.removeprefix("/") or base
    anchors: dict[str, Array] = {}
    # On a torso or a rail, the base is where the seed puts it. As in MoveIt, a goal from TF stays
    # put when the seed moves the base, so the frames nearest the root are tried first.
    for carrier, pose in model.carriers(base, seed):
        body = model.fixed_to(carrier)
        if frame in body:
            return Frame(pose @ body[frame])
        anchors = {link: pose @ offset for link, offset in body.items()} | anchors
    for joint in model.srdf.virtual_joints:
        mounts = joint.parent_frame == frame and joint.child_link in anchors
        if mounts and not await tf.knows(frame):
            return Frame(
                anchors[joint.child_link],
                f"TF does not know {frame!r}, so the virtual joint {joint.name!r} is taken as "
                "the identity.",
            )
    try:
        link, pose = await tf.find(frame, list(anchors), Time.from_msg(header.stamp))
    except ValueError as error:
        links, hint = model.description.links, ""
        if frame not in links:
            hint = f" In the URDF {unknown_name('link', frame, links)}"
        raise ValueError(
            f"{shorten(frame)!r} is not fixed to {base!r}, and {error}.{hint}"
        ) from None
    return Frame(anchors[link] @ pose)
