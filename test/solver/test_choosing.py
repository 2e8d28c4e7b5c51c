"""Weights, and searches with callbacks."""

import numpy as np
import pytest
from known_arms import known_arm
from reference_arm import Z, frame


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("name", ["ur5", "crx-10ia/l"])
def test_weights_order_the_solutions(name, rng):
    arm, robot = known_arm(name)
    for q, seed in zip(arm.sample(rng, 30), arm.sample(rng, 30)):
        weights, pose = 10 ** rng.uniform(-2, 2, 6), arm.fk(q)
        weighed = robot.with_weights(weights)
        least = np.min(np.abs(robot.ik(pose, all_turns=True).q - seed) @ weights)
        assert np.all(np.diff(np.abs(weighed.ik(pose, seed).q - seed) @ weights) >= -1e-9)
        for answer in (weighed.ik_nearest(pose, seed), weighed.ik_search(pose, seed)):
            assert np.abs(answer - seed) @ weights == pytest.approx(least)


def test_a_heavy_joint_of_a_redundant_arm_all_but_stays():
    arm, robot = known_arm("panda")
    seed = np.array([0.2, -0.5, 0.3, -2.0, 0.1, 1.6, 0.5])
    pose = frame([0, 0.05, 0]) @ arm.fk(seed)
    heavy = robot.with_weights({"joint1": 100}).ik_nearest(pose, seed)
    assert abs(heavy[0] - seed[0]) < 0.01 * abs(robot.ik_nearest(pose, seed)[0] - seed[0])


@pytest.mark.parametrize("name", ["ur5", "crx-10ia/l"])
@pytest.mark.parametrize("cost", [None, np.sum])
def test_a_search_without_turns_offers_each_branch_once(name, cost, rng):
    arm, robot = known_arm(name)
    for q, seed in zip(arm.sample(rng, 20), arm.sample(rng, 20)):
        pose, offered = arm.fk(q), []
        assert robot.ik_search(pose, seed, offered.append, cost, timeout=1, all_turns=False) is None
        rows = robot.ik(pose, seed).q
        np.testing.assert_allclose(offered, sorted(rows, key=cost) if cost else rows, atol=1e-9)


def test_a_search_ranges_over_what_a_goal_leaves_free(rng):
    arm, robot = known_arm("irb6640")
    for q, seed in zip(arm.sample(rng, 5), arm.sample(rng, 5)):
        pose = arm.fk(q) @ frame(axis=Z, angle=2.0)
        answer = robot.relax(spin="z").ik_search(
            pose, seed, lambda row, q=q: arm.gap(row, q) < 0.2, timeout=10
        )
        assert arm.gap(answer, q) < 0.2


@pytest.mark.parametrize("count", [3, 16])
def test_a_batch_has_the_tolerance_and_the_relaxation(count, rng):
    arm, robot = known_arm("ur5")
    beyond = arm.fk([0, 0, 0, 0.5, 1, 0])
    beyond[0, 3] -= 1e-5
    poses = np.array([beyond, *arm.fk(arm.sample(rng, count - 1))])
    for changed in (robot, robot.with_tolerance(1e-4, 1e-3), robot.relax(box=0.01)):
        batch = changed.ik_batch(poses)
        for pose, rows, found in zip(poses, *batch):
            np.testing.assert_allclose(rows[:found], changed.ik(pose).q, atol=1e-9)
            assert np.isnan(rows[found:]).all()
    exact, tolerant = (
        robot.ik_batch(poses[:1]),
        robot.with_tolerance(1e-4, 1e-3).ik_batch(poses[:1]),
    )
    assert tolerant.count[0] >= max(exact.count[0], 1)
