"""Where solutions form a continuum, one row stands for it: the member nearest the seed."""

import numpy as np
import pytest
from hard_postures import last_axis_along_first
from known_arms import TABLES, known_arm
from random_arms import seeds
from reference_arm import TURN, X, Y, frame
from round_trips import REGULAR, SAME, assert_sound
from self_motion import assert_locally_nearest, sweep

STRAIGHT_WRIST = np.array([0.3, 0.4, -0.5, 0.7, 0.0, -0.2])


def test_only_the_straight_wrist_is_flagged():
    arm, robot = known_arm("irb6640", limits=None)
    found = robot.ik(arm.fk(STRAIGHT_WRIST))
    straight = np.abs(np.sin(found.q[:, 4])) < SAME
    assert straight.sum() == 1 and len(found) > 1
    assert (found.singular == straight).all()


@pytest.mark.parametrize("bend", [1e-3, 1e-5])
def test_a_wrist_that_is_almost_straight_has_both_of_its_solutions(bend):
    arm, robot = known_arm("irb6640", limits=None)
    q = np.add(STRAIGHT_WRIST, [0, 0, 0, 0, bend, 0])
    found = robot.ik(arm.fk(q))
    flipped = np.add(q, [0, 0, 0, np.pi, -2 * bend, np.pi])
    assert all(arm.gap(found.q, posture).min() < SAME for posture in (q, flipped))
    assert not found.singular.any()


def test_a_stretched_elbow_is_one_solution_and_no_continuum():
    arm, robot = known_arm("ur5")
    q = np.array([0.3, -0.8, 0, 0.5, 1.1, 0.2])
    found = robot.ik(arm.fk(q))
    assert np.sum(arm.gap(found.q, q) < 1e-3) == 1
    assert not found.singular.any()


def test_a_straight_wrist_shares_the_turn_between_its_two_joints():
    arm, robot = known_arm("irb6640")
    seed = np.add(STRAIGHT_WRIST, [0.01, 0, 0, 0.9, 0.02, -0.3])
    nearest = np.add(STRAIGHT_WRIST, [0, 0, 0, 0.6, 0, -0.6])
    pose = arm.fk(STRAIGHT_WRIST)
    assert robot.ik_nearest(pose, seed) == pytest.approx(nearest, abs=SAME)
    assert robot.ik(pose, seed).q[0] == pytest.approx(nearest, abs=SAME)


@pytest.mark.parametrize("width", [0.5, 1e-3, 0])
def test_the_member_of_a_continuum_lies_inside_the_limits(width):
    limits = np.array(TABLES["irb6640"]["limits"])
    limits[3] = 2, 2 + width
    arm, robot = known_arm("irb6640", limits=limits)
    pose = arm.fk(STRAIGHT_WRIST)
    answer = robot.ik_nearest(pose, STRAIGHT_WRIST)
    assert_sound(arm, answer[None], pose)
    assert answer == pytest.approx([0.3, 0.4, -0.5, 2, 0, -1.5], abs=SAME)


def test_a_continuum_wholly_outside_the_limits_is_no_solution():
    limits = STRAIGHT_WRIST[:, None] + [-0.1, 0.1]
    limits[3] += 0.3
    arm, robot = known_arm("irb6640", limits=limits)
    assert robot.ik(arm.fk(STRAIGHT_WRIST)).status == "outside-limits"


def assert_nearest_of_the_continuum(arm, robot, pose, free_joint, rng):
    members = sweep(robot, pose, free_joint, 400)
    for member in rng.choice(members, 5):
        seed = np.clip(member + rng.normal(0, 0.1, 6), *arm.bounds)
        answer = robot.ik_nearest(pose, seed)
        assert_sound(arm, answer[None], pose)
        if arm.weakness(answer) < 1e-8:
            assert_locally_nearest(arm, answer, seed)
            along = members[arm.gap(members, answer) < 0.3]
            along = along + TURN * np.round((answer - along) / TURN)
            least = np.linalg.norm(along[arm.inside(along)] - seed, axis=1).min(initial=np.inf)
            assert np.linalg.norm(answer - seed) <= least + SAME, seed.tolist()
        assert np.linalg.norm(answer - seed) <= 2 * np.linalg.norm(member - seed), seed.tolist()


def test_the_curved_continuum_of_a_ur_wrist_gives_its_nearest_member():
    arm, robot = known_arm("ur5")
    for seed in seeds(4):
        rng = np.random.default_rng(seed)
        pose = arm.fk(rng.uniform(-2.5, 2.5, 6) * [1, 1, 1, 1, 0, 1])
        assert robot.ik(pose).singular.any()
        assert_nearest_of_the_continuum(arm, robot, pose, 5, rng)


def test_the_continuum_of_a_shoulder_gives_its_nearest_member():
    arm, robot = known_arm("irb6640", limits=None)
    for seed in seeds(4):
        rng = np.random.default_rng(seed)
        pose = frame([0, 0, rng.uniform(1.5, 2.8)], X + Y, rng.uniform(0, 3)) @ frame([0, 0, 0.2])
        assert_nearest_of_the_continuum(arm, robot, pose, 0, rng)


def test_turning_the_base_and_the_flange_loses_no_solution_of_a_grasp_from_above():
    # The elimination's roots coincide in fours there, and rounding differs from turn to turn.
    arm, robot = known_arm("crx-10ia/l", limits=None)
    rng = np.random.default_rng(0)
    for q in last_axis_along_first(arm, rng, 600):
        turns = np.zeros((5, 6))
        turns[:, [0, 5]] = rng.uniform(-3, 3, (5, 2))
        sets = [robot.ik(pose).q - turn for pose, turn in zip(arm.fk(q + turns), turns)]
        known = np.vstack(sets)
        known = known[arm.weakness(known) > 10 * REGULAR]  # clear of the upright posture
        for rows in sets:
            assert (arm.gap(rows, known[:, None]) < SAME).any(1).all(), q.tolist()
