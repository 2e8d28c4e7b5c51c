"""SRDF groups and frames, on a robot with two arms."""

import numpy as np
import pytest
from geometry_msgs.msg import TransformStamped, Vector3
from harness import UR5_POSTURE, World, assert_refused, named, request_for, solved, translation
from two_arms import SRDF, URDF

from eaik_ros import Robot
from eaik_ros._model.transforms import rotation_from_rpy, transform

LEFT = Robot.from_urdf(URDF, "left_base_link", "left_tool0")
POSE = LEFT.fk(UR5_POSTURE)
SEED = named(LEFT, UR5_POSTURE)
BASE_IN_TORSO = transform(rotation_from_rpy([0.2, 0, 0]), [0, 0.3, 0])


@pytest.fixture(scope="module")
def service(ros):
    with World() as world:
        world.start(robot_description=URDF, robot_description_semantic=SRDF)
        yield world


def assert_left_arm_at_posture(response):
    assert solved(response, LEFT, POSE)[0] == pytest.approx(UR5_POSTURE)


@pytest.mark.parametrize(
    ("group", "link", "base", "tip", "posture"),
    [
        ("left", "", "left_base_link", "left_tool0", UR5_POSTURE),
        ("right", "", "right_base_link_inertia", "right_wrist_3_link", UR5_POSTURE),
        ("left_and_torso", "", "floor", "left_tool0", [0.2, *UR5_POSTURE]),
        ("both", "left_flange", "left_base_link", "left_flange", UR5_POSTURE),
        ("", "right_tool0", "floor", "right_tool0", [0.2, *UR5_POSTURE]),
    ],
)
def test_a_group_is_solved_between_its_ends(service, group, link, base, tip, posture):
    robot = Robot.from_urdf(URDF, base, tip)
    pose, seed = robot.fk(posture), named(robot, posture)
    response = service.ask(pose, group_name=group, ik_link_name=link, seed=seed)
    assert solved(response, robot, pose)[0] == pytest.approx(posture)


def test_a_joint_past_the_group_stays_where_the_seed_has_it(service):
    robot = Robot.from_urdf(URDF, "left_base_link", "left_finger")
    pose, seed = robot.fk([*UR5_POSTURE, 0.04]), {"to_left_finger": 0.04}
    response = service.ask(pose, group_name="left", ik_link_name="left_finger", seed=seed)
    assert solved(response, robot, pose)[:, 6].tolist() == [0.04] * 8


@pytest.mark.parametrize(
    ("fields", "code", "cause"),
    [
        ({}, -18, "right_tool0"),
        ({"group_name": "lef"}, -15, "did you mean 'left'"),
        ({"group_name": "both"}, -15, "not one chain"),
        ({"group_name": "rigid"}, -15, "no joint that moves"),
        ({"group_name": "left", "ik_link_name": "right_tool0"}, -18, "no joint of the group"),
        ({"group_name": "left", "locked_joints": {"to_torso": 0}}, -17, "to_torso"),
    ],
)
def test_what_is_no_chain_is_refused(service, fields, code, cause):
    assert_refused(service.ask(POSE, **fields), code, cause)


def test_a_seed_may_hold_the_whole_robot(service):
    seed = {"right_elbow_joint": 1, "to_torso": 0.1, **SEED}
    assert_left_arm_at_posture(service.ask(POSE, group_name="left", seed=seed))


@pytest.mark.parametrize("frame", ["torso", "/torso"])
def test_a_frame_fixed_to_the_base_comes_from_the_urdf(service, frame):
    response = service.ask(BASE_IN_TORSO @ POSE, frame=frame, group_name="left", seed=SEED)
    assert_left_arm_at_posture(response)


@pytest.mark.parametrize(
    ("frame", "frame_on_floor"),
    [("world", np.eye(4)), ("table", transform(rotation_from_rpy([0, 0, 1]), [0.5, 0, 0.7]))],
)
def test_the_seed_places_a_base_that_rides_on_a_torso(service, frame, frame_on_floor):
    pose = np.linalg.inv(frame_on_floor) @ translation(0, 0, 1.25) @ BASE_IN_TORSO @ POSE
    seed = {**SEED, "to_torso": 0.25}
    assert_left_arm_at_posture(service.ask(pose, frame=frame, group_name="left", seed=seed))


def test_other_frames_come_from_tf_at_the_time_of_the_pose(service):
    tf2_ros = pytest.importorskip("tf2_ros")
    broadcaster = tf2_ros.TransformBroadcaster(service.node)
    service.wait_for_subscriber(broadcaster.pub_tf)

    def publish_camera(second, x):
        camera = TransformStamped(child_frame_id="camera")
        camera.header.frame_id, camera.header.stamp.sec = "torso", second
        camera.transform.translation = Vector3(x=x)
        broadcaster.sendTransform(camera)

    pose = translation(-0.5, 0, 0) @ BASE_IN_TORSO @ POSE
    request = request_for(pose, frame="camera", group_name="left", seed=SEED)
    request.pose_stamped.header.stamp.sec = 101
    publish_camera(100, 0.0)
    waiting = service.client().call_async(request)
    assert_left_arm_at_posture(service.ask(POSE, group_name="left", seed=SEED))
    assert not waiting.done()
    publish_camera(102, 1.0)
    assert_left_arm_at_posture(service.result(waiting))

    request.pose_stamped.header.stamp.sec = 99
    assert_refused(service.result(service.client().call_async(request)), -21, "extrapolation")


def test_a_lock_holds_in_the_groups_that_have_its_joint(world):
    lock = {"locked_joints": ["to_torso"], "locked_values": [0.2]}
    world.start(robot_description=URDF, robot_description_semantic=SRDF, **lock)
    lifted = Robot.from_urdf(URDF, "floor", "left_tool0")
    pose = lifted.fk([0.2, *UR5_POSTURE])
    rows = solved(world.ask(pose, group_name="left_and_torso"), lifted, pose)
    assert rows[:, 0].tolist() == [0.2] * 8
    assert_left_arm_at_posture(world.ask(POSE, group_name="left", seed=SEED))


def test_the_srdf_may_come_late_on_its_topic(world):
    node = world.start()
    world.publish("robot_description", URDF)
    node.wait_for("left_tool0")
    world.publish("robot_description_semantic", SRDF)
    node.wait_for("Requests need a group_name")
    assert_left_arm_at_posture(world.ask(POSE, group_name="left", seed=SEED))
