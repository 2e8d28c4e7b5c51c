"""Seven joints and more."""

import numpy as np
import pytest
from known_arms import TABLES, known_arm
from random_arms import random_arm, seeds
from reference_arm import frame
from round_trips import REGULAR, SAME, assert_round_trips, assert_sound
from self_motion import assert_locally_nearest, sweep

LAYOUTS = {
    "spherical shoulder and wrist": "R+R*R+R+R+R*R",
    "offset elbow": "R+R*R-R-R+R*R",
    "offset wrist": "R+R*R-R-R+R-R",
    "no closed form": "R-R-R-R-R-R-R",
    "on a rail": "P-R+R|R|R+R+R",
    "eight, on a torso": "P-R+R*R+R+R+R*R",
    "eight turning": "R-R-R-R-R-R+R*R",
    "nine, on a gantry": "P-P-P-R+R|R+R+R*R",
}
BENT = {"panda": [0, -0.3, 0, -2.2, 0, 2, 0.8], "iiwa14": [0, 0.6, 0, -1.4, 0, 1.1, 0]}
either_arm = pytest.mark.parametrize("name", BENT)


@pytest.mark.parametrize("kind", LAYOUTS)
def test_a_random_redundant_arm_solves_every_pose(kind):
    for seed in seeds(3):
        arm = random_arm(LAYOUTS[kind], seed)
        assert arm.robot.method == "redundant", arm.name
        assert len(arm.robot.free_joints) == arm.dof - 6
        assert_round_trips(arm, count=3)


@pytest.mark.parametrize("kind", LAYOUTS)
def test_locking_any_joints_gives_the_complete_set(kind):
    for seed in seeds(12):
        arm, rng = random_arm(LAYOUTS[kind], seed), np.random.default_rng(seed)
        q, held = arm.sample(rng, 1)[0], rng.choice(arm.dof, arm.dof - 6, replace=False)
        rows = arm.robot.lock({arm.robot.joint_names[j]: q[j] for j in held}).ik(arm.fk(q)).q
        assert_sound(arm, rows, arm.fk(q))
        assert (rows[:, held] == q[held]).all()
        if arm.weakness(q, held) > REGULAR:
            assert np.sum(arm.gap(rows, q) < SAME) == 1, arm.name


@either_arm
def test_no_point_of_a_dense_sweep_is_nearer_the_seed(name):
    arm, robot = known_arm(name)
    for seed in seeds(6):
        rng = np.random.default_rng(seed)
        pose = arm.fk(arm.sample(rng, 1)[0])
        members = np.vstack([sweep(robot, pose, joint, 300) for joint in (0, 6)])
        for start in arm.sample(rng, 15):
            answer = robot.ik_nearest(pose, start)
            assert_sound(arm, answer[None], pose)
            assert_locally_nearest(arm, answer, start)
            least = np.linalg.norm(members - start, axis=1).min(initial=np.inf)
            assert np.linalg.norm(answer - start) <= least + SAME, (seed, start.tolist())


@pytest.mark.parametrize(
    ("name", "member", "start"),
    [
        ("panda", [-176, -29, -124, -37, -5, 87, 7], [-280, 150, 140, -160, -150, 30, 170]),
        ("panda", [-30, -117, 16, -34, -248, 34, -281], [-280, -110, 250, -280, 60, 240, 280]),
        ("panda", [-43, -146, -165, -42, -37, 284, 198], [-140, -70, -160, -240, -270, 370, 120]),
        ("iiwa14", [218, -153, -22, 104, -78, -201, 33], [-30, -200, -270, 0, 150, -200, 110]),
        ("iiwa14", [-236, -117, -132, 134, -146, -192, 96], [10, -70, -290, 180, -140, -210, 210]),
    ],
)
def test_an_arc_counts_that_ends_while_it_still_nears_the_seed(name, member, start):
    arm, robot = known_arm(name)
    member, start = np.array([member, start]) / 100
    answer = robot.ik_nearest(arm.fk(member), start)
    assert np.linalg.norm(answer - start) <= np.linalg.norm(member - start)


@pytest.mark.parametrize(
    ("member", "start"),
    [
        ([406, 1209, -1628, 2080, 2535, 5, 1042], [565, 1964, -1925, 756, 2463, -1457, 972]),
        (
            [-57, 1060, -1651, -1871, -2297, -188, -3054],
            [-1895, 1481, -2886, -285, -889, 1151, -2810],
        ),
    ],
)
def test_an_arc_counts_that_is_steep_in_the_free_joint(member, start):
    arm, robot = known_arm("iiwa14")
    member, start = np.array([member, start]) / 1000
    answer = robot.ik_nearest(arm.fk(member), start)
    assert np.linalg.norm(answer - start) <= np.linalg.norm(member - start)


@either_arm
@pytest.mark.parametrize("width", [0.3, 1e-2, 1e-4])
def test_a_narrow_arc_is_found(name, width):
    for seed in seeds(40):
        rng = np.random.default_rng(seed)
        limits = np.array(TABLES[name]["limits"])
        q = rng.uniform(*limits.T)
        tight = rng.choice(7, 2, replace=False)
        limits[tight] = q[tight, None] + width * (rng.random((2, 1)) - [1, 0])
        arm, robot = known_arm(name, limits=limits)
        pose, answer = arm.fk(q), robot.ik_nearest(arm.fk(q), arm.sample(rng, 1)[0])
        assert answer is not None, seed
        assert_sound(arm, np.vstack([answer, robot.ik(pose).q]), pose)


