"""MJCF gives the arm that MuJoCo itself moves."""

import re
import subprocess
import sys
import warnings

import numpy as np
import pytest
from sample_arms import ROOT

from eaik_ros import Robot
from eaik_ros._readers import DescriptionWarning, load_description

mujoco = pytest.importorskip("mujoco")

BALL = '<geom size="0.01"/>'
ARM = f"""
<body name="a" pos="0.1 0 0.2" euler="10 20 30" childclass="narrow">{BALL}
  <joint name="turn" pos="0.1 0.2 0" ref="25"/>
  <frame pos="0 0.1 0" zaxis="1 1 0"><body name="b" axisangle="1 2 3 40">{BALL}
    <joint name="slide" type="slide" axis="1 0 1" ref="0.2" limited="false"/>
    <joint name="lean" axis="0 3 1" pos="0 0 0.1" ref="-10"/>
    <body pos="0.3 0 0" xyaxes="0 1 0 -1 0 1"><body name="c" quat="1 2 3 4">{BALL}
      <joint axis="1 0 0" limited="false"/>
      <site name="tcp" pos="0 0.1 0.1" euler="0 90 0"/>
      <site name="rod" fromto="0 0 0 1 1 1" type="capsule"/>
    </body></body>
  </body></frame>
</body>"""
DEFAULTS = '<default><default class="narrow"><joint range="-90 120"/></default></default>'
CUBE = f'<body name="cube"><freejoint/>{BALL}</body>'


def mjcf(bodies, more=DEFAULTS):
    return f"<mujoco>{more}<worldbody>{bodies}</worldbody></mujoco>"


def pose_in_mujoco(model, qpos, kind, name):
    data = mujoco.MjData(model)
    data.qpos[-len(qpos) :] = qpos
    mujoco.mj_kinematics(model, data)
    found = getattr(data, kind)(name)
    return np.vstack([np.column_stack([found.xmat.reshape(3, 3), found.xpos]), [0, 0, 0, 1]])


def assert_moves_as(robot, model, kind="site"):
    for q in np.random.default_rng(0).uniform(-2, 2, (5, robot.dof)):
        expected = pose_in_mujoco(model, q, kind, robot.tip.removeprefix(f"{kind}:"))
        np.testing.assert_allclose(robot.fk(q), expected, atol=1e-13)


@pytest.mark.parametrize("compiler", ["", '<compiler angle="radian" eulerseq="ZYX"/>'])
@pytest.mark.parametrize(("kind", "tip"), [("site", "tcp"), ("site", "rod"), ("body", "c")])
def test_joint_values_are_qpos(compiler, kind, tip):
    model = mujoco.MjModel.from_xml_string(mjcf(CUBE + ARM, compiler + DEFAULTS))
    assert_moves_as(Robot.from_mjcf(model, tip=tip), model, kind)


def test_a_scene_is_read_through_its_includes_without_its_assets(tmp_path, monkeypatch, capfd):
    assets = (
        '<asset><mesh name="m" file="gone.stl"/><texture name="t" type="2d" file="gone.png"/>'
        '<material name="paint" texture="t"/></asset><compiler fusestatic="true"/>'
        '<actuator><position joint="turn"/></actuator><keyframe><key ctrl="1"/></keyframe>'
    )
    meshed = ARM.replace(BALL, '<geom type="mesh" mesh="m" material="paint"/>')
    (tmp_path / "model/parts").mkdir(parents=True)
    (tmp_path / "model/parts/arm.xml").write_text(mjcf(meshed, DEFAULTS + assets))
    scene = tmp_path / "model/scene.mjcf"
    scene.write_text(mjcf(CUBE, '<include file="parts/arm.xml"/>'), encoding="utf-16")
    monkeypatch.chdir(tmp_path)
    robot = Robot._from_chain(load_description("model/scene.mjcf").chain())
    assert (robot.base, robot.tip) == ("world", "tcp")
    assert robot.joint_names[:3] == ["turn", "slide", "lean"]
    np.testing.assert_allclose(robot.limits[:2], [np.radians([-90, 120]), [-np.inf, np.inf]])
    assert_moves_as(robot, mujoco.MjModel.from_xml_string(mjcf(ARM)))
    assert capfd.readouterr() == ("", "")
    assert not list(tmp_path.rglob("*.TXT"))


