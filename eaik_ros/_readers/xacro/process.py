"""Expands xacro, in the process that `isolation` starts for it."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any
from xml.dom import minidom

import xacro
from xacro import substitution_args

from ..._io.text import near_miss
from .arguments import Arguments
from .failures import explain, missing_file
from .files import Files
from .macros import call_only_macro, declare_parent_links


def to_urdf(text: str, filename: str | None, arguments: dict[str, str]) -> tuple[str, list[str]]:
    path = Path(filename) if filename else None
    files = Files(path.parent if path else Path.cwd())
    substitution_args._eval_find = substitution_args._eval_dict["find"] = files.find_package
    xacro.abs_filename_spec = files.resolve
    xacro.parse = files.parse

    document = _expand(text, filename, arguments)
    if not document.getElementsByTagName("link"):
        called = minidom.parseString(text)
        if call_only_macro(called, path):
            document = _expand(called.toxml(), filename, arguments)
            declare_parent_links(document)
    return document.toxml(), list(files.assumptions.values())


def _expand(text: str, filename: str | None, given: dict[str, str]) -> Any:
    def missing_with(name: str, value: str) -> str | None:
        again = minidom.parseString(text)
        try:
            _process(again, filename, Arguments({**given, name: value}, again))
        except Exception as error:
            return missing_file(error)
        return None

    document = minidom.parseString(text)
    arguments = Arguments(given, document)
    try:
        _process(document, filename, arguments)
    except Exception as error:
        failure = error
    else:
        # Launch files pass arguments that a file has no use for, so only a near miss is refused.
        if near := near_miss(given, arguments.asked, 0.8):
            raise ValueError("there is no argument {!r}; did you mean {!r}?".format(*near))
        return document
    # Outside the handler, or each further attempt would have this failure for its context.
    raise ValueError(explain(failure, arguments, missing_with)) from failure


def _process(document: Any, filename: str | None, arguments: Arguments) -> None:
    xacro.init_stacks(filename)
    xacro.substitution_args_context["filename"] = filename
    # Xacro would evaluate the name first, before the defaults that the file goes on to declare.
    robot = document.documentElement
    name = robot.getAttribute("name")
    if "$" in name:
        robot.removeAttribute("name")
    xacro.process_doc(document, mappings=arguments)
    if "$" in name:
        name = re.sub(r"\$\(arg (\S+?)\)", lambda use: arguments.value(use[1], "robot"), name)
        robot.setAttribute("name", "robot" if "$" in name or not name else name)
