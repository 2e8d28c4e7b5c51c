"""What a path obeys and reports: `max_step`, `accept`, `progress` and Ctrl-C."""

import itertools
import signal
import subprocess
import sys

import numpy as np
import pytest
from known_arms import TABLES, known_arm
from path_motions import smooth_motion, steps, travel
from random_arms import seeds
from round_trips import SAME, assert_sound


class Recorded:
    """An `accept` that keeps what it was asked."""

    def __init__(self, allows):
        self.allows, self.asked = allows, []

    def __call__(self, q):
        self.asked.append(tuple(q))
        return self.allows(q)

    def never_twice(self):
        return len(set(self.asked)) == len(self.asked)


@pytest.mark.parametrize("name", ["irb6640", "panda", "iiwa14"])
def test_each_joint_keeps_to_its_own_max_step(name):
    arm, robot = known_arm(name)
    for seed in seeds(3):
        known = smooth_motion(arm, seed)
        poses, max_step = arm.fk(known), 1.5 * steps(known).max(0)
        path = robot.ik_path(poses, known[0], max_step)
        assert_sound(arm, path, poses)
        assert (steps(path) <= max_step).all(), seed


def test_the_other_joints_make_up_for_a_slow_one():
    arm, robot = known_arm("iiwa14")
    start = np.array([0.2, 0.8, 0.3, -1.2, 0.4, 0.9, 0])
    poses = arm.fk(start + np.linspace(0, 0.4, 50)[:, None] * np.eye(7)[0])
    max_step = np.array([1e-3] + [0.05] * 6)
    assert steps(robot.ik_path(poses, start))[:, 0].max() > max_step[0]
    path = robot.ik_path(poses, start, max_step)
    assert_sound(arm, path, poses)
    assert (steps(path) <= max_step).all()


@pytest.mark.parametrize("name", ["irb6640", "panda"])
def test_max_step_may_differ_from_step_to_step(name):
    arm, robot = known_arm(name)
    known = np.delete(smooth_motion(arm, 0), slice(40, 48), axis=0)
    poses, max_step = arm.fk(known), 1.5 * steps(known).max(1, keepdims=True) * np.ones(arm.dof)
    path = robot.ik_path(poses, max_step=max_step)
    assert_sound(arm, path, poses)
    assert (steps(path) <= max_step).all()
    max_step[39] = 1e-3
    with pytest.raises(ValueError, match=r"pose 40 .*max_step"):
        robot.ik_path(poses, max_step=max_step)


@pytest.mark.parametrize("query", ["ik_path", "ik_segments"])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("max_step", value) for value in (0, -1, np.nan, [], [1] * 5, [1] * 5 + [0])),
        ("max_step", np.ones((4, 6))),
        ("accept", 3),
        ("progress", True),
    ],
)
def test_a_bad_rule_is_refused_by_name(query, name, value):
    arm, robot = known_arm("ur5")
    with pytest.raises(ValueError, match=name):
        getattr(robot, query)(arm.fk(smooth_motion(arm, 0, 4)), **{name: value})


@pytest.mark.parametrize(("name", "spin"), [("ur5", None), ("panda", None), ("irb6640", "x")])
def test_with_nothing_in_the_way_accept_sees_only_the_path(name, spin):
    arm, robot = known_arm(name)
    accept = Recorded(lambda q: True)
    path = robot.relax(spin).ik_path(arm.fk(smooth_motion(arm, 1)), accept=accept)
    assert sorted(accept.asked) == sorted(map(tuple, path))


def test_no_choice_of_accepted_postures_moves_less():
    arm, robot = known_arm("puma560", limits=[[-3.1, 3.1]] * 6)
    for seed in seeds(5):
        poses = arm.fk(arm.sample(np.random.default_rng(seed), 4))
        choices = [robot.ik(pose).q for pose in poses]
        banned = robot.ik_path(poses)[1:3]
        accept = Recorded(lambda q, banned=banned: arm.gap(banned, q).min() > SAME)
        allowed = [list(filter(accept.allows, rows)) for rows in choices]
        least = min(map(travel, itertools.product(*allowed)))
        assert travel(robot.ik_path(poses, accept=accept)) == pytest.approx(least, abs=SAME)
        assert accept.never_twice()


