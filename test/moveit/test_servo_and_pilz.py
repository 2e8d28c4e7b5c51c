"""The callers for which a change of branch is a fault, running on the demo's UR5."""

# isort: off
from running_demo import PILZ, needs, running_demo, travel  # skips without MoveIt

# isort: on
import numpy as np
import pytest
from harness import translation
from running_servo import WITH_SERVO, Servo

WORKING = np.array([0.3, -1.4, 1.5, -1.7, -1.5, 0.4])
# The tool points straight down in both, and wrist 3 undoes the base's turn.
DOWN_HERE = np.array([0.3, -1.4, 1.5, -np.pi / 2 - 0.1, -np.pi / 2, 0.4])
DOWN_THERE = np.array([0.7, -1.3, 1.3, -np.pi / 2, -np.pi / 2, 0.8])
# The tool keeps its orientation while the base turns, so wrist 2 passes through zero.
BEFORE_STRAIGHT, PAST_STRAIGHT = (np.array([a, -1.2, 1.5, -0.3, a, 0.4]) for a in (-0.1, 0.1))


@pytest.fixture(scope="module")
def demo():
    with running_demo("ur5", f"servo:={WITH_SERVO}") as demo:
        yield demo


@pytest.fixture(scope="module")
def jog(demo):
    return Servo(demo).jog


def off_line(demo, path, direction):
    """How far the tool strays from the line, in metres, and from its orientation."""
    poses = demo.robot.fk(path)
    aside = np.cross(poses[:, :3, 3] - poses[0, :3, 3], direction) / np.linalg.norm(direction)
    return max(np.abs(aside).max(), np.abs(poses[:, :3, :3] - poses[0, :3, :3]).max())


def position(demo, q):
    return demo.robot.fk(q)[:3, 3]


def test_servo_jogs_in_a_straight_line(demo, jog):
    end = position(demo, WORKING)[1] + 0.1
    path = jog(WORKING, [0, 1, 0], lambda path: position(demo, path[-1])[1] > end)
    assert off_line(demo, path, [0, 1, 0]) < 1e-6
    assert travel(path).max() < 0.5


def test_servo_stops_at_full_stretch_without_a_jump(demo, jog):
    start = np.array([0, -0.6, 0.5, -1.47, -1.57, 0])
    # Goes on pushing for 25 cycles after the elbow is all but straight.
    path = jog(start, [1, 0, 0], lambda path: sum(abs(q[2]) < 0.1 for q in path) > 25)
    assert np.abs(path - start).max() < 0.6
    assert np.abs(path[:, 2]).max() <= start[2]
    assert position(demo, path[-1])[0] > position(demo, start)[0] + 0.02
    assert travel(path).max() < 1


def test_servo_passes_through_a_straight_wrist(demo, jog):
    direction = position(demo, PAST_STRAIGHT) - position(demo, BEFORE_STRAIGHT)
    path = jog(BEFORE_STRAIGHT, direction, lambda path: path[-1][0] > PAST_STRAIGHT[0])
    assert path[-1][4] > 0.09
    assert off_line(demo, path, direction) < 1e-4
    assert travel(path).max() < 0.4


@needs(PILZ)
@pytest.mark.parametrize(
    ("start", "end"),
    [(DOWN_HERE, DOWN_THERE), (BEFORE_STRAIGHT, PAST_STRAIGHT)],
    ids=["ordinary", "through a straight wrist"],
)
def test_pilz_lin_follows_its_line(demo, start, end):
    goal = demo.pose_goal(demo.robot.fk(end))
    path = demo.plan(start, goal, pipeline_id=PILZ, planner_id="LIN")
    assert np.abs(path[-1] - end).max() < 1e-6
    assert off_line(demo, path, position(demo, end) - position(demo, start)) < 1e-6


@needs(PILZ)
def test_pilz_circ_follows_its_circle(demo):
    start = demo.robot.fk(WORKING)
    centre, end = translation(0, 0.1, 0) @ start, translation(-0.1, 0.1, 0) @ start
    (around,) = demo.pose_goal(centre)
    around.name, around.orientation_constraints = "center", []
    # Pilz reads only the pose. Given a shape too, move_group would hold the path inside it.
    around.position_constraints[0].constraint_region.primitives = []
    goal = demo.pose_goal(end)
    path = demo.plan(WORKING, goal, pipeline_id=PILZ, planner_id="CIRC", path_constraints=around)
    poses = demo.robot.fk(path)
    assert len(path) > 5
    assert np.abs(np.linalg.norm(poses[:, :3, 3] - centre[:3, 3], axis=1) - 0.1).max() < 1e-6
    assert np.abs(poses[-1] - end).max() < 1e-6