def test_a_free_body_is_the_base_and_a_ball_joint_is_refused():
    floating = mjcf(f'<body name="trunk"><freejoint/>{BALL}{ARM}</body>')
    assert Robot.from_mjcf(mujoco.MjModel.from_xml_string(floating)).base == "trunk"
    model = mujoco.MjModel.from_xml_string(floating.replace("<freejoint", '<joint type="ball"'))
    with pytest.raises(ValueError, match="three hinges"):
        Robot.from_mjcf(model)
    assert Robot.from_mjcf(model, base="trunk").dof == 4


def test_the_guessed_tip_is_the_site_on_the_gripper():
    gripper = '<site name="attachment_site"/><body name="mount"><site name="pinch"/></body>'
    text = mjcf(ARM.replace('<site name="tcp"', f'{gripper}<site name="marker"'))
    assert Robot.from_mjcf(mujoco.MjModel.from_xml_string(text)).tip == "pinch"


def test_a_name_of_both_a_body_and_a_site_must_be_qualified():
    model = mujoco.MjModel.from_xml_string(mjcf(ARM.replace('"tcp"', '"c"')))
    with pytest.raises(ValueError, match="'body:c' or 'site:c'"):
        Robot.from_mjcf(model, tip="c")
    assert_moves_as(Robot.from_mjcf(model, tip="site:c"), model)
    assert_moves_as(Robot.from_mjcf(model, tip="body:c"), model, "body")


@pytest.mark.parametrize("pair", ['joint1="lean" joint2="turn"', 'joint1="turn" joint2="lean"'])
def test_a_linear_equality_of_two_joints_is_a_mimic(pair):
    equality = f'<equality><joint {pair} polycoef="0.1 -2 0 0 0"/></equality>'
    model = mujoco.MjModel.from_xml_string(mjcf(ARM, DEFAULTS + equality))
    robot = Robot.from_mjcf(model)
    assert "lean" not in robot.joint_names
    turned = 0.3 - np.radians(25)
    lean = np.radians(-10) + (0.1 - 2 * turned if pair[8] == "l" else (turned - 0.1) / -2)
    expected = pose_in_mujoco(model, [0.3, 0.4, lean, 0.5], "site", "tcp")
    np.testing.assert_allclose(robot.fk([0.3, 0.4, 0.5]), expected, atol=1e-13)


def test_a_closed_loop_is_a_warning_only_on_the_chain():
    loop = '<equality><connect body1="c" body2="a" anchor="0 0 0"/></equality>'
    model = mujoco.MjModel.from_xml_string(mjcf(ARM, DEFAULTS + loop))
    with pytest.warns(DescriptionWarning, match="holds 'slide', 'lean', 'joint#3' in"):
        Robot.from_mjcf(model)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Robot.from_mjcf(model, tip="a").dof == 1


def test_an_attached_model_is_read_without_its_meshes(tmp_path):
    asset = '<asset><model name="arm" file="parts/arm.xml"/></asset>'
    mount = '<body pos="1 0 0" euler="0 0 90"><attach model="arm" body="a" prefix="left/"/></body>'
    (tmp_path / "parts").mkdir()
    (tmp_path / "scene.xml").write_text(mjcf(mount, asset))
    (tmp_path / "parts/arm.xml").write_text(mjcf(ARM))
    model = mujoco.MjModel.from_xml_path(str(tmp_path / "scene.xml"))
    meshed = ARM.replace(BALL, '<geom type="mesh" mesh="m"/>')
    mesh = '<asset><mesh name="m" file="gone.stl"/></asset>'
    (tmp_path / "parts/arm.xml").write_text(mjcf(meshed, DEFAULTS + mesh))
    assert_moves_as(Robot.from_mjcf(tmp_path / "scene.xml", tip="left/tcp"), model)


@pytest.mark.parametrize(
    ("source", "cause"),
    [("<robot/>", "from_urdf"), (mjcf("<bdy/>"), "MuJoCo failed.*bdy"), ("<mujoco>", "cut off")],
)
def test_a_broken_file_names_its_fault(source, cause):
    with pytest.raises(ValueError, match=cause):
        Robot.from_mjcf(source)


def test_without_mujoco_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "mujoco", None)
    with pytest.raises(ValueError, match=r"\.\[mujoco\]"):
        Robot.from_mjcf(mjcf(ARM))


def test_the_example_moves_the_can(tmp_path):
    command = [sys.executable, ROOT / "examples/mujoco_pick.py"]
    output = subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)
    lifted, off_the_mark = map(float, re.findall(r"\d+\.\d+", output))
    assert lifted > 0.14 and off_the_mark < 0.005
