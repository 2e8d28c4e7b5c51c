"""`with_tolerance`, single precision and near misses."""

import re

import numpy as np
import pytest
from goal_arms import excess, goal_arm, meets, turned
from hard_postures import anywhere, on_limits, quarter_turns
from random_arms import seeds
from reference_arm import Arm, X, Y, Z, frame

TYPED, SINGLE = (1e-4, 1e-3), (1e-6, 1e-6)
ARMS = ["five", "desk", "R|R|P=R", "R-R-R-R-R", "ur5", "irb6640", "crx-10ia/l", "panda", "iiwa14"]
DOWN = frame([0.2, 0.1, 0.05], X, np.pi)


@pytest.mark.parametrize("kind", [anywhere, quarter_turns, on_limits])
@pytest.mark.parametrize("name", ARMS)
def test_a_rounded_pose_is_solved_and_leads_back_to_its_posture(name, kind):
    arm = goal_arm(name)
    typed = arm.robot.with_tolerance(*TYPED)
    for seed in seeds(1):
        for q in kind(arm, np.random.default_rng(seed), 12):
            exact, where = arm.fk(q), f"q={q.tolist()}"
            for robot, pose, tolerance in (
                (typed, exact.round(4), TYPED),
                (typed, exact.round(6), TYPED),
                (arm.robot, exact.astype(np.float32), SINGLE),
            ):
                assert meets(arm, robot.ik(pose).q, pose, tolerance), where
                for answer in (robot.ik_nearest(pose, q), robot.ik(pose, q).q[0]):
                    assert meets(arm, answer, pose, tolerance), where
                    assert np.abs(answer - q).sum() <= 0.1 + 1e-3, where


def test_a_short_arm_has_every_branch_of_a_rounded_pose():
    arm = goal_arm("five")
    for q in arm.sample(np.random.default_rng(0), 40):
        if arm.weakness(q) > 0.02:
            exact = arm.robot.ik(arm.fk(q)).q
            typed = arm.robot.with_tolerance(*TYPED).ik(arm.fk(q).round(5)).q
            assert len(typed) == len(exact) and arm.gap(typed, exact[:, None]).min(1).max() < 1e-2


def test_straight_down_is_in_reach_of_an_arm_whose_right_angles_are_rounded():
    arm = goal_arm("desk")
    refused = arm.robot.ik(DOWN)
    assert len(refused.q) == 0 and "limit of" not in refused.reason
    remedy = re.search(r"with_tolerance\((\S+), (\S+)\)", refused.reason)
    tolerance = float(remedy[1]), float(remedy[2])
    assert max(tolerance) <= 1e-4
    assert meets(arm, arm.robot.with_tolerance(*tolerance).ik(DOWN).q, DOWN, tolerance)
    spinning = arm.robot.relax(spin="z").with_tolerance(*TYPED)
    assert meets(arm, spinning.ik(DOWN).q, DOWN, TYPED, spin=Z)


def test_a_rest_pose_just_past_two_limits_gives_the_rest_posture():
    arm = goal_arm("irb6640")
    arm = arm.but(limits=np.array([[-3, 3], [0, 2], [-2, 0], [-2, 2], [-1, 1], [-2, 2]]))
    pose = arm.fk([0, -3e-6, 1e-6, 0, 0, 0])
    refused = arm.robot.ik(pose)
    assert refused.status == "outside-limits" and "with_tolerance" in refused.reason
    assert np.abs(arm.robot.with_tolerance(*TYPED).ik(pose).q[0]).max() < 1e-4


def test_a_rounded_pose_past_a_limit_of_a_short_arm_blames_that_joint():
    arm = goal_arm("desk")
    pose = arm.fk([0.2, -0.3, 0.5, 0.8, -2.9]).round(5)
    found = arm.robot.with_tolerance(*TYPED).ik(pose)
    assert found.status == "outside-limits" and "joint5" in found.reason


def test_a_rounded_pose_is_solved_where_the_wrist_is_beside_the_first_axis():
    arm = goal_arm("five")
    q = arm.sample(np.random.default_rng(0), 20000)
    wrists = arm.fk(q)[:, :2] @ [0, 0, -0.16, 1]
    q = q[np.linalg.norm(wrists, axis=1) < 1e-3]
    assert len(q) > 20
    for pose in arm.fk(q).round(4):
        assert meets(arm, arm.robot.with_tolerance(*TYPED).ik(pose).q, pose, TYPED)


def test_a_pose_just_past_a_limit_does_not_flip_the_elbow():
    arm = goal_arm("ur5")
    arm = arm.but(limits=np.array([[-3, 3], [-1.57, 3], *[[-3, 3]] * 4]))
    q = np.array([0, -1.57, 1, 0, -1, 0])
    pose = arm.fk(q - [0, 1e-6, 0, 0, 0, 0])
    assert np.abs(arm.robot.ik_nearest(pose, q) - q).sum() > 1
    assert np.abs(arm.robot.with_tolerance(1e-5, 1e-5).ik_nearest(pose, q) - q).sum() < 1e-5


