"""The node that ranks the ways to lock a redundant arm, stores or applies one, and exits."""

from __future__ import annotations

import sys
from collections.abc import Callable

from rcl_interfaces.srv import SetParametersAtomically
from rclpy.exceptions import NameValidationException
from rclpy.node import Node
from rclpy.parameter import Parameter

from .._show.lock_plots import plot_locks
from .._show.lock_table import format_table
from .._show.progress import Progress
from ..locks._choice import choose_lock
from ..locks._kinematics_yaml import write_lock
from ..robot import Robot
from ._parameters import JOINT_LOCK_TOOL, declare, declare_planning, read_description
from ._planning_limits import PlanningLimits
from ._process import check_interrupt, run, spin_until
from ._topics import subscribe_latched

_SERVICE_TIMEOUT_SECONDS = 10.0


class _JointLockTool(Node):
    def __init__(self) -> None:
        super().__init__("joint_lock_tool")
        self._values = declare(self, JOINT_LOCK_TOOL)
        self._limits = PlanningLimits(declare_planning(self))
        if bool(self._values["write"]) != bool(self._values["group"]):
            raise ValueError("write and group go together: the file, and the planning group in it")

    def work(self) -> None:
        values, log = self._values, self.get_logger()
        robot = self._robot()
        locks = robot.rank_locks(values["samples"], self._progress("Ranking"))
        print(format_table(locks), flush=True)
        if values["plot"]:
            plot_locks(robot, locks, values["plot"], values["samples"], self._progress("Plotting"))
            log.info(f"Drew {values['plot']}")
        if not any(values[name] for name in ("write", "apply_to", "locked_joints")):
            return
        held = choose_lock(robot, locks, values["locked_joints"], values["locked_values"])
        log.info("Chose " + ", ".join(f"{name} at {value:g}" for name, value in held.items()))
        if values["write"]:
            write_lock(values["write"], values["group"], held)
            log.info(f"Stored it in {values['write']}")
        if values["apply_to"]:
            self._apply(values["apply_to"], held)
            log.info(f"Applied it to {values['apply_to']}")

    def _robot(self) -> Robot:
        values = self._values
        texts = [values["robot_description"]] if values["robot_description"] else []
        if not texts:
            self.get_logger().info("Waiting for the topic robot_description")
            subscribe_latched(self, "robot_description", texts.append)
            spin_until(self, lambda: bool(texts))
        ends = values["base_link"] or None, values["tip_link"] or None
        return Robot._from_chain(self._limits.apply(read_description(texts[0])).chain(*ends))

    def _progress(self, label: str) -> Callable[[int, int], None]:
        show = Progress(label, self.get_logger().info)

        def progress(done: int, total: int) -> None:
            check_interrupt()
            show(done, total)

        return progress

    def _apply(self, node: str, held: dict[str, float]) -> None:
        try:
            client = self.create_client(
                SetParametersAtomically, f"{node}/set_parameters_atomically"
            )
        except NameValidationException:
            raise ValueError(f"apply_to is {node!r}, which is no name of a node") from None
        if not spin_until(self, client.service_is_ready, _SERVICE_TIMEOUT_SECONDS):
            raise ValueError(f"no node {node!r} was found; is ik_service running under that name?")
        changes = [
            Parameter("locked_joints", value=list(held)),
            Parameter("locked_values", value=list(held.values())),
            Parameter("free_joints", Parameter.Type.STRING_ARRAY, []),  # the lock overrules them
        ]
        parameters = [change.to_parameter_msg() for change in changes]
        future = client.call_async(SetParametersAtomically.Request(parameters=parameters))
        if not spin_until(self, future.done, _SERVICE_TIMEOUT_SECONDS):
            raise ValueError(f"{node} did not answer")
        if not (result := future.result().result).successful:
            raise ValueError(f"{node} refused the lock: {result.reason}")


def main() -> int:
    return run(_JointLockTool, _JointLockTool.work)


if __name__ == "__main__":
    sys.exit(main())
