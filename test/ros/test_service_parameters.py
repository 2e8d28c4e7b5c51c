"""Locks and free joints on the Panda, by request and by parameter."""

import numpy as np
import pytest
from harness import PANDA, PANDA_POSTURE, World, assert_refused, named, solved
from sensor_msgs.msg import JointState

from eaik_ros import Robot

ROBOT = Robot.from_urdf(PANDA)
POSE = ROBOT.fk(PANDA_POSTURE)
SEED = named(ROBOT, PANDA_POSTURE)
LOCK = {"locked_joints": ["panda_joint7"], "locked_values": [0.3]}


@pytest.fixture(scope="module")
def running(ros):
    with World() as world:
        world.start(robot_description=PANDA)
        yield world


@pytest.fixture
def panda(running):
    assert running.set(locked_joints=[], locked_values=[], free_joints=[], tip_link="").successful
    return running


def seventh_joint(world, **fields):
    return set(solved(world.ask(POSE, **fields), ROBOT, POSE)[:, 6])


def test_a_redundant_arm_gives_a_spread_that_begins_at_the_seed(panda):
    rows = solved(panda.ask(POSE, seed=SEED), ROBOT, POSE)
    assert rows[0] == pytest.approx(PANDA_POSTURE)
    assert np.ptp(rows[:, 0]) > 1


def test_a_request_locks_a_joint_for_itself_alone(panda):
    assert seventh_joint(panda, locked_joints={"panda_joint7": 0.3}) == {0.3}
    assert len(seventh_joint(panda)) > 1


def test_limits_are_named_when_they_are_the_cause_and_can_be_ignored(panda):
    elbow_backwards = [0.2, -0.4, 0.3, -3.1, 0.2, 1.7, 0.3]
    pose, lock = ROBOT.fk(elbow_backwards), {"panda_joint7": 0.3}
    fields = {"seed": named(ROBOT, elbow_backwards), "locked_joints": lock}
    assert_refused(panda.ask(pose, **fields), -31, "outside-limits", "panda_joint")
    rows = solved(panda.ask(pose, ignore_limits=True, **fields), ROBOT, pose)
    assert rows[0] == pytest.approx(elbow_backwards)


def test_a_lock_is_set_overridden_by_a_request_and_released(panda):
    assert panda.set(**LOCK).successful
    assert seventh_joint(panda) == {0.3}
    assert seventh_joint(panda, locked_joints={"panda_joint7": 0.35}) == {0.35}
    assert panda.set(locked_joints=[]).successful
    assert len(seventh_joint(panda)) > 1


def test_values_and_joints_can_be_set_one_after_the_other(panda):
    assert panda.set(locked_values=[0]).successful
    assert panda.set(locked_joints=["panda_joint7"]).successful
    assert seventh_joint(panda) == {0.0}


def test_a_lock_without_a_value_holds_its_joint_at_the_seed(panda):
    assert seventh_joint(panda, seed=SEED, locked_joints=JointState(name=["panda_joint7"])) == {0.3}
    assert panda.set(locked_joints=["panda_joint7"]).successful
    assert seventh_joint(panda, seed=SEED) == {0.3}
    assert seventh_joint(panda, seed={**SEED, "panda_joint7": 0.4}) == {0.4}


def test_the_message_says_that_the_seed_is_away_from_a_lock(panda):
    assert panda.set(**LOCK).successful
    assert "locked at" not in panda.ask(POSE, seed=SEED).message
    assert "at 0.8, but is locked at 0.3" in panda.ask(POSE, seed={"panda_joint7": 0.8}).message


def test_free_joints_choose_what_is_sampled(panda):
    assert panda.set(free_joints=["panda_joint5"]).successful
    expected = ROBOT.with_free_joints(["panda_joint5"]).ik(POSE).q
    assert solved(panda.ask(POSE), ROBOT, POSE) == pytest.approx(expected, abs=1e-6)


def test_a_lock_does_not_disturb_a_chain_that_ends_before_it(panda):
    assert panda.set(**LOCK).successful
    shorter = Robot.from_urdf(PANDA, ROBOT.base, "panda_link6")
    pose = shorter.fk(PANDA_POSTURE[:6])
    rows = solved(panda.ask(pose, ik_link_name="panda_link6", seed=SEED), shorter, pose)
    assert rows[0] == pytest.approx(PANDA_POSTURE[:6])


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"locked_joints": ["panda_joint_7"]}, "did you mean 'panda_joint7'"),
        ({"locked_joints": ["panda_joint8"]}, "does not move"),
        ({"locked_joints": ["panda_joint1", "panda_joint2"]}, "2 locked_joints but 1"),
        ({"locked_joints": ["panda_joint1"] * 2, "locked_values": [0.0, 0.1]}, "twice"),
        ({"locked_joints": [7]}, "takes a string"),
        ({"locked_values": [9.0]}, "limit"),
        ({"locked_values": [float("nan")]}, "panda_joint7"),
        ({"locked_values": ["0.3"]}, "takes a number"),
        ({"free_joints": ["panda_joint1"]}, "free_joints"),
        ({"free_joints": ["elbow"]}, "no joint 'elbow'"),
        ({"tip_link": "panda_link9"}, "no link 'panda_link9'"),
        ({"tip_link": "panda_link5"}, "does not move"),
        ({"timeout": -1.0}, "zero or more"),
        ({"robot_description": "panda.urdf"}, "the URDF itself"),
        ({"robot_description": PANDA[:2000]}, "cut off"),
        ({"robot_description_semantic": PANDA}, "not an SRDF"),
    ],
)
def test_a_bad_parameter_is_refused_with_the_reason_and_changes_nothing(panda, change, reason):
    assert panda.set(**LOCK).successful
    result = panda.set(**change)
    assert not result.successful
    assert reason in result.reason
    assert seventh_joint(panda) == {0.3}


def test_a_lock_may_be_given_at_the_start(world):
    world.start(robot_description=PANDA, **LOCK)
    assert seventh_joint(world) == {0.3}


def test_a_bad_parameter_at_the_start_ends_the_node_with_the_reason(world):
    node = world.start(robot_description=PANDA, tip_link="panda_lnk8")
    assert node.finish() == 1
    assert "did you mean 'panda_link8'" in node.output
    assert "Traceback" not in node.output
