import csv
import json
import subprocess
import sys

import numpy as np
import pytest
import yaml
from matplotlib.image import imread
from sample_arms import PANDA, POSTURE, UR5, joint, limb, urdf

from eaik_ros import Robot

TARGET = ("--position", 0.4, 0.2, 0.3, "--quaternion", 1, 0, 0, 0)
POSE = [[1, 0, 0, 0.4], [0, -1, 0, 0.2], [0, 0, -1, 0.3], [0, 0, 0, 1]]
FEW = ("--samples", 20)


def solutions(result):
    return np.array([solution["q"] for solution in json.loads(result.out)["solutions"]])


def test_the_module_runs_as_the_command(tmp_path, ur5):
    command = [sys.executable, "-m", "eaik_ros", "explain", UR5]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "From base_link to tool0" in done.stdout
    assert ur5.with_tolerance(1e-4, 1e-3).explain().strip() in done.stdout


@pytest.mark.parametrize("notation", ["quaternion", "rpy"])
@pytest.mark.parametrize("unit", [(), ("--degrees",)])
def test_ik_undoes_what_fk_prints(eaik, notation, unit):
    q = np.degrees(POSTURE) if unit else POSTURE
    printed = {
        line.split()[0]: line.split("(")[0].split()[1:]
        for line in eaik("fk", UR5, *q, *unit).out.splitlines()
    }
    pose = ("--position", *printed["position"], f"--{notation}", *printed[notation])
    found = eaik("ik", UR5, *pose, "--seed", *q, "--nearest", "--json", *unit)
    np.testing.assert_allclose(solutions(found), [q], atol=1e-6)


def test_fk_gives_the_matrix_in_json_and_warns_past_a_limit(eaik, ur5):
    result = eaik("fk", UR5, "-1e-1", 0, 4, 0, 0, 0, "--json")
    assert json.loads(result.out)["matrix"] == ur5.fk([-0.1, 0, 4, 0, 0, 0]).tolist()
    assert (result.status, result.err) == (0, "eaik: warning: outside the limits: 'elbow_joint'\n")


def test_degrees_leave_a_sliding_joint_in_metres(eaik, tmp_path):
    path = tmp_path / "slide.xacro"
    argument = '<xacro:arg name="kind" default="revolute"/>'
    text = urdf(argument, joint("base", "a", "$(arg kind)"), joint("a", "b"))
    path.write_text(text.replace("<robot", '<robot xmlns:xacro="http://www.ros.org/wiki/xacro"'))
    result = eaik("fk", path, 0.5, 90, "--degrees", "--json", "--xacro-arg", "kind:=prismatic")
    robot = Robot.from_urdf(urdf(joint("base", "a", "prismatic"), joint("a", "b")))
    np.testing.assert_allclose(json.loads(result.out)["matrix"], robot.fk([0.5, np.pi / 2]))


@pytest.mark.parametrize(
    ("flags", "options"),
    [((), {}), (("--all-turns",), {"all_turns": True}), (("--ignore-limits",), {"limits": False})],
)
def test_ik_prints_what_the_library_finds(eaik, ur5, flags, options):
    expected = ur5.ik(POSE, **options).q
    assert solutions(eaik("ik", UR5, *TARGET, *flags, "--json")).tolist() == expected.tolist()
    _, header, *rows = eaik("ik", UR5, *TARGET, *flags).out.splitlines()
    assert header.split() == ur5.joint_names
    np.testing.assert_allclose(np.loadtxt(rows, usecols=range(1, 7)), expected, atol=1e-6)


def test_a_redundant_arm_gives_its_nearest_solution_and_takes_a_lock(eaik, panda):
    seed = [0, -0.5, 0, -2, 0, 1.5, 0.5]
    nearest = solutions(eaik("ik", PANDA, *TARGET, "--seed", *seed, "--nearest", "--json"))
    np.testing.assert_allclose(nearest, [panda.ik_nearest(POSE, seed)], atol=1e-6)
    held = solutions(eaik("ik", PANDA, *TARGET, "--lock", "panda_joint7=30", "--degrees", "--json"))
    np.testing.assert_allclose(held[:, 6], 30)


def test_a_continuum_is_named_once_and_a_singularity_on_its_row(eaik):
    title, *rows = eaik("ik", PANDA, *TARGET).out.splitlines()
    assert title.endswith("out of infinitely many")
    assert not any("singular" in row for row in rows)
    straight = json.loads(eaik("fk", UR5, 0.3, -1, 1, 0.5, 0, 0, "--json").out)
    pose = ("--position", *straight["position"], "--quaternion", *straight["quaternion"])
    assert "singular" in eaik("ik", UR5, *pose).out


def test_a_position_alone_is_solved_for(eaik, ur5):
    found = solutions(eaik("ik", UR5, *TARGET[:4], "--json"))
    np.testing.assert_allclose(ur5.fk(found)[:, :3, 3] - TARGET[1:4], 0, atol=1e-9)


def test_a_pose_out_of_reach_exits_with_1_unless_approximate_will_do(eaik):
    far = ("ik", UR5, "--position", 3, 0, 0, "--rpy", 0, 0, 0)
    result = eaik(*far)
    assert (result.status, result.out.split(":")[0]) == (1, "unreachable")
    result = eaik(*far, "--approximate")
    assert result.status == 0
    assert "off by 2." in result.out


