"""Seven-joint arms: the solution nearest a random seed."""

from __future__ import annotations

import numpy as np

from eaik_ros._model.postures import random_postures

from .. import ours, peers, plots
from ..manual import share, table
from ..race import Result, race, results_table
from ..run import Blocks, Run

SWEEP_STEP = 0.005  # radians of the free joint
NEARER = 1e-3  # radians, by which a sample must win


def nearest(run: Run) -> Blocks:
    results: list[Result] = []
    for name, count in (("Panda", 1000), ("iiwa 14", 1000), ("Gen3", 500), ("Rizon 4", 300)):
        arm = peers.ssik_arm(name)
        postures, poses = arm.sample(run.samples(count))
        seeds = random_postures(arm.robot, len(poses), seed=1)
        entrants = [
            ours.nearest(arm.robot, poses, seeds),
            peers.ssik(arm, poses, seeds),
            peers.optik(arm, poses, seeds),
        ]
        results += race(arm, postures, entrants, run.repeats(3), seeds)
    yield "nearest", results_table(results, seeded=True)
    if run.write:
        plots.times("nearest.png", {"Seven joints, nearest a random seed": results})


def against_sweep(run: Run) -> Blocks:
    rows = []
    for name in ("Panda", "iiwa 14"):
        arm = peers.ssik_arm(name)
        robot, (_, poses) = arm.robot, arm.sample(run.samples(2000))
        excess = np.empty(len(poses))
        for i, (pose, seed) in enumerate(zip(poses, random_postures(robot, len(poses), seed=1))):
            q, swept = robot.ik_nearest(pose, seed), robot.ik(pose, seed, resolution=SWEEP_STEP).q
            least = np.linalg.norm(swept - seed, axis=1).min(initial=np.inf)
            excess[i] = np.inf if q is None else np.linalg.norm(q - seed) - least
        beaten = int(np.sum(excess > NEARER))
        cells = [f"{beaten} ({share(beaten / len(poses))})", f"{max(excess.max(), 0):.2f}"]
        rows.append([name, f"{len(poses):,}", *cells])
    yield "sweep", table(["Arm", "Queries", "Beaten", "By at most (rad)"], rows)
