"""The shapes of each link, as meshes in the link's frame. What cannot be read is left out."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import trimesh

from ..._io.text import list_names, parse_number
from ..._model.poses import pose
from ..._readers import Description
from ..._readers.packages import find_file

Shapes = dict[str, list[Any]]  # by the link's name

_HIDDEN_GROUPS = 3  # MuJoCo's own viewer hides the geoms of this group and above


def urdf_shapes(description: Description, folder: Path) -> Shapes:
    """Each link's visuals or, if one of them cannot be read, its collision shapes."""
    shapes: Shapes = {}
    missed = []
    for link in description.robot.findall("link"):
        name = link.get("name", "").strip()
        for tag in ("visual", "collision"):
            parts = [_read_part(part, folder) for part in link.findall(tag)]
            if read := [part for part in parts if part is not None]:
                shapes[name] = read
                if len(read) == len(parts):
                    break
        if name not in shapes and link.find("*/geometry") is not None:
            missed.append(name)
    if missed:
        warnings.warn(
            f"the meshes of {list_names(missed, 4)} were not found or not read, and are not drawn",
            stacklevel=1,
        )
    return shapes


def mjcf_shapes(path: Path, links: list[str]) -> Shapes:
    import mujoco

    mujoco.set_mju_user_warning(lambda _: None)  # or it would leave a log file behind
    try:
        model = mujoco.MjModel.from_xml_path(os.fspath(path))
    except ValueError as error:
        cause = str(error).strip().splitlines()[0]
        warnings.warn(f"the shapes are not drawn, since MuJoCo says: {cause}", stacklevel=1)
        return {}
    shapes: Shapes = defaultdict(list)
    for index in range(model.ngeom):
        geom = model.geom(index)
        kind = mujoco.mjtGeom(geom.type[0]).name.removeprefix("mjGEOM_").lower()
        if geom.group[0] >= _HIDDEN_GROUPS or (mesh := _geom_mesh(model, geom, kind)) is None:
            continue
        body = model.body(geom.bodyid[0]).name or f"body#{geom.bodyid[0]}"
        link = f"body:{body}" if f"body:{body}" in links else body
        shapes[link].append(mesh.apply_transform(pose(geom.pos, np.roll(geom.quat, -1))))
    return dict(shapes)


def _geom_mesh(model: Any, geom: Any, kind: str) -> Any:
    size = geom.size
    if kind == "mesh":
        data = model.mesh(geom.dataid[0])
        vertices = model.mesh_vert[data.vertadr[0] :][: data.vertnum[0]]
        faces = model.mesh_face[data.faceadr[0] :][: data.facenum[0]]
        return trimesh.Trimesh(vertices, faces, process=False)
    if kind in ("sphere", "ellipsoid"):
        return _sphere(1).apply_scale(size[0] if kind == "sphere" else size)
    if kind == "capsule":
        return trimesh.creation.capsule(height=2 * size[1], radius=size[0], count=[12, 12])
    if kind == "cylinder":
        return trimesh.creation.cylinder(radius=size[0], height=2 * size[1])
    return trimesh.creation.box(2 * size) if kind == "box" else None


def _read_part(part: Element, folder: Path) -> Any:
    # A mesh's loader may raise anything, and no shape is worth refusing the arm for.
    with contextlib.suppress(Exception), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        origin = part.find("origin")
        placed = pose(_numbers(origin, "xyz", "0 0 0"), rpy=_numbers(origin, "rpy", "0 0 0"))
        mesh = _read_geometry(part.findall("geometry/*")[0], folder).apply_transform(placed)
        if len(mesh.faces) and np.isfinite(mesh.vertices).all():
            return mesh
    return None


def _read_geometry(shape: Element, folder: Path) -> Any:
    if shape.tag == "box":
        return trimesh.creation.box(_numbers(shape, "size"))
    if shape.tag == "sphere":
        return _sphere(*_numbers(shape, "radius"))
    if shape.tag in ("cylinder", "capsule"):
        (radius,), (length,) = _numbers(shape, "radius"), _numbers(shape, "length")
        return getattr(trimesh.creation, shape.tag)(radius=radius, height=length)
    if (path := find_file(shape.get("filename", ""), folder)) is None:
        raise FileNotFoundError
    loaded = trimesh.load(os.fspath(path), force="mesh", skip_materials=True)
    mesh = trimesh.Trimesh(loaded.vertices, loaded.faces, process=False)
    scale = _numbers(shape, "scale", "1 1 1")
    return mesh.apply_transform(np.diag([*np.broadcast_to(scale, 3), 1]))


def _sphere(radius: float) -> Any:
    return trimesh.creation.icosphere(subdivisions=2, radius=radius)


def _numbers(element: Element | None, key: str, default: str = "") -> list[float]:
    text = default if element is None else element.get(key, default)
    return [parse_number(word) for word in text.split()]
