"""Planar and floating bases, several tips, and what an SRDF adds."""

import numpy as np
import pytest
from sample_arms import assert_same_arm, joint, limb, urdf

from eaik_ros import Robot
from eaik_ros._readers import Description, DescriptionWarning
from eaik_ros._readers.srdf import Srdf

ARM = limb("cart", "link", 2)
DRIVE = ["drive/x", "drive/y", "drive/theta"]


def mobile(axis="0 0 1"):
    return urdf(joint("base", "cart", "planar", axis=axis, name="drive"), ARM)


def srdf(*parts):
    return Srdf(f"<robot>{''.join(parts)}</robot>")


def virtual(kind, link="base"):
    return f'<virtual_joint name="drive" type="{kind}" parent_frame="odom" child_link="{link}"/>'


def test_a_planar_joint_slides_twice_and_turns():
    robot = Robot.from_urdf(mobile(), "base", "cart")
    assert robot.joint_names == DRIVE
    assert np.isinf(robot.limits).all()
    motion = np.linalg.inv(robot.fk([0, 0, 0])) @ robot.fk([3, 4, np.pi / 2])
    np.testing.assert_allclose(motion[:3], [[0, -1, 0, 3], [1, 0, 0, 4], [0, 0, 1, 0]], atol=1e-14)
    bare = mobile().replace('<axis xyz="0 0 1"/>', "")
    assert_same_arm(Robot.from_urdf(bare, "base", "cart"), robot)


def test_a_planar_joint_may_be_passed_upwards():
    down, up = (Robot.from_urdf(mobile(), *ends) for ends in [("base", "link2"), ("link2", "base")])
    q = [0.1, 0.2, 0.3, 0.4, 0.5]
    assert up.joint_names == down.joint_names[::-1]
    np.testing.assert_allclose(up.fk(q[::-1]) @ down.fk(q), np.eye(4), atol=1e-14)


def test_another_plane_is_read_with_a_warning():
    with pytest.warns(DescriptionWarning, match="MoveIt ignores"):
        robot = Robot.from_urdf(mobile("1 2 2"), "base", "cart")
    motion = np.linalg.inv(robot.fk([0, 0, 0])) @ robot.fk([3, 4, 1])
    np.testing.assert_allclose(motion[:3, :3] @ [1, 2, 2], [1, 2, 2])
    assert (motion[:3, 3] @ [1, 2, 2], np.linalg.norm(motion[:3, 3])) == pytest.approx((0, 5))


def test_the_guessed_base_is_the_cart():
    assert Robot.from_urdf(mobile()).base == "cart"


def test_chains_from_a_foot_run_up_and_then_down():
    text = urdf(limb("base", "leg", 2), limb("base", "left", 2), limb("base", "right", 1))
    description = Description.from_xml(text)
    left, right = description.chains("leg2", ["left2", "right1"])
    assert [j.name for j in left.joints] == ["to_leg2", "to_leg1", "to_left1", "to_left2"]
    assert_same_arm(Robot._from_chain(right), Robot.from_urdf(text, "leg2", "right1"))
    assert [chain.base for chain in description.chains(None, ["leg2", "left1"])] == ["base"] * 2
    with pytest.raises(ValueError, match="list of one link or more"):
        description.chains(None, "left2")


def test_a_planar_virtual_joint_joins_its_group():
    semantics = srdf(
        virtual("planar"), '<group name="all"><joint name="drive"/><link name="link1"/></group>'
    )
    fixed = Description.from_xml(urdf(limb("base", "link", 2)))
    mounted = semantics.mount(fixed)
    assert [edge.variables for edge in semantics.joints("all", mounted)] == [DRIVE, ["to_link1"]]
    assert [j.name for j in mounted.chain("odom", "link1").joints] == [*DRIVE, "to_link1"]
    assert "odom" not in fixed.links
    assert semantics.warnings(mounted) == semantics.warnings(fixed) == []


@pytest.mark.parametrize(
    ("part", "word"),
    [
        (virtual("floating"), "not solved for"),
        (virtual("planar", "link1"), "root link"),
        (
            '<joint_property joint_name="drive" property_name="motion_model" value="diff_drive"/>',
            "cannot move sideways",
        ),
    ],
)
def test_a_base_that_is_not_modelled_as_it_moves_is_told(part, word):
    description = Description.from_xml(urdf(limb("base", "link", 2)))
    (warning,) = srdf(part).warnings(srdf(part).mount(description))
    assert word in warning


@pytest.mark.parametrize(
    "member",
    ['joint name="x"', 'link name="x"', 'group name="x"', 'chain base_link="base" tip_link="x"'],
)
def test_an_unknown_member_of_a_group_is_skipped_with_a_warning(member):
    description = Description.from_xml(urdf(limb("base", "link", 2)))
    semantics = srdf(f'<group name="arm"><{member}/><joint name="to_link1"/></group>')
    assert [edge.name for edge in semantics.joints("arm", description)] == ["to_link1"]
    (warning,) = semantics.warnings(description)
    assert "'arm' is skipped" in warning and "'x'" in warning
    with pytest.raises(ValueError, match=r"no joint that moves.*'x'"):
        srdf(f'<group name="arm"><{member}/></group>').joints("arm", description)
