"""demo.launch.py, run headless, and a client of its nodes. Without MoveIt, importing it skips."""
# ruff: noqa: E402

from contextlib import contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest

for module in ("launch_ros", "moveit_msgs", "moveit_configs_utils"):
    pytest.importorskip(module, reason="MoveIt is not installed, so the plugin is not tested")

import rclpy
from ament_index_python import has_resource
from geometry_msgs.msg import PoseStamped
from harness import CONFIG, PATIENCE, World, named, pose_message, state
from moveit_msgs.msg import (
    CollisionObject,
    Constraints,
    MotionPlanRequest,
    OrientationConstraint,
    PositionConstraint,
    RobotState,
)
from moveit_msgs.srv import (
    ApplyPlanningScene,
    GetCartesianPath,
    GetMotionPlan,
    GetPositionIK,
    GetStateValidity,
)
from sensor_msgs.msg import JointState
from shape_msgs.msg import SolidPrimitive

from eaik_ros import Robot

SUCCESS, NO_IK_SOLUTION = 1, -31
PILZ = "pilz_industrial_motion_planner"


def needs(package):
    return pytest.mark.skipif(
        not has_resource("packages", package), reason=f"{package} is not installed"
    )


def pose_goal(target, link, angle=1e-4):
    """`target` is a PoseStamped."""
    common = {"header": target.header, "link_name": link, "weight": 1.0}
    position = PositionConstraint(**common)
    region = position.constraint_region
    region.primitives = [SolidPrimitive(type=SolidPrimitive.SPHERE, dimensions=[1e-4])]
    region.primitive_poses = [target.pose]
    tolerances = {f"absolute_{axis}_axis_tolerance": angle for axis in "xyz"}
    orientation = OrientationConstraint(orientation=target.pose.orientation, **common, **tolerances)
    return [Constraints(position_constraints=[position], orientation_constraints=[orientation])]


def travel(path):
    """For each joint. move_group resamples a path in time, so a jump shows only as a detour."""
    return np.abs(np.diff(path, axis=0)).sum(axis=0)


class Demo:
    def __init__(self, world, name, launch):
        self.world, self.name, self.launch = world, name, launch
        group = ElementTree.parse(CONFIG / name / f"{name}.srdf").find("group")
        self.group = group.get("name")
        chain = group.find("chain").attrib
        self.urdf = CONFIG / name / f"{name}.urdf"
        self.robot = Robot.from_urdf(self.urdf, chain["base_link"], chain["tip_link"])

    def call(self, service_type, name, request):
        return self.world.result(self.world.client(service_type, name).call_async(request))

    def receive(self, message_type, topic, wanted=lambda _: True, qos=10):
        """The next message that is wanted."""
        future = rclpy.Future()

        def look_at(message):
            if not future.done() and wanted(message):
                future.set_result(message)

        subscription = self.world.node.create_subscription(message_type, topic, look_at, qos)
        try:
            return self.world.result(future)
        finally:
            self.world.node.destroy_subscription(subscription)

    def robot_state(self, q):
        return RobotState(joint_state=state(named(self.robot, q)))

    def posture(self, joint_state):
        positions = dict(zip(joint_state.name, joint_state.position))
        return np.array([positions[name] for name in self.robot.joint_names])

    def stamped(self, pose):
        message = PoseStamped(pose=pose_message(pose))
        message.header.frame_id = self.robot.base
        return message

    def compute_ik(
        self, pose, seed, service="compute_ik", avoid_collisions=False, constraints=(), seconds=30
    ):
        """The error code, and the posture or None."""
        request = GetPositionIK.Request()
        request.ik_request.group_name = self.group
        request.ik_request.robot_state = self.robot_state(seed)
        request.ik_request.pose_stamped = self.stamped(pose)
        request.ik_request.avoid_collisions = avoid_collisions
        request.ik_request.constraints.joint_constraints = list(constraints)
        request.ik_request.timeout.sec = seconds
        response = self.call(GetPositionIK, service, request)
        if response.error_code.val != SUCCESS:
            return response.error_code.val, None
        q = self.posture(response.solution.joint_state)
        assert np.abs(self.robot.fk(q) - pose).max() < 1e-9
        return SUCCESS, q

    def pose_goal(self, pose, angle=1e-4):
        return pose_goal(self.stamped(pose), self.robot.tip, angle)

    def rows(self, trajectory):
        assert list(trajectory.joint_trajectory.joint_names) == self.robot.joint_names
        return np.array([point.positions for point in trajectory.joint_trajectory.points])

    def plan(self, start, goal, **fields):
        """The rows of the plan, which must succeed."""
        request = GetMotionPlan.Request()
        request.motion_plan_request = MotionPlanRequest(
            group_name=self.group,
            start_state=self.robot_state(start),
            goal_constraints=goal,
            allowed_planning_time=20.0,
            max_velocity_scaling_factor=0.2,
            max_acceleration_scaling_factor=0.2,
            **fields,
        )
        response = self.call(GetMotionPlan, "plan_kinematic_path", request).motion_plan_response
        assert response.error_code.val == SUCCESS, self.launch.output[-2000:]
        return self.rows(response.trajectory)

    def cartesian_path(self, start, poses):
        request = GetCartesianPath.Request(
            start_state=self.robot_state(start),
            group_name=self.group,
            waypoints=[pose_message(pose) for pose in poses],
            max_step=0.005,
            avoid_collisions=True,
        )
        response = self.call(GetCartesianPath, "compute_cartesian_path", request)
        assert response.fraction == 1
        path = self.rows(response.solution)
        assert np.abs(self.robot.fk(path[-1]) - poses[-1]).max() < 1e-6
        return path

    def is_free(self, q):
        request = GetStateValidity.Request(robot_state=self.robot_state(q), group_name=self.group)
        return self.call(GetStateValidity, "check_state_validity", request).valid

    @contextmanager
    def obstacle(self, pose, radius):
        ball = CollisionObject(id="ball", pose=pose_message(pose))
        ball.header.frame_id = self.robot.base
        ball.primitives = [SolidPrimitive(type=SolidPrimitive.SPHERE, dimensions=[radius])]
        ball.primitive_poses = [pose_message(np.eye(4))]
        self._change_scene(ball)
        try:
            yield
        finally:
            self._change_scene(CollisionObject(id="ball", operation=CollisionObject.REMOVE))

    def _change_scene(self, change):
        request = ApplyPlanningScene.Request()
        request.scene.is_diff = request.scene.robot_state.is_diff = True
        request.scene.world.collision_objects = [change]
        assert self.call(ApplyPlanningScene, "apply_planning_scene", request).success


@contextmanager
def running_demo(name, *arguments):
    rclpy.init()
    try:
        with World("/") as world:
            command = ["ros2", "launch", "eaik_ros", "demo.launch.py", "rviz:=false"]
            launch = world.run([*command, f"robot:={name}", *arguments])
            launch.wait_for("You can start planning now")
            demo = Demo(world, name, launch)
            demo.receive(JointState, "joint_states")
            assert world.set(timeout=PATIENCE).successful  # for a slow move_group
            yield demo
    finally:
        rclpy.shutdown()
