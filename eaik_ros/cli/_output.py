"""JSON and CSV, as the commands write them."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from .._show.tables import printable
from ..robot import Robot

_FORMULA_START = ("=", "+", "-", "@")


def describe_chain(robot: Robot) -> dict[str, Any]:
    return {"base": robot.base, "tip": robot.tip, "joint_names": robot.joint_names}


def print_json(content: Any) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def joint_headings(robot: Robot) -> list[str]:
    """A spreadsheet would run a name that begins like a formula."""
    names = [printable(name) for name in robot.joint_names]
    return ["'" + name if name.startswith(_FORMULA_START) else name for name in names]


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    # Quotes keep a spreadsheet that splits at ";" from finding a formula inside a name.
    plain = all(name.isidentifier() for name in header)
    csv.writer(
        text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL if plain else csv.QUOTE_ALL
    ).writerow(header)
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
