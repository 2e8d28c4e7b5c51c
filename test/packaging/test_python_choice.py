"""With several Pythons on the path, CMake takes the one that ROS does."""

import os
import sys
from pathlib import Path

import pytest

MODULE = Path(__file__).resolve().parents[2] / "cmake/ros_python.cmake"
PROJECT = f"""cmake_minimum_required(VERSION 3.22)
project(choice NONE)
include({MODULE})
find_package(Python3 ${{python_version}} REQUIRED COMPONENTS Interpreter)
message(STATUS "chose ${{Python3_EXECUTABLE}} of ${{Python3_VERSION}}")
"""
VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"


@pytest.fixture
def choice(run, tmp_path):
    def choice(first_on_path, ros):
        (tmp_path / "CMakeLists.txt").write_text(PROJECT)
        path = f"{first_on_path}:{os.environ['PATH']}"
        command = ["cmake", "-B", "build", f"-DEAIK_WITH_ROS={ros}"]
        return run(*command, ros=ros, PATH=path, VIRTUAL_ENV="", CONDA_PREFIX="")

    return choice


def test_python3_comes_before_a_name_with_a_version(choice, tmp_path):
    folder = tmp_path / "bin"
    folder.mkdir()
    for name in ("python3", f"python{VERSION}"):
        (folder / name).symlink_to(sys.executable)
    assert f"chose {folder}/python3 of" in choice(folder, ros=False)


def test_a_python3_of_another_version_than_ros_is_passed_over(choice):
    pytest.importorskip("rclpy", reason="it needs a sourced ROS")
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    others = [p for p in pyenv.glob("versions/3.1?.*/bin") if VERSION not in p.parent.name]
    if not others:
        pytest.skip("pyenv has no other Python")
    assert f" of {VERSION}." in choice(max(others), ros=True)
