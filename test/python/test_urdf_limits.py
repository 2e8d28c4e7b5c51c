"""The ranges and speeds that a description gives its joints."""

import numpy as np
import pytest
from sample_arms import joint, urdf

from eaik_ros import Robot
from eaik_ros._readers import Description


def limits(description, **ends):
    return Robot._from_chain(description.chain(**ends)).limits.tolist()


def with_safety(attributes, kind="revolute"):
    return urdf(joint("base", "a", kind, extra=f"<safety_controller {attributes}/>"))


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ('soft_lower_limit="-1" soft_upper_limit="1.5"', [-1, 1.5]),
        ('soft_lower_limit="-3" soft_upper_limit="1.5"', [-2, 1.5]),
        ('k_velocity="10"', [-2, 2]),
    ],
)
def test_soft_limits_narrow_and_only_when_asked(attributes, expected):
    assert limits(Description.from_xml(with_safety(attributes), soft_limits=True)) == [expected]
    assert limits(Description.from_xml(with_safety(attributes))) == [[-2, 2]]


def test_a_continuous_joint_has_no_soft_limits():
    text = with_safety('soft_lower_limit="0" soft_upper_limit="0"', "continuous")
    assert limits(Description.from_xml(text, soft_limits=True)) == [[-np.inf, np.inf]]


def test_soft_limits_outside_the_hard_ones_are_refused():
    text = with_safety('soft_lower_limit="3" soft_upper_limit="4"')
    with pytest.raises(ValueError, match=r"'to_a'.*safety_controller"):
        Description.from_xml(text, soft_limits=True).chain()


def test_given_limits_replace_those_of_the_file():
    description = Description.from_xml(with_safety('soft_lower_limit="-1"'), soft_limits=True)
    assert limits(description.with_limits({"to_a": (None, 3)})) == [[-1, 3]]
    assert limits(description) == [[-1, 2]]


@pytest.mark.parametrize(
    ("gain", "offset", "own", "expected"),
    [
        (-2, 0.5, (-2, 2), [-0.75, 1.25]),
        (1, 0, (-5, 1), [-2, 1]),
        (1, 0, (0, 0), [-2, 2]),
        (1, 0, (2, 3), [-2, 2]),
        (1, 0, (5, 6), [-2, 2]),
        (0, 1, (-2, 2), [-2, 2]),
    ],
)
def test_a_mimic_narrows_its_leader_unless_that_leaves_no_range(gain, offset, own, expected):
    mimic = joint("a", "b", extra=f'<mimic joint="to_a" multiplier="{gain}" offset="{offset}"/>')
    mimic = mimic.replace('lower="-2" upper="2"', 'lower="{}" upper="{}"'.format(*own))
    assert limits(Description.from_xml(urdf(joint("base", "a"), mimic)), tip="b") == [expected]


def test_a_mimic_on_one_limb_narrows_its_leader_in_all():
    mimic = joint("a", "left", extra='<mimic joint="to_a" multiplier="2"/>')
    text = urdf(joint("base", "a"), mimic, joint("a", "right"))
    for chain in Description.from_xml(text).chains(None, ["left", "right"]):
        assert (chain.joints[0].lower, chain.joints[0].upper) == (-1, 1)


def test_a_velocity_limit_of_zero_or_none_is_no_limit():
    text = urdf(
        joint("base", "a", "continuous").replace('velocity="1"', 'velocity="2.5"'),
        joint("a", "b").replace('velocity="1"', 'velocity="0"'),
        joint("b", "c").replace('velocity="1"', ""),
    )
    speeds = Description.from_xml(text).velocity_limits(["to_a", "to_b", "to_c", "drive/x"])
    assert speeds.tolist() == [2.5, np.inf, np.inf, np.inf]
