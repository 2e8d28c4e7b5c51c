"""From MuJoCo's MJCF. The `mujoco` package reads it, and its tree of bodies is restated as URDF."""

from __future__ import annotations

import importlib.util
import sys
from typing import Any

from ..isolation import convert_to_urdf
from ..source import Document, Source, read_document
from ..urdf import Description


def is_mjcf(document: Document) -> bool:
    return document.root.tag in ("mujoco", "mujocoinclude")


def load_mjcf(source: Source | Any) -> Description:
    """From a path, from text, or from a `mujoco.MjModel`."""
    if (mujoco := sys.modules.get("mujoco")) and isinstance(source, mujoco.MjModel):
        from .bodies import as_urdf

        return Description(as_urdf(source))
    document = read_document(source)
    if not is_mjcf(document):
        hint = "; read a URDF with from_urdf" if document.root.tag == "robot" else ""
        raise ValueError(
            f"this is not MJCF: it begins with <{document.root.tag}>, not <mujoco>{hint}"
        )
    return read_mjcf(document)


def read_mjcf(document: Document) -> Description:
    if importlib.util.find_spec("mujoco") is None:
        raise ValueError(
            "reading MJCF needs the extra 'mujoco': pip install '.[mujoco]' in the checkout"
        )
    return Description(convert_to_urdf("MuJoCo", f"{__name__}.process", document))
