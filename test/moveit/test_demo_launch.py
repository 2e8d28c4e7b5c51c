"""The plugin, the service and the markers, through the demo's running move_group."""

# isort: off
from running_demo import NO_IK_SOLUTION, SUCCESS, running_demo, travel  # skips without MoveIt

# isort: on
import numpy as np
import pytest
import yaml
from geometry_msgs.msg import Pose
from harness import (
    CONFIG,
    PANDA_POSTURE,
    PATIENCE,
    UR5_POSTURE,
    named,
    pose_message,
    solved,
    translation,
)
from moveit_msgs.action import MoveGroup
from moveit_msgs.msg import JointConstraint
from moveit_msgs.srv import GetMotionPlan
from rclpy.action import ActionClient
from sensor_msgs.msg import JointState
from visualization_msgs.msg import InteractiveMarkerFeedback, Marker, MarkerArray
from visualization_msgs.srv import GetInteractiveMarkers

from eaik_ros.nodes._conversions import pose_matrix
from eaik_ros.nodes._topics import LATCHED

POSTURES = {"ur5": UR5_POSTURE, "panda": PANDA_POSTURE}
ELBOWS = {"ur5": "forearm_link", "panda": "panda_link4"}
IK_SERVICES = ["compute_ik", "ik_service/compute_ik"]


@pytest.fixture(scope="module", params=POSTURES)
def demo(request):
    with running_demo(request.param) as demo:
        yield demo


@pytest.fixture
def q(demo):
    return np.array(POSTURES[demo.name])


def elbow_pose(demo, q):
    upper_arm = type(demo.robot).from_urdf(demo.urdf, demo.robot.base, ELBOWS[demo.name])
    return upper_arm.fk(q[: upper_arm.dof])


def drag_target(demo, pose, wanted):
    """The markers drawn, by namespace, once `wanted(caption)` with the target at `pose`."""
    node = demo.world.node
    publisher = node.create_publisher(InteractiveMarkerFeedback, "solution_markers/feedback", 1)
    feedback = InteractiveMarkerFeedback(
        marker_name="target", event_type=InteractiveMarkerFeedback.POSE_UPDATE, pose=pose
    )
    timer = node.create_timer(0.1, lambda: publisher.publish(feedback))

    def is_there(drawing):
        return wanted(next(marker for marker in drawing.markers if marker.ns == "status"))

    try:
        drawing = demo.receive(MarkerArray, "solution_markers/arms", is_there, LATCHED)
    finally:
        node.destroy_timer(timer)
        node.destroy_publisher(publisher)
    shown = [marker for marker in drawing.markers if marker.action == Marker.ADD]
    return {ns: [m for m in shown if m.ns == ns] for ns in ("nearest", "others", "status")}


def camera_position() -> np.ndarray:
    view = yaml.safe_load((CONFIG / "demo.rviz").read_text())["Visualization Manager"]["Views"]
    yaw, pitch, distance = (view["Current"][key] for key in ("Yaw", "Pitch", "Distance"))
    outwards = [np.cos(yaw) * np.cos(pitch), np.sin(yaw) * np.cos(pitch), np.sin(pitch)]
    return [view["Current"]["Focal Point"][axis] for axis in "XYZ"] + distance * np.array(outwards)


def is_inside(cylinder: Marker, points: np.ndarray) -> np.ndarray:
    assert cylinder.type == Marker.CYLINDER
    frame = pose_matrix(cylinder.pose.position, cylinder.pose.orientation)
    x, y, z = ((points - frame[:3, 3]) @ frame[:3, :3]).T
    return (np.hypot(x, y) < cylinder.scale.x / 2) & (np.abs(z) < cylinder.scale.z / 2)


def test_move_group_logs_the_class_and_method(demo):
    method = {"ur5": "closed-form", "panda": "redundant"}[demo.name]
    assert f"Group '{demo.group}': {demo.robot.class_name}; {method}" in demo.launch.output


