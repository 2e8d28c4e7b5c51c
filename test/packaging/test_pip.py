"""Installed by pip, with no ROS and outside the checkout, the package solves the UR5."""

import subprocess
import sys
from pathlib import Path

import pytest

UR5 = Path(__file__).resolve().parents[2] / "config/ur5/ur5.urdf"
SOLVE = """
import importlib.resources, importlib.util, sys
import eaik_ros
assert eaik_ros.__file__.startswith(sys.prefix) and not importlib.util.find_spec("rclpy")
assert (importlib.resources.files(eaik_ros) / "py.typed").is_file()
robot = eaik_ros.Robot.from_urdf(sys.argv[1])
pose = robot.fk([0.3, -1.1, 1.4, -0.7, 1.0, 0.4])
found = robot.ik(pose)
assert abs(robot.fk(found.q) - pose).max() < 1e-9
print(robot.method, len(found))
"""


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """Shared, so that the dependencies are installed once."""
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.fixture
def install_and_solve(run, venv):
    def install_and_solve(source, **variables):
        run(venv / "bin/pip", "uninstall", "--yes", "eaik_ros")
        run(venv / "bin/pip", "install", source, **variables)
        assert run(venv / "bin/python", "-c", SOLVE, UR5) == "closed-form 8\n"
        assert "closed-form" in run(venv / "bin/eaik", "explain", UR5)

    return install_and_solve


def test_from_a_portable_wheel_built_while_ros_is_sourced(run, venv, checkout, install_and_solve):
    run(venv / "bin/pip", "wheel", "--no-deps", "--wheel-dir", "dist", checkout, ros=True)
    [wheel] = checkout.parent.glob("dist/*.whl")
    run(sys.executable, "-m", "auditwheel", "repair", wheel, PATH=str(Path(sys.executable).parent))
    [portable] = checkout.parent.glob("wheelhouse/*manylinux*.whl")
    install_and_solve(portable, PATH=str(venv / "bin"))  # where there is no compiler


def test_from_the_sdist(run, checkout, install_and_solve):
    run(sys.executable, "-m", "build", "--sdist", checkout)
    [sdist] = checkout.glob("dist/*.tar.gz")
    install_and_solve(sdist)


def test_from_a_git_url(run, checkout, install_and_solve):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", "-C", checkout]
    run(*git, "init")
    run(*git, "add", "--all")
    run(*git, "commit", "--no-gpg-sign", "--message", "Sources")
    install_and_solve(f"git+{checkout.as_uri()}")
