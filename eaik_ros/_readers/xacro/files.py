"""Where xacro looks for packages and files, and how it reads them."""

from __future__ import annotations

import errno
import os
import re
from pathlib import Path
from xml.dom import minidom

import xacro

from ..._io.text import read_bytes
from ..markup import parse_xml, xml_text
from ..packages import SCHEME, find_above, find_package

UNFOUND = re.compile(rf"{SCHEME}([^/]+)/*(.*)")


class Files:
    """A missing package is an error only once a file of it is opened: most hold only meshes."""

    def __init__(self, start: Path) -> None:
        self._start = start
        self._packages: dict[str, str] = {}
        self._absolute = xacro.abs_filename_spec
        self.assumptions: dict[str, str] = {}

    def find_package(self, name: str) -> str:
        if name not in self._packages:
            self._packages[name] = str(find_package(name, self._start) or SCHEME + name)
        return self._packages[name]

    def resolve(self, filename: str) -> str:
        if not (unfound := UNFOUND.fullmatch(filename)):
            return self._absolute(filename)
        name, rest = unfound.groups()
        path = find_above(rest, self._start)
        # A file that includes its namesake from another package does not mean itself.
        if path is None or str(path) in xacro.filestack:
            return filename
        package = path.parents[len(Path(rest).parts) - 1]
        self.assumptions.setdefault(
            name, f"the package {name!r} was not found; assuming it is {package}, which has {rest}"
        )
        return str(path)

    def parse(self, _: object, filename: str) -> minidom.Document:
        """Included files get the same decoding and the same limits as the first."""
        if not os.path.exists(filename) or os.path.isdir(filename):
            # In the form that an optional include forgives.
            absent = FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), filename)
            raise xacro.XacroException(exc=absent) from absent
        text = xml_text(read_bytes(Path(filename)))
        parse_xml(text)
        return minidom.parseString(text)
