"""An arm's shapes, drawn as translucent markers at any posture."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from geometry_msgs.msg import Pose, Vector3
from std_msgs.msg import ColorRGBA
from tf_transformations import euler_matrix, quaternion_from_matrix, translation_matrix
from urdf_parser_py import urdf
from visualization_msgs.msg import Marker

from .._model.chain import Array
from .._readers.urdf import Description
from ..robot import Robot


class _Shape(NamedTuple):
    joint: int  # of the chain, whose moved frame carries the shape
    origin: Array
    type: int
    size: Array
    mesh: str


class Ghosts:
    """Draws collision shapes, which are fewer and lighter, or a link's visuals if it has none."""

    def __init__(self, robot: Robot, description: Description, text: str) -> None:
        self._robot = robot
        carriers = [description.joint(joint.name).child for joint in robot._chain().joints]
        self._shapes = []
        for link in _links(text):
            if carried := _carrier(description, carriers, link.name):
                joint, link_pose = carried
                for part in link.collisions or link.visuals:
                    pose = link_pose @ _origin(part.origin)
                    self._shapes.append(_Shape(joint, pose, *_geometry(part.geometry)))

    def draw(self, q: Array, color: ColorRGBA, girth: float) -> Iterator[Marker]:
        """Round shapes are slimmed to `girth`. The markers lack a header, a namespace and an id."""
        slimmed = {Marker.CYLINDER: [girth, girth, 1], Marker.SPHERE: [girth] * 3}
        frames = self._robot._solver.frames(q)
        for shape in self._shapes:
            x, y, z = (shape.size * slimmed.get(shape.type, [1, 1, 1])).tolist()
            yield Marker(
                type=shape.type,
                pose=pose_message(frames[shape.joint] @ shape.origin),
                scale=Vector3(x=x, y=y, z=z),
                color=color,
                mesh_resource=shape.mesh,
            )


def pose_message(matrix: Array) -> Pose:
    pose = Pose()
    position, rotation = pose.position, pose.orientation
    position.x, position.y, position.z = matrix[:3, 3].tolist()
    rotation.x, rotation.y, rotation.z, rotation.w = map(float, quaternion_from_matrix(matrix))
    return pose


def _links(text: str) -> list[Any]:
    try:
        return urdf.URDF.from_xml_string(text.encode()).links
    except Exception as error:  # the parser raises plain Exception
        raise ValueError(f"robot_description: cannot read its shapes: {error}") from None


def _carrier(description: Description, carriers: list[str], link: str) -> tuple[int, Array] | None:
    """Which of `carriers` the link is fixed to, and its pose there."""
    for index, carrier in enumerate(carriers):
        if all(joint.fixed for joint in description.joints_between(carrier, link)):
            return index, description.transform(carrier, link)
    return None


def _origin(origin: urdf.Pose | None) -> Array:
    if origin is None:
        return np.eye(4)
    return translation_matrix(origin.xyz or [0, 0, 0]) @ euler_matrix(*origin.rpy or [0, 0, 0])


def _geometry(geometry: Any) -> tuple[int, Array, str]:
    mesh = ""
    if isinstance(geometry, urdf.Box):
        kind, size = Marker.CUBE, geometry.size
    elif isinstance(geometry, urdf.Cylinder):
        kind, size = Marker.CYLINDER, [2 * geometry.radius, 2 * geometry.radius, geometry.length]
    elif isinstance(geometry, urdf.Sphere):
        kind, size = Marker.SPHERE, [2 * geometry.radius] * 3
    else:
        kind, size, mesh = Marker.MESH_RESOURCE, geometry.scale or [1, 1, 1], geometry.filename
    return kind, np.array(size, dtype=float), mesh
