"""The callers for which a change of branch is a fault, running on the demo's UR5."""

# isort: off
from running_demo import PILZ, needs, running_demo, travel  # skips without MoveIt

# isort: on
import moveit_msgs.srv
import numpy as np
import pytest
from ament_index_python import has_resource
from geometry_msgs.msg import TwistStamped, Vector3
from harness import translation
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter
from sensor_msgs.msg import JointState
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

# Humble's Servo has another interface, which the demo does not configure.
WITH_SERVO = has_resource("packages", "moveit_servo") and hasattr(
    moveit_msgs.srv, "ServoCommandType"
)
COMMANDS = "demo_controller/joint_trajectory"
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
    if not WITH_SERVO:
        pytest.skip("moveit_servo, of Jazzy or later, is not installed")
    node, switch = demo.world.node, moveit_msgs.srv.ServoCommandType
    request = switch.Request(command_type=switch.Request.TWIST)
    assert demo.call(switch, "servo_node/switch_command_type", request).success
    # Servo would stop short of a singularity, and the plugin is to meet it.
    thresholds = {"lower": 1e30, "hard_stop": 2e30}
    request = SetParametersAtomically.Request()
    request.parameters = [
        Parameter(f"moveit_servo.{name}_singularity_threshold", value=value).to_parameter_msg()
        for name, value in thresholds.items()
    ]
    assert demo.call(
        SetParametersAtomically, "servo_node/set_parameters_atomically", request
    ).result.successful
    twists = node.create_publisher(TwistStamped, "servo_node/delta_twist_cmds", 1)

    def jog(start, direction, until):
        """The postures that Servo commands, at 0.1 m/s along `direction`."""
        place(demo, start)
        twist = TwistStamped()
        twist.header.frame_id = demo.robot.base
        x, y, z = (0.1 * np.divide(direction, np.linalg.norm(direction))).tolist()
        twist.twist.linear = Vector3(x=x, y=y, z=z)
        path = [start]

        def push():
            twist.header.stamp = node.get_clock().now().to_msg()
            twists.publish(twist)

        def is_over(command):
            if command.points:
                path.append(np.array(command.points[-1].positions))
            return until(path)

        timer = node.create_timer(0.02, push)
        try:
            demo.receive(JointTrajectory, COMMANDS, is_over)
        finally:
            node.destroy_timer(timer)
        return np.array(path)

    return jog


def place(demo, q):
    """Puts the arm at `q`, and keeps at it until Servo has let go."""
    node = demo.world.node
    publisher = node.create_publisher(JointTrajectory, COMMANDS, 1)
    point = JointTrajectoryPoint(positions=q.tolist())
    command = JointTrajectory(joint_names=demo.robot.joint_names, points=[point])
    timer = node.create_timer(0.05, lambda: publisher.publish(command))
    there = []

    def has_rested(state):
        there.append(np.array_equal(demo.posture(state), q))
        return there[-15:] == [True] * 15

    try:
        demo.receive(JointState, "joint_states", has_rested)
    finally:
        node.destroy_timer(timer)
        node.destroy_publisher(publisher)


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
