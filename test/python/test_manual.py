"""The manual's snippets run, and print what their comments say."""

import re
import subprocess
import sys

import pytest
from sample_arms import ROOT

EAIK = f'eaik() {{ "{sys.executable}" -m eaik_ros "$@"; }}\n'
# They need ROS, or install, build or measure.
NOT_RUN = {"install.md", "moveit.md", "service.md", "performance.md", "supported-arms.md"}


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


@pytest.fixture
def run(tmp_path):
    for folder in "config", "examples":
        (tmp_path / folder).symlink_to(ROOT / folder)
    return lambda *command: subprocess.check_output(command, cwd=tmp_path, text=True)


def pages_with(language):
    """A page's snippets run in order, as one program, from the checkout."""
    pages = sorted(path.name for path in (ROOT / "docs").glob("*.md"))
    return [page for page in pages if page not in NOT_RUN and blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_snippets_print_their_comments(run, page):
    program = "".join(blocks(page, "python"))
    assert run(sys.executable, "-c", program).splitlines() == re.findall(r"  # (.*)", program)


@pytest.mark.parametrize("page", pages_with("bash"))
def test_commands_write_the_files_they_name(run, tmp_path, page):
    script = "".join(block for block in blocks(page, "bash") if not block.startswith("ros2"))
    run("bash", "-ec", EAIK + script)
    for name in re.findall(r"--(?:plot|output|write) (\S+)", script):
        assert (tmp_path / name).stat().st_size > 0
    for shown in blocks(page, "yaml") if "--write" in script else []:
        assert (tmp_path / "kinematics.yaml").read_text() == shown
