"""Loading the package needs nothing that only POSIX has, and none of the extras."""

import ast
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
POSIX_ONLY = {"fcntl", "grp", "posix", "pty", "pwd", "resource", "syslog", "termios", "tty"}
WITHOUT_EXTRAS = """
import sys
sys.modules.update(dict.fromkeys(["mujoco", "scipy", "trimesh", "viser"]))
from eaik_ros.cli import main
sys.exit(main(["check", sys.argv[1], "--samples", "3"]))
"""
WITHOUT_POSIX = """
import importlib, os, pkgutil, signal, sys
sys.modules.update(dict.fromkeys(sys.argv[1:]))
del os.fchmod, os.fchown, os.getuid, os.sched_getaffinity, signal.SIGALRM, signal.SIGPIPE
import eaik_ros
for module in pkgutil.walk_packages(eaik_ros.__path__, "eaik_ros."):
    name = module.name.removeprefix("eaik_ros.")
    needs_ros = name.startswith(("nodes", "msg", "srv", "eaik_ros_s"))
    if not needs_ros and not name.startswith(("__main__", "_readers.mjcf.", "_show.viewer.")):
        print(importlib.import_module(module.name).__name__)
"""


def imported_at_load(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and not node.level:
        yield node.module
    elif not isinstance(node, ast.FunctionDef):
        for child in ast.iter_child_nodes(node):
            yield from imported_at_load(child)


def test_no_module_imports_a_posix_one_at_load():
    for path in ROOT.glob("eaik_ros/**/*.py"):
        assert not POSIX_ONLY & set(imported_at_load(ast.parse(path.read_bytes()))), path


def test_the_modules_and_their_dependencies_load_without_the_posix_ones(tmp_path):
    command = [sys.executable, "-c", WITHOUT_POSIX, *POSIX_ONLY - {"posix"}]  # os is built on that
    loaded = subprocess.check_output(command, cwd=tmp_path, text=True).split()
    assert {"eaik_ros.cli._view", "eaik_ros._readers.xacro.process"} <= set(loaded)


def test_the_command_runs_without_the_extras(tmp_path):
    command = [sys.executable, "-c", WITHOUT_EXTRAS, ROOT / "config/ur5/ur5.urdf"]
    assert "closed-form" in subprocess.check_output(command, cwd=tmp_path, text=True)
