import os
import stat

import pytest
import yaml  # PyYAML, with which launch files read kinematics.yaml
from sample_arms import STORED

from eaik_ros.locks._kinematics_yaml import PLUGIN, write_lock

HELD = {"j7": 0.5}
SETTINGS = {"kinematics_solver": PLUGIN, "locked_joints": ["j7"], "locked_values": [0.5]}

BEFORE = """\
---
# Solvers
arm:   # the big one
    kinematics_solver: kdl_kinematics_plugin/KDLKinematicsPlugin  # was slow
    free_joints: [j3]
    locked_joints:
        - j1  # stiff
        - "j#2"
    kinematics_solver_timeout: 5.0e-3

# The hand is fine
hand:
  list:
    -   'a'
  other: {a: 1,   b: yes}
"""
AFTER = """\
---
# Solvers
arm:   # the big one
    kinematics_solver: eaik_ros/EaikKinematicsPlugin  # was slow
    locked_joints: ["j7"]
    # stiff
    kinematics_solver_timeout: 5.0e-3
    locked_values: [0.5]

# The hand is fine
hand:
  list:
    -   'a'
  other: {a: 1,   b: yes}
"""
NESTED_ALIASES = "a0: &a0 x\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60)
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "kinematics.yaml"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_only_the_settings_of_the_lock_change(path, encoding, newline):
    def saved(text):
        return text.replace("Solvers", "Résolveurs").replace("\n", newline).encode(encoding)

    path.write_bytes(saved(BEFORE))
    for _ in range(2):
        write_lock(path, "arm", HELD)
        assert path.read_bytes() == saved(AFTER)


@pytest.mark.parametrize(
    ("text", "rest"),
    [
        (None, {}),
        ("", {}),
        ("# only a comment", {}),
        ("---\n", {}),
        ("{}\n", {}),
        ("arm:\n", {}),
        ("arm: {}\n", {}),
        ("arm: {free_joints: [j3], locked_values: [1.0]}\n", {}),
        ("arm:\n  locked_joints:\n  free_joints:\n  - j3\nhand: 1\n", {"hand": 1}),
        ("hand:\n  a: 1", {"hand": {"a": 1}}),
        ("hand:\n  a:\n  - 1\n  - 2\n# end\n", {"hand": {"a": [1, 2]}}),
        ("hand:\n  note: |\n    text\n...\n", {"hand": {"note": "text\n"}}),
        ("a: &a {kinematics_solver: kdl}\narm:\n  <<: *a\n", {"a": {"kinematics_solver": "kdl"}}),
        ("a: &a [j1]\narm:\n  locked_joints: *a\n", {"a": ["j1"]}),
    ],
)
def test_any_layout_takes_the_lock(path, text, rest):
    if text is not None:
        path.write_text(text)
    write_lock(path, "arm", HELD)
    assert yaml.safe_load(path.read_text()) == {**rest, "arm": SETTINGS}


def test_an_anchor_may_be_defined_twice(path, recwarn):
    text = "a: &x 1\nb: &x 2\n"
    path.write_text(text)
    write_lock(path, "arm", HELD)
    assert yaml.safe_load(path.read_text().removeprefix(text)) == {"arm": SETTINGS}
    assert not recwarn


def test_a_ros_parameter_file_takes_the_group_where_its_others_are(path):
    path.write_text("/**:\n  ros__parameters:\n    robot_description_kinematics:\n      hand: 1\n")
    write_lock(path, "arm", HELD)
    groups = {"robot_description_kinematics": {"hand": 1, "arm": SETTINGS}}
    assert yaml.safe_load(path.read_text()) == {"/**": {"ros__parameters": groups}}


@pytest.mark.parametrize("group", ["on", "1", "a: b", "#arm", "bräs"])
def test_names_stay_text_and_values_stay_doubles(path, group):
    names = ["yes", "1e3", "null", "a: b # c", '"\n!!int', "*a", "軸\U0001f9be"]
    values = [0, 1e-5, -1e22, 0.1 + 0.2, 3, -0.0, 1.5]
    write_lock(path, group, dict(zip(names, values)))
    stored = yaml.safe_load(path.read_text())[group]
    assert (stored["locked_joints"], stored["locked_values"]) == (names, values)
    assert {type(value) for value in stored["locked_values"]} == {float}


def test_a_file_of_the_first_release_is_read_whole_and_updated_in_place(path):
    stored = (STORED / "kinematics.yaml").read_text()
    path.write_text(stored)
    write_lock(path, "panda_arm", {"panda_joint7": 0.3})
    assert path.read_text() == stored
    write_lock(path, "panda_arm", {"panda_joint5": -0.5})
    assert path.read_text() == stored.replace("joint7", "joint5").replace("[0.3]", "[-0.5]")


def test_the_mode_and_a_symbolic_link_survive(path, tmp_path):
    path.write_text(BEFORE)
    path.chmod(0o640)
    link = tmp_path / "installed.yaml"
    link.symlink_to(path.name)
    write_lock(link, "arm", HELD)
    assert link.is_symlink()
    assert path.read_text() == AFTER
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("arm: [unclosed\n", "not valid YAML"),
        ("arm: {}\narm: {}\n", "not valid YAML"),
        ("a: &a [*a]\n", "expands past the limit"),
        pytest.param(NESTED_ALIASES, "expands past the limit", id="nested aliases"),
        pytest.param("#" * 2**18 + "\n", "limit of 256 KiB", id="huge"),
        ("%YAML 1.3\n---\na: 1\n", "not valid YAML"),
        ('a: "\\UFFFFFFFF"\n', "not valid YAML"),
        ("[{a}]: 1\n", "not valid YAML"),
        ("?", "without changing something else"),
        ("- a list\n", "does not hold keys"),
        ("arm: text\n", "'arm' does not hold keys"),
        ("arm: &shared\n  a: 1\nhand: *shared\n", "anchor"),
        ("hand: &shared\n  a: 1\narm: *shared\n", "anchor"),
    ],
)
def test_a_file_that_cannot_take_the_lock_is_left_alone(path, text, cause):
    path.write_text(text)
    with pytest.raises(ValueError, match=cause):
        write_lock(path, "arm", HELD)
    assert path.read_text() == text


def test_a_file_of_mixed_encodings_is_not_edited_into_one_that_does_not_parse(path):
    data = "#\x85top\narm:\n".encode() + "  kinematics_solver: é\n".encode("latin-1")
    path.write_bytes(data)
    with pytest.raises(ValueError, match="left as it was"):
        write_lock(path, "arm", HELD)
    assert path.read_bytes() == data


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    path.write_text(BEFORE)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(ValueError, match="No space left"):
        write_lock(path, "arm", HELD)
    assert path.read_text() == BEFORE
    assert list(path.parent.iterdir()) == [path]
