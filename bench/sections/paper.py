"""The experiments of Ostermeier, Külz and Althoff's paper."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from eaik_ros import Robot
from eaik_ros._model.chain import Array

from .. import ours, peers, plots
from ..arms import DH, PANDA_JOINT_7, Arm
from ..manual import microseconds, table
from ..race import OURS, Result, best_times, judge, race, race_on, results_table
from ..run import Blocks, Run

# Quoted from the paper: µs to derive from URDF and from DH, and IKFast's seconds.
QUOTED = {
    "UR5": ("39", "3.6", "950"),
    "Puma": ("35", "3.8", "37"),
    "IRB 6640": ("36", "3.7", "22"),
    "Spherical": ("36", "3.9", "16"),
    "3-Parallel": ("36", "3.3", "530"),
    "Panda": ("45", "6.3", "93"),
}
QUOTED_ERROR = 1.12e-15

# What each solvable class sets to zero, as (parameter, joint): alpha is 0, a is 1 and d is 2.
WRIST = [(1, 3), (1, 4), (2, 4)]
CLASSES = [
    WRIST,
    [*WRIST, (1, 0)],  # axes 1-2 meet
    [*WRIST, (0, 1)],  # axes 2-3 parallel
    [(0, 1), (0, 2)],  # axes 2-3-4 parallel
    [(0, 1), (0, 2), (1, 4)],  # and 5-6 meet
]


def measure(run: Run) -> Blocks:
    arms = [Arm(name, _derive(Robot.from_dh, *DH[name])) for name in QUOTED]
    yield "paper-derivation", _derivations(run, arms)

    results: list[Result] = []
    for arm in arms:
        postures, poses = arm.sample(run.samples(5000))
        entrants = [ours.one_call(arm.robot, poses), peers.eaik(arm, poses)]
        if not arm.robot.locked:
            entrants.append(peers.ik_geo(arm, poses))
        entrants += peers.ikfast(arm, poses) + peers.toolbox([arm], poses)
        results += race(arm, postures, entrants, run.repeats(5))
    yield "paper-poses", results_table(results)

    medians = {r.arm: np.median(r.score.errors) for r in results if r.label == OURS}
    rows = [[name, f"{m:.2e}", f"{m / QUOTED_ERROR:.2f}×"] for name, m in medians.items()]
    yield "paper-errors", table(["Arm", "Median error (m)", f"Over {QUOTED_ERROR} m"], rows)

    designs = _random_arms(run)
    yield "paper-random-arms", results_table(designs)
    if run.write:
        plots.times("paper.png", {"One pose": results, "A new arm for each pose": designs})


def _derive(constructor: Callable[..., Robot], *description: Any) -> Robot:
    robot = constructor(*description)
    return robot.lock({"joint7": PANDA_JOINT_7}) if robot.dof == 7 else robot


def _derivations(run: Run, arms: list[Arm]) -> str:
    def many(job: Callable[[], object]) -> None:
        for _ in range(count):
            job()

    count, rows = run.samples(20), []
    for arm in arms:
        jobs = [
            partial(_derive, Robot.from_urdf, arm.urdf(), "base", "tip"),
            partial(_derive, Robot.from_dh, *DH[arm.name]),
            partial(
                peers.eaik_class(), *DH[arm.name], np.eye(3), peers.eaik_locks(arm.robot), True
            ),
        ]
        times = best_times([partial(many, job) for job in jobs], run.repeats(9))
        rows.append([arm.name, *(microseconds(t / count) for t in times), *QUOTED[arm.name]])
    measured = [f"{OURS}, URDF (µs)", f"{OURS}, DH (µs)", "eaik, DH (µs)"]
    quoted = ["Paper: URDF (µs)", "Paper: DH (µs)", "Paper: IKFast (s)"]
    return table(["Arm", *measured, *quoted], rows)


def _dh_poses(parameters: Array, q: Array) -> Array:
    """(n, 3, 6) parameters and (n, 6) postures to (n, 4, 4)."""
    poses = np.tile(np.eye(4), (len(q), 1, 1))
    for (alpha, a, d), angle in zip(parameters.transpose(2, 1, 0), q.T):
        c, s, cos, sin, zero = np.cos(angle), np.sin(angle), np.cos(alpha), np.sin(alpha), 0 * a
        link = [
            [c, -s * cos, s * sin, a * c],
            [s, c * cos, -c * sin, a * s],
            [zero, sin, cos, d],
            [zero, zero, zero, zero + 1],
        ]
        poses = poses @ np.transpose(link, (2, 0, 1))
    return poses


def _random_arms(run: Run) -> list[Result]:
    count, rng = run.samples(10_000), np.random.default_rng(0)
    parameters = rng.uniform(0.1, 0.5, (count, 3, 6))
    parameters[:, 0] = rng.choice([-np.pi / 2, np.pi / 2], (count, 6))
    for first, zeros in enumerate(CLASSES):
        for parameter, joint in zeros:
            parameters[first :: len(CLASSES), parameter, joint] = 0
    postures = rng.uniform(-np.pi, np.pi, (count, 6))
    poses = _dh_poses(parameters, postures)
    problems = [(*dh, pose) for dh, pose in zip(parameters, poses)]
    entrants = [
        ours.derive_and_solve(problems),
        peers.eaik_derive_and_solve(problems),
        *peers.toolbox([Arm("", Robot.from_dh(*dh)) for dh in parameters], poses),
    ]
    score = partial(judge, lambda q, problem: _dh_poses(parameters[problem], q), postures)
    return race_on(f"{count:,} arms", score, entrants, run.repeats(5))
