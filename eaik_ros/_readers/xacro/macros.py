"""Files that only define macros, which is how most makers describe an arm."""

from __future__ import annotations

import contextlib
import re
from itertools import islice
from pathlib import Path
from typing import Any

import xacro

from ..._io.text import list_names, read_bytes
from ..markup import xml_text
from ..packages import nearby, package_name

_MOST_FILES_SEARCHED = 500


def call_only_macro(document: Any, path: Path | None) -> bool:
    """Appends a call to the file's one macro. False if it has none; refused if that is no use."""
    robot = document.documentElement
    macros = [node for node in robot.childNodes if node.nodeName == "xacro:macro"]
    if not macros:
        return False
    names = [macro.getAttribute("name").removeprefix("xacro:") for macro in macros]
    required = _required_parameters(macros[0].getAttribute("params"))
    if len(macros) == 1 and not required:
        robot.appendChild(document.createElement(f"xacro:{names[0]}"))
        return True
    if len(macros) == 1:
        problem = f"the macro {names[0]!r}, which needs values for {list_names(required)}"
    else:
        problem = f"the macros {list_names(names)}"
    caller = _find_caller(names, path) if path else None
    remedy = (
        f"load {caller}, which calls {'one' if names[1:] else 'it'}"
        if caller
        else "load a file that calls one"
    )
    raise ValueError(f"the file has no links, and only defines {problem}; {remedy}")


def declare_parent_links(document: Any) -> None:
    """A macro mounts its arm on a link, such as `world`, that its caller would have declared."""
    robot = document.documentElement
    links = {link.getAttribute("name") for link in robot.getElementsByTagName("link")}
    parents = {tag.getAttribute("link") for tag in robot.getElementsByTagName("parent")}
    for name in sorted(parents - links - {""}):
        robot.appendChild(document.createElement("link")).setAttribute("name", name)


def _required_parameters(text: str) -> list[str]:
    required = []
    while text := text.strip():
        name, default, text = xacro.parse_macro_arg(text)
        if default is None or default[1] is None:  # "^" alone takes the caller's value
            required.append(name)
    return required


def _find_caller(names: list[str], path: Path) -> Path | None:
    """The nearest file in the package with a call; one that is not itself a macro, if any."""
    call = re.compile(rf"<xacro:({'|'.join(map(re.escape, names))})[\s/>]")
    folders = nearby(path.parent)
    top = next((index for index, folder in enumerate(folders) if package_name(folder)), 1)
    callers = []
    for folder in folders[: top + 1]:
        for other in sorted(islice(folder.rglob("*.xacro"), _MOST_FILES_SEARCHED)):
            with contextlib.suppress(ValueError):
                text = xml_text(read_bytes(other)) if other != path and other.is_file() else ""
                if call.search(text):
                    callers.append((path.name not in text, "<xacro:macro" in text, other))
    return min(callers, key=lambda caller: caller[:2])[2] if callers else None
