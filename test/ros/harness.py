"""Runs the nodes as processes of their own, and talks to them over DDS."""

import itertools
import json
import os
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import rclpy
from ament_index_python import get_package_prefix
from geometry_msgs.msg import Point, Pose, Quaternion, TransformStamped
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from eaik_ros._model.transforms import quaternion_from_rotation
from eaik_ros.nodes._conversions import transform_message
from eaik_ros.srv import ComputeAllIK, ComputeIKPath

CONFIG = Path(__file__).resolve().parents[2] / "config"
UR5 = (CONFIG / "ur5/ur5.urdf").read_text()
PANDA = (CONFIG / "panda/panda.urdf").read_text()
UR5_POSTURE = [0.3, -1.1, 1.4, -0.7, 1.0, 0.4]
PANDA_POSTURE = [0.2, -0.4, 0.3, -1.9, 0.2, 1.7, 0.3]
PATIENCE = 60.0  # seconds; only a failing test waits this long

_ON_LOOPBACK = 'selected interface "lo" is not multicast-capable'  # Cyclone DDS's greeting
_namespaces = (f"/test_{os.getpid()}_{number}" for number in itertools.count())


class Process:
    """A command whose output is kept. Ctrl-C reaches its children too, as in a terminal."""

    def __init__(self, command):
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name, "output")
        with self._log.open("wb") as log:
            self.popen = subprocess.Popen(
                command, stdout=log, stderr=log, cwd=self._folder.name, start_new_session=True
            )

    @property
    def output(self):
        return self._log.read_text()

    @property
    def complaints(self):
        """The lines that are more than information."""
        lines = self.output.splitlines()
        return [line for line in lines if not (line.startswith("[INFO]") or _ON_LOOPBACK in line)]

    def wait_for(self, text):
        deadline = time.monotonic() + PATIENCE
        while (running := self.popen.poll() is None) and text not in self.output:
            assert time.monotonic() < deadline, self.output
            time.sleep(0.02)
        assert running or text in self.output, self.output

    def finish(self):
        return self.popen.wait(PATIENCE)

    def signal(self, number=signal.SIGINT):
        os.killpg(self.popen.pid, number)

    def close(self):
        if self.popen.poll() is None:
            self.signal()
            try:
                self.finish()
            except subprocess.TimeoutExpired:
                self.signal(signal.SIGKILL)
                raise
        self._folder.cleanup()


class World:
    """A client node in a namespace of its own, and the processes started there."""

    def __init__(self, namespace=None):
        self.namespace = namespace or next(_namespaces)
        self.node = rclpy.create_node(f"client_{os.getpid()}", namespace=self.namespace)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(self.node)
        self._processes = []
        self._clients = {}
        self._publishers = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.close()
        self._executor.shutdown()
        self.node.destroy_node()

    def run(self, command):
        self._processes.append(Process(command))
        return self._processes[-1]

    def start(self, executable="ik_service", **parameters):
        command = [Path(get_package_prefix("eaik_ros"), "lib/eaik_ros", executable)]
        command += ["--ros-args", "-r", f"__ns:={self.namespace}"]
        for name, value in parameters.items():
            command += ["-p", f"{name}:={json.dumps(value)}"]
        return self.run(command)

    def client(self, service_type=ComputeAllIK, name="compute_all_ik"):
        if name not in self._clients:
            client = self.node.create_client(service_type, name, qos_profile=QoSProfile(depth=1000))
            assert client.wait_for_service(PATIENCE), [p.output for p in self._processes]
            self._clients[name] = client
        return self._clients[name]

    def result(self, future):
        # Jazzy's spin_until_future_complete wakes itself ever more often the more it is used.
        deadline = time.monotonic() + PATIENCE
        while not future.done():
            assert time.monotonic() < deadline, [p.output for p in self._processes]
            self._executor.spin_once(0.1)
        return future.result()

    def path_client(self):
        return self.client(ComputeIKPath, "compute_ik_path")

    def send(self, pose, **fields):
        return self.client().call_async(request_for(pose, **fields))

    def ask(self, pose, **fields):
        return self.result(self.send(pose, **fields))

    def ask_path(self, poses, **fields):
        return self.result(self.path_client().call_async(path_request(poses, **fields)))

    def set(self, **values):
        client = self.client(SetParametersAtomically, "ik_service/set_parameters_atomically")
        parameters = [Parameter(name, value=v).to_parameter_msg() for name, v in values.items()]
        request = SetParametersAtomically.Request(parameters=parameters)
        return self.result(client.call_async(request)).result

    def wait_for_subscriber(self, publisher):
        deadline = time.monotonic() + PATIENCE
        while not publisher.get_subscription_count():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    def publish(self, topic, text):
        if topic not in self._publishers:
            latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
            self._publishers[topic] = self.node.create_publisher(String, topic, latched)
        self._publishers[topic].publish(String(data=text))

    @contextmanager
    def static_frame(self, parent, child, matrix):
        """TF has no namespace, so the frame must be gone before the next test."""
        from tf2_ros import StaticTransformBroadcaster

        frame = TransformStamped(child_frame_id=child, transform=transform_message(matrix))
        frame.header.frame_id = parent
        broadcaster = StaticTransformBroadcaster(self.node)
        broadcaster.sendTransform(frame)
        try:
            yield
        finally:
            self.node.destroy_publisher(broadcaster.pub_tf)


def request_for(pose, frame="", **fields):
    """`pose` is a matrix or a message, and a dict stands for a JointState."""
    request = ComputeAllIK.Request(**_with_states(fields))
    request.pose_stamped.header.frame_id = frame
    request.pose_stamped.pose = pose if isinstance(pose, Pose) else pose_message(pose)
    return request


def path_request(poses, frame="", **fields):
    messages = [pose if isinstance(pose, Pose) else pose_message(pose) for pose in poses]
    request = ComputeIKPath.Request(poses=messages, **_with_states(fields))
    request.header.frame_id = frame
    return request


def _with_states(fields):
    return {name: state(v) if isinstance(v, dict) else v for name, v in fields.items()}


def points(trajectory):
    """The rows, and the seconds at which the arm is at each."""
    delays = [point.time_from_start for point in trajectory.points]
    rows = np.array([point.positions for point in trajectory.points])
    return rows, np.array([delay.sec + delay.nanosec / 1e9 for delay in delays])


def state(positions):
    return JointState(name=list(positions), position=[float(q) for q in positions.values()])


def pose_message(matrix, decimals=20):
    values = [*matrix[:3, 3].tolist(), *quaternion_from_rotation(matrix[:3, :3])]
    values = [round(value, decimals) for value in values]
    position = Point(**dict(zip("xyz", values[:3])))
    return Pose(position=position, orientation=Quaternion(**dict(zip("xyzw", values[3:]))))


def translation(x, y, z):
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def named(robot, q):
    return dict(zip(robot.joint_names, q))


def rows_of(response):
    assert response.error_code == 1, response.message
    return np.array([solution.positions for solution in response.solutions])


def solved(response, robot, pose):
    """The response's rows, once they are shown to reach the pose."""
    rows = rows_of(response)
    assert list(response.joint_names) == robot.joint_names
    assert np.abs(robot.fk(rows) - pose).max() < 1e-9
    return rows


def assert_refused(response, code, *words):
    assert response.error_code == code, response.message
    assert not response.solutions
    for word in words:
        assert word in response.message, response.message
