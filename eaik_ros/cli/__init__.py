"""The `eaik` command. It exits with 0, with 1 if a pose is not solved, or with 2 on bad input."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from .._show.tables import printable
from . import _check, _explain, _fk, _ik, _lock, _path, _view
from ._arguments import Parser, add_robot_arguments, load_robot

__all__ = ["main"]

_BROKEN_PIPE = 141  # as a shell reports SIGPIPE, which Windows does not have
_COMMANDS = {
    "explain": _explain,
    "fk": _fk,
    "ik": _ik,
    "path": _path,
    "lock": _lock,
    "check": _check,
    "view": _view,
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names the console has no letters for
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status: int = _COMMANDS[arguments.command].run(load_robot(arguments), arguments)
        sys.stdout.flush()
    except ValueError as error:
        print(f"eaik: error: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:  # as after `| head`; Python would complain again when it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    return status


def _show_warning(message: Warning | str, *_source: object, **_more: object) -> None:
    print(f"eaik: warning: {printable(str(message))}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = Parser(prog="eaik", description="Exact inverse kinematics for any serial arm.")
    parser.add_argument("--version", action="version", version=f"eaik {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in _COMMANDS.items():
        command = commands.add_parser(name, help=module.SUMMARY, description=module.SUMMARY)
        add_robot_arguments(command)
        module.add_arguments(command)
    return parser
