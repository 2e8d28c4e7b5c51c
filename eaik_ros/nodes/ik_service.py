"""The node that serves `compute_all_ik`, `compute_ik_path` and MoveIt's `compute_ik`."""

from __future__ import annotations

import sys
from importlib.util import find_spec

from rclpy.node import Node

from ._background import Background
from ._compute_all_ik import ComputeAllIk
from ._compute_ik_path import ComputeIkPath
from ._configuration import Configuration
from ._process import run
from ._serving import resend_dropped_responses
from ._solving import Solving
from ._validity import Validity
from ._waiting import Waiter


class _IkService(Node):
    def __init__(self) -> None:
        super().__init__("ik_service")
        configuration = Configuration(self)
        waiter = Waiter(self, configuration.timeout)
        solving = Solving(self, configuration, waiter)
        validity = Validity(self, waiter)
        ComputeAllIk(self, solving, validity)
        ComputeIkPath(self, solving, validity, Background(self, waiter))
        if find_spec("moveit_msgs"):
            from ._compute_ik import ComputeIk

            ComputeIk(self, solving, validity)
        resend_dropped_responses(self)


def main() -> int:
    return run(_IkService)


if __name__ == "__main__":
    sys.exit(main())
