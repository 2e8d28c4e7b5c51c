"""Goals that are not one exact pose."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from eaik_ros import Robot
from eaik_ros._model.chain import Array
from eaik_ros._model.postures import random_postures

from .. import goal_peers, goal_picture, ours
from ..arms import Arm, configured
from ..manual import microseconds, number, share, table
from ..race import Entrant, Score, best_times, judge, race_on
from ..run import Blocks, Run

Z = np.array([0.0, 0.0, 1.0])
BENT = np.array([np.sin(np.pi / 4), 0.0, np.cos(np.pi / 4)])  # a welding torch's
TORCH = (0.05, 0.0, 0.3)  # metres, from the flange
CLOSE = 0.02  # radians, by which a near seed is off in each joint


def _with_torch(robot: Robot) -> Robot:
    tool = np.eye(4)
    tool[:3, 3] = TORCH
    return robot.with_tool(tool)


def _yardstick(count: int) -> Entrant:
    """One plain call on the UR5."""
    arm = configured("UR5")
    return ours.nearest(arm.robot, arm.sample(count)[1], random_postures(arm.robot, count, seed=1))


def _score(
    arm: Arm, axis: Array, postures: Array, answers: Sequence[ArrayLike], tolerance: float
) -> Score:
    def point_and_axis(q: Array, _: object) -> Array:
        reached = arm.fk(q)
        reached[:, :3, :3] = (reached[:, :3, :3] @ axis)[..., None]
        return reached

    return judge(point_and_axis, postures, answers, tolerance)


def _spun(poses: Array, axis: Array) -> Array:
    angles = np.random.default_rng(0).uniform(-np.pi, np.pi, (len(poses), 1, 1))
    along, across = np.outer(axis, axis), np.cross(np.eye(3), axis)
    spun = poses.copy()
    spun[:, :3, :3] @= along + np.cos(angles) * (np.eye(3) - along) + np.sin(angles) * across
    return spun


def point_and_axis(run: Run) -> Blocks:
    robots = dict(run.chains("so_arm101", "xarm5", "ur5", "abb_irb2400"))
    rows = []
    for name, robot, axis in (
        ("SO-101", robots["so_arm101"], Z),
        ("xArm5", robots["xarm5"], Z),
        ("UR5, about its last axis", robots["ur5"], Z),
        ("IRB 2400, bent tool", _with_torch(robots["abb_irb2400"]), BENT),
    ):
        arm = Arm(name, robot)
        postures, poses = arm.sample(run.samples(1000))
        poses, seeds = _spun(poses, axis), random_postures(robot, len(poses), seed=1)
        entrants = [
            ours.nearest(robot.relax(spin=axis), poses, seeds),
            goal_peers.placo(arm, axis, poses, seeds),
            goal_peers.drake(arm, axis, poses, seeds),
        ]
        results = race_on(name, partial(_score, arm, axis, postures), entrants, run.repeats(3))
        jobs = [_yardstick(len(poses)).call_all, entrants[0].call_all]
        plain, relaxed = best_times(jobs, run.repeats(7))
        for result in results:
            cells = [microseconds(result.seconds), number(result.ratio * relaxed / plain)]
            rows.append([name, result.label, *cells, share(result.score.solved)])
    yield "point-and-axis", table(["Arm", "Solver", "µs", "UR5 calls", "Solved"], rows, words=2)


def other_goals(run: Run) -> Blocks:
    count, rows = run.samples(1000), []
    ur5, panda = configured("UR5").robot, configured("Panda").robot
    leg = ur5.lock(dict.fromkeys(ur5.joint_names[3:], 0.5))
    five = ur5.lock({ur5.joint_names[5]: 0.5})
    for name, robot, decimals in (
        ("UR5, an exact pose", ur5, 16),
        ("UR5, an exact pose, with a tolerance set", ur5.with_tolerance(1e-4, 1e-3), 16),
        ("UR5 with five joints, a pose to five decimals", five.with_tolerance(1e-4, 1e-3), 5),
        ("UR5 with three joints, a point", leg.relax("z", np.pi), 16),
        ("UR5, a point", ur5.relax("z", np.pi), 16),
        ("UR5, a cone of 0.3 rad and a box of 1 cm", ur5.relax("z", 0.3, 0.01), 16),
        ("Panda, the same", panda.relax("z", 0.3, 0.01), 16),
    ):
        postures, poses = Arm(name, robot).sample(count)
        noise = np.random.default_rng(0).normal(0, CLOSE, postures.shape)
        entrants = [
            ours.nearest(robot, poses.round(decimals), seeds)
            for seeds in (postures + noise, random_postures(robot, count, seed=1))
        ]
        solved = np.mean([len(np.asarray(q)) > 0 for each in entrants for q in each.answers()])
        times = best_times([entrant.call_all for entrant in entrants], run.repeats(5))
        rows.append([name, *(microseconds(time / count) for time in times), share(float(solved))])
    yield "other-goals", table(["Goal", "Near seed (µs)", "Random seed (µs)", "Solved"], rows)
    if run.write:
        goal_picture.draw()
