"""Files as people have them give the same arm as clean ones; broken ones name their fault."""

import codecs

import numpy as np
import pytest
from sample_arms import UR5, assert_same_arm, joint, limb, urdf

from eaik_ros import Robot
from eaik_ros._readers import DescriptionWarning

CLEAN = urdf(joint("base", "épaule"), limb("épaule", "link", 2)).replace("><", ">\n<")


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{CLEAN}'


def with_tags(tags):
    return CLEAN.replace("</robot>", f"{tags}</robot>")


SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + declared("UTF-8").encode(),
    "UTF-16": declared("UTF-16").encode("utf-16"),
    "UTF-16 that claims UTF-8": declared("UTF-8").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Latin-1": CLEAN.encode("latin-1"),
    "Latin-1, declared": declared("ISO-8859-1").encode("latin-1"),
    "Latin-1 that claims UTF-8": declared("UTF-8").encode("latin-1"),
    "UTF-8 that claims Latin-1": declared("ISO-8859-1").encode(),
    "Mac Roman, declared": declared("macintosh").encode("mac-roman"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "blank line first": f"\n\n{declared('UTF-8')}".encode(),
    "comment first": f"<!-- licence -->\n{declared('UTF-8')}".encode(),
}
TYPED = {
    "padded numbers": CLEAN.replace('"0 0.1 0.2"', '" +0.\t.1\n 2E-01 "').replace('"-2"', '" -2 "'),
    "long axis": CLEAN.replace('"0 1 0"', '"0 4 0"'),
    "no effort or velocity": CLEAN.replace(' effort="1" velocity="1"', ""),
    "default namespace": CLEAN.replace("<robot", '<robot xmlns="http://www.ros.org"'),
    "entity": '<!DOCTYPE robot [<!ENTITY a "0.1"><!ENTITY b "0 &a;">]>'
    + CLEAN.replace('"0 0.1 0.2"', '"&b; 0.2"'),
    "missing mesh": CLEAN.replace(
        '<link name="base"/>',
        '<link name="base"><visual><geometry><mesh filename="package://gone/a.stl"/></geometry>'
        "</visual><inertial><mass/></inertial></link>",
    ),
    "foreign tags in a joint": CLEAN.replace("</joint>", '<dynamics D="1"/><hardware/></joint>'),
    "Gazebo": with_tags("<gazebo><sensor:camera/><file>$(find gone)/a.yaml</file></gazebo>"),
    "ros2_control": with_tags(
        '<ros2_control><joint name="to_link1"><param/></joint></ros2_control>'
    ),
    "old transmission": with_tags(
        '<transmission type="pr2_mechanism_model/SimpleTransmission" name="a">'
        '<joint name="to_link1"/><mechanicalReduction>1</mechanicalReduction></transmission>'
    ),
}


def assert_is_the_clean_arm(robot):
    clean = Robot.from_urdf(CLEAN)
    assert robot.joint_names == ["to_épaule", "to_link1", "to_link2"]
    assert robot.limits.tolist() == [[-2, 2]] * 3
    assert_same_arm(robot, clean)


@pytest.mark.parametrize("form", SAVED)
def test_encoding_makes_no_difference(form, tmp_path):
    path = tmp_path / "arm.urdf"
    path.write_bytes(SAVED[form])
    for source in (path, str(path), SAVED[form]):
        assert_is_the_clean_arm(Robot.from_urdf(source))


@pytest.mark.parametrize("form", TYPED)
def test_harmless_oddities_are_read_in_silence(form, capfd):
    assert_is_the_clean_arm(Robot.from_urdf(TYPED[form]))
    assert capfd.readouterr() == ("", "")


def test_numbers_keep_every_bit():
    offset = [0.1 + 0.2, 1e-17, -1234.5678901234567]
    text = urdf(joint("base", "a", xyz=" ".join(map(repr, offset))))
    robot = Robot.from_urdf(text.replace('upper="2"', f'upper="{np.pi!r}"'))
    assert robot.fk([0])[:3, 3].tolist() == offset
    assert robot.limits[0, 1] == np.pi


def test_roll_pitch_and_yaw_turn_about_fixed_axes_as_a_quaternion_does():
    text = urdf(joint("base", "a")).replace("<robot", '<robot version="1.1"')
    for origin in (f'rpy="{np.pi / 2} 0 {np.pi / 2}"', 'quat_xyzw="1 1 1 1"'):
        pose = Robot.from_urdf(text.replace('rpy="0.3 0.2 0.1"', origin)).fk([0])
        np.testing.assert_allclose(pose[:3, :3], [[0, 0, 1], [1, 0, 0], [0, 1, 0]], atol=1e-15)


def test_a_quaternion_is_ignored_before_urdf_1_1_as_ros_ignores_it():
    text = urdf(joint("base", "a"))
    with pytest.warns(DescriptionWarning, match="'to_a'.*version=\"1.1\""):
        robot = Robot.from_urdf(text.replace("rpy=", 'quat_xyzw="1 1 1 1" rpy='))
    assert_same_arm(robot, Robot.from_urdf(text))


