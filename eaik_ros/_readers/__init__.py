"""One reader for each description format. Each gives a `Description`, and that gives chains."""

from __future__ import annotations

from collections.abc import Mapping

from .assumptions import DescriptionWarning
from .mjcf import is_mjcf, load_mjcf, read_mjcf
from .source import Source, read_document
from .urdf import Description
from .xacro import expand

__all__ = ["Description", "DescriptionWarning", "load_description", "load_mjcf"]


def load_description(
    source: Source, xacro_args: Mapping[str, str] | None = None, soft_limits: bool = False
) -> Description:
    """From URDF, xacro or MJCF, whichever the content is."""
    document = read_document(source)
    if not is_mjcf(document):
        return Description(expand(document, xacro_args), soft_limits)
    if xacro_args:
        raise ValueError("xacro arguments were given, but the description is MJCF")
    return read_mjcf(document)
