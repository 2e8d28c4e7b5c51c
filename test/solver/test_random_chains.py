"""Round trips on random chains of every class, with any base, tool and axis signs."""

import numpy as np
import pytest
from random_arms import mobility, random_arm, random_layout, seeds
from round_trips import assert_round_trips

SIX_TURNING = {
    "spherical wrist": "R-R-R-R+R*R",
    "spherical wrist, 1-2 meet": "R+R-R-R+R*R",
    "spherical wrist, 2-3 meet": "R-R+R-R+R*R",
    "spherical wrist, 1-2 parallel": "R|R-R-R+R*R",
    "spherical wrist, 2-3 parallel": "R-R|R-R+R*R",
    "spherical wrist, 1-2 meet, 2-3 parallel": "R+R|R+R+R*R",
    "spherical wrist, each axis meets the next": "R+R+R+R+R*R",
    "2-3-4 parallel": "R-R|R|R-R-R",
    "2-3-4 parallel, 5-6 meet": "R-R|R|R-R+R",
    "2-3-4 parallel, 5-6 parallel": "R-R|R|R-R|R",
    "2-3-4 parallel, the others meet": "R+R|R|R+R+R",
    "1-2-3 parallel, 5-6 meet": "R|R|R-R-R+R",
}
FEWER_TURNING = {
    "1R": "R",
    "2R": "R-R",
    "2R meeting": "R+R",
    "2R parallel": "R|R",
    "3R": "R-R-R",
    "3R, 1-2 meet": "R+R-R",
    "3R, 1-2 parallel": "R|R-R",
    "3R planar": "R|R|R",
    "3R spherical": "R+R*R",
    "4R": "R-R-R-R",
    "4R, 1-2 meet": "R+R-R-R",
    "4R, 2-3 meet": "R-R+R-R",
    "4R, 1-2 parallel": "R|R-R-R",
    "4R, 2-3 parallel": "R-R|R-R",
    "4R, two parallel pairs": "R|R-R|R",
    "4R, 1-2-3 parallel": "R|R|R-R",
    "4R, spherical wrist": "R-R+R*R",
    "5R, 4-5 meet": "R-R-R-R+R",
    "5R, 1-2 and 4-5 meet": "R+R-R-R+R",
    "5R, 4-5 meet, 2-3 parallel": "R-R|R-R+R",
    "5R, spherical wrist": "R-R-R+R*R",
    "5R, 2-3 meet, 3-4 parallel": "R-R+R|R-R",
    "5R, 1-2-3 parallel": "R|R|R-R-R",
    "5R, 2-3-4 parallel": "R-R|R|R-R",
}
SLIDING = {
    "SCARA, slide first": "P|R|R|R",
    "SCARA, slide second": "R|P|R|R",
    "SCARA, slide third": "R|R|P=R",
    "SCARA without its last turn": "R|R|P",
    "gantry": "P-P-P",
    "gantry with one turn": "P-P-P-R",
    "gantry with two turns": "P-P-P-R+R",
    "gantry with a wrist": "P-P-P-R+R*R",
}
CLOSED_FORM = SIX_TURNING | FEWER_TURNING | SLIDING
WITHOUT_CLOSED_FORM = {
    "5R": "R-R-R-R-R",
    "6R": "R-R-R-R-R-R",
    "6R, three meeting pairs": "R+R-R+R-R+R",
    "6R, offset wrist": "R+R|R+R+R+R",
    "6R, two parallel pairs": "R-R|R-R|R-R",
    "Stanford": "R+R+P-R+R*R",
    "5R on a rail": "P-R-R-R-R-R",
    "two slides": "R-P-R-R-P-R",
    "three slides": "R-P-R-P-R-P",
}
DEGENERATE = {
    "two axes on one line": "R=R",
    "two parallel slides": "P|P-R",
    "four slides": "P-P-P-P",
    "four parallel axes": "R|R|R|R",
    "four axes through a point": "R-R-R+R*R*R",
    "two spherical joints": "R+R*R-R+R*R",
    "an axis twice": "R-R-R=R-R-R",
    "seven axes, five parallel": "R-R|R|R|R|R-R",
}


