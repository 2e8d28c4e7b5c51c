import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
STEADY_PYBIND11 = ROOT / "test/packaging/steady_pybind11.cmake"
SEARCH_PATHS = [f"{tool}_PREFIX_PATH" for tool in ("AMENT", "CMAKE", "COLCON")]
SEARCH_PATHS += ["PATH", "PYTHONPATH"]
BUILT = (".*cache", ".git", ".venv", "build", "dist", "install", "log", "*.egg-info", "*.so")


@pytest.fixture
def checkout(tmp_path):
    """A copy of the sources, with nothing built."""
    return shutil.copytree(ROOT, tmp_path / "eaik_ros", ignore=shutil.ignore_patterns(*BUILT))


@pytest.fixture
def run(tmp_path):
    """Runs a command outside the checkout and returns its output.

    It sees no ROS, or with `ros=True` the sourced one, but never the package under test.
    """

    def run(*command, ros=False, cwd=tmp_path, **variables):
        # Paths below CCACHE_BASEDIR count as relative, so the core need not be compiled again.
        environment = {**os.environ, "CCACHE_BASEDIR": str(tmp_path), "TMPDIR": str(tmp_path)}
        environment.setdefault("CMAKE_TOOLCHAIN_FILE", str(STEADY_PYBIND11))
        environment["EAIK_TEST_PYTHON"] = sys.executable
        for name in SEARCH_PATHS:
            entries = [Path(entry) for entry in environment.get(name, "").split(":") if entry]
            environment[name] = ":".join(str(e) for e in entries if _is_visible(name, e, ros))
        result = subprocess.run(
            command,
            cwd=cwd,
            env={**environment, **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1800,
        )
        assert result.returncode == 0, result.stdout
        return result.stdout

    return run


def _is_visible(variable, entry, ros):
    if entry.is_relative_to(ROOT / "install"):
        return False
    return ros or (variable == "PATH" and not (entry.parent / "share/ament_cmake").exists())
