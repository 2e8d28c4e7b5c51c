"""Labels tell solutions apart, mean what they say, and filter every query."""

import numpy as np
import pytest
from known_arms import CONFIG, QUARTER, TABLES, from_table, known_arm
from reference_arm import X, Y, Z, frame, unit

from eaik_ros import Configuration, Robot

ORDINARY = Configuration("front", "up", "noflip")
IDEAL = ["ur5", "irb6640", "puma560", "tm5-900"]
TOOL_DOWN = [0, -QUARTER, QUARTER, -QUARTER, -QUARTER, 0]
SCARA = {
    "alpha": [0, np.pi, 0, 0],
    "a": [0.3, 0.25, 0, 0],
    "d": [0.4, 0, 0, 0.1],
    "joint_types": "RRPR",
}
FIVE_JOINTS = {
    "alpha": [QUARTER, 0, 0, QUARTER, 0],
    "a": [0, 0.2, 0.2, 0, 0],
    "d": [0.1, 0, 0, 0, 0.1],
}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def calibrated(name, rng):
    arm = known_arm(name)[0]
    noise = 5e-4 * rng.normal(size=(2, 6, 3))
    return arm.but(axes=unit(arm.axes + noise[0]), points=arm.points + noise[1])


def labels(robot, rows):
    return [robot.configuration(row) for row in rows]


@pytest.mark.parametrize(
    ("name", "q"),
    [
        ("ur5", TOOL_DOWN),
        ("irb6640", [0.3, 0.2, 0.1, 0, 1.0, 0]),
        ("tm5-900", [0, 0, QUARTER, 0, QUARTER, 0]),
        ("crx-10ia/l", [0, 0, 0, 0, -1.0, 0]),
        ("xarm6", [0, 0, -1.0, 0, 1.0, 0]),
        ("panda", [0, -0.785, 0, -2.356, 0, 1.571, 0.785]),
        ("iiwa14", [0, 0.5, 0, -1.0, 0, 1.5, 0]),
    ],
)
def test_an_ordinary_posture_is_front_up_and_not_flipped(name, q):
    assert known_arm(name)[1].configuration(q) == ORDINARY


def test_up_is_the_higher_elbow_on_either_side(rng):
    arm, robot = known_arm("ur5")
    for q in arm.sample(rng, 50):
        if np.hypot(*arm.fk(q)[:2, 3]) < 0.35:
            continue  # over the base, neither elbow is clearly the higher
        rows = robot.ik(arm.fk(q)).q
        # The upper arm lies level at zero, and a negative second joint raises it.
        height = dict(zip(labels(robot, rows), -np.sin(rows[:, 1])))
        for label in height:
            assert height[label._replace(elbow="up")] >= height[label._replace(elbow="down")]


@pytest.mark.parametrize("table", [*(TABLES[name] for name in IDEAL), SCARA, FIVE_JOINTS])
def test_each_solution_has_its_own_label(table, rng):
    arm, robot = from_table(table)
    for q in arm.sample(rng, 50):
        rows = robot.ik(arm.fk(q), limits=False).q
        assert len(set(labels(robot, rows))) == len(rows) > 1


@pytest.mark.parametrize("name", IDEAL)
@pytest.mark.parametrize("exact", [True, False])
def test_a_label_changes_only_where_the_jacobian_is_singular(name, exact, rng):
    arm = known_arm(name)[0] if exact else calibrated(name, rng)
    motions = np.linspace(arm.sample(rng, 8), arm.sample(rng, 8), 1000, axis=1)
    along = np.array([labels(arm.robot, motion) for motion in motions])
    jacobians = arm.jacobian(motions)
    strengths = np.linalg.svd(jacobians, compute_uv=False)
    changed = np.any(along[:, 1:] != along[:, :-1], -1)
    assert changed.sum() > 5 and strengths[:, 1:, 5][changed].max() < 0.01
    # Each singularity turns over either the elbow's label or the wrist's, and the determinant.
    sides = np.sign(np.linalg.det(jacobians)) * np.where(along[..., 1] == "up", 1, -1)
    sides *= np.where(along[..., 2] == "noflip", 1, -1)
    one_at_most = (strengths[..., 5] > 2e-5) & (strengths[..., 4] > 0.1)
    assert len(set(sides[one_at_most])) == 1


def test_a_calibrated_arm_has_its_ideal_arms_labels(rng):
    ideal, real = known_arm("ur5")[0], calibrated("ur5", rng)
    q = ideal.sample(rng, 200)
    q = q[ideal.weakness(q) > 0.02]
    assert labels(real.robot, q) == labels(ideal.robot, q)


def test_tool_limits_and_locks_leave_labels_alone(rng):
    arm, robot = known_arm("irb6640")
    others = [
        robot.with_tool(frame([0.3, 0, -0.5], Y, 1.0)),
        robot.lock({"joint4": 0.3}),
        known_arm("irb6640", limits=None)[1],
    ]
    q = arm.sample(rng, 30)
    for other in others:
        assert labels(other, q) == labels(robot, q)


