"""An interactive marker that is dragged and turned in all six directions."""

from __future__ import annotations

import math

from geometry_msgs.msg import Pose, Quaternion, Vector3
from std_msgs.msg import ColorRGBA
from tf_transformations import quaternion_from_euler
from visualization_msgs.msg import InteractiveMarker, InteractiveMarkerControl, Marker

_SIZE = 0.2  # metres, at a scale of one
# In units of that size. The rings begin at a diameter of 1.
_BALL_DIAMETER = 0.5
_GRIP_LENGTH = 2.5
# A control acts along its own x axis.
_TURNS_OF_X = {"x": (0, 0, 0), "y": (0, 0, math.pi / 2), "z": (0, -math.pi / 2, 0)}
_MODES = {"move": InteractiveMarkerControl.MOVE_AXIS, "turn": InteractiveMarkerControl.ROTATE_AXIS}


def handle(name: str, frame: str, pose: Pose, scale: float) -> InteractiveMarker:
    marker = InteractiveMarker(name=name, pose=pose, scale=scale * _SIZE)
    marker.header.frame_id = frame
    marker.controls.append(_ball(marker.scale))
    for axis, angles in _TURNS_OF_X.items():
        x, y, z, w = map(float, quaternion_from_euler(*angles))
        marker.controls.extend(
            InteractiveMarkerControl(
                name=f"{verb}_{axis}",
                interaction_mode=mode,
                orientation=Quaternion(x=x, y=y, z=z, w=w),
            )
            for verb, mode in _MODES.items()
        )
    return marker


def _ball(size: float) -> InteractiveMarkerControl:
    width = _BALL_DIAMETER * size
    ball = Marker(
        type=Marker.SPHERE,
        scale=Vector3(x=width, y=width, z=width),
        color=ColorRGBA(r=1.0, g=0.85, b=0.2, a=0.9),
    )
    # A click goes to the nearest surface, however clear it is, and the ghosts all end in the ball.
    # So an invisible grip reaches from the ball towards the camera, and out of them.
    grip = Marker(type=Marker.SPHERE, scale=Vector3(x=_GRIP_LENGTH * size, y=width, z=width))
    return InteractiveMarkerControl(
        name="drag",
        interaction_mode=InteractiveMarkerControl.MOVE_3D,
        orientation_mode=InteractiveMarkerControl.VIEW_FACING,
        markers=[ball, grip],
        always_visible=True,
    )
