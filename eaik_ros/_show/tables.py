"""Aligned text for the console."""

from __future__ import annotations

from collections.abc import Sequence


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def format_rows(rows: Sequence[Sequence[str]], alignment: str) -> str:
    """`alignment` has a "<" or ">" for each column."""
    cells = [[printable(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(
            f"{cell:{side}{width}}"
            for cell, side, width in zip(row, alignment, widths, strict=True)
        )
        for row in cells
    )
    return "\n".join(line.rstrip() for line in lines)


def format_number(value: float, decimals: int = 6) -> str:
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}"  # adding zero mends "-0.000"


def format_seconds(seconds: float) -> str:
    return f"{seconds * 1e6:.1f} us" if seconds < 1e-3 else f"{seconds * 1e3:.1f} ms"