@pytest.mark.parametrize("name", ["irb6640", "panda", "iiwa14"])
def test_it_keeps_to_a_corridor_and_asks_about_no_posture_twice(name):
    arm, robot = known_arm(name)
    for seed in seeds(3):
        known = smooth_motion(arm, seed, 60)
        poses, max_step = arm.fk(known), 2 * steps(known).max()
        accept = Recorded(lambda q, known=known: np.abs(known - q).max(1).min() < 0.25)
        path = robot.ik_path(poses, max_step=max_step, accept=accept)
        assert_sound(arm, path, poses)
        assert steps(path).max() <= max_step and all(map(accept.allows, path)), seed
        assert accept.never_twice(), seed


@pytest.mark.parametrize("name", ["ur5", "panda"])
def test_a_path_that_returns_or_pauses_asks_about_no_posture_twice(name):
    arm, robot = known_arm(name)
    out = smooth_motion(arm, 2)[:20]
    accept = Recorded(lambda q: True)
    robot.ik_path(arm.fk(np.vstack([out, out[[-1] * 5], out[::-1]])), out[0], accept=accept)
    assert accept.never_twice()


@pytest.mark.parametrize("query", ["ik_path", "ik_segments"])
@pytest.mark.parametrize("name", ["irb6640", "panda"])
def test_the_error_names_a_pose_that_accept_rules_out(name, query):
    arm, robot = known_arm(name)
    poses = arm.fk(smooth_motion(arm, 0)[:12])
    accept = Recorded(lambda q: np.abs(arm.fk(q) - poses[7]).max() > SAME)
    with pytest.raises(ValueError, match=r"pose 7 has no solution that accept allows"):
        getattr(robot, query)(poses, accept=accept)
    assert accept.never_twice()


@pytest.mark.parametrize("callback", ["accept", "progress"])
@pytest.mark.parametrize("name", ["ur5", "panda"])
def test_an_error_in_a_callback_reaches_the_caller(name, callback):
    arm, robot = known_arm(name)
    with pytest.raises(ZeroDivisionError):
        robot.ik_path(arm.fk(smooth_motion(arm, 0)), **{callback: lambda *_: 1 / 0})


@pytest.mark.parametrize("query", ["ik_path", "ik_segments"])
@pytest.mark.parametrize("name", ["ur5", "panda"])
def test_progress_never_falls_and_ends_at_the_total(name, query):
    arm, robot = known_arm(name)
    reports = []
    getattr(robot, query)(
        arm.fk(smooth_motion(arm, 0, 3000)), max_step=0.1, progress=lambda *r: reports.append(r)
    )
    assert reports == sorted(reports)
    assert reports[-1] == (3000, 3000) and reports.count((3000, 3000)) == 1


# The path would take minutes. The timer's thread runs only if it lets go of the interpreter.
LONG_PATH = """
import signal, threading, numpy as np
from numpy import array
from eaik_ros import Robot
signal.signal(signal.SIGINT, signal.default_int_handler)
robot = Robot.from_dh(**{table})
poses = robot.fk(np.random.default_rng(0).uniform(*robot.limits.T, (200_000, robot.dof)))
threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
robot.{query}(poses)
"""


@pytest.mark.parametrize(("name", "query"), [("crx-10ia/l", "ik_path"), ("iiwa14", "ik_segments")])
def test_ctrl_c_stops_a_long_path(name, query):
    program = LONG_PATH.format(table=TABLES[name], query=query)
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert run.returncode == -signal.SIGINT
    assert query.encode() in run.stderr and b"KeyboardInterrupt" in run.stderr
