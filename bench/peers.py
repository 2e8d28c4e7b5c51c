"""Other solvers as entrants. Each is imported when it is needed, as some take seconds."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter
from typing import Any

import numpy as np

from eaik_ros import Robot
from eaik_ros._model.chain import Array

from .arms import PANDA_JOINT_7, Arm
from .race import NUMERICAL, Entrant

SSIK_ARMS = {
    "CRX-10iA/L": "fanuc.crx10ial_ik",
    "xArm6": "ufactory.xarm6_ik",
    "Jaco2": "kinova.jaco2_ik",
    "Panda": "franka.panda_ik",
    "iiwa 14": "kuka.iiwa14_ik",
    "Gen3": "kinova.gen3_ik",
    "Rizon 4": "flexiv.rizon4_ik",
}
IKFAST_ARMS = {"KR 6": "ikfast_kuka_kr6_r900", "Panda": "ikfast_franka_panda"}
# The decomposition that ik-geo must be told. The others have a spherical wrist and 2-3 parallel.
IK_GEO_CLASSES = {
    "UR5": "three_parallel_two_intersecting",
    "Spherical": "spherical",
    "3-Parallel": "three_parallel",
}


def eaik_class() -> Any:
    """The compiled class, which is faster than its Python wrappers."""
    return import_module("eaik.pybindings.EAIK").Robot


def eaik_locks(robot: Robot) -> list[tuple[int, float]]:
    return [(robot.joint_names.index(name), value) for name, value in robot.locked.items()]


def _eaik_robot(arm: Arm) -> Any:
    axes, offsets, tool = arm.geometry
    return eaik_class()(axes.T, offsets.T, tool, eaik_locks(arm.robot), True)


def eaik(arm: Arm, poses: Array) -> Entrant:
    return Entrant("eaik", _eaik_robot(arm).calculate_IK, list(zip(poses)), attrgetter("Q"))


def eaik_batch(arm: Arm, poses: Array) -> Entrant:
    solve, calls = _eaik_robot(arm).calculate_IK_batched, [(list(poses), 1)]
    return Entrant("eaik", solve, calls, lambda found: [each.Q for each in found], batch=True)


def eaik_derive_and_solve(problems: Iterable[tuple[Any, ...]]) -> Entrant:
    derive, tool = eaik_class(), np.eye(3)

    def solve(alpha: Array, a: Array, d: Array, pose: Array) -> Any:
        try:
            return derive(alpha, a, d, tool, (), True).calculate_IK(pose)
        except RuntimeError:  # it knows no decomposition
            return None

    return Entrant("eaik", solve, list(problems), lambda found: [] if found is None else found.Q)


def ik_geo(arm: Arm, poses: Array) -> Entrant:
    """It needs the points moved to where axes meet, and reads a rotation column by column."""
    axes, offsets, _ = arm.geometry
    points = np.cumsum(offsets, axis=0)
    meeting = {"UR5": slice(4, 6), "3-Parallel": None}.get(arm.name, slice(3, 6))
    if meeting:
        across = np.eye(3) - axes[meeting, :, None] * axes[meeting, None, :]
        pulls = np.einsum("nij,nj->i", across, points[meeting])
        points[meeting] = np.linalg.solve(across.sum(axis=0), pulls)
    kind = IK_GEO_CLASSES.get(arm.name, "spherical_two_parallel")
    moved = np.diff(points, axis=0, prepend=np.zeros((1, 3)))
    robot = getattr(import_module("ik_geo").Robot, kind)(axes.tolist(), moved.tolist())
    calls = [(p[:3, :3].T.tolist(), p[:3, 3].tolist()) for p in arm.without_tool_rotation(poses)]
    return Entrant("ik-geo", robot.get_ik, calls, lambda found: [q for q, _ in found])


def frankik(poses: Array) -> Entrant:
    calls = [(pose, None, PANDA_JOINT_7) for pose in poses]
    return Entrant("frankik", import_module("frankik._core").ik_full, calls, np.asarray)


def ikfast(arm: Arm, poses: Array) -> list[Entrant]:
    """Nothing, unless a solver generated for this arm is installed."""
    if arm.name not in IKFAST_ARMS or not find_spec(IKFAST_ARMS[arm.name]):
        return []
    peer = import_module(IKFAST_ARMS[arm.name])
    _, its_tool = peer.get_fk([0.0] * arm.robot.dof)
    held = [list(arm.robot.locked.values())] if arm.robot.locked else []
    calls = [
        (pose[:3, 3].tolist(), (pose[:3, :3] @ its_tool).tolist(), *held)
        for pose in arm.without_tool_rotation(poses)
    ]
    return [Entrant("IKFast", peer.get_ik, calls, np.asarray)]


def ssik_arm(name: str) -> Arm:
    """The very chain that ssik's prebuilt solver was made for."""
    body = import_module("ssik").Manipulator.from_prebuilt(SSIK_ARMS[name].partition(".")[2])
    joints, frame, frames = body.kinbody.joints, np.eye(4), []
    for joint in joints:
        frames.append(frame @ joint.T_left)
        frame = frames[-1] @ joint.T_right
    limits = [joint.limits or (-np.inf, np.inf) for joint in joints]
    return Arm(name, Robot.from_frames([*frames, frame], [j.axis for j in joints], limits=limits))


