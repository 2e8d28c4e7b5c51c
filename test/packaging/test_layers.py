"""In the core, each folder includes only those before it."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORE = ROOT / "src/core"
LAYERS = [
    "model/",
    "kernel/api.hpp",
    "kernel/simd/",
    "kernel/subproblems/",
    "kernel/classes/",
    "kernel/elimination/",
    "kernel/newton/",
    "kernel/",
    "derive/",
    "solve/",
    "query/",
]


def includes(source):
    return re.findall(r'^#include "(.+)"', source.read_text(), re.MULTILINE)


def layer(name):
    return next(index for index, prefix in enumerate(LAYERS) if name.startswith(prefix))


def test_includes_run_one_way():
    backwards = [
        f"{source.relative_to(CORE)} includes {header}"
        for source in CORE.rglob("*.[ch]pp")
        for header in includes(source)
        if not header.startswith("eaik_ros/")
        and layer(header) > layer(source.relative_to(CORE).as_posix())
    ]
    assert not backwards


def test_only_the_public_headers_are_used_outside_the_core():
    private = [
        f"{source.relative_to(ROOT)} includes {header}"
        for folder in ("bench", "include", "src/moveit", "src/python")
        for source in (ROOT / folder).rglob("*.[ch]pp")
        for header in includes(source)
        if (CORE / header).exists()
    ]
    assert not private
