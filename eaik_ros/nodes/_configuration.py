"""The service's parameters, and the robot that follows from them and from the topics."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from rcl_interfaces.msg import SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from .._readers.srdf import Srdf
from .._readers.urdf import Description
from ._arms import Arms, Settings
from ._errors import Refusal
from ._parameters import IK_SERVICE, checked, declare, declare_planning, read_description
from ._planning_limits import PLANNING, PlanningLimits
from ._preferences import Preferences
from ._robot_model import RobotModel
from ._topics import subscribe_latched

_URDF, _SRDF = "robot_description", "robot_description_semantic"


class Configuration:
    """A parameter that does not fit is refused; at the start, with a `ValueError`.

    Nobody can refuse a topic's message. One that cannot be read is passed over. A robot that the
    parameters do not fit is taken, with its problems: answers for the old one would be wrong.
    """

    def __init__(self, node: Node) -> None:
        self._log = node.get_logger()
        self._published = {_URDF: "", _SRDF: ""}
        self._values: dict[str, Any] = {}
        self.arms: Arms | None = None
        self.why_no_robot = f"neither the parameter nor the topic {_URDF} has given a robot yet"
        self._apply(declare(node, IK_SERVICE) | declare_planning(node))
        node.add_on_set_parameters_callback(self._on_parameters)
        for topic in self._published:
            subscribe_latched(node, topic, partial(self._on_published, topic))

    def timeout(self) -> float:
        return self._values["timeout"]

    def _on_parameters(self, parameters: list[Parameter]) -> SetParametersResult:
        try:
            changes = {
                p.name: checked(p.name, p.value, IK_SERVICE[p.name][0])
                for p in parameters
                if p.name in IK_SERVICE
            }
            changes |= {p.name: p.value for p in parameters if p.name.startswith(f"{PLANNING}.")}
            if changes:
                self._apply({**self._values, **changes})
        except ValueError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _apply(self, values: dict[str, Any]) -> None:
        if not 0 <= values["timeout"] < math.inf:
            raise ValueError(f"timeout is {values['timeout']}, but must be zero or more seconds")
        arms = _read(values, self._published)
        # Problems that are there already may be repaired one at a time.
        known = self.arms.problems if self.arms else []
        if arms and (new := [problem for problem in arms.problems if problem not in known]):
            raise ValueError("; ".join(new))
        self._values = values
        self._adopt(arms)

    def _on_published(self, topic: str, text: str) -> None:
        if text == self._published[topic]:
            return
        try:
            published = {**self._published, topic: text}
            (Description.from_xml if topic == _URDF else Srdf)(text)
            arms = self.arms if self._values[topic] else _read(self._values, published)
        except ValueError as error:
            self._log.error(f"Passing over a message on {topic}: {error}")
            if topic == _URDF:
                self.why_no_robot = f"the message on {topic} cannot be read: {error}"
            return
        self._published = published
        if not self._values[topic]:
            self._adopt(arms)

    def _adopt(self, arms: Arms | None) -> None:
        known = self.arms.model.warnings if self.arms else []
        for warning in arms.model.warnings if arms else []:
            if warning not in known:
                self._log.warning(warning)
        self.arms = arms
        if arms is None:
            self._log.info(f"Waiting for the topic {_URDF}")
        elif arms.problems:
            self._log.error("; ".join(arms.problems))
        else:
            self._log.info(_summary(arms))


def _read(values: dict[str, Any], published: dict[str, str]) -> Arms | None:
    held = _held_joints(values["locked_joints"], values["locked_values"])
    ends, preferences = (values["base_link"], values["tip_link"]), Preferences.read(values.get)
    settings = Settings(*ends, held, values["free_joints"], preferences)
    limits = PlanningLimits(values)
    try:
        srdf = Srdf(values[_SRDF] or published[_SRDF])
    except ValueError as error:
        raise ValueError(f"{_SRDF}: {error}") from None
    urdf = values[_URDF] or published[_URDF]
    return Arms(RobotModel(read_description(urdf), srdf, limits), settings) if urdf else None


def _held_joints(names: list[str], positions: list[float]) -> dict[str, float | None]:
    # Values without joints hold nothing, so that the two can be set one after the other.
    if names and positions and len(names) != len(positions):
        raise ValueError(
            f"there are {len(names)} locked_joints but {len(positions)} locked_values; set both "
            "at once, or empty the joints, set the values and then the joints"
        )
    if len(set(names)) < len(names):
        raise ValueError("locked_joints names a joint twice")
    return dict(zip(names, positions)) if positions else dict.fromkeys(names)


def _summary(arms: Arms) -> str:
    try:
        arm = arms.arm()
    except Refusal as refusal:
        return f"Requests need a group_name or an ik_link_name; {refusal}"
    robot = arm.solver
    held = "".join(f", {name} held at {value:g}" for name, value in robot.locked.items())
    held += "".join(f", {name} held at the seed" for name in arm.at_seed)
    return f"Solving {robot.base} to {robot.tip}{held}: {robot.class_name} ({robot.method})"
