"""package.xml is valid, and names whatever the code imports."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# Where a module's rosdep key is not its name.
ROSDEP_KEYS = {
    "matplotlib": "python3-matplotlib",
    "mpl_toolkits": "python3-matplotlib",
    "numpy": "python3-numpy",
    "ruamel": "python3-ruamel.yaml",
    "tf2_ros": "tf2_ros_py",
    "urdf_parser_py": "urdfdom_py",
    "yaml": "python3-yaml",
}
# Imported only by what needs them; pyproject.toml has them as extras.
OPTIONAL = {"mujoco", "trimesh", "viser"}


@pytest.fixture(scope="module")
def manifest():
    warnings = []
    package = pytest.importorskip("catkin_pkg.package").parse_package(str(ROOT), warnings)
    return package, warnings


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def test_catkin_pkg_accepts_it_without_a_warning(manifest):
    package, warnings = manifest
    assert (package.name, package.licenses, warnings) == ("eaik_ros", ["BSD-3-Clause"], [])


def test_every_import_is_a_declared_dependency(manifest):
    sources = [*ROOT.glob("eaik_ros/**/*.py"), *ROOT.glob("launch/*.py")]
    modules = {module for path in sources for module in imported_modules(path)}
    modules -= sys.stdlib_module_names | OPTIONAL | {"eaik_ros"}
    needed = {ROSDEP_KEYS.get(module, module) for module in modules}
    assert needed - {dependency.name for dependency in manifest[0].exec_depends} == set()
