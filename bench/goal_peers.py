"""Optimisers that take a point and an axis, as entrants. Each makes one descent from the seed."""

from __future__ import annotations

import tempfile
from importlib import import_module
from typing import Any

import numpy as np

from eaik_ros._model.chain import Array

from .arms import Arm
from .race import NUMERICAL, Entrant

PLACO_STEPS = 100
PLACO_ERROR = 1e-4  # metres and radians, at which its loop ends
PLACO_LONGEST_STEP = 0.5  # radians


def _goals(arm: Arm, axis: Array, poses: Array) -> tuple[Array, Array, Array]:
    """The axis in the tip's frame of `arm.urdf()`; each goal's point; each goal's direction."""
    return arm.geometry[2] @ axis, poses[:, :3, 3].copy(), poses[:, :3, :3] @ axis


def placo(arm: Arm, axis: Array, poses: Array, seeds: Array) -> Entrant:
    module = import_module("placo")
    with tempfile.NamedTemporaryFile("w", suffix=".urdf") as file:
        file.write(arm.urdf())
        file.flush()
        robot = module.RobotWrapper(file.name, module.Flags.ignore_collisions)
    own, points, directions = _goals(arm, axis, poses)
    solver = module.KinematicsSolver(robot)
    solver.mask_fbase(True)
    solver.enable_joint_limits(True)
    solver.enable_velocity_limits(True)
    solver.dt = PLACO_LONGEST_STEP  # every joint's velocity limit is one
    position = solver.add_position_task("tip", points[0])
    alignment = solver.add_axisalign_task("tip", own, directions[0])
    solver.add_regularization_task(1e-4)
    floating_base = robot.state.q[:7].copy()

    def solve(point: Array, direction: Array, state: Array) -> Any:
        robot.state.q = state
        position.target_world, alignment.targetAxis_world = point, direction
        for _ in range(PLACO_STEPS):
            robot.update_kinematics()
            solver.solve(True)
            if max(position.error_norm(), alignment.error_norm()) < PLACO_ERROR:
                break
        return robot.state.q[7:].copy()

    states = [np.concatenate([floating_base, seed]) for seed in seeds]
    return Entrant("placo", solve, list(zip(points, directions, states)), np.asarray, NUMERICAL)


def drake(arm: Arm, axis: Array, poses: Array, seeds: Array) -> Entrant:
    """The programs are built beforehand, and solved by Drake's own choice of solver."""
    plant = import_module("pydrake.multibody.plant").MultibodyPlant(0.0)
    import_module("pydrake.multibody.parsing").Parser(plant).AddModelsFromString(arm.urdf(), "urdf")
    world, tip = plant.world_frame(), plant.GetFrameByName("tip")
    plant.WeldFrames(world, plant.GetFrameByName("base"))
    plant.Finalize()
    own, points, directions = _goals(arm, axis, poses)
    calls = []
    for point, direction, seed in zip(points, directions, seeds):
        problem = import_module("pydrake.multibody.inverse_kinematics").InverseKinematics(plant)
        problem.AddPositionConstraint(tip, np.zeros(3), world, point, point)
        problem.AddAngleBetweenVectorsConstraint(tip, own, world, direction, 0, NUMERICAL / 2)
        calls.append((problem, problem.prog(), seed))
    solve = import_module("pydrake.solvers").Solve
    return Entrant(
        "Drake",
        lambda _, program, seed: solve(program, seed),
        calls,
        lambda result: result.get_x_val(),
        NUMERICAL,
    )
