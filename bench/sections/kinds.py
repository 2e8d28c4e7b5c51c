"""Top-down, typed and unsolvable poses beside random ones."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from eaik_ros._model.chain import Array
from eaik_ros._model.postures import random_postures

from .. import ours, peers
from ..arms import Arm, configured
from ..manual import microseconds, share, table
from ..race import Entrant, best_times
from ..run import Blocks, Run
from ..workloads import KINDS, UNSOLVABLE, poses_of


def _solved(arm: Arm, poses: Array, entrant: Entrant) -> float:
    solved = 0
    for pose, answer in zip(poses, entrant.answers()):
        q = np.reshape(np.asarray(answer, float), (-1, arm.robot.dof))
        solved += bool((np.abs(arm.fk(q) - pose).max(axis=(1, 2)) <= entrant.tolerance).any())
    return solved / len(poses)


def measure(run: Run) -> Blocks:
    contests: list[tuple[Arm, int, Callable[[Arm, Array, Array], Entrant]]] = [
        (configured("UR5"), 2000, lambda arm, poses, _: peers.eaik(arm, poses)),
        (configured("IRB 6640"), 2000, lambda arm, poses, _: peers.eaik(arm, poses)),
        (
            peers.ssik_arm("CRX-10iA/L"),
            1000,
            lambda arm, poses, _: peers.crx_kinematics(arm, poses),
        ),
        (peers.ssik_arm("Panda"), 200, peers.ssik),
    ]
    rows = []
    for arm, count, peer in contests:
        cells: dict[str, list[str]] = {}
        for kind in KINDS:
            poses = poses_of(kind, arm, run.samples(count))
            seeds = random_postures(arm.robot, len(poses), seed=1)
            entrants = [ours.nearest(arm.robot, poses, seeds), peer(arm, poses, seeds)]
            times = best_times([entrant.call_all for entrant in entrants], run.repeats(3))
            for entrant, seconds in zip(entrants, times):
                solved = 1 if kind == UNSOLVABLE else _solved(arm, poses, entrant)
                cell = microseconds(seconds / len(poses)) + f" ({share(solved)})" * (solved < 1)
                cells.setdefault(entrant.label, []).append(cell)
        rows += [[arm.name, label, *row] for label, row in cells.items()]
    yield "kinds", table(["Arm", "Solver", *KINDS], rows, words=2)