def test_each_row_of_a_csv_file_is_answered(eaik, ur5, tmp_path):
    poses, output = tmp_path / "poses.csv", tmp_path / "solutions.csv"
    poses.write_text("x,y,z,qx,qy,qz,qw\n9,0,0,0,0,0,1\n0.4,0.2,0.3,1,0,0,0\n")
    result = eaik("ik", UR5, "--csv", poses)
    summary, reason = result.err.splitlines()
    assert (result.status, summary) == (1, "eaik: 1 of 2 poses have no solution")
    assert reason.startswith("eaik: pose 1: ") and "out of the arm's reach" in reason
    missed, *rows = csv.DictReader(result.out.splitlines())
    assert (missed["pose"], missed["status"], missed["elbow_joint"]) == ("1", "unreachable", "")
    assert [[float(row[name]) for name in ur5.joint_names] for row in rows] == ur5.ik(
        POSE
    ).q.tolist()
    assert eaik("ik", UR5, "--csv", poses, "--output", output).out == ""
    assert output.read_text() == result.out
    assert len(json.loads(eaik("ik", UR5, "--csv", poses, "--json").out)["poses"]) == 2


def test_lock_writes_the_best_row_or_the_chosen_one(eaik, tmp_path):
    path = tmp_path / "kinematics.yaml"
    best = json.loads(eaik("lock", PANDA, *FEW, "--json", "--write", path, "--group", "a").out)[
        "locks"
    ][0]
    result = eaik(
        "lock", PANDA, *FEW, "--write", path, "--group", "b", "--choose", "panda_joint7=1"
    )
    assert result.out.splitlines()[1].split()[:2] == ["1", best["joints"][0]]
    stored = {
        group: (keys["locked_joints"], keys["locked_values"])
        for group, keys in yaml.safe_load(path.read_text()).items()
    }
    assert stored == {"a": (best["joints"], best["values"]), "b": (["panda_joint7"], [1.0])}


@pytest.mark.parametrize(("robot", "recovered"), [(UR5, 20), (PANDA, None)])
def test_check_round_trips_an_arm(eaik, robot, recovered):
    result = eaik("check", robot, *FEW, "--json")
    report = json.loads(result.out)
    assert (result.status, report["solved"], report["wrong"]) == (0, 20, 0)
    assert report["recovered"] == recovered
    assert 0 < report["position_error"] < 1e-9
    assert "20 of 20 (100.00%)" in eaik("check", robot, *FEW).out


@pytest.mark.parametrize(
    "command",
    [("explain", UR5), ("ik", UR5, *TARGET), ("ik", PANDA, *TARGET), ("lock", PANDA, *FEW)],
)
def test_a_plot_is_drawn_in_colour(eaik, tmp_path, command):
    assert eaik(*command, "--plot", tmp_path / "plot.png").status == 0
    colourful = np.ptp(imread(tmp_path / "plot.png")[..., :3], axis=-1) > 0.3
    assert colourful.sum() > 500


def test_names_stay_text(eaik, tmp_path):
    path = tmp_path / "arm.urdf"
    odd = joint("link1", "a", name="=1+1;@2") + joint("a", "b", name=r"$\nothing{$")
    path.write_text(urdf(limb("base", "link", 1), odd, joint("b", "c", name="軸&#155;")))
    eaik("ik", path, "--position", 0, 0, 0, "--output", tmp_path / "out.csv")
    assert ""","'=1+1;@2",""" in (tmp_path / "out.csv").read_text()
    result = eaik("explain", path, "--plot", tmp_path / "axes.svg")
    assert (result.status, result.err) == (0, "")
    assert "\x9b" not in result.out
    assert "nothing{" in (tmp_path / "axes.svg").read_text()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (("explain", "absent.urdf"), "cannot read absent.urdf"),
        (("explain", UR5, "--tip", "tool"), "did you mean 'tool0'"),
        (("explain", UR5, "--plot", "axes.doc"), "use .png"),
        (("explain", UR5, "--plot", "absent/axes.png"), "cannot write"),
        (("explain", UR5, "--lock", "elbow=0"), "did you mean 'elbow_joint'"),
        (("explain", UR5, "--lock", "elbow_joint"), "JOINT=VALUE"),
        (("explain", UR5, "--xacro-arg", "a"), "NAME:=VALUE"),
        (("fk", UR5, 0, 0), "2 joint values were given, but the arm has 6"),
        (("fk", UR5, "0,5"), "decimal point"),
        (("fk", UR5, *POSTURE, "--lock", "elbow_joint=0"), "locked at"),
        (("ik", UR5), "--position"),
        (("ik", UR5, "--position", 0, 0, "nan"), "not a finite number"),
        (("ik", UR5, *TARGET[:5], 0, 0, 0, 0), "quaternion is zero"),
        (("ik", UR5, *TARGET, "--seed", 0), "1 joint values"),
        (("ik", UR5, "--csv", "poses.csv", "--rpy", 0, 0, 0), "not with --csv"),
        (("lock", PANDA, "--write", "kinematics.yaml"), "--group"),
        (("lock", PANDA, "--choose", "panda_joint7"), "needs --write"),
        (("lock", UR5, "--write", "kinematics.yaml", "--group", "arm"), "nothing to lock"),
        (("check", UR5, "--samples", 0), "samples"),
    ],
)
def test_bad_input_exits_with_2_and_the_cause(eaik, tmp_path, monkeypatch, command, cause):
    monkeypatch.chdir(tmp_path)
    result = eaik(*command)
    assert result.status == 2
    assert cause in result.err
    assert list(tmp_path.iterdir()) == []
