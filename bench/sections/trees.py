"""Several tips at once, beside mink's differential IK with restarts."""

from __future__ import annotations

import time
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from eaik_ros import Robot, Tree
from eaik_ros._model.chain import Array, Joint
from eaik_ros._model.postures import random_postures

from ..manual import microseconds, number, share, table
from ..race import NUMERICAL, OURS, PROMISED
from ..run import Blocks, Run, Skipped

HANDS = ["left_rubber_hand", "right_rubber_hand"]
TREES = {
    "Baxter": ("baxter", "base", ["left_hand", "right_hand"]),
    "SDA10F": ("motoman_sda10f", "base_link", ["arm_left_link_tool0", "arm_right_link_tool0"]),
    "PR2": ("pr2", "base_link", ["l_gripper_tool_frame", "r_gripper_tool_frame"]),
    "G1, hands": ("unitree_g1", "pelvis", HANDS),
    "G1, on one foot": ("unitree_g1", "left_ankle_roll_link", ["right_ankle_roll_link", *HANDS]),
}
# The link that carries the first tip's own joints, where the arms share exactly one.
ARM_BASES = {"SDA10F": "torso_link_b1", "PR2": "torso_lift_link"}
NEAR = 0.005  # radians, in each joint

MINK_ERROR = 1e-4  # metres and radians, at which it stops
MINK_STEPS, MINK_PATIENCE = 100, 10  # a start ends early if that many steps gain under a tenth
MINK_SECONDS = 1.0  # for all the starts of a query

Solve = Callable[[Array, Array], Any]


def as_mujoco(tree: Tree) -> Any:
    """The same joints and tips, since the descriptions have no masses for MuJoCo to load."""
    mujoco = import_module("mujoco")

    def placed(frame: Array) -> dict[str, Array]:
        quaternion = np.empty(4)
        mujoco.mju_mat2Quat(quaternion, frame[:3, :3].flatten())
        return {"pos": frame[:3, 3], "quat": quaternion}

    spec, bodies = mujoco.MjSpec(), {}
    spec.compiler.degree = False
    for tip, joints, tool, _ in tree._tree.parts()[0]:
        body = spec.worldbody
        for joint in map(Joint._make, joints):
            if joint.name not in bodies:
                bodies[joint.name] = link = body.add_body(**placed(joint.origin))
                link.add_geom(size=[0.01, 0, 0])
                kind = mujoco.mjtJoint.mjJNT_SLIDE if joint.slides else mujoco.mjtJoint.mjJNT_HINGE
                ends = [joint.lower, joint.upper] if np.isfinite(joint.lower) else [0, 0]
                link.add_joint(name=joint.name, type=kind, axis=joint.axis, range=ends)
            body = bodies[joint.name]
        body.add_site(name=tip, **placed(tool))
    return spec.compile()


class Mink:
    def __init__(self, tree: Tree, starts: Array) -> None:
        self.mink, model = import_module("mink"), as_mujoco(tree)
        self.starts = starts
        self.places = [model.joint(name).qposadr[0] for name in tree.joint_names]
        self.configuration = self.mink.Configuration(model)
        self.limits = [self.mink.ConfigurationLimit(model)]
        self.tasks = [self.mink.FrameTask(tip, "site", 1, 0.3, lm_damping=0.1) for tip in tree.tips]

    def __call__(self, poses: Array, seed: Array) -> Array | None:
        deadline = time.thread_time() + MINK_SECONDS
        for task, pose in zip(self.tasks, poses):
            task.set_target(self.mink.SE3.from_matrix(pose))
        for start in (seed, *self.starts):
            if self.descend(start):
                return np.array(self.configuration.q[self.places])
            if time.thread_time() > deadline:
                break
        return None

    def descend(self, start: Array) -> bool:
        q = np.empty(len(start))
        q[self.places] = start
        self.configuration.update(q)
        errors: list[float] = []
        while len(errors) < MINK_STEPS:
            errors.append(
                np.abs([task.compute_error(self.configuration) for task in self.tasks]).max()
            )
            if errors[-1] < MINK_ERROR:
                return True
            if len(errors) > MINK_PATIENCE and errors[-1] > 0.9 * errors[-1 - MINK_PATIENCE]:
                break
            step = self.mink.solve_ik(
                self.configuration, self.tasks, 1, "daqp", 1e-8, limits=self.limits
            )
            self.configuration.integrate_inplace(step, 1)
        return False


def timed(solve: Solve, poses: Array, seeds: Array) -> tuple[list[Any], float]:
    start = time.thread_time()
    answers = list(map(solve, poses, seeds))
    return answers, (time.thread_time() - start) / len(poses)


def solved(tree: Tree, answers: list[Any], poses: Array, tolerance: float) -> float:
    lower, upper = tree.limits.T
    good = [
        q is not None
        and np.all((q >= lower - tolerance) & (q <= upper + tolerance))
        and np.abs(tree.fk(q) - pose).max() <= tolerance
        for q, pose in zip(answers, poses)
    ]
    return sum(map(bool, good)) / len(good)


def postures(tree: Tree, count: int, seed: int) -> Array:
    lower, upper = np.clip(tree.limits, -np.pi, np.pi).T
    return np.random.default_rng(seed).uniform(lower, upper, (count, tree.dof))


def one_arm(arm: Robot, count: int) -> float:
    poses = arm.fk(random_postures(arm, count))
    return timed(arm.ik_nearest, poses, random_postures(arm, count, seed=1))[1]


def measure(run: Run) -> Blocks:
    if find_spec("mink") is None:
        raise Skipped("it needs mink (see bench/requirements.txt)")
    rows, count, peer_count = [], run.samples(2000), run.samples(100)
    for name, (file, base, tips) in TREES.items():
        if not (urdf := run.robots / f"{file}.urdf").is_file():
            raise Skipped(f"there is no {urdf} (see --robots)")
        tree = Tree.from_urdf(urdf, tips, base)
        q, peer = postures(tree, count, 0), Mink(tree, postures(tree, 1000, 2))
        poses, noise = tree.fk(q), NEAR * np.random.default_rng(3).normal(size=q.shape)
        for kind, seeds in (
            ("random", postures(tree, count, 1)),
            ("near", np.clip(q + noise, *tree.limits.T)),
        ):
            ours, our_time = timed(tree.ik_nearest, poses, seeds)
            theirs, their_time = timed(peer, poses[:peer_count], seeds)
            arms = "-"
            if name in ARM_BASES and kind == "random":
                arms = (
                    number(
                        our_time / one_arm(Robot.from_urdf(urdf, ARM_BASES[name], tips[0]), count)
                    )
                    + "×"
                )
            rows.append(
                [
                    name,
                    kind,
                    share(solved(tree, ours, poses, PROMISED)),
                    microseconds(our_time),
                    arms,
                    share(solved(tree, theirs, poses, NUMERICAL)),
                    microseconds(their_time),
                    number(their_time / our_time) + "×",
                ]
            )
    header = ["Robot", "Seed", f"{OURS} solves", "µs", "Of one arm's", "mink solves", "µs", "Ratio"]
    yield "trees", table(header, rows, words=2)