def test_a_continuous_joint_has_no_limits_and_turns_about_x_by_default():
    text = urdf(joint("base", "a", "continuous"))
    robot = Robot.from_urdf(text.replace('<axis xyz="0 1 0"/>', ""))
    assert robot.limits.tolist() == [[-np.inf, np.inf]]
    assert_same_arm(robot, Robot.from_urdf(text.replace("0 1 0", "1 0 0")))


def entity_bomb():
    levels = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
    return f'<!DOCTYPE robot [<!ENTITY e0 "ha">{levels}]><robot name="&e11;"/>'


LOOP = '<joint name="back" type="fixed"><parent link="link2"/><child link="{}"/></joint>'
BROKEN = {
    "empty": (" \n", "empty"),
    "cut off": (CLEAN[:200], "cut off"),
    "not XML": (b"\x89PNG\r\n", "not well-formed"),
    "SDF": ("<sdf><model/></sdf>", "not a URDF"),
    "SRDF": ('<robot name="a"><group name="arm"/></robot>', "no links"),
    "decimal comma": (CLEAN.replace("0 0.1 0.2", "0 0,1 0,2"), "to_épaule.*'0,1'.*decimal point"),
    "NaN": (CLEAN.replace("0.3 0.2", "nan 0.2"), "rpy.*'nan' is not a finite"),
    "overflow": (CLEAN.replace('upper="2"', 'upper="1e999"'), "upper.*not a finite"),
    "underscore": (CLEAN.replace('upper="2"', 'upper="2_0"'), "'2_0'"),
    "two numbers": (CLEAN.replace("0 0.1 0.2", "0 0.1"), "2 numbers, but needs 3"),
    "zero axis": (CLEAN.replace("0 1 0", "0 0 0"), "axis"),
    "crossed limits": (CLEAN.replace('lower="-2"', 'lower="3"'), "limit"),
    "no limits": (CLEAN.replace("<limit", "<note"), "needs a <limit>"),
    "misspelt tag": (CLEAN.replace("<origin", "<orign"), "did you mean 'origin'"),
    "misspelt attribute": (CLEAN.replace("rpy=", "ryp="), "did you mean 'rpy'"),
    "misspelt type": (CLEAN.replace("revolute", "revolut"), "did you mean 'revolute'"),
    "unknown parent": (CLEAN.replace('parent link="base"', 'parent link="bsae"'), "mean 'base'"),
    "no parent": (CLEAN.replace('<parent link="base"/>', ""), "<parent> of joint"),
    "one name twice": (CLEAN.replace("to_link2", "to_link1"), "two joints are named"),
    "second parent": (with_tags(LOOP.format("link1")), "second parent"),
    "cycle": (with_tags(LOOP.format("base")), "cycle"),
    "floating": (with_tags(joint("link2", "a", "floating") + joint("a", "b")), "floating"),
    "MJCF": ("<mujoco/>", "from_mjcf"),
    "nothing moves": (urdf(joint("base", "a", "fixed")), "no revolute"),
    "long chain": (urdf(limb("base", "link", 33)), "32"),
    "many joints": (urdf(limb("base", "link", 10_001)), "limit of 10000 joints"),
    "many elements": (with_tags("<a/>" * 1_000_001), "limit of 1000000 elements"),
    "nested entities": (entity_bomb(), "entity expansion"),
    "repeated entity": (
        f'<!DOCTYPE robot [<!ENTITY a "{"x" * 10_000}">]><robot name="{"&a;" * 1000}"/>',
        "entity expansion",
    ),
    "external entity": ('<!DOCTYPE robot [<!ENTITY a SYSTEM "other.xml">]><robot/>', "external"),
    "no source": (None, "path or XML"),
}


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_description_names_its_fault(fault, capfd):
    source, cause = BROKEN[fault]
    with pytest.raises(ValueError, match=cause):
        Robot.from_urdf(source)
    assert capfd.readouterr() == ("", "")


def test_a_file_cut_off_anywhere_is_refused():
    text = UR5.read_text().rstrip()
    for length in range(1, len(text), 97):
        with pytest.raises(ValueError, match="cut off"):
            Robot.from_urdf(text[:length])


def test_unreadable_and_oversized_files_are_refused(tmp_path):
    with pytest.raises(ValueError, match=r"cannot read .*absent\.urdf"):
        Robot.from_urdf(tmp_path / "absent.urdf")
    with pytest.raises(ValueError, match="directory"):
        Robot.from_urdf(tmp_path)
    with (tmp_path / "huge.urdf").open("wb") as file:
        file.truncate(2**26 + 1)
    with pytest.raises(ValueError, match="limit of 64 MiB"):
        Robot.from_urdf(tmp_path / "huge.urdf")
