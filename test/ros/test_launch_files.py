"""The launch files and the demo, started as the manual says."""

import subprocess
import sys

import numpy as np
import pytest
from harness import CONFIG, PANDA, PANDA_POSTURE, UR5, UR5_POSTURE, World, rows_of, solved

from eaik_ros import Robot


@pytest.fixture
def launch(ros):
    pytest.importorskip("ros2launch")
    with World("/") as world:

        def start(name, **arguments):
            words = [f"{argument}:={value}" for argument, value in arguments.items()]
            return world, world.run(["ros2", "launch", "eaik_ros", f"{name}.launch.py", *words])

        yield start


def test_the_service_is_launched_from_files_with_a_lock(launch, tmp_path):
    limits = tmp_path / "joint_limits.yaml"
    limits.write_text("joint_limits:\n  panda_joint1: {min_position: 0, max_position: 0.5}\n")
    world, process = launch(
        "ik_service",
        robot_description=CONFIG / "panda/panda.urdf",
        robot_description_semantic=CONFIG / "panda/panda.srdf",
        robot_description_planning=limits,
        locked_joints="[panda_joint7]",
        locked_values="[0.3]",
    )
    robot = Robot.from_urdf(PANDA)
    pose = robot.fk(PANDA_POSTURE)
    rows = solved(world.ask(pose, group_name="panda_arm"), robot, pose)
    assert rows == pytest.approx(np.array([PANDA_POSTURE]))
    process.signal()
    assert process.finish() == 0
    assert "process has finished cleanly" in process.output


def test_the_service_is_launched_from_xacro_with_arguments(launch, tmp_path):
    xacro = tmp_path / "arm.urdf.xacro"
    with_namespace = UR5.replace("<robot ", '<robot xmlns:xacro="http://www.ros.org/wiki/xacro" ')
    xacro.write_text(with_namespace.replace('"tool0"', '"$(arg tool)"'))
    arguments = {"xacro_args": "tool:=pen", "tip_link": "pen", "spin_axis": "z"}
    world, _ = launch("ik_service", robot_description=xacro, configuration="up", **arguments)
    robot = Robot.from_urdf(UR5)
    pose = robot.fk(UR5_POSTURE)
    rows = rows_of(world.ask(pose))
    assert len(rows) == 4 and not rows[:, 5].any()
    assert np.abs(robot.fk(rows)[:, :3, 2:] - pose[:3, 2:]).max() < 1e-9


def test_the_lock_tool_is_launched_and_ends_by_itself(launch):
    _, process = launch(
        "joint_lock_tool", robot_description=CONFIG / "panda/panda.urdf", samples=20
    )
    assert process.finish() == 0
    assert "closed-form" in process.output
    assert "process has finished cleanly" in process.output


@pytest.mark.parametrize("robot", ["ur5", "panda", "irb6640"])
def test_the_demo_prints_exact_solutions(robot):
    command = [sys.executable, CONFIG.parent / "scripts/demo.py", robot]
    output = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    count, table = output.splitlines()[2].split()[0], output.splitlines()[4:]
    assert len(table) == int(count) > 1
    assert all(float(row.split()[-1]) < 1e-9 for row in table)
