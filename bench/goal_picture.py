"""The picture of docs/goals.md: where the solver puts a gripper, for each kind of goal."""

from __future__ import annotations

from typing import Any

import numpy as np

from eaik_ros import Robot, pose
from eaik_ros._model.chain import Array
from eaik_ros._show.figures import BLUE, GREY, ORANGE, figure

from .arms import configured
from .manual import DOCS

FINGERS = 0.12  # metres from the flange to the tip
# A gripper as one line, in the tip's frame.
GRIPPER = np.array(
    [[-4, 0, 0], [-4, 0, -6], [0, 0, -6], [0, 0, -12], [0, 0, -6], [4, 0, -6], [4, 0, 0]]
)
GOALS: dict[str, tuple[str, dict[str, Any]]] = {
    "An exact pose": ("", {}),
    "Any roll": ('spin="z"', {"spin": "z"}),
    "Roughly down": ('spin="z", tilt=0.5', {"spin": "z", "tilt": 0.5}),
    "Anywhere on a patch": ("box=[0.08, 0.08, 0]", {"box": [0.08, 0.08, 0]}),
    "Only the point": ('spin="z", tilt=π', {"spin": "z", "tilt": np.pi}),
}
SEEDS = 7
ELEVATION, AZIMUTH = 0.45, 0.5  # radians, of the view


def _on_paper(points: Array) -> Array:
    right = np.array([np.cos(AZIMUTH), -np.sin(AZIMUTH), 0])
    away = np.array([np.sin(AZIMUTH), np.cos(AZIMUTH), 0])
    up = np.sin(ELEVATION) * away + np.cos(ELEVATION) * np.eye(3)[2]
    return np.array([points @ right, points @ up])


def _gripper(tip: Array) -> Array:
    return _on_paper(0.01 * GRIPPER @ tip[:3, :3].T + tip[:3, 3])


def _tips(robot: Robot, goal: Array) -> Array:
    """Those nearest to seeds around one solution."""
    noise = np.random.default_rng(2).normal(0, [0.2, 0.2, 0.2, 0.9, 0.9, 1.2], (SEEDS, 6))
    seeds = robot.relax().ik(goal).q[0] + noise
    return robot.fk(robot.ik_nearest_batch(np.tile(goal, (SEEDS, 1, 1)), seeds))


def draw() -> None:
    robot = configured("UR5").robot.with_tool(pose([0, 0, FINGERS]))
    goal = pose([0.45, 0.1, 0.1], rpy=[np.pi, 0, 0])
    centre = _on_paper(goal[:3, 3])
    with figure(DOCS / "images/goals.png", 8.5, 2.1) as drawing:
        for axes, (wish, (call, settings)) in zip(drawing.subplots(1, len(GOALS)), GOALS.items()):
            for tip in _tips(robot.relax(**settings), goal):
                axes.plot(*_gripper(tip), color=BLUE, alpha=0.45, linewidth=1.2)
            axes.plot(*_gripper(goal), color=ORANGE, linewidth=2.5)
            axes.plot(*centre, "o", color=ORANGE, markersize=4)
            axes.set_title(wish)
            axes.set_xlabel(f"relax({call})" if call else "", color=GREY, fontsize=8)
            axes.set(xlim=centre[0] + [-0.16, 0.16], ylim=centre[1] + [-0.1, 0.17], aspect="equal")
            axes.set(xticks=[], yticks=[], frame_on=False)