def test_a_straight_wrist_does_not_swing_round_for_a_rounding():
    arm, q = goal_arm("irb6640"), np.array([0.2, 0.3, -0.4, 0.5, 0, 0.1])
    pose = arm.fk(q + np.array([0, 0, 0, 1, 1e-7, -1]))
    assert np.abs(arm.robot.ik_nearest(pose, q) - q).sum() > 1
    for seed in (q, q + np.array([0.01, 0, -0.01, 0, 0.02, 0])):
        assert np.abs(arm.robot.with_tolerance(*TYPED).ik_nearest(pose, seed) - q).sum() < 1e-3


@pytest.mark.parametrize("name", ["five", "ur5", "crx-10ia/l", "panda"])
def test_a_tolerance_leaves_the_answers_to_an_exact_pose_as_they_are(name):
    arm, rng = goal_arm(name), np.random.default_rng(0)
    tolerant = arm.robot.with_tolerance(*TYPED)
    for q in arm.sample(rng, 20):
        for seed in (q + rng.normal(0, 0.05, arm.dof), arm.sample(rng, 1)[0]):
            assert np.array_equal(tolerant.ik(arm.fk(q), seed).q, arm.robot.ik(arm.fk(q), seed).q)


@pytest.mark.parametrize("name", ["desk", "ur5", "panda"])
def test_a_jog_in_steps_below_the_tolerance_moves_the_arm(name):
    arm = goal_arm(name)
    q = np.clip([0.2, -0.5, 0.7, -1.0, 0.6, 1.0, 0.3][: arm.dof], *arm.bounds)
    robot, pose = arm.robot.with_tolerance(*TYPED), arm.fk(q)
    for _ in range(100):
        pose[2, 3] -= 1e-5
        q = robot.ik_nearest(pose, q)
        assert excess(arm, q, pose)[0] < 1e-7


@pytest.mark.parametrize("seeded", [True, False])
def test_a_loose_orientation_puts_the_position_first(seeded):
    arm, q = goal_arm("desk"), np.array([0, -0.3, 0.5, 0.8, 0])
    pose = frame(0.05 * Y) @ arm.fk(q)
    assert arm.robot.ik(pose, q, approximate=True).position_error[0] > 0.02

    found = arm.robot.with_tolerance(1e-4, np.pi).ik(pose, q if seeded else None)
    assert found.status == "solved" and found.position_error[0] < 1e-7
    rng, point = np.random.default_rng(0), arm.robot.relax(spin="z", tilt=np.pi)
    others = [point.ik_nearest(pose, found.q[0] + rng.normal(0, 0.02, 5)) for _ in range(200)]
    assert found.orientation_error[0] <= excess(arm, np.array(others), pose)[1].min() + 1e-5


def test_approximate_weighs_each_error_by_its_tolerance():
    hinge = Arm(np.array([Z]), np.zeros((1, 3)), frame(X), "R")
    pose = turned(hinge.fk([0.0]), Z, 0.02)
    for ratio in (0.1, 1, 3):
        found = hinge.robot.with_tolerance(1e-5, ratio * 1e-5).ik(pose, [0], approximate=True)
        assert found.status == "approximate"
        assert found.q[0, 0] == pytest.approx(0.02 / (1 + ratio**2), rel=1e-3)


def test_a_posture_within_both_tolerances_is_found_where_least_squares_pass_one():
    hinge = Arm(np.array([Z]), np.zeros((1, 3)), frame(X), "R")
    pose = turned(hinge.fk([0.0]), Z, 4.9e-4)  # least squares leave 1.15 times the 4e-4
    found = hinge.robot.with_tolerance(1e-4, 4e-4).ik(pose)
    assert found.status == "solved" and meets(hinge, found.q, pose, (1e-4, 4e-4))


def test_a_miss_past_the_tolerance_says_how_near_it_is():
    arm, q = goal_arm("five"), np.array([0, -0.3, 0.5, 0.8, 0])
    found = arm.robot.with_tolerance(*TYPED).ik(frame(1e-3 * Y) @ arm.fk(q))
    assert len(found.q) == 0 and re.search(r"comes within \S+ m and 0.00\d+ rad", found.reason)
    assert "comes within" not in arm.robot.ik(frame(0.05 * Y) @ arm.fk(q)).reason


def test_a_position_in_millimetres_is_noticed():
    for name in ("ur5", "panda"):
        robot = goal_arm(name).robot
        assert "millimetres" in robot.ik(frame([400, 200, 300])).reason
        assert "millimetres" not in robot.ik(frame([4, 2, 3])).reason


@pytest.mark.parametrize("tolerance", [(-1e-4, 1e-3), (1e-4, np.nan), (np.inf, 1e-3)])
def test_a_bad_tolerance_is_refused_at_once(tolerance):
    with pytest.raises(ValueError, match="finite"):
        goal_arm("ur5").robot.with_tolerance(*tolerance)
