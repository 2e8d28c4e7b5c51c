import math

import numpy as np
import pytest
from sample_arms import SRS_DH

from eaik_ros import Robot
from eaik_ros._show.lock_table import format_table
from eaik_ros._show.progress import Progress
from eaik_ros.locks._choice import choose_lock

SAMPLES = 100


@pytest.fixture(scope="module")
def srs():
    return Robot.from_dh(**SRS_DH)


@pytest.fixture(scope="module")
def srs_locks(srs):
    return srs.rank_locks(SAMPLES)


@pytest.fixture(scope="module")
def panda_locks(panda):
    return panda.rank_locks(SAMPLES)


def test_every_joint_is_ranked_with_closed_forms_first(panda, panda_locks):
    assert {lock.joints for lock in panda_locks} == {(name,) for name in panda.joint_names}
    order = [
        (lock.degenerate, lock.method != "closed-form", -lock.coverage) for lock in panda_locks
    ]
    assert order == sorted(order)
    for lock in panda_locks:
        locked = panda.lock(lock.held)
        assert (locked.method, locked.class_name) == (lock.method, lock.class_name)
        assert lock.degenerate or lock.seconds_per_query > 0


def test_the_last_joint_of_a_panda_leaves_a_closed_form_at_any_value(panda_locks):
    (lock,) = (lock for lock in panda_locks if lock.joints == ("panda_joint7",))
    assert (lock.method, lock.any_value) == ("closed-form", True)


def test_coverage_agrees_with_a_fresh_sample(panda, panda_locks):
    poses = panda.fk(np.random.default_rng(1).uniform(*panda.limits.T, (1000, 7)))
    for lock in panda_locks[:3]:
        reached = np.mean(panda.lock(lock.held).ik_batch(poses).count > 0)
        assert lock.coverage == pytest.approx(reached, abs=0.15)


def test_the_ranking_is_repeatable_and_reports_progress(srs, srs_locks):
    calls = []
    assert srs.rank_locks(SAMPLES, lambda *call: calls.append(call)) == srs_locks
    assert calls == [(done, 7) for done in range(8)]


def test_a_held_elbow_is_degenerate_and_listed_last(srs_locks):
    assert [lock.joints for lock in srs_locks if lock.degenerate] == [("joint4",)]
    last = srs_locks[-1]
    assert (last.joints, last.coverage) == (("joint4",), 0)
    assert math.isnan(last.seconds_per_query)
    assert "5 of the 6" in last.reason
    assert format_table(srs_locks).endswith(f"Degenerate:\n  joint4: {last.reason}")


def test_a_value_that_lines_up_two_axes_is_never_offered(srs, srs_locks):
    assert srs.lock({"joint2": 0}).degenerate
    (lock,) = (lock for lock in srs_locks if lock.joints == ("joint2",))
    assert not lock.degenerate
    assert lock.coverage > 0


@pytest.mark.parametrize("zero_offset", [0, 0.3])
def test_a_closed_form_at_one_value_is_found_wherever_zero_lies(zero_offset):
    # Only with joint 3 straight are the axes 2, 4 and 5 parallel.
    robot = Robot.from_dh(
        alpha=np.radians([70, 90, -90, 0, 80, -60, 0]),
        a=[0.1, 0.05, 0.3, 0.35, 0.07, 0.04, 0],
        d=[0.3, 0.1, 0.3, 0.1, 0.05, 0.1, 0.1],
        theta=[0, 0, zero_offset, 0, 0, 0, 0],
        limits=[[-3, 3], [-3, 3], [-1, 1], *[[-3, 3]] * 4],
    )
    locks = robot.rank_locks(16)
    best = locks[0]
    assert (best.joints, best.method, best.any_value) == (("joint3",), "closed-form", False)
    assert best.values[0] == pytest.approx(-zero_offset, abs=1e-12)
    assert "closed-form*" in format_table(locks)


def test_eight_joints_are_locked_in_pairs_unless_one_is_held_already():
    rail = {"alpha": np.pi / 2, "a": 0.0, "d": 0.0}
    robot = Robot.from_dh(
        **{name: [value, *SRS_DH[name]] for name, value in rail.items()},
        joint_types="PRRRRRRR",
        limits=[[0, 0.3], *SRS_DH["limits"]],
    )
    locks = robot.rank_locks(4)
    assert len({lock.joints for lock in locks}) == 28
    assert locks[0].method == "closed-form"
    assert locks[0].coverage > 0.5
    on_the_spot = robot.lock({"joint1": 0.1})
    singles = on_the_spot.rank_locks(16)
    assert {lock.joints for lock in singles} == {(name,) for name in robot.joint_names[1:]}
    assert choose_lock(on_the_spot, singles) == {"joint1": 0.1, **singles[0].held}


def test_huge_limits_are_ranked_as_none():
    huge, none = (Robot.from_dh(**SRS_DH | {"limits": x}) for x in ([[-1e16, 1e16]] * 7, None))
    assert huge.rank_locks(16) == none.rank_locks(16)


def test_six_joints_leave_nothing_to_lock(ur5):
    assert ur5.rank_locks() == []


@pytest.mark.parametrize("samples", [0, -1, 2.5, 10**9])
def test_a_senseless_sample_count_is_refused(panda, samples):
    with pytest.raises(ValueError, match="samples"):
        panda.rank_locks(samples)


def test_too_many_sets_of_joints_are_refused():
    snake = Robot.from_dh(alpha=[1.0] * 13, a=[0.1] * 13, d=[0.1] * 13)
    with pytest.raises(ValueError, match="1716 ways"):
        snake.rank_locks()


def test_a_choice_is_the_best_lock_or_the_named_one(srs, srs_locks):
    assert choose_lock(srs, srs_locks) == srs_locks[0].held
    assert list(choose_lock(srs, srs_locks, ["joint6"])) == ["joint6"]
    assert choose_lock(srs, srs_locks, ["joint6"], [1]) == {"joint6": 1.0}


@pytest.mark.parametrize(
    ("joints", "values", "cause"),
    [
        (["jiont6"], [], "did you mean 'joint6'"),
        (["joint4"], [], "degenerate"),
        (["joint2"], [0], "joint1 and joint3 can undo"),
        (["joint2"], [9], "limit"),
        (["joint2"], [1, 1], "2 values"),
        (["joint2", "joint2"], [1, 1], "twice"),
        (["joint1", "joint2"], [], "no ranked lock"),
    ],
)
def test_a_bad_choice_names_its_fault(srs, srs_locks, joints, values, cause):
    with pytest.raises(ValueError, match=cause):
        choose_lock(srs, srs_locks, joints, values)


@pytest.mark.parametrize(("quiet_seconds", "expected"), [(0, range(0, 101, 10)), (60, [])])
def test_only_a_long_run_shows_progress(monkeypatch, quiet_seconds, expected):
    monkeypatch.setattr("eaik_ros._show.progress._QUIET_SECONDS", quiet_seconds)
    lines = []
    progress = Progress("Work", lines.append)
    for done in range(1001):
        progress(done, 1000)
    assert lines == [f"Work: {percent}%" for percent in expected]
