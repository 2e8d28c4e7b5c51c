"""~/compute_ik, as a client of move_group's /compute_ik would call it."""

import math

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped, TransformStamped
from harness import UR5_POSTURE, World, named, pose_message, state, translation
from sensor_msgs.msg import JointState
from two_arms import SRDF, URDF

from eaik_ros import Robot

GetPositionIK = pytest.importorskip("moveit_msgs.srv").GetPositionIK
messages = pytest.importorskip("moveit_msgs.msg")

LIFTED = Robot.from_urdf(URDF, "floor", "left_tool0")
POSTURE = named(LIFTED, [0.25, *UR5_POSTURE])
GOAL = PoseStamped(pose=pose_message(LIFTED.fk(list(POSTURE.values()))))
NEARBY = {name: q + 0.1 * (name != "to_torso") for name, q in POSTURE.items()}
RIGHT = Robot.from_urdf(URDF, "floor", "right_tool0")
AT_REST = dict.fromkeys(
    [*LIFTED.joint_names, "to_left_finger", *RIGHT.joint_names, "to_right_finger"], 0
)


@pytest.fixture(scope="module")
def service(ros):
    with World() as world:
        world.start(robot_description=URDF, robot_description_semantic=SRDF, timeout=0.2)
        yield world


def compute_ik(world, seed=NEARBY, **fields):
    request = GetPositionIK.Request()
    request.ik_request.robot_state.joint_state = state(seed)
    for name, value in {"group_name": "left", "pose_stamped": GOAL, **fields}.items():
        setattr(request.ik_request, name, value)
    return world.result(world.client(GetPositionIK, "ik_service/compute_ik").call_async(request))


def solution(response):
    """The joints that are not at zero."""
    assert response.error_code.val == 1, response.error_code
    joints = response.solution.joint_state
    return {name: q for name, q in zip(joints.name, joints.position) if q}


def within(joint, lower, upper):
    constraint = messages.JointConstraint(
        joint_name=joint, position=float(lower), tolerance_above=float(upper - lower), weight=1.0
    )
    return messages.Constraints(joint_constraints=[constraint])


def test_the_nearest_solution_comes_with_the_rest_of_the_state(service):
    response = compute_ik(service, seed={**NEARBY, "right_elbow_joint": 0.7})
    assert solution(response) == pytest.approx({**POSTURE, "right_elbow_joint": 0.7})


def test_the_reply_has_every_joint_in_the_models_order(service):
    response = compute_ik(service, seed=dict(reversed(NEARBY.items())))
    assert list(response.solution.joint_state.name) == list(AT_REST)


def test_a_constraint_is_met_on_another_turn(service):
    response = compute_ik(service, constraints=within("left_wrist_3_joint", -6.28, -3.2))
    turned = {"left_wrist_3_joint": UR5_POSTURE[5] - math.tau}
    assert solution(response) == pytest.approx({**POSTURE, **turned})


def test_a_narrow_constraint_is_met_on_a_self_motion(service):
    narrow = within("to_torso", 0.3123, 0.3124)
    reached = solution(compute_ik(service, group_name="left_and_torso", constraints=narrow))
    assert 0.3123 <= reached["to_torso"] <= 0.3124
    goal = LIFTED.fk(list(POSTURE.values()))
    assert np.abs(LIFTED.fk(list(reached.values())) - goal).max() < 1e-9


@pytest.mark.parametrize(("group", "torso"), [("both", 0.25), ("upper_body", 0.05)])
def test_several_tips_are_solved_together(service, group, torso):
    right = named(RIGHT, [0.25, -0.5, -0.9, 1.1, 0.2, -1.2, 0.1])
    robots = {"right_tool0": (RIGHT, right), "left_tool0": (LIFTED, POSTURE)}
    goals = [robot.fk(list(q.values())) for robot, q in robots.values()]
    response = compute_ik(
        service,
        seed={**right, **NEARBY, "to_torso": torso},
        group_name=group,
        ik_link_names=list(robots),
        pose_stamped_vector=[PoseStamped(pose=pose_message(goal)) for goal in goals],
    )
    reached = {**AT_REST, **solution(response)}
    for (robot, _), goal in zip(robots.values(), goals):
        assert np.abs(robot.fk([reached[name] for name in robot.joint_names]) - goal).max() < 1e-9
    if group == "both":
        assert reached == pytest.approx({**AT_REST, **right, **POSTURE})


