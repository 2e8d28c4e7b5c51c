"""From a path or a string to parsed XML."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from .._io.text import read_bytes
from .markup import parse_xml, xml_text

Source = str | bytes | os.PathLike[str]


class Document(NamedTuple):
    root: Element
    text: str
    path: Path | None


def read_document(source: Source) -> Document:
    path = None
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _is_path(source)):
        path = Path(os.path.expanduser(source))
        source = read_bytes(path)
    if not isinstance(source, str | bytes):
        raise ValueError(f"a description is a path or XML text, not {type(source).__name__}")
    text = xml_text(source)
    return Document(parse_xml(text), text, path)


def _is_path(source: str) -> bool:
    return bool(source.strip()) and "<" not in source
