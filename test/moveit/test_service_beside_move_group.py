"""The service and a running move_group, given one robot, agree on frames, order and bounds."""

# isort: off
from running_demo import SUCCESS  # first: it skips without MoveIt

# isort: on
import time

import numpy as np
import pytest
import rclpy
import yaml
from ament_index_python import get_package_prefix, get_package_share_path
from builtin_interfaces.msg import Duration
from geometry_msgs.msg import PoseStamped
from harness import (
    PATIENCE,
    UR5_POSTURE,
    World,
    named,
    pose_message,
    state,
    translation,
)
from moveit_msgs.msg import Constraints, JointConstraint, PositionIKRequest, RobotState
from moveit_msgs.srv import GetPositionFK, GetPositionIK
from two_arms import SRDF, URDF, with_soft_limits

from eaik_ros import Robot, pose
from eaik_ros.nodes._conversions import pose_matrix, transform_message

LIFTED = Robot.from_urdf(URDF, "floor", "left_tool0")
POSTURE = named(LIFTED, [0.25, *UR5_POSTURE])
ON_FLOOR = LIFTED.fk(list(POSTURE.values()))
MOUNTS = {
    "fixed": translation(0, 0, 0.75),
    "planar": pose([2, -1, 0], rpy=[0, 0, 0.7]),
    "floating": pose([2, -1, 0.3], rpy=[0.1, 0.2, 0.7]),
}
BOUNDS = {
    "left_wrist_3_joint": {"max_position": 1.0},
    "right_wrist_1_joint": {"min_position": 0.5, "max_position": 1.5},
}
MOVE_GROUP = "moveit_ros_move_group"


class Pair:
    def __init__(self, world, mount):
        self.world, self.mount = world, mount

    def call(self, service_type, name, request):
        return self.world.result(self.world.client(service_type, name).call_async(request))

    def ask(self, service, goal, frame="", seed=POSTURE, base=None, **fields):
        request = PositionIKRequest(**{"group_name": "left", **fields})
        request.pose_stamped = PoseStamped(pose=pose_message(goal))
        request.pose_stamped.header.frame_id = frame
        request.robot_state = RobotState(joint_state=state(seed), is_diff=True)
        if base is not None:
            request.robot_state.multi_dof_joint_state.joint_names = ["anchor"]
            request.robot_state.multi_dof_joint_state.transforms = [transform_message(base)]
            request.robot_state.multi_dof_joint_state.header.frame_id = "world"
        return self.call(GetPositionIK, service, GetPositionIK.Request(ik_request=request))

    def wait_for_tf(self):
        deadline, goal = time.monotonic() + PATIENCE, MOUNTS[self.mount] @ ON_FLOOR
        while self.ask("compute_ik", goal, "world").error_code.val != SUCCESS:
            assert time.monotonic() < deadline
            time.sleep(0.1)

    def agreed(self, *arguments, **fields):
        """The joints' positions in a reply that both give; none if both refuse."""
        theirs = self.ask("compute_ik", *arguments, **fields)
        ours = self.ask("ik_service/compute_ik", *arguments, **fields)
        assert ours.error_code.val == theirs.error_code.val, ours.error_code
        ours, theirs = ours.solution, theirs.solution
        assert ours.joint_state.header == theirs.joint_state.header
        assert ours.joint_state.name == theirs.joint_state.name
        assert ours.joint_state.position == pytest.approx(theirs.joint_state.position, abs=1e-6)
        assert ours.multi_dof_joint_state.joint_names == theirs.multi_dof_joint_state.joint_names
        assert bases(ours) == pytest.approx(bases(theirs), abs=1e-6)
        return dict(zip(ours.joint_state.name, ours.joint_state.position))

    def fk(self, robot_state, *links):
        request = GetPositionFK.Request(fk_link_names=links, robot_state=robot_state)
        poses = self.call(GetPositionFK, "compute_fk", request).pose_stamped
        return np.array([pose_matrix(p.pose.position, p.pose.orientation) for p in poses])


def bases(robot_state):
    transforms = robot_state.multi_dof_joint_state.transforms
    return np.array([pose_matrix(t.translation, t.rotation) for t in transforms])


def parameters(mount):
    defaults = get_package_share_path("moveit_configs_utils") / "default_configs"
    driving = '<group name="driving"><joint name="anchor"/><group name="upper_body"/></group>'
    outdated = '<group name="outdated"><joint name="gone"/><group name="left"/></group>'
    srdf = SRDF.replace('type="fixed"', f'type="{mount}"').replace('<group name="both"/>', "")
    return {
        "robot_description": with_soft_limits(URDF, "left_elbow_joint", 0.1, 3.0),
        "robot_description_semantic": srdf.replace("</robot>", f"{driving}{outdated}</robot>"),
        "robot_description_planning": {"joint_limits": BOUNDS},
        "robot_description_kinematics": {
            group: {"kinematics_solver": "eaik_ros/EaikKinematicsPlugin"}
            for group in ("left", "outdated")
        },
        "planning_pipelines": ["ompl"],
        "ompl": yaml.safe_load((defaults / "ompl_planning.yaml").read_text()),
        "allow_trajectory_execution": False,
        "timeout": PATIENCE,
    }


