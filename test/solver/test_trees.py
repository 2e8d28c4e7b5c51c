"""Several tips at once, and an arm on a planar base."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from known_arms import CONFIG, known_arm
from reference_arm import X, Z, frame
from tree_robots import humanoid, two_arms, with_head

from eaik_ros import Robot, Tree

STORED = Path(__file__).parents[1] / "python/stored/tree_format_1.pickle"
BODIES = {
    "apart": two_arms("ur5"),
    "turning": two_arms("iiwa14", "z"),
    "lifting": two_arms("panda", "P"),
    "six joints each": two_arms("puma560", "zy"),
    "bending": two_arms("panda", "zxy"),
    "with a head": with_head(two_arms("iiwa14", "zy"), "waist2"),
    "on one leg": humanoid(),
}
TURNING = BODIES["turning"]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def assert_solves(body, q, poses):
    assert q is not None and body.inside(q)
    np.testing.assert_allclose(body.fk(q) - poses, 0, atol=1e-9)


@pytest.mark.parametrize("name", BODIES)
def test_goals_are_met_from_any_seed_and_a_near_seed_moves_little(name, rng):
    body = BODIES[name]
    for q, far in zip(body.sample(rng, 40), body.sample(rng, 40)):
        poses, close = body.fk(q), np.clip(q + 0.005 * rng.normal(size=len(q)), *body.bounds)
        np.testing.assert_allclose(body.tree.fk(q), poses, atol=1e-12)
        np.testing.assert_array_equal(body.tree.ik_nearest(poses, q), q)
        assert_solves(body, body.tree.ik_nearest(poses, far), poses)
        answer = body.tree.ik_nearest(poses, close)
        assert_solves(body, answer, poses)
        assert np.linalg.norm(answer - close) < 1.5 * np.linalg.norm(q - close)


@pytest.mark.parametrize("name", BODIES)
def test_the_rows_are_distinct_solutions_nearest_first(name, rng):
    body = BODIES[name]
    q, seed = body.sample(rng, 2)
    found = body.tree.ik(body.fk(q), seed)
    assert found.status == "solved" and found.position_error.shape == (len(found), len(body.tips))
    assert_solves(body, found.q, body.fk(q))
    assert np.all(np.diff(np.abs(found.q - seed).sum(1)) >= 0)
    assert len(np.unique(found.q.round(5), axis=0)) == len(found) > 1


def test_limbs_that_share_nothing_give_every_combination(rng):
    body, (arm, robot) = BODIES["apart"], known_arm("ur5")
    q = body.sample(rng, 1)[0]
    counts = [len(robot.ik(arm.fk(own))) for own in q.reshape(2, 6)]
    offered = []
    assert body.tree.ik_search(body.fk(q), q, offered.append, timeout=10) is None
    assert len(body.tree.ik(body.fk(q))) == len(offered) == np.prod(counts)


def test_a_tip_on_the_trunk_itself(rng):
    body = two_arms("iiwa14", "zxy")
    body.tips["chest"] = ("waist3", np.array([0.1, 0, 0.7]))
    for q, seed in zip(body.sample(rng, 10), body.sample(rng, 10)):
        assert_solves(body, body.tree.ik_nearest(body.fk(q), seed), body.fk(q))


def test_a_failure_names_the_tips_at_fault():
    tree, poses = TURNING.tree, TURNING.fk(np.full(15, 0.3))
    found = tree.ik({"right": frame([5, 0, 0]), "left": poses[0]})
    assert (found.status, found.tips_at_fault, len(found)) == ("unreachable", ["right"], 0)
    assert "'right' is at least" in found.reason
    # Near enough by the links' lengths, but only if the shoulder could be lowered.
    assert tree.ik([frame([0, 0, -0.5]), poses[1]]).tips_at_fault == ["left"]

    stretched = np.zeros((2, 15))
    stretched[1, 0] = 2.5
    found = tree.ik([TURNING.fk(stretched[0])[0], TURNING.fk(stretched[1])[1]])
    assert (found.status, found.tips_at_fault) == ("not-found", ["left", "right"])
    assert BODIES["apart"].tree.ik([frame([5, 0, 0])] * 2).tips_at_fault == ["left"]


def test_an_approximate_answer_serves_the_tips_that_it_can():
    seed = np.full(15, 0.3)
    poses = TURNING.fk(seed)
    poses[1, 1, 3] -= 1.0
    found = TURNING.tree.ik(poses, seed, approximate=True)
    assert found.status == "approximate" and found.tips_at_fault == ["right"]
    assert TURNING.inside(found.q)
    assert found.position_error[0, 0] < 0.1 < found.position_error[0, 1] < 1.0


def test_locks_and_weights_hold_the_trunk(rng):
    tree, q = TURNING.tree, np.array([0.3, *[0.2, 0.7, 0.1, -1.2, 0.3, 0.8, 0.1] * 2])
    moved = frame(axis=Z, angle=0.1) @ TURNING.fk(q)
    locked = tree.lock({"waist1": 0.3})
    assert "No joint is shared" in locked.explain() and "Searched" in tree.explain()
    assert_solves(TURNING, answer := locked.ik_nearest(moved, TURNING.sample(rng, 1)[0]), moved)
    assert answer[0] == 0.3
    assert abs(tree.with_weights({"waist1": 100}).ik_nearest(moved, q)[0] - 0.3) < 1e-3
    assert abs(tree.with_weights({"waist1": 0}).ik_nearest(moved, q)[0] - 0.4) < 1e-3


def test_each_tip_has_its_own_relaxation(rng):
    body = BODIES["with a head"]
    tree = body.tree.relax("head", spin="x", box=10).relax("left", spin="z", tilt=np.pi)
    tree = tree.relax("right", spin="z", tilt=0.2)
    for q, seed in zip(body.sample(rng, 15), body.sample(rng, 15)):
        left, right, head = body.fk(q)
        goals = [
            left @ frame(axis=X, angle=2),
            right @ frame(axis=X, angle=0.19),
            head @ frame([1, 1, 1], X, 1),
        ]
        np.testing.assert_array_equal(tree.ik_nearest(goals, q), q)
        reached = body.fk(answer := tree.ik_nearest(goals, seed))
        assert body.inside(answer)
        np.testing.assert_allclose(reached[:2, :3, 3], [left[:3, 3], right[:3, 3]], atol=1e-9)
        assert reached[1, :3, 2] @ goals[1][:3, 2] > np.cos(0.2) - 1e-9
        np.testing.assert_allclose(reached[2, :3, 0], head[:3, 0], atol=1e-9)


def test_rounded_poses_need_a_tolerance_only_where_the_joints_are_too_few(rng):
    body = BODIES["with a head"]
    tolerant = body.tree.with_tolerance(1e-4, 1e-3)
    for q, seed in zip(body.sample(rng, 10), body.sample(rng, 10)):
        poses = body.fk(q).round(5)
        np.testing.assert_allclose(body.fk(tolerant.ik_nearest(poses, seed)), poses, atol=1e-3)
        assert body.tree.ik_nearest(body.fk(q).astype(np.float32), seed) is not None
    assert body.tree.ik(poses).tips_at_fault == ["head"]
    q, seed = TURNING.sample(rng, 2)
    found = TURNING.tree.with_tolerance(1e-4, 1e-3).ik(TURNING.fk(q).round(5), seed)
    assert found.position_error[0].max() < 1e-9


def test_a_search_moves_the_trunk_and_the_limbs(rng):
    tree = TURNING.tree
    for q, seed in zip(TURNING.sample(rng, 5), TURNING.sample(rng, 5)):

        def accept(row, q=q):
            return abs(row[0] - q[0]) < 0.2 and row[4] * q[4] > 0

        answer = tree.ik_search(TURNING.fk(q), seed, accept, timeout=10)
        assert_solves(TURNING, answer, TURNING.fk(q))
        assert accept(answer)
    poses, costs = TURNING.fk(q), []
    tree.ik_search(poses, seed, lambda row: costs.append(row.sum()), np.sum, timeout=0)
    assert costs and costs == sorted(costs)
    with pytest.raises(ZeroDivisionError):
        tree.ik_search(poses, seed, lambda _: 1 / 0)


def test_threads_may_share_a_tree(rng):
    poses, seeds = TURNING.fk(TURNING.sample(rng, 20)), TURNING.sample(rng, 20)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(TURNING.tree.ik_nearest, poses, seeds))
    np.testing.assert_array_equal(together, list(map(TURNING.tree.ik_nearest, poses, seeds)))


def with_every_option():
    tree = BODIES["six joints each"].tree.relax("left", [0, 0.6, 0.8], 0.25, [0.01, 0, 0.02])
    return tree.lock({"waist2": 0.25}).with_tolerance(1e-4, 1e-3).with_weights(np.arange(14.0))


@pytest.mark.parametrize("stored", [False, True])
def test_a_pickled_tree_opens_whole(stored, rng):
    tree = with_every_option()
    data = STORED.read_bytes() if stored else pickle.dumps(tree)
    opened, q = pickle.loads(data), rng.uniform(-1, 1, 14)
    assert b"numpy" not in data
    for name in ("base", "tips", "joint_names", "locked"):
        assert getattr(opened, name) == getattr(tree, name)
    np.testing.assert_allclose(opened.limits, tree.limits, atol=1e-14)
    np.testing.assert_allclose(opened.fk(q), tree.fk(q), atol=1e-14)
    state = opened.__getstate__()
    assert state["tips"][0]["relaxation"] == ([0, 0.6, 0.8], 0.25, [0.01, 0, 0.02])
    assert (state["tolerance"], state["joint_weights"]) == ((1e-4, 1e-3), list(range(14)))


def test_bad_input_is_refused():
    tree, seed = TURNING.tree, np.zeros(15)
    poses = tree.fk(seed)
    for call, cause in [
        (lambda: tree.ik(poses[:1]), "needs a pose for each"),
        (lambda: tree.ik({"left": poses[0]}), "the tips are"),
        (lambda: tree.ik([poses[0], 2 * poses[1]]), "pose of tip 'right'"),
        (lambda: tree.ik_nearest(poses, seed[1:]), "14 values"),
        (lambda: tree.ik_nearest(poses, seed + np.nan), "seed holds"),
        (lambda: tree.relax("middle", "z"), "the tips are 'left', 'right'"),
        (lambda: tree.relax("left", box=-1), "tip 'left'"),
        (lambda: tree.lock({"waist1": 9}), "cannot be locked"),
        (lambda: tree.with_weights(seed), "weight is zero"),
        (lambda: Tree.from_urdf(TURNING.urdf, ["left", "left"]), "twice"),
        (lambda: tree.__setstate__(tree.__getstate__() | {"version": 2}), "upgrade"),
        (lambda: tree.__setstate__({"version": 1}), "damaged"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_tree_is_read_from_mjcf():
    pytest.importorskip("mujoco")

    def arm(name, y):
        link = '<body pos="0.3 0 0"><joint axis="0 1 0"/><geom size="0.02"/>'
        return f'<body pos="0 {y} 1">{link * 3}<site name="{name}"/>{"</body>" * 4}'

    arms = arm("left", 0.2) + arm("right", -0.2)
    torso = f'<body><joint axis="0 0 1"/><geom size="0.1"/>{arms}</body>'
    tree = Tree.from_mjcf(f"<mujoco><worldbody>{torso}</worldbody></mujoco>", ["left", "right"])
    poses = tree.fk(np.linspace(0.2, 0.8, 7))
    np.testing.assert_allclose(tree.fk(tree.ik_nearest(poses, np.zeros(7))), poses, atol=1e-9)


def on_planar_base(urdf, root):
    drive = (
        '<link name="floor"/><joint name="drive" type="planar"><parent link="floor"/>'
        f'<child link="{root}"/><axis xyz="0 0 1"/></joint>'
    )
    return urdf.replace("</robot>", drive + "</robot>")


def test_weights_say_whether_base_or_arm_should_move():
    ur5 = Robot.from_urdf(CONFIG / "ur5/ur5.urdf")
    mobile = Robot.from_urdf(
        on_planar_base((CONFIG / "ur5/ur5.urdf").read_text(), ur5.base), "floor", ur5.tip
    )
    seed = np.array([0, 0, 0, 0.3, -1.1, 1.4, -0.6, 0.9, 0.2])
    pose = frame([0.05, 0.1, 0]) @ mobile.fk(seed)
    arm_moves = mobile.with_weights([100] * 3 + [1] * 6).ik_nearest(pose, seed) - seed
    base_moves = mobile.with_weights([1] * 3 + [100] * 6).ik_nearest(pose, seed) - seed
    assert np.abs(arm_moves[:3]).max() < 1e-3 and np.abs(base_moves[3:]).max() < 1e-3


@pytest.mark.parametrize("name", ["so101", "ur5"])
def test_an_arm_on_a_planar_base_is_solved_from_far_away(name, rng):
    urdf = (CONFIG / name / f"{name}.urdf").read_text()
    arm = Robot.from_urdf(urdf)
    mobile = Robot.from_urdf(on_planar_base(urdf, arm.base), "floor", arm.tip)
    lower, upper = np.clip(mobile.limits, -np.pi, np.pi).T
    for q, seed in rng.uniform(lower, upper, (300, 2, mobile.dof)):
        pose = mobile.fk(q)
        np.testing.assert_allclose(mobile.fk(mobile.ik_nearest(pose, seed)), pose, atol=1e-9)


def test_a_tree_on_a_planar_base_drives_to_its_goals(rng):
    tree = Tree.from_urdf(on_planar_base(TURNING.urdf, "base"), ["left", "right"], "floor")
    for q in TURNING.sample(rng, 10):
        poses = tree.fk([*rng.uniform(-20, 20, 3), *q])
        np.testing.assert_allclose(tree.fk(tree.ik_nearest(poses, np.zeros(18))), poses, atol=1e-9)
