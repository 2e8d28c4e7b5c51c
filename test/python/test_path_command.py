"""`eaik path`."""

import csv
import io
import json

import numpy as np
import pytest
from sample_arms import PANDA, POSTURE, UR5

from eaik_ros._model.transforms import quaternion_from_rotation

HEADER = "x,y,z,qx,qy,qz,qw"
MOTION = POSTURE + np.linspace(0, 0.45, 10)[:, None] * [1, 0, 0, 0, 0, 0]  # steps of 0.05


@pytest.fixture
def table(tmp_path, ur5):
    """Writes the poses of a motion, each after its time if there are times."""

    def write(motion=MOTION, times=None, header=HEADER, robot=ur5):
        rows = [[*p[:3, 3], *quaternion_from_rotation(p[:3, :3])] for p in robot.fk(motion)]
        path = tmp_path / "poses.csv"
        values = rows if times is None else np.c_[times, rows]
        np.savetxt(path, values, delimiter=",", header=header, comments="")
        return path

    return write


def read(text):
    header, *rows = csv.reader(io.StringIO(text))
    return header, np.array(rows, float)


def test_it_prints_a_row_for_each_pose_and_a_summary(eaik, table, ur5):
    result = eaik("path", UR5, table(), "--seed", *POSTURE)
    header, rows = read(result.out)
    assert result.status == 0 and header == ["pose", "segment", *ur5.joint_names]
    np.testing.assert_allclose(rows, np.c_[1:11, np.ones(10), MOTION], atol=1e-8)
    assert "10 poses, joint travel 0.45" in result.err


def test_degrees_hold_for_the_seed_the_step_and_the_output(eaik, table):
    arguments = "path", UR5, table(), "--degrees", "--seed", *np.degrees(POSTURE), "--max-step"
    result = eaik(*arguments, 3)
    assert result.status == 0
    np.testing.assert_allclose(read(result.out)[1][:, 2:], np.degrees(MOTION), atol=1e-6)
    assert eaik(*arguments, 2.5).status == 1


@pytest.mark.parametrize(
    "header",
    [
        "target-POS_X,target-POS_Y,target-POS_Z,target-ROT_X,target-ROT_Y,target-ROT_Z,target-ROT_W",
        ",".join(f"pose.{part}" for part in ("position.x", "position.y", "position.z"))
        + "".join(f",pose.orientation.{axis}" for axis in "xyzw"),
        "tcp_x,tcp_y,tcp_z,tcp_qx,tcp_qy,tcp_qz,tcp_qw",
    ],
)
def test_headings_may_have_a_prefix(eaik, table, header):
    plain = eaik("path", UR5, table())
    assert eaik("path", UR5, table(header=header)) == plain


@pytest.mark.parametrize(("heading", "second"), [("time", 1), ("t [ms]", 1000)])
def test_a_time_column_sets_the_velocity_limits(eaik, table, heading, second):
    durations = np.full(10, 0.02)  # the first joint's limit is pi rad/s, or 0.063 in a step
    slow = eaik("path", UR5, table(times=second * durations.cumsum(), header=f"{heading},{HEADER}"))
    header, rows = read(slow.out)
    assert slow.status == 0 and header[2] == "time"
    np.testing.assert_allclose(rows[:, 2], durations.cumsum())

    durations[6] = 0.01
    path = table(times=second * durations.cumsum(), header=f"{heading},{HEADER}")
    fast = eaik("path", UR5, path)
    assert fast.status == 1 and "before pose 7 (line 8)" in fast.err
    assert read(fast.out)[1][:, 1].tolist() == [1] * 6 + [2] * 4
    assert eaik("path", UR5, path, "--segments")[:2] == (0, fast.out)
    assert eaik("path", UR5, path, "--ignore-time").status == 0


def test_a_redundant_arm_follows_a_table(eaik, table, panda):
    motion = np.radians([0, -45, 0, -135, 0, 90, 45]) + np.linspace(0, 0.5, 30)[:, None]
    result = eaik("path", PANDA, table(motion, robot=panda), "--max-step", 0.03, "--json")
    (path,) = json.loads(result.out)["segments"]
    assert result.status == 0 and np.abs(np.diff(path, axis=0)).max() <= 0.03
    np.testing.assert_allclose(panda.fk(path), panda.fk(motion), atol=1e-8)


def test_positions_alone_leave_the_orientation_free(eaik, tmp_path, ur5):
    points = np.linspace([0.4, 0.2, 0.3], [0.4, -0.2, 0.5], 20)
    np.savetxt(tmp_path / "points.txt", points)
    result = eaik("path", UR5, tmp_path / "points.txt", "--max-step", 0.1)
    assert result.status == 0
    np.testing.assert_allclose(ur5.fk(read(result.out)[1][:, 2:])[:, :3, 3], points, atol=1e-8)


@pytest.mark.parametrize("count", [1, 10])
@pytest.mark.parametrize("bound", [[], ["--max-step", 0.01, "--segments"]], ids=["whole", "pieces"])
def test_it_writes_the_joints_and_plots_them(eaik, table, tmp_path, ur5, bound, count):
    output, plot = tmp_path / "joints.csv", tmp_path / "joints.svg"
    result = eaik("path", UR5, table(MOTION[:count]), *bound, "--output", output, "--plot", plot)
    assert result[:2] == (0, "")
    assert len(read(output.read_text())[1]) == count
    assert all(name in plot.read_text() for name in ur5.joint_names)


def test_a_pose_out_of_reach_is_named_with_its_line(eaik, tmp_path):
    path, output = tmp_path / "poses.csv", tmp_path / "joints.csv"
    path.write_text(f"{HEADER}\n0.4,0.2,0.3,1,0,0,0\n\n4,0.2,0.3,1,0,0,0\n")
    result = eaik("path", UR5, path, "--output", output)
    assert result.status == 1 and "pose 2 (line 4) has no solution" in result.err
    assert not output.exists()


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (None, [], "poses.csv"),
        ("", [], "no poses"),
        ("t,x,y,z\n1,0.4,0.2,0.3\n0,0.4,0.2,0.3", [], "line 3: the time goes backwards"),
        ("t,x,y,z\nnoon,0.4,0.2,0.3", [], "line 2: 'noon'"),
        ("t [h],x,y,z\n0,0.4,0.2,0.3", [], "unit 'h'"),
        ("0.4,0.2,0.3", ["--max-step", 0], "--max-step"),
        ("0.4,0.2,0.3", ["--max-step", 1, 1], "each of the 6 joints"),
        ("0.4,0.2,0.3", ["--seed", 0, 0], "6"),
        ("0.4,0.2,0.3", ["--spin-axis", "z"], "needs an orientation"),
        ("0.4,0.2,0.3", ["--plot", "joints.txt"], "--plot"),
    ],
)
def test_bad_input_is_refused_with_its_cause(eaik, tmp_path, text, options, cause):
    path = tmp_path / "poses.csv"
    if text is not None:
        path.write_text(text)
    result = eaik("path", UR5, path, *options)
    assert result[:2] == (2, "") and cause in result.err
