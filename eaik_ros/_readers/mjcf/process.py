"""Compiles MJCF without its assets, in the process that `isolation` starts for it."""

from __future__ import annotations

import math
import os
from typing import Any
from xml.etree.ElementTree import tostring

import mujoco

from .bodies import as_urdf
from .equalities import LOOP_CLOSURES

# None of these moves a body, and each may need a file that is missing or something else that does.
_NOT_KINEMATIC = (
    *("keys", "sensors", "actuators", "tendons", "pairs", "excludes", "tuples", "skins", "flexes"),
    *("cameras", "lights", "geoms", "materials", "textures", "meshes", "hfields"),
)


def to_urdf(text: str, filename: str | None) -> tuple[str, list[str]]:
    mujoco.set_mju_user_warning(lambda _: None)  # or it would leave a log file behind
    spec = _parse(text, filename)
    for equality in list(spec.equalities):
        if equality.type not in (mujoco.mjtEq.mjEQ_JOINT, *LOOP_CLOSURES):
            spec.delete(equality)
    for site in spec.sites:
        site.material = ""
        if getattr(site, "meshname", ""):
            site.meshname, site.type = "", mujoco.mjtGeom.mjGEOM_SPHERE
    for kind in _NOT_KINEMATIC:
        for element in list(getattr(spec, kind)):
            spec.delete(element)
    for body in spec.bodies[1:]:  # the mass went with the geoms, and a moving body needs some
        body.explicitinertial = True
        body.mass, body.inertia, body.ipos = 1.0, [1.0] * 3, [0.0] * 3
        body.fullinertia = [math.nan, 0, 0, 0, 0, 0]  # MuJoCo's way to say "not given"
    spec.compiler.fusestatic = False  # a fixed body may be the base or the tip
    return tostring(as_urdf(spec.compile()), encoding="unicode"), []


def _parse(text: str, filename: str | None) -> Any:
    """From the decoded text, since MuJoCo itself takes only UTF-8 in a file named *.xml."""
    if filename:
        os.chdir(os.path.dirname(filename))  # includes are relative to the file
    return mujoco.MjSpec.from_string(text)
