"""Makes a launch description whose arguments are a node's parameters."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import tostring

import yaml
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchContext, LaunchDescription

from .._io.text import decode, read_bytes
from .._readers.urdf.source import load_robot
from ._parameters import Parameters, checked
from ._planning_limits import PLANNING

_DESCRIPTIONS = ("robot_description", "robot_description_semantic")


def launch_node(executable: str, parameters: Parameters) -> LaunchDescription:
    def start(context: LaunchContext) -> list[Node]:
        given = context.launch_configurations
        values = {
            name: _value(name, given[name], default, given["xacro_args"])
            for name, (default, _) in parameters.items()
            if given[name] not in ("", "[]")
        }
        if given[PLANNING]:
            values[PLANNING] = _read_limits(Path(given[PLANNING]).expanduser())
        return [
            Node(package="eaik_ros", executable=executable, parameters=[values], output="screen")
        ]

    meanings = {name: meaning for name, (_, meaning) in parameters.items()}
    for name in meanings.keys() & _DESCRIPTIONS:
        meanings[name] += " May be the path of a plain or a xacro file."
    meanings[PLANNING] = "The path of MoveIt's joint_limits.yaml."
    meanings["xacro_args"] = "Arguments for a xacro robot_description: 'name:=value other:=value'."
    arguments = [
        DeclareLaunchArgument(name, default_value="", description=meaning)
        for name, meaning in meanings.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=start)])


def _value(name: str, text: str, default: Any, xacro_args: str) -> Any:
    if name in _DESCRIPTIONS:
        arguments = _xacro_arguments(xacro_args) if name == "robot_description" else {}
        text = tostring(load_robot(text, arguments), encoding="unicode")
    if isinstance(default, str):
        return ParameterValue(text, value_type=str)  # or launch would read it as YAML
    return checked(name, yaml.safe_load(text), default)


def _read_limits(path: Path) -> dict[str, Any]:
    limits = yaml.safe_load(decode(read_bytes(path))) or {}
    if not isinstance(limits, dict):
        raise ValueError(f"{PLANNING}: {path} is not a joint_limits.yaml")
    return limits


def _xacro_arguments(text: str) -> dict[str, str]:
    arguments = {}
    for word in shlex.split(text):
        name, separator, value = word.partition(":=")
        if not separator:
            raise ValueError(f"xacro_args takes name:=value, not {word!r}")
        arguments[name] = value
    return arguments
