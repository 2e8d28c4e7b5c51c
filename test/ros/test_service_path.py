"""/compute_ik_path: timed trajectories, where they are cut, and why there are none."""

import math
import signal

import numpy as np
import pytest
from geometry_msgs.msg import Point, Pose
from harness import (
    PANDA,
    PANDA_POSTURE,
    UR5,
    UR5_POSTURE,
    World,
    named,
    path_request,
    points,
    solved,
    state,
    translation,
)
from sensor_msgs.msg import JointState

from eaik_ros import Robot, pose
from eaik_ros._readers import Description

ROBOT = Robot.from_urdf(UR5)
Q = np.array(UR5_POSTURE)
SEED = named(ROBOT, Q)
MOTION = Q + np.linspace(0, 1, 41)[:, None] * [0.8, 0.1, -0.2, 0.3, 0.2, 1.0]
POSES = ROBOT.fk(MOTION)
SPEEDS = Description.from_xml(UR5).velocity_limits(ROBOT.joint_names)


@pytest.fixture(scope="module")
def ur5(ros):
    with World() as world:
        world.start(robot_description=UR5, timeout=0.2)
        yield world


def one_motion(response):
    assert response.error_code == 1, response.message
    assert response.message.startswith("solved") and response.failed_pose == -1
    (trajectory,) = response.trajectories
    return points(trajectory)


def share_of_speed(rows, times):
    """For each step, that of the joint which is nearest its limit."""
    return (np.abs(np.diff(rows, axis=0)) / np.diff(times)[:, None] / SPEEDS).max(axis=1)


@pytest.mark.parametrize(("factor", "share"), [(0.0, 0.1), (0.5, 0.5)])
def test_a_path_is_timed_by_the_velocity_limits(ur5, factor, share):
    response = ur5.ask_path(POSES, seed=SEED, max_velocity_scaling_factor=factor)
    rows, times = one_motion(response)
    assert list(response.trajectories[0].joint_names) == ROBOT.joint_names
    assert rows == pytest.approx(MOTION)
    assert times[0] < 1e-6
    assert share_of_speed(rows, times) == pytest.approx(share, rel=1e-6)


def test_the_tool_keeps_to_its_speed(ur5):
    _, times = one_motion(ur5.ask_path(POSES, seed=SEED, max_cartesian_speed=0.02))
    lengths = np.linalg.norm(np.diff(POSES[:, :3, 3], axis=0), axis=1)
    assert lengths / np.diff(times) == pytest.approx(0.02)


def test_given_times_are_kept(ur5):
    stamps = 100 + np.linspace(0, 2, len(POSES)) ** 1.2
    _, times = one_motion(ur5.ask_path(POSES, seed=SEED, times=stamps.tolist()))
    assert times == pytest.approx(stamps - 100, abs=1e-6)


def test_a_step_too_quick_for_the_joints_cuts_the_path(ur5):
    durations = np.full(len(POSES), 0.1)
    durations[25] = 0.001
    response = ur5.ask_path(POSES, seed=SEED, times=np.cumsum(durations).tolist())
    assert response.error_code == 1 and "before pose 25." in response.message
    assert [len(trajectory.points) for trajectory in response.trajectories] == [25, 16]


def test_a_joint_that_runs_out_of_range_takes_several_trajectories(ur5):
    poses = np.array([POSES[0] @ pose([0, 0, 0], rpy=[0, 0, a]) for a in np.arange(0, 20, 0.2)])
    response = ur5.ask_path(poses, seed=SEED)
    assert response.error_code == 1 and response.message.startswith("segmented")
    (first, _), (second, times) = map(points, response.trajectories)
    assert np.abs(ROBOT.fk(np.vstack([first, second])) - poses).max() < 1e-9
    assert max(np.abs(np.diff(rows, axis=0)).max() for rows in (first, second)) <= 0.5
    assert share_of_speed([first[-1], second[0]], [0, times[0]]) == pytest.approx(0.1)
    assert one_motion(ur5.ask_path(poses, seed=SEED, spin_axis=[0.0, 0.0, 1.0]))[
        0
    ] == pytest.approx(np.tile(Q, (len(poses), 1)))


def test_the_arm_gets_time_to_reach_the_first_point(ur5):
    response = ur5.ask_path(POSES[20:], seed=SEED)
    rows, times = one_motion(response)
    assert share_of_speed([Q, rows[0]], [0, times[0]]) == pytest.approx(0.1)
    assert "0.5 from the seed in 'wrist_3_joint'" in response.message


