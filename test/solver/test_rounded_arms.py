"""Arms whose description rounds its right angles, beside the ideal arm's singularities."""

import numpy as np
import pytest
from reference_arm import Arm, X, Y, Z, frame
from round_trips import SAME, assert_round_trips, assert_sound


def from_origins(name, origins, types="RRRRRR"):
    """Each joint moves about its own z, after a shift and a roll, pitch and yaw."""
    pose, frames = np.eye(4), []
    for xyz, (roll, pitch, yaw) in origins:
        pose = pose @ frame(xyz, Z, yaw) @ frame(axis=Y, angle=pitch) @ frame(axis=X, angle=roll)
        frames.append(pose)
    frames = np.array(frames)
    return Arm(frames[:, :3, 2], frames[:, :3, 3], pose, types, name=name)


M1013 = from_origins(
    "m1013",
    [
        ([0, 0, 0.1525], [0, 0, 0]),
        ([0, 0.0345, 0], [0, -1.571, -1.571]),
        ([0.62, 0, 0], [0, 0, 1.571]),
        ([0, -0.559, 0], [1.571, 0, 0]),
        ([0, 0, 0], [-1.571, 0, 0]),
        ([0, -0.121, 0], [1.571, 0, 0]),
    ],
)
GEN3 = from_origins(
    "gen3",
    [
        ([0, 0, 0.15643], [-3.1416, 0, 0]),
        ([0, 0.005375, -0.12838], [1.5708, 0, 0]),
        ([0, -0.41, 0], [3.1416, 0, 0]),
        ([0, 0.20843, -0.006375], [1.5708, 0, 0]),
        ([0, -0.00017505, -0.10593], [-1.5708, 0, 0]),
        ([0, 0.10593, -0.00017505], [1.5708, 0, 0]),
    ],
)


@pytest.mark.parametrize("arm", [M1013, GEN3], ids=lambda arm: arm.name)
def test_every_kind_of_posture_comes_back(arm):
    assert_round_trips(arm, count=40)


@pytest.mark.parametrize("elbow", [-3e-4, -2.4e-4, -2.2e-4, -1.5e-4])
def test_twins_beside_a_stretched_elbow_are_told_apart_or_flagged(elbow):
    q = np.array([0.3, 0.5, elbow, 0.4, 0.7, 0.2])
    found = M1013.robot.ik(M1013.fk(q))
    gaps = M1013.gap(found.q, q)
    assert gaps.min() < SAME or found.singular[gaps.argmin()]


def test_a_seed_beside_the_upright_posture_does_not_jump():
    q = np.array([4.135e-05, -5.846e-05, -2.014e-06, 4.699e-05, -7.551e-05, 1.577e-05])
    pose = GEN3.fk(q)
    for seed in q + 0.005 * np.random.default_rng(0).normal(size=(100, 6)):
        answer = GEN3.robot.ik_nearest(pose, seed)
        assert_sound(GEN3, answer[None], pose)
        assert np.abs(answer - seed).sum() <= 3 * np.abs(q - seed).sum()


@pytest.mark.parametrize("lean", [2e-3, 0.017453, 0.5])
def test_a_scara_whose_last_axis_leans_keeps_a_closed_form(lean):
    origins = [
        ([0, 0, 0.1], [0, 0, 0]),
        ([0.12, 0, 0], [0, 0, 0]),
        ([0.2, 0, 0], [0, 0, 0.03]),
        ([0.2, 0, -0.08], [lean, 0, 0]),
    ]
    arm = from_origins("leaning", origins, "PRRR")
    assert arm.robot.method == "closed-form"
    assert_round_trips(arm, count=20)


@pytest.mark.parametrize(
    ("q", "seed"),
    [
        ([2.4575, 0.4052, 0.4062, -0.0143, -0.0011, -1.1256], [2, -1.2, 2.4, 0.8, -1.4, -1]),
        ([-0.4848, 0.0054, -0.0404, 0.0002, 0.0458, 1.5756], [-1, -2.5, -0.9, 0.9, -1.9, 0.6]),
    ],
)
def test_the_nearest_is_found_where_the_ideal_arms_family_leads_nowhere(q, seed):
    answer = GEN3.robot.ik_nearest(GEN3.fk(np.array(q)), seed)
    assert np.abs(answer - seed).sum() < np.abs(np.subtract(q, seed)).sum() + SAME
