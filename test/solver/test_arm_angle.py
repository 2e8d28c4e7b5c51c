"""Seven-joint arms at a fixed swivel of the elbow."""

import numpy as np
import pytest
from known_arms import TABLES, from_table, known_arm
from reference_arm import TURN

IIWA = TABLES["iiwa14"]
ARMS = {
    "ball joints at both ends": IIWA,
    "at the shoulder": TABLES["panda"],
    "at the wrist": IIWA | {"a": [0.1, 0, 0.02, -0.02, 0, 0, 0]},
    "almost at the wrist": IIWA | {"a": [0.1, 0, 0, 0, 4e-4, 0, 0]},
    "at neither": IIWA | {"a": [0.03, -0.03, 0.04, -0.04, 0.027, -0.027, 0]},
}
BENT = [0.3, 0.6, 0, -1.2, 0.2, 0.8, 0.1]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def wrapped(angle):
    return (angle + np.pi) % TURN - np.pi


def test_zero_is_the_elbow_upright_and_the_angle_turns_about_the_line_to_the_wrist():
    arm, robot = known_arm("iiwa14")
    assert robot.arm_angle(BENT) == pytest.approx(0, abs=1e-12)
    upper_arm = arm.but(axes=arm.axes[:3], points=arm.points[:3], types="RRR", limits=None)
    pose, shoulder = arm.fk(BENT), np.array([0, 0, 0.36])
    line = pose[:3, 3] - 0.126 * pose[:3, 2] - shoulder
    line /= np.linalg.norm(line)

    def outward(q):
        along = upper_arm.fk(q[:3])[:3, 2]
        return (along - line * (along @ line)) / np.linalg.norm(np.cross(along, line))

    assert outward(BENT)[2] > 0
    for row in robot.ik(pose, arm_angle=0.7).q:
        assert np.cross(outward(BENT), outward(row)) @ line == pytest.approx(np.sin(0.7))


@pytest.mark.parametrize("name", ARMS)
def test_a_posture_is_found_at_its_angle(name, rng):
    arm, robot = from_table(ARMS[name])
    for q in arm.sample(rng, 60):
        pose, angle = arm.fk(q), robot.arm_angle(q)
        rows = robot.ik(pose, arm_angle=angle).q
        assert np.count_nonzero(arm.gap(rows, q) < 1e-6) == 1
        assert arm.inside(rows).all()
        np.testing.assert_allclose(arm.fk(rows) - pose, 0, atol=1e-9)
        np.testing.assert_allclose(wrapped(robot.arm_angle(rows) - angle), 0, atol=1e-8)
        np.testing.assert_allclose(robot.ik_nearest(pose, q + 0.002, arm_angle=angle), q, atol=1e-6)


def test_the_eight_solutions_of_an_angle_have_eight_labels(rng):
    arm, robot = known_arm("iiwa14")
    for q in arm.sample(rng, 30):
        pose, angle, label = arm.fk(q), robot.arm_angle(q), robot.configuration(q)
        rows = robot.ik(pose, limits=False, arm_angle=angle).q
        assert len({robot.configuration(row) for row in rows}) == len(rows) == 8
        kept = robot.with_configuration(label).ik_nearest(pose, np.zeros(7), arm_angle=angle)
        assert arm.gap(kept, q) < 1e-6


@pytest.mark.parametrize("straight", [1, 5])
def test_a_straight_shoulder_or_wrist_gives_the_member_nearest_the_seed(straight):
    arm, robot = known_arm("iiwa14")
    q = np.array([2.8, 0.6, 0.4, -1.2, 2.8, 0.8, 0.5])
    q[straight] = 0
    seed = q.copy()
    seed[[straight - 1, straight + 1]] += 0.1
    found = robot.ik(arm.fk(q), seed, arm_angle=robot.arm_angle(q))
    assert found.singular[0]
    np.testing.assert_allclose(found.q[0], q, atol=1e-6)


def test_an_angle_that_the_limits_forbid_names_the_joint():
    arm, robot = known_arm("panda")
    found = robot.ik(arm.fk([0, 0.5, 0, -1.5, 0, 2, 0]), arm_angle=np.pi)
    assert found.status == "outside-limits" and "Joint" in found.reason


def test_where_it_is_undefined():
    arm, robot = known_arm("iiwa14")
    assert np.isnan(robot.arm_angle([0.3, 0.6, 0.1, 0, 0.2, 0.8, 0.1]))
    above = np.eye(4)
    above[2, 3] = 1.0
    with pytest.raises(ValueError, match="undefined at this pose"):
        robot.ik(above, arm_angle=0)
    assert arm.inside(robot.ik(above).q).any()


def test_what_cannot_take_an_angle_is_refused():
    arm, robot = known_arm("iiwa14")
    pose = arm.fk(BENT)
    for call, cause in [
        (lambda: known_arm("ur5")[1].arm_angle(np.zeros(6)), "no arm angle"),
        (lambda: robot.lock({"joint3": 0}).ik(pose, arm_angle=0), "leave them unlocked"),
        (lambda: robot.relax(spin="z").ik(pose, arm_angle=0), "whole and exact pose"),
        (lambda: robot.ik(pose, arm_angle=np.nan), "must be finite"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
