"""An example arm in MoveIt and RViz, with the plugin, the service and the solution markers."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import yaml
from ament_index_python import get_package_share_path, has_resource
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.conditions import IfCondition
from launch.logging import launch_config
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from launch import LaunchContext, LaunchDescription

_CONFIG = get_package_share_path("eaik_ros") / "config"
_PILZ = "pilz_industrial_motion_planner"


class _Group(NamedTuple):
    name: str
    base: str
    tip: str
    ready: dict[str, float]


def _read_group(srdf: str) -> _Group:
    robot = ElementTree.fromstring(srdf)
    (group,), (chain,) = robot.findall("group"), robot.findall("group/chain")
    joints = robot.findall("group_state[@name='ready']/joint")
    ready = {joint.attrib["name"]: float(joint.attrib["value"]) for joint in joints}
    return _Group(group.attrib["name"], chain.attrib["base_link"], chain.attrib["tip_link"], ready)


def _read_yaml(path: Path) -> Any:
    return yaml.safe_load(path.read_text())


def _planning(group: _Group) -> dict[str, Any]:
    # The pipeline's keys and adapters differ between distributions, so take the installed ones.
    defaults = get_package_share_path("moveit_configs_utils") / "default_configs"
    ompl = _read_yaml(defaults / "ompl_planning.yaml") | _read_yaml(defaults / "ompl_defaults.yaml")
    ompl[group.name] = _read_yaml(_CONFIG / "ompl_planning.yaml")
    pipelines = {"ompl": ompl}
    if has_resource("packages", _PILZ):
        pipelines[_PILZ] = _read_yaml(defaults / f"{_PILZ}_planning.yaml")
    return {"planning_pipelines": list(pipelines), "default_planning_pipeline": "ompl", **pipelines}


def _write_view(group: _Group, scale: float) -> Path:
    """Fits RViz's configuration to the arm, and writes it beside the launch's log."""
    config = _read_yaml(_CONFIG / "demo.rviz")
    manager = config["Visualization Manager"]
    displays = {display["Name"]: display for display in manager["Displays"]}
    displays["Grid"]["Cell Size"] *= scale
    displays["MotionPlanning"]["Planning Request"]["Interactive Marker Size"] *= scale
    # A short arm reaches almost none of the poses that the marker is dragged through.
    displays["MotionPlanning"]["MoveIt_Allow_Approximate_IK"] = len(group.ready) < 6
    camera = manager["Views"]["Current"]
    camera["Distance"] *= scale
    camera["Focal Point"] = {axis: scale * at for axis, at in camera["Focal Point"].items()}
    path = Path(launch_config.log_dir, "demo.rviz")
    path.write_text(yaml.safe_dump(config))
    return path


def _execution(group: _Group) -> dict[str, Any]:
    return {
        # On a busy machine the simulated arm runs late, which is no reason to stop it.
        "trajectory_execution": {"execution_duration_monitoring": False},
        "moveit_controller_manager": (
            "moveit_simple_controller_manager/MoveItSimpleControllerManager"
        ),
        "moveit_simple_controller_manager": {
            "controller_names": ["demo_controller"],
            "demo_controller": {
                "type": "FollowJointTrajectory",
                "action_ns": "follow_joint_trajectory",
                "default": True,
                "joints": list(group.ready),
            },
        },
    }


def _nodes(context: LaunchContext) -> list[Node]:
    robot = LaunchConfiguration("robot").perform(context)
    folder = _CONFIG / robot
    kinematics = LaunchConfiguration("kinematics").perform(context) or folder / "kinematics.yaml"
    srdf = (folder / f"{robot}.srdf").read_text()
    group = _read_group(srdf)

    urdf = (folder / f"{robot}.urdf").read_text()
    description = {"robot_description": ParameterValue(urdf, value_type=str)}
    semantics = {"robot_description_semantic": ParameterValue(srdf, value_type=str)}
    chain = description | {"base_link": group.base, "tip_link": group.tip}
    limits = _read_yaml(folder / "joint_limits.yaml")
    markers = _read_yaml(folder / "markers.yaml")
    servo = _read_yaml(_CONFIG / "servo.yaml") | {"move_group_name": group.name}
    # RViz loads a plugin instance of its own, so it needs all that move_group does.
    moveit = [
        description,
        semantics,
        {"robot_description_kinematics": _read_yaml(Path(kinematics).expanduser())},
        {"robot_description_planning": limits | _read_yaml(_CONFIG / "cartesian_limits.yaml")},
        _planning(group),
    ]
    posture = {"joint_names": list(group.ready), "start_positions": list(group.ready.values())}

    def node(package: str, executable: str, *parameters: dict[str, Any], **more: Any) -> Node:
        return Node(
            package=package,
            executable=executable,
            parameters=[*parameters],
            output="screen",
            **more,
        )

    return [
        node("robot_state_publisher", "robot_state_publisher", description),
        node("moveit_ros_move_group", "move_group", *moveit, _execution(group)),
        node("eaik_ros", "demo_controller", posture),
        node("eaik_ros", "ik_service", chain, semantics, {"robot_description_planning": limits}),
        node("eaik_ros", "solution_markers", chain, markers),
        node(
            "moveit_servo",
            "servo_node",
            *moveit,
            {"moveit_servo": servo},
            condition=IfCondition(LaunchConfiguration("servo")),
        ),
        node(
            "rviz2",
            "rviz2",
            *moveit,
            arguments=["-d", str(_write_view(group, markers.get("scale", 1.0))), "-f", group.base],
            condition=IfCondition(LaunchConfiguration("rviz")),
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "robot",
                default_value="ur5",
                choices=["ur5", "panda", "so101"],
                description="The arm.",
            ),
            DeclareLaunchArgument("rviz", default_value="true", description="false: headless."),
            DeclareLaunchArgument(
                "servo", default_value="false", description="true: starts MoveIt Servo too."
            ),
            DeclareLaunchArgument(
                "kinematics",
                default_value="",
                description="A kinematics.yaml to use in place of the arm's own.",
            ),
            OpaqueFunction(function=_nodes),
        ]
    )
