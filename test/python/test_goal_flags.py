"""The command's flags for goals and choices, and what it says of itself."""

import csv
import json
import re

import numpy as np
import pytest
from sample_arms import PANDA, POSTURE, ROOT, UR5, joint, limb, urdf

from eaik_ros import Robot, pose
from eaik_ros._model.transforms import quaternion_from_rotation

DOWN = ("--position", 0.4, 0.2, 0.3, "--quaternion", 1, 0, 0, 0)
TURN = pose([0, 0, 0], rpy=[0, 0, 1])


def target(matrix, decimals=15):
    position, quaternion = matrix[:3, 3], quaternion_from_rotation(matrix[:3, :3])
    return (
        "--position",
        *position.round(decimals),
        "--quaternion",
        *np.round(quaternion, decimals),
    )


def solutions(result):
    assert result.status == 0, result
    return json.loads(result.out)["solutions"]


@pytest.mark.parametrize(
    ("offset", "flags"),
    [
        (TURN, ("--spin-axis", "z")),
        (TURN, ("--spin-axis", 0, 0, -1)),
        (pose([0, 0, 0], rpy=[0.2, 0, 1]), ("--spin-axis", "z", "--max-tilt", 0.21)),
        (pose([0.01, 0, 0]), ("--position-box", 0.02)),
        (pose([0, 0.01, 0]), ("--position-box", 0, 0.02, 0)),
        (pose([0, 0, 0.1]), ("--tool", 0, 0, 0.1)),
        (pose([0, 0, 0.1]) @ TURN, ("--tool", 0, 0, 0.1, 0, 0, 1)),
        (pose([0, 0, 0.1], [1, 0, 0, 0]), ("--tool", 0, 0, 0.1, 1, 0, 0, 0)),
    ],
)
def test_a_seed_that_meets_the_goal_comes_back(eaik, ur5, offset, flags):
    goal = target(ur5.fk(POSTURE) @ offset)
    (found,) = solutions(eaik("ik", UR5, *goal, *flags, "--seed", *POSTURE, "--nearest", "--json"))
    np.testing.assert_allclose(found["q"], POSTURE, atol=1e-8)


def test_degrees_hold_for_the_tilt_and_the_tool(eaik, ur5):
    goal = target(ur5.fk(POSTURE) @ pose([0, 0, 0], rpy=np.radians([30, 0, 0])))
    seed = np.degrees(POSTURE)
    ask = ("ik", UR5, *goal, "--seed", *seed, "--nearest", "--json", "--degrees")
    for flags, stays in [
        (("--spin-axis", "z", "--max-tilt", 31), True),
        (("--spin-axis", "z", "--max-tilt", 29), False),
        (("--tool", 0, 0, 0, 30, 0, 0), True),
    ]:
        assert np.allclose(solutions(eaik(*ask, *flags))[0]["q"], seed) == stays


def test_a_short_arm_reaches_a_typed_pose_unless_the_tolerance_is_taken_away(eaik, tmp_path):
    path = tmp_path / "short.urdf"
    path.write_text(urdf(limb("base", "link", 4)))
    typed = ("ik", path, *target(Robot.from_urdf(path).fk(POSTURE[:4]), 4))
    result = eaik(*typed)
    assert result.out.startswith("solved")
    assert "off by" in result.out
    refused = eaik(*typed, "--position-tolerance", 0, "--orientation-tolerance", 0, "--degrees")
    remedy = re.search(r"--position-tolerance \S+ --orientation-tolerance \S+", refused.out)
    assert (refused.status, eaik(*typed, *remedy[0].split(), "--degrees").status) == (1, 0)
    assert "--approximate" in eaik("ik", path, *DOWN).out


def test_each_solution_has_its_label_and_can_be_asked_for_by_it(eaik, ur5, tmp_path):
    every = solutions(eaik("ik", UR5, *DOWN, "--json", "--output", tmp_path / "out.csv"))
    labels = [str(ur5.configuration(each["q"])) for each in every]
    assert [each["configuration"] for each in every] == labels
    rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert [row["configuration"] for row in rows] == labels
    assert all(map(str.endswith, eaik("ik", UR5, *DOWN).out.splitlines()[2:], labels))
    for words in labels[3].split(), [labels[3]]:
        (kept,) = solutions(eaik("ik", UR5, *DOWN, "--json", "--configuration", *words))
        np.testing.assert_allclose(kept["q"], every[3]["q"], atol=1e-9)


@pytest.mark.parametrize("weights", [(100, 1, 1, 1, 1, 1, 1), ("panda_joint1=100",)])
def test_a_heavy_joint_is_spared(eaik, weights):
    seed = ("--seed", 0.1, -0.5, 0, -2, 0, 1.5, 0.5, "--nearest", "--json")
    (found,) = solutions(eaik("ik", PANDA, *DOWN, *seed, "--joint-weights", *weights))
    assert found["q"][0] == pytest.approx(0.1, abs=1e-4)


