"""Starts ik_service with a bundled robot, asks for every solution of a pose, and stops."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import rclpy
from geometry_msgs.msg import Point, Pose, Quaternion

from eaik_ros.srv import ComputeAllIK

CONFIG = Path(__file__).resolve().parent.parent / "config"
TIMEOUT_SECONDS = 30.0
# For each robot, a position of the tool in metres, and the joints to hold.
DEMOS: dict[str, tuple[tuple[float, float, float], dict[str, float]]] = {
    "ur5": ((0.4, 0.2, 0.3), {}),
    "panda": ((0.5, 0.4, 0.6), {"panda_joint7": 0.3}),
    "so101": ((0.2, 0.1, 0.05), {}),
    "irb6640": ((1.5, 0.5, 1.0), {}),
}
TOOL_DOWN = Quaternion(x=1.0, y=0.0, z=0.0, w=0.0)


def start_service(robot: str, namespace: str) -> subprocess.Popen[bytes]:
    urdf = (CONFIG / robot / f"{robot}.urdf").read_text()
    command = [sys.executable, "-m", "eaik_ros.nodes.ik_service", "--ros-args"]
    command += ["-r", f"__ns:={namespace}", "-p", f"robot_description:={json.dumps(urdf)}"]
    return subprocess.Popen(command, cwd=CONFIG)  # in the checkout, Python would find the sources


def ask(namespace: str, request: ComputeAllIK.Request) -> ComputeAllIK.Response:
    node = rclpy.create_node("demo", namespace=namespace)
    client = node.create_client(ComputeAllIK, "compute_all_ik")
    if not client.wait_for_service(TIMEOUT_SECONDS):
        sys.exit("ik_service did not start")
    future = client.call_async(request)
    rclpy.spin_until_future_complete(node, future, timeout_sec=TIMEOUT_SECONDS)
    if not future.done():
        sys.exit("ik_service did not answer")
    return future.result()


def show(response: ComputeAllIK.Response) -> None:
    if response.error_code != 1:
        sys.exit(f"error {response.error_code}: {response.message}")
    print(f"{len(response.solutions)} solutions, in radians:")
    print(*response.joint_names, "error in m", sep="  ")
    for solution in response.solutions:
        cells = (f"{q:{len(name)}.4f}" for name, q in zip(response.joint_names, solution.positions))
        print(*cells, f"{solution.position_error:10.1e}", sep="  ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("robot", choices=DEMOS)
    robot = parser.parse_args().robot
    (x, y, z), held = DEMOS[robot]
    request = ComputeAllIK.Request()
    request.pose_stamped.pose = Pose(position=Point(x=x, y=y, z=z), orientation=TOOL_DOWN)
    request.locked_joints.name, request.locked_joints.position = list(held), list(held.values())

    namespace = f"/demo_{os.getpid()}"  # apart from any ik_service that is already running
    rclpy.init()
    service = start_service(robot, namespace)
    try:
        response = ask(namespace, request)
    finally:
        service.terminate()
        service.wait()
        rclpy.try_shutdown()
    locks = "".join(f", {name} locked at {value}" for name, value in held.items())
    print(f"\n{robot} with the tool pointing down at {(x, y, z)}{locks}")
    show(response)


if __name__ == "__main__":
    main()
