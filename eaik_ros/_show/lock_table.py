"""The ranking of locks as a table."""

from __future__ import annotations

from collections.abc import Sequence

from ..locks import Lock
from ..locks._choice import NOTHING_TO_LOCK
from .tables import format_number, format_rows, format_seconds, printable


def format_table(locks: Sequence[Lock]) -> str:
    if not locks:
        return NOTHING_TO_LOCK
    usable = [lock for lock in locks if not lock.degenerate]
    parts = []
    if usable:
        header = ["", "joints", "hold at", "coverage", "per query", "method", "class"]
        rows = [_row(rank, lock) for rank, lock in enumerate(usable, 1)]
        parts.append(format_rows([header, *rows], "><>>><<"))
    if not all(lock.any_value for lock in usable):
        parts.append("* The method holds at these values, but not at every value.")
    if degenerate := [lock for lock in locks if lock.degenerate]:
        lines = [f"  {', '.join(lock.joints)}: {lock.reason}" for lock in degenerate]
        parts.append(printable("\n".join(["Degenerate:", *lines])))
    return "\n\n".join(parts)


def _row(rank: int, lock: Lock) -> list[str]:
    return [
        str(rank),
        ", ".join(lock.joints),
        ", ".join(format_number(value, 4) for value in lock.values),
        f"{lock.coverage:.1%}",
        format_seconds(lock.seconds_per_query),
        lock.method + ("" if lock.any_value else "*"),
        lock.class_name,
    ]
