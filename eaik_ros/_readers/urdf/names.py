"""What the names of links and joints customarily mean."""

from __future__ import annotations

import re


def _words(*words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({'|'.join(words)})(?![a-z])", re.IGNORECASE)


FINGER = re.compile("finger(?!s)|fngr|thumb|knuckle|jaw|claw", re.I)  # "fingers" holds them
GRIPPER = re.compile("gripper", re.IGNORECASE)
NOT_AN_ARM = _words("head", "neck", "wheel", "caster", "[lu]?leg", "calf", "shank", "ankle", "foot")
SENSOR_OR_SHAPE = _words(
    *("camera", "optical", "sensor", "ft", "imu", "range", "accelerometer", "laser"),
    *("visual", "collision", "sc", "inertia"),
)
END_OF_ARM = _words("tool0", "tcp", "flange")
TOOL_SITE = _words("attachment", "pinch", "grip", "gripper(frame)?", "hand", "palm")  # of MJCF
TOOL_FRAMES = (  # best first
    _words("tool0"),
    _words("tcp", "ee_gripper", "gripper_frame"),
    _words("tool", "ee", "eef", "end_?effector", "end_link"),
    _words("flange"),
    _words("grasp", "tip"),
)