def either_way(layouts):
    cases = [
        pytest.param(layout, inverted, id=kind + ", inverted" * inverted)
        for kind, layout in layouts.items()
        for inverted in (False, True)
    ]
    return pytest.mark.parametrize(("layout", "inverted"), cases)


@either_way(CLOSED_FORM)
def test_a_class_is_solved_in_closed_form(layout, inverted):
    for seed in seeds(4):
        arm = random_arm(layout, seed, inverted)
        assert arm.robot.method == "closed-form", arm.name
        assert not arm.robot.degenerate
        assert_round_trips(arm)


@either_way(WITHOUT_CLOSED_FORM)
def test_any_other_chain_is_solved_completely(layout, inverted):
    for seed in seeds(4):
        arm = random_arm(layout, seed, inverted)
        assert arm.robot.method in ("closed-form", "algebraic"), arm.name
        assert_round_trips(arm)


@pytest.mark.parametrize("disturbance", [1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2])
def test_an_almost_special_arm_is_solved_as_given(disturbance):
    layouts = list(SIX_TURNING.values())
    for seed in seeds(len(layouts)):
        arm = random_arm(layouts[seed % len(layouts)], seed, seed % 4 > 1, disturbance)
        assert arm.robot.method in ("closed-form", "algebraic"), arm.name
        assert_round_trips(arm)


@pytest.mark.parametrize("inside", [0, 1e-7, 1e-3])
def test_the_nearer_turn_is_found_where_the_ideal_arm_puts_it_past_a_limit(inside):
    arm = random_arm("R|R|R-R-R+R", 11, True, 1e-4)
    posture = np.array([2.3528, 2.9052, arm.bounds[1, 2] - inside, -1.4353, 0.1465, -2.4952])
    seed = [2.19, -2.32, 1.93, -1.51, -1.1, -1.26]
    assert arm.robot.ik_nearest(arm.fk(posture), seed) == pytest.approx(posture, abs=1e-6)


@pytest.mark.parametrize("disturbed", [False, True], ids=["exact", "disturbed"])
@pytest.mark.parametrize("joints", range(1, 7))
def test_any_mix_of_joints_is_solved(joints, disturbed):
    for seed in seeds(4 * joints):
        layout = random_layout(joints, seed)
        degenerate = mobility(random_arm(layout, seed)) < joints
        arm = random_arm(layout, seed, False, 10.0 ** (seed % 8 - 9) * disturbed)
        if not degenerate:
            assert arm.robot.method in ("closed-form", "algebraic"), arm.name
        if not disturbed:
            assert arm.robot.degenerate == degenerate, arm.name
        assert_round_trips(arm)


@either_way(DEGENERATE)
def test_a_degenerate_chain_is_recognised_and_solved(layout, inverted):
    for seed in seeds(2):
        arm = random_arm(layout, seed, inverted)
        assert arm.robot.degenerate and "degenerate" in arm.robot.explain(), arm.name
        assert arm.robot.method in ("redundant", "numerical")
        assert_round_trips(arm, count=4)
        posture = arm.sample(np.random.default_rng(seed), 1)[0]
        assert arm.robot.ik(arm.fk(posture)).singular.all(), arm.name


@pytest.mark.parametrize(
    ("layout", "mimics"),
    [
        ("R-R|R|R", {3: (2, -1, 0)}),  # a parallelogram
        ("R-R|R-R+R+R+R", {5: (4, -1, 0)}),  # a painting wrist
        ("R-R-R-R-R", {0: (3, 0.5, 0.2)}),  # ahead of its leader, and not periodic
        ("R-P|P|P-R", {2: (1, 1, 0), 3: (1, 1, 0)}),  # a telescope
        ("R-R-P", {2: (1, 0.1, 0.3)}),  # a screw
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_mimic_joints_follow_their_leader(layout, mimics):
    for seed in seeds(2):
        arm = random_arm(layout, seed).but(mimics=mimics)
        arm = arm.but(limits=np.where(arm.turns, 3.0, 0.5)[:, None] * [-1, 1])
        assert arm.robot.joint_names == [f"j{i}" for i in arm.independent]
        assert_round_trips(arm, count=4, complete=arm.robot.method != "numerical")