def test_an_arm_has_only_the_parts_that_make_sense():
    scara, five = from_table(SCARA)[1], from_table(FIVE_JOINTS)[1]
    assert scara.configuration([0, 1, 0, 0]) == Configuration(elbow="up")
    assert scara.configuration([0, -1, 0, 0]) == Configuration(elbow="down")
    assert five.configuration([0, 1, -1, 0, 0]) == Configuration("front", "up")
    with pytest.raises(ValueError, match=r"no wrist.*choose by shoulder or elbow"):
        five.with_configuration(wrist="flip")
    with pytest.raises(ValueError, match="no labels at all"):
        Robot.from_axes([Z], [X, X]).with_configuration(elbow="up")


@pytest.mark.parametrize(
    ("name", "words"),
    [("ur5", "a label of its own"), ("crx-10ia/l", "can share a label"), ("panda", "arm angle")],
)
def test_explain_says_whether_labels_are_shared(name, words):
    assert words in known_arm(name)[1].explain()


@pytest.mark.parametrize("name", ["ur5", "irb6640", "crx-10ia/l", "panda"])
def test_the_filter_holds_for_every_query(name, rng):
    arm, robot = known_arm(name)
    for q, seed in zip(arm.sample(rng, 15), arm.sample(rng, 15)):
        pose, label = arm.fk(q), robot.configuration(q)
        kept, offered = robot.with_configuration(label), []
        everything = robot.ik(pose, seed).q
        expected = everything[[each == label for each in labels(robot, everything)]]
        if len(expected):
            np.testing.assert_array_equal(kept.ik(pose, seed).q, expected)
        kept.ik_search(pose, seed, accept=offered.append, timeout=1e-3)
        batch = kept.ik_batch([pose] * 9)
        rows = [kept.ik_nearest(pose, seed), *kept.ik_nearest_batch([pose], seed), *offered]
        rows += [*batch.q[0, : batch.count[0]], *batch.q[8, : batch.count[8]]]
        assert offered and set(labels(robot, rows)) == {label}
        assert batch.count[0] == batch.count[8] == np.isfinite(batch.q[0, :, 0]).sum() > 0
        np.testing.assert_allclose(arm.fk(np.array(rows)) - pose, 0, atol=1e-9)


def test_the_filter_holds_for_relaxed_goals(rng):
    arm, robot = known_arm("irb6640")
    for q, seed in zip(arm.sample(rng, 15), arm.sample(rng, 15)):
        label = robot.configuration(q)
        kept = robot.relax(spin="z").with_configuration(label)
        answer = kept.ik_nearest(arm.fk(q) @ frame(axis=Z, angle=1.0), seed)
        assert robot.configuration(answer) == label


def test_a_rounded_pose_at_full_stretch_stays_in_reach_of_its_configuration(rng):
    arm, robot = known_arm("ur5")
    for q, seed in zip(arm.sample(rng, 40), arm.sample(rng, 40)):
        q[2] = 0.002
        pose, label = arm.fk(q).round(5), robot.configuration(q)
        found = robot.with_tolerance(1e-4, 1e-3).with_configuration(label).ik(pose, seed)
        assert found.status == "solved" and found.position_error.max() <= 1e-4
        assert robot.configuration(found.q[0]).wrist == label.wrist


def test_a_singular_posture_is_in_both_configurations():
    arm, robot = known_arm("irb6640")
    q = [0.3, 0.2, 0.1, 0.4, 0, 0.5]
    for wrist in ("flip", "noflip"):
        np.testing.assert_allclose(
            robot.with_configuration(wrist=wrist).ik_nearest(arm.fk(q), q), q
        )


def test_a_failure_names_the_configuration():
    arm, robot = known_arm("irb6640")
    far = arm.fk([0, 1.2, -1.2, 0, 1.0, 0])
    found = robot.with_configuration(shoulder="back").ik(far)
    assert (found.status, len(found)) == ("outside-limits", 0)
    assert "only in configurations other than 'back'" in found.reason
    reason = robot.with_configuration(elbow="down").ik(arm.fk([0, 0.3, 0.5, 0, 1.0, 0])).reason
    assert reason.startswith("In the configuration 'down', joint")
    assert robot.with_configuration(elbow="down").ik(frame([9, 0, 0])).status == "unreachable"


def test_words_are_read_in_any_order():
    assert Configuration.parse("NoFlip, up  front") == ORDINARY
    assert Configuration.parse("") == Configuration()
    for words, cause in [("left", "no part of a configuration"), ("up down", "cannot be both")]:
        with pytest.raises(ValueError, match=cause):
            Configuration.parse(words)


def test_a_urdf_and_a_table_of_one_arm_agree(rng):
    arm, table = known_arm("ur5")
    described, q = Robot.from_urdf(CONFIG / "ur5/ur5.urdf"), arm.sample(rng, 30)
    assert labels(described, q) == labels(table, q)
