"""The arm at its chosen solution, and a translucent one at each of the others."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._model.chain import Array
from ..._model.transforms import quaternion_from_rotation
from .session import Session

_PALETTE = [
    (230, 126, 34),
    (31, 119, 180),
    (44, 160, 44),
    (148, 103, 189),
    (23, 190, 207),
    (227, 119, 194),
    (188, 189, 34),
    (140, 86, 75),
]
_BASE = (120, 124, 130)
_STRANDED = (170, 170, 170)  # the arm, while the target has no solution
_GHOST_OPACITY = 0.3
_GHOST_INSET = 0.002  # of the reach: where a ghost and the arm coincide, the arm shows


def colour(solution: int) -> tuple[int, int, int]:
    return _PALETTE[solution % len(_PALETTE)]


def wxyz(frame: Array) -> Array:
    return np.roll(quaternion_from_rotation(frame[:3, :3]), 1)


class Scene:
    def __init__(self, api: Any, meshes: list[Any], reach: float) -> None:
        # Plain lights and no shadows, which keeps the page quick without a graphics card.
        api.configure_environment_map(None)
        api.configure_default_lights(enabled=False, cast_shadow=False)
        api.add_light_hemisphere(
            "/sky", ground_color=(110, 110, 110), intensity=1.6, position=(0, 0, 1)
        )
        api.add_light_directional("/sun", intensity=1.6, position=(1, -2, 3))
        cell = 10 ** np.round(np.log10(reach / 8))
        api.add_grid(
            "/floor", 2 * reach, 2 * reach, cell_size=cell, section_size=5 * cell, shadow_opacity=0
        )
        self._tip = api.add_frame("/tip", axes_length=0.07 * reach, axes_radius=0.004 * reach)
        self._bodies = []
        for body, mesh in enumerate(meshes):
            if mesh is None:
                continue
            vertices, faces = np.asarray(mesh.vertices), np.asarray(mesh.faces)
            solid = api.add_mesh_simple(
                f"/arm/{body}", vertices, faces, color=_BASE, flat_shading=True
            )
            if body > 0:
                ghosts = api.add_batched_meshes_simple(
                    f"/others/{body}",
                    vertices - _GHOST_INSET * reach * mesh.vertex_normals,
                    faces,
                    np.array([[1.0, 0, 0, 0]]),
                    np.zeros((1, 3)),
                    opacity=_GHOST_OPACITY,
                    lod="off",
                    cast_shadow=False,
                    receive_shadow=False,
                    visible=False,
                )
                self._bodies.append((body - 1, solid, ghosts))

    def draw(self, session: Session, with_others: bool) -> None:
        count = len(session.solutions)
        others = [row for row in range(count) if with_others and row != session.chosen]
        frames = session.robot._frames(session.q)
        other_frames = session.robot._frames(session.solutions[others])
        self._tip.position, self._tip.wxyz = frames[-1, :3, 3], wxyz(frames[-1])
        for joint, solid, ghosts in self._bodies:
            solid.position, solid.wxyz = frames[joint, :3, 3], wxyz(frames[joint])
            solid.color = colour(session.chosen) if count else _STRANDED
            ghosts.visible = bool(others)
            if others:
                ghosts.batched_positions = other_frames[:, joint, :3, 3]
                ghosts.batched_wxyzs = np.array([wxyz(each) for each in other_frames[:, joint]])
                ghosts.batched_colors = np.array([colour(row) for row in others], np.uint8)
