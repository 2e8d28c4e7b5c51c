import re
import subprocess
import sys

import pytest
from matplotlib.image import imread
from sample_arms import ROOT


@pytest.fixture
def example(tmp_path):
    def run(name):
        command = [sys.executable, ROOT / "examples" / f"{name}.py"]
        return subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)

    return run


def figure_after(label, output):
    return float(re.search(rf"{label}: (\S+)", output)[1])


def test_all_solutions(example):
    output = example("all_solutions")
    assert output.startswith("8 solutions by the closed-form method")
    assert figure_after("worst position error", output) < 1e-9


def test_follow_path(example):
    output = example("follow_path")
    assert output.startswith("100 waypoints")
    assert figure_after("largest joint step", output) < 0.05
    assert figure_after("worst pose error", output) < 1e-9


def test_reachability_map(example, tmp_path):
    reached, total = map(int, re.findall(r"\d+", example("reachability_map")))
    assert 0.2 < reached / total < 0.8
    assert imread(tmp_path / "reachability.png").std() > 0.1


def test_design_search_on_a_local_cluster(example):
    pytest.importorskip("distributed", reason="Dask is not installed")
    best = example("design_search").splitlines()[0]
    upper_arm, forearm, share = map(float, re.findall(r"\d+\.\d+", best))
    assert upper_arm + forearm == pytest.approx(0.8)
    assert share > 80


def test_avoid_collisions(example):
    pytest.importorskip("mujoco", reason="MuJoCo is not installed")
    nearest, free, _ = example("avoid_collisions").splitlines()
    assert "'lamp'" in nearest
    assert free.startswith("nearest that is free: back up")
    assert free.endswith("touching []")
