"""Goals and choices as Python takes them. The solver's own tests hold their mathematics."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from sample_arms import PANDA, POSTURE, SRS_DH, UR5_DH

from eaik_ros import Configuration, Robot, pose

TOOL = pose([0.05, 0, 0.1], rpy=[0, 0.5, 0])
SEVEN = [0.3, 0.6, 0.5, -1.2, 0.4, 0.9, 0.2]


@pytest.fixture(scope="module")
def srs():
    return Robot.from_dh(**SRS_DH)


def test_options_compose_in_any_order(srs):
    steps = [
        lambda robot: robot.relax(spin="z"),
        lambda robot: robot.with_tolerance(1e-4, 1e-3).with_weights({"joint1": 3}),
        lambda robot: robot.with_configuration(*srs.configuration(SEVEN)),
        lambda robot: robot.with_tool(TOOL).lock({"joint3": 0.5}),
    ]
    goal = srs.fk(SEVEN) @ TOOL @ pose([0, 0, 0], rpy=[0, 0, 1])
    for order in itertools.permutations(steps):
        robot = srs
        for step in order:
            robot = step(robot)
        np.testing.assert_allclose(robot.ik_nearest(goal, SEVEN), SEVEN, atol=1e-9)
        np.testing.assert_allclose(robot.ik_nearest_batch([goal], SEVEN), [SEVEN], atol=1e-9)
    assert srs.with_free_joints("joint1").with_tool(TOOL).with_weights(None).free_joints == [
        "joint1"
    ]


@pytest.mark.parametrize("spin", ["y", "Y", "-y", [0, 2, 0], np.array([0.0, 1, 0])])
def test_the_spin_axis_is_a_letter_or_a_vector(ur5, spin):
    turned = ur5.fk(POSTURE) @ pose([0, 0, 0], rpy=[0, 1, 0])
    np.testing.assert_allclose(ur5.relax(spin).ik_nearest(turned, POSTURE), POSTURE, atol=1e-9)


@pytest.mark.parametrize("box", [0.02, [0.02], [0.02, 0, 0]])
def test_the_box_is_one_number_or_three(ur5, box):
    shifted = ur5.fk(POSTURE) @ pose([0.01, 0, 0])
    np.testing.assert_allclose(ur5.relax(box=box).ik_nearest(shifted, POSTURE), POSTURE, atol=1e-9)


def test_a_short_arm_reaches_its_poses_in_single_precision():
    short = Robot.from_dh(**{name: column[:5] for name, column in UR5_DH.items()})
    postures = np.random.default_rng(0).uniform(-3, 3, (20, 5))
    poses = short.fk(postures).astype(np.float32)
    assert short.ik_batch(poses).count.all()
    assert not short.ik_batch(poses.astype(float)).count.all()
    np.testing.assert_allclose(short.ik_nearest_batch(poses, postures), postures, atol=1e-3)
    for q, single in zip(postures, poses):
        assert short.ik(single).status == "solved"
        for found in short.ik_nearest(single, q), short.ik_search(single, q):
            np.testing.assert_allclose(found, q, atol=1e-3)


def test_a_label_is_hashable_readable_and_selects_its_solution(ur5):
    goal = ur5.fk(POSTURE)
    by_label = {ur5.configuration(q): q for q in ur5.ik(goal).q}
    assert len(by_label) == 8
    for label, q in by_label.items():
        assert Configuration.parse(str(label)) == label
        np.testing.assert_allclose(ur5.with_configuration(label).ik(goal).q, [q], atol=1e-9)
    assert Configuration.parse("up, front") == Configuration(shoulder="front", elbow="up")
    assert len(ur5.with_configuration(elbow="up").ik(goal)) == 4


def test_the_arm_angle_gives_the_posture_back(srs):
    angle = srs.arm_angle(SEVEN)
    assert isinstance(angle, float)
    found = srs.ik(srs.fk(SEVEN), SEVEN, arm_angle=angle).q
    np.testing.assert_allclose(found[0], SEVEN, atol=1e-7)
    np.testing.assert_allclose(srs.arm_angle(found), angle, atol=1e-8)
    turned = srs.ik_nearest(srs.fk(SEVEN), SEVEN, arm_angle=angle + 0.2)
    assert srs.arm_angle(turned) == pytest.approx(angle + 0.2)


def test_a_heavy_joint_is_spared(srs):
    goal = pose([0, 0.05, 0]) @ srs.fk(SEVEN)
    heavy, light = (srs.with_weights({"joint1": w}).ik_nearest(goal, SEVEN) for w in (100, 0.01))
    assert abs(heavy[0] - SEVEN[0]) < 1e-3 < 1e-2 < abs(light[0] - SEVEN[0])


def test_a_search_offers_the_nearest_first_or_the_cheapest(ur5):
    goal, offered = ur5.fk(POSTURE), []
    assert ur5.ik_search(goal, POSTURE, offered.append, timeout=10, all_turns=False) is None
    np.testing.assert_allclose(offered, ur5.ik(goal, POSTURE).q, atol=1e-9)
    assert ur5.ik_search(goal, POSTURE, lambda q: q[5] < -6, timeout=10)[5] < -6
    lowest = ur5.ik_search(goal, POSTURE, cost=lambda q: q[2], timeout=10)
    assert lowest[2] == pytest.approx(ur5.ik(goal).q[:, 2].min())
    assert ur5.ik_search(pose([5, 0, 0]), POSTURE) is None


@pytest.mark.parametrize("callback", ["accept", "cost"])
def test_what_a_callback_raises_passes_through(ur5, callback):
    with pytest.raises(ZeroDivisionError):
        ur5.ik_search(ur5.fk(POSTURE), POSTURE, **{callback: lambda q: 1 / 0})


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("arm", ["ur5", "panda"])
def test_a_nearest_batch_is_the_single_queries(request, arm, threads):
    robot = request.getfixturevalue(arm)
    postures, seeds = np.random.default_rng(0).uniform(*robot.limits.T, (2, 100, robot.dof))
    poses = robot.fk(postures)
    poses[7, 0, 3] = 5
    for given in seeds, seeds[0]:
        each = map(robot.ik_nearest, poses, np.broadcast_to(given, seeds.shape))
        expected = [np.full(robot.dof, np.nan) if q is None else q for q in each]
        found = robot.ik_nearest_batch(poses, given, threads=threads)
        np.testing.assert_allclose(found, expected, atol=1e-9)
    assert robot.ik_nearest_batch([], seeds[0]).shape == (0, robot.dof)
    poses[70, 0, 0] = np.nan
    with pytest.raises(ValueError, match="pose 70"):
        robot.ik_nearest_batch(poses, seeds, threads=threads)


# The signal comes from another Python thread, which runs only if the call has released the GIL.
INTERRUPTED = """
import signal, sys, threading, time
import numpy as np
from eaik_ros import Robot
signal.signal(signal.SIGINT, signal.default_int_handler)
rng = np.random.default_rng(0)
snake = Robot.from_dh(*rng.uniform(-1, 1, (3, 12)), limits=[[-0.1, 0.1]] * 12)
panda, seed = Robot.from_urdf(sys.argv[1]), np.zeros(7)
beyond = snake.fk(rng.uniform(-3, 3, (50_000, 12)))
within = panda.fk(rng.uniform(*panda.limits.T, (1000, 7)))
many = np.tile(within, (500, 1, 1))
sent = []
threading.Timer(0.2, lambda: (sent.append(time.process_time()), signal.raise_signal(2))).start()
try:
    {call}
