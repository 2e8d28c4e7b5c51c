"""Servo on the demo's Panda, whose last joint is locked."""

# isort: off
from running_demo import running_demo, travel  # skips without MoveIt

# isort: on
import numpy as np
import pytest
import yaml
from running_servo import WITH_SERVO, Servo
from sensor_msgs.msg import JointState

pytestmark = pytest.mark.skipif(not WITH_SERVO, reason="moveit_servo is not installed")

AWAY = np.array([0.1, -0.785, 0, -2.356, 0, 1.571, 0.785])
LOCK = 0.3
FORWARDS = [1, 0, 0]


def locked_panda(folder, **settings):
    settings |= {
        "kinematics_solver": "eaik_ros/EaikKinematicsPlugin",
        "locked_joints": ["panda_joint7"],
    }
    file = folder / "kinematics.yaml"
    file.write_text(yaml.safe_dump({"panda_arm": settings}))
    return running_demo("panda", f"kinematics:={file}", "servo:=true")


def assert_jogs_with_the_joint_held(demo, servo, start):
    end = demo.robot.fk(start)[0, 3] + 0.05
    path = servo.jog(start, FORWARDS, lambda path: demo.robot.fk(path[-1])[0, 3] > end)
    assert path[:, 6] == pytest.approx(start[6], abs=1e-12)
    assert travel(path).max() < 0.3


def test_the_arm_stays_put_until_the_joint_is_at_its_lock(tmp_path):
    with locked_panda(tmp_path, locked_values=[LOCK]) as demo:
        servo = Servo(demo)
        servo.place(AWAY)
        refusal, since = "refuses small steps while 'panda_joint7'", []

        def has_been_refused_for_a_while(state):
            assert np.array_equal(demo.posture(state), AWAY)
            if refusal in demo.launch.output:
                since.append(state)
            return len(since) > 25

        with servo.pushing(FORWARDS):
            demo.receive(JointState, "joint_states", has_been_refused_for_a_while)
        assert demo.launch.output.count(refusal) == 1
        assert_jogs_with_the_joint_held(demo, servo, np.append(AWAY[:6], LOCK))


def test_a_lock_without_a_value_holds_the_joint_where_it_is(tmp_path):
    with locked_panda(tmp_path) as demo:
        assert_jogs_with_the_joint_held(demo, Servo(demo), AWAY)
