"""The node that shows, in RViz, every solution for a target that the user drags."""

from __future__ import annotations

import math
import sys
import textwrap

import numpy as np
from interactive_markers import InteractiveMarkerServer
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import JointState
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import InteractiveMarkerFeedback, Marker, MarkerArray

from ..results import Solutions
from ..robot import Robot
from . import _parameters
from ._conversions import pose_matrix
from ._ghosts import Ghosts, pose_message
from ._handle import handle
from ._process import run, spin_until
from ._topics import LATCHED, subscribe_latched

_PARAMETERS: _parameters.Parameters = {
    **{key: _parameters.IK_SERVICE[key] for key in ("robot_description", "base_link", "tip_link")},
    "start_positions": ([0.0], "A posture at whose tip the target starts. Empty: a bent one."),
    "resolution": (0.5, "The step between the postures drawn of a redundant arm."),
    "spin_axis": ("", "x, y or z: the tip's axis about which any turn will do. Empty: none."),
    "scale": (1.0, "The size of the target and the caption; 1 suits a reach of a metre."),
}
_SECONDS_BETWEEN_DRAWINGS = 0.05
_SEED_NOISE = 1e-3  # an encoder's jitter is not worth a new drawing
# Colour and girth. Surfaces that coincide flicker, so each is slimmer than the real arm.
_NEAREST = ColorRGBA(r=0.2, g=0.9, b=0.45, a=0.9), 0.75
_OTHER = ColorRGBA(r=0.45, g=0.7, b=1.0, a=0.35), 0.5
_TEXT = ColorRGBA(r=1.0, g=1.0, b=1.0, a=1.0)
_WARNING = ColorRGBA(r=1.0, g=0.45, b=0.35, a=1.0)


class _SolutionMarkers(Node):
    def __init__(self) -> None:
        super().__init__("solution_markers")
        values = _parameters.declare(self, _PARAMETERS)
        self._resolution = values["resolution"]
        if not 0 <= self._resolution < math.inf:
            raise ValueError(f"resolution must be zero or more, not {self._resolution}")
        self._scale = values["scale"]
        if not 0 < self._scale < math.inf:
            raise ValueError(f"scale must be more than zero, not {self._scale}")
        text = values["robot_description"] or self._wait_for_description()
        description = _parameters.read_description(text)
        chain = description.chain(values["base_link"] or None, values["tip_link"] or None)
        self._robot = robot = Robot._from_chain(chain).relax(spin=values["spin_axis"] or None)
        self._ghosts = Ghosts(robot, description, text)

        lower, upper = np.clip(robot.limits, -math.pi, math.pi).T
        self._seed = np.array(values["start_positions"] or 0.4 * lower + 0.6 * upper)
        if len(self._seed) != robot.dof:
            raise ValueError(f"start_positions needs {robot.dof} values, not {len(self._seed)}")
        self._target = robot.fk(self._seed)
        self._stale = True
        self._drawn: set[tuple[str, int]] = set()

        self._arms = self.create_publisher(MarkerArray, "~/arms", LATCHED)
        self._server = InteractiveMarkerServer(self, self.get_fully_qualified_name())
        target = handle("target", robot.base, pose_message(self._target), self._scale)
        self._server.insert(target, feedback_callback=self._move_target)
        self._server.applyChanges()
        self.create_subscription(
            JointState, "joint_states", self._move_seed, qos_profile_sensor_data
        )
        self.create_timer(_SECONDS_BETWEEN_DRAWINGS, self._draw)

    def _wait_for_description(self) -> str:
        self.get_logger().info("Waiting for the topic robot_description.")
        received: list[str] = []
        subscribe_latched(self, "robot_description", received.append)
        spin_until(self, lambda: bool(received))
        return received[0]

    def _move_target(self, feedback: InteractiveMarkerFeedback) -> None:
        if feedback.event_type != InteractiveMarkerFeedback.POSE_UPDATE:
            return
        try:
            self._target = pose_matrix(feedback.pose.position, feedback.pose.orientation)
        except ValueError as error:
            self.get_logger().warning(f"The target stays where it was: {error}")
        else:
            self._stale = True

    def _move_seed(self, state: JointState) -> None:
        given = dict(zip(state.name, state.position))
        seed = np.array([given.get(*joint) for joint in zip(self._robot.joint_names, self._seed)])
        if _SEED_NOISE < np.abs(seed - self._seed).max() < math.inf:
            self._seed, self._stale = seed, True

    def _draw(self) -> None:
        if not self._stale:
            return
        self._stale = False
        found = self._robot.ik(self._target, self._seed, resolution=self._resolution)
        groups = {
            "nearest": [marker for q in found.q[:1] for marker in self._ghosts.draw(q, *_NEAREST)],
            "others": [marker for q in found.q[1:] for marker in self._ghosts.draw(q, *_OTHER)],
            "status": [self._caption(found)],
        }
        markers = []
        for namespace, members in groups.items():
            for index, marker in enumerate(members):
                marker.header.frame_id, marker.ns, marker.id = self._robot.base, namespace, index
            markers += members
        # RViz moves the markers that it keeps, which is faster than making them all anew. Every
        # id ever used is listed, since it may have missed the drawing that dropped one.
        shown = {(marker.ns, marker.id) for marker in markers}
        markers += [Marker(ns=ns, id=i, action=Marker.DELETE) for ns, i in self._drawn - shown]
        self._drawn |= shown
        self._arms.publish(MarkerArray(markers=markers))

    def _caption(self, found: Solutions) -> Marker:
        caption = Marker(type=Marker.TEXT_VIEW_FACING)
        if len(found):
            caption.text, caption.color = f"{len(found)} solution{'s' * (len(found) > 1)}", _TEXT
            caption.pose = pose_message(self._target)
            caption.pose.position.z += 0.25 * self._scale
        else:
            caption.text, caption.color = textwrap.fill(found.reason, 40), _WARNING
            caption.pose.position.z = -0.2 * self._scale  # a far target may be out of sight
        caption.scale.x = 0.015 * self._scale  # the width of a space
        caption.scale.z = 0.045 * self._scale  # a line's height
        return caption


def main() -> int:
    return run(_SolutionMarkers)


if __name__ == "__main__":
    sys.exit(main())
