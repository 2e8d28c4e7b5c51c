"""Runs xacro in a process of its own.

Xacro keeps global state, prints to the console and evaluates expressions that may never end.
"""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

TIMEOUT_SECONDS = 30

_PROGRAM = f"""
import json, sys
request = json.load(sys.stdin)
sys.path[:] = request.pop("search_path")
from {__package__}.xacro_process import main
main(**request)
"""


def expand_xacro(text: str, path: Path | None, arguments: Mapping[str, str]) -> bytes:
    request = {
        "search_path": [str(entry) for entry in sys.path],
        "text": text,
        "filename": str(path.absolute()) if path else None,
        "arguments": {str(name): str(value) for name, value in arguments.items()},
    }
    try:
        process = subprocess.run(
            [sys.executable, "-I", "-c", _PROGRAM],
            input=json.dumps(request).encode(),
            capture_output=True,
            timeout=TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise ValueError(f"xacro did not finish in the limit of {TIMEOUT_SECONDS} s") from None
    if process.returncode != 0:
        raise ValueError(f"xacro failed: {process.stderr.decode(errors='replace').strip()}")
    return process.stdout
