"""Stores a lock in MoveIt's kinematics.yaml.

ruamel.yaml finds where each setting stands, and only those characters are replaced: loading and
dumping would restyle the rest of the file.
"""

from __future__ import annotations

import contextlib
import json
import os
import re
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from ruamel.yaml import YAML
from ruamel.yaml.error import ReusedAnchorWarning
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from .._io.files import write_atomically
from .._io.text import decode, find_encoding, read_bytes
from ._yaml_edits import entries, remove_entry, set_entry

PLUGIN = "eaik_ros/EaikKinematicsPlugin"

_MAX_BYTES = 256 * 2**10
_MAX_VALUES = 100_000  # with aliases expanded
_NAMESPACE = "robot_description_kinematics"
_NOT_TEXT_IN_YAML = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


class _NotYaml(ValueError):
    """The text does not parse."""


def write_lock(path: str | os.PathLike[str], group: str, held: Mapping[str, float]) -> None:
    """Sets the group's solver and lock, and drops its `free_joints`, which the lock overrules."""
    path = Path(path)
    if not group.strip():
        raise ValueError("the name of the planning group is empty")
    if not held:
        raise ValueError("the lock holds no joints")
    data = read_bytes(path) if os.path.exists(path) else b""
    if len(data) > _MAX_BYTES:
        raise ValueError(f"{path} is larger than the limit of {_MAX_BYTES // 2**10} KiB")
    encoding = find_encoding(data)
    try:
        edited = _with_lock(data.decode(encoding), group, held).encode(encoding)
        _load(decode(edited))  # a file of mixed encodings may read as another one now
    except (_NotYaml, UnicodeError, RecursionError) as error:
        raise ValueError(f"{path} is not valid YAML, and is left as it was: {error}") from None
    except ValueError as error:
        raise ValueError(f"{path} is left as it was: {error}") from None
    write_atomically(path, edited)


def _with_lock(text: str, group: str, held: Mapping[str, float]) -> str:
    settings = {
        "kinematics_solver": PLUGIN,
        "locked_joints": f"[{', '.join(map(_quoted, held))}]",
        "locked_values": f"[{', '.join(map(_double, held.values()))}]",
    }
    root = _compose(text)
    _check_expansion(root)
    expected = _load(text) or {}
    keys = [*_home_of_groups(root, group), group]
    wanted = {name: _load(value) for name, value in settings.items()}
    with contextlib.suppress(_NotYaml):  # then an edit is to blame, and not the file
        for name, value in settings.items():
            text = set_entry(text, _compose(text), [*keys, name], value, _key)
        text = remove_entry(text, _compose(text), [*keys, "free_joints"])
        if _load(text) == _updated(expected, keys, wanted):
            return text
    raise ValueError(
        f"the group {group!r} cannot be set without changing something else, as where it shares "
        "settings through a YAML anchor; write it as plain 'key: value' lines of its own"
    )


def _check_expansion(root: Node | None) -> None:
    nodes = [root]
    for node in nodes:
        if isinstance(node, MappingNode):
            nodes.extend(part for pair in node.value for part in pair)
        elif isinstance(node, SequenceNode):
            nodes.extend(node.value)
        if len(nodes) > _MAX_VALUES:
            raise ValueError(f"it expands past the limit of {_MAX_VALUES} values")


def _updated(data: Any, keys: list[str], settings: dict[str, Any]) -> dict[str, Any]:
    """What the file should now hold. Copies along `keys`, so that aliases keep the old values."""
    data = dict(data) if isinstance(data, dict) else {}
    if keys:
        return {**data, keys[0]: _updated(data.get(keys[0]), keys[1:], settings)}
    data.pop("free_joints", None)
    return {**data, **settings}


def _home_of_groups(root: Node | None, group: str) -> list[str]:
    """The groups stand at the top, or nested as in a ROS parameter file."""
    homes = list(_nested_homes(root, []))
    for keys, node in homes:
        if group in entries(node):
            return keys
    return homes[0][0] if homes else []


def _nested_homes(node: Node | None, keys: list[str]) -> Iterator[tuple[list[str], Node]]:
    if not isinstance(node, MappingNode) or len(keys) > 3:
        return
    for name, (_, inner) in entries(node).items():
        if name == _NAMESPACE or (name == "ros__parameters" and _NAMESPACE not in entries(inner)):
            yield [*keys, name], inner
        else:
            yield from _nested_homes(inner, [*keys, name])


def _compose(text: str) -> Node | None:
    with _reader() as yaml:
        root: Node | None = yaml.compose(text)
    return root


def _load(text: str) -> Any:
    with _reader() as yaml:
        return yaml.load(text)


@contextlib.contextmanager
def _reader() -> Iterator[YAML]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ReusedAnchorWarning)  # valid, and the later one counts
            yield YAML(typ="base", pure=True)  # every scalar as text, whatever its tag
    except Exception as error:  # besides its own errors, it lets assertions and overflows out
        raise _NotYaml(str(error)) from None


def _key(name: str) -> str:
    plain = re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII) and name.lower() not in _NOT_TEXT_IN_YAML
    return name if plain else _quoted(name)


def _quoted(name: str) -> str:
    """In ASCII, which suits a file of any encoding."""
    escaped = (json.dumps(c)[1:-1] if ord(c) <= 0xFFFF else f"\\U{ord(c):08x}" for c in name)
    return f'"{"".join(escaped)}"'


def _double(value: float) -> str:
    """ROS reads "0" as an integer, and its launch files read "1e-05" as text."""
    return np.format_float_positional(float(value), trim="0")
