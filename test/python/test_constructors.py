import numpy as np
import pytest
from sample_arms import POSTURE, UR5, UR5_DH, assert_same_arm

from eaik_ros import Robot


def dh_frames(alpha, a, d):
    """Each joint's frame at zero, then the tool's."""
    frames = [np.eye(4)]
    for twist, length, offset in zip(alpha, a, d):
        c, s = np.cos(twist), np.sin(twist)
        frames.append(
            frames[-1] @ [[1, 0, 0, length], [0, c, -s, 0], [0, s, c, offset], [0, 0, 0, 1]]
        )
    return np.array(frames)


FRAMES = dh_frames(**UR5_DH)
AXES = FRAMES[:-1, :3, 2]
OFFSETS = np.diff(FRAMES[:, :3, 3], axis=0, prepend=0)


def test_every_constructor_gives_the_same_ur5():
    classic = Robot.from_dh(**UR5_DH)
    shifted = {name: np.roll(UR5_DH[name], 1) for name in ("alpha", "a")}
    pose = classic.fk(POSTURE)
    for robot in (
        Robot.from_dh(**shifted, d=UR5_DH["d"], modified=True),
        Robot.from_frames(FRAMES),
        Robot.from_axes(AXES, OFFSETS, FRAMES[-1, :3, :3]),
        Robot.from_urdf(UR5, base="base_link_inertia", tip="wrist_3_link"),
    ):
        assert_same_arm(robot, classic, 1e-14)
        assert robot.method == "closed-form"
        np.testing.assert_allclose(robot.ik(pose).q, classic.ik(pose).q, atol=1e-9)


def test_types_limits_and_names_reach_the_robot():
    options = {"joint_types": "RRPRRR", "limits": [[-1, 2]] * 6}
    from_dh = Robot.from_dh(**UR5_DH, **options)
    from_frames = Robot.from_frames(FRAMES, joint_names=list("abcdef"), **options)
    assert_same_arm(from_dh, from_frames, 1e-14)
    assert from_dh.joint_names == [f"joint{number}" for number in range(1, 7)]
    assert from_frames.joint_names == list("abcdef")
    assert from_frames.joint_types[1:3] == ["revolute", "prismatic"]
    assert from_frames.limits.tolist() == from_dh.limits.tolist() == options["limits"]


def test_frames_take_one_axis_or_one_for_each_joint():
    backwards = Robot.from_frames(FRAMES, axes=[0, 0, -2])
    assert_same_arm(backwards, Robot.from_frames(FRAMES, axes=[[0, 0, -1]] * 6))
    expected = Robot.from_frames(FRAMES).fk(POSTURE)
    np.testing.assert_allclose(backwards.fk(np.negative(POSTURE)), expected, atol=1e-14)


def test_frames_typed_to_four_decimals_are_made_rigid():
    frames = dh_frames(np.radians([30, 0, 0, 75, -50, 0]), UR5_DH["a"], UR5_DH["d"])
    typed = Robot.from_frames(frames.round(4))
    assert_same_arm(typed, Robot.from_frames(frames), 1e-3)
    rotation = typed.fk(POSTURE)[:3, :3]
    np.testing.assert_allclose(rotation @ rotation.T, np.eye(3), atol=1e-14)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Robot.from_axes(AXES, OFFSETS[1:]), r"offsets must have shape \(7, 3\)"),
        (lambda: Robot.from_axes(AXES.T, OFFSETS.T), r"axes must have shape \(n, 3\)"),
        (lambda: Robot.from_axes(0 * AXES, OFFSETS), "axis"),
        (lambda: Robot.from_axes(AXES, np.nan * OFFSETS), "NaN"),
        (lambda: Robot.from_axes(AXES, OFFSETS, 2 * np.eye(3)), "scaled"),
        (lambda: Robot.from_axes(AXES, OFFSETS, -np.eye(3)), "mirrored"),
        (lambda: Robot.from_axes("xyz", OFFSETS), "real numbers"),
        (lambda: Robot.from_frames(FRAMES.swapaxes(1, 2)), r"frames\[1\].*transposed"),
        (lambda: Robot.from_frames(FRAMES[:1]), "one frame for each joint"),
        (lambda: Robot.from_frames(FRAMES, joint_types="RRR"), "3 entries, but there are 6"),
        (lambda: Robot.from_frames(FRAMES, joint_types="RRRRRX"), "'X'"),
        (lambda: Robot.from_frames(FRAMES, joint_names=["a"] * 6), "'a'"),
        (lambda: Robot.from_frames(FRAMES, joint_names=range(6)), "strings"),
        (lambda: Robot.from_frames(FRAMES, limits=[[1, -1]] * 6), "limit"),
        (lambda: Robot.from_frames(FRAMES, limits=[[np.nan, 1]] * 6), "limit"),
        (lambda: Robot.from_frames(FRAMES, limits=[-1, 1]), r"shape \(6, 2\)"),
        (lambda: Robot.from_dh([0, 0], [1], [0, 0]), "alpha"),
        (lambda: Robot.from_dh([0], [np.nan], [0]), "NaN|finite"),
        (lambda: Robot.from_dh([], [], []), "joint"),
    ],
)
def test_bad_geometry_names_its_fault(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_a_dh_table_in_degrees_is_read_if_so_declared_and_remarked_on_if_not():
    table = {**UR5_DH, "alpha": np.degrees(UR5_DH["alpha"]), "theta": [90, 0, 0, 0, 0, 0]}
    robot = Robot.from_dh(**table, joint_types="RRPRRR", limits=[[0, 90]] * 6, degrees=True)
    meant = Robot.from_dh(**UR5_DH, theta=np.radians(table["theta"]), joint_types="RRPRRR")
    assert_same_arm(robot, meant, 1e-14)
    np.testing.assert_allclose(robot.limits[1:3, 1], [np.pi / 2, 90])
    with pytest.warns(UserWarning, match="degrees=True") as caught:
        Robot.from_dh(**table)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("modified", [False, True])
def test_a_dh_tool_is_a_last_row_that_does_not_move(modified):
    alpha, a, d, theta = table = np.random.default_rng(0).uniform(-1, 1, (4, 4))
    longer = Robot.from_dh(alpha, a, d, theta, modified)
    bare = Robot.from_dh(*table[:, :3], modified)
    expected = longer.fk([0.1, 0.2, 0.3, 0])
    for tool in table[:, 3], np.linalg.inv(bare.fk([0.1, 0.2, 0.3])) @ expected:
        robot = Robot.from_dh(*table[:, :3], modified, tool=tool)
        np.testing.assert_allclose(robot.fk([0.1, 0.2, 0.3]), expected, atol=1e-14)
    with pytest.raises(ValueError, match="alpha, a, d and theta"):
        Robot.from_dh(*table, tool=[0, 0, 0.1])
