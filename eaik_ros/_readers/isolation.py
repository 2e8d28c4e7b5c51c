"""Runs another project's reader in a process of its own.

Xacro and MuJoCo keep global state, print to the console, and expand a few lines without bound.
"""

from __future__ import annotations

import contextlib
import importlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from .._io.text import check_size, shorten
from .assumptions import warn
from .markup import parse_xml, xml_text
from .source import Document

TIMEOUT_SECONDS = 30
MAX_MEMORY_BYTES = 2**30

_PROGRAM = f"""
import json, sys
request = json.load(sys.stdin)
sys.path[:] = request.pop("search_path")
from {__name__} import serve
serve(**request)
"""


def convert_to_urdf(reader: str, module: str, document: Document, **options: Any) -> Element:
    """Calls the module's `to_urdf(text, filename, **options)`: the URDF, and what was assumed."""
    request = {
        "search_path": [os.path.abspath(entry) for entry in sys.path],
        "module": module,
        "text": document.text,
        "filename": os.path.abspath(document.path) if document.path else None,
        **options,
    }
    try:
        process = subprocess.run(
            [sys.executable, "-I", "-c", _PROGRAM],
            input=json.dumps(request).encode(),
            capture_output=True,
            timeout=TIMEOUT_SECONDS,
            env={**os.environ, "MUJOCO_GL": "disable"},  # nothing is drawn, so no display is needed
        )
    except subprocess.TimeoutExpired:
        raise ValueError(f"{reader} did not finish in the limit of {TIMEOUT_SECONDS} s") from None
    if process.returncode != 0:
        reason = process.stderr.decode(errors="replace").strip()
        raise ValueError(f"{reader} failed: {reason or f'exit status {process.returncode}'}")
    urdf, assumptions = json.loads(process.stdout.splitlines()[-1])
    for assumption in assumptions:
        warn(assumption)
    return parse_xml(xml_text(urdf))


def serve(module: str, **request: Any) -> None:
    """The other process. It prints the answer, or exits with the reason."""
    try:
        to_urdf = importlib.import_module(module).to_urdf
        _limit_memory()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            urdf, assumptions = to_urdf(**request)
        check_size(len(urdf), "the expanded description")
    except Exception as error:  # xacro's expressions are Python, and may raise anything
        cause: BaseException | None = error
        while cause and not isinstance(cause, MemoryError):
            cause = cause.__cause__ or cause.__context__
        if cause:
            sys.exit(f"it passes the memory limit of {MAX_MEMORY_BYTES // 2**20} MiB")
        sys.exit(shorten(" ".join(str(error).split()) or repr(error), 2000))
    print(f"\n{json.dumps([urdf, assumptions])}")


def _limit_memory() -> None:
    with contextlib.suppress(ImportError, OSError, ValueError):  # not Linux, or a lower limit holds
        import resource

        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + MAX_MEMORY_BYTES,) * 2)
