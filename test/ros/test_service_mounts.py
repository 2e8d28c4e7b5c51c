"""Virtual joints: a robot on a table, and one that drives."""

import time

import numpy as np
import pytest
from harness import UR5, UR5_POSTURE, World, assert_refused, named, points, solved, translation
from two_arms import MOBILE_SRDF, URDF

from eaik_ros import Robot, pose

ROBOT = Robot.from_urdf(UR5)
POSE = ROBOT.fk(UR5_POSTURE)
ON_A_TABLE = f"""<robot name="ur5">
  <virtual_joint name="mount" type="fixed" parent_frame="floor" child_link="{ROBOT.base}"/>
</robot>"""

LEFT = Robot.from_urdf(URDF, "left_base_link", "left_tool0")
LIFTED = Robot.from_urdf(URDF, "floor", "left_tool0")
DRIVEN = {"drive/x": 2.0, "drive/y": -1.0, "drive/theta": 0.7}
STATE = {**DRIVEN, **named(LIFTED, [0.25, *UR5_POSTURE])}


def in_odom(q):
    x, y, theta, *rest = q
    return pose([x, y, 0], rpy=[0, 0, theta]) @ LIFTED.fk(rest)


GOAL = in_odom(STATE.values())


@pytest.fixture(scope="module")
def mobile(ros):
    with World() as world:
        world.process = world.start(
            robot_description=URDF, robot_description_semantic=MOBILE_SRDF, timeout=0.2
        )
        yield world


def test_a_mount_that_tf_does_not_know_is_the_identity_and_is_awaited_once(world):
    world.start(robot_description=UR5, robot_description_semantic=ON_A_TABLE, timeout=0.2)
    response = world.ask(POSE, frame="floor")
    solved(response, ROBOT, POSE)
    assert "TF does not know 'floor'" in response.message and "identity" in response.message
    assert world.set(timeout=30.0).successful
    start = time.monotonic()
    solved(world.ask(POSE, frame="floor"), ROBOT, POSE)
    assert time.monotonic() - start < 30


def test_tf_places_a_fixed_mount_even_if_it_is_heard_late(world):
    pytest.importorskip("tf2_ros")
    world.start(robot_description=UR5, robot_description_semantic=ON_A_TABLE, timeout=30.0)
    table = translation(0, 0, 0.75)
    waiting = world.send(table @ POSE, frame="floor")
    solved(world.ask(POSE), ROBOT, POSE)
    with world.static_frame("floor", ROBOT.base, table):
        response = world.result(waiting)
    solved(response, ROBOT, POSE)
    assert "identity" not in response.message


def test_a_frame_that_tf_does_not_join_to_the_robot_is_no_identity(world):
    pytest.importorskip("tf2_ros")
    world.start(robot_description=UR5, robot_description_semantic=ON_A_TABLE, timeout=0.05)
    with world.static_frame("floor", "camera", np.eye(4)):
        for _ in range(500):
            if (response := world.ask(POSE, frame="floor")).error_code != 1:
                break
            time.sleep(0.02)
    assert_refused(response, -21, "TF says")


def test_the_seed_places_a_base_that_drives(mobile):
    response = mobile.ask(GOAL, frame="odom", group_name="left", seed=STATE)
    assert solved(response, LEFT, LEFT.fk(UR5_POSTURE))[0] == pytest.approx(UR5_POSTURE)


@pytest.mark.parametrize("base_moves", [True, False])
def test_base_and_arm_are_solved_together_and_weights_say_which_moves(mobile, base_moves):
    goal = translation(0.05, 0.05, 0) @ GOAL
    weights = [0.01 if base_moves else 100.0] * 3 + [1.0] * 7
    response = mobile.ask(goal, group_name="driving", seed=STATE, joint_weights=weights)
    assert list(response.joint_names) == list(STATE), response.message
    q = np.array(response.solutions[0].positions)
    assert np.abs(in_odom(q) - goal).max() < 1e-9
    motion = np.abs(q - list(STATE.values()))
    assert (motion[3:] if base_moves else motion[:3]).max() < 5e-3


def test_a_path_may_be_longer_than_the_arm(mobile):
    poses = [translation(x, 0, 0) @ GOAL for x in np.linspace(0, 3, 16)]
    response = mobile.ask_path(poses, group_name="driving", seed=STATE)
    (trajectory,) = response.trajectories
    assert np.abs(np.array([in_odom(q) for q in points(trajectory)[0]]) - poses).max() < 1e-9


def test_a_planar_joint_of_the_urdf_is_solved_for_too(world):
    drive = """<link name="odom"/>
      <joint name="drive" type="planar"><parent link="odom"/><child link="floor"/></joint>"""
    urdf = URDF.replace("</robot>", f"{drive}</robot>")
    world.start(
        robot_description=urdf, base_link="odom", tip_link="left_tool0", locked_joints=["drive/y"]
    )
    goal = translation(5, 0, 0) @ GOAL
    response = world.ask(goal, seed=STATE)
    assert np.abs(in_odom(response.solutions[0].positions) - goal).max() < 1e-9
    assert {solution.positions[1] for solution in response.solutions} == {DRIVEN["drive/y"]}


def test_an_unknown_member_of_a_group_is_skipped_with_a_warning(mobile):
    solved(mobile.ask(LEFT.fk(UR5_POSTURE), group_name="outdated"), LEFT, LEFT.fk(UR5_POSTURE))
    (warning,) = [line for line in mobile.process.output.splitlines() if "'gone'" in line]
    assert warning.startswith("[WARN]") and "'outdated' is skipped" in warning
