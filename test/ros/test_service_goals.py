"""Goals as people state them, and choosing among their solutions: by request and by parameter."""

import math
import sys

import numpy as np
import pytest
from harness import (
    PANDA,
    PANDA_POSTURE,
    UR5,
    UR5_POSTURE,
    World,
    assert_refused,
    named,
    pose_message,
    rows_of,
    solved,
    translation,
)

from eaik_ros import Robot, pose

ROBOT = Robot.from_urdf(UR5)
FIVE_JOINTS = Robot.from_urdf(UR5, ROBOT.base, "wrist_2_link")
Q = np.array(UR5_POSTURE)
POSE = ROBOT.fk(Q)
SEED = named(ROBOT, Q)
DEFAULTS = {
    "robot_description": UR5,
    "spin_axis": "",
    "max_tilt": 0.0,
    "position_box": [],
    "position_tolerance": 1e-4,
    "orientation_tolerance": 1e-3,
    "configuration": "",
    "joint_weights": [],
}


@pytest.fixture(scope="module")
def running(ros):
    with World() as world:
        world.start(robot_description=UR5)
        yield world


@pytest.fixture
def ur5(running):
    assert running.set(**DEFAULTS).successful
    return running


@pytest.fixture(params=["request", "parameter"])
def ask_with(request, ur5):
    def ask(goal, settings, **fields):
        if request.param == "request":
            return ur5.ask(goal, seed=SEED, **settings, **fields)
        assert (result := ur5.set(**settings)).successful, result.reason
        return ur5.ask(goal, seed=SEED, **fields)

    return ask


def turned(roll=0.0, yaw=0.0):
    return POSE @ pose([0, 0, 0], rpy=[roll, 0, yaw])


def test_a_short_arms_rounded_pose_is_solved_with_no_setting(ur5):
    goal = pose_message(FIVE_JOINTS.fk(Q[:5]), decimals=4)
    response = ur5.ask(goal, ik_link_name="wrist_2_link", seed=SEED)
    assert rows_of(response)[0] == pytest.approx(Q[:5], abs=2e-3)
    assert response.message.startswith("solved")
    assert response.solutions[0].position_error + response.solutions[0].orientation_error > 1e-9


def test_a_pose_that_a_short_arm_lacks_the_joints_for_names_the_settings_that_help(ur5):
    goal = FIVE_JOINTS.fk(Q[:5]) @ pose([0, 0, 0], rpy=[0.3, 0.4, 0])
    assert_refused(ur5.ask(goal, ik_link_name="wrist_2_link"), -31, "spin_axis", "tilt of pi")
    anyhow = {"spin_axis": [0.0, 0.0, 1.0], "max_tilt": math.pi}
    rows = rows_of(ur5.ask(goal, ik_link_name="wrist_2_link", **anyhow))
    assert np.abs(FIVE_JOINTS.fk(rows)[:, :3, 3] - goal[:3, 3]).max() < 1e-9


def test_a_tolerance_can_be_tightened(ask_with):
    goal = pose_message(FIVE_JOINTS.fk(Q[:5]), decimals=4)
    tight = {"position_tolerance": 1e-8, "orientation_tolerance": 1e-8}
    assert_refused(ask_with(goal, tight, ik_link_name="wrist_2_link"), -31)


def test_a_spin_axis_frees_the_turn_about_it(ask_with):
    rows = rows_of(ask_with(turned(yaw=1), {"spin_axis": [0.0, 0.0, 1.0]}))
    assert rows[0] == pytest.approx(Q)
    assert np.abs(ROBOT.fk(rows)[:, :3, 2:] - POSE[:3, 2:]).max() < 1e-9


@pytest.mark.parametrize(("roll", "left"), [(0.15, 0.15), (0.5, 0.2)])
def test_the_axis_leans_no_further_than_max_tilt(ask_with, roll, left):
    goal = turned(roll=roll)
    rows = rows_of(ask_with(goal, {"spin_axis": [0.0, 0.0, 1.0], "max_tilt": 0.2}))
    leans = np.arccos(np.minimum(ROBOT.fk(rows)[:, :3, 2] @ goal[:3, 2], 1))
    assert leans.max() < 0.2 + 1e-6
    assert leans[0] == pytest.approx(left, abs=1e-3)