@either_arm
def test_answers_do_not_depend_on_earlier_queries(name):
    arm, robot = known_arm(name)
    rng = np.random.default_rng(0)
    queries = list(zip(arm.fk(arm.sample(rng, 50)), arm.sample(rng, 50)))
    forward = [robot.ik_nearest(*query) for query in queries]
    fresh = known_arm(name)[1]
    assert np.array_equal(forward[::-1], [fresh.ik_nearest(*query) for query in queries[::-1]])


@either_arm
@pytest.mark.parametrize("shape", ["line", "circle"])
def test_a_thousand_small_steps_are_a_thousand_small_moves(name, shape):
    arm, robot = known_arm(name)
    t = np.linspace(0, 1, 1001)
    angle = 2 * np.pi * t
    shifts = {
        "line": [-0.1 * t, 0.4 * t, 0.15 * t],
        "circle": [0.09 * (np.cos(angle) - 1), 0.09 * np.sin(angle), 0 * t],
    }
    poses = np.array([frame(shift) for shift in np.transpose(shifts[shape])]) @ arm.fk(BENT[name])
    path = [BENT[name]]
    for pose in poses[1:]:
        path.append(robot.ik_nearest(pose, path[-1]))
    assert_sound(arm, np.array(path), poses)
    assert np.abs(np.diff(path, axis=0)).max() < 0.01
    assert np.abs(np.diff(path, 2, axis=0)).max() < 1e-4


@either_arm
def test_the_spread_covers_every_branch_as_finely_as_asked(name):
    arm, robot = known_arm(name)
    free = robot.joint_names.index(robot.free_joints[0])
    for seed in seeds(4):
        pose = arm.fk(arm.sample(np.random.default_rng(seed), 1)[0])
        nearest, coarse, fine = (robot.ik(pose, resolution=step) for step in (0, 0.2, 0.02))
        assert len(nearest) <= len(coarse) <= len(fine) and fine.singular.all()
        assert_sound(arm, np.vstack([nearest.q, coarse.q, fine.q]), pose)
        members = sweep(robot, pose, free, 30)
        assert np.all(arm.gap(fine.q, members[:, None]).min(1) < 0.3), seed
        steps = np.abs(fine.q[:, free] - members[:, None, free]).min(1)
        assert np.all(steps <= 0.02), seed


@pytest.mark.parametrize("resolution", [-0.1, np.nan, 1e-9])
def test_a_resolution_that_cannot_be_met_is_refused(resolution):
    arm, robot = known_arm("panda")
    with pytest.raises(ValueError, match="resolution"):
        robot.ik(arm.fk(BENT["panda"]), resolution=resolution)


@pytest.mark.parametrize("joint", [0, 1, 2, 4, 5, 6])
def test_any_chosen_free_joint_solves_every_pose(joint):
    arm, robot = known_arm("iiwa14")
    chosen = robot.with_free_joints([robot.joint_names[joint]])
    assert chosen.free_joints == [robot.joint_names[joint]]
    assert_round_trips(arm, chosen, count=3)


@pytest.mark.parametrize(
    ("names", "cause"),
    [(["joint4"], "degenerate"), (["joint1", "joint2"], "1 free joint"), (["elbow"], "elbow")],
)
def test_a_bad_choice_of_free_joints_is_refused(names, cause):
    with pytest.raises(ValueError, match=cause):
        known_arm("iiwa14")[1].with_free_joints(names)


def test_the_panda_searches_a_joint_that_leaves_a_closed_form_at_every_value():
    _, robot = known_arm("panda")
    (free,) = robot.free_joints
    lower, upper = robot.limits[robot.joint_names.index(free)]
    methods = {robot.lock({free: value}).method for value in np.linspace(lower, upper, 8)}
    assert methods == {"closed-form"}


@either_arm
def test_a_goal_beyond_the_links_is_unreachable(name):
    _, robot = known_arm(name)
    assert robot.ik(frame([3, 0, 0.5])).status == "unreachable"


def test_a_goal_that_only_the_limits_forbid_says_so():
    arm, robot = known_arm("panda")
    folded = arm.fk([0, 0.2, 0, -3.5, 0, 2, 0])
    limits = arm.bounds.T.copy()
    limits[3] = -1, -0.5
    assert robot.ik(folded, limits=False).status == "solved"
    assert known_arm("panda", limits=limits)[1].ik(folded).status == "outside-limits"


def test_a_seed_beside_an_elbow_that_is_stretched_at_its_limit_moves_little():
    limits = np.array(TABLES["iiwa14"]["limits"])
    limits[3, 0] = 0
    arm, robot = known_arm("iiwa14", limits=limits)
    rng = np.random.default_rng(0)
    for q in arm.sample(rng, 300) * [1, 1, 1, 0, 1, 1, 1]:
        seed = np.clip(q + 0.005 * rng.normal(size=7), *arm.bounds)
        answer = robot.ik_nearest(arm.fk(q), seed)
        assert np.abs(answer - seed).sum() <= 3 * np.abs(q - seed).sum()
