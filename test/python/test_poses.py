"""`pose`, and the forms in which a pose may be given."""

import numpy as np
import pytest
from sample_arms import POSTURE, assert_same_arm

from eaik_ros import Robot, pose

scipy = pytest.importorskip("scipy.spatial.transform", reason="SciPy is not installed")


def rigid_transform(matrix):
    if not hasattr(scipy, "RigidTransform"):
        pytest.skip("RigidTransform came with SciPy 1.16")
    return scipy.RigidTransform.from_matrix(matrix)


FORMS = {
    "3x4": lambda matrix: matrix[..., :3, :],
    "RigidTransform": rigid_transform,
    "one by one": lambda matrix: (
        [*map(rigid_transform, matrix)] if matrix.ndim == 3 else matrix.tolist()
    ),
}


def test_rotations_are_read_as_scipy_reads_them():
    rng = np.random.default_rng(0)
    positions, quaternions, angles = (rng.normal(size=(5, width)) for width in (3, 4, 3))
    for poses, rotations in [
        (pose(positions, quaternions), scipy.Rotation.from_quat(quaternions)),
        (pose(positions, rpy=angles), scipy.Rotation.from_euler("xyz", angles)),
    ]:
        np.testing.assert_allclose(poses[:, :3, :3], rotations.as_matrix(), atol=1e-14)
        np.testing.assert_array_equal(poses[:, :, 3], np.c_[positions, np.ones(5)])


def test_one_orientation_serves_many_positions():
    assert pose([0, 0, 0]).tolist() == np.eye(4).tolist()
    grid = pose(np.ones((2, 3, 3)), rpy=[1, 2, 3])
    np.testing.assert_array_equal(grid, np.tile(pose([1, 1, 1], rpy=[1, 2, 3]), (2, 3, 1, 1)))


def test_single_precision_is_passed_on():
    assert pose(np.float32([1, 2, 3]), [0, 0, 0, 1]).dtype == np.float32
    assert pose([1, 2, 3], [0, 0, 0, 1]).dtype == np.float64


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 0],), "position must have shape"),
        (([0, 0, np.nan],), "NaN"),
        (("abc",), "real numbers"),
        (([[0, 0, 0], [0]],), "real numbers"),
        (([0, 0, 0], [0, 0, 0]), "quaternion must have shape"),
        (([0, 0, 0], [0, 0, 0, 0]), "quaternion is zero"),
        (([0, 0, 0], [0, 0, 0, 1], [0, 0, 0]), "not both"),
        ((np.zeros((2, 3)), np.ones((3, 4))), "do not pair"),
    ],
)
def test_a_bad_pose_names_its_fault(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        pose(*arguments)


@pytest.mark.parametrize("form", FORMS)
def test_every_call_takes_a_pose_in_every_form(ur5, form):
    postures = POSTURE + np.outer(np.arange(3), np.full(6, 0.01))
    poses = ur5.fk(postures)
    one, many = FORMS[form](poses[0]), FORMS[form](poses)
    for first in (
        ur5.ik(one, POSTURE).q[0],
        ur5.ik_nearest(one, POSTURE),
        ur5.ik_search(one, POSTURE),
    ):
        np.testing.assert_allclose(first, POSTURE, atol=1e-9)
    for each in (
        ur5.ik_nearest_batch(many, POSTURE),
        ur5.ik_path(many, POSTURE),
        *ur5.ik_segments(many, POSTURE),
    ):
        np.testing.assert_allclose(each, postures, atol=1e-9)
    assert ur5.ik_batch(many).count.tolist() == [8, 8, 8]
    np.testing.assert_allclose(ur5.with_tool(one).fk(POSTURE), poses[0] @ poses[0], atol=1e-12)
    assert_same_arm(Robot.from_frames(many), Robot.from_frames(poses), 1e-12)
