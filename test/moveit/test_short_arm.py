"""The demo's SO-101, whose five joints reach almost no pose exactly as it is asked for."""

# isort: off
from running_demo import PILZ, SUCCESS, needs, running_demo, travel  # skips without MoveIt

# isort: on
import numpy as np
import pytest
from harness import translation
from moveit_msgs.srv import GetPositionIK

READY = np.array([0, -0.3, 0.4, 1.2, 0])
POSTURES = READY + np.random.default_rng(0).uniform(-1, 1, (5, 5)) * [1.5, 0.3, 0.3, 0.2, 2]
DOWN = translation(0, 0, -0.02)


@pytest.fixture(scope="module")
def demo():
    with running_demo("so101") as demo:
        yield demo


def test_compute_ik_takes_the_gripper_pointing_down_at_a_round_position(demo):
    request = GetPositionIK.Request()
    request.ik_request.group_name = demo.group
    pose = translation(0.2, 0.1, 0.05) @ np.diag([-1, 1, -1, 1])
    request.ik_request.pose_stamped = demo.stamped(pose)
    request.ik_request.avoid_collisions = True
    response = demo.call(GetPositionIK, "compute_ik", request)
    assert response.error_code.val == SUCCESS
    assert np.abs(demo.robot.fk(demo.posture(response.solution.joint_state)) - pose).max() < 1e-9


def test_ompl_plans_to_pose_goals_with_moveits_default_tolerances(demo):
    for pose in demo.robot.fk(POSTURES):
        path = demo.plan(READY, demo.pose_goal(pose, angle=1e-3))
        assert np.abs(demo.robot.fk(path[-1]) - pose).max() < 2e-3


def test_a_cartesian_path_goes_straight_down(demo):
    for q in POSTURES:
        assert travel(demo.cartesian_path(q, [DOWN @ demo.robot.fk(q)])).max() < 0.3


@needs(PILZ)
def test_pilz_goes_straight_down(demo):
    for q in POSTURES:
        pose = DOWN @ demo.robot.fk(q)
        path = demo.robot.fk(demo.plan(q, demo.pose_goal(pose), pipeline_id=PILZ, planner_id="LIN"))
        assert np.abs(path[-1] - pose).max() < 1e-6
        assert np.abs(path[:, :2, 3] - pose[:2, 3]).max() < 1e-6