@pytest.fixture(scope="module", params=MOUNTS)
def pair(request, tmp_path_factory):
    mount, file = request.param, tmp_path_factory.mktemp("pair") / "parameters.yaml"
    file.write_text(yaml.safe_dump({"/**": {"ros__parameters": parameters(mount)}}))
    rclpy.init()
    try:
        with World() as world, world.static_frame("world", "floor", MOUNTS[mount]):
            arguments = ["--ros-args", "--params-file", file, "-r", f"__ns:={world.namespace}"]
            for package, node in (("eaik_ros", "ik_service"), (MOVE_GROUP, "move_group")):
                program = f"{get_package_prefix(package)}/lib/{package}/{node}"
                process = world.run([program, *arguments])
            process.wait_for("You can start planning now")
            pair = Pair(world, mount)
            pair.wait_for_tf()
            yield pair
    finally:
        rclpy.shutdown()


def in_model_frame(pair, goal=ON_FLOOR):
    return goal if pair.mount == "fixed" else MOUNTS[pair.mount] @ goal


def left_arm(reply):
    return {name: reply[name] for name in POSTURE}


def test_a_goal_in_the_mounts_frame_is_placed_by_tf(pair):
    assert left_arm(pair.agreed(MOUNTS[pair.mount] @ ON_FLOOR, "world")) == pytest.approx(POSTURE)


def test_an_empty_frame_is_the_model_frame_and_the_reply_is_in_the_models_order(pair):
    reply = pair.agreed(in_model_frame(pair), seed=dict(reversed(POSTURE.items())))
    assert left_arm(reply) == pytest.approx(POSTURE)
    assert reply["right_wrist_1_joint"] == 1.0  # the middle of bounds that leave out zero


@pytest.mark.parametrize("frame", ["", "floor"])
def test_the_requests_state_moves_a_mobile_base_and_not_the_goal(pair, frame):
    if pair.mount == "fixed":
        pytest.skip("the base does not move")
    base = MOUNTS[pair.mount] @ pose([0.05, 0.02, 0], rpy=[0, 0, 0.1])
    goal = in_model_frame(pair)
    reply = pair.agreed(ON_FLOOR if frame else goal, frame, base=base)
    assert np.abs(base @ LIFTED.fk(list(left_arm(reply).values())) - goal).max() < 1e-9


def test_soft_limits_and_planning_limits_hold(pair):
    outside = {**POSTURE, "left_elbow_joint": -1.4, "left_wrist_3_joint": 2.0}
    goal = in_model_frame(pair, LIFTED.fk(list(outside.values())))
    reply = pair.agreed(goal, seed=outside)
    assert reply["left_elbow_joint"] > 0.1 and reply["left_wrist_3_joint"] < 1.0


@pytest.mark.parametrize(("position", "met"), [(-4.74, True), (4.74, False)])
def test_a_constraint_is_met_on_another_turn_if_the_bounds_allow(pair, position, met):
    turn = JointConstraint(joint_name="left_wrist_3_joint", position=position, weight=1.0)
    turn.tolerance_above = turn.tolerance_below = 1.54
    constraints = Constraints(joint_constraints=[turn])
    reply = pair.agreed(in_model_frame(pair), constraints=constraints, timeout=Duration(sec=5))
    assert reply.get("left_wrist_3_joint") == (pytest.approx(0.4 - 2 * np.pi) if met else None)


def test_a_group_with_an_unknown_member_is_served(pair):
    reply = pair.agreed(in_model_frame(pair), group_name="outdated")
    assert left_arm(reply) == pytest.approx(POSTURE)


def test_two_hands_are_where_move_group_finds_them(pair):
    links = ["left_tool0", "right_tool0"]
    far = translation(3 * (pair.mount == "planar"), 0, 0)
    goals = far @ in_model_frame(pair, np.array([ON_FLOOR, translation(0, -0.5, -0.1) @ ON_FLOOR]))
    response = pair.ask(
        "ik_service/compute_ik",
        np.eye(4),
        group_name="driving",
        ik_link_names=links,
        pose_stamped_vector=[PoseStamped(pose=pose_message(goal)) for goal in goals],
        avoid_collisions=True,
    )
    assert response.error_code.val == SUCCESS, response.error_code
    assert np.abs(pair.fk(response.solution, *links) - goals).max() < 1e-9