def ssik(arm: Arm, poses: Array, seeds: Array | None = None) -> Entrant:
    """Every branch, with no limits; or with seeds, the nearest inside the limits."""
    solve = import_module(f"ssik.prebuilt.{SSIK_ARMS[arm.name]}").solve

    def rows(found: Sequence[Any]) -> list[Array]:
        return [solution.q for solution in found]

    def near(pose: Array, seed: Array) -> Any:
        return solve(pose, q_seed=seed, max_solutions=1, enumerate_windings=False)

    if seeds is not None:
        return Entrant("ssik", near, list(zip(poses, seeds)), rows)
    every = partial(solve, respect_limits=False, enumerate_windings=False)
    return Entrant("ssik", every, list(zip(poses)), rows)


def crx_kinematics(crx: Arm, poses: Array) -> Entrant:
    """It works as the controller does: millimetres, degrees, and joint 3 against the horizon."""
    robot = import_module("crx_kinematics").Crx.crx10ial()
    zero = robot.fk(np.zeros(6))
    targets = poses.copy()
    targets[:, :3, 3] = 1000 * (poses[:, :3, 3] - crx.fk(np.zeros((1, 6)))[0, :3, 3]) + zero[:3, 3]

    def rows(degrees: Array) -> Array:
        q = np.radians(degrees)
        q[:, 2] += q[:, 1]
        return q

    return Entrant("crx-kinematics", robot.ik, list(zip(targets)), rows)


def optik(arm: Arm, poses: Array, seeds: Array) -> Entrant:
    peer = import_module("optik")
    with tempfile.NamedTemporaryFile("w", suffix=".urdf") as file:
        print(arm.urdf(), file=file, flush=True)
        robot = peer.Robot.from_urdf_file(file.name, "base", "tip")
    robot.set_parallelism(1)
    config, targets = peer.SolverConfig(solution_mode="speed"), arm.without_tool_rotation(poses)
    calls = [(config, pose.tolist(), seed.tolist()) for pose, seed in zip(targets, seeds)]
    return Entrant("optik-py", robot.ik, calls, lambda found: found[0] if found else [], NUMERICAL)


def _toolbox_chain(arm: Arm) -> Any:
    """Links as DH gives them: each joint turns about its z."""
    toolbox, chain = import_module("roboticstoolbox"), arm.robot._chain()
    steps = [[toolbox.ET.SE3(joint.origin), toolbox.ET.Rz()] for joint in chain.joints]
    return toolbox.ETS([*(step for pair in steps for step in pair), toolbox.ET.SE3(chain.tool)])


def toolbox(arms: Sequence[Arm], poses: Array) -> list[Entrant]:
    """The Robotics Toolbox's compiled solvers, on one arm or on one for each pose."""
    chains = [_toolbox_chain(arm) for arm in arms] * (len(poses) // len(arms))
    return [
        Entrant(
            f"Toolbox {method}",
            partial(getattr(type(chains[0]), f"ik_{method}"), joint_limits=False),
            list(zip(chains, poses)),
            lambda found: found.q if found.success else [],
            NUMERICAL,
            once=True,
        )
        for method in ("GN", "LM")
    ]
