"""Paths from the service, checked by the demo's move_group and run on its arm."""

# isort: off
from running_demo import NO_IK_SOLUTION, SUCCESS, running_demo  # first: it skips without MoveIt

# isort: on
import numpy as np
import pytest
from harness import PATIENCE, points, translation
from moveit_msgs.action import ExecuteTrajectory
from rclpy.action import ActionClient
from sensor_msgs.msg import JointState

from eaik_ros import Robot

ELBOWS = {"ur5": "forearm_link", "panda": "panda_link4"}


@pytest.fixture(scope="module", params=ELBOWS)
def demo(request):
    with running_demo(request.param) as demo:
        yield demo


def current(demo):
    return demo.posture(demo.receive(JointState, "joint_states"))


def arc(demo, q):
    angles = np.linspace(0, np.pi, 30)
    return [
        translation(0, 0.05 * np.sin(a), 0.05 * (1 - np.cos(a))) @ demo.robot.fk(q) for a in angles
    ]


def test_a_path_from_the_current_state_is_executed(demo):
    poses = arc(demo, current(demo))
    response = demo.world.ask_path(poses, group_name=demo.group, avoid_collisions=True)
    assert response.error_code == SUCCESS, response.message
    goal = ExecuteTrajectory.Goal()
    (goal.trajectory.joint_trajectory,) = response.trajectories
    client = ActionClient(demo.world.node, ExecuteTrajectory, "execute_trajectory")
    assert client.wait_for_server(PATIENCE)
    passed = []
    watch = demo.world.node.create_subscription(JointState, "joint_states", passed.append, 100)
    handle = demo.world.result(client.send_goal_async(goal))
    assert demo.world.result(handle.get_result_async()).result.error_code.val == SUCCESS
    client.destroy()
    demo.world.node.destroy_subscription(watch)

    places = demo.robot.fk([demo.posture(state) for state in passed])[:, :3, 3]
    centre = (poses[0] + poses[-1])[:3, 3] / 2
    assert np.linalg.norm(places - centre, axis=1) == pytest.approx(0.05, abs=5e-4)
    assert np.abs(demo.robot.fk(current(demo)) - poses[-1]).max() < 1e-9


def test_a_path_keeps_the_elbow_out_of_an_obstacle(demo):
    q = current(demo)
    poses = arc(demo, q)
    upper_arm = Robot.from_urdf(demo.urdf, demo.robot.base, ELBOWS[demo.name])
    with demo.obstacle(upper_arm.fk(q[: upper_arm.dof]), 0.03):
        assert not demo.is_free(points(demo.world.ask_path(poses).trajectories[0])[0][0])
        response = demo.world.ask_path(poses, group_name=demo.group, avoid_collisions=True)
        assert len(response.trajectories) == 1, response.message
        rows, _ = points(response.trajectories[0])
        assert all(demo.is_free(row) for row in rows)
    assert np.abs(demo.robot.fk(rows) - poses).max() < 1e-9


def test_a_pose_inside_an_obstacle_is_named(demo):
    start = demo.robot.fk(current(demo))
    poses = [start, translation(0, -0.3, 0) @ start]
    with demo.obstacle(poses[1], 0.03):
        response = demo.world.ask_path(poses, group_name=demo.group, avoid_collisions=True)
    assert (response.error_code, response.failed_pose) == (NO_IK_SOLUTION, 1), response.message
    assert response.message.startswith("in-collision")