def test_the_arm_angle_is_taken_and_shown(eaik, panda):
    for found in solutions(eaik("ik", PANDA, *DOWN, "--arm-angle", 20, "--degrees", "--json")):
        assert found["arm_angle"] == pytest.approx(20)
        assert panda.arm_angle(np.radians(found["q"])) == pytest.approx(np.radians(20))


def test_a_position_in_millimetres_is_asked_about(eaik):
    result = eaik("ik", UR5, "--position", 400, 200, 300, "--rpy", 0, 0, 0)
    assert (result.status, "millimetres" in result.out) == (1, True)


def test_a_table_in_millimetres_is_asked_about(eaik, tmp_path):
    path = tmp_path / "poses.csv"
    path.write_text("x,y,z\n0.4,0.2,0.3\n400,200,300\n")
    result = eaik("ik", UR5, "--csv", path)
    reason = result.err.splitlines()[-1]
    assert (result.status, reason[:13], "millimetres" in reason) == (1, "eaik: pose 2:", True)


def test_soft_limits_are_obeyed_on_request(eaik, tmp_path):
    path = tmp_path / "arm.urdf"
    soft = '<safety_controller soft_lower_limit="-1.5" soft_upper_limit="1.25" k_velocity="1"/>'
    path.write_text(urdf(joint("base", "a", extra=soft)))
    assert "-2.0000  2.0000" in eaik("explain", path).out
    assert "-1.5000  1.2500" in eaik("explain", path, "--soft-limits").out
    assert Robot.from_urdf(path, soft_limits=True).limits.tolist() == [[-1.5, 1.25]]


def test_mjcf_is_told_by_its_content(eaik):
    pytest.importorskip("mujoco", reason="MuJoCo is not installed")
    scene = ROOT / "examples/pick_scene.xml"
    printed = json.loads(eaik("fk", scene, *POSTURE, "--tip", "tcp", "--json").out)
    assert printed["matrix"] == Robot.from_mjcf(scene, tip="tcp").fk(POSTURE).tolist()


def test_a_warning_is_one_plain_line(eaik, tmp_path):
    path = tmp_path / "arm.urdf"
    path.write_text(urdf(joint("base", "a")).replace('rpy="0.3 0.2 0.1"', 'quat_xyzw="1 0 0 0"'))
    result = eaik("explain", path)
    (line,) = result.err.splitlines()
    assert (result.status, line.startswith("eaik: warning: quat_xyzw")) == (0, True)


def test_the_version_is_the_packages(eaik):
    result = eaik("--version")
    name, version = result.out.split()
    assert (result.status, name) == (0, "eaik")
    assert f"<version>{version}</version>" in (ROOT / "package.xml").read_text()


def test_a_failed_check_names_the_posture(eaik, ur5, monkeypatch):
    asked = []
    monkeypatch.setattr(Robot, "ik_nearest", lambda _, goal, seed: asked.append((goal, seed)))
    result = eaik("check", UR5, "--samples", 1)
    q, seed = (
        np.array(line.split("= ")[1].split(), float) for line in result.out.splitlines()[-2:]
    )
    assert (result.status, "not solved" in result.out) == (1, True)
    np.testing.assert_allclose(ur5.fk(q), asked[0][0], atol=1e-15)
    assert seed.tolist() == asked[0][1].tolist()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((*DOWN, "--spin-axis", "w"), "'x', 'y', 'z'"),
        ((*DOWN, "--spin-axis", 0, 1), "three numbers"),
        ((*DOWN, "--spin-axis", "x", "y", "z"), "not a finite number"),
        ((*DOWN[:4], "--spin-axis", "z"), "needs an orientation"),
        ((*DOWN, "--max-tilt", 1), "needs --spin-axis"),
        ((*DOWN, "--position-box", 1, 2), "one half-width, or three"),
        ((*DOWN, "--position-tolerance", -1), "tolerance"),
        ((*DOWN, "--tool", 0, 0), "not 2 numbers"),
        ((*DOWN, "--configuration", "sideways"), "sideways"),
        ((*DOWN, "--joint-weights", 1, 2), "6"),
        ((*DOWN, "--joint-weights", "elbow_joint=2", 3), "JOINT=VALUE"),
        ((*DOWN, "--arm-angle", 0), "arm angle"),
        ((*DOWN, "--arm-angle", 0, "--spin-axis", "z"), "a whole and exact pose"),
    ],
)
def test_a_bad_flag_exits_with_2_and_the_cause(eaik, flags, cause):
    result = eaik("ik", UR5, *flags)
    assert (result.status, cause in result.err) == (2, True), result
