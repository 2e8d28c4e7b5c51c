"""A running move_group, for two UR5s on a waist, on a base that drives."""

# isort: off
from running_demo import SUCCESS, pose_goal  # skips without MoveIt

# isort: on
import copy
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import rclpy
import yaml
from ament_index_python import get_package_prefix, get_package_share_path
from geometry_msgs.msg import PoseStamped
from harness import UR5, World, pose_message, state, translation
from moveit_msgs.msg import RobotState
from moveit_msgs.srv import GetMotionPlan, GetPositionIK

from eaik_ros import Robot

SIDES = {"left": 0.5, "right": -0.5}
SRDF = """<robot name="torso">
  <virtual_joint name="drive" type="planar" parent_frame="odom" child_link="chassis"/>
  <group name="both_arms">
    <chain base_link="chassis" tip_link="left_tool0"/>
    <chain base_link="chassis" tip_link="right_tool0"/>
  </group>
  <group name="mobile_arm">
    <joint name="drive"/>
    <chain base_link="chassis" tip_link="left_tool0"/>
  </group>
</robot>"""


def torso_urdf():
    robot = ElementTree.fromstring(
        """<robot name="torso"><link name="chassis"/><link name="chest"/>
        <joint name="waist" type="revolute"><parent link="chassis"/><child link="chest"/>
        <origin xyz="0 0 0.6"/><axis xyz="0 0 1"/>
        <limit lower="-1.5" upper="1.5" velocity="1" effort="1"/></joint></robot>"""
    )
    arm = ElementTree.fromstring(UR5)
    for side, y in SIDES.items():
        robot.append(
            ElementTree.fromstring(
                f"""<joint name="{side}_mount" type="fixed"><origin xyz="0 {y} 0" rpy="{-y} 0 0"/>
                <parent link="chest"/><child link="{side}_base_link"/></joint>"""
            )
        )
        for link in arm.findall("link"):
            ElementTree.SubElement(robot, "link", name=f"{side}_{link.get('name')}")
        for joint in copy.deepcopy(arm.findall("joint")):
            joint.set("name", f"{side}_{joint.get('name')}")
            for end in (joint.find("parent"), joint.find("child")):
                end.set("link", f"{side}_{end.get('link')}")
            robot.append(joint)
    return ElementTree.tostring(robot, encoding="unicode")


@pytest.fixture(scope="module")
def urdf(tmp_path_factory):
    path = tmp_path_factory.mktemp("torso") / "torso.urdf"
    path.write_text(torso_urdf())
    return path


@pytest.fixture(scope="module")
def arms(urdf):
    return {side: Robot.from_urdf(urdf, "chassis", f"{side}_tool0") for side in SIDES}


@pytest.fixture(scope="module")
def world(urdf):
    defaults = get_package_share_path("moveit_configs_utils") / "default_configs"
    ompl = yaml.safe_load((defaults / "ompl_planning.yaml").read_text())
    if "response_adapters" in ompl:  # MoveIt cannot time a planar joint's motion without limits
        ompl["response_adapters"] = ["default_planning_response_adapters/ValidateSolution"]
    solver = {"kinematics_solver": "eaik_ros/EaikKinematicsPlugin"}
    parameters = {
        "robot_description": urdf.read_text(),
        "robot_description_semantic": SRDF,
        "robot_description_kinematics": {"both_arms": solver, "mobile_arm": dict(solver)},
        "planning_pipelines": ["ompl"],
        "ompl": ompl,
        "allow_trajectory_execution": False,
    }
    file = urdf.with_name("parameters.yaml")
    file.write_text(yaml.safe_dump({"/**": {"ros__parameters": parameters}}))
    package = "moveit_ros_move_group"
    program = Path(get_package_prefix(package), "lib", package, "move_group")
    rclpy.init()
    try:
        with World("/") as world:
            move_group = world.run([program, "--ros-args", "--params-file", file])
            move_group.wait_for("You can start planning now")
            yield world
    finally:
        rclpy.shutdown()


def in_odom(pose):
    message = PoseStamped(pose=pose_message(pose))
    message.header.frame_id = "odom"
    return message


def tool_pose(arm, positions):
    return arm.fk([positions[name] for name in arm.joint_names])


def test_compute_ik_places_both_hands(world, arms):
    random = np.random.default_rng(0)
    limits = {n: ends for arm in arms.values() for n, ends in zip(arm.joint_names, arm.limits)}
    for _ in range(10):
        goal, seed = ({n: random.uniform(*ends) for n, ends in limits.items()} for _ in range(2))
        request = GetPositionIK.Request()
        ask = request.ik_request
        ask.group_name, ask.robot_state = "both_arms", RobotState(joint_state=state(seed))
        ask.avoid_collisions = True
        ask.ik_link_names = [arms[side].tip for side in ("right", "left")]
        ask.pose_stamped_vector = [in_odom(tool_pose(arms[s], goal)) for s in ("right", "left")]
        response = world.result(world.client(GetPositionIK, "compute_ik").call_async(request))
        assert response.error_code.val == SUCCESS
        answer = dict(
            zip(response.solution.joint_state.name, response.solution.joint_state.position)
        )
        for arm in arms.values():
            assert np.abs(tool_pose(arm, answer) - tool_pose(arm, goal)).max() < 1e-9


def test_ompl_drives_the_base_to_a_pose_beyond_the_arms_reach(world, arms):
    arm, pose = arms["left"], translation(3, -2, 0.9) @ np.diag([1, -1, -1, 1])
    request = GetMotionPlan.Request()
    ask = request.motion_plan_request
    ask.group_name, ask.allowed_planning_time = "mobile_arm", 20.0
    ask.start_state.is_diff = True
    ask.goal_constraints = pose_goal(in_odom(pose), arm.tip)
    client = world.client(GetMotionPlan, "plan_kinematic_path")
    response = world.result(client.call_async(request)).motion_plan_response
    assert response.error_code.val == SUCCESS

    joints = response.trajectory.joint_trajectory
    (base,) = response.trajectory.multi_dof_joint_trajectory.points[-1].transforms
    heading = 2 * np.arctan2(base.rotation.z, base.rotation.w)
    chassis = translation(base.translation.x, base.translation.y, 0)
    chassis[:2, :2] = [[np.cos(heading), -np.sin(heading)], [np.sin(heading), np.cos(heading)]]
    reached = chassis @ tool_pose(arm, dict(zip(joints.joint_names, joints.points[-1].positions)))
    assert np.abs(reached - pose).max() < 1e-3
