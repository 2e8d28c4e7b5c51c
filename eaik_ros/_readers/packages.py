"""Finds ROS packages and their files, installed or in a source tree."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from .._io.text import read_bytes
from .markup import parse_xml, xml_text

SCHEME = "package://"

# What counts as nearby. From src/REPOSITORY/PACKAGE/urdf/MODEL it takes in all of src/.
_LEVELS_UP = 4
_LEVELS_DOWN = 4
_MOST_FOLDERS = 5000  # searched below each, so that a file in a home folder is still quick


def find_package(name: str, start: Path) -> Path | None:
    """Installed packages first, as in ROS; then the source tree around the folder `start`."""
    above = [start, *start.parents]
    listed = _folders_in("ROS_PACKAGE_PATH")
    candidates = [prefix / "share" / name for prefix in _folders_in("AMENT_PREFIX_PATH")]
    candidates += [path for folder in (*listed, *above) for path in (folder, folder / name)]
    for folder in candidates:
        if package_name(folder) == name:
            return folder
    for folder in above:
        if os.path.isdir(folder / name):
            return folder / name
    for top in (*listed, *nearby(start)):
        for folder in islice(_folders_below(top), _MOST_FOLDERS):
            if package_name(folder) == name:
                return folder
    return None


def find_file(address: str, start: Path) -> Path | None:
    """The file that a description in the folder `start` means by a URL or a path."""
    address = address.removeprefix("file://")
    if not address.startswith(SCHEME):
        return _existing(start / address)
    name, _, rest = address.removeprefix(SCHEME).partition("/")
    package = find_package(name, start)
    return _existing(package / rest) if package else find_above(rest, start)


def find_above(rest: str, start: Path) -> Path | None:
    """A path within a package, under the first folder from `start` up that has it."""
    return next(filter(None, (_existing(folder / rest) for folder in nearby(start))), None)


def nearby(start: Path) -> list[Path]:
    """The folder and a few above it, but never the root of the file system."""
    return [start, *list(start.parents)[:-1][:_LEVELS_UP]]


def package_name(folder: Path) -> str | None:
    if os.path.isfile(folder / "package.xml"):
        with contextlib.suppress(ValueError):
            manifest = parse_xml(xml_text(read_bytes(folder / "package.xml")))
            return manifest.findtext("name", "").strip()
    return None


def _folders_below(top: Path) -> Iterator[Path]:
    """The nearest first. Packages do not nest, so none is entered but `top` itself."""
    queue = [(top, 0)]
    for folder, depth in queue:
        yield folder
        if depth == 0 or (depth < _LEVELS_DOWN and not os.path.isfile(folder / "package.xml")):
            with contextlib.suppress(OSError), os.scandir(folder) as entries:
                inner = sorted(e.path for e in entries if e.is_dir() and e.name[0] != ".")
                queue += [(Path(path), depth + 1) for path in inner]


def _existing(path: Path) -> Path | None:
    return path if os.path.isfile(path) else None


def _folders_in(variable: str) -> list[Path]:
    return [Path(entry) for entry in os.environ.get(variable, "").split(os.pathsep) if entry]
