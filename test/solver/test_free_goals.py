"""`relax`: free axes, cones and boxes."""

import numpy as np
import pytest
from goal_arms import goal_arm, last_axis, meets, turned
from hard_postures import of_every_kind
from random_arms import random_frame, seeds
from reference_arm import Arm, X, Y, Z, frame, unit
from round_trips import REGULAR, SAME

BENT = unit(np.array([0.6, 0.1, 0.8]))
ARMS = ["five", "desk", "ur5", "irb6640", "crx-10ia/l", "panda", "R|R|P=R", "R+R|R|R", "R-R-R-R-R"]
ARMS += ["P-R+R*R+R+R+R*R"]
REGIONS = {
    "bent axis": {"spin": BENT},
    "point": {"spin": Z, "tilt": np.pi},
    "thin cone": {"spin": Z, "tilt": 1e-3},
    "wide cone": {"spin": X, "tilt": 2.5},
    "box": {"box": np.array([0.02, 0.0, 0.05])},
    "cone and box": {"spin": BENT, "tilt": 0.3, "box": 0.01},
    "plane": {"spin": Z, "box": np.array([np.inf, np.inf, 0])},
}


def goal_around(tip, rng, spin=None, tilt=0.0, box=0.0):
    """A goal that `tip` meets."""
    if spin is not None:
        tip = turned(tip, rng.normal(size=3), rng.uniform(0, 0.9) * tilt)
        tip = turned(tip, spin, rng.uniform(-np.pi, np.pi))
    return tip @ frame(rng.uniform(-0.9, 0.9, 3) * np.minimum(box, 0.3))


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("name", ARMS)
def test_a_goal_that_a_posture_meets_is_solved_from_any_seed(name, region):
    arm, relaxation = goal_arm(name), REGIONS[region]
    robot = arm.robot.relax(**relaxation)
    for seed in seeds(1):
        rng = np.random.default_rng(seed)
        for q in of_every_kind(arm, rng, 2):
            pose, where = goal_around(arm.fk(q), rng, **relaxation), f"q={q.tolist()}"
            close = np.clip(q + rng.normal(0, 0.005, arm.dof), *arm.bounds)
            near, far = (robot.ik_nearest(pose, s) for s in (close, arm.sample(rng, 1)[0]))
            assert near is not None and far is not None, where
            assert meets(arm, np.vstack([near, far]), pose, **relaxation), where
            assert meets(arm, robot.ik(pose).q, pose, **relaxation), where
            assert np.linalg.norm(near - close) <= np.linalg.norm(q - close) + 1e-4, where
            assert np.array_equal(robot.ik_nearest(pose, q), q), where
            assert np.array_equal(robot.ik(pose, q).q[0], q), where


@pytest.mark.parametrize(
    ("name", "axis"), [("desk", Z), ("five", BENT), ("R-R-R-R-R", BENT), ("R+R|R|R", BENT)]
)
def test_a_point_and_an_axis_give_every_solution_of_a_short_arm(name, axis):
    arm, rng = goal_arm(name), np.random.default_rng(0)
    robot = arm.robot.relax(spin=axis)
    assert robot.method in ("closed-form", "algebraic")
    assert "a finite set, and every one is found" in robot.explain()
    for q in arm.sample(rng, 60):
        pose = turned(arm.fk(q), axis, rng.uniform(-3, 3))
        found, jacobian = robot.ik(pose), arm.jacobian(q)
        rate = np.vstack([jacobian[:3], np.cross(jacobian[3:].T, pose[:3, :3] @ axis).T])
        if np.linalg.svd(rate)[1][-1] > REGULAR:
            assert np.sum(arm.gap(found.q, q) < SAME) == 1
            assert not found.singular.any()
        assert found.orientation_error.max() < 1e-9


@pytest.mark.parametrize("name", ["five", "ur5", "irb6640", "panda", "R|R|P=R"])
def test_a_joint_that_only_spins_the_free_axis_stays_at_the_seed(name):
    arm, rng = goal_arm(name), np.random.default_rng(0)
    arm = arm.but(home=frame(arm.points[-1] + 0.1 * arm.axes[-1]))
    robot = arm.robot.relax(spin=last_axis(arm))
    assert robot.method == arm.robot.method and "at the seed" in robot.explain()
    for q, seed in zip(arm.sample(rng, 20), arm.sample(rng, 20)):
        found = robot.ik(turned(arm.fk(q), last_axis(arm), 1.0), seed)
        assert np.all(found.q[:, -1] == seed[-1]) and found.singular.all()
        if arm.dof <= 6:
            assert np.sum(arm.gap(found.q, [*q[:-1], seed[-1]]) < SAME) == 1


