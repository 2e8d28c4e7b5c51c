"""From a path or a string to the `<robot>` element, through xacro where it is needed."""

from __future__ import annotations

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from ..source import Source, read_document
from ..xacro import expand


def load_robot(source: Source, xacro_args: Mapping[str, str] | None) -> Element:
    return expand(read_document(source), xacro_args)