@pytest.mark.parametrize("times", [[], [3.0]])
def test_one_pose_is_a_path_and_a_pause_takes_time(ur5, times):
    assert one_motion(ur5.ask_path(POSES[:1], seed=SEED, times=times))[0][0] == pytest.approx(Q)
    assert np.all(np.diff(one_motion(ur5.ask_path(POSES[[0, 0, 0]], seed=SEED))[1]) > 0)


def test_a_path_keeps_a_configuration_in_any_frame(ur5):
    turned = Description.from_xml(UR5).transform("base_link_inertia", ROBOT.base)
    request = {"seed": SEED, "frame": "base_link_inertia", "configuration": "back down"}
    rows, _ = one_motion(ur5.ask_path(turned @ POSES[:10], **request))
    assert np.abs(ROBOT.fk(rows) - POSES[:10]).max() < 1e-9
    assert {ROBOT.configuration(q)[:2] for q in rows} == {("back", "down")}


@pytest.mark.parametrize(
    ("poses", "fields", "code", "cause", "at_fault"),
    [
        ([*POSES[:7], translation(3, 0, 0)], {}, -31, "unreachable", 7),
        ([POSES[0], Pose(position=Point(x=math.nan))], {}, -16, "pose 1", 1),
        ([], {}, -16, "poses", -1),
        (POSES, {"times": [0.0, 1.0]}, -16, "41 poses but 2 times", -1),
        (POSES[:2], {"times": [1.0, 1.0]}, -16, "later", -1),
        (POSES[:2], {"times": [0.0, 1e30]}, -16, "decades", -1),
        (POSES, {"max_step": [0.1, 0.1]}, -16, "max_step", -1),
        (POSES, {"max_step": [math.nan]}, -16, "max_step", -1),
        (POSES, {"max_velocity_scaling_factor": 50.0}, -16, "0 to 1", -1),
        (POSES, {"max_cartesian_speed": -1.0}, -16, "max_cartesian_speed", -1),
        (POSES, {"frame": "bench"}, -21, "bench", -1),
        (POSES, {"avoid_collisions": True}, -22, "move_group", -1),
    ],
)
def test_a_failure_names_its_cause_and_its_pose(ur5, poses, fields, code, cause, at_fault):
    response = ur5.ask_path(poses, **fields)
    assert (response.error_code, response.failed_pose) == (code, at_fault), response.message
    assert cause in response.message and not response.trajectories


def test_a_path_starts_where_the_arm_is_and_no_lock_makes_it_jump(world):
    panda = Robot.from_urdf(PANDA)
    line = [translation(0, y, 0) @ panda.fk(PANDA_POSTURE) for y in np.linspace(0, 0.1, 20)]
    node = world.start(robot_description=PANDA)
    publisher = world.node.create_publisher(JointState, "joint_states", 1)
    world.wait_for_subscriber(publisher)
    for _ in range(20):  # the subscription is best-effort
        publisher.publish(state(named(panda, PANDA_POSTURE)))
        rows, _ = one_motion(world.ask_path(line, locked_joints=JointState(name=["panda_joint7"])))
        if rows[0, 6]:
            break
    assert rows[0] == pytest.approx(PANDA_POSTURE) and set(rows[:, 6]) == {PANDA_POSTURE[6]}
    assert one_motion(world.ask_path(line))[0][0] == pytest.approx(PANDA_POSTURE, abs=0.01)

    for _ in range(2):
        response = world.ask_path(line, locked_joints={"panda_joint7": 0.8})
        assert response.error_code == -31 and response.message.startswith("would-jump")
    assert node.output.count("'panda_joint7' is at 0.3, but is locked at 0.8") == 1


def test_a_long_path_holds_up_neither_other_requests_nor_ctrl_c(world):
    panda = Robot.from_urdf(PANDA)
    swings = np.sin(np.linspace(0, 100, 20_000))[:, None] * 0.3
    request = path_request(panda.fk(PANDA_POSTURE + swings))
    node = world.start(robot_description=PANDA)
    world.client()
    waiting = world.path_client().call_async(request)
    goal = panda.fk(PANDA_POSTURE)
    for _ in range(5):
        solved(world.ask(goal), panda, goal)
    assert not waiting.done()
    node.signal(signal.SIGINT)
    assert node.finish() == 0
    assert node.complaints == []
