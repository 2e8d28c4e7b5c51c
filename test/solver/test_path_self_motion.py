"""Paths whose poses each leave a continuum: redundant arms and relaxed goals."""

import numpy as np
import pytest
from goal_arms import goal_arm, meets, turned
from known_arms import QUARTER, from_table, known_arm
from path_motions import curve, smooth_motion, steps, travel
from random_arms import seeds
from reference_arm import TURN, Arm, X, Y, Z, frame
from round_trips import assert_sound

TORCH = [0.6, 0, 0.8]
IRB_2400 = {
    "alpha": [-QUARTER, 0, -QUARTER, QUARTER, -QUARTER, 0],
    "a": [0.1, 0.705, 0.135, 0, 0, 0],
    "d": [0.615, 0, 0, 0.755, 0, 0.085],
    "theta": [0, -QUARTER, 0, 0, 0, np.pi],
    "limits": np.radians(
        [[-180, 180], [-100, 110], [-60, 65], [-200, 200], [-120, 120], [-400, 400]]
    ),
}


@pytest.mark.parametrize("name", ["panda", "iiwa14", "P-R+R|R+R+R*R"])
def test_a_redundant_arm_follows_what_it_can_and_travels_no_further(name):
    arm = goal_arm(name)
    for seed in seeds(5):
        known = smooth_motion(arm, seed, 200)
        poses, max_step = arm.fk(known), 2 * steps(known).max()
        path = arm.robot.ik_path(poses, known[0], max_step)
        assert_sound(arm, path, poses)
        assert steps(path).max() <= max_step, seed
        assert travel(path, known[0]) <= 1.02 * travel(known), seed


@pytest.mark.parametrize(
    "relaxation",
    [{"spin": TORCH}, {"spin": TORCH, "tilt": 0.2}, {"spin": TORCH, "box": 0.01}],
    ids=["roll", "cone", "box"],
)
@pytest.mark.parametrize("name", ["five", "irb6640", "ur5", "panda"])
def test_a_relaxed_path_ignores_the_roll_that_it_is_given(name, relaxation):
    arm = goal_arm(name)
    robot = arm.robot.relax(**relaxation)
    for seed in seeds(2):
        known = smooth_motion(arm, seed)
        rolls = np.random.default_rng(seed).uniform(-3, 3, len(known))
        poses = [turned(pose, TORCH, roll) for pose, roll in zip(arm.fk(known), rolls)]
        max_step = 2 * steps(known).max()
        path = robot.ik_path(poses, known[0], max_step)
        assert all(meets(arm, q, pose, **relaxation) for q, pose in zip(path, poses)), seed
        assert steps(path).max() <= max_step, seed
        assert travel(path, known[0]) <= 1.02 * travel(known), seed


def test_a_free_roll_leaves_the_last_joint_still_on_a_circle():
    arm, robot = from_table(IRB_2400)
    angles = np.linspace(0, TURN, 200)
    poses = [frame([0.9 + 0.2 * np.cos(a), 0.2 * np.sin(a), 0.8], X, np.pi) for a in angles]
    path = robot.relax(spin="z").ik_path(poses)
    assert all(meets(arm, q, pose, spin=[0, 0, 1]) for q, pose in zip(path, poses))
    assert np.ptp(path[:, 5]) < 1e-6
    assert travel(path) == pytest.approx(3.446, abs=1e-3)


def test_a_route_that_starts_with_a_fast_self_motion_is_not_lost():
    points = np.array([0.41 * Z] * 2 + [0.76 * Z] * 2 + [1.11 * Z, [0, -0.095, 1.175]])
    limits = np.array([3.14, 2.01, 3.49, 3.32, 2.62, 4.71])[:, None] * [-1, 1]
    m430 = Arm(np.array([Z, Y, Y, Z, Y, Z]), points, frame(points[-1]), "R" * 6, limits)
    known = curve(
        [0.074, 1.811, -2.484, 2.979, -0.986, -0.722],
        [2.058, -0.365, 0.346, -3.137, 1.328, 0.359],
        [-1.069, 1.159, -1.374, -0.309, -1.918, -0.913],
        count=200,
    )
    path = m430.robot.relax(TORCH).ik_path(m430.fk(known), known[0], 2 * steps(known).max())
    assert travel(path, known[0]) <= 1.02 * travel(known)


def test_a_heavy_joint_moves_less():
    arm, robot = known_arm("iiwa14")
    start = np.array([0.2, 0.8, 0.3, -1.2, 0.4, 0.9, 0])
    poses = arm.fk(start + np.linspace(0, 0.4, 50)[:, None] * np.eye(7)[0])
    plain = robot.ik_path(poses, start)
    weighted = robot.with_weights([100, 1, 1, 1, 1, 1, 1]).ik_path(poses, start)
    assert_sound(arm, weighted, poses)
    assert travel(weighted[:, 0]) < 0.1 * travel(plain[:, 0])


def test_a_kept_configuration_holds_all_along():
    arm, robot = known_arm("iiwa14")
    start = np.array([0.2, 0.8, 0.3, -1.2, 0.4, 0.9, 0])
    poses = arm.fk(np.linspace(start, start + 0.3, 40))
    other = {"noflip": "flip", "flip": "noflip"}[robot.configuration(start).wrist]
    path = robot.with_configuration(wrist=other).ik_path(poses, start, 0.1)
    assert_sound(arm, path, poses)
    assert {robot.configuration(q).wrist for q in path} == {other}
