"""Which joints of a description make the chain."""

import numpy as np
import pytest
from sample_arms import POSTURE, UR5, assert_same_arm, joint, limb, urdf

from eaik_ros import Robot
from eaik_ros._readers.urdf import Description

ARM = limb("base", "link", 6)


def fixed(parent, child):
    return joint(parent, child, "fixed")


def mimic(parent, child, leader, gain=1, offset=0):
    return joint(
        parent, child, extra=f'<mimic joint="{leader}" multiplier="{gain}" offset="{offset}"/>'
    )


OBVIOUS_TIPS = {
    "bare": ("", "link6"),
    "tool0 past the flange": (fixed("link6", "flange") + fixed("flange", "tool0"), "tool0"),
    "tool beside a camera": (
        fixed("link6", "camera") + fixed("camera", "optical") + fixed("link6", "ee_link"),
        "ee_link",
    ),
    "nameless frames": (fixed("link6", "a") + fixed("a", "b"), "b"),
    "only a sensor": (fixed("link6", "camera_link"), "link6"),
    "a jaw and its mimic": (
        fixed("link6", "a") + fixed("a", "b") + joint("b", "c") + mimic("b", "d", "to_c"),
        "a",
    ),
    "one named jaw": (joint("link6", "moving_jaw") + fixed("moving_jaw", "tip"), "link6"),
    "a gripper joint": (joint("link6", "link7", name="gripper"), "link6"),
    "a joint past the flange": (fixed("link6", "flange") + joint("flange", "a"), "flange"),
    "nameless fingers": (limb("link6", "a", 2) + limb("link6", "b", 3), "link6"),
    "a dexterous hand": ("".join(limb("link6", name, 5) for name in "abc"), "link6"),
    "a head and wheels": (limb("link1", "head", 3) + joint("base", "wheel"), "link6"),
    "legs": (limb("base", "front_leg", 3) + limb("base", "rear_calf", 3), "link6"),
    "an abbreviated finger": (joint("link6", "fngr"), "link6"),
    "a piston": (mimic("link1", "piston", "to_link2"), "link6"),
    "a cable guide": (joint("link5", "guide") + fixed("link6", "tool0"), "tool0"),
    "a coupled wrist": (mimic("link6", "a", "to_link5") + fixed("a", "tool0"), "tool0"),
}


@pytest.mark.parametrize("end", OBVIOUS_TIPS)
def test_the_obvious_arm_is_taken(end):
    parts, tip = OBVIOUS_TIPS[end]
    robot = Robot.from_urdf(urdf(ARM, parts))
    assert (robot.base, robot.tip, robot.dof) == ("base", tip, 6)


def test_two_arms_are_listed_and_a_base_or_tip_decides():
    text = urdf(joint("base", "torso"), limb("torso", "left", 6), limb("torso", "right", 4))
    with pytest.raises(ValueError, match=r"2 arms.*'left6', 'right4'"):
        Robot.from_urdf(text)
    assert Robot.from_urdf(text, tip="right4").dof == 5
    assert Robot.from_urdf(text, base="right1").tip == "right4"


def test_a_floating_base_is_left_out():
    robot = Robot.from_urdf(urdf(joint("base", "body", "floating"), limb("body", "link", 3)))
    assert (robot.base, robot.dof) == ("body", 3)


def test_the_base_may_be_a_frame_beside_the_arm():
    text = urdf(ARM, fixed("base", "table"))
    table = Description.from_xml(text).transform("base", "table")
    seen_from_table = Robot.from_urdf(text, base="table").fk(POSTURE)
    np.testing.assert_allclose(
        table @ seen_from_table, Robot.from_urdf(text).fk(POSTURE), atol=1e-14
    )


def test_a_chain_may_lead_up_the_tree(ur5):
    upwards = Robot.from_urdf(UR5, base=ur5.tip, tip=ur5.base)
    assert upwards.joint_names == ur5.joint_names[::-1]
    np.testing.assert_allclose(upwards.fk(POSTURE[::-1]) @ ur5.fk(POSTURE), np.eye(4), atol=1e-14)


@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        ({"tip": "tool_0"}, "no link 'tool_0'; did you mean 'tool0'"),
        ({"base": "BASE_LINK"}, "did you mean 'base_link'"),
        ({"tip": "xyzzy"}, "the links are .*'base_link'"),
        ({"tip": "elbow_joint"}, "is a joint.*'forearm_link'"),
        ({"base": "flange", "tip": "tool0"}, "no joint moves"),
    ],
)
def test_wrong_ends_are_explained(ends, cause):
    with pytest.raises(ValueError, match=cause):
        Robot.from_urdf(UR5, **ends)


def test_unconnected_links_are_refused_only_as_ends():
    text = urdf(ARM, '<link name="stray"/>')
    assert Robot.from_urdf(text).dof == 6
    with pytest.raises(ValueError, match="no joints connect"):
        Robot.from_urdf(text, base="stray", tip="link6")


def test_a_transform_across_a_moving_joint_is_refused():
    with pytest.raises(ValueError, match="'to_link1' moves"):
        Description.from_xml(urdf(ARM)).transform("base", "link1")


def test_a_mimic_of_a_mimic_follows_the_first_leader():
    start = joint("base", "a") + mimic("base", "aside", "to_a", 2, 0.25)
    indirect = Robot.from_urdf(urdf(start, mimic("a", "b", "to_aside", -3, 0.5)), tip="b")
    direct = Robot.from_urdf(urdf(start, mimic("a", "b", "to_a", -6, -0.25)), tip="b")
    free = Robot.from_urdf(urdf(joint("base", "a"), joint("a", "b")))
    assert indirect.joint_names == ["to_a"]
    assert_same_arm(indirect, direct)
    np.testing.assert_allclose(indirect.fk([0.1]), free.fk([0.1, -0.85]), atol=1e-14)


@pytest.mark.parametrize(
    ("leader", "cause"),
    [("to_aside", "does not move in this chain"), ("to_b", "cycle"), ("to_aa", "mean 'to_a'")],
)
def test_a_mimic_needs_a_leader_in_the_chain(leader, cause):
    text = urdf(joint("base", "a"), joint("base", "aside"), mimic("a", "b", leader))
    with pytest.raises(ValueError, match=cause):
        Robot.from_urdf(text, tip="b")
