"""One sentence on why xacro failed, and where."""

from __future__ import annotations

import re
from typing import Any

import xacro

from ..._io.text import shorten, unknown_name
from .arguments import HOW_TO_SET, Arguments
from .files import UNFOUND


def explain(error: BaseException, arguments: Arguments) -> str:
    cause: BaseException | None = error
    while cause and not isinstance(cause, FileNotFoundError):
        cause = cause.__cause__ or cause.__context__
    if isinstance(cause, FileNotFoundError):
        return _missing_file(str(cause.filename), arguments)
    message = shorten(re.sub(r"<class '[\w.]+'>:? ?", "", str(error)) or repr(error), 600)
    if unset := re.search(r"Undefined substitution argument (\S+)", message):
        return (
            f"the argument {unset[1]} has no value; give it one with {HOW_TO_SET}"
            f"{arguments.listing()}"
        )
    if (extra := re.match(r'Invalid parameter "(.*)"', message)) and xacro.macrostack:
        macro = xacro.macrostack[-1]
        caller = _file_of(xacro.macrostack[-2]) if xacro.macrostack[1:] else xacro.filestack[-1]
        hint = unknown_name("parameter", extra[1], macro.params) if macro.params else None
        return (
            f"{caller or 'the text'} calls the macro {_name_of(macro)!r} of "
            f"{_file_of(macro) or 'the text'}, but {hint or f'it has no parameter {extra[1]!r}'}"
        )
    return f"{message}{_place()}"


def _missing_file(filename: str, arguments: Arguments) -> str:
    if unfound := UNFOUND.search(filename):
        return (
            f"the package {unfound[1]!r} was not found, and its {unfound[2]} is needed; source its "
            "workspace, or add a folder that holds it to ROS_PACKAGE_PATH"
        )
    return (
        f"cannot read {shorten(filename, 300)}: there is no such file{arguments.choices(filename)}"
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
