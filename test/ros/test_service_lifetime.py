"""The node from start to end: late and changing descriptions, strain, and Ctrl-C."""

import signal
import time

import pytest
from harness import (
    PANDA,
    PANDA_POSTURE,
    UR5,
    UR5_POSTURE,
    assert_refused,
    request_for,
    solved,
)
from rclpy.qos import DurabilityPolicy, QoSProfile
from soak import soak

from eaik_ros import Robot
from eaik_ros.srv import ComputeAllIK

UR5_ROBOT, PANDA_ROBOT = Robot.from_urdf(UR5), Robot.from_urdf(PANDA)
UR5_POSE, PANDA_POSE = UR5_ROBOT.fk(UR5_POSTURE), PANDA_ROBOT.fk(PANDA_POSTURE)


def test_a_description_latched_before_the_start_is_found(world):
    world.publish("robot_description", UR5)
    world.start(timeout=30)
    solved(world.ask(UR5_POSE), UR5_ROBOT, UR5_POSE)


def test_a_request_before_a_late_description_is_refused_or_waits_for_it(world):
    world.start(timeout=0.1)
    assert_refused(world.ask(UR5_POSE), 99999, "robot_description")
    assert world.set(timeout=30.0).successful
    waiting = world.client().call_async(request_for(UR5_POSE))
    time.sleep(0.2)
    world.publish("robot_description", UR5)
    solved(world.result(waiting), UR5_ROBOT, UR5_POSE)


def test_a_new_description_is_taken_and_an_unreadable_one_passed_over(world):
    node = world.start()
    world.publish("robot_description", UR5)
    node.wait_for("to tool0")
    world.publish("robot_description", PANDA)
    node.wait_for("to panda_link8")
    world.publish("robot_description", UR5[:1000])
    node.wait_for("cut off")
    solved(world.ask(PANDA_POSE), PANDA_ROBOT, PANDA_POSE)


def test_the_parameter_comes_before_the_topic_and_can_be_changed(world):
    world.publish("robot_description", PANDA)
    world.start(robot_description=UR5, timeout=30)
    solved(world.ask(UR5_POSE), UR5_ROBOT, UR5_POSE)
    assert world.set(robot_description="").successful
    solved(world.ask(PANDA_POSE), PANDA_ROBOT, PANDA_POSE)
    assert world.set(robot_description=UR5).successful
    solved(world.ask(UR5_POSE), UR5_ROBOT, UR5_POSE)


def test_a_new_robot_that_the_parameters_do_not_fit_is_refused_until_they_do(world):
    node = world.start(base_link="base_link", tip_link="tool0")
    world.publish("robot_description", UR5)
    node.wait_for("to tool0")
    world.publish("robot_description", PANDA)
    node.wait_for("no link 'tool0'")
    assert_refused(world.ask(UR5_POSE), 99999, "base_link", "tip_link")
    assert world.set(base_link="panda_link0").successful
    assert world.set(tip_link="panda_link8").successful
    solved(world.ask(PANDA_POSE), PANDA_ROBOT, PANDA_POSE)


def test_a_response_that_cannot_be_delivered_is_retried_while_others_are_served(world):
    node = world.start(robot_description=UR5)
    world.client()
    # Its requests match the service's QoS, but the responses do not: it looks undiscovered.
    latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    deaf = world.node.create_client(ComputeAllIK, "compute_all_ik", qos_profile=latched)
    time.sleep(1)
    deaf.call_async(request_for(UR5_POSE))
    for _ in range(3):
        solved(world.ask(UR5_POSE), UR5_ROBOT, UR5_POSE)
    assert "Giving up" not in node.output
    node.wait_for("Giving up on a client: failed to send response")
    solved(world.ask(UR5_POSE), UR5_ROBOT, UR5_POSE)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_busy_node_cleanly(world, number):
    node = world.start(robot_description=UR5, timeout=30)
    client = world.client()
    futures = [client.call_async(request_for(UR5_POSE, avoid_collisions=True))]
    futures += [client.call_async(request_for(UR5_POSE, all_turns=True)) for _ in range(100)]
    world.result(futures[1])
    node.signal(number)
    node.signal(number)
    assert node.finish() == 0
    assert node.complaints == []


def test_ctrl_c_ends_a_node_that_still_waits_for_its_robot(world):
    node = world.start()
    node.wait_for("Waiting")
    node.signal()
    assert node.finish() == 0
    assert "Traceback" not in node.output


def test_memory_stays_flat_under_mixed_requests_from_several_clients(world):
    resident = soak(world, requests=6000, clients=3)
    assert resident[-1] - resident[len(resident) // 2] < 1.0  # MiB