def test_a_failure_names_the_tip_at_fault(service):
    goals = [GOAL, PoseStamped(pose=pose_message(translation(5, 0, 0)))]
    links = ["left_tool0", "right_tool0"]
    error = compute_ik(
        service, group_name="upper_body", ik_link_names=links, pose_stamped_vector=goals
    ).error_code
    assert error.val == -31
    assert "right_tool0" in getattr(error, "message", "right_tool0")  # Humble has no message


def test_a_small_step_never_sends_a_joint_to_its_lock(world):
    lock = {"locked_joints": ["to_torso"], "locked_values": [0.1]}
    world.start(robot_description=URDF, robot_description_semantic=SRDF, **lock)
    lifting = {"group_name": "left_and_torso"}
    assert compute_ik(world, seed=POSTURE, **lifting).error_code.val == -31
    assert solution(compute_ik(world, seed={"to_torso": 0.25}, **lifting))["to_torso"] == 0.1
    assert world.set(locked_values=[]).successful
    assert solution(compute_ik(world, seed=POSTURE, **lifting)) == pytest.approx(POSTURE)


def test_a_stale_stamp_gets_the_latest_from_tf(service):
    broadcaster = pytest.importorskip("tf2_ros").TransformBroadcaster(service.node)
    service.wait_for_subscriber(broadcaster.pub_tf)
    camera = TransformStamped(child_frame_id="overhead_camera")
    camera.header.frame_id, camera.header.stamp.sec = "floor", 100
    goal = PoseStamped(pose=GOAL.pose)
    goal.header.frame_id, goal.header.stamp.sec = camera.child_frame_id, 5
    for _ in range(20):  # the node waits only briefly for TF
        broadcaster.sendTransform(camera)
        if (response := compute_ik(service, pose_stamped=goal)).error_code.val == 1:
            break
    assert solution(response) == pytest.approx(POSTURE)


def test_a_goal_may_come_as_a_list_of_one(service):
    lists = {"ik_link_names": ["left_tool0"], "pose_stamped_vector": [GOAL]}
    response = compute_ik(service, group_name="both", pose_stamped=PoseStamped(), **lists)
    assert solution(response) == pytest.approx(POSTURE)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"pose_stamped": PoseStamped(pose=pose_message(translation(5, 0, 0)))}, -31),
        ({"group_name": "legs"}, -15),
        ({"ik_link_name": "hand"}, -18),
        ({"seed": {"knee": 0}}, -17),
        ({"pose_stamped_vector": [GOAL, GOAL]}, -18),
        ({"pose_stamped_vector": [GOAL, GOAL], "ik_link_names": ["left_tool0"] * 2}, -18),
        ({"constraints": within("left_wrist_3_joint", 2, 2.01)}, -31),
        ({"constraints": within("to_torso", 0.4, 0.5)}, -31),
        ({"constraints": within("knee", 0, 1)}, -16),
        ({"avoid_collisions": True}, -22),
    ],
)
def test_a_failure_has_moveits_code(service, fields, code):
    assert compute_ik(service, **fields).error_code.val == code


def test_an_empty_state_stands_for_the_current_one(world):
    world.start(robot_description=URDF, robot_description_semantic=SRDF)
    publisher = world.node.create_publisher(JointState, "joint_states", 1)
    world.wait_for_subscriber(publisher)
    for _ in range(20):  # the subscription is best-effort
        publisher.publish(state({**NEARBY, "another_robots_joint": 1}))
        if (response := compute_ik(world, seed={})).error_code.val == 1:
            break
    assert solution(response) == pytest.approx(POSTURE)