except KeyboardInterrupt:
    print(time.process_time() - sent[0])
"""


@pytest.mark.parametrize(
    "call",
    [
        "panda.ik_nearest_batch(many, seed, threads=1)",
        "snake.ik_nearest_batch(beyond, np.zeros(12), threads=2)",
        "snake.ik_batch(beyond, threads=2)",
        "panda.ik_search(within[0], seed, lambda q: False, timeout=60)",
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    command = [sys.executable, "-c", INTERRUPTED.format(call=call), PANDA]
    seconds_of_work_after_it = float(subprocess.check_output(command, timeout=120))
    assert seconds_of_work_after_it < 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda robot: robot.relax("w"), "'x', 'y', 'z'"),
        (lambda robot: robot.relax([0, 0]), "spin axis"),
        (lambda robot: robot.relax([0, 0, 0]), "axis"),
        (lambda robot: robot.relax("z", -1), "tilt"),
        (lambda robot: robot.relax(tilt=1), "axis"),
        (lambda robot: robot.relax("z", "far"), "tilt"),
        (lambda robot: robot.relax(box=[1, 2]), "box"),
        (lambda robot: robot.with_tolerance(None, 1), "position"),
        (lambda robot: robot.with_tolerance(1, -1), "tolerance"),
        (lambda robot: robot.with_tool([0, 0, 1]), "tool"),
        (lambda robot: robot.with_tool(np.diag([2, 2, 2, 1])), "scaled"),
        (lambda robot: robot.with_configuration("up"), "shoulder must be 'front', 'back'"),
        (lambda robot: robot.with_weights([1, 2]), "6"),
        (lambda robot: robot.with_weights([-1] * 6), "weight"),
        (lambda robot: robot.with_weights({"elbow": 2}), "elbow_joint"),
        (lambda robot: robot.configuration([0, 0]), "6"),
        (lambda robot: robot.arm_angle(POSTURE), "arm angle"),
        (lambda robot: robot.ik(np.eye(4), arm_angle="up"), "arm angle"),
        (lambda robot: robot.ik_search(np.eye(4), POSTURE, accept=True), "accept"),
        (lambda robot: robot.ik_search(robot.fk(POSTURE), POSTURE, cost=str), "cost"),
        (lambda robot: robot.ik_search(np.eye(4), POSTURE, timeout=np.nan), "timeout"),
        (lambda robot: robot.ik_nearest_batch([np.eye(4)] * 2, [POSTURE] * 3), r"\(2, 6\)"),
        (lambda robot: robot.ik_nearest_batch([np.eye(4)], POSTURE, threads=0), "threads"),
    ],
)
def test_a_bad_setting_names_its_fault(ur5, call, cause):
    with pytest.raises(ValueError, match=cause):
        call(ur5)