@pytest.mark.parametrize("service", IK_SERVICES)
def test_compute_ik_gives_the_nearest_solution(demo, q, service):
    code, answer = demo.compute_ik(demo.robot.fk(q), q + 0.02, service)
    assert code == SUCCESS
    assert np.abs(answer - q).max() < (1e-8 if demo.robot.dof == 6 else 0.05)
    assert demo.compute_ik(translation(5, 0, 0), q, service)[0] == NO_IK_SOLUTION


@pytest.mark.parametrize("service", IK_SERVICES)
def test_compute_ik_moves_the_elbow_out_of_an_obstacle(demo, q, service):
    pose = demo.robot.fk(q)
    assert demo.is_free(q)
    with demo.obstacle(elbow_pose(demo, q), 0.03):
        assert not demo.is_free(demo.compute_ik(pose, q, service)[1])
        code, answer = demo.compute_ik(pose, q, service, avoid_collisions=True)
        assert code == SUCCESS
        assert demo.is_free(answer)


@pytest.mark.parametrize("service", IK_SERVICES)
def test_compute_ik_fails_inside_an_obstacle(demo, q, service):
    pose = demo.robot.fk(q)
    with demo.obstacle(pose, 0.05):
        # The Panda's self-motion is searched until the timeout.
        code, _ = demo.compute_ik(pose, q, service, avoid_collisions=True, seconds=1)
        assert code == NO_IK_SOLUTION


@pytest.mark.parametrize("service", IK_SERVICES)
def test_compute_ik_keeps_to_a_joint_constraint(demo, q, service):
    pose = demo.robot.fk(q)
    wanted = max(demo.robot.ik(pose, q).q[:, 0], key=lambda first: abs(first - q[0]))
    assert abs(wanted - q[0]) > 1
    constraint = JointConstraint(
        joint_name=demo.robot.joint_names[0],
        position=wanted,
        tolerance_above=0.3,
        tolerance_below=0.3,
        weight=1.0,
    )
    code, answer = demo.compute_ik(pose, q, service, constraints=[constraint])
    assert code == SUCCESS
    assert abs(answer[0] - wanted) <= 0.3


def test_compute_all_ik_keeps_just_the_free_solutions(demo, q):
    pose, seed = demo.robot.fk(q), named(demo.robot, q)
    with demo.obstacle(elbow_pose(demo, q), 0.03):
        every = solved(demo.world.ask(pose, seed=seed), demo.robot, pose)
        free = solved(demo.world.ask(pose, seed=seed, avoid_collisions=True), demo.robot, pose)
        assert len(free) < len(every)
        assert free.tolist() == [row.tolist() for row in every if demo.is_free(row)]


def test_ompl_plans_to_a_pose_around_an_obstacle(demo, q):
    turn = np.eye(demo.robot.dof)[0]
    pose = demo.robot.fk(q + 1.6 * turn)
    request = GetMotionPlan.Request()
    plan = request.motion_plan_request
    plan.group_name, plan.start_state = demo.group, demo.robot_state(q)
    plan.goal_constraints, plan.allowed_planning_time = demo.pose_goal(pose), 20.0
    with demo.obstacle(demo.robot.fk(q + 0.8 * turn), 0.05):
        # OMPL checks its edges at intervals, and move_group refuses a path that grazes between.
        attempts = (demo.call(GetMotionPlan, "plan_kinematic_path", request) for _ in range(3))
        responses = (attempt.motion_plan_response for attempt in attempts)
        path = demo.rows(next(r for r in responses if r.error_code.val == SUCCESS).trajectory)
        assert all(demo.is_free(row) for row in path)
    assert np.abs(demo.robot.fk(path[-1]) - pose).max() < 1e-3


def test_a_cartesian_path_is_complete_and_has_no_jump(demo, q):
    corners = [(0, 0.15, 0), (0, 0.15, -0.1), (-0.05, 0, -0.1)]
    path = demo.cartesian_path(q, [translation(*at) @ demo.robot.fk(q) for at in corners])
    assert travel(path).max() < 1.2


