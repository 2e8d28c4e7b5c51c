"""`eaik view`."""

from __future__ import annotations

import argparse
import importlib.util
import ipaddress
import logging
import warnings

from ..robot import Robot
from ._arguments import add_degrees_flag, joint_scale, joint_vector, number
from ._goal_flags import ORIENTATION_TOLERANCE, POSITION_TOLERANCE

SUMMARY = "serve a page on which you drag a target and see every solution"

_LOOPBACK = "127.0.0.1"
_LAST_PORT = 65535


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=number, nargs="+", metavar="Q", help="the first posture")
    parser.add_argument(
        "--host",
        default=_LOOPBACK,
        help="where to listen (default: %(default)s, this machine only)",
    )
    parser.add_argument(
        "--port", type=int, default=8080, help="or the next free one (default: %(default)s)"
    )
    add_degrees_flag(parser)


def run(robot: Robot, arguments: argparse.Namespace) -> int:
    if importlib.util.find_spec("viser") is None:
        raise ValueError(
            "the viewer needs the extra 'viewer': pip install '.[viewer]' in the checkout"
        )
    if not 0 <= arguments.port <= _LAST_PORT:
        raise ValueError(f"--port must be from 0 to {_LAST_PORT}")
    from .._readers.mjcf import is_mjcf
    from .._readers.source import read_document
    from .._show.viewer import bodies, page, session, shapes

    logging.getLogger("trimesh").setLevel(logging.CRITICAL)  # we say which meshes were not read
    start = joint_vector(robot, arguments.seed, arguments.degrees) if arguments.seed else None
    state = session.Session(robot.with_tolerance(POSITION_TOLERANCE, ORIENTATION_TOLERANCE), start)
    path, description = arguments.robot.expanduser().absolute(), arguments.description
    if path.is_file() and is_mjcf(read_document(path)):
        drawn = shapes.mjcf_shapes(path, description.links)
    else:
        drawn = shapes.urdf_shapes(description, path.parent)
    reach = session.reach(robot)
    meshes = bodies.body_meshes(robot._chain(), description, drawn, reach)

    server = page.start_server(arguments.host, arguments.port)
    page.Page(server, state, meshes, reach, joint_scale(robot, arguments.degrees))
    if not _is_loopback(arguments.host):
        warnings.warn("whoever reaches this address can see the arm and move it", stacklevel=1)
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    print(f"Open http://{host}:{server.get_port()} in a browser. Ctrl-C stops.", flush=True)
    server.sleep_forever()
    return 0


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