def test_a_tool_frame_with_rounded_angles_still_has_a_closed_form():
    arm, rng = goal_arm("irb6640"), np.random.default_rng(0)
    arm = arm.but(home=turned(arm.home, Y, 1.5708 - np.pi / 2))
    robot = arm.robot.relax(spin="z")
    assert robot.method == "closed-form"
    for q in of_every_kind(arm, rng, 10):
        pose = turned(arm.fk(q), Z, 1.0)
        assert meets(arm, robot.ik(pose, q + 0.01).q, pose, spin=Z), q.tolist()


@pytest.mark.parametrize("layout", ["R+R|R", "R-R-R", "R|R|P", "R-R", "R"])
def test_a_point_has_a_closed_form_on_three_joints(layout):
    arm = goal_arm(layout).but(home=random_frame(np.random.default_rng(0)))
    robot = arm.robot.relax(spin="z", tilt=np.pi)
    assert robot.method == "closed-form"
    for q in arm.sample(np.random.default_rng(1), 30):
        found = robot.ik(frame(arm.fk(q)[:3, 3]))
        assert np.sum(arm.gap(found.q, q) < SAME) == 1
        assert np.array_equal(found.q, arm.robot.ik(arm.fk(q), position_only=True).q)
    if "P" not in layout:
        assert robot.ik(frame([9, 0, 0])).status == "unreachable"


@pytest.mark.parametrize("name", ["desk", "ur5", "panda"])
def test_no_posture_of_a_region_nearby_is_nearer_the_seed(name):
    arm, rng, relaxation = goal_arm(name), np.random.default_rng(0), REGIONS["cone and box"]
    robot = arm.robot.relax(**relaxation)
    assert robot.method == "numerical" and "self-motion" in robot.explain()
    for q, seed in zip(arm.sample(rng, 10), arm.sample(rng, 10)):
        pose = arm.fk(q)
        answer = robot.ik_nearest(pose, seed)
        others = [robot.ik_nearest(pose, answer + rng.normal(0, 0.01, arm.dof)) for _ in range(30)]
        least = np.linalg.norm(others - seed, axis=1).min()
        assert np.linalg.norm(answer - seed) <= least + 1e-6


def test_a_box_lies_along_the_axes_of_the_goal():
    gantry = Arm(np.eye(3), np.zeros((3, 3)), np.eye(4), "PPP")
    robot = gantry.robot.relax(spin="z", tilt=np.pi, box=[0.1, 0.2, 0])
    answer = robot.ik_nearest(frame([1, 1, 1], Z, np.pi / 2), [0, 0, 0])
    assert answer == pytest.approx([0.8, 0.9, 1], abs=1e-7)


def test_a_cone_ends_at_its_tilt():
    hinge = Arm(np.array([X]), np.zeros((1, 3)), np.eye(4), "R", np.array([[-1, 1]]))
    robot = hinge.robot.relax(spin="z", tilt=0.25)
    assert robot.ik_nearest(frame(axis=X, angle=0.75), [0]) == pytest.approx([0.5], abs=1e-7)
    found = robot.ik(frame(axis=X, angle=1.5))
    assert found.status == "outside-limits" and "joint1" in found.reason


@pytest.mark.parametrize("region", ["bent axis", "point", "cone and box"])
def test_locks_weights_and_batches_hold_for_a_region(region):
    arm, relaxation = goal_arm("ur5"), REGIONS[region]
    robot, q = arm.robot.relax(**relaxation), np.array([0.3, -1.0, 1.2, -0.6, 0.9, 0.4])
    pose, seed = arm.fk(q), q + 0.4

    held = robot.lock({"joint4": q[3]}).ik(pose).q
    assert meets(arm, held, pose, **relaxation) and np.all(held[:, 3] == q[3])

    light, heavy = (robot.with_weights({"joint4": w}).ik_nearest(pose, seed) for w in (1, 30))
    assert abs(heavy[3] - seed[3]) < abs(light[3] - seed[3])

    batch = robot.ik_batch(pose[None])
    assert np.array_equal(batch.q[0, : batch.count[0]], robot.ik(pose).q)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"spin": [0, 0, 0]}, "spin axis is zero"),
        ({"spin": [0, np.nan, 1]}, "finite"),
        ({"spin": "z", "tilt": -0.1}, "between zero and pi"),
        ({"spin": "z", "tilt": 30}, "in radians"),
        ({"tilt": 0.1}, "needs a spin axis"),
        ({"box": [0.1, -0.1, 0]}, "zero or more"),
    ],
)
def test_a_bad_relaxation_is_refused_at_once(settings, cause):
    with pytest.raises(ValueError, match=cause):
        goal_arm("ur5").robot.relax(**settings)
