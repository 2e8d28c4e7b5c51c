"""An arm as one mesh for the base and one for each joint, in the frames that the solver moves."""

from __future__ import annotations

import contextlib
from itertools import accumulate
from typing import Any

import numpy as np
import trimesh

from ..._model.chain import Array, Chain
from ..._model.transforms import inverse
from ..._readers import Description
from ..._readers.urdf.joints import read_joint
from .shapes import Shapes

# Of the arm's reach, for a link that has no shape.
_LINK_RADIUS = 0.014
_AXIS_RADIUS = 0.026
_AXIS_LENGTH = 0.075


def body_meshes(chain: Chain, description: Description, shapes: Shapes, reach: float) -> list[Any]:
    """None where a body has nothing to show. A body without shapes is a link and an axis."""
    at_zero = list(
        accumulate((joint.origin for joint in chain.joints), np.matmul, initial=np.eye(4))
    )
    parts: list[list[Any]] = [[] for _ in at_zero]
    for link, meshes in shapes.items():
        # Refused for what is not joined to the base, or only by a joint that we do not model.
        with contextlib.suppress(ValueError):
            if (placed := _place(chain, description, link)) is not None:
                body, in_base = placed
                offset = inverse(at_zero[body]) @ in_base
                parts[body] += [mesh.copy().apply_transform(offset) for mesh in meshes]
    for body, own in enumerate(parts):
        own += [] if own else _sticks(chain, body, reach)
    return [trimesh.util.concatenate(own) if own else None for own in parts]


def _place(chain: Chain, description: Description, link: str) -> tuple[int, Array] | None:
    """The body that carries the link, and the link's pose in the base with all joints at zero.

    Joints off the chain stay at zero. None for a link that one of them would move with the arm.
    """
    bodies = {joint.name: body for body, joint in enumerate(chain.joints, 1)}
    body, frame, here = 0, np.eye(4), chain.base
    for edge in description.joints_between(chain.base, link):
        own = [bodies[name] for name in (edge.name, *edge.variables) if name in bodies]
        mimic = edge.element.find("mimic") if edge.follows else None
        if not own and mimic is not None and mimic.get("joint") in bodies:
            return None
        body = max([body, *own])
        origin, downward = read_joint(edge).origin, edge.parent == here
        frame = frame @ (origin if downward else inverse(origin))
        here = edge.child if downward else edge.parent
    return body, frame


def _sticks(chain: Chain, body: int, reach: float) -> list[Any]:
    sticks = []
    onward = chain.joints[body].origin if body < len(chain.joints) else chain.tool
    if np.linalg.norm(onward[:3, 3]) > _LINK_RADIUS * reach:
        ends = [np.zeros(3), onward[:3, 3]]
        sticks.append(trimesh.creation.cylinder(_LINK_RADIUS * reach, segment=ends, sections=16))
    if body > 0:
        joint = chain.joints[body - 1]
        half = _AXIS_LENGTH * reach / 2 * joint.axis / np.linalg.norm(joint.axis)
        sides = 4 if joint.slides else 24
        ends = [-half, half]
        sticks.append(trimesh.creation.cylinder(_AXIS_RADIUS * reach, segment=ends, sections=sides))
    return sticks
