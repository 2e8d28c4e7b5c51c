"""Matplotlib figures without a display or global state."""

from __future__ import annotations

import contextlib
import io
import math
import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from .._io.files import write_atomically
from .tables import printable

BLUE, ORANGE, GREEN, RED, GREY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#777777"

PlotPath = str | os.PathLike[str]

_STYLE: Any = {"text.usetex": False, "font.size": 9, "savefig.dpi": 130}


def plot_format(path: PlotPath) -> str:
    kind = Path(path).suffix[1:].lower() or "png"
    if kind not in FigureCanvasBase.get_supported_filetypes() or kind == "pgf":  # pgf runs TeX
        raise ValueError(f"a plot cannot be saved as .{kind}; use .png, .svg or .pdf")
    return kind


@contextlib.contextmanager
def figure(path: PlotPath, width: float, height: float) -> Iterator[Figure]:
    """A figure of that many inches, saved when the block ends."""
    kind, image = plot_format(path), io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        drawing = Figure(figsize=(width, height), layout="constrained")
        yield drawing
        drawing.savefig(image, format=kind, bbox_inches="tight")
    write_atomically(Path(path), image.getvalue())


def grid(panels: int, most_columns: int) -> tuple[int, int]:
    """The rows and columns for that many panels."""
    rows = math.ceil(panels / most_columns)
    return rows, math.ceil(panels / rows)


def literal(text: str) -> str:
    """Between dollar signs, matplotlib would read a name as mathematics."""
    return printable(text).replace("$", r"\$")
