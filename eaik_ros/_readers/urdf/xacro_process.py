"""The process that `expansion` starts. It prints the URDF, or exits with the reason."""

from __future__ import annotations

import contextlib
import io
import os
import resource
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.dom import minidom
from xml.etree import ElementTree

import xacro
from xacro import substitution_args

from ..._io.text import check_size, near_miss, read_bytes, shorten
from ..markup import parse_xml, xml_text

MAX_MEMORY_BYTES = 2**30


class _Arguments(dict[str, str]):
    """Notes the names that the description asks for."""

    def __init__(self, given: dict[str, str]) -> None:
        super().__init__(given)
        self.asked: set[str] = set()

    def __getitem__(self, name: str) -> str:
        self.asked.add(name)
        return super().__getitem__(name)

    def __contains__(self, name: object) -> bool:
        self.asked.add(str(name))
        return super().__contains__(name)


def main(text: str, filename: str | None, arguments: dict[str, str]) -> None:
    _limit_memory()
    start = Path(filename).parent if filename else Path.cwd()
    substitution_args._eval_find = lambda name: str(_find_package(name, start))
    substitution_args._eval_dict["find"] = substitution_args._eval_find
    xacro.parse = _parse_include
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            urdf = _expand(text, filename, arguments)
    except Exception as error:  # expressions are Python, and may raise anything
        if isinstance(error, MemoryError) or isinstance(error.__context__, MemoryError):
            sys.exit(f"it passes the memory limit of {MAX_MEMORY_BYTES // 2**20} MiB")
        sys.exit(shorten(" ".join(str(error).split()) or repr(error), 1000))
    sys.stdout.buffer.write(urdf)


def _expand(text: str, filename: str | None, arguments: dict[str, str]) -> bytes:
    xacro.init_stacks(filename)
    xacro.substitution_args_context["filename"] = filename
    document = minidom.parseString(text)
    mappings = _Arguments(arguments)
    xacro.process_doc(document, mappings=mappings)
    # Launch files pass arguments that a file has no use for, so only a near miss is refused.
    if near := near_miss(arguments, mappings.asked, 0.8):
        raise ValueError("there is no argument {!r}; did you mean {!r}?".format(*near))
    urdf = document.toxml(encoding="utf-8")
    check_size(len(urdf), "the expanded description")
    return urdf


def _parse_include(_: Any, filename: str) -> minidom.Document:
    """Included files get the same decoding and the same limits as the first."""
    text = xml_text(read_bytes(Path(filename)))
    try:
        parse_xml(text)
    except ValueError as error:
        raise ValueError(f"{filename}: {error}") from None
    return minidom.parseString(text)


def _find_package(name: str, start: Path) -> Path:
    for folder in _package_candidates(name, start):
        with contextlib.suppress(OSError, ElementTree.ParseError):
            if ElementTree.parse(folder / "package.xml").findtext("name", "").strip() == name:
                return folder
    for folder in (start, *start.parents):
        if (folder / name).is_dir():
            return folder / name
    raise ValueError(
        f"the package {name!r} was not found; source its workspace, or add the folder that holds "
        "it to ROS_PACKAGE_PATH"
    )


def _package_candidates(name: str, start: Path) -> Iterator[Path]:
    """Installed packages first, as in ROS; then a source tree around the file."""
    for prefix in _folders("AMENT_PREFIX_PATH"):
        yield prefix / "share" / name
    for folder in (*_folders("ROS_PACKAGE_PATH"), start, *start.parents):
        yield folder
        yield folder / name


def _folders(variable: str) -> list[Path]:
    return [Path(entry) for entry in os.environ.get(variable, "").split(os.pathsep) if entry]


def _limit_memory() -> None:
    with contextlib.suppress(OSError, ValueError):  # no /proc, or a lower limit already holds
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + MAX_MEMORY_BYTES,) * 2)
