"""The service keeps to MoveIt's bounds: soft limits, and robot_description_planning."""

import numpy as np
import pytest
from harness import UR5, UR5_POSTURE, World, assert_refused, named, points, solved
from two_arms import with_soft_limits

from eaik_ros import Robot

ROBOT = Robot.from_urdf(UR5)
POSE = ROBOT.fk(UR5_POSTURE)
LIMITS = "robot_description_planning.joint_limits"
PLANNING = {
    f"{LIMITS}.wrist_3_joint.min_position": 3,
    f"{LIMITS}.wrist_3_joint.max_position": 9.5,
    f"{LIMITS}.wrist_3_joint.has_velocity_limits": True,
    f"{LIMITS}.wrist_3_joint.max_velocity": 0.25,
    f"{LIMITS}.knee.max_position": 1.0,
    "robot_description_planning.default_velocity_scaling_factor": 0.5,
}


@pytest.fixture(scope="module")
def service(ros):
    with World() as world:
        soft = with_soft_limits(UR5, "elbow_joint", 0.1, 3.0)
        world.process = world.start(robot_description=soft, **PLANNING)
        yield world


def test_soft_limits_hold_unless_limits_are_ignored(service):
    elbows = solved(service.ask(POSE), ROBOT, POSE)[:, 2]
    assert len(elbows) == 4 and elbows.min() > 0.1
    assert len(solved(service.ask(POSE, ignore_limits=True), ROBOT, POSE)) == 8


def test_planning_limits_replace_the_urdfs_and_can_be_changed(service):
    wrists = solved(service.ask(POSE), ROBOT, POSE)[:, 5]
    assert wrists.min() >= 3 and 2 * np.pi < wrists.max() <= 9.5
    highest = f"{LIMITS}.wrist_3_joint.max_position"
    assert service.set(**{highest: 3.01}).successful
    assert_refused(service.ask(POSE), -31, "outside-limits")
    assert "takes a number" in service.set(**{highest: "high"}).reason
    assert "wrist_3_joint" in service.set(**{highest: 2.0}).reason
    assert service.set(**{highest: 9.5}).successful


def test_a_path_keeps_to_the_planning_speeds(service):
    motion = UR5_POSTURE + np.outer([6.0, 6.2, 6.4], np.eye(6)[5])
    response = service.ask_path(ROBOT.fk(motion), seed=named(ROBOT, motion[0]))
    assert points(response.trajectories[0])[1] == pytest.approx([0, 1.6, 3.2], abs=1e-6)


def test_limits_of_an_unknown_joint_get_one_warning(service):
    assert service.set(timeout=1.0).successful
    assert service.process.output.count("'knee' are skipped") == 1