@pytest.mark.parametrize("demo", ["ur5"], indirect=True)
@pytest.mark.parametrize("stops", [[0.25], [0, 0.25]], ids=["passing", "stopping on it"])
def test_a_cartesian_path_crosses_the_wrist_singularity(demo, stops):
    # The tool keeps its orientation while the base turns, so wrist 2 passes through zero.
    start, *postures = (np.array([pan, -1.2, 1.5, -0.3, pan, 0.4]) for pan in [-0.2, *stops])
    poses = demo.robot.fk(np.array(postures))
    assert np.allclose(poses[:, :3, :3], demo.robot.fk(start)[:3, :3])
    path = demo.cartesian_path(start, poses)
    assert np.abs(path[-1] - postures[-1]).max() < 1e-6
    assert (travel(path) < np.abs(postures[-1] - start) + 0.15).all()


def test_the_markers_show_every_solution_or_the_reason(demo, q):
    pose = demo.robot.fk(q)
    drawn = drag_target(demo, pose_message(pose), lambda text: text.pose.position.x == pose[0, 3])
    seed = demo.posture(demo.receive(JointState, "joint_states"))
    count = len(demo.robot.ik(pose, seed, resolution=0.5))
    assert drawn["status"][0].text == f"{count} solutions"
    assert len(drawn["others"]) == (count - 1) * len(drawn["nearest"]) > 0
    assert drawn["others"][0].color.a < drawn["nearest"][0].color.a
    flange = drawn["nearest"][-1].pose.position
    assert np.linalg.norm([flange.x, flange.y, flange.z] - pose[:3, 3]) < 0.03

    far = Pose()
    far.position.x = 5.0
    drawn = drag_target(demo, far, lambda caption: not caption.text[0].isdigit())
    assert not drawn["nearest"] and not drawn["others"]
    assert drawn["status"][0].text.split() == demo.robot.ik(translation(5, 0, 0)).reason.split()


@pytest.mark.parametrize("demo", ["ur5"], indirect=True)
def test_the_line_of_sight_to_the_ball_meets_its_grip_before_any_ghost(demo):
    start = yaml.safe_load((CONFIG / "ur5/markers.yaml").read_text())["start_positions"]
    pose = demo.robot.fk(start)
    drawn = drag_target(demo, pose_message(pose), lambda text: text.pose.position.x == pose[0, 3])
    service = "solution_markers/get_interactive_markers"
    (target,) = demo.call(GetInteractiveMarkers, service, GetInteractiveMarkers.Request()).markers
    (drag,) = (control for control in target.controls if control.name == "drag")
    assert drag.orientation_mode == drag.VIEW_FACING  # so its x axis lies along that line
    ball, grip = drag.markers

    sight = np.linspace(pose[:3, 3], camera_position(), 2000)
    hidden = np.any([is_inside(ghost, sight) for ghost in drawn["nearest"] + drawn["others"]], 0)
    outermost = np.linalg.norm(sight[hidden] - pose[:3, 3], axis=1).max()
    assert ball.scale.x / 2 < outermost < grip.scale.x / 2


def test_a_plan_is_executed(demo, q):
    goal = MoveGroup.Goal()
    goal.request.group_name, goal.request.allowed_planning_time = demo.group, 20.0
    goal.request.start_state.is_diff = True
    goal.request.goal_constraints = demo.pose_goal(demo.robot.fk(q))
    client = ActionClient(demo.world.node, MoveGroup, "move_action")
    assert client.wait_for_server(PATIENCE)
    handle = demo.world.result(client.send_goal_async(goal))
    assert demo.world.result(handle.get_result_async()).result.error_code.val == SUCCESS
    client.destroy()
    reached = demo.posture(demo.receive(JointState, "joint_states"))
    assert np.abs(demo.robot.fk(reached) - demo.robot.fk(q)).max() < 1e-3
