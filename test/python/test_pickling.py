import copy
import pickle

import numpy as np
import pytest
from sample_arms import SRS_DH, STORED, UR5_DH, assert_same_arm, joint, urdf

from eaik_ros import Robot, pose

COUPLED = urdf(
    joint("base", "a", "continuous"),
    joint("a", "b", "prismatic"),
    joint("b", "c", extra='<mimic joint="to_a" multiplier="-2" offset="0.5"/>'),
    joint("c", "tool0", "fixed"),
)


def with_every_option():
    ur5 = Robot.from_dh(**UR5_DH).with_tool(pose([0.05, 0, 0.1], rpy=[0, 0.5, 0]))
    srs = Robot.from_dh(**SRS_DH)
    return [
        ur5.relax(spin=[0, 0.6, 0.8], tilt=0.25, box=[0.01, 0, 0.02]).with_tolerance(1e-4, 1e-3),
        ur5.with_configuration(shoulder="back", elbow="up", wrist="flip"),
        srs.lock({"joint3": 0.5}).with_weights([7, 6, 5, 4, 3, 2, 1]),
    ]


def assert_same_robot(first, second, tolerance=0.0):
    assert_same_arm(first, second, tolerance)
    np.testing.assert_array_equal(first.limits, second.limits)
    for name in ("joint_names", "joint_types", "base", "tip", "locked", "free_joints", "method"):
        assert getattr(first, name) == getattr(second, name)
    assert first._solver.options() == second._solver.options()


def test_a_copy_is_the_same_robot(ur5, panda):
    locked, searching = panda.lock({"panda_joint7": 0.3}), panda.with_free_joints(["panda_joint1"])
    for robot in (ur5, locked, searching, Robot.from_urdf(COUPLED), *with_every_option()):
        assert_same_robot(pickle.loads(pickle.dumps(robot)), robot)
        assert_same_robot(copy.deepcopy(robot), robot)


def test_the_state_is_plain_data(panda):
    assert b"numpy" not in pickle.dumps(panda.lock({"panda_joint7": np.float64(0.3)}))
    assert b"numpy" not in pickle.dumps(with_every_option())


def test_robots_pickled_in_format_1_open_whole():
    coupled, redundant = pickle.loads((STORED / "robots_format_1.pickle").read_bytes())
    # It was read before a mimic joint's limits narrowed its leader's, and keeps the range it had.
    as_read = COUPLED.replace('"to_c" type="revolute"', '"to_c" type="continuous"')
    assert_same_robot(coupled, Robot.from_urdf(as_read).lock({"to_b": 0.25}), 1e-14)
    assert_same_robot(redundant, Robot.from_dh(**SRS_DH).with_free_joints(["joint1"]), 1e-14)


def test_robots_pickled_in_format_2_open_whole():
    stored = pickle.loads((STORED / "robots_format_2.pickle").read_bytes())
    for robot, built in zip(stored, with_every_option(), strict=True):
        assert_same_robot(robot, built, 1e-14)
    relaxed, kept, weighted = (robot._solver.options() for robot in stored)
    assert relaxed["relaxation"] == ([0, 0.6, 0.8], 0.25, [0.01, 0, 0.02])
    assert relaxed["tolerance"] == (1e-4, 1e-3)
    assert kept["configuration"] == ("back", "up", "flip")
    assert weighted["joint_weights"] == [7, 6, 5, 4, 3, 2, 1]


@pytest.mark.parametrize(
    ("change", "cause"), [({"version": 3}, "upgrade"), ({"joints": 1}, "damaged")]
)
def test_an_unknown_state_is_refused(ur5, change, cause):
    with pytest.raises(ValueError, match=cause):
        Robot.__new__(Robot).__setstate__(ur5.__getstate__() | change)
