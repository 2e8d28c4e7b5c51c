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


def test_the_command_runs_without_the_extras(tmp_path):
    command = [sys.executable, "-c", WITHOUT_EXTRAS, ROOT / "config/ur5/ur5.urdf"]
    assert "closed-form" in subprocess.check_output(command, cwd=tmp_path, text=True)
