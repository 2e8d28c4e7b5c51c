"""`ik_segments`: the fewest pieces, where no single motion will do."""

import numpy as np
import pytest
from known_arms import known_arm
from path_motions import smooth_motion, steps
from random_arms import seeds
from reference_arm import TURN, frame
from round_trips import assert_sound


def assert_pieces(arm, pieces, poses, max_step):
    assert_sound(arm, np.vstack(pieces), poses)
    assert all(len(piece) > 0 and (steps(piece) <= max_step).all() for piece in pieces)


def fewest_pieces(robot, poses, max_step):
    """By dynamic programming over every solution on every turn."""
    before = robot.ik(poses[0], all_turns=True).q
    pieces = np.ones(len(before))
    for pose in poses[1:]:
        rows = robot.ik(pose, all_turns=True).q
        breaks = (np.abs(rows[:, None] - before) > max_step).any(-1)
        before, pieces = rows, (pieces + breaks).min(1)
    return pieces.min()


@pytest.mark.parametrize("name", ["ur5", "panda"])
def test_a_path_that_can_be_followed_is_one_piece(name):
    arm, robot = known_arm(name)
    known = smooth_motion(arm, 0)
    arguments = arm.fk(known), known[0], 2 * steps(known).max()
    (piece,) = robot.ik_segments(*arguments)
    assert np.array_equal(piece, robot.ik_path(*arguments))


@pytest.mark.parametrize("name", ["irb6640", "puma560", "tm5-900"])
def test_no_choice_of_branches_and_turns_has_fewer_pieces(name):
    arm, robot = known_arm(name)
    counts = []
    for seed in seeds(4):
        known = np.vstack([smooth_motion(arm, [seed, part], 30) for part in range(3)])
        poses, max_step = arm.fk(known), np.random.default_rng(seed).uniform(0.1, 0.5, 6)
        pieces = robot.ik_segments(poses, known[0], max_step)
        assert_pieces(arm, pieces, poses, max_step)
        assert len(pieces) == fewest_pieces(robot, poses, max_step), seed
        counts.append(len(pieces))
    assert min(counts) > 1


@pytest.mark.parametrize("name", ["panda", "iiwa14"])
def test_a_redundant_arm_needs_no_more_pieces_than_made_the_path(name):
    arm, robot = known_arm(name)
    for seed in seeds(2):
        parts = [smooth_motion(arm, [seed, part], 60) for part in range(3)]
        poses, max_step = arm.fk(np.vstack(parts)), 2 * max(steps(part).max() for part in parts)
        pieces = robot.ik_segments(poses, max_step=max_step)
        assert_pieces(arm, pieces, poses, max_step)
        assert [len(piece) for piece in pieces] == [60] * 3, seed


def test_a_joint_is_wound_back_as_seldom_as_its_limits_allow():
    arm, robot = known_arm("ur5")
    known = np.tile([0.3, -1.3, 1.6, -1.9, -1.2, 0], (200, 1))
    known[:, 5] = np.linspace(0.1, 3.5 * TURN, 200)
    poses = arm.fk(known)
    pieces = robot.ik_segments(poses, known[0], 0.2)
    assert_pieces(arm, pieces, poses, 0.2)
    assert len(pieces) == 2


@pytest.mark.parametrize("name", ["ur5", "panda"])
def test_a_pose_out_of_reach_is_no_break_but_an_error(name):
    arm, robot = known_arm(name)
    poses = arm.fk(arm.sample(np.random.default_rng(0), 6))
    poses[4] = frame([5, 0, 0])
    with pytest.raises(ValueError, match=r"pose 4 .*reach"):
        robot.ik_segments(poses, max_step=0.01)


def test_no_pose_gives_no_piece():
    assert known_arm("ur5")[1].ik_segments(np.empty((0, 4, 4))) == []
