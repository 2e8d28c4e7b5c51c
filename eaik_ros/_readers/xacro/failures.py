"""One sentence on why xacro failed, and where."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import Any

import xacro

from ..._io.text import list_names, shorten, unknown_name
from .arguments import HOW_TO_SET, Arguments
from .files import UNFOUND


def missing_file(error: BaseException | None) -> str | None:
    """The path that could not be opened, if that is the cause. An empty name gives a folder's."""
    while error and not isinstance(error, FileNotFoundError | IsADirectoryError):
        error = error.__cause__ or error.__context__
    return str(error.filename) if isinstance(error, OSError) else None


def explain(
    error: BaseException, arguments: Arguments, missing_with: Callable[[str, str], str | None]
) -> str:
    if missing := missing_file(error):
        if unfound := UNFOUND.search(missing):
            return (
                f"the package {unfound[1]!r} was not found, and its {unfound[2]} is needed; source "
                "its workspace, or add a folder that holds it to ROS_PACKAGE_PATH"
            )
        advice = arguments.choices(missing, missing_with)
        if not os.path.basename(missing):
            return f"the name of a file to read is empty{advice}"
        return f"cannot read {shorten(missing, 300)}: there is no such file{advice}"
    message = shorten(re.sub(r"<class '[\w.]+'>:? ?", "", str(error)) or repr(error), 600)
    if unset := re.search(r"Undefined substitution argument (\S+)", message):
        return (
            f"the argument {unset[1]} has no value; give it one with {HOW_TO_SET}"
            f"{arguments.listing()}"
        )
    if (extra := re.match(r'Invalid parameter "(.*)"', message)) and xacro.macrostack:
        macro = xacro.macrostack[-1]
        hint = unknown_name("parameter", extra[1], macro.params) if macro.params else None
        return f"{_call()}, but {hint or f'it has no parameter {extra[1]!r}'}"
    if (lacking := re.match(r"Undefined parameters \[(.*)\]", message)) and xacro.macrostack:
        return f"{_call()}, but gives no value for {list_names(lacking[1].split(','))}"
    return f"{message}{_place()}"


def _call() -> str:
    *outer, macro = xacro.macrostack
    caller = _file_of(outer[-1]) if outer else xacro.filestack[-1]
    return (
        f"{caller or 'the text'} calls the macro {_name_of(macro)!r} of "
        f"{_file_of(macro) or 'the text'}"
    )


def _place() -> str:
    if xacro.macrostack:
        macro = xacro.macrostack[-1]
        return f" (in the macro {_name_of(macro)!r} of {_file_of(macro) or 'the text'})"
    return f" (in {xacro.filestack[-1]})" if xacro.filestack[-1] else ""


def _name_of(macro: Any) -> str:
    return macro.body.getAttribute("name")


def _file_of(macro: Any) -> str | None:
    return macro.history[-1][-1]