@pytest.mark.parametrize("box", [[0.03], [0.03, 0.0, 0.0]])
def test_a_seed_inside_the_box_comes_back(ask_with, box):
    rows = rows_of(ask_with(POSE @ translation(0.02, 0, 0), {"position_box": box}))
    assert rows[0] == pytest.approx(Q)


def test_a_request_keeps_the_settings_that_it_leaves_empty(ur5):
    assert ur5.set(spin_axis="z").successful
    assert rows_of(ur5.ask(turned(0.1, 1), seed=SEED, max_tilt=0.2))[0] == pytest.approx(Q)
    assert rows_of(ur5.ask(turned(0.1, 1), seed=SEED))[0] != pytest.approx(Q)


def test_a_bare_y_on_the_command_line_is_an_axis(world):
    command = [
        sys.executable,
        "-m",
        "eaik_ros.nodes.ik_service",
        "--ros-args",
        "-p",
        "spin_axis:=y",
    ]
    world.run([*command, "-r", f"__ns:={world.namespace}"])
    assert world.set(robot_description=UR5).successful
    goal = POSE @ pose([0, 0, 0], rpy=[0, 1, 0])
    assert rows_of(world.ask(goal, seed=SEED))[0] == pytest.approx(Q)


def test_a_tool_reaches_the_pose_in_place_of_the_tip(ur5):
    tool = pose([0.02, 0, 0.15], rpy=[0.4, 0, 0])
    rows = solved(ur5.ask(POSE @ tool, seed=SEED, tool=pose_message(tool)), ROBOT, POSE)
    assert rows[0] == pytest.approx(Q)


def test_each_solution_has_its_own_label(ur5):
    response = ur5.ask(POSE)
    labels = [solution.configuration for solution in response.solutions]
    assert labels == [str(ROBOT.configuration(q)) for q in rows_of(response)]
    assert len(set(labels)) == 8


def test_a_configuration_keeps_its_solutions_alone(ask_with):
    response = ask_with(POSE, {"configuration": "down back"})
    labels = {solution.configuration for solution in response.solutions}
    assert labels == {"back down flip", "back down noflip"}


def test_weights_order_the_solutions(ask_with):
    weights = [0.01, 0.01, 0.01, 1.0, 50.0, 0.01]
    rows = solved(ask_with(POSE, {"joint_weights": weights}), ROBOT, POSE)
    assert np.all(np.diff(np.abs(rows - Q) @ weights) >= -1e-9)
    assert not np.all(np.diff(np.abs(rows - Q).sum(axis=1)) >= 0)


def test_the_nodes_choices_do_not_disturb_a_shorter_chain(ur5):
    assert ur5.set(configuration="noflip", joint_weights=[3, 2, 1, 1, 1, 1]).successful
    shorter = Robot.from_urdf(UR5, ROBOT.base, "forearm_link")
    goal = shorter.fk(Q[:3])
    assert solved(ur5.ask(goal, ik_link_name="forearm_link"), shorter, goal)[0] == pytest.approx(
        Q[:3]
    )


def test_an_arm_angle_fixes_a_seven_joint_arms_elbow(ur5):
    assert_refused(ur5.ask(POSE, arm_angle=[0.3]), -16, "no arm angle")
    assert ur5.set(robot_description=PANDA).successful
    panda = Robot.from_urdf(PANDA)
    goal = panda.fk(PANDA_POSTURE)
    rows = solved(ur5.ask(goal, arm_angle=[0.3]), panda, goal)
    assert [panda.arm_angle(q) for q in rows] == pytest.approx([0.3] * len(rows))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"spin_axis": [0.0, 0.0, 0.0]}, "zero"),
        ({"spin_axis": [0.0, 1.0]}, "spin"),
        ({"spin_axis": [0.0, 0.0, 1.0], "max_tilt": -0.1}, "tilt"),
        ({"max_tilt": 0.1}, "axis"),
        ({"position_box": [0.1, 0.1]}, "box"),
        ({"position_tolerance": -1.0}, "tolerance"),
        ({"orientation_tolerance": math.nan}, "tolerance"),
        ({"configuration": "upp"}, "up or down"),
        ({"joint_weights": [1.0, 2.0]}, "6"),
        ({"joint_weights": [-1.0] * 6}, "weight"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(ur5, settings, cause):
    assert_refused(ur5.ask(POSE, **settings), -16, cause)
    result = ur5.set(**settings)
    assert not result.successful and cause in result.reason
    assert len(solved(ur5.ask(POSE), ROBOT, POSE)) == 8
